"""Tanks and their liquids, against closed forms and a separate free-trim calculation."""

import attrs
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import meshes
import oracles
import righting
from righting.ship_models.hull.body import Body
from righting.ship_models.hull.slicing import within
from righting.ship_models.loading import Loading
from ships import EXAMPLE, by_name, gz_at

NO_TOTALS = dict.fromkeys(["displacement", "lcg", "kg"])
# 20 × 8 × 4 m, so 640 m³ and a surface inertia of 853.3 m⁴.
CENTRE_TANK = {"name": "Ballast", "x": [20, 40], "y": [-4, 4], "z": [0, 4], "density": 1.0}


def laden(workshop, fill, tank=CENTRE_TANK, mass=2632, condition=None, **top):
    lightship = {"mass": mass, "lcg": 30, "vcg": 4.2}
    own = NO_TOTALS | {"tanks": {"Ballast": fill}} | (condition or {})
    return workshop.load(own, **{"lightship": lightship, "tank": [tank]} | top)


@pytest.mark.parametrize(
    "fill", ["50 %", "320 t", "320 m^3", "2 m", "320000 l", {"fill": "50%", "density": "1 t/m^3"}]
)
def test_every_way_to_fill_a_tank_agrees(workshop, fill):
    (_, liquid) = laden(workshop, fill).conditions[0].items
    expected = {"mass": 320, "lcg": 30, "tcg": 0, "vcg": 1, "free_surface_moment": 20 * 8**3 / 12}
    assert liquid.figures == pytest.approx(expected, abs=1e-6)
    assert liquid.filling == pytest.approx(0.5)


def test_a_wall_sided_tank_follows_the_wall_sided_formula(workshop):
    heels = np.radians([5, 15, 25])
    kg, free_surface = (2632 * 4.2 + 320) / 2952, 20 * 8**3 / 12 / 2952
    expected = np.sin(heels) * (2 - kg + (3 - free_surface) * (1 + np.tan(heels) ** 2 / 2))
    ship = laden(workshop, "50 %")
    assert gz_at(ship, np.degrees(heels)) == pytest.approx(expected, abs=1e-8)
    assert righting.check(ship).conditions[0].gm.magnitude == pytest.approx(5 - kg - free_surface)


@pytest.mark.parametrize("share", [0.02, 0.5, 0.97])
def test_liquid_in_a_long_tank_off_centre_matches_a_separate_calculation(workshop, share):
    box = {"x": [2, 50], "y": [-6, 2], "z": [0, 2.5]}
    ship = laden(workshop, f"{100 * share} %", CENTRE_TANK | box | {"permeability": 0.9}, 2000)
    tank = oracles.block(*box.values()), 960 * share, 0.9 / 1.025
    volume = (2000 + 0.9 * 960 * share) / 1.025
    heels = [-70, -12, 0, 3, 40]
    expected = [
        oracles.equilibrium(oracles.cuboid(), volume, [30, 0, 4.2], np.radians(heel), [tank])
        for heel in heels
    ]
    assert gz_at(ship, heels) == pytest.approx([gz for gz, _, _ in expected], abs=1e-7)
    trim = righting.check(ship).conditions[0].hydrostatics.trim.magnitude
    assert trim == pytest.approx(60 * np.tan(expected[2][1]), abs=1e-6)


def test_the_curve_that_rules_see_has_the_liquids_levers_and_slopes(workshop):
    ship = laden(workshop, "90 %", CENTRE_TANK | {"x": [0, 30], "y": [-6, 3], "z": [0, 1.5]})
    form, values = ship.form_and_values(ship.conditions[0])
    loading = Loading.of(values)
    found = form.float_with(loading).buoyancy(loading)
    above, below = (form.kn(loading, found.heels + step) for step in (1e-5, -1e-5))
    assert found.kn[0] == pytest.approx((above + below) / 2, abs=1e-7)
    assert found.kn_slope[0] == pytest.approx((above - below) / 2e-5, abs=1e-3)
    heels = np.linspace(0, 30, 601)
    worse = min(
        np.trapezoid(side * gz_at(ship, side * heels), np.radians(heels)) for side in (1, -1)
    )
    area = by_name(righting.check(ship).conditions[0])["area-30"].attained.magnitude
    assert area == pytest.approx(worse, abs=1e-5)


