"""The alternative criteria for container ships over 100 m, Part B, 2.3."""

from collections.abc import Iterator
from functools import wraps

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Note, warned_of
from righting.engine.comparison import Comparison, at_least
from righting.engine.inputs.fields import Measure, measured
from righting.engine.rules import MissingInput, Rule, needed, rule
from righting.engine.units import RATIO, Quantity, metre, one, plain
from righting.rules.common import criteria
from righting.rules.common.criteria import reserve_is_cut_short
from righting.rules.common.dimensions import DimensionedRules
from righting.rules.common.intact import curve_ends, intact_provisos
from righting.rules.imo.general import is_code
from righting.ship_models.afloat import Afloat
from righting.ship_models.particulars import DIMENSION

_SHORTEST = Quantity(100.0, metre)
# The Code's L may be a few per cent longer than that between perpendiculars.
_SURELY_TOO_SHORT = 0.95 * _SHORTEST


@frozen(kw_only=True, eq=False)
class ContainerForm:
    hatch_length: Quantity | None = measured(
        DIMENSION, None, "Σ lH: of all the hatch coamings within L/4 of amidships"
    )
    hatch_breadth: Quantity | None = measured(DIMENSION, None, "b: their mean width")
    hatch_height: Quantity | None = measured(DIMENSION, None, "h: their mean height")
    waterplane_coefficient: Quantity | None = measured(
        Measure(RATIO, least=0.3, greatest=1), None, "CW, in place of the hull's or the booklet's"
    )
    half_draught_breadth: Quantity | None = measured(
        DIMENSION,
        None,
        "Bm, in place of the hull's. With neither, the ship's breadth, which is on the safe side",
    )

    @property
    def has_hatches(self) -> bool:
        sizes = self.hatch_length, self.hatch_breadth, self.hatch_height
        return any(size is not None for size in sizes)


def _corrected_depth(ship: Afloat, form: ContainerForm) -> Quantity:
    """D' = D + h ((2b − B)/B) (2 Σ lH / L)."""
    if not form.has_hatches:
        return ship.depth
    length, breadth, height = needed(form, "hatch_length", "hatch_breadth", "hatch_height")
    # No more than the middle half of the ship counts, and no more than its breadth.
    along = np.minimum(plain(2 * length / ship.length, one), 1.0)
    across = np.minimum(plain(2 * breadth / ship.breadth, one) - 1, 1.0)
    return ship.depth + height * across * along


def _waterplane_area(ship: Afloat, form: ContainerForm) -> Quantity:
    area = ship.datum.dimensions.waterplane_area
    if area is not None and form.waterplane_coefficient is None:
        return Quantity(area, metre**2)
    return needed(form, "waterplane_coefficient")[0] * ship.length * ship.breadth


def form_factor(ship: Afloat, form: ContainerForm) -> Floats:
    """C = (d D'/Bm²) √(d/KG) (CB/CW)² √(100/L), with KG corrected and no less than d."""
    depth, draught, breadth = _corrected_depth(ship, form), ship.draught, form.half_draught_breadth
    if breadth is None:
        breadth = Quantity(ship.datum.dimensions.half_draught_breadth, metre)
    height = np.maximum(plain((ship.kg + ship.free_surface_correction) / draught, one), 1.0)
    volume = ship.displacement / ship.particulars.water_density
    fullness = volume / (draught * _waterplane_area(ship, form))
    proportions = plain(draught * depth * (fullness / breadth) ** 2, one)
    # Coamings as high as the hull is deep would turn the limits negative.
    return np.maximum(proportions, 1e-9) * np.sqrt(plain(_SHORTEST / ship.length, one) / height)


def _over_c(general: Rule, limit: float, clause: str) -> Rule:
    """A general criterion, with a limit that is divided by the form factor."""

    @wraps(general.function)
    def compare(ship: Afloat, form: ContainerForm, limit: Quantity) -> Comparison:
        return general.function(ship, form, limit / ship.derive(form_factor, form))

    return general.but(
        function=compare,
        formula="≥ {limit} / C",
        limit=Quantity(limit, general.unit),
        clause=clause,
    )


@rule(
    "area-total",
    title="Area to the flooding angle",
    formula="≥ {limit} / C",
    clause="B 2.3.2.5",
    unit="m*rad",
    limit=Quantity(0.029, "m*rad"),
    figures=lambda ship, form: {"form_factor": Quantity(ship.derive(form_factor, form))},
)
def area_total(ship: Afloat, form: ContainerForm, limit: Quantity) -> Comparison:
    """It ends sooner if stability vanishes. C = (d D'/Bm²) √(d/KG) (CB/CW)² √(100/L)."""
    area = ship.gz.area(criteria.UPRIGHT, criteria.loss_of_ship(ship))
    short = reserve_is_cut_short(ship.gz, ship.flooding_angle)
    comparison = at_least(area, limit / ship.derive(form_factor, form))
    return comparison.bound_where(short, curve_ends(ship.gz))


def _scope(ship: Afloat, _: ContainerForm) -> None:
    if ship.length < _SURELY_TOO_SHORT:
        # It stands in for the general criteria, so a ship must not pass for want of it.
        raise MissingInput(
            f"it is for ships over 100 m, and this is {ship.length:.4g~C} long; "
            'name "imo-general" in its place'
        )


def _cautions(ship: Afloat, form: ContainerForm) -> Iterator[Note]:
    if not form.has_hatches:
        text = "no hatch coamings are given, which is on the safe side if they are over B/2 wide"
        yield from warned_of("rule.imo-container.hatch_breadth", text)
    if not ship.has_openings:
        yield "with no flooding angle, area-total runs to where stability vanishes"
    if ship.length <= _SHORTEST:
        yield "it is for ships over 100 m; unless the Code's L is that long, use imo-general"


IMO_CONTAINER = DimensionedRules(
    "imo-container",
    is_code("the formulas for C and D' in B 2.3.2.6"),
    (
        _over_c(criteria.area_30, 0.009, "B 2.3.2.1"),
        _over_c(criteria.area_40, 0.016, "B 2.3.2.1"),
        _over_c(criteria.area_30_40, 0.006, "B 2.3.2.2"),
        _over_c(criteria.gz_30, 0.033, "B 2.3.2.3"),
        _over_c(criteria.gz_max, 0.042, "B 2.3.2.4"),
        area_total,
    ),
    title="Container ships over 100 m",
    applies_to="Container ships over 100 m, and other cargo ships of that length with much flare "
    "or a large waterplane, in place of imo-general if the Administration agrees.",
    inputs=ContainerForm,
    scope=_scope,
    provisos=intact_provisos,
    cautions=_cautions,
    goes_with=("imo-weather",),
    in_place_of=("imo-general",),
)
