"""Conditions made up of weight items, their uncertainties, and ice."""

import attrs
import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq

import righting
from righting.reports.compliance.check_text import check_as_text
from ships import by_name, normal

NO_TOTALS = dict.fromkeys(["displacement", "lcg", "kg"])
LIGHTSHIP = {"mass": 1952, "lcg": 30, "vcg": 3.8}
CARGO = {"name": "Cargo", "mass": 1000, "lcg": 30, "vcg": 6.2}


def itemised(workshop, *items, lightship=LIGHTSHIP, condition=None, **top):
    own = NO_TOTALS | {"item": list(items)} | (condition or {})
    return workshop.load(own, lightship=lightship, **{"rules": ["imo-general"]} | top)


def test_items_add_up_by_their_moments(workshop):
    crane = {"name": "Crane", "mass": "-52000 kg", "lcg": 10, "tcg": 2, "vcg": 9}
    slack = CARGO | {"lcg": 33, "free_surface_moment": 145}
    found = righting.check(itemised(workshop, slack, crane)).conditions[0]
    totals = [found.displacement, found.lcg, found.tcg, found.kg, found.free_surface_correction]
    moments = [1952 * 30 + 33000 - 520, -104, 1952 * 3.8 + 6200 - 468, 145]
    assert [each.magnitude for each in totals] == pytest.approx([2900, *np.divide(moments, 2900)])


def test_a_condition_with_nothing_in_it_is_the_lightship(workshop):
    ship = workshop.load(NO_TOTALS, lightship=LIGHTSHIP)
    assert ship.conditions[0].displacement.magnitude == 1952


def test_uncertain_heights_give_the_closed_form_beta(workshop):
    """GM is then linear in two normal variables, with the variance of Shama's section 4.3."""
    lightship = LIGHTSHIP | {"uncertainty": {"vcg": normal(std=0.05)}}
    cargo = CARGO | {"uncertainty": {"vcg": normal(std=0.2)}}
    margin = 5 - (1952 * 3.8 + 6200) / 2952 - 0.15
    for rho in (0.0, 0.6):
        pair = [{"variables": ["Lightship.vcg", "Cargo.vcg"], "coefficient": rho}]
        result = righting.check(itemised(workshop, cargo, lightship=lightship, correlation=pair))
        std = np.sqrt(97.6**2 + 200**2 + 2 * rho * 97.6 * 200) / 2952
        found = result.conditions[0]
        assert found.item_spreads.keys() == {"kg"}
        assert found.item_spreads["kg"].magnitude == pytest.approx(std)
        assert by_name(found)["gm"].reliability.beta == pytest.approx(margin / std, abs=0.01)
    assert "Cargo.vcg" in check_as_text(result).plain


@pytest.mark.parametrize("distribution", ["normal", "lognormal", "uniform"])
def test_an_uncertain_mass_moves_kg_and_draught_together(workshop, distribution):
    def gm(mass):
        draught = (1952 + mass) / 738
        return draught / 2 + 12 / draught - (1952 * 3.8 + mass * 6.2) / (1952 + mass)

    sigma = np.sqrt(np.log(1 + 0.2**2))
    law = {
        "normal": stats.norm(1000, 200),
        "lognormal": stats.lognorm(sigma, scale=1000 * np.exp(-(sigma**2) / 2)),
        "uniform": stats.uniform(1000 - 200 * 3**0.5, 400 * 3**0.5),
    }[distribution]
    expected = stats.norm.isf(law.sf(brentq(lambda mass: gm(mass) - 0.15, 1000, 2000)))
    cargo = CARGO | {"uncertainty": {"mass": {"distribution": distribution, "cov": 0.2}}}
    found = righting.check(itemised(workshop, cargo)).conditions[0]
    assert by_name(found)["gm"].reliability.beta == pytest.approx(expected, abs=0.02)
    assert found.item_spreads["displacement"].magnitude == pytest.approx(200)


def test_one_uncertain_item_does_not_make_the_rest_certain(workshop):
    cargo = CARGO | {"uncertainty": {"vcg": normal(std=0.01)}}
    found = righting.check(itemised(workshop, cargo, uncertainty=None)).conditions[0]
    assert found.variables.keys() == {"kg", "displacement", "Cargo.vcg"}


def test_a_changed_kg_keeps_the_items_spread(workshop):
    ship = itemised(workshop, CARGO | {"uncertainty": {"vcg": normal(std=0.2952)}})
    ship = attrs.evolve(ship, conditions=[attrs.evolve(ship.conditions[0], kg="4.6 m")])
    found = by_name(righting.check(ship).conditions[0])["gm"]
    assert found.reliability.beta == pytest.approx(2.5, abs=0.01)


