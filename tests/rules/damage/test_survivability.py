"""Monte Carlo survivability: its distributions, water on deck, statistics and command."""

import itertools
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len
from scipy import stats
from scipy.optimize import brentq, minimize_scalar
from typer.testing import CliRunner

import oracles
from righting.cli import app
from righting.rules.damage.index.distributions import SolasDamages
from righting.rules.damage.survivability import distributions as laws
from righting.rules.damage.survivability.collisions import PORT, STARBOARD
from righting.rules.damage.survivability.distributions import Distributions, draw
from righting.rules.damage.survivability.statistics import Share, holm, paired_test
from righting.rules.damage.survivability.study import Plan
from righting.rules.damage.survivability.survival import LOST, RELATIONS
from righting.rules.damage.survivability.trial import Trial
from ships import as_toml

DECK = 5.0


def space(name, permeability=1.0, **shape):
    return {"name": name, "permeability": permeability, **shape}


def ferry(bulkheads=(0, 10, 25, 35, 50, 60), deck=DECK):
    """The usual box, with a vehicle deck over its whole length. That is the last space."""
    spans = itertools.pairwise(bulkheads)
    below = [space(f"Hold {aft}", x=[aft, fore], z=[0, deck]) for aft, fore in spans]
    return [*below, space("Cars", 0.9, use="ro-ro", x=[0, 60], z=[deck, 8])]


def trial_of(ship, distributions="harder", count=10):
    return Trial.of(ship, ship.conditions[0], Distributions(distributions), draw(count, 1))


def run(*arguments):
    return CliRunner().invoke(app, ["survivability", *map(str, arguments)], catch_exceptions=False)


def studied(*arguments):
    outcome = run(*arguments, "--json")
    assert outcome.exit_code == 0, outcome.stderr
    return json.loads(outcome.stdout)


def first_condition(*arguments):
    return studied(*arguments)["designs"][0]["conditions"][0]


def own(workshop, **variables):
    return "--distributions", workshop.file(
        f"format = 1\nvariables = {as_toml(variables)}", ".toml"
    )


def test_sea_states_and_relations_give_the_published_values():
    shares = np.array([0.2, 0.309279, 0.702258, 0.899012, 0.968444, 0.990389])
    assert laws.wave_height(shares) == pytest.approx([0, 0, 1, 2, 3, 4], abs=5e-5)
    assert RELATIONS["1996"](0.3, np.zeros(1)) == pytest.approx(2.638211)
    assert RELATIONS["harder"](0.3, np.array([0, -1])) == pytest.approx([2.001976, 2.636976])
    assert Plan().count == 2401


@given(st.floats(0, 0.499))
def test_the_quantiles_invert_the_papers_corrected_distributions(x):
    length = x * (10.5 - 30 * x) if x <= 1 / 6 else 0.75 * x * (1 - x) + 0.8125
    assert laws.harder_length(np.array(length)) == pytest.approx(x, abs=1e-9)
    assert laws.penetration(np.array(x * (16 - 12 * x) / 5)) == pytest.approx(x, abs=1e-9)


@pytest.mark.parametrize(
    ("length", "span", "p", "r"),
    [
        (100, (40, 50), 0.044110, 0.406925),
        (100, (0, 10), 0.072055, 0.365068),
        (100, (30, 70), 0.332660, 0.356345),
        (230, (100, 130), 0.069595, 0.388449),
        (300, (100, 130), 0.049246, 0.410341),
    ],
)
def test_solas_sampling_converges_on_the_zonal_p_and_r(workshop, length, span, p, r):
    (aft, fore), count = span, 200_000
    inner = [space("Wing S", x=span, y=[-6, -4.8]), space("Wing P", x=span, y=[4.8, 6])]
    inner.append(space("Middle", x=span, y=[-4.8, 4.8]))
    ends = [space(f"End {x[0]}", x=x) for x in ([0, aft], [fore, length]) if x[0] < x[1]]
    ship = workshop.load(
        {"displacement": 49.2 * length, "lcg": length / 2},
        hull={"box": {"length": length, "breadth": 12, "depth": 8}},
        compartment=inner + ends,
    )
    trial = trial_of(ship, "solas", count)
    shares = np.bincount(trial.which) / count

    def agrees(holds, expected):
        share = shares[[holds(each) for each in trial.sets]].sum()
        return abs(share - expected) <= 3.5 * math.sqrt(expected * (1 - expected) / count)

    assert agrees(lambda each: each <= {0, 1, 2}, p)
    assert agrees(lambda each: each <= {0, 1}, p * r)
    with_the_bow = SolasDamages(length, 12).p_of_group([aft, fore, length])
    bow = len(inner + ends) - 1
    assert agrees(lambda each: {bow} < each <= {0, 1, 2, bow}, with_the_bow)


