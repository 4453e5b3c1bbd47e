"""The allowances for ice that a condition may name."""

from righting.engine.units import Quantity
from righting.ship_models.weights.icing import Icing

_NAVY_ICE_DENSITY = Quantity(56.7, "lb/ft**3")


def _navy(inches: int) -> Icing:
    load = (Quantity(inches, "in") * _NAVY_ICE_DENSITY).to("kg/m**2")
    return Icing(
        deck=load,
        side=load,
        topside=True,
        remark=f"the allowance for ice is that of DDS 079-1, {inches} in from the weather deck up; "
        "its figures are not confirmed, and it has nothing for rails or rigging unless given",
    )


ICINGS = {
    "imo": Icing(
        deck=Quantity(30, "kg/m**2"),
        side=Quantity(7.5, "kg/m**2"),
        rigging_area=Quantity(0.05),
        rigging_moment=Quantity(0.10),
        remark="the allowance for ice is that of IS Code 2008, B 6.3.1; its figures are confirmed "
        "in the French rules for fishing vessels, which restate them",
    ),
    "usn-3in": _navy(3),
    "usn-6in": _navy(6),
}
