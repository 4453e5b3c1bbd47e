"""Booklets, sounding tables, loading sheets and changed loadings that once passed wrongly.

The ship is the usual box of 60 × 12 m, so every expected figure has a closed form.
"""

import attrs
import numpy as np
import pytest

import oracles
import righting
from command_line import run
from righting import InputError, Quantity
from rule_checks import hump, rules_of_curve
from ships import BOX, by_name, gz_at

DRAUGHTS = (3, 3.5, 4, 4.5, 5)
HEELS = (5, 10, 15, 20, 30, 40, 50)
TRIMS = (-2, -1, 0, 1, 2)
UPRIGHT = ("trim", "draught", "displacement", "LCB", "KB", "KM")
LEVEL = UPRIGHT[1:]
UNITS = {"displacement": "t", "volume": "m^3", "MCT": "t*m/cm"}


def upright_row(trim, draught, density):
    kb = draught / 2 + trim**2 / 24 / draught
    return {
        "trim": trim,
        "draught": draught,
        "displacement": 720 * draught * density,
        "volume": 720 * draught,
        "LCB": 30 + 5 * trim / draught,
        "KB": kb,
        "KM": kb + 12 / draught,
        "MCT": 36 * density,
    }


def hydrostatics(workshop, trims=TRIMS, columns=UPRIGHT, draughts=DRAUGHTS, density=1.025, km=None):
    """`km` has mistyped figures, by trim and draught."""
    rows = [upright_row(trim, draught, density) for trim in trims for draught in draughts]
    for row in rows:
        row["KM"] = (km or {}).get((row["trim"], row["draught"]), row["KM"])
    header = ",".join(f"{name} [{UNITS.get(name, 'm')}]" for name in columns)
    return workshop.table(header, ([row[name] for name in columns] for row in rows))


def cross_curves(workshop, draughts=DRAUGHTS, depth=8, slip=0.0):
    rows = np.array(
        [
            [each, *(oracles.box_gz(a, 12, depth, each, kg=0) for a in np.radians(HEELS))]
            for each in draughts
        ]
    )
    rows[2, 5] += slip
    return workshop.table(",".join(["draught [m]", *(f"KN {a} [m]" for a in HEELS)]), rows)


def by_booklet(workshop, condition=None, rules=("imo-general",), depth=8, **tables):
    if "hydrostatics" not in tables:
        tables["hydrostatics"] = hydrostatics(workshop)
    if "cross_curves" not in tables:
        tables["cross_curves"] = cross_curves(workshop, depth=depth)
    top = {"hull": None, "rule": None, "particulars": BOX | {"depth": depth}, "booklet": tables}
    return workshop.load(condition, rules=list(rules), **top)


def checked(ship):
    return righting.check(ship).conditions[0]


def keys_of(owner):
    return {each.key for each in owner.assumptions}


def test_kb_is_truly_least_at_level_trim(workshop):
    light = (1, 1.5, 2, 2.5, 3)
    tables = {
        "hydrostatics": hydrostatics(workshop, (-2, 0, 2), draughts=light),
        "cross_curves": cross_curves(workshop, light),
    }
    ship = by_booklet(workshop, {"displacement": 1476}, **tables)
    assert (checked(ship).gm.m, ship.warnings) == (pytest.approx(1 + 6 - 4), ())


def test_a_shallow_barges_own_tables_are_read_back(workshop):
    vent = {"name": "Vent", "at": [5, 4, 5.5], "both_sides": True}
    barge, tables = workshop.write(hull={"box": BOX | {"depth": 4}}, opening=[vent]), {}
    for key in ("hydrostatics", "cross_curves"):
        tables[key] = f"barge-{key}.csv"
        wanted = "--draught", "1:3:0.5 m", "--trim", "-2:2:2 m"
        run(key.replace("_", "-"), barge, *wanted, "--output", workshop.folder / tables[key])
    ship = by_booklet(workshop, {"displacement": 1476, "kg": 3}, depth=4, **tables)
    assert checked(ship).gm.m == pytest.approx(1 + 6 - 3)


def test_one_trims_km_off_the_parabola_of_the_others_is_refused(workshop):
    high = {(1, each): 1.1 * upright_row(1, each, 1)["KM"] for each in DRAUGHTS}
    with pytest.raises(InputError, match=r"trim of \+1 m .* stand out"):
        by_booklet(workshop, hydrostatics=hydrostatics(workshop, km=high))


