"""Damaged ships that once passed on a stand-in, or were refused a pass that they had earned."""

import itertools

import numpy as np
import pytest

import oracles
import righting
from command_line import as_json, run
from righting import Quantity
from righting.rules.checking.case import Case, rule_sets_of
from righting.rules.checking.cautions import cautions_of
from righting.rules.checking.inspection import Inspection
from righting.rules.damage.index.attained import attained_index
from righting.rules.damage.outflow.pollution import pollution
from righting.ship_models.damage.residual import HEELS
from subdivided import barge, barge_file, condition, loadings, space, zones

BOX = {"length": 100, "breadth": 20, "depth": 10}
LISTED = {"damages": "listed", "stages": 0}
HOLD = {"name": "Hold", "x": [30, 70], "use": "void"}
CARGO_TANK = {"x": [31, 69], "y": [-5, 5], "z": [1.5, 9.5], "density": 1.0}
DOOR = {"name": "Door", "at": [50, 10, 8.8], "both_sides": True, "weathertight": True}
TOTALS = {"name": "Totals", "displacement": 8200, "lcg": 50, "kg": 5}


def holed(workshop, conditions, spaces=(HOLD,), rules="marpol-28", inputs=None, **top):
    """A box whose first space is breached."""
    return workshop.load(
        list(conditions),
        **{"hull": {"box": BOX}, "rules": [rules], "rule": {rules: LISTED | (inputs or {})}} | top,
        compartment=list(spaces),
        damage=[{"name": "Hit", "compartments": [spaces[0]["name"]]}],
    )


def statuses(ship):
    return [Inspection.of(ship, each).status for each in ship.conditions]


def notes_of(ship):
    """Return the warnings as one text, and the keys of the assumptions."""
    shared, own = cautions_of(ship, [Inspection.of(ship, each) for each in ship.conditions])
    notes = [*shared, *itertools.chain(*own)]
    keys = {note.key for note in notes if not isinstance(note, str)}
    return " ".join(note for note in notes if isinstance(note, str)), keys


def draughts(inspection):
    return [case.flotation.hydrostatics.draught.m for case in inspection.damaged]


def test_a_tank_with_its_holds_name_is_tried_whole(workshop):
    ship = holed(
        workshop,
        [{"name": "Loaded", "tanks": {"Hold": "100 %"}}],
        tank=[CARGO_TANK | {"name": "Hold"}],
        lightship={"mass": 11000, "lcg": 50, "vcg": 5},
        opening=[DOOR],
    )
    found = Inspection.of(ship, ship.conditions[0])
    deepest = (14040 / 1.025 + 0.95 * 380 * 1.5) / (2000 - 0.95 * 420)
    assert (found.status, max(draughts(found))) == ("fail", pytest.approx(deepest))


def test_of_many_inner_tanks_the_choice_that_sinks_the_ship_most_is_tried(workshop):
    """The full tanks stay whole and the empty ones flood, though all lie on the centreline."""
    ends = itertools.pairwise([31, 40, 50, 60, 69])
    tanks = [CARGO_TANK | {"name": str(n), "x": list(x)} for n, x in enumerate(ends)]
    ship = holed(
        workshop,
        [{"name": "Loaded", "tanks": {"0": "100 %", "3": "100 %"}}],
        tank=tanks,
        lightship={"mass": 11000, "lcg": 50, "vcg": 5},
    )
    deepest = (12440 / 1.025 + 0.95 * 180 * 1.5) / (2000 - 0.95 * 620)
    assert max(draughts(Inspection.of(ship, ship.conditions[0]))) == pytest.approx(deepest)
    warnings, keys = notes_of(ship)
    assert ("not every combination" in warnings, "compartment" in keys) == (True, True)


