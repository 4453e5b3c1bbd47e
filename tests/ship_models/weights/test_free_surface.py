"""Which free surface counts, by a tank's kind and filling. Each moment is ρ l b³ / 12."""

import attrs
import pytest

import righting
from righting import InputError, Quantity

LIGHTSHIP = {"mass": 2500, "lcg": 30, "vcg": 4}


def tank(name, y, kind, x=(20, 30), **more):
    return {"name": name, "x": list(x), "y": y, "z": [0, 2], "density": 0.9, "kind": kind} | more


def moment(breadth, length=10):
    return 0.9 * length * breadth**3 / 12


def loaded(workshop, tanks, fillings, **top):
    condition = [{"name": "Loaded", "tanks": fillings}]
    top = {"rules": ["imo-general"], "rule": None} | top
    return workshop.load(condition, lightship=LIGHTSHIP, tank=tanks, **top).conditions[0]


@pytest.mark.parametrize(
    ("kind", "filling", "stated", "slack"),
    [
        ("ballast", 97.9, None, True),
        ("ballast", 98, None, False),
        ("other", 99, None, False),
        ("fuel", 100, None, True),
        ("lubricant", 0, None, True),
        ("fresh-water", 100, "actual", False),
        ("fuel", 50, "none", False),
        ("ballast", 100, "greatest", True),
        (None, 99, None, True),
        (None, 99, "actual", False),
        (None, 100, None, False),
    ],
)
def test_one_tank(workshop, kind, filling, stated, slack):
    fillings = {"A": {"fill": f"{filling} %", "free_surface": stated}}
    found = loaded(workshop, [tank("A", [-3, 3], kind)], fillings)
    assert found.free_surface_moment.m == pytest.approx(moment(6) * slack)
    assert any('no "kind"' in text for text in found.remarks) == (kind is stated is None)


def test_nominally_full_cargo_has_the_surface_at_98_percent_and_5_degrees(workshop):
    found = loaded(workshop, [tank("A", [-3, 3], "cargo")], {"A": "100 %"})
    # The empty 0.24 m² of the section is a triangle, whose long side is the surface.
    sine, cosine = 0.0871557, 0.9961947
    surface = (2 * 0.24 / (sine * cosine)) ** 0.5
    assert found.free_surface_moment.m == pytest.approx(moment(surface), rel=1e-4)


@pytest.mark.parametrize(("centre", "expected"), [(3.6, 2 * moment(3)), (4, moment(4))])
def test_the_pair_or_the_centre_tank_with_most_effect_is_chosen(workshop, centre, expected):
    tanks = [
        tank("Port", [3, 6], "fuel"),
        tank("Starboard", [-6, -3], "fuel"),
        tank("Centre", [-centre / 2, centre / 2], "fuel"),
    ]
    found = loaded(workshop, tanks, {"Port": "100 %", "Centre": "100 %"})
    assert found.free_surface_moment.m == pytest.approx(expected)


def test_tanks_that_are_not_mirror_images_can_be_named_as_a_pair(workshop):
    def with_pair(name):
        tanks = [tank("Port", [3, 6], "fuel", pair=name), tank("Far", [-6, -3], "fuel", (45, 55))]
        tanks.append(tank("Narrow", [-6, -4], "fuel", (5, 15)))
        return loaded(workshop, tanks, {"Port": "100 %"}).free_surface_moment.m

    expected = [2 * moment(3), moment(3) + moment(2)]
    assert [with_pair("Far"), with_pair("Narrow")] == pytest.approx(expected)
    with pytest.raises(InputError, match='unknown tank "Fra"; did you mean "Far"'):
        with_pair("Fra")


def test_each_consumable_has_its_own_tank_and_other_slack_ones_add(workshop):
    tanks = [
        tank("Fuel", [-3, 3], "fuel"),
        tank("Day", [-1, 1], "fuel", (5, 15)),
        tank("Water", [-2, 2], "fresh-water", (40, 50)),
    ]
    found = loaded(workshop, tanks, {"Fuel": "100 %", "Day": "50 %", "Water": "100 %"})
    assert found.free_surface_moment.m == pytest.approx(moment(6) + moment(2) + moment(4))