def vent_angle(trim, draught):
    """Of a vent at (3, 5, 7), while the box is wall-sided."""
    return np.degrees(np.arctan((7 - draught + 0.45 * trim) / 5))


def with_angles(workshop, angle):
    rows = [(trim, each, angle(trim, each)) for trim in TRIMS for each in DRAUGHTS]
    table = workshop.table("trim [m],draught [m],flooding angle [deg]", rows)
    return by_booklet(workshop, flooding_angles=table)


@pytest.mark.parametrize(
    ("angle", "words"),
    [
        (lambda t, d: vent_angle(1 if t == -1 else t, d), r"-1 m .* repeat those for \+1 m"),
        (lambda t, d: vent_angle({-1: 2, 2: -1}.get(t, t), d), "out of step .* sag"),
        (lambda t, d: vent_angle(t, d) + 15 * (t == -1), "-1 m are out of step .* sag"),
        (lambda t, d: vent_angle(t, d) + 10 * ((t, d) == (-1, 4)), "line 9: .* rises from 31.38°"),
    ],
)
def test_flooding_angles_that_no_opening_has_are_refused(workshop, angle, words):
    with pytest.raises(InputError, match=words):
        with_angles(workshop, angle)


@pytest.mark.parametrize("angle", [vent_angle, lambda t, d: vent_angle(-abs(t), d)])
def test_flooding_angles_may_be_straight_or_have_a_peak(workshop, angle):
    ship = with_angles(workshop, angle)
    assert checked(ship).flooding_angle.m_as("deg") == pytest.approx(vent_angle(0, 4))
    assert not ship.warnings


@pytest.mark.parametrize(
    "angle",
    [
        lambda t, d: vent_angle(t, d) + 8 * (t == 2),
        lambda t, d: vent_angle(t, d) + 3 * ((t, d) == (-1, 4)),
    ],
)
def test_flooding_angles_that_are_only_doubtful_get_a_warning(workshop, angle):
    ship = with_angles(workshop, angle)
    assert ship.warnings
    assert "booklet.flooding_angles" in keys_of(ship)


def test_one_high_lever_gets_a_warning_with_its_line(workshop):
    ship = by_booklet(workshop, cross_curves=cross_curves(workshop, slip=0.2))
    assert "line 4 stands above the trend" in ship.warnings[0]


@pytest.mark.parametrize("typed", [5.05, 5.2, 5.9])
def test_a_mistyped_km_gives_way_to_that_of_the_cross_curves(workshop, typed):
    table = hydrostatics(workshop, [0], (*LEVEL, "MCT"), km={(0, 4): typed})
    found = checked(by_booklet(workshop, {"kg": 4.86}, hydrostatics=table))
    assert (found.gm.m, by_name(found)["gm"].status) == (pytest.approx(5 - 4.86), "fail")
    assert f"KM = {typed:.3f} m, but the cross curves bear out only 5.000" in found.warnings[0]


def test_km_stands_where_the_deck_is_under_water_at_the_first_heel(workshop):
    ship = by_booklet(workshop, {"displacement": 3690}, depth=5.2)
    assert checked(ship).gm.m == pytest.approx(2.5 + 12 / 5 - 4)


def test_level_cross_curves_lose_what_the_trimmed_box_does(workshop):
    rows = np.arange(3.5, 4.6, 0.25)
    tables = {
        "hydrostatics": hydrostatics(workshop, [0], (*LEVEL, "MCT"), rows),
        "cross_curves": cross_curves(workshop, rows, depth=6),
    }
    ship = by_booklet(workshop, {"lcg": 28.58, "kg": 4.49}, depth=6, **tables)
    box, gravity, heel = oracles.cuboid(z=(0, 6)), np.array([28.58, 0, 4.49]), np.radians(30)
    trimmed = oracles.equilibrium(box, 2880, gravity, heel)[0]
    assert oracles.box_gz(heel, depth=6, kg=4.49) > trimmed + 0.009
    assert gz_at(ship, [30]) == pytest.approx([trimmed], abs=0.002)