@pytest.mark.parametrize(
    ("rules", "inputs", "status"),
    [
        ("marpol-28", {}, "not-evaluated"),
        ("load-line-27", {"freeboard_type": "A"}, "not-evaluated"),
        ("load-line-27", {"freeboard_type": "B-60"}, "pass"),
    ],
)
@pytest.mark.parametrize("kind", [{"use": "cargo"}, {"permeability": 0.95}])
def test_a_tankers_cargo_space_is_for_liquids(workshop, kind, rules, inputs, status):
    conditions = [TOTALS, TOTALS | {"name": "Empty", "empty_tanks": True}]
    ship = holed(workshop, conditions, [{"name": "Hold", "x": [45, 55]} | kind], rules, inputs)
    assert statuses(ship) == [status, "pass"]


@pytest.mark.parametrize("oil", [True, False])
def test_one_small_filling_does_not_say_where_a_plain_cargo_is(workshop, oil):
    wing = {"name": "Wing", "x": [45, 55], "y": [-10, -5]}
    day = {"name": "Day", "x": [8, 10], "y": [-1, 1], "z": [2, 4], "density": 0.9}

    def loaded(name, mass, **more):
        item = {"name": "Cargo", "mass": mass, "lcg": 50, "vcg": 5}
        return {"name": name, "tanks": {"Day": "50 %"} | more, "item": [item]}

    ship = holed(
        workshop,
        [loaded("Unsaid", 3800), loaded("Said", 3800, Wing="0 %"), loaded("Stores", 100)],
        [wing | {"use": "liquid", "oil": oil}],
        tank=[day, wing | {"density": 0.95}],
        lightship={"mass": 4000, "lcg": 50, "vcg": 5},
    )
    assert statuses(ship) == ["not-evaluated", "pass", "pass"]


@pytest.mark.parametrize(
    ("stated", "dips", "status"),
    [
        (35, None, "not-evaluated"),
        (35, 45, "not-evaluated"),
        (35, 35.2, "pass"),
        (90, None, "pass"),
    ],
)
def test_a_stated_flooding_angle_needs_its_opening(workshop, stated, dips, status):
    """At half its depth a box's waterline passes through its centre, at any heel."""
    vent = dips and [{"name": "Vent", "at": [20, 10, 5 + 10 * np.tan(np.radians(dips))]}]
    given = TOTALS | {"displacement": 10250, "flooding_angle": stated}
    assert statuses(holed(workshop, [given], [HOLD | {"x": [48, 52]}], opening=vent)) == [status]


def test_the_load_line_rules_need_a_condition_at_the_summer_draught(workshop):
    def judged(*conditions):
        inputs, spaces = {"summer_draught": 5}, [HOLD | {"x": [45, 55]}]
        return statuses(holed(workshop, conditions, spaces, "load-line-27", inputs))

    summer = TOTALS | {"name": "Summer", "displacement": 10250}
    assert judged(TOTALS) == judged(summer | {"lcg": 49}) == ["not-evaluated"]
    assert judged(TOTALS, summer) == ["pass", "pass"]


def in_a_row(workshop, rules, inputs, bulkheads, conditions=None, **top):
    """Compartments A, B, C… from the stern of a box."""
    ends = zip("ABCDEFGH", itertools.pairwise(bulkheads), strict=False)
    return workshop.load(
        conditions or [TOTALS | {"lcg": bulkheads[-1] / 2}],
        rules=[rules],
        rule={rules: inputs},
        hull={"box": BOX | {"length": bulkheads[-1]}},
        compartment=[{"name": name, "x": list(x), "use": "void"} for name, x in ends],
        **top,
    )


def generated(ship):
    """Return the damages by their compartments, and the keys of the set's assumptions."""
    ((rule_set, inputs),) = rule_sets_of(ship)
    notes = rule_set.notes(Case.of(ship, ship.conditions[0]).afloat, inputs)
    names = ship.arrangement.spaces.names
    damages = {"".join(names(each.spaces)) for each in rule_set.damages(ship, inputs)}
    return damages, {note.key for note in notes if not isinstance(note, str)}


