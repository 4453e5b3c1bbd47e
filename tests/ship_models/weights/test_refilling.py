"""A tank at another mass is the tank that the ship file gives, one at a time and in batches."""

import numpy as np
import pytest

import oracles
from righting.ship_models.weights.item import Tally

NO_TOTALS = dict.fromkeys(["displacement", "lcg", "kg"])
NORMAL = {"distribution": "normal", "std": 0.1}
UNCERTAIN = dict.fromkeys(["mass", "vcg", "free_surface_moment"], NORMAL)
BOX = {"x": [20, 40], "y": [-4, 2], "z": [0, 4]}
SECTIONS = {
    "vee": [(0, 0), (4, 4), (-2, 4)],
    "trunk": [(1, 2), (1, 4), (-1, 4), (-1, 2), (-4, 2), (-4, 0), (4, 0), (4, 2)],
}


def space(workshop, form):
    if form == "table":
        rows = [(0, 0, 0, 0), (100, 30, 0.5, 200), (300, 31, 1.5, 500), (400, 31, 2, 0)]
        return {"table": workshop.table("volume,LCG,VCG,inertia (m^4)", rows)}
    return BOX if form == "box" else workshop.stl(oracles.prism(SECTIONS[form], 20))


def laden(workshop, tank, fill):
    own = NO_TOTALS | {"tanks": {"Tank": {"fill": fill, "uncertainty": UNCERTAIN}}}
    tanks = [{"name": "Tank", "density": 0.9} | tank]
    return workshop.load(own, lightship={"mass": 2600, "lcg": 30, "vcg": 4}, tank=tanks)


@pytest.mark.parametrize("form", ["box", "vee", "trunk", "table"])
@pytest.mark.parametrize("start", ["0 %", "40 %", "100 %"])
def test_another_mass_gives_the_item_that_the_file_would(workshop, form, start):
    tank = space(workshop, form)
    items = laden(workshop, tank, start).conditions[0].items
    typed = [laden(workshop, tank, f"{p} %").conditions[0] for p in (0, 1, 63, 97, 99, 100, 100.9)]
    masses = np.array([each.items[1].figures["mass"] for each in typed])
    batch = Tally.of(items).sums_at({"Tank.mass": masses})
    for number, condition in enumerate(typed):
        expected, found = condition.items[1], items[1].with_figures({"mass": masses[number]})
        assert found.figures == pytest.approx(expected.figures, abs=1e-7)
        assert found.filling == pytest.approx(expected.filling)
        assert (found.liquid is None) == (expected.liquid is None)
        assert found.uncertainty == expected.uncertainty
        sums = {name: values[number] for name, values in batch.items()}
        assert sums == pytest.approx(Tally.of(condition.items).sums, rel=1e-4, abs=1e-2)


def test_a_full_tank_becomes_slack_and_an_empty_one_holds_nothing(workshop):
    full = laden(workshop, BOX, "100 %").conditions[0].items[1]
    half = {"mass": 216, "lcg": 30, "tcg": -1, "vcg": 1, "free_surface_moment": 0.9 * 20 * 18}
    assert full.with_figures({"mass": 216}).figures == pytest.approx(half)
    assert full.with_figures({"mass": 216}).liquid.volume == pytest.approx(240)
    empty = full.with_figures({"mass": -5})
    assert (empty.figures["mass"], empty.figures["free_surface_moment"]) == (0, 0)
    assert (empty.filling, empty.liquid) == (0, None)


def test_other_figures_stray_from_those_of_the_new_level(workshop):
    items = laden(workshop, BOX, "50 %").conditions[0].items
    figures = {"mass": 108.0, "vcg": 1.2, "free_surface_moment": 300.0}
    found = items[1].with_figures(figures)
    assert (found.vcg.magnitude, found.free_surface_moment.magnitude) == pytest.approx((0.7, 300))
    batch = Tally.of(items).sums_at({f"Tank.{n}": np.array([v]) for n, v in figures.items()})
    sums = {name: float(np.ravel(values)[0]) for name, values in batch.items()}
    assert sums == pytest.approx(Tally.of([items[0], found]).sums)