def test_harder_damages_reach_the_deck_as_often_as_geometry_says(workshop):
    trial = trial_of(workshop.load(compartment=ferry()), count=100_000)
    found = np.array([5 in each for each in trial.sets])[trial.which].mean()
    # Of 16.5 m, the centre lies within half the height of the space from 5 to 8 m.
    heights = np.linspace(0, 16.5, 2001)
    expected = (np.minimum(8 + heights / 2, 16.5) - np.maximum(5 - heights / 2, 0)).mean() / 16.5
    assert found == pytest.approx(expected, abs=0.005)


def separate_head(hold, kg):
    """h, the critical heel and the deck edge's freeboard at x = 30, by vertical prisms."""
    hull, cars = oracles.cuboid(), oracles.block((0, 60), (-6, 6), (DECK, 8))
    tight = np.concatenate([hull, oracles.block(hold, (-6, 6), (0, DECK))[:, ::-1]])
    gravity = np.array([30, 0, kg])

    def open_lever(heel):
        return oracles.equilibrium(np.concatenate([tight, cars[:, ::-1]]), 2880, gravity, heel)[0]

    heel = minimize_scalar(lambda a: -open_lever(a), bounds=(0, 0.2), options={"xatol": 1e-4}).x

    def laden(volume):
        return oracles.equilibrium(tight, 2880 + volume, gravity, heel, [(cars, volume, 1.0)])

    volume = brentq(lambda volume: laden(volume)[0], 1, 150, xtol=1e-3)
    _, pitch, sea = laden(volume)
    turn = oracles.rotation(heel, pitch)
    return oracles.holding(cars @ turn.T, volume)[0] - sea, heel, (turn @ [30, -6, DECK])[2] - sea


def test_the_head_of_water_on_a_trimmed_box_matches_a_separate_calculation(workshop):
    compartments = ferry((0, 22, 28, 60))
    compartments[-1]["permeability"] = 1.0
    casualty = trial_of(workshop.load(compartment=compartments)).casualty
    outcome = casualty.outcome(frozenset({1, 3}), [STARBOARD, PORT])
    head, heel, freeboard = separate_head((22, 28), 4.0)
    edges = np.array([[[30, -6, DECK]], [[30, 6, DECK]]]) - casualty.spaces.hull.centre
    for side, sign in ((STARBOARD, 1), (PORT, -1)):
        laden = outcome.balances[side]
        assert laden.heel == pytest.approx(sign * heel, abs=1e-3)
        assert laden.head == pytest.approx(head, abs=2e-3)
        assert outcome.critical_wave_heights(side, edges, RELATIONS["harder"]) == pytest.approx(
            2.221 * math.log(head) - 0.635 * freeboard + 4.676, abs=0.02
        )


def test_an_earlier_opening_never_raises_the_sea_that_is_survived(workshop):
    def critical(angle):
        ship = workshop.load({"flooding_angle": angle}, compartment=ferry())
        outcome = trial_of(ship).casualty.outcome(frozenset({2, 5}), [STARBOARD])
        return outcome.critical_wave_heights(STARBOARD, np.zeros((2, 1, 3)), RELATIONS["1996"])[0]

    heights = [critical(angle) for angle in (1, 2, 3, 6, 30, None)]
    assert heights == sorted(heights)
    # Up to 1° the deck is dry, and the ship is a box of 50 m.
    lever = oracles.box_gz(np.radians(1), draught=4.8)
    assert heights[0] == pytest.approx(4 * lever / 0.12 / 16, rel=1e-3)


