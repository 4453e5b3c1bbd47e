"""The damages that each set assumes, and the criteria of MARPOL and Load Lines, on boxes."""

import itertools

import attrs
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import oracles
import righting
from righting.rules.checking.case import rule_sets_of
from righting.rules.damage import cases
from ships import BOX, by_name, normal

NAVY = {"heeling_moment": 60, "roll_angle": 10}
HOLD = {"name": "Hold", "x": [24, 36], "use": "void", "permeability": 0.95}


def row(*bulkheads, **uses):
    """Compartments A, B, C… from the stern."""
    return [
        {"name": name, "x": list(x), "use": uses.get(name, "void")}
        for name, x in zip("ABCDEFGH", itertools.pairwise(bulkheads), strict=False)
    ]


def load(workshop, rules, inputs, spaces, box=BOX, condition=None, **top):
    length = box["length"]
    loaded = {"displacement": 4.1 * length * box["breadth"], "lcg": length / 2} | (condition or {})
    tables = {"rules": [rules], "rule": {rules: inputs}, "hull": {"box": box}}
    return workshop.load(loaded, **tables | {"compartment": spaces} | top)


def assumed(workshop, rules, inputs, spaces, breadth=12):
    length = max(space["x"][1] for space in spaces if space["x"])
    if rules != "usn-damage":
        inputs = {"load_line_length": length, "summer_draught": 4} | inputs
    ship = load(workshop, rules, inputs, spaces, {"length": length, "breadth": breadth, "depth": 8})
    ((rule_set, given),) = rule_sets_of(ship)
    names = ship.arrangement.spaces.names
    return {"".join(names(damage.spaces)) for damage in rule_set.damages(ship, given)}


@pytest.mark.parametrize(
    ("bulkheads", "inputs", "expected"),
    [
        ((0, 10, 20, 30), {}, "A B C"),
        ((0, 10, 20, 31), {}, "A B C AB BC"),
        ((0, 40, 50, 91), {}, "A B C AB BC"),
        ((0, 40, 42, 91), {}, "A B C AB BC ABC"),
        ((0, 40, 54, 100), {}, "A B C AB BC ABC"),
        ((0, 40, 55, 100), {}, "A B C AB BC"),
        ((0, 40, 54, 100), {"ship_type": "other"}, "A B C AB BC"),
    ],
)
def test_the_navys_damage_goes_by_length(workshop, bulkheads, inputs, expected):
    assert assumed(workshop, "usn-damage", inputs, row(*bulkheads)) == set(expected.split())


@pytest.mark.parametrize(
    ("choice", "count"), [(None, 6), ("listed", 1), ("generated", 5), ("both", 6)]
)
def test_listed_and_generated_damages(workshop, choice, count):
    listed = [{"name": "Ends", "compartments": ["A", "C"]}]
    ship = load(
        workshop, "usn-damage", NAVY | {"damages": choice}, row(0, 6, 54, 60), damage=listed
    )
    assert len(righting.check(ship).conditions[0].damages) == count


@pytest.mark.parametrize(
    ("length", "expected"),
    [(150, "A C D"), (151, "A B C D CD"), (225, "A B C D CD"), (226, "A B C D AB BC CD")],
)
def test_where_marpol_damage_lies(workshop, length, expected):
    spaces = row(0, 15, 40, 100, length, B="machinery")
    assert assumed(workshop, "marpol-28", {"deadweight": 9000}, spaces) == set(expected.split())


@pytest.mark.parametrize(
    ("rules", "inputs"),
    [("marpol-28", {"deadweight": 9000}), ("load-line-27", {"freeboard_type": "B-60"})],
)
@pytest.mark.parametrize("y", [[-1, 1], [5, 6]])
def test_a_tunnel_does_not_exempt_the_hold_above_it(workshop, rules, inputs, y):
    """Bottom damage opens it. One at the side is a step, which leaves nothing to exempt."""
    spaces = row(0, 15, 40, 60, 120, C="machinery")
    tunnel = {"x": [15, 40], "y": y, "z": [0, 3]}
    around = [tunnel | {"z": [3, 8]}, {"x": [15, 40], "y": [-6, y[0]]}]
    around += [{"x": [15, 40], "y": [y[1], 6]}] * (y[1] < 6)
    spaces[1] |= {"x": None, "boxes": around}
    spaces[2] |= {"x": None, "boxes": [{"x": [40, 60]}, tunnel]}
    is_exempt = rules == "load-line-27" and y[1] < 6
    assert assumed(workshop, rules, inputs, spaces) == {"A", "B", "D"} | (
        set() if is_exempt else {"C", "BC"}
    )


