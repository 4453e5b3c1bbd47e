"""Booklets written from the closed forms of the usual box, which is wall-sided to 33°."""

import numpy as np
import pytest

import oracles
import righting
from righting import InputError
from ships import by_name, gz_at, normal

DRAUGHTS = np.arange(3.0, 5.01, 0.25)
ANGLES = np.arange(5.0, 61.0, 5.0)
WITH_MCT = ["draught", "displacement", "LCB", "KM", "MCT"]
KN = {t: [oracles.box_gz(np.radians(a), draught=t, kg=0) for a in ANGLES] for t in DRAUGHTS}


def booklet(workshop, trims=(-1, 0, 1), sign=1, unit="m", per_metre=1.0, columns=None, **more):
    """KN is that of level trim throughout."""
    headings = {"trim": unit, "draught": unit, "displacement": "t", "LCB": unit, "KB": unit}
    headings |= {"KM": unit, "MCT": "t*m/cm"}
    rows = [
        dict(
            zip(
                headings,
                (sign * s, t, 738 * t, 30 + 5 * s / t, t / 2, t / 2 + 12 / t, 36.9),
                strict=True,
            )
        )
        for s in trims
        for t in DRAUGHTS[::-1]
    ]
    columns = columns or list(headings)[:-1]
    hydrostatics = workshop.table(
        ",".join(f"{name} [{headings[name]}]" for name in columns),
        (
            [row[name] * (per_metre if headings[name] == unit else 1) for name in columns]
            for row in rows
        ),
    )
    cross_curves = workshop.table(
        ",".join(f"{name} [{unit}]" for name in ["draught", *(f"KN {a:g}" for a in ANGLES)]),
        (per_metre * np.array([t, *KN[t]]) for t in DRAUGHTS),
    )
    tables = {"hydrostatics": hydrostatics, "cross_curves": cross_curves} | more
    return {"hull": None, "particulars": {"length": 60}, "booklet": tables}


def test_between_rows_it_matches_the_box(workshop):
    ship = workshop.load({"displacement": 738 * 3.9, "tcg": 0.1}, **booklet(workshop))
    heels = np.arange(-28.0, 29.0, 4.0)
    expected = [oracles.box_gz(np.radians(heel), draught=3.9, tcg=0.1) for heel in heels]
    assert gz_at(ship, heels) == pytest.approx(expected, abs=2e-3)
    found = righting.check(ship).conditions[0]
    assert found.hydrostatics.draught.magnitude == pytest.approx(3.9)
    assert found.gm.magnitude == pytest.approx(1.95 + 12 / 3.9 - 4, abs=1e-3)
    assert found.curve.heels.magnitude.tolist() == list(range(-60, 61, 5))
    with pytest.raises(InputError, match="65° is outside the table"):
        gz_at(ship, [65])


@pytest.mark.parametrize(
    "options",
    [{}, {"sign": -1, "trim_positive": "stern"}, {"unit": "ft", "per_metre": 1 / 0.3048}],
)
def test_trim_puts_b_under_g(workshop, options):
    found = workshop.check({"lcg": 29.2}, **booklet(workshop, **options))
    assert found.hydrostatics.trim.magnitude == pytest.approx(-0.8 / (1.25 - 2 / 60))
    assert found.gm.magnitude == pytest.approx(1)


def test_one_trim_with_mct(workshop):
    found = workshop.check({"lcg": 29.2}, **booklet(workshop, [0], columns=WITH_MCT))
    assert found.hydrostatics.trim.magnitude == pytest.approx(-0.8 * 2952 / 3690)
    assert "not allowed for" in found.warnings[0]


def test_one_trim_without_mct_says_that_trim_is_unknown(workshop):
    found = workshop.check({"lcg": 29.2}, **booklet(workshop, [0]))
    assert found.hydrostatics.trim is None
    assert "LCG − LCB is -0.800 m" in found.warnings[0]


def test_trim_is_extrapolated_a_little_with_a_warning(workshop):
    assert "extrapolated" in workshop.check({"lcg": 31.35}, **booklet(workshop)).warnings[0]


@pytest.mark.parametrize(
    ("condition", "options", "cause"),
    [
        ({"lcg": 31.7}, {}, "trim of 1.397 m is outside the hydrostatics"),
        ({"displacement": 3700}, {}, "3700 t is outside the hydrostatics"),
        ({"displacement": 2200}, {}, "2200 t is outside the hydrostatics"),
        ({"lcg": None}, {}, '"lcg" is missing'),
        ({"lcg": 0}, {"trims": [0]}, "from the tabulated LCB"),
        ({"lcg": 24}, {"trims": [0], "columns": WITH_MCT}, "trim of -4.800 m is outside"),
        ({"kg": -4}, {}, "below the baseline"),
        ({}, {"sign": -1}, "trim_positive"),
        ({}, {"columns": ["draught", "displacement"]}, 'no column is named "km"'),
        ({}, {"columns": ["draught", "displacement", "LCB", "KM"]}, "same displacement"),
    ],
)
def test_what_the_tables_do_not_cover(workshop, condition, options, cause):
    with pytest.raises(InputError, match=cause):
        workshop.check(condition, **booklet(workshop, **options))