@pytest.mark.parametrize(("length", "is_contradicted"), [(156, False), (180, True)])
def test_a_load_line_length_is_at_least_96_percent_of_the_waterline(
    workshop, length, is_contradicted
):
    """Over 150 m a tanker is breached on her bulkheads, and a type A ship is flooded."""
    inputs, bulkheads = {"load_line_length": 150, "summer_draught": 5}, [0, 80, length]
    damages, keys = generated(
        in_a_row(workshop, "marpol-28", inputs | {"deadweight": 9000}, bulkheads)
    )
    assert ("AB" in damages) == ("rule.marpol-28.load_line_length" in keys) == is_contradicted
    ship = in_a_row(workshop, "load-line-27", inputs | {"freeboard_type": "A"}, bulkheads)
    assert (statuses(ship) != ["not-applicable"]) == is_contradicted


def test_the_navys_damage_takes_the_hulls_length_where_it_contradicts_the_stated(workshop):
    """The 15% opening of a ship over 300 ft spans the 14 m compartment."""
    inputs, stated = {"heeling_moment": 20, "roll_angle": 8}, {"length": 85}
    ship = in_a_row(workshop, "usn-damage", inputs, [0, 40, 54, 100], particulars=stated)
    damages, keys = generated(ship)
    assert ("ABC" in damages, "particulars.length" in keys) == (True, True)


@pytest.mark.parametrize(("lightship", "is_raked"), [(9000, True), (9600, False)])
def test_raking_goes_by_the_deadweight_that_the_lightship_leaves(workshop, lightship, is_raked):
    """She displaces 29,520 t at the summer draught, and raking starts at 20,000 t."""
    inputs = {"load_line_length": 180, "summer_draught": 8, "deadweight": 2000}
    weight = {"mass": lightship, "lcg": 90, "vcg": 5}
    bulkheads = [0, 100, 130, 160, 180]
    ship = in_a_row(workshop, "marpol-28", inputs, bulkheads, [{"name": "Light"}], lightship=weight)
    damages, keys = generated(ship)
    assert ("BCD" in damages, "rule.marpol-28.deadweight" in keys) == (is_raked, True)


def oil_tanker(workshop, depth=10, **inputs):
    given = {"load_line_length": 100, "summer_draught": 7, "deadweight": 5000} | inputs
    tank = {"name": "T", "x": [70, 90], "y": [-8, 9], "z": [1, 10], "use": "liquid", "oil": True}
    return workshop.write(
        [],
        rules=["marpol-23"],
        rule={"marpol-23": given},
        hull={"box": BOX},
        particulars={"depth": depth},
        lightship={"mass": 14350 - 5000, "lcg": 50, "vcg": 5},
        compartment=[tank],
    )


@pytest.mark.parametrize(
    ("wrong", "key"),
    [
        ({"load_line_length": 118}, "rule.marpol-23.load_line_length"),
        ({"deadweight": 4000}, "rule.marpol-23.deadweight"),
        ({"depth": 9.6}, "particulars.depth"),
    ],
)
def test_outflow_is_not_lowered_by_a_figure_that_the_ship_contradicts(workshop, wrong, key):
    """The probabilities are read from the regulation's tables."""
    oil = 0.98 * 0.99 * 20 * 17 * 9
    side = (1 - 0.667 - 0.068) * (1 - 0.001) * ((1 - 0.888) + (1 - 0.749)) / 2
    bottom = (1 - 0.289 - 0.089) * (1 - 0.032 - 0.009) * (1 - 0.78)
    head = ((7 - 0.3 * 2.5 - 1) * 1025 - 5000 / 9.81) / (5e6 / oil)
    expected = 0.4 * side + 0.6 * bottom * 0.6 * (1 - 0.99 * 20 * 17 * head / oil)
    found = pollution(righting.load_ship(oil_tanker(workshop, **wrong)))
    assert found.marpol.parameter == pytest.approx(expected)
    assert key in {each.key for each in found.assumptions}


