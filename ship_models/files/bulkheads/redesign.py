"""A ship file whose free bulkheads are moved: as a ship, and as a new file."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs
from attrs import frozen

from righting.engine.errors import InputError
from righting.engine.inputs.document import Address, Section, read_document
from righting.engine.inputs.paths import relative_name
from righting.engine.inputs.text import read_bytes, read_text
from righting.engine.units import Quantity, metre
from righting.ship_models.damage.layout.bulkheads import Shifts
from righting.ship_models.files.arrangement import read_arrangement
from righting.ship_models.files.bulkheads.reading import POSITION, planes_of, side_of
from righting.ship_models.files.bulkheads.rewriting import leaves, replaced, rewritten
from righting.ship_models.files.loading.conditions import read_conditions
from righting.ship_models.files.subdivision import read_subdivision
from righting.ship_models.ship import Ship
from righting.ship_models.weights.icing import Icing


@frozen(eq=False, slots=False)
class Redesign:
    ship: Ship
    top: Section
    text: str
    newline: str
    icings: Mapping[str, Icing]

    @classmethod
    def of(cls, ship: Ship, icings: Mapping[str, Icing]) -> "Redesign":
        """`ship` is as it was read from its file."""
        if not ship.bulkheads or ship.file is None:
            raise InputError("no bulkhead is free to move; add a [[bulkhead]]", ship.file)
        top = attrs.evolve(read_document(ship.file), units=ship.units)
        texts = [value for _, value in leaves(top.content) if isinstance(value, str)]
        text = read_text(ship.file, fit=lambda reading: sum(each in reading for each in texts))
        is_windows = b"\r\n" in read_bytes(ship.file).replace(b"\0", b"")
        return cls(ship, top, text, "\r\n" if is_windows else "\n", icings)

    def moved(self, shifts: Shifts) -> Ship:
        """Read as the new file would be, so it raises `InputError` where that would."""
        ship, content = self.ship, replaced(self.top.content, self._changes(shifts))
        top = attrs.evolve(self.top, content=content, paths=[])
        ship = attrs.evolve(
            ship,
            arrangement=read_arrangement(top, ship.hull, ship.particulars),
            subdivision=read_subdivision(top, ship.hull),
        )
        greatest = [each.greatest_if_slack for each in ship.conditions]
        conditions = zip(
            read_conditions(top, ship, self.icings, greatest), ship.conditions, strict=True
        )
        return attrs.evolve(
            ship,
            conditions=[
                attrs.evolve(new, rules=old.rules, rule_inputs=old.rule_inputs, seaway=old.seaway)
                for new, old in conditions
            ],
        )

    def as_file(self, shifts: Shifts, folder: Path) -> bytes:
        """In UTF-8, to be saved in that folder."""
        changes = self._changes(shifts) | dict(self._paths_from(folder))
        return rewritten(self.text, changes).replace("\n", self.newline).encode()

    @cached_property
    def _values(self) -> dict[Address, Any]:
        return dict(leaves(self.top.content))

    @cached_property
    def _on_planes(self) -> list[list[tuple[Address, int]]]:
        """For each bulkhead, the values that move with it, and the sign of each."""
        assert self.ship.hull is not None
        return [
            [
                (address, sign)
                for address, position in planes_of(self.top, each.axis)
                if (sign := side_of(each, position, self.ship.hull))
            ]
            for each in self.ship.bulkheads
        ]

    def _changes(self, shifts: Shifts) -> dict[Address, str | float]:
        return {
            address: self._written_like(self._values[address], sign * each.at(shift))
            for each, shift, values in zip(
                self.ship.bulkheads, shifts, self._on_planes, strict=True
            )
            if shift
            for address, sign in values
        }

    def _written_like(self, old: object, metres: float) -> str | float:
        unit = POSITION.read(old, self.ship.units).units
        number = round(float(Quantity(metres, metre).m_as(unit)), 9)
        if isinstance(old, str):
            return f"{number:.15g} {unit:~C}"
        return int(number) if isinstance(old, int) and number.is_integer() else number

    def _paths_from(self, folder: Path) -> Iterator[tuple[Address, str]]:
        assert self.ship.file is not None
        home = self.ship.file.parent
        if folder.samefile(home):
            return
        for address, value in self._values.items():
            if not isinstance(value, str) or address[-1] == "name":
                continue
            name = Path(value.replace("\\", "/"))
            if not name.is_absolute() and home / name in self.ship.inputs:
                yield address, relative_name(home / name, folder)