@pytest.mark.parametrize(("rules", "breadth"), [("imo-general", 2), ("uscg-weather", 6)])
def test_the_coast_guard_takes_any_slack_tanks_greatest_surface(workshop, rules, breadth):
    table = "volume [m^3],lcg [m],tcg [m],vcg [m],inertia [m^4]"
    rows = [(0, 25, 0, 0, 0), (20, 25, 0, 0.5, 10 * 2**3 / 12), (80, 25, 0, 1.5, 10 * 6**3 / 12)]
    stepped = {"name": "A", "table": workshop.table(table, rows), "density": 0.9, "kind": "ballast"}
    found = loaded(workshop, [stepped], {"A": "25 %"}, rules=[rules])
    assert found.free_surface_moment.m == pytest.approx(moment(breadth))


def test_a_little_over_capacity_is_full_with_a_warning(workshop):
    tanks = [tank("A", [-3, 3], "ballast")]
    found = loaded(workshop, tanks, {"A": "109 t"})
    assert (found.items[-1].filling, found.free_surface_moment.m) == (1, 0)
    assert "100.93%" in found.remarks[0]
    with pytest.raises(InputError, match=r"101\.1% of the tank"):
        loaded(workshop, tanks, {"A": "109.2 t"})


def test_other_items_change_the_totals_or_are_refused(workshop):
    found = loaded(workshop, [tank("A", [-3, 3], "ballast")], {"A": "50 %"})
    lightship, liquid = found.items
    heavier = attrs.evolve(found, items=(attrs.evolve(lightship, mass=Quantity(2600, "t")), liquid))
    assert heavier.displacement.m == pytest.approx(2654)
    assert heavier.kg.m == pytest.approx((2600 * 4 + 54 * 0.5) / 2654)
    dry = attrs.evolve(found, items=(lightship,))
    assert (dry.displacement.m, dry.kg.m, dry.free_surface_moment.m) == pytest.approx((2500, 4, 0))
    totals = workshop.load().conditions[0]
    for condition, items in ((found, ()), (totals, (liquid,)), (found, ({"mass": 1},))):
        with pytest.raises(righting.InputError, match="items"):
            attrs.evolve(condition, items=items)


def test_a_stated_choice_of_a_smaller_tank_stands_with_a_warning(workshop):
    tanks = [tank("Fuel", [-3, 3], "fuel"), tank("Day", [-1, 1], "fuel", (5, 15))]
    found = loaded(workshop, tanks, {"Day": {"fill": "100 %", "free_surface": "greatest"}})
    assert found.free_surface_moment.m == pytest.approx(moment(2))
    assert '"Fuel" would have more' in found.remarks[0]


def test_a_tanks_item_with_another_mass_is_refilled(workshop):
    tanks = [tank("A", [-3, 3], "ballast"), tank("Fuel", [-2, 2], "fuel", (40, 50))]
    found = loaded(workshop, tanks, {"A": "100 %", "Fuel": "100 %"})
    lightship, ballast, _ = found.items
    half = attrs.evolve(found, items=(lightship, attrs.evolve(ballast, mass=Quantity(54, "t"))))
    assert half.kg.m == pytest.approx((2500 * 4 + 54 * 0.5) / 2554)
    assert half.free_surface_moment.m == pytest.approx(moment(6) + moment(4))


def test_a_loading_sheet_says_which_surface_counts(workshop):
    sheet = workshop.file("name,fill [%],FSM type\nA,100,Maximum\nB,50,IMO A.749(18)\n", ".csv")
    tanks = [tank("A", [-3, 3], "ballast"), tank("B", [-2, 2], "ballast", (40, 50))]
    ship = workshop.load([{"name": "A", "loading": sheet.name}], lightship=LIGHTSHIP, tank=tanks)
    assert ship.conditions[0].free_surface_moment.m == pytest.approx(moment(6) + moment(4))