def test_the_head_allows_for_the_permeability_of_the_deck(workshop):
    """Flooded amidships, the box keeps an even keel, and its section tells all."""
    outcome = trial_of(workshop.load(compartment=ferry())).casualty.outcome(frozenset({2, 5}), [0])
    laden, hull = outcome.balances[STARBOARD], oracles.cuboid()
    turn = oracles.rotation(laden.heel, 0.0).T
    hold, cars = (oracles.block(x, (-6, 6), z) for x, z in [((25, 35), (0, 5)), ((0, 60), (5, 8))])
    sea, buoyancy = oracles.holding(
        np.concatenate([hull, hold[:, ::-1]]) @ turn, 2880 + laden.volume
    )
    pool, water = oracles.holding(cars @ turn, laden.volume / 0.9)
    assert laden.head == pytest.approx(pool - sea, abs=1e-6)
    assert buoyancy - 0.9 * water == pytest.approx(2880 * ([30, 0, 4] @ turn)[:2], abs=0.05)


def test_spaces_below_the_deck_are_judged_by_their_residual_stability(workshop):
    def wave_height(flooded, **top):
        ship = workshop.load(top.pop("condition", None), compartment=ferry(), **top)
        return trial_of(ship).casualty.outcome(frozenset(flooded), [STARBOARD]).wave_height

    assert wave_height({2}) == math.inf
    assert wave_height({0, 1, 2, 3}) == wave_height({0, 1, 5}) == LOST
    # At a draught of 4.8 m, wall-sided up to the flooding angle.
    heel, bm = math.radians(1.5), 50 * 12**3 / 12 / 2880
    lever = math.sin(heel) * (2.4 + bm - 4 + bm / 2 * math.tan(heel) ** 2)
    found = wave_height({2}, condition={"flooding_angle": 1.5})
    assert found == pytest.approx(4 * lever / 0.12 * 1.5 / 16, rel=1e-4)
    pipe = {"name": "Air pipe", "at": [30, 6, 4.5], "weathertight": True}
    assert wave_height({2}, opening=[pipe]) == LOST


def test_survivability_is_the_share_of_seas_below_the_critical_height(workshop):
    ship = workshop.write(compartment=ferry())
    outcome = trial_of(workshop.load(compartment=ferry())).casualty.outcome(frozenset({2, 5}), [0])
    critical = (outcome.balances[STARBOARD].head / 0.085) ** (1 / 1.3)
    expected = math.exp(-math.exp(0.16 - 1.2 * critical))
    one_damage = own(workshop, centre=0.5, length=0.1, vertical_centre=0.3, height=0.2)
    risk = "--rate", 0.01, "--exposure", "20 years", "--consequence", 300
    found = first_condition(ship, *one_damage, "--half-width", 0.005, *risk)
    low, high = found["overall"]["interval"]
    assert 0.4 < low < expected < high < 0.99
    assert found["ro_ro"] == found["overall"]
    assert found["sets"] == 1
    assert found["risk"]["value"] == pytest.approx(60 * (1 - found["overall"]["survivability"]))
    assert found["risk"]["interval"] == pytest.approx([60 * (1 - high), 60 * (1 - low)])


def test_own_distributions_and_the_papers_assumption(workshop):
    ship = workshop.write(compartment=ferry())
    sea = {"distribution": "uniform", "lower": "0 m", "upper": "8 m"}
    fatal = own(workshop, centre=0.5, length=1, vertical_centre=0.1, height=0.1, wave_height=sea)
    found = first_condition(ship, *fatal)
    assert (found["overall"]["survived"], found["lost_in_calm_water"]) == (0, 2401)
    assert found["ro_ro"] is None
    assert found["warnings"][-1][:2] in ("48", "49", "50", "51", "52")
    assert first_condition(ship, *fatal, "--always-survives")["overall"]["survivability"] == 1


def test_a_damage_that_reaches_no_compartment_earns_nothing(workshop):
    harmless = [space("Aft", 0.0, x=[0, 15])]
    found = studied(workshop.write(compartment=harmless), *own(workshop, length=0.001))["designs"][
        0
    ]
    condition = found["conditions"][0]
    assert found["unassigned_volume"] == pytest.approx(45 * 12 * 8)
    low, high = condition["overall"]["interval"]
    assert low < 0.25 < high
    overall = condition["overall"]
    assert condition["in_no_compartment"] == overall["samples"] - overall["survived"]
    assert overall["samples"] < 2401