def test_a_space_at_the_side_that_no_damage_reaches_is_named(workshop):
    spaces = row(0, 20, 60, A="machinery")
    spaces[0]["z"] = [0, 6]
    spaces.append({"name": "Mess", "x": [0, 20], "z": [6, 8], "use": "accommodation"})
    inputs = {"load_line_length": 60, "summer_draught": 4, "freeboard_type": "B-60"}
    warnings = righting.check(load(workshop, "load-line-27", inputs, spaces)).warnings
    assert 'load-line-27: no damage reaches "Mess", though at the ship\'s side' in warnings


def test_a_pump_room_or_a_forward_engine_earns_no_exemption(workshop):
    def found(**uses):
        return assumed(
            workshop, "marpol-28", {"deadweight": 9000}, row(0, 40, 120, 135, 200, **uses)
        )

    assert {"BC", "CD"} <= found(A="machinery", C="machinery")
    assert "CD" in found(D="machinery")


@pytest.mark.parametrize(("gap", "spanned"), [(11.9, True), (12.0, False)])
def test_marpols_side_extent(workshop, gap, spanned):
    """For 216 m it is 12 m long, and for a breadth of 60 m it goes 11.5 m in."""
    spaces = row(0, 100, 100 + gap, 216)
    assert ("ABC" in assumed(workshop, "marpol-28", {"deadweight": 1}, spaces)) == spanned
    cut, x = 30 - gap + 0.45, {"x": [0, 216], "use": "void"}
    lanes = {"P": {"y": [cut, 30]}, "S": {"y": [-30, -cut]}, "D": {"y": [-cut, cut], "z": [0, 4]}}
    spaces = [
        {"name": n} | x | box for n, box in (lanes | {"T": {"y": [-cut, cut], "z": [4, 8]}}).items()
    ]
    found = assumed(workshop, "marpol-28", {"deadweight": 1}, spaces, 60)
    assert any("T" in each for each in found) == spanned


def test_marpols_bottom_extent_is_wider_forward(workshop):
    """A keel tank 7 m wide is spanned by the 10 m of the forward 0.3 L, and not by 5 m."""
    boxes = zip("PKS", ([3.5, 30], [-3.5, 3.5], [-30, -3.5]), strict=True)
    lanes = [{"name": name, "y": y, "use": "void"} for name, y in boxes]
    spaces = [lane | {"x": [0, 150]} for lane in lanes]
    spaces += [lane | {"name": lane["name"].lower(), "x": [150, 230]} for lane in lanes]
    found = assumed(workshop, "marpol-28", {"deadweight": 1}, spaces, 60)
    assert {"pks", "PK", "PKpk"} <= found
    assert not any("PKS" in each for each in found)


@pytest.mark.parametrize(("deadweight", "longest"), [(19_999, 2), (20_000, 3), (75_000, 5)])
def test_raking_goes_by_deadweight(workshop, deadweight, longest):
    spaces = row(0, 70, 110, 140, 180, 220, 250)
    found = assumed(workshop, "marpol-28", {"deadweight": deadweight}, spaces)
    assert max(map(len, found)) == longest


@pytest.mark.parametrize(
    ("kind", "length", "expected"),
    [
        ("A", 160, "A B C D E"),
        ("B-60", 150, "A C D E"),
        ("B-100", 150, "A C D E CD DE"),
        ("B-100", 160, "A B C D E CD DE"),
    ],
)
def test_load_line_damage_goes_by_type(workshop, kind, length, expected):
    spaces = row(0, 15, 40, 80, 120, length, B="machinery")
    found = assumed(workshop, "load-line-27", {"freeboard_type": kind}, spaces)
    assert found == set(expected.split())