def test_the_lesser_flooding_angle_counts(workshop):
    angles = workshop.table("draught [m],flooding angle [deg]", [(3, 42), (5, 22)])
    tables = booklet(workshop, flooding_angles=angles)
    for own, expected in ((None, 32), (50, 32), (20, 20)):
        found = workshop.check({"flooding_angle": own}, **tables)
        assert found.flooding_angle.m_as("deg") == pytest.approx(expected)


def test_a_condition_on_the_last_row_still_gets_a_beta(workshop):
    # KM is flat at a draught of 5 m, so GM's β is that of KG alone.
    spreads = {"kg": normal(std=0.2), "displacement": normal(cov=0.01)}
    found = workshop.check({"displacement": 3690}, uncertainty=spreads, **booklet(workshop))
    assert by_name(found)["gm"].reliability.beta == pytest.approx((4.9 - 4.15) / 0.2, abs=0.01)


def test_samples_far_beyond_the_tables_make_beta_a_bound(workshop):
    spreads = {"displacement": normal(cov=0.05)}
    found = workshop.check({"displacement": 3690}, uncertainty=spreads, **booklet(workshop))
    reliability = by_name(found)["gm"].reliability
    assert (reliability.status, reliability.bound) == ("not-evaluated", "lower")
    assert reliability.beta == pytest.approx(2, abs=0.02)
    assert found.system.status != "pass"


def test_level_cross_curves_are_read_at_the_level_draught(workshop):
    rows = [(t, 738 * t, 30, 24, t / 2 + 12 / t, 36.9) for t in DRAUGHTS]
    header = "DRAUGHT [M],displacement [t],LCB [m],LCF [m],KM [m],MCT [tm/cm]"
    tables = booklet(workshop, hydrostatics=workshop.table(header, rows))
    ship = workshop.load({"lcg": 28.75}, **tables)
    assert righting.check(ship).conditions[0].hydrostatics.draught.magnitude == pytest.approx(3.9)
    assert gz_at(ship, [25]) == pytest.approx([oracles.box_gz(np.radians(25))], abs=1e-9)


def test_cross_curves_start_with_the_slope_km(workshop):
    ship = workshop.load(**booklet(workshop))
    assert gz_at(ship, [0.001]) / np.radians(0.001) == pytest.approx([1], abs=1e-6)


def with_cross_curves(workshop, factors):
    """Each trim has the level KN times its factor."""
    header = ",".join(f"{name} [m]" for name in ["trim", "draught", *(f"KN {a:g}" for a in ANGLES)])
    rows = ([s, t, *np.multiply(KN[t], each)] for s, each in factors.items() for t in DRAUGHTS)
    return booklet(workshop, cross_curves=workshop.table(header, rows))


@pytest.mark.parametrize(
    ("factors", "words"),
    [
        ({-2: 0.97, -1: 0.98, 0: 0.99, 0.5: 0.97, 1: 1.0}, r"\+0.5 m .* repeat those for -2 m"),
        ({-2: 1.0, 0: 1.0, 1: 0.99}, r"-2 m .* same as those for \+0 m"),
        ({-1: 0.99, 0: 1.1, 1: 1.0}, r"\+0 m .* stand out"),
    ],
)
def test_a_trim_that_is_out_of_step_is_refused_by_name(workshop, factors, words):
    with pytest.raises(InputError, match=f"cross curves for a trim of {words}"):
        workshop.load(**with_cross_curves(workshop, factors))


def test_opposite_trims_may_be_alike(workshop):
    tables = with_cross_curves(workshop, {-2: 0.97, -1: 0.99, 0: 1.0, 1: 0.99, 2: 0.97})
    assert workshop.check(**tables).status == "pass"


def test_kn_does_not_rise_beyond_the_last_trim(workshop):
    tables = with_cross_curves(workshop, {-1: 0.98, -0.5: 0.99, 0: 1.0})
    level, by_the_bow = (gz_at(workshop.load({"lcg": x}, **tables), [30]) for x in (30, 30.3))
    assert by_the_bow <= level + 1e-9


@pytest.mark.parametrize(("stated", "draught"), [(None, 4.1), (1.025, 4.1), (1.0, 4.0)])
def test_displacements_are_converted_to_the_ships_water(workshop, stated, draught):
    tables = booklet(workshop, water_density=stated)
    tables["particulars"]["water_density"] = 1.0
    ship = workshop.load(**tables)
    assert righting.check(ship).conditions[0].hydrostatics.draught.m == pytest.approx(draught)
    assert any("sea water" in text for text in ship.warnings) == (stated is None)


def test_the_moment_to_trim_is_converted_too(workshop):
    tables = booklet(workshop, trims=(0,), columns=WITH_MCT)
    tables["particulars"]["water_density"] = 1.0
    found = workshop.check({"displacement": 2880, "lcg": 29.9}, **tables)
    assert found.hydrostatics.trim.m == pytest.approx(-2880 * 0.1 / (12 * 60**2 / 12))
