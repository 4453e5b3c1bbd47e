"""Reading which rule sets a ship and its conditions are checked against, and their inputs."""

from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs
from attrs import field, frozen

from righting.engine.errors import unknown
from righting.engine.inputs.document import Section
from righting.engine.inputs.fields import measures
from righting.engine.rules import RuleSet
from righting.engine.units import Kind

RuleFileReader = Callable[[Path], RuleSet]


@frozen
class RuleReader:
    """For the top of a ship file and for each condition. It keeps the rule files that they name."""

    known: Mapping[str, RuleSet]
    """It is asked only for the sets that the ship names, so it may load them then."""
    read_file: RuleFileReader
    files: dict[Path, RuleSet] = field(factory=dict)
    _named: dict[str, RuleSet] = field(factory=dict, init=False)

    @property
    def own(self) -> dict[str, RuleSet]:
        return {each.id: each for each in self.files.values()}

    def named_in(self, section: Section) -> tuple[str, ...]:
        """The ids of `rules`, in which each entry is an id or the name of a rule file."""
        description = 'a list of rule sets, such as ["imo-general"]'
        names = section.get("rules", list, description) if "rules" in section else []
        if not all(isinstance(name, str) for name in names):
            raise section.error(f"expected {description}", "rules")
        return tuple(dict.fromkeys(self._id_of(name, section) for name in names))

    def conventions(self, ids: Iterable[str]) -> set[str]:
        """Return those that any of these sets asks for. Each must have been named."""
        return {name for each in ids for name in self._named[each].conventions}

    def _id_of(self, name: str, section: Section) -> str:
        if name.lower().endswith(".toml"):
            path = attrs.evolve(section, content={"rules": name}).path("rules")
            if (key := path.resolve()) not in self.files:
                self.files[key] = self.read_file(path)
            found = self.files[key]
        elif name in self.known:
            with section.at("rules"):
                found = self.known[name]
        else:
            cause = f"{unknown('rule set', name, self.known)} (`righting rules` lists them)"
            raise section.error(cause, "rules")
        if self._named.setdefault(found.id, found) is not found:
            raise section.error(f'two rule sets have the id "{found.id}"', "rules")
        return found.id

    def inputs(
        self, top: Section, ids: tuple[str, ...], own: Section | None = None
    ) -> dict[str, Any]:
        """By set, for those with these `ids` and those that have a `[rule.…]` table.

        For a condition, `own` is its table, whose values replace the ship's.
        """
        sets = ChainMap(self.own, self.known)  # type: ignore[arg-type]
        section = (own or top).section("rule")
        for name in section:
            if name not in sets:
                raise section.error(unknown("rule set", name, sets), name)
            if (base := sets[name].inputs_of) != name:
                raise section.error(f"this set takes its inputs from [rule.{base}]", name)
        found: dict[str, Any] = {}
        for name in dict.fromkeys([*(sets[each].inputs_of for each in ids), *section]):
            given, shared = section.section(name), top.section("rule").section(name)
            merged = attrs.evolve(given, content={**shared.content, **given.content})
            found[name] = merged.record(sets[name].inputs)
        _refuse_mixed_kinds(found, top)
        return found


def _refuse_mixed_kinds(records: Mapping[str, Any], top: Section) -> None:
    """An input that two sets have is one variable in [uncertainty]."""
    first: dict[str, tuple[str, Kind]] = {}
    for name, record in records.items():
        for key, measure in measures(type(record)).items():
            other, kind = first.setdefault(key, (name, measure.kind))
            if kind.unit != measure.kind.unit:
                cause = f'"{key}" is {kind.name} in {other}, but {measure.kind.name} in {name}'
                raise top.error(f"{cause}; give one of the two inputs another name", "rules")
