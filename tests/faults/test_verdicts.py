"""Ships that once passed wrongly, or had a wrong β or limit.

The comment at the top of each file in verdicts/ gives its right result, and how that was found.
"""

from pathlib import Path

import attrs
import pytest
from scipy import stats

import righting
from command_line import as_json, refusal, run
from righting import Quantity
from righting.engine.reliability.settings import Settings
from righting.rules.checking.assessment import assess
from righting.rules.checking.inspection import Inspection
from righting.rules.damage.index.attained import attained_index

FILES = Path(__file__).parent / "verdicts"


def load(name):
    return righting.load_ship(FILES / f"{name}.toml")


def check(name, **changes):
    return righting.check(attrs.evolve(load(name), **changes))


def by_the_rules(name):
    """The deterministic verdicts alone, which is quicker where there are many damages."""
    return check(name, uncertainty={})


def worst(condition, rule_id):
    return next(rule for rule in condition.worst_rules if rule.id == rule_id)


def keys_of(result):
    return {each.key for own in (result, *result.conditions) for each in own.assumptions}


def at_kg(ship, kg):
    return attrs.evolve(ship, conditions=[attrs.evolve(ship.conditions[0], kg=kg)])


def test_every_file_has_a_test():
    text = Path(__file__).read_text("utf-8")
    assert [each.stem for each in FILES.glob("*.toml") if f'"{each.stem}' not in text] == []


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("bounds-replace-wind-speed", "leave out this condition's own 130 kn"),
        ("copied-trim-sheet", "for a trim of +0.5 m are out of step"),
        ("mesh-tank-overlaps", 'shares 480 m³ with tank "DB"'),
    ],
)
def test_inputs_that_contradict_each_other_are_refused(name, words):
    assert words in refusal("check", FILES / f"{name}.toml")


@pytest.mark.parametrize(
    ("name", "betas"),
    [
        ("damage-shrinks-tcg-spread", [2.51]),
        ("lifted-mass-leaves-kg", [2.91]),
        ("stated-angle-drops-uncertainty", [0.77, 0.77]),
        ("full-tank-never-slack", [0.0]),
    ],
)
def test_a_sample_is_the_ship_floated_afresh(name, betas):
    found = [each.system for each in check(name).conditions][: len(betas)]
    assert [each.beta for each in found] == pytest.approx(betas, abs=0.02)
    assert {each.status for each in found} == {"fail"}


def test_a_lifted_load_that_is_no_item_gets_no_pass_on_reliability():
    ship = load("lifted-mass-leaves-kg")
    (given,) = ship.conditions
    totals = type(given)(name="Totals", displacement=given.displacement, lcg=given.lcg, kg=given.kg)
    (found,) = righting.check(attrs.evolve(ship, conditions=[totals])).conditions
    assert (found.status, found.system.status) == ("pass", "not-evaluated")
    assert found.limit.max_kg_at_target_beta is None


def test_a_spilt_liquid_takes_its_uncertainty_with_it():
    system = check("spilt-liquid-stays-uncertain").conditions[0].system
    assert (system.status, system.pf) == ("pass", 0)


def test_level_2_feels_a_list():
    ship = load("level-2-ignores-tcg")
    case = Inspection.of(ship, ship.condition_named("Low GM")).intact
    rules, system = assess(case, Settings())
    (c2,) = (
        each for (_, rule, _), each in zip(case.rules, rules, strict=True) if rule.name == "c2"
    )
    assert system.status != "pass"
    assert c2.pf >= 2 * stats.norm.sf(1.4)


def test_with_nothing_uncertain_there_is_no_reliability_verdict():
    arguments = "check", FILES / "nothing-uncertain.toml", "--require", "reliability"
    (found,) = as_json(*arguments)["conditions"]
    assert (found["system"]["status"], found["system"]["pf"]) == ("not-evaluated", None)
    assert {rule["reliability"]["status"] for rule in found["rules"]} == {"not-evaluated"}
    assert run(*arguments).exit_code == 1


def test_the_limit_at_the_target_holds_for_every_damage():
    ship = load("limit-at-beta-drops-damages")
    limit = righting.check(ship).conditions[0].limit.max_kg_at_target_beta
    assert limit.m < 3.0
    assert 3 <= righting.check(at_kg(ship, limit)).conditions[0].system.beta < 3.2


def test_the_limiting_curve_spills_the_conditions_tanks():
    found = righting.limits(
        load("limit-curve-spills-nothing"), displacements=Quantity([3233.2], "t")
    )
    assert found.curves[0].limit.max_kg.m == pytest.approx(4.447, abs=1e-3)
    assert "condition.tanks" in {each.key for each in found.assumptions}


def test_a_booklets_angles_do_not_rise_beyond_its_trims():
    level, by_the_bow = check("booklet-angle-past-even-keel").conditions
    assert 2.7 < level.system.beta <= 2.94
    heel = worst(by_the_bow, "imo-weather.heel")
    assert (heel.attained.m, heel.required.m) == pytest.approx((10.59, 10.23), abs=0.03)


def test_a_level_table_of_the_deck_edge_is_lowered_for_trim():
    result = check("deck-edge-table-ignores-trim")
    heel = worst(result.conditions[0], "imo-grain.heel")
    assert (heel.attained.m, heel.required.m) == pytest.approx((11.21, 10.44), abs=0.03)
    assert "booklet.deck_edge_angles" in keys_of(result)