def test_the_freeboard_is_at_the_one_trim_that_the_hydrostatics_state(workshop):
    condition = {"displacement": 3321, "lcg": 30 - 6 / 4.5, "kg": 2.6}
    tables = {"hydrostatics": hydrostatics(workshop, [-1.2])}
    found = checked(by_booklet(workshop, condition, ["imo-osv"], depth=5.05, **tables))
    stern = by_name(found)["stern-freeboard"]
    assert (stern.attained.m, stern.status) == (pytest.approx(5.05 - 4.5 - 0.6), "fail")
    assert found.hydrostatics.trim.m == -1.2


@pytest.mark.parametrize("offset", [-1.1, 0.5])
def test_a_trim_that_cannot_be_found_is_bounded(workshop, offset):
    condition = {"displacement": 3321, "lcg": 30 + offset, "kg": 2.6}
    ship = by_booklet(workshop, condition, hydrostatics=hydrostatics(workshop, [0], LEVEL))
    least, greatest = (each.m for each in checked(ship).hydrostatics.possible_trims)
    gml = 2.25 + 300 / 4.5 - 2.6
    assert least < 60 * offset / gml < greatest
    assert least * greatest == 0


@pytest.mark.parametrize("density", [1.0, 1.01, 1.015, 1.025])
def test_a_column_of_volumes_gives_the_density(workshop, density):
    table = hydrostatics(workshop, columns=(*UPRIGHT, "volume"), density=density)
    ship = by_booklet(workshop, hydrostatics=table)
    assert checked(ship).hydrostatics.draught.m == pytest.approx(4)
    assert ("booklet.water_density" in keys_of(ship)) == (density in (1.01, 1.015))


def test_a_density_that_nothing_gives_is_an_assumption(workshop):
    assert "booklet.water_density" in keys_of(by_booklet(workshop))
    assert "booklet.water_density" not in keys_of(by_booklet(workshop, water_density=1.025))


# A tank of 160 m³, whose surface has an inertia of 10 × 8³ / 12.
SHAPE = {"x": [25, 35], "y": [-4, 4], "z": [0, 2]}
INERTIA = 10 * 8**3 / 12
LIGHTSHIP = {"mass": 2800, "lcg": 30, "vcg": 5}


def laden(workshop, tanks, fills=None, **condition):
    conditions = [{"name": "Laden", "tanks": fills} | condition]
    tanks = [{"name": "A", "density": 1, "kind": "ballast"} | each for each in tanks]
    return workshop.load(conditions, lightship=LIGHTSHIP, tank=tanks)


def from_sheet(workshop, headings, cells, fill=98):
    sheet = workshop.file(f"name,fill [%],{headings}\nA,{fill},{cells}\n", ".csv")
    return laden(workshop, [SHAPE], loading=sheet.name)


@pytest.mark.parametrize(
    ("headings", "cells", "moment", "warns"),
    [
        ("FSM", 300, 300, False),
        ("FSM type,FSM", "User Specified,300", 300, False),
        ("FSM type,Max FSM", "Actual,427", 0, False),
        ("FSM type", "Max.", INERTIA, False),
        ("FSM type", "Worst case", INERTIA, False),
        ("FSM mode", "max", INERTIA, False),
        ("FSM type", "current", 0, False),
        ("FSM type", "greatset", INERTIA, True),
        ("Slackness", "max", INERTIA, True),
    ],
)
def test_a_sheets_own_free_surface_for_a_tank_counts(workshop, headings, cells, moment, warns):
    ship = from_sheet(workshop, headings, cells)
    assert ship.conditions[0].free_surface_moment.m == pytest.approx(moment)
    assert bool(ship.warnings) == warns
    kg = (2800 * 5 + 156.8 * 0.98 + moment) / 2956.8
    expected = oracles.box_gz(np.radians(20), draught=2956.8 / 738, kg=kg)
    # With no free surface the liquid does not move. With one, it moves less than is allowed for.
    assert gz_at(ship, [20]) == pytest.approx([expected], abs=1e-6)


def test_a_sheets_lesser_moment_does_not_replace_the_tanks(workshop):
    (found,) = from_sheet(workshop, "FSM", 100, fill=50).conditions
    assert found.free_surface_moment.m == pytest.approx(INERTIA)