def test_items_of_one_name_stray_apart(workshop):
    half = CARGO | {"mass": 500, "uncertainty": {"vcg": normal(std=0.2)}}
    found = righting.check(itemised(workshop, half, half)).conditions[0]
    assert found.item_spreads["kg"].magnitude == pytest.approx(100 * 2**0.5 / 2952)


@pytest.mark.parametrize(
    ("item", "condition", "cause"),
    [
        ({}, {"kg": 4}, 'give either "kg" or "item"'),
        ({}, {"free_surface_moment": 4}, 'give either "free_surface_moment" or "item"'),
        ({"vcg": None}, {}, 'item "Cargo": "vcg" is missing'),
        ({"vcg": None, "kg": 4}, {}, 'did you mean "vcg"'),
        ({"name": "Light ship"}, {}, "lightship is there twice"),
        ({"mass": -2000}, {}, "the items add up to -48 t"),
        ({"uncertainty": {"kg": normal(std=1)}}, {}, 'unknown key "kg"'),
        ({}, {"icing": "imo"}, "icing needs a"),
        ({}, {"icing": True}, 'expected "imo", "usn-3in", "usn-6in", or'),
    ],
)
def test_bad_items_are_refused(workshop, item, condition, cause):
    with pytest.raises(righting.InputError, match=cause):
        itemised(workshop, CARGO | item, condition=condition)


def test_a_missing_lightship_is_pointed_out(workshop):
    assert "no [lightship]" in itemised(workshop, CARGO, lightship=None).warnings[0]


def test_an_error_in_a_nested_table_names_its_line(workshop):
    head = workshop.write().read_text().partition("condition =")[0]
    item = '[[condition.item]]\nname = "A"\nmass = 900\nlcg = 30\nvcg = {}\n'
    text = head + "".join(
        f'[[condition]]\nname = "{name}"\n{item.format(3)}{item.format(vcg)}'
        for name, vcg in (("One", 3), ("Two", '"high"'))
    )
    with pytest.raises(righting.InputError, match=f'line {text.count(chr(10))}, condition "Two"'):
        righting.load_ship(workshop.file(text, ".toml"))


HOUSE = [{"name": "House", "x": [0, 12], "z": [8, 13]}]


def test_ice_follows_the_allowance(workshop):
    """240 m² of side at z = 6, and a house of 60 m² at z = 10.5 whose roof is at 13."""
    ship = workshop.load({"icing": "imo", "windage": None}, profile=HOUSE)
    sides, moment_x, moment_z = 0.015 * 300, 0.015 * (7200 + 360), 0.015 * (1440 + 630)
    mass = 1.05 * sides + 0.03 * 720
    lcg = (1.05 * moment_x + 21.6 * 30) / mass
    vcg = (1.1 * moment_z + 0.03 * (576 * 8 + 144 * 13)) / mass
    ice = ship.conditions[0].items[-1].figures
    assert [ice["mass"], ice["lcg"], ice["vcg"]] == pytest.approx([mass, lcg, vcg], rel=1e-4)
    found = righting.check(ship).conditions[0]
    assert found.kg.magnitude == pytest.approx((2952 * 4 + mass * vcg) / (2952 + mass))
    assert "IS Code 2008, B 6.3.1" in found.warnings[0]


def test_ice_of_the_users_own_figures_on_listed_decks(workshop):
    icing = {"deck": "100 kg/m^2", "side": "0 kg/m^2", "uncertainty": {"mass": normal(cov=0.3)}}
    decks = [{"area": 300, "at": [20, 1, 8]}, {"area": 100, "at": [40, 0, 12]}]
    found = workshop.check({"icing": icing}, profile=HOUSE, deck=decks)
    expected = {"mass": 40, "lcg": 25, "tcg": 0.75, "vcg": 9, "free_surface_moment": 0}
    assert found.items[-1].figures == pytest.approx(expected)
    assert found.variables["Ice.mass"].std == pytest.approx(12)


def test_ice_on_a_gz_table_needs_its_kg(workshop):
    table = workshop.file("heel [deg],GZ [m]\n0,0\n10,0.2\n20,0.4\n30,0.5", ".csv").name
    own = {"gz": table, "kg": None, "draught": 4, "icing": "imo"}
    with pytest.raises(righting.InputError, match='icing needs the condition\'s "kg"'):
        workshop.load(own, profile=HOUSE)