def test_a_shallow_liquid_over_the_whole_bottom_settles(workshop):
    """Its surface alone outweighs the ship's own longitudinal stiffness, until it pockets."""
    flat = {"name": "Ballast", "x": [0, 60], "z": [0, 1], "density": 1.5}
    ship = laden(workshop, "10 %", flat, lightship={"mass": 2000, "lcg": 30.5, "vcg": 3})
    tank = oracles.cuboid(z=(0, 1)), 72, 1.5 / 1.025
    expected = oracles.equilibrium(oracles.cuboid(), 2108 / 1.025, [30.5, 0, 3], 0.1, [tank])[0]
    assert gz_at(ship, [np.degrees(0.1)])[0] == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(("fill", "mass"), [("100 %", 640), ("0 %", 0), ("4 m", 640)])
def test_full_and_empty_tanks_are_solid(workshop, fill, mass):
    ship = laden(workshop, fill)
    kg, draught = (2632 * 4.2 + mass * 2) / (2632 + mass), (2632 + mass) / 738
    assert ship.conditions[0].free_surface_moment.magnitude == 0
    assert gz_at(ship, [50])[0] == pytest.approx(
        oracles.box_gz(np.radians(50), draught=draught, kg=kg)
    )


def test_a_booklet_ship_gets_the_true_shift_too(workshop):
    heels = range(0, 91, 2)
    kn = [
        [738 * t, *(oracles.box_gz(np.radians(h), draught=t, kg=0) for h in heels)] for t in (4, 5)
    ]
    booklet = {
        "hydrostatics": workshop.table("draught,displacement,KM", [(4, 2952, 5), (5, 3690, 4.9)]),
        "cross_curves": workshop.table(",".join(["displacement", *(f"KN {h}" for h in heels)]), kn),
    }
    tables, hull = laden(workshop, "50 %", hull=None, booklet=booklet), laden(workshop, "50 %")
    assert gz_at(tables, [20, 60]) == pytest.approx(gz_at(hull, [20, 60]), abs=1e-6)
    areas = [by_name(righting.check(s).conditions[0])["area-40"].attained for s in (tables, hull)]
    assert areas[0].magnitude == pytest.approx(areas[1].magnitude, abs=2e-5)


def test_a_changed_free_surface_moment_never_gains_from_the_liquid(workshop):
    ship = laden(workshop, "50 %")
    more = attrs.evolve(ship.conditions[0], free_surface_moment=f"{20 * 8**3 / 12 + 295.2} t*m")
    assert gz_at(ship, [30]) - gz_at(ship, [30], more) == pytest.approx(0.05)
    frozen = attrs.evolve(ship.conditions[0], free_surface_moment="0 t*m")
    expected = oracles.box_gz(np.radians(60), kg=(2632 * 4.2 + 320) / 2952)
    assert gz_at(ship, [60], frozen)[0] == pytest.approx(expected)


@given(st.floats(1, 79), st.floats(-6, 6), st.floats(0.1, 6.7))
def test_the_eight_parts_of_a_hull_add_up_to_it(x, y, z):
    hull = EXAMPLE_HULL
    cuts = np.array([[-np.inf] * 3, [x, y, z], [np.inf] * 3])
    volume, moment = 0.0, np.zeros(3)
    for corner in np.ndindex(2, 2, 2):
        part = within(hull.triangles, cuts[np.add.outer([0, 1], corner), [0, 1, 2]])
        if len(part) and (wet := Body(part).below(5.0)).volume > 1e-9:
            volume, moment = volume + wet.volume, moment + wet.volume * wet.centre
    expected, moments = oracles.submerged(hull.triangles, 5.0)
    assert [volume, *moment[:2]] == pytest.approx([expected, *moments], rel=1e-9, abs=1e-5)


ON_OR_OFF_THE_MESH = st.lists(st.integers(0, 16) | st.floats(1e-9, 16), min_size=2, max_size=2)