def test_a_limit_curve_keeps_the_density_of_a_spilt_liquid(workshop):
    """Half drained, 1000 m³ of it stand 2.5 m deep in a tank that is above the water."""
    room = {"name": "T", "x": [40, 60], "z": [7, 12]}
    ship = holed(
        workshop,
        [{"name": "Full", "tanks": {"T": {"fill": "100 %", "free_surface": "actual"}}}],
        [room | {"use": "liquid", "permeability": 1}],
        inputs={"stages": 1},
        hull={"box": BOX | {"depth": 12}},
        tank=[room | {"density": 1.3}],
        lightship={"mass": 11000, "lcg": 50, "vcg": 6},
    )
    (point,) = righting.limits(ship, displacements=Quantity([13600], "t")).curves
    solid = (13600 * point.limit.max_kg.m - 2600 * 9.5) / 11000
    hull, tank = (
        oracles.block((0, 100), (-10, 10), (0, 12)),
        oracles.block((40, 60), (-10, 10), (7, 12)),
    )

    def gz(heel):
        found = oracles.equilibrium(
            hull, 12300 / 1.025, [50, 0, solid], heel, [(tank, 1000, 1.3 / 1.025)]
        )
        return found[0]

    heels = np.radians(np.arange(0.25, 45, 0.5))
    levers = np.array([gz(heel) for heel in heels])
    rises = heels >= heels[np.argmax(levers > 0) - 1]
    rest = np.interp(0, levers[rises][:2], heels[rises][:2]) if levers[0] < 0 else 0.0
    span = np.linspace(rest, rest + np.radians(20), 201)
    assert np.trapezoid(np.interp(span, heels, levers), span) == pytest.approx(0.0175, abs=2e-4)


def gm_rule(ship):
    return [Case.of(ship, each).verdicts[0] for each in ship.conditions]


def test_the_older_index_keeps_the_partial_draughts_gm_down_to_the_light_one(workshop):
    conditions = [condition(4.5, 7), condition(3.9, 7)]
    ballast, lighter = gm_rule(barge(workshop, rules=["msc19-58"], conditions=conditions))
    assert (ballast.status, lighter.status) == ("pass", "not-evaluated")
    assert ballast.required.m == pytest.approx(5.8 / 2 + 400 / (12 * 5.8) - 8)


def test_a_further_trim_holds_at_the_light_draught(workshop):
    """GML is 290 m, so this G trims her 1.2 m by the stern."""
    ballast = [condition(4.1, 7, lcg=57.1)]
    (level,) = gm_rule(barge(workshop, conditions=ballast))
    (trimmed,) = gm_rule(barge(workshop, conditions=ballast, subdivision={"trims": [-1.2]}))
    assert (level.status, trimmed.status) == ("not-evaluated", "pass")


@pytest.mark.parametrize(
    ("given", "status"),
    [
        ({}, "pass"),
        ({"displacement": 21000}, "fail"),
        ({"draught": 7.2}, "fail"),
        ({"lcg": None}, "not-evaluated"),
        # GML is 180 m, and 0.6 m of trim is allowed.
        ({"lcg": 59.15}, "pass"),
        ({"lcg": 59.05}, "not-evaluated"),
    ],
)
def test_a_gz_table_has_the_hulls_draught_and_trim_under_the_index(workshop, given, status):
    table = workshop.table("heel [deg],GZ [m]", [(h, 3 * np.sin(np.radians(h))) for h in range(61)])
    own = condition(6.5, None, gz=table) | {"draught": 6.5} | given
    assert [each.status for each in gm_rule(barge(workshop, conditions=[own]))] == [status]


def with_a_fuel_tank(workshop, tank, permeability=0.95, deepest=7):
    spaces = [*zones(5, but=[3]), space("Hold", (48, 72), permeability=permeability)]
    keys = {"tank": [{"name": "Fuel"} | tank], "subdivision": loadings(kg=6, deepest=deepest)}
    return attained_index(barge(workshop, compartment=spaces, **keys))