@pytest.mark.parametrize(("end", "status"), [(59.7, "pass"), (59, "not-evaluated")])
def test_volume_in_no_compartment_is_reported_and_much_of_it_bars_a_pass(workshop, end, status):
    spaces = [each | {"permeability": 0.1} for each in row(0, 30, end)]
    result = righting.check(load(workshop, "usn-damage", NAVY, spaces))
    heel = by_name(result.conditions[0])["heel"]
    assert heel.status == status
    assert f"{(60 - end) * 96:.5g} m³ of the hull" in (heel.reason or result.warnings[0])


def test_too_many_damages_are_refused(workshop, monkeypatch):
    monkeypatch.setattr("righting.rules.checking.damage_plan.MOST_DAMAGES", 4)
    monkeypatch.setattr(cases, "MOST_DAMAGES", 4)
    with pytest.raises(righting.InputError, match="more than 4 damages"):
        righting.check(load(workshop, "usn-damage", NAVY, row(0, 20, 40, 60)))


def test_limiting_kg_needs_no_condition(workshop):
    spaces = [each | {"permeability": 0.0} for each in row(0, 60)]
    keys = {"compartment": spaces, "margin_line": {"bulkhead_deck": 8}}
    ship = workshop.load(rules=["usn-damage"], rule={"usn-damage": NAVY}, **keys)
    alone, loaded = (
        righting.limits(each, displacements=righting.Quantity([2952], "t")).curves[0].limit.max_kg
        for each in (attrs.evolve(ship, conditions=()), ship)
    )
    assert alone == loaded > righting.Quantity(4, "m")


def judged(workshop, rules, space=HOLD, inputs=None, **top):
    listed = [{"name": "Hit", "compartments": [space["name"]]}]
    final_only = inputs or {"damages": "listed", "stages": 0}
    ship = load(workshop, rules, final_only, [space], damage=listed, **top)
    return by_name(righting.check(ship).conditions[0])


DRAUGHT, TWENTY = 240 / (60 - 12 * 0.95), np.radians(20)


def gz(heel, kg=4.0, tcg=0.0):
    """With the hold flooded, it is a shorter box."""
    return oracles.box_gz(heel, draught=DRAUGHT) + (4 - kg) * np.sin(heel) + tcg * np.cos(heel)


@pytest.mark.parametrize("rules", ["marpol-28", "load-line-27"])
@pytest.mark.parametrize(("kg", "status"), [(4.0, "pass"), (4.85, "fail")])
def test_the_residual_curve_against_a_shorter_box(workshop, rules, kg, status):
    found = judged(workshop, rules, condition={"kg": kg})
    vanishes = brentq(gz, 0.3, 1.57, args=(kg,)) if gz(1.57, kg) < 0 else np.pi / 2
    assert found["range"].attained.m_as("rad") == pytest.approx(vanishes, abs=1e-3)
    assert found["gz"].attained.magnitude == pytest.approx(gz(TWENTY, kg), abs=1e-4)
    assert found["area"].attained.magnitude == pytest.approx(
        quad(gz, 0, TWENTY, (kg,))[0], abs=1e-5
    )
    assert (found["gz"].status, found["area"].status) == (status, status)


def test_a_list_moves_the_twenty_degrees(workshop):
    found = judged(workshop, "marpol-28", condition={"tcg": -0.4})
    rest = brentq(gz, 0, 0.6, args=(4, -0.4))
    area = quad(gz, rest, rest + TWENTY, (4, -0.4))[0]
    assert found["heel"].attained.m_as("rad") == pytest.approx(rest, abs=1e-4)
    assert found["area"].attained.magnitude == pytest.approx(area, abs=2e-5)