def test_tables_for_sea_water_are_converted():
    result = check("fresh-water-in-salt-tables")
    assert result.conditions[0].hydrostatics.draught.m == pytest.approx(4.1)
    assert "booklet.water_density" in keys_of(result)


def test_a_door_under_water_fails_by_name():
    (found,) = check("deck-under-water").conditions
    assert found.status == "fail"
    assert all("Steering gear door" in rule.reason for rule in found.rules)
    assert "deck is under water at rest, by 0.821 m" in " ".join(found.warnings)


def test_a_draught_over_the_load_line_is_warned_of():
    (found,) = by_the_rules("deeper-than-load-line").conditions
    assert "4.743 m is over the summer draught of 3 m" in " ".join(found.warnings)


def test_an_unstated_breadth_is_the_hulls_greatest():
    result = check("towline-no-breadth")
    assert worst(result.conditions[0], "uscg-towline.gm").required.m == pytest.approx(
        1.204, abs=1e-3
    )
    assert (result.status, "particulars.breadth" in keys_of(result)) == ("fail", True)


def test_a_breadth_that_the_hull_contradicts_does_not_shorten_the_damage():
    result = by_the_rules("breadth-from-particulars")
    assert worst(result.conditions[0], "marpol-28.heel").reason == "the ship capsizes"
    assert "not the stated 18 m" in " ".join(result.warnings)


def test_a_uniform_wind_says_so_and_warns_where_that_matters():
    uniform, gradient = check("navy-uniform-wind").conditions
    assert (uniform.status, gradient.status) == ("pass", "fail")
    assert "rule.usn-wind.wind_gradient" in {each.key for each in uniform.assumptions}
    assert "would change the verdict from pass to fail" in " ".join(uniform.warnings)


def test_the_weather_criterion_takes_the_corrected_kg():
    slack, solid = (
        worst(each, "imo-weather.area") for each in check("weather-solid-kg").conditions
    )
    assert (slack.status, slack.required.m) == ("fail", pytest.approx(solid.required.m))


def test_a_late_peak_closes_paragraph_c():
    assert check("fishing-c-late-peak").status == "fail"


def test_a_tug_is_sent_to_its_own_section_and_fails_it():
    assert "asks for uscg-tug too" in " ".join(check("tug-174-145").warnings)
    (found,) = check("tug-174-145", rules=["uscg-tug"]).conditions
    assert [worst(found, f"uscg-tug.{n}").status for n in ("angle-of-max", "range")] == ["fail"] * 2


def test_a_full_fuel_tank_has_its_greatest_free_surface(workshop):
    departure, _ = check("full-consumable-tank").conditions
    assert 'has no "kind"' in " ".join(departure.warnings)
    text = (FILES / "full-consumable-tank.toml").read_text("utf-8")
    path = workshop.file(text.replace("density = 0.85", 'density = 0.85\nkind = "fuel"'), ".toml")
    departure, _ = righting.check(righting.load_ship(path)).conditions
    assert (departure.status, departure.gm.m) == ("fail", pytest.approx(0.077, abs=1e-3))


def test_marpol_judges_the_stages_of_flooding():
    (found,) = by_the_rules("marpol-no-stages").conditions
    area = worst(found, "marpol-28.area")
    assert (found.status, area.attained.m) == ("fail", pytest.approx(0.0162, abs=1e-4))


def test_a_tank_inside_a_hold_is_also_tried_whole():
    (found,) = by_the_rules("tank-inside-hold").conditions
    final = [each.draught.m for each in found.damages if each.name.endswith("not breached")]
    assert (found.status, max(final)) == ("fail", pytest.approx(8.894, abs=1e-3))


def test_totals_do_not_say_what_a_breached_tank_loses():
    ship = load("totals-keep-cargo")
    assert [Inspection.of(ship, each).status for each in ship.conditions] == [
        "not-evaluated",
        "fail",
    ]
    assert Inspection.of(ship, attrs.evolve(ship.conditions[0], empty_tanks=True)).status == "pass"


def test_listed_damages_do_not_switch_off_the_generated_ones():
    assert check("usn-listed-only").status == "fail"


def test_the_index_does_not_hold_at_another_trim():
    assert check("trim-below-partial-draught").conditions[0].status == "not-evaluated"


@pytest.mark.parametrize(
    ("name", "s"), [("cross-flooding-stages", 0.0), ("regulation-8-penetration", 0.639)]
)
def test_the_side_damage_of_regulation_8(name, s):
    *_, side = attained_index(load(name)).rules
    assert (side.status, side.attained.m) == ("fail", pytest.approx(s, abs=1e-3))


def test_a_permeability_under_the_regulations_is_raised_to_it(workshop):
    found = attained_index(load("permeability-below-the-table"))
    text = (FILES / "permeability-below-the-table.toml").read_text("utf-8")
    standard = righting.load_ship(workshop.file(text.replace("permeability = 0.7, ", ""), ".toml"))
    assert (found.status, found.attained) == ("fail", attained_index(standard).attained)
    assert '"Space 3", "Space 4", "Space 5"' in " ".join(found.warnings)


def test_a_cargo_that_is_one_plain_item_does_not_say_what_spills(workshop):
    text = (FILES / "totals-keep-cargo.toml").read_text("utf-8")
    cargo = (
        '[[condition]]\nname = "Item"\nitem = [{ name = "Oil", mass = 3800, lcg = 50, vcg = 5 }]'
    )
    ship = righting.load_ship(workshop.file(f"{text}\n{cargo}\n", ".toml"))
    assert Inspection.of(ship, ship.condition_named("Item")).status == "not-evaluated"
