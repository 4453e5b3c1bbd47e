"""A tanker's oil outflow: by MARPOL, and by Gerigk's sums over the cases of an index."""

import itertools
from collections.abc import Mapping, Sequence

from attrs import frozen

from righting.engine.assumptions import Assumption, Note, assumptions_in, warnings_in
from righting.engine.errors import InputError, located, unknown
from righting.engine.rules import MissingInput, NotApplicable
from righting.engine.verdict import Status
from righting.rules.checking.results import RuleResult
from righting.rules.checking.whole_ship import ship_results
from righting.rules.damage.cases import unassigned_notes
from righting.rules.damage.criteria import spaces_of
from righting.rules.damage.index.cases import cases_of, groups_of
from righting.rules.damage.index.regulation import Regulation
from righting.rules.damage.index.sets import INDEX_SETS
from righting.rules.damage.outflow.marpol_23 import MARPOL_23, Outflow, oil_in
from righting.ship_models.damage.layout.zones import Zones, zone_limits
from righting.ship_models.ship import Ship


@frozen
class ZoneOutflow:
    aft: float
    fore: float
    zero_outflow: float | None
    """Σ pb / Σ p, over the damages that open it."""


@frozen
class Collisions:
    """Gerigk's equations 4 to 6, at the deepest draught. A breached tank loses all its oil."""

    rule_set: str
    """That whose p, r and v they take."""
    zero_outflow: float
    mean_outflow: float
    zones: Sequence[ZoneOutflow]
    breached: Mapping[str, float]
    """The probability of it, by oil tank."""

    @classmethod
    def of(cls, rule_set: str, regulation: Regulation) -> "Collisions":
        spaces, subdivision = regulation.spaces, regulation.subdivision
        oil, limits = oil_in(spaces), zone_limits(spaces, subdivision)
        groups = groups_of(regulation, limits)
        cases = [
            (case, case.p * case.v(regulation, subdivision.deepest.draught))
            for case in cases_of(regulation, Zones.of(spaces, subdivision, limits), groups)
        ]
        dry = [(case, p) for case, p in cases if case.spaces.isdisjoint(oil)]
        breached = {n: sum(p for case, p in cases if n in case.spaces) for n in oil}

        def local(zone: int) -> float | None:
            clean, every = (
                sum(p for case, p in among if case.zones[0] <= zone <= case.zones[1])
                for among in (dry, cases)
            )
            return clean / every if every else None

        zones = enumerate(itertools.pairwise(limits.tolist()))
        return cls(
            rule_set,
            sum(p for _, p in dry),
            sum(breached[number] * volume for number, volume in oil.items()),
            [ZoneOutflow(aft, fore, local(zone)) for zone, (aft, fore) in zones],
            {spaces.each[number].name: p for number, p in breached.items()},
        )


@frozen
class Pollution:
    """A method that lacks its inputs has no figures, and a warning says why."""

    name: str
    volumes: Mapping[str, float]
    """Of the oil in each tank."""
    marpol: Outflow | None
    verdict: RuleResult | None
    collisions: Collisions | None
    warnings: Sequence[str]
    assumptions: Sequence[Assumption] = ()

    @property
    def status(self) -> Status:
        return self.verdict.status if self.verdict else Status.NOT_EVALUATED


def pollution(ship: Ship, index: str = "msc19-58") -> Pollution:
    """`index` is the rule set whose damages Gerigk's sums are over."""
    if index not in INDEX_SETS:
        raise InputError(unknown("index", index, INDEX_SETS), place="rule_set")
    try:
        spaces = spaces_of(ship)
        volumes = {spaces.each[n].name: volume for n, volume in oil_in(spaces).items()}
    except MissingInput as reason:
        raise InputError(str(reason), ship.file) from None
    marpol, verdict, collisions = None, None, None
    notes: list[Note] = [*ship.warnings, *ship.assumptions]
    with located(ship.file):
        inputs = ship.rule_inputs.get(MARPOL_23.id) or MARPOL_23.inputs()
        try:
            marpol = MARPOL_23.subject(ship, inputs)
        except MissingInput as reason:
            notes.append(f"there are no figures by MARPOL: {MARPOL_23.with_table(reason)}")
        else:
            (verdict,) = ship_results(MARPOL_23, MARPOL_23.compare(marpol, inputs), {})
            notes += [*marpol.notes, *MARPOL_23.notes(marpol, inputs)]
        try:
            regulation = INDEX_SETS[index].regulation(ship, INDEX_SETS[index].inputs())
            collisions = Collisions.of(index, regulation)
            notes += unassigned_notes(spaces)
        except (MissingInput, NotApplicable) as reason:
            notes.append(f"there are no figures by Gerigk's method: {reason}")
    warnings, assumptions = list(warnings_in(notes)), assumptions_in(notes)
    return Pollution(ship.name, volumes, marpol, verdict, collisions, warnings, assumptions)