@pytest.mark.parametrize("permeability", [0.95, 0.6])
def test_the_index_tries_a_tank_inside_a_hold_dry_and_flooded(workshop, permeability):
    """Upright, the lever is the moment of the tank's buoyancy beyond that of the hold round it."""
    tank = {"x": [50, 70], "y": [2, 6], "z": [0, 5], "density": 0.9}
    found = with_a_fuel_tank(workshop, tank, permeability).calculation
    levers = [
        found.curves.levers[0, found.curves.floodings == number, list(HEELS).index(0)].min()
        for number, each in enumerate(found.floodings)
        if each.loading.draught == 7 and [n for n, _ in each.permeabilities if n < 5] == [4]
    ]
    expected = [-share * 400 * 4 / 16800 for share in (permeability, 0.95 - permeability)]
    assert sorted(levers) == pytest.approx(sorted(expected), abs=1e-6)


@pytest.mark.parametrize(("capacity", "has_a_gap"), [(100, False), (400, True)])
def test_a_large_inner_tank_with_no_shape_bars_the_indexs_pass(workshop, capacity, has_a_gap):
    rows = [(0, 60, 4, 0, 100), (capacity, 60, 4, 2.5, 100)]
    table = workshop.table("volume [m^3],lcg [m],tcg [m],vcg [m],inertia [m^4]", rows)
    found = with_a_fuel_tank(workshop, {"table": table, "density": 0.9}, deepest=6)
    assert found.status == ("not-evaluated" if has_a_gap else "pass")
    assert "not tried dry in its flooded compartment: Fuel" in " ".join(found.warnings)


def test_a_permeability_that_is_low_at_one_draught_is_warned_of(workshop):
    spaces = [*zones(5, but=[3]), space("Hold", (48, 72), permeability=[0.3, 0.3, 0.95])]
    found = attained_index(barge(workshop, compartment=spaces))
    assert 'the permeability of "Hold" is as stated' in " ".join(found.warnings)
    assert "compartment.use" in keys_in(found.assumptions)


def keys_in(assumptions):
    return {each["key"] if isinstance(each, dict) else each.key for each in assumptions}


def test_the_index_lists_what_it_takes_for_granted(workshop):
    spaces = [space("1", (0.5, 20), connected_to=["2"]), *zones(but=[1])]
    given = {"ship_type": "passenger", "persons": 100, **loadings()}
    found = attained_index(barge(workshop, compartment=spaces, subdivision=given))
    assert {"compartment", "compartment.connected_to", "subdivision.length"} <= keys_in(
        found.assumptions
    )


def test_survivability_floods_a_space_as_its_use_has_it_and_says_so(workshop):
    def studied(**hold):
        spaces = [each | {"use": "cargo"} | hold for each in zones(4)]
        path = barge_file(workshop, conditions=[condition(7, 8)], compartment=spaces)
        return path, as_json("survivability", path, "--samples", "100")

    (_, usual), (path, low) = studied(), studied(permeability=0.1)
    first, second = (each["designs"][0]["conditions"][0] for each in (usual, low))
    assert first["overall"] == second["overall"]
    expected = {"compartment.permeability", "opening", "particulars.breadth"}
    assert expected <= keys_in(low["assumptions"]) <= keys_in(second["assumptions"])
    printed = " ".join(run("survivability", path, "--samples", "100").stdout.split())
    assert "(key: particulars.breadth)" in printed


def test_outflow_and_optimise_show_their_assumptions(workshop):
    assert "rule.marpol-23.overpressure" in keys_in(
        as_json("outflow", oil_tanker(workshop))["assumptions"]
    )
    bulkhead = {"name": "First", "x": 20, "between": [15, 25], "frame_spacing": 5}
    path = barge_file(workshop, bulkhead=[bulkhead])
    found = as_json("optimise", path, "--output", path.with_name("moved.toml"), "--budget", "1")
    assert "opening" in keys_in(found["assumptions"])
