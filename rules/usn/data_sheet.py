"""What the data sheet's hazards have in common."""

import numpy as np

from righting.engine.comparison import Comparison, at_most
from righting.engine.rules import Source
from righting.engine.units import Quantity, radian
from righting.rules.common.criteria import Load, if_it_stays_up, loss_of_ship, under_load
from righting.rules.common.intact import curve_ends
from righting.ship_models.afloat import Afloat


def dds_079_1(*unconfirmed: str, confirmed: tuple[str, ...] = ()) -> Source:
    document = "US Navy DDS 079-1, Stability and Buoyancy of U.S. Naval Surface Ships"
    return Source(document, "1 August 1975", unconfirmed, confirmed)


def arm_within(
    ship: Afloat, load: Load, name: str, share: Quantity, until: Quantity | None = None
) -> Comparison:
    """RAc ≤ share × RAmax, with RAmax found no later than `until`. `name` names the load."""
    arm, residual = ship.derive(under_load, load)
    steady, peak = residual.positive_range().start, ship.gz.peak(end=until)
    # A crossing beyond the peak can have a small arm, but the load has exceeded RAmax to get
    # there. So its arm is read no later than the peak, which also serves with no crossing.
    crosses = residual.peak().arm.magnitude > 0
    heel = np.where(crosses, np.minimum(steady.magnitude, peak.heel.magnitude), peak.heel.magnitude)
    rac = arm.at(Quantity(heel, radian))
    short = ship.gz.may_peak_later & (until is None or ship.gz.may_gain(until))

    def within(ramax: Quantity) -> Comparison:
        return at_most(rac, ramax, share).bound_where(short, curve_ends(ship.gz))

    return if_it_stays_up(within(peak.arm), ship, residual, name).and_again(
        "RAc is too large for the greatest arm before the ship floods or capsizes",
        within(ship.gz.peak(end=loss_of_ship(ship)).arm),
    )
