"""Roll damping by Kawahara, Maekawa and Ikeda's simplified method."""

import math
from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.units import metre
from righting.ship_models.afloat import Afloat
from righting.ship_models.hull.hull import Hull
from righting.ship_models.hull.slicing import box_below, sections, within
from righting.ship_models.seaway.damping import regression
from righting.ship_models.seaway.damping.regression import GREATEST, LEAST, Proportions
from righting.ship_models.seaway.inputs import BilgeKeels
from righting.ship_models.seaway.spectra import G

# In degrees.
_AMPLITUDES = (1.0, 25.0)
_VISCOSITY = 1.14e-6
_LABELS = ("B/d", "CB", "CM", "OG/d", "ω √(B/2g)", "keel length/L", "keel breadth/B")
# A trend is taken over this share of an input's range.
_TREND = 0.1


@frozen
class Damping:
    linear: float
    """As a share of critical, at zero speed."""
    quadratic: float
    """q in φ″ + q φ′|φ′|, with φ in radians."""
    lift: float = 0.0
    """What `linear` gains for each m/s."""
    remarks: tuple[str, ...] = ()


def estimate_damping(ship: Afloat, gyradius: float, period: float) -> Damping:
    """Of a batch of one. Raises `MissingInput`."""
    size, keels, frequency = ship.datum.dimensions, bilge_keels_of(ship), math.tau / period
    length, breadth, draught = size.waterline_length, size.breadth, size.draught
    block, time_scale = float(ship.block_coefficient[0]), math.sqrt(breadth / (2 * G))
    known = midship_coefficient(ship)
    # Few ships with a slack bilge have a prismatic coefficient over 0.7, and none over 1.
    slackest = min(max(block, min(block / 0.7, LEAST.midship)), 1.0)
    form = Proportions(
        breadth=breadth / draught,
        block=block,
        midship=slackest if known is None else known,
        og=1 - float(ship.kg.magnitude[0]) / draught,
        frequency=frequency * time_scale,
        keel_length=float(keels.length.m_as(metre)) / length if keels else 0.0,
        keel_breadth=float(keels.breadth.m_as(metre)) / breadth if keels else 0.0,
    )
    parts = _regressed(form)
    ship.assume("seaway.linear_damping", _estimate(form))
    if known is None:
        ship.assume("seaway.midship_coefficient", _low_midship(form))
        parts = np.minimum(parts, _regressed(form._replace(midship=GREATEST.midship)))
    # As shares of critical: ζ + 4 q φ / 3π at an amplitude φ.
    critical = 2 * frequency * gyradius**2
    small, large = parts.sum(axis=0) * breadth**2 / time_scale / critical
    first, last = map(math.radians, _AMPLITUDES)
    slope = max((large - small) / (last - first), 0.0)
    return Damping(
        linear=max(float(small - slope * first), 0.0) + _friction(form, draught, period) / critical,
        quadratic=float(slope) * 3 * math.pi / 4,
        lift=_lift(form, length, draught) / critical,
        remarks=tuple(_remarks(form, known is None, has_eddy=bool(parts[1].any()))),
    )


def bilge_keels_of(ship: Afloat) -> BilgeKeels | None:
    if (keels := ship.datum.seaway.bilge_keels) is None:
        ship.assume("seaway.bilge_keels", "no bilge keels damp the roll")
    return keels


def midship_coefficient(ship: Afloat) -> float | None:
    size, given = ship.datum.dimensions, ship.datum.seaway.midship_coefficient
    if given is not None:
        return float(given)
    if size.hull is None:
        return None
    return min(_midship_area(size.hull, size.draught) / (size.breadth * size.draught), 1.0)


def _midship_area(hull: Hull, draught: float) -> float:
    wetted = within(hull.triangles, box_below(draught), closed=False)
    _, segments = sections(wetted, 0, np.array([hull.midship]))
    return abs(float(segments[:, :, 1].mean(axis=1) @ np.diff(segments[:, :, 2])[:, 0]))


def _regressed(form: Proportions) -> Floats:
    """Wave, eddy and bilge keels, by amplitude.

    The polynomials run wild beyond their range, so an input stops at its edge. A part that is
    falling there goes on falling at that rate, and keels that are too small count by their area.
    """
    held = Proportions(*np.clip(form, LEAST, GREATEST).tolist())
    at_edge = _parts(held)
    parts = at_edge.copy()
    for index, name in enumerate(form._fields):
        beyond = form[index] - held[index]
        if beyond < 0 and name.startswith("keel"):
            parts[2] *= form[index] / held[index]
        elif beyond:
            step = math.copysign(_TREND * (GREATEST[index] - LEAST[index]), beyond)
            inside = _parts(held._replace(**{name: held[index] - step}))
            falls = at_edge < inside
            parts[falls] *= (at_edge[falls] / inside[falls]) ** (beyond / step)
    return parts


def _parts(form: Proportions) -> Floats:
    by_amplitude = [
        (regression.wave(form), regression.eddy(form, each), regression.bilge_keels(form, each))
        for each in _AMPLITUDES
    ]
    return np.maximum(np.transpose(by_amplitude), 0.0)


def _friction(form: Proportions, draught: float, period: float) -> float:
    """Kato's, as B44 over the ship's mass. The flow is laminar, so the amplitude drops out."""
    girth = form.block * form.breadth
    radius = draught * abs((0.887 + 0.145 * form.block) * (1.7 + girth) - 2 * form.og) / math.pi
    surface_per_volume = (1.75 + girth) / (girth * draught)
    return 8 / 3 * 1.328 * math.sqrt(_VISCOSITY / (3.22 * period)) * surface_per_volume * radius**2


def _lift(form: Proportions, length: float, draught: float) -> float:
    """Ikeda's, as B44 over the ship's mass, for each m/s. Its levers are 0.3 d and 0.5 d."""
    fullness = 0.0 if form.midship <= 0.92 else 0.1 if form.midship <= 0.97 else 0.3
    slope = (math.tau + 4.1 * fullness * form.breadth) * draught / length - 0.045 * fullness
    og = max(form.og, LEAST.og)
    return slope * draught * (0.15 - 0.42 * og + 0.7 * og**2) / (2 * form.block * form.breadth)


def _estimate(form: Proportions) -> str:
    keels = "" if form.keel_length else ', with no "bilge_keels"'
    return f"the roll damping is an estimate, by the simplified Ikeda method{keels}"


def _low_midship(form: Proportions) -> str:
    return f'with no hull and no "midship_coefficient", it is taken low, as {form.midship:.2f}'


def _remarks(form: Proportions, assumed: bool, has_eddy: bool) -> Iterator[str]:
    yield _estimate(form)
    if assumed:
        yield _low_midship(form)
    outside = [
        f"{label} is {value:.3g} ({least:g} to {greatest:g})"
        for label, value, least, greatest in zip(_LABELS, form, LEAST, GREATEST, strict=True)
        if value and not least <= round(value, 9) <= greatest
    ]
    if outside:
        yield f"the damping is taken low, as the method's range is passed: {', '.join(outside)}"
    if not has_eddy:
        yield "eddy damping is left out, as its formula turns negative for so full a form"
