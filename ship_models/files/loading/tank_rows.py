"""What a loading sheet says of a tank besides its filling: its free surface and its centre.

The tank gives those itself. Where the sheet's are worse, the sheet's count.
"""

import re
from collections.abc import Sequence

import attrs
from attrs import frozen

from righting.engine.tables.cells import as_text, is_blank
from righting.engine.tables.table_file import TableFile
from righting.ship_models.files.loading.totals import Row
from righting.ship_models.weights.free_surface import STATED, FreeSurfaceRule
from righting.ship_models.weights.item import CENTRE, Item
from righting.ship_models.weights.tank import TankLiquid

SURFACE_TYPE = "surface_type"

# What other programs write in that column. The last leave it to the row's FSM and the tank's kind.
_GREATEST = re.compile(r"(greatest|max(imum|imal)?|worst( case)?)\W*")
_ACTUAL = re.compile(r"(act(ual)?|current)\W*")
_BY_KIND = re.compile(r"imo\b.*|user\b.*|auto(matic)?|default")
# What rounding may leave: of a moment as a share and in t·m, and of each centre in metres.
_SAME_MOMENT = 0.005, 0.05
_SAME_CENTRE = {"lcg": 0.25, "tcg": 0.1, "vcg": 0.02}


@frozen
class TankRow:
    file: TableFile
    name: str
    figures: Row
    surface_type: str
    """The cell as it is written."""
    others: Sequence[str]
    """Its cells in the columns that are not known."""

    @property
    def rule(self) -> FreeSurfaceRule | None:
        """Return the free surface that it states, if it does."""
        word = self.surface_type.casefold()
        if _GREATEST.fullmatch(word):
            return STATED["greatest"]
        return STATED["actual"] if _ACTUAL.fullmatch(word) else STATED.get(word)

    def applied_to(self, item: Item) -> Item:
        """Return the tank's contents with the row's moment and VCG, where those are greater."""
        liquid = item.tank
        assert isinstance(liquid, TankLiquid)
        own, moment = item.figures, self._moment(liquid)
        if moment <= (1 + _SAME_MOMENT[0]) * own["free_surface_moment"] + _SAME_MOMENT[1]:
            moment = 0.0
        rise = self._rise(own)
        if not moment and not rise:
            return item
        return attrs.evolve(liquid, least_moment=moment, rise=rise).holding(own["mass"])

    def _moment(self, liquid: TankLiquid) -> float:
        """Return the free-surface moment that the row gives, or the greatest that it may mean."""
        stated = self.figures.get("free_surface_moment", 0.0)
        if self.rule:
            # A column of greatest moments is for the rows whose type asks for it.
            is_listed = stated and "max" in self.file.heading("free_surface_moment").text.lower()
            return 0.0 if is_listed and self.rule != STATED["greatest"] else stated
        if not is_blank(word := self.surface_type) and not _BY_KIND.fullmatch(word.casefold()):
            doubt = f'the FSM type "{word}", which is not "actual", "greatest" or "none"'
        elif word := next((each for each in self.others if _GREATEST.fullmatch(each.lower())), ""):
            doubt = f'"{word}" in a column that is not headed "FSM type"'
        else:
            return stated
        self._warn(f"has {doubt}, so its greatest free surface counts")
        return max(stated, liquid.density * liquid.tank.space.greatest_inertia)

    def _rise(self, own: Row) -> float:
        """Return how far the row's VCG is above the tank's own, and warn of any other centre."""
        given = {axis: self.figures[axis] for axis in CENTRE if axis in self.figures}
        # Some programs write zeros where the tank is to give the centre.
        if not own["mass"] or not any(given.values()):
            return 0.0
        rise = 0.0
        for axis, figure in given.items():
            if abs(figure - own[axis]) <= _SAME_CENTRE[axis]:
                continue
            if is_taken := axis == "vcg" and figure > own[axis]:
                rise = figure - own[axis]
            self._warn(
                f"has its {axis.upper()} at {figure:.3f} m, but the tank gives {own[axis]:z.3f} m "
                f"at that filling; the {'sheet' if is_taken else 'tank'}'s is taken"
            )
        return rise

    def _warn(self, clause: str) -> None:
        text = f'in {self.file.path.name}, tank "{self.name}" {clause}'
        self.file.options.warn(text)
        self.file.options.assume("condition.loading", text)


def tank_rows(file: TableFile, names: Sequence[str], rows: Sequence[Row]) -> list[TankRow]:
    """Return each row of the sheet as it is read if it names a tank."""
    types = file.texts(SURFACE_TYPE) if file.has(SURFACE_TYPE) else [""] * len(rows)
    others: list[list[str]] = []
    for block in file.blocks:
        unknown = [block.cells(n) for n, heading in enumerate(block.headings) if not heading.name]
        others += ([as_text(cells[row]) for cells in unknown] for row in range(len(block.rows)))
    return [TankRow(file, *each) for each in zip(names, rows, types, others, strict=True)]
