"""The true shift of liquids on a ship whose form is tables, which know the upright trim only."""

from collections.abc import Mapping

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption
from righting.ship_models.form import Buoyancy, Flotation, Form, Hydrostatics, Reach
from righting.ship_models.loading import Loading
from righting.ship_models.weights.liquids import Liquids, Transfer


@frozen(eq=False)
class WithSlackTanks:
    """As in a booklet, the liquids move athwartships only."""

    form: Form
    liquids: Liquids

    def kn(self, loading: Loading, heels: Floats) -> Floats:
        gain = self.liquids.transfer(heels, np.zeros(len(heels))).gain
        return self.form.kn(loading, heels) + self.liquids.levers(loading, gain)[0]

    def float_with(self, loading: Loading) -> "SlackFlotation":
        solid = self.form.float_with(loading)
        heels = solid.buoyancy(loading).heels
        transfer = self.liquids.transfer(heels, np.zeros(len(heels)))
        return SlackFlotation(solid, self.liquids, transfer, solid.hydrostatics, solid.warnings)


@frozen(eq=False)
class SlackFlotation:
    solid: Flotation
    liquids: Liquids
    transfer: Transfer
    hydrostatics: Hydrostatics
    warnings: tuple[str, ...]

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        text = "as in a booklet, the liquids in slack tanks do not run fore or aft"
        return (*self.solid.assumptions, Assumption("hull", text))

    def buoyancy(self, loading: Loading) -> Buoyancy:
        found = self.solid.buoyancy(loading)
        return attrs.evolve(
            found,
            kn=found.kn + self.liquids.levers(loading, self.transfer.gain),
            kn_slope=found.kn_slope + self.liquids.levers(loading, self.transfer.gain_per_heel),
        )

    def surrogate(self, centre: Loading, ranges: Mapping[str, Reach]) -> None:
        """The tables are as fast as any stand-in."""