@pytest.mark.parametrize(("typed", "taken"), [(3.5, 3.5), (0.5, 0.98), (0.99, 0.98)])
def test_the_higher_of_a_sheets_vcg_and_the_tanks_counts(workshop, typed, taken):
    ship = from_sheet(workshop, "VCG", typed)
    assert ship.conditions[0].kg.m == pytest.approx((2800 * 5 + 156.8 * taken) / 2956.8)
    assert bool(ship.warnings) == (typed != 0.99)


def test_a_sample_keeps_the_sheets_moment_and_vcg(workshop):
    item = from_sheet(workshop, "VCG,FSM", "1.48,500").conditions[0].items[1]
    expected = {"mass": 80, "lcg": 30, "tcg": 0, "vcg": 1, "free_surface_moment": 500}
    assert item.with_figures({"mass": 80}).figures == pytest.approx(expected)
    assert item.tank.figures_at(np.array(80.0)) == pytest.approx(expected)


def by_table(workshop, fill, last, heading="fill [%]", scale=1):
    rows = [(1.6 * p, 30, 0, p / 100, INERTIA, p * scale) for p in (10, 50, last)]
    table = workshop.table(f"volume,LCG,TCG,VCG,inertia [m^4],{heading}", rows)
    return laden(workshop, [{"table": table}], fills={"A": fill}).conditions[0]


@pytest.mark.parametrize(
    ("heading", "scale"), [("fill [%]", 1), ("% full", 1), ("fill", 0.01), ("Capacity [%]", 1)]
)
@pytest.mark.parametrize("fill", ["144 m^3", "90 %"])
def test_a_table_that_ends_at_90_percent_is_slack_there(workshop, fill, heading, scale):
    found = by_table(workshop, fill, 90, heading, scale)
    assert (found.displacement.m, found.free_surface_moment.m) == pytest.approx((2944, INERTIA))


def test_a_table_is_continued_only_a_little_beyond_its_last_row(workshop):
    found = by_table(workshop, "100 %", 98)
    assert (found.items[1].mass.m, found.items[1].vcg.m) == pytest.approx((160, 1))
    assert "ends at 98.0%" in found.remarks[0]
    with pytest.raises(InputError, match=r"its table ends at 90\.0%"):
        by_table(workshop, "100 %", 90)


def test_a_last_row_that_may_not_be_the_top_gets_a_warning(workshop):
    assert "last row" in by_table(workshop, "144 m^3", 90, "No").remarks[0]
    assert not by_table(workshop, "80 m^3", 90, "No").remarks
    assert not by_table(workshop, "100 %", 100).remarks


@pytest.mark.parametrize(("x", "length"), [([23, 43], 20), ([45, 55], 10), ([26, 30], 4)])
def test_staggered_and_unequal_wing_tanks_are_a_pair(workshop, x, length):
    wing = {"kind": "fuel", "z": [0, 1]}
    tanks = [wing | {"x": [18, 38], "y": [1, 6]}, wing | {"name": "B", "x": x, "y": [-6, -1]}]
    (found,) = laden(workshop, tanks).conditions
    assert found.free_surface_moment.m == pytest.approx((20 + length) * 5**3 / 12)


@pytest.fixture(scope="module")
def fuelled(workshop):
    """A full fuel tank, which keeps its greatest free surface, and a ballast tank that is empty."""
    ballast = SHAPE | {"name": "B", "x": [40, 50]}
    return laden(workshop, [SHAPE | {"kind": "fuel"}, ballast], fills={"A": "100 %"})


def changed(ship, *items):
    (condition,) = ship.conditions
    return attrs.evolve(condition, items=(each for each in (condition.items[0], *items)))


def test_a_tank_that_is_filled_afresh_keeps_its_rule(fuelled):
    found = changed(fuelled, fuelled.arrangement.tanks["A"].filled(Quantity(100, "percent")))
    assert found.free_surface_moment.m == pytest.approx(INERTIA)
    assert found.assumptions == fuelled.conditions[0].assumptions


def test_a_new_slack_tank_has_its_greatest_surface_under_the_coast_guards_rules(workshop):
    rows = [(0, 25, 0, 0, 0), (20, 25, 0, 0.5, 10), (80, 25, 0, 1.5, 180)]
    table = workshop.table("volume,LCG,TCG,VCG,inertia [m^4]", rows)
    ship = laden(workshop, [{"table": table}], rules=["uscg-weather"])
    found = changed(ship, ship.arrangement.tanks["A"].filled(Quantity(20, "t")))
    assert found.free_surface_moment.m == pytest.approx(180)


