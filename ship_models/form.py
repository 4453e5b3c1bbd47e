"""What a hull, a booklet and a GZ table have in common."""

from collections.abc import Callable, Iterable, Mapping
from typing import Protocol

from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption
from righting.engine.units import Quantity
from righting.ship_models.loading import Loading


@frozen(kw_only=True)
class Hydrostatics:
    """A condition floating upright with free trim. What the form cannot tell is None."""

    draught: Quantity | None = None
    trim: Quantity | None = None
    least_trim: Quantity | None = None
    greatest_trim: Quantity | None = None
    """The bounds on a trim that is assumed and not found. The least is furthest by the stern."""
    volume: Quantity | None = None
    lcb: Quantity | None = None
    kb: Quantity | None = None
    km: Quantity | None = None
    kml: Quantity | None = None
    lcf: Quantity | None = None
    waterplane_area: Quantity | None = None
    deck_edge_angle: Quantity | None = None
    """The least heel, to either side, at which the deck edge goes under."""
    freeboard: Quantity | None = None
    """The least height of the deck edge above the water."""

    @property
    def possible_trims(self) -> tuple[Quantity, ...]:
        """Those of which a freeboard takes the worst. There are none if nothing bounds the trim."""
        trims = self.least_trim, self.trim, self.greatest_trim
        return tuple(each for each in trims if each is not None)


@frozen(eq=False)
class Buoyancy:
    """The form's answer to a batch of loadings: everything that does not follow from G alone."""

    heels: Floats
    """Symmetric about upright."""
    kn: Floats
    """By loading and heel."""
    kn_slope: Floats
    km: Floats
    reach: tuple[Floats | float, Floats | float]
    """The heels between which `kn` is known, for all loadings or for each."""
    km_error: float = 0.0
    draught: Floats | None = None
    trim: Floats | None = None
    trim_bounds: tuple[Floats, Floats] | None = None
    """The least and the greatest that each trim may be, where it is assumed and not found."""
    flooding_angle: Floats | None = None
    deck_edge_angle: Floats | None = None
    weathertight_angle: Floats | None = None
    """These angles are for each loading to starboard, then for each to port."""
    margin_line: Floats | None = None
    """Its least height above the water, by loading and heel."""
    coverage: Mapping[str, Floats] = field(factory=dict)
    """For each edge of the data, by what happens beyond it: a margin that is negative there."""
    assumptions: Callable[[], Iterable[Assumption]] = tuple
    """Finds what stands in for data that some of these loadings need and the tables lack."""

    @property
    def possible_trims(self) -> tuple[Floats, ...]:
        """Those of which a freeboard takes the worst. There are none if nothing bounds the trim."""
        return self.trim_bounds or (() if self.trim is None else (self.trim,))


Lookup = Callable[[Loading], Buoyancy]
Reach = Callable[[float], Floats]
"""The least and the greatest value of a basic variable within so many standard deviations."""


class Flotation(Protocol):
    """A form that has floated one condition, and can float loadings near it."""

    @property
    def hydrostatics(self) -> Hydrostatics: ...

    @property
    def warnings(self) -> tuple[str, ...]: ...

    @property
    def assumptions(self) -> tuple[Assumption, ...]: ...

    def buoyancy(self, loading: Loading) -> Buoyancy: ...

    def surrogate(self, centre: Loading, ranges: Mapping[str, Reach]) -> Lookup | None:
        """A fast stand-in for `buoyancy` as the variables stray from `centre`, if it needs one."""


class Form(Protocol):
    def float_with(self, loading: Loading) -> Flotation:
        """Raises `InputError` if the form cannot float this one loading."""

    def kn(self, loading: Loading, heels: Floats) -> Floats:
        """The levers of one loading about the keel. Raises `InputError` where there are none."""
