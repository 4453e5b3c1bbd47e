"""Reading a TOML file so that every complaint names its line and key."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, TypeVar

import attrs
from attrs import field, frozen

from righting.engine.assumptions import Assumption
from righting.engine.errors import InputError, located, unknown
from righting.engine.inputs.fields import Measure
from righting.engine.inputs.quantities import DefaultUnits
from righting.engine.inputs.text import read_text, refuse_larger
from righting.engine.units import Quantity

Record = TypeVar("Record")
Address = tuple[str | int, ...]

_HEADER = re.compile(r"\s*(\[\[?)([^\[\]=,]+)\]\]?\s*(?:#.*)?$")
_KEY = re.compile(r"""\s*([\w."' -]+?)\s*=""")
_FILE_NAME = re.compile(r"""["']([^"'\n]+\.\w{2,4})["']""")
# Text pasted from a document has no-break spaces. Those within quotes stay.
_LAYOUT_SPACE = re.compile(r"""("[^"\n]*"|'[^'\n]*')|\xa0""")
_MOST_BYTES = 20_000_000


def read_document(path: Path) -> "Section":
    warnings: list[str] = []
    refuse_larger(path, _MOST_BYTES)
    text = read_text(path, warnings.append, lambda text: _files_found(text, path.parent))
    try:
        content = tomllib.loads(_LAYOUT_SPACE.sub(lambda match: match[1] or " ", text))
    except (ValueError, RecursionError) as error:
        cause, _, place = str(error).partition(" (at ")
        hint = _hint(text, place)
        raise InputError(
            f"not valid TOML: {cause}{hint}", path, place.rstrip(")") or None
        ) from None
    return Section(content, path, _line_numbers(text), warnings=warnings)


def _files_found(text: str, folder: Path) -> int:
    return sum(_is_file(_beside(folder, name)) for name in _FILE_NAME.findall(text))


def _beside(folder: Path, name: str) -> Path:
    return folder / name.replace("\\", "/")


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def _hint(text: str, place: str) -> str:
    number = re.match(r"line (\d+)", place)
    line = text.split("\n")[int(number[1]) - 1 if number else -1]
    if line.startswith("```"):
        return "; take out the lines of ```"
    if re.search("=\\s*[“”„‘’«]", line):
        return '; write plain quotation marks: "'
    if blank := re.match(r"\s*([\w.-]+)\s*=\s*(#|$)", line):
        return f'; "{blank[1]}" has no value'
    if "\\" in line:
        return "; write paths with forward slashes"
    if re.search(r"=\s*[-+]?[\d.]+(,\d| ?[A-Za-z°])", line):
        return '; a value with a unit goes in quotes, with a decimal point: "7.5 m"'
    return ""


def _line_numbers(text: str) -> dict[Address, int]:
    """Where tables and keys stand. tomllib does not say, and this serves messages only."""

    def parts(dotted: str) -> Address:
        return tuple(part.strip(" \"'") for part in dotted.split("."))

    lines: dict[Address, int] = {}
    last_index: dict[Address, int] = {}
    table: Address = ()
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.match(line):
            table, names = (), parts(header[2])
            for depth, name in enumerate(names, 1):
                table = (*table, name)
                if header[1] == "[[" and depth == len(names):
                    last_index[table] = last_index.get(table, -1) + 1
                if table in last_index:
                    table = (*table, last_index[table])
            lines.setdefault(table, number)
        elif key := _KEY.match(line):
            lines.setdefault(table + parts(key[1]), number)
    return lines


@frozen
class Section:
    """One table of a TOML file."""

    content: Mapping[str, Any]
    file: Path | None = None
    """None for a table that was given in Python."""
    lines: Mapping[Address, int] = field(factory=dict)
    address: Address = ()
    label: str = ""
    units: DefaultUnits = field(factory=DefaultUnits)
    warnings: list[str] = field(factory=list)
    assumptions: list[Assumption] = field(factory=list)
    paths: list[Path] = field(factory=list)
    """The files that it has named. Like the warnings, one list serves the whole file."""

    def __contains__(self, key: str) -> bool:
        return key in self.content

    def __iter__(self) -> Iterator[str]:
        return iter(self.content)

    def place(self, key: str | None = None) -> str:
        address = self.address if key is None else (*self.address, key)
        while address and address not in self.lines:
            address = address[:-1]
        line = f"line {self.lines[address]}" if address else ""
        return ", ".join(part for part in (line, self.label, key) if part)

    def at(self, key: str | None = None) -> AbstractContextManager[None]:
        """Errors raised inside belong to this key."""
        return located(self.file, self.place(key))

    def error(self, cause: str, key: str | None = None) -> InputError:
        return InputError(cause, self.file, self.place(key))

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def assume(self, key: str, text: str) -> None:
        """Record that something stands in for `key`, for the whole file."""
        if (assumption := Assumption(key, text)) not in self.assumptions:
            self.assumptions.append(assumption)

    def allow_only(self, keys: Iterable[str]) -> None:
        allowed = set(keys)
        for key in self.content:
            if key not in allowed:
                raise self.error(unknown("key", key, allowed), key)

    def get(self, key: str, expected: type[Record], description: str) -> Record:
        """A value that must be there and be of the type."""
        if key not in self.content:
            raise self.error(f'"{key}" is missing')
        value = self.content[key]
        if not isinstance(value, expected) or (expected is int and isinstance(value, bool)):
            raise self.error(f"expected {description}", key)
        return value

    def require_format(self, supported: int) -> None:
        if "format" not in self:
            raise self.error(f'"format" is missing; the file starts with format = {supported}')
        if self.get("format", int, "a whole number") != supported:
            raise self.error(f"this version of Righting reads format {supported} only", "format")

    def text(self, key: str) -> str:
        return self.get(key, str, "text in quotes")

    def flag(self, key: str) -> bool:
        """False if it is absent."""
        return key in self and self.get(key, bool, "true or false")

    def choice(self, key: str, choices: Iterable[str]) -> str:
        value, known = self.text(key), list(choices)
        if value not in known:
            raise self.error(unknown(key, value, known), key)
        return value

    def quantity(self, key: str, measure: Measure) -> Quantity:
        value = self.get(key, object, "a value")
        with self.at(key):
            return measure.read(value, self.units)

    def number(self, key: str, measure: Measure) -> float:
        """The quantity in its kind's base unit."""
        return float(self.quantity(key, measure).m_as(measure.kind.unit))

    def numbers(self, key: str, measure: Measure, *names: str) -> list[float]:
        """A list with one quantity for each name, in the kind's base unit."""
        shape = f"[{', '.join(names)}]"
        values = self.get(key, list, shape)
        if len(values) != len(names):
            raise self.error(f"expected {shape}", key)
        with self.at(key):
            return [float(measure.read(v, self.units).m_as(measure.kind.unit)) for v in values]

    def path(self, key: str) -> Path:
        """A file that exists, named relative to this one with either kind of slash."""
        name = self.content[key] if isinstance(self.content.get(key), Path) else self.text(key)
        path = _beside(self.file.parent if self.file else Path(), str(name))
        if not _is_file(path):
            raise self.error(f"no such file: {path}", key)
        self.paths.append(path)
        return path

    def section(self, key: str) -> "Section":
        """A sub-table, empty if it is absent."""
        content = self.get(key, dict, "a table") if key in self else {}
        if not self.label:
            label = f"[{key}]"
        elif self.label == f"[{self.address[0]}]" and (*self.address, key) in self.lines:
            label = f"[{self.address[0]}.{key}]"
        else:
            label = f"{self.label}, {key}"
        return attrs.evolve(self, content=content, address=(*self.address, key), label=label)

    def sections(self, key: str) -> list["Section"]:
        """The tables of `[[key]]`, each labelled with its name or its number."""
        tables = self.content.get(key, [])
        if not isinstance(tables, list) or not all(isinstance(item, dict) for item in tables):
            raise self.error(f"expected tables that each start with [[{key}]]", key)
        within = f"{self.label}, {key}" if self.label else key
        return [
            attrs.evolve(
                self,
                content=table,
                address=(*self.address, key, index),
                label=f'{within} "{table["name"]}"' if "name" in table else f"{within} {index + 1}",
            )
            for index, table in enumerate(tables)
        ]

    def record(self, cls: type[Record], **given: object) -> Record:
        """An attrs object whose declared fields are this table's keys; `given` are the rest."""
        fields = [f for f in attrs.fields(cls) if "about" in f.metadata]  # type: ignore[arg-type]
        self.allow_only([*(each.name for each in fields), *given])
        values = {
            each.name: self._declared(each.name, each.metadata)
            for each in fields
            if each.name in self or each.default is attrs.NOTHING
        }
        with self.at():
            return cls(**values, **given)

    def _declared(self, key: str, metadata: Mapping[Any, Any]) -> object:
        if Measure in metadata:
            return self.quantity(key, metadata[Measure])
        return self.flag(key) if "switch" in metadata else self.choice(key, metadata["choices"])
