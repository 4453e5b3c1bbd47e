"""Each approved value beside ours, with its verdict."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption, Note, assumptions_in, warnings_in
from righting.engine.errors import InputError
from righting.engine.rules import MissingInput
from righting.engine.verdict import Status, worst
from righting.engine.work import tracked
from righting.rules.checking.case import Case
from righting.rules.checking.cautions import notes_of_floating
from righting.rules.common.notes import shared_and_own
from righting.rules.verification.approved import Approved, Subject, Value
from righting.rules.verification.ours import OurCondition, tank_figure
from righting.rules.verification.tolerances import (
    FEWEST_CONDITIONS,
    FIGURES,
    Figure,
    Governs,
    Paired,
)
from righting.ship_models.ship import Ship
from righting.ship_models.tables.booklet import Booklet

# A deviation of exactly the tolerance passes, however the two were rounded in binary.
_ROUNDING = 1e-9


@frozen
class Row:
    """In base units."""

    approved: Value
    ours: float | None = None
    tolerance: float | None = None
    governs: Governs | None = None
    reason: str | None = None
    """Why it was not evaluated."""

    @property
    def figure(self) -> Figure:
        return FIGURES[self.approved.key]

    @property
    def deviation(self) -> float | None:
        """The Circular's: the base value, which is the approved one, less the applicant's."""
        return None if self.ours is None else self.approved.amount - self.ours

    @property
    def percent(self) -> float | None:
        base = self.approved.amount
        if self.deviation is None or abs(base) < _ROUNDING:
            return None
        return 100 * self.deviation / base

    @property
    def share_used(self) -> float | None:
        """Of the tolerance."""
        if self.deviation is None or self.tolerance is None:
            return None
        return abs(self.deviation) / self.tolerance

    @property
    def status(self) -> Status:
        if self.share_used is None:
            return Status.NOT_EVALUATED
        return Status.PASS if self.share_used <= 1 + _ROUNDING else Status.FAIL


@frozen(eq=False)
class Compared:
    """A test condition, or a tank."""

    name: str
    rows: Sequence[Row]
    tanks: Sequence["Compared"] = ()
    curve: tuple[Floats, Floats] | None = None
    """Our heels and GZ."""
    warnings: tuple[str, ...] = ()
    assumptions: tuple[Assumption, ...] = ()

    @property
    def every_row(self) -> list[Row]:
        return [*self.rows, *(row for tank in self.tanks for row in tank.rows)]

    @property
    def status(self) -> Status:
        return worst([*(row.status for row in self.rows), *(tank.status for tank in self.tanks)])


@frozen
class Verification:
    name: str
    paired: Paired
    conditions: Sequence[Compared]
    tanks: Sequence[Compared]
    warnings: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()

    @property
    def subjects(self) -> list[Compared]:
        return [*self.conditions, *self.tanks]

    @property
    def status(self) -> Status:
        return worst(each.status for each in self.subjects)


def verification(ship: Ship, approved: Approved, paired: Paired) -> Verification:
    tested = tracked(approved.conditions, "Conditions", len(approved.conditions))
    conditions = [_condition(ship, each, paired) for each in tested]
    tanks = [_tank(ship, each, paired) for each in approved.tanks]
    warnings = (*_cautions(ship, conditions), *approved.warnings, *ship.warnings)
    assumptions, own = shared_and_own(ship.assumptions, conditions)
    return Verification(ship.name, paired, own, tanks, warnings, assumptions)


def _condition(ship: Ship, subject: Subject, paired: Paired) -> Compared:
    ours = OurCondition(ship, next(each for each in ship.conditions if each.name == subject.name))

    def dimension(name: str) -> float:
        # The least breadth gives the tightest tolerance.
        size = ours.floated.datum.dimensions
        return min(size.breadths) if name == "breadth" else size.draught

    def filling(held: Subject) -> Compared:
        tank = ship.arrangement.tanks[held.name]
        rows = _rows(held, lambda value: ours.filling(tank, value.key), dimension, paired)
        return Compared(held.name, rows)

    rows, tanks = _rows(subject, ours.figure, dimension, paired), list(map(filling, subject.tanks))
    # A condition that cannot be floated says why in its rows.
    curve = None
    notes: list[Note] = [*ours.condition.remarks, *ours.condition.assumptions]
    with suppress(InputError):
        curve = ours.curve()
        notes += sorted(ours.floated.datum.dimensions.assumed, key=str)
        notes += notes_of_floating(Case.of(ship, ours.condition, prune=False))
    return Compared(subject.name, rows, tanks, curve, warnings_in(notes), assumptions_in(notes))


def _tank(ship: Ship, subject: Subject, paired: Paired) -> Compared:
    tank = ship.arrangement.tanks[subject.name]

    def dimension(name: str) -> float:
        if (size := ship.particulars.metres(name)) is None:
            raise MissingInput(f'add "{name}" to [particulars]')
        return size

    rows = _rows(subject, lambda value: tank_figure(tank, value.key), dimension, paired)
    return Compared(subject.name, rows)


def _rows(
    subject: Subject,
    ours: Callable[[Value], float],
    dimension: Callable[[str], float],
    paired: Paired,
) -> list[Row]:
    def row(value: Value) -> Row:
        tolerance = FIGURES[value.key].tolerance
        try:
            found = ours(value)
            base = value.amount if tolerance.of is None else dimension(tolerance.of)
        except MissingInput as missing:
            return Row(value, reason=str(missing))
        except InputError as error:
            return Row(value, reason=error.cause)
        return Row(value, found, *tolerance.allowed(base, paired))

    return list(map(row, subject.values))


def _cautions(ship: Ship, conditions: Sequence[Compared]) -> Iterator[str]:
    tested = {each.name for each in conditions if each.rows}
    if len(tested) < FEWEST_CONDITIONS:
        yield f"class asks for {FEWEST_CONDITIONS} test conditions or more; this has {len(tested)}"
    if left := [f'"{each.name}"' for each in ship.conditions if each.name not in tested]:
        yield f"no approved values were read for {', '.join(left)}"
    if isinstance(ship.form, Booklet) or any(c.gz for c in ship.conditions if c.name in tested):
        yield (
            "these tolerances are for a program that works from the hull's form; one that only "
            "looks up approved tables, as here, is allowed no more than rounding"
        )