@pytest.mark.parametrize(
    ("rules", "heel", "edge", "required", "status"),
    [
        ("marpol-28", 24, 20, 25, "pass"),
        ("marpol-28", 26, 20, 25, "fail"),
        ("marpol-28", 26, 26.5, 26.5, "pass"),
        ("load-line-27", 16, 26.5, 17, "pass"),
        ("load-line-27", 18, 26.5, 17, "fail"),
        ("load-line-27", 16, 15.5, 15.5, "fail"),
    ],
)
def test_a_dry_deck_edge_allows_more_heel(workshop, rules, heel, edge, required, status):
    tcg, height = -gz(np.radians(heel)) / np.cos(np.radians(heel)), 6 * np.tan(np.radians(edge))
    points = {"points": [[x, 6, DRAUGHT + height] for x in (0, 60)]}
    found = judged(workshop, rules, condition={"tcg": tcg}, deck_edge=points)["heel"]
    assert (found.required.magnitude, found.status) == (pytest.approx(required, abs=0.01), status)


@pytest.mark.parametrize(
    ("angle", "weathertight", "status"),
    [(19, False, "fail"), (21, False, "pass"), (5, True, "pass"), (-1, True, "fail")],
)
def test_unprotected_openings_cut_the_range_and_weathertight_ones_matter_at_rest(
    workshop, angle, weathertight, status
):
    at = [10, 6, DRAUGHT + 6 * np.tan(np.radians(angle))]
    vent = {"name": "Vent", "at": at, "both_sides": True, "weathertight": weathertight}
    assert judged(workshop, "marpol-28", opening=[vent])["range"].status == status


@pytest.mark.parametrize(
    ("rules", "space", "permeability"),
    [
        ("load-line-27", {"use": "stores"}, 0.95),
        ("load-line-27", {"use": "machinery"}, 0.85),
        ("marpol-28", {"use": "stores"}, 0.6),
        ("marpol-28", {"use": "void", "permeability": 0.5}, 0.95),
    ],
)
def test_each_regulation_has_its_permeabilities(workshop, rules, space, permeability):
    found = judged(workshop, rules, {"name": "Hold", "x": [24, 36]} | space)
    expected = oracles.box_gz(TWENTY, draught=240 / (60 - 12 * permeability))
    assert found["gz"].attained.magnitude == pytest.approx(expected, abs=1e-4)


def test_sets_share_a_damage_only_if_it_floods_alike(workshop):
    inputs = {"usn-damage": NAVY} | {
        n: {"damages": "listed", "stages": 0} for n in ("marpol-28", "load-line-27")
    }
    listed, stores = [{"name": "Hit", "compartments": ["Hold"]}], HOLD | {"use": "stores"}
    stores["permeability"] = 0.6
    found = workshop.check(rules=list(inputs), rule=inputs, compartment=[stores], damage=listed)
    assert {d.name: d.draught.magnitude for d in found.damages} == pytest.approx(
        {"Hit": 240 / 52.8, "Hit, by load-line-27": DRAUGHT}
    )


def test_a_beta_for_each_set(workshop):
    keys = {"condition": {"kg": 4.5}, "uncertainty": {"kg": normal(std=0.12)}}
    highest = brentq(lambda kg: gz(TWENTY, kg) - 0.1, 4, 5)
    found = judged(workshop, "marpol-28", **keys)["gz"]
    assert found.reliability.beta == pytest.approx((highest - 4.5) / 0.12, abs=0.02)
    gm, found = DRAUGHT / 2 + 12 / DRAUGHT - 4.5, judged(workshop, "load-line-27", **keys)["gm"]
    assert found.attained.magnitude == pytest.approx(gm)
    assert found.reliability.beta == pytest.approx(gm / 0.12, abs=0.02)


def test_missing_inputs_are_named_and_a_short_type_a_ship_is_exempt(workshop):
    def heel(rules, inputs):
        ship = load(workshop, rules, inputs, row(0, 60))
        return by_name(righting.check(ship).conditions[0])["heel"]

    found = heel("marpol-28", {"load_line_length": 60})
    assert found.status == "not-evaluated"
    assert found.reason == 'add "summer_draught" and "deadweight" to [rule.marpol-28]'
    inputs = {"load_line_length": 60, "freeboard_type": "A"}
    assert heel("load-line-27", inputs).status == "not-applicable"