@given(st.tuples(*[ON_OR_OFF_THE_MESH] * 3))
def test_a_box_cut_from_twin_hulls_holds_what_it_shares_with_each(sixteenths):
    hulls = np.array([[[0, -8, 0], [64, -2, 8]], [[8, 3, 0], [48, 8, 6]]])
    mesh = np.concatenate([meshes.quartered(meshes.block(*each.T), 3) for each in hulls])
    box = np.sort(sixteenths).T * [4, 1, 0.5] - [0, 8, 0]
    assume((np.ptp(box, axis=0) > 0).all())
    low, high = np.maximum(hulls[:, 0], box[0]), np.minimum(hulls[:, 1], box[1])
    volumes = np.maximum(high - low, 0).prod(axis=1)
    part = within(mesh, box)
    tetrahedra = np.linalg.det(part) / 6
    found = [tetrahedra.sum(), *(tetrahedra @ part.sum(axis=1) / 4)]
    assert found == pytest.approx([volumes.sum(), *(volumes @ (low + high) / 2)], abs=1e-6)


EXAMPLE_HULL = righting.load_ship(EXAMPLE).form


def test_a_tank_cut_from_a_v_bottom_is_sounded_from_its_own_floor(workshop):
    vee = workshop.stl(oracles.prism([(0, 0), (6, 6), (6, 8), (-6, 8), (-6, 6)], 60))
    wing = {"name": "Ballast", "x": [10, 20], "y": [2, 6], "z": [0, 6], "density": 1.0}
    (_, liquid) = laden(workshop, "3 m", wing, 1000, hull=vee).conditions[0].items
    expected = {"mass": 45, "lcg": 15, "tcg": 3, "vcg": 4, "free_surface_moment": 10 * 27 / 12}
    assert liquid.figures == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("fill", "change", "cause"),
    [
        ("101.1 %", {}, "101.1% of the tank, which holds 640 m³"),
        ("700 t", {}, "109.4% of the tank"),
        ("-1 t", {}, "-0.2% of the tank"),
        ("4.5 m", {}, "a sounding of 4.5 m is outside"),
        ("50", {}, "the unit is missing"),
        (0.5, {}, "expected a filling such as"),
        ("5 deg", {}, "expected a filling such as"),
        ("50 %", {"density": None}, '"density" is missing'),
        ("50 %", {"density": 1025}, "must be at most 14"),
        ("50 %", {"z": [9, 11]}, "outside the hull"),
        ("50 %", {"x": [5, 5]}, "two ends are the same"),
        ("50 %", {"name": "Balast"}, 'unknown tank "Ballast"; did you mean "Balast"'),
        ("50 %", {"on_deck": True, "y": None}, "no hull bounds this tank"),
    ],
)
def test_bad_tanks_and_fillings_are_refused(workshop, fill, change, cause):
    with pytest.raises(righting.InputError, match=cause):
        laden(workshop, fill, CENTRE_TANK | change)


def test_tanks_may_touch_but_not_overlap(workshop):
    beside = CENTRE_TANK | {"name": "Fuel", "y": [4, 6]}
    assert len(workshop.load(tank=[CENTRE_TANK, beside]).arrangement.tanks) == 2
    with pytest.raises(righting.InputError, match='shares 80 m³ with tank "Ballast"'):
        workshop.load(tank=[CENTRE_TANK, beside | {"y": [3, 6]}])


def test_a_tank_through_the_deck_is_cut_unless_it_stands_on_it(workshop):
    tall = CENTRE_TANK | {"z": [6, 10]}
    cut, whole = (laden(workshop, "100 %", tall | {"on_deck": on}) for on in (False, True))
    assert [s.conditions[0].items[1].mass.magnitude for s in (cut, whole)] == pytest.approx(
        [320, 640]
    )
    assert "cut off by the deck at z = 8 m" in cut.warnings[0]


def test_an_empty_tank_of_uncertain_mass_has_a_beta(workshop):
    fill = {"fill": "0 %", "uncertainty": {"mass": {"distribution": "normal", "std": 5}}}
    assert righting.check(laden(workshop, fill, rules=["imo-general"])).reliability_status == "pass"