@pytest.mark.parametrize(
    ("changes", "mass", "vcg"),
    [
        ({"filling": 0.5}, 80, 0.5),
        ({"filling": 0.5, "mass": Quantity(80, "t")}, 80, 0.5),
        ({"mass": Quantity(100, "t"), "vcg": Quantity(9, "m")}, 100, 9),
        ({"vcg": Quantity(9, "m")}, 160, 9),
    ],
)
def test_each_change_to_a_tanks_item_reaches_the_totals(fuelled, changes, mass, vcg):
    found = changed(fuelled, attrs.evolve(fuelled.conditions[0].items[1], **changes))
    totals = found.displacement.m, found.kg.m, found.free_surface_moment.m
    assert totals == pytest.approx((2800 + mass, (14000 + mass * vcg) / (2800 + mass), INERTIA))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([{"mass": Quantity(500, "t")}], r"312\.5% of the tank"),
        ([{"mass": Quantity(-50, "t")}], "of the tank"),
        ([{"filling": 50}], "of the tank"),
        ([{"filling": 0.5, "mass": Quantity(100, "t")}], "disagree"),
        ([{}, {}], "filled twice"),
    ],
)
def test_a_filling_that_no_file_could_give_raises(fuelled, changes, words):
    with pytest.raises(InputError, match=words):
        changed(fuelled, *(attrs.evolve(fuelled.conditions[0].items[1], **e) for e in changes))


def test_the_notes_follow_the_items(fuelled):
    over = changed(fuelled, fuelled.arrangement.tanks["B"].filled(Quantity(161, "t")))
    assert "100.62%" in over.remarks[0]
    assert not attrs.evolve(over, items=over.items[:1]).remarks


def test_another_water_density_raises(fuelled):
    fresh = attrs.evolve(fuelled.particulars, water_density=Quantity(1.0, "t/m^3"))
    with pytest.raises(InputError, match=r"read for water of 1\.025"):
        attrs.evolve(fuelled, particulars=fresh)


def test_a_bounded_trim_gives_no_more_freeboard_than_the_true_one(workshop):
    condition = {"displacement": 3321, "lcg": 28.9, "kg": 2.6}
    tables = {"hydrostatics": hydrostatics(workshop, [0], LEVEL)}
    stern = by_name(checked(by_booklet(workshop, condition, ["imo-osv"], depth=5, **tables)))
    true_trim = 60 * 1.1 / (2.25 + 300 / 4.5 - 2.6)
    assert stern["stern-freeboard"].status == "fail"
    assert 0.5 - true_trim < stern["stern-freeboard"].attained.m < 0.5 - true_trim / 2


@pytest.mark.parametrize(("trim", "status"), [(None, "not-evaluated"), (0, "pass"), (-0.5, "fail")])
def test_a_gz_table_needs_its_trim_for_the_freeboard_at_the_stern(workshop, trim, status):
    """The code asks for 0.3 m, and she has 0.5 m less half her trim."""
    afloat, size = {"draught": 4.5, "trim": trim}, {"length": 60, "breadth": 12, "depth": 5}
    found = rules_of_curve(workshop, "imo-osv", hump(0.3, 40), None, afloat, particulars=size)
    assert found["stern-freeboard"].status == status


def test_a_tank_that_was_listed_empty_for_its_free_surface_can_be_filled(workshop):
    fuel = {"name": "Fuel", "x": [25, 35], "y": [-4, 4], "z": [0, 2], "density": 0.85}
    ship = workshop.load(
        [{"name": "Empty"}, {"name": "Full", "tanks": {"Fuel": "100 t"}}],
        lightship={"mass": 2852, "lcg": 30, "vcg": 4},
        tank=[fuel | {"kind": "fuel"}],
    )
    empty, full = ship.conditions
    filled = attrs.evolve(empty, items=(*empty.items, full.items[-1]))
    assert filled.displacement.m == pytest.approx(2952)
    assert filled.free_surface_moment.m == pytest.approx(0.85 * 10 * 8**3 / 12)