@pytest.mark.parametrize("wrong", [{"load_line_length": 197}, {"summer_draught": 13}])
def test_dimensions_that_do_not_fit_the_hull_are_refused(workshop, wrong):
    with pytest.raises(righting.InputError, match=next(iter(wrong))):
        assumed(workshop, "marpol-28", {"deadweight": 1} | wrong, row(0, 60))


def test_the_navys_reserve_needs_a_quarter_of_a_foot(workshop):
    """With no wind and hardly a roll, A1 is ample however low the curve is."""
    inputs = {"heeling_moment": 0, "roll_angle": 0.1}
    vent = {"name": "Vent", "at": [10, 6, DRAUGHT + 6 * np.tan(0.2)], "both_sides": True}
    for arm, reason in ((0.078, None), (0.074, "GZ never exceeds the wind arm by 0.25 ft")):
        kg = 4 + (gz(0.2) - arm) / np.sin(0.2)
        found = judged(workshop, "usn-damage", HOLD, inputs, condition={"kg": kg}, opening=[vent])
        assert found["area-ratio"].reason == reason


def test_a_tank_that_is_named_for_its_compartment_is_lost_with_it(workshop):
    """Its centre, like that of a U-shaped tank, lies elsewhere."""
    rows = [(0, 15, 0, 0, 1440), (120, 15, 0, 0.5, 1440)]
    table = workshop.table("volume [m^3],lcg [m],tcg [m],vcg [m],inertia [m^4]", rows)
    tank = {"name": "Hold", "table": table, "density": 1.0}
    own = {"displacement": None, "lcg": None, "kg": None, "tanks": {"Hold": "100 %"}}
    keys = {"condition": own, "tank": [tank], "lightship": {"mass": 2952, "lcg": 30, "vcg": 4}}
    keys["damage"] = [{"name": "Hit", "compartments": ["Hold"]}]
    inputs = {"damages": "listed", "stages": 0}
    (found,) = righting.check(load(workshop, "marpol-28", inputs, [HOLD], **keys)).conditions
    breached, whole = (each for each in found.rules if each.id == "marpol-28.gz")
    assert breached.attained.magnitude == pytest.approx(gz(TWENTY), abs=1e-4)
    assert whole.damage == "Hit, with Hold not breached"
    with pytest.raises(righting.InputError, match=f"not refill {120 * (1 - 0.6 / 0.95):.4g} m³"):
        righting.check(load(workshop, "marpol-28", inputs, [HOLD | {"permeability": 0.6}], **keys))


def test_a_slight_list_does_not_fail_a_lolled_ship_on_its_far_side(workshop):
    """GM is -0.05 m. The far side has an unstable balance, and then a loll of its own."""
    kg, tcg = DRAUGHT / 2 + 12 / DRAUGHT + 0.05, -0.0005
    found = judged(workshop, "marpol-28", condition={"kg": kg, "tcg": tcg})
    near, far = (brentq(gz, 0.09, 0.3, args=(kg, side * tcg)) for side in (1, -1))
    assert {rule.status for rule in found.values()} == {"pass"}
    assert found["heel"].attained.m_as("rad") == pytest.approx(near, abs=1e-3)
    area = quad(gz, far, far + TWENTY, (kg, -tcg))[0]
    assert found["area"].attained.magnitude == pytest.approx(area, abs=2e-4)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("emerges", "status"), [(9.5, "pass"), (10.5, "fail")])
def test_a_list_may_lift_a_weathertight_opening_clear(workshop, side, emerges, status):
    heel = np.radians(10)
    at = [10, 3 * side, DRAUGHT - 3 * np.tan(np.radians(emerges))]
    keys = {"condition": {"tcg": -side * gz(heel) / np.cos(heel)}}
    vent = {"name": "Vent", "at": at, "weathertight": True}
    assert judged(workshop, "marpol-28", opening=[vent], **keys)["heel"].status == status