def test_designs_are_compared_on_the_same_samples(workshop, monkeypatch):
    low, high = (workshop.write(compartment=ferry(deck=deck)) for deck in (4.6, 6.5))
    found = studied(low, low, high, "--samples", 600)
    assert found["designs"][0] == found["designs"][1]
    for each in found["differences"]:
        if each["second"] == 1:
            assert (each["value"], each["p_value"], each["significant"]) == (0, 1, False)
        else:
            assert each["value"] > 0
            assert each["significant"]
    assert len(found["differences"]) == 6
    monkeypatch.setattr("righting.engine.work.cores", lambda: 1)
    assert studied(high, "--samples", 600)["designs"][0] == found["designs"][2]
    text = run(low, high, "--samples", 100).stdout
    assert "2 less 1, ro-ro hit" in text
    assert max(map(cell_len, text.splitlines())) <= 100


def share(survivors, count):
    return Share(np.arange(count) < survivors, np.ones(count, dtype=bool))


@given(st.integers(1, 150), st.floats(0, 1))
def test_intervals_cover(count, truth):
    ends = np.array([share(k, count).interval(0.95) for k in range(count + 1)])
    covering = np.flatnonzero((ends[:, 0] <= truth) & (truth <= ends[:, 1]))
    chances = [math.comb(count, k) * truth**k * (1 - truth) ** (count - k) for k in covering]
    assert sum(chances) >= 0.95 - 1e-9


def test_the_sample_size_gives_the_wanted_interval():
    count = share(90_000, 100_000).samples_for(0.01, 0.95)
    low, high = share(round(0.9 * count), count).interval(0.95)
    assert (high - low) / 2 == pytest.approx(0.01, rel=0.02)


def test_the_paired_test_is_mcnemars_and_holds_its_level():
    first, second = np.ones((2, 500), dtype=bool)
    first[:30], second[18:36] = False, False
    everything = np.ones(500, dtype=bool)
    _, p = paired_test(Share(first, everything), Share(second, everything))
    assert p == pytest.approx(stats.chi2.sf((18 - 6 - 1) ** 2 / 24, 1))
    # Equal in truth, on samples that count in one design and not the other.
    survives, one, other = np.random.default_rng(0).random((3, 1000, 800)) < 0.7
    found = [
        paired_test(Share(s, a), Share(s, b))[1]
        for s, a, b in zip(survives, one, other, strict=True)
    ]
    assert 0.02 < np.mean(np.array(found) < 0.05) < 0.06
    assert holm([0.04, 0.01, 0.03]) == pytest.approx([0.06, 0.03, 0.06])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--samples", 2_000_000], "--samples: must be from 10 to 1000000"),
        (["--half-width", 0.001, "--confidence", 0.99], "1,000,000 is the most"),
        (["--confidence", 95], "--confidence: must be from"),
        (["--rate", "nan"], "--rate: must be from"),
        (["--rate", 1], "go together"),
        (["--relation", "hardr"], 'did you mean "harder"'),
        (["--distributions", "marpol"], "expected harder, solas or a .toml file"),
        (["--condition", "Ballast"], 'unknown condition "Ballast"'),
        ({"length": 12}, "must be at most 1"),
        ({"length": {"distribution": "normal", "range": [5, 20]}}, "are shares"),
        ({"length": {"distribution": "normal", "range": [0, 0.1], "mean": 0.5}}, "outside"),
        ({"wave_height": 2}, "the unit is missing"),
        ({"lenght": 0.1}, 'did you mean "length"'),
        ({"vertical_centre": 1, "height": 0.1}, "no sampled damage reaches the hull"),
    ],
)
def test_bad_input_is_refused(workshop, arguments, cause):
    arguments = own(workshop, **arguments) if isinstance(arguments, dict) else arguments
    outcome = run(workshop.write(compartment=ferry()), *arguments)
    assert outcome.exit_code == 2
    assert cause in outcome.stderr


def test_ships_that_cannot_be_studied_are_refused(workshop, monkeypatch):
    assert "add a [[compartment]]" in run(workshop.write()).stderr
    no_deck = workshop.write(compartment=ferry()[:-1])
    assert 'use = "ro-ro"' in run(no_deck, "--always-survives").stderr
    monkeypatch.setattr("righting.rules.damage.survivability.study.MOST_SETS", 3)
    assert "3 is the most" in run(no_deck).stderr
