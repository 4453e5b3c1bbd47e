import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from profiles import examples
from scipy.optimize import brentq

import oracles
import righting
from righting import InputError, Quantity
from righting.ship_models.loading import Loading
from ships import EXAMPLE, by_name, gz_at

HEELS = np.arange(-90.0, 91.0, 7.5)


def test_box_hydrostatics(workshop):
    found = workshop.check({"free_surface_moment": 738})
    expected = {"draught": 4, "trim": 0, "kb": 2, "km": 5, "lcb": 30, "lcf": 30, "volume": 2880}
    for name, value in (expected | {"waterplane_area": 720}).items():
        assert getattr(found.hydrostatics, name).magnitude == pytest.approx(value, abs=1e-9)
    assert found.gm.m_as("m") == pytest.approx(0.75, abs=1e-9)


def test_box_follows_the_wall_sided_formula(workshop):
    ship = workshop.load({"tcg": 0.1, "free_surface_moment": 738})
    heels = np.radians(np.arange(-33.0, 34.0))
    expected = np.sin(heels) * (0.75 + 1.5 * np.tan(heels) ** 2) + 0.1 * np.cos(heels)
    assert gz_at(ship, np.degrees(heels)) == pytest.approx(expected, abs=1e-8)


@settings(max_examples=examples(20, 40))
@given(st.floats(6, 30), st.floats(0.03, 0.97), st.floats(0.2, 1.0), st.floats(-0.5, 0.5))
def test_any_box_matches_its_clipped_section(workshop, breadth, immersion, height, tcg):
    draught, kg = 8 * immersion, 8 * height
    ship = workshop.load(
        {"displacement": 1.025 * 200 * breadth * draught, "lcg": 100, "kg": kg, "tcg": tcg},
        hull={"box": {"length": 200, "breadth": breadth, "depth": 8}},
    )
    expected = [oracles.box_gz(np.radians(heel), breadth, 8, draught, kg, tcg) for heel in HEELS]
    assert gz_at(ship, HEELS) == pytest.approx(expected, abs=1e-6)


def test_a_trimmed_box(workshop):
    # With slope s, B moves forward L²s/12T and up L²s²/24T, and must stay under G.
    slope = brentq(lambda s: 75 * s - 1.5 - (4 - 2 - 37.5 * s**2) * s, 0, 0.1, xtol=1e-15)
    found = workshop.check({"lcg": 31.5}).hydrostatics
    assert found.trim.m_as("m") == pytest.approx(60 * slope, abs=1e-8)
    assert found.draught.m_as("m") == pytest.approx(4, abs=1e-8)
    assert found.km.m_as("m") == pytest.approx(5 + 37.5 * slope**2, abs=1e-8)


@pytest.mark.parametrize("displacement", [400, 2415, 4300])
def test_a_cylinder_has_its_metacentre_on_its_axis(workshop, displacement):
    around = np.linspace(0, 2 * np.pi, 720, endpoint=False)
    hull = workshop.stl(oracles.prism(5 * np.c_[np.cos(around), 1 + np.sin(around)], 60))
    condition = {"displacement": displacement, "kg": 4.2}
    heels = np.arange(-180.0, 181.0, 7.0)
    gz = gz_at(workshop.load(condition, hull=hull), heels)
    assert gz == pytest.approx(0.8 * np.sin(np.radians(heels)), abs=1e-5)
    rules = by_name(workshop.check(condition, hull=hull))
    assert rules["gm"].attained.magnitude == pytest.approx(0.8, abs=1e-3)
    assert rules["area-40"].attained.magnitude == pytest.approx(
        0.8 * (1 - np.cos(np.radians(40))), abs=1e-5
    )


def test_a_catamaran(workshop):
    hull = workshop.stl([*oracles.cuboid(y=(-9, -5)), *oracles.cuboid(y=(5, 9))])
    found = workshop.check({"displacement": 1.025 * 60 * 8 * 3}, hull=hull)
    assert found.hydrostatics.km.magnitude == pytest.approx(1.5 + (4**2 / 12 + 7**2) / 3)


@pytest.mark.parametrize(("lcg", "heel"), [(36.3, 30), (36.3, -85), (33.0, 60), (40.0, 10)])
def test_free_trim_matches_a_separate_integration(lcg, heel):
    ship = righting.load_ship(EXAMPLE)
    condition = attrs.evolve(
        ship.conditions[0], lcg=f"{lcg} m", tcg="0.2 m", free_surface_moment="0 t*m"
    )
    gravity = np.array([lcg, 0.2, 4.85])
    expected = oracles.equilibrium(ship.form.triangles, 2000, gravity, np.radians(heel))[0]
    assert gz_at(ship, [heel], condition)[0] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("lcg", [33.0, 36.3])
def test_slopes_are_those_of_the_free_trim_curve(lcg):
    ship = righting.load_ship(EXAMPLE)
    form, values = ship.form_and_values(attrs.evolve(ship.conditions[0], lcg=f"{lcg} m"))
    loading = Loading.of(values)
    found = form.float_with(loading).buoyancy(loading)
    above, below = (form.kn(loading, found.heels + step) for step in (1e-4, -1e-4))
    assert found.kn_slope[0] == pytest.approx((above - below) / 2e-4, abs=1e-3)


def test_the_curve_resolves_a_deck_edge_that_goes_under_at_one_degree(workshop):
    barge = {"box": {"length": 100, "breadth": 24, "depth": 3}}
    found = workshop.check({"displacement": 6888, "lcg": 50, "kg": 1.5}, hull=barge)
    heels = np.radians(np.linspace(0, 30, 601))
    gz = [oracles.box_gz(heel, 24, 3, 2.8, 1.5) for heel in heels]
    rules = by_name(found)
    assert rules["area-30"].attained.magnitude == pytest.approx(np.trapezoid(gz, heels), abs=1e-5)
    peak = np.degrees(heels[np.argmax(gz)])
    assert rules["angle-of-max"].attained.magnitude == pytest.approx(peak, abs=0.05)


def test_list_and_loll(workshop):
    listed = brentq(lambda t: t * (1 + 1.5 * t**2) - 0.2, 0, 1)
    found = workshop.check({"tcg": 0.2})
    assert found.list_angle.m_as("rad") == pytest.approx(-np.arctan(listed), abs=1e-5)
    assert by_name(found)["area-30"].side == "port"
    lolled = workshop.check({"kg": 5.1}).list_angle
    assert lolled.m_as("rad") == pytest.approx(np.arctan(np.sqrt(0.1 / 1.5)), abs=1e-4)
    assert workshop.check({"kg": 9}).list_angle is None


def test_heels_may_come_in_any_order_and_unit(workshop):
    ship = workshop.load()
    heels = [0.5, -0.2, 0.5, 0.0, 1.4]
    curve = righting.gz_curve(ship, ship.conditions[0], Quantity(heels, "rad"))
    assert curve.gz.m_as("m") == pytest.approx([oracles.box_gz(heel) for heel in heels], abs=1e-7)
    for wrong in (heels, Quantity(heels, "m"), Quantity([np.nan], "deg")):
        with pytest.raises(InputError, match="heels"):
            righting.gz_curve(ship, ship.conditions[0], wrong)
