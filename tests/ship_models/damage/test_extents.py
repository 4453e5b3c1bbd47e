"""Damages generated from an extent, against a search of every opening on a fine grid."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from profiles import examples

import oracles
from righting.ship_models.damage.layout.extents import Breaches, Extent, compartments
from righting.ship_models.damage.layout.shell import clearances
from righting.ship_models.damage.layout.spaces import Part, Space, Spaces
from righting.ship_models.hull.hull import Hull

INF = math.inf
BOX = oracles.block((0, 12), (-3, 3), (0, 4))


def spaces_in(solid, boxes):
    """Each box is its ranges of x, y and z."""
    length = float(np.ptp(solid[:, :, 0]))
    hull = Hull(solid, 1.025, length, length / 2)
    parts = {name: Part(solid, np.array(box, dtype=float).T) for name, box in boxes.items()}
    return Spaces(hull, [Space(name, (part,), (0.95,) * 3) for name, part in parts.items()])


def reached(spaces, *extents):
    found = Breaches(spaces, 2.0).damages(extents)
    return {"".join(spaces.names(damage.spaces)) for damage in found}


@st.composite
def layouts(draw):
    """The box, cut again and again at whole metres."""
    boxes = [[(0, 12), (-3, 3), (0, 4)]]
    for _ in range(draw(st.integers(1, 9))):
        box, axis = draw(st.sampled_from(boxes)), draw(st.integers(0, 2))
        low, high = box[axis]
        if high - low > 1:
            cut = draw(st.integers(low + 1, high - 1))
            boxes.append([(cut, high) if n == axis else box[n] for n in range(3)])
            box[axis] = low, cut
    return dict(zip("ABCDEFGHIJ", boxes, strict=False))


def searched(boxes, face, length, penetration, girth):
    def ranges(low, high, longest):
        ends = np.arange(low, high + 0.1, 0.25)
        pairs = (pair for pair in itertools.combinations(ends, 2) if pair[1] - pair[0] <= longest)
        # Ranges that meet the same whole metres are alike.
        return {(math.floor(a), math.ceil(b)) for a, b in pairs}

    found = set()
    for x, across, depth in itertools.product(
        ranges(0, 12, length),
        ranges(*((-3, 3) if face == "bottom" else (0, 4)), girth),
        np.arange(0.5, penetration + 0.1, 0.5),
    ):
        opening = {
            "starboard": (x, (-3, depth - 3), across),
            "port": (x, (3 - depth, 3), across),
            "bottom": (x, across, (0, depth)),
        }[face]
        found.add(
            "".join(
                name
                for name, box in boxes.items()
                if all(a < d and c < b for (a, b), (c, d) in zip(box, opening, strict=True))
            )
        )
    return found


@settings(max_examples=examples(25, 40))
@given(
    layouts(),
    st.sampled_from(["starboard", "port", "bottom"]),
    st.sampled_from([0.5, 2, 3.5, 20]),
    st.sampled_from([1, 1.5, 4]),
    st.sampled_from([1, 1.5, 20]),
)
def test_every_set_that_an_opening_reaches_and_no_other(boxes, face, length, penetration, girth):
    found = reached(spaces_in(BOX, boxes), Extent(face, length, penetration, girth))
    assert found == searched(boxes, face, length, penetration, girth)


ALL = (-INF, INF)
ROW = {"A": [(0, 4), ALL, ALL], "B": [(4, 7), ALL, ALL], "C": [(7, 12), ALL, ALL]}


def test_a_damage_is_named_for_its_spaces_and_an_opening_that_reaches_them():
    names = [d.name for d in Breaches(spaces_in(BOX, ROW), 2.0).damages([Extent("port", 4)])]
    assert "A + B + C (port, x 3.5 to 7.5 m)" in names
    assert "B + C (port, x 5.0 to 9.0 m)" in names


def test_an_opening_stays_between_its_bulkheads():
    assert reached(spaces_in(BOX, ROW), Extent("port", between=(4, 12))) == {"B", "C", "BC"}


def test_an_opening_may_stop_at_the_centreline():
    lanes = zip("ABC", [(-3, -1), (-1, 0), (0, 3)], strict=True)
    spaces = spaces_in(BOX, {name: [ALL, y, ALL] for name, y in lanes})
    assert reached(spaces, Extent("starboard", stops_at_centreline=True)) == {"A", "AB"}


@pytest.mark.parametrize(("top", "reaches"), [(3.0, False), (2.0, True)])
def test_penetration_is_from_the_shell_at_the_waterline(top, reaches):
    """The side runs from y = 3 at the keel to `top` at the deck, so it is at 3 or 2.5 there."""
    solid = BOX.copy()
    solid[:, :, 1] *= 1 + (top / 3 - 1) * solid[:, :, 2] / 4
    spaces = spaces_in(solid, {"W": [ALL, (1.5, INF), ALL], "I": [ALL, (-INF, 1.5), ALL]})
    assert ("WI" in reached(spaces, Extent("port", penetration=1.2))) == reaches


def test_the_reach_follows_a_tapering_waterline():
    """The half-breadth falls from 3 to 1.5, and comes within 1 m of y = 1 at x = 8."""
    solid = BOX.copy()
    solid[:, :, 1] *= 1 - solid[:, :, 0] / 24
    inner = {"A": [(0, 7.5), (-INF, 1), ALL], "F": [(7.5, 12), (-INF, 1), ALL]}
    spaces = spaces_in(solid, {"W": [ALL, (1, INF), ALL]} | inner)
    assert reached(spaces, Extent("port", penetration=1.0)) == {"W", "WF"}
    assert clearances(spaces.each[1], solid) == pytest.approx((0, 3 - 7.5 / 8 - 1, 0), abs=1e-5)


def test_raking_opens_the_outer_bottom_only_even_where_it_rises():
    solid = np.concatenate([oracles.block((0, 12), y, (0, 4)) for y in ((-3, 0), (0, 3))])
    solid[:, :, 2] = np.maximum(solid[:, :, 2], np.abs(solid[:, :, 1]) / 6)
    boxes = {"D": [ALL, (-3, 2), (0, 0.6)], "T": [ALL, (-3, 2), (0.6, 4)], "W": [ALL, (2, 3), ALL]}
    spaces = spaces_in(solid, boxes)
    assert reached(spaces, Extent("bottom", INF, 1, outer_bottom_only=True)) == {"D", "W", "DW"}


def test_main_bulkheads_part_every_space_within_reach_near_the_waterline():
    boxes = {
        "bottom": [ALL, ALL, (0, 0.5)],
        "aft": [(0, 4), ALL, (0.5, 4)],
        "hold": [(4, 12), (-INF, 2), (0.5, 4)],
        "wing 1": [(4, 8), (2, INF), (0.5, 4)],
        "wing 2": [(8, 12), (2, INF), (0.5, 4)],
    }
    assert Breaches(spaces_in(BOX, boxes), 2.0).bulkheads() == [4]
    boxes["hold"][1], boxes["wing 3"] = (-2, 2), [(4, 8), (-INF, -2), (0.5, 4)]
    assert Breaches(spaces_in(BOX, boxes), 2.0).bulkheads(penetration=0.9) == [4, 8]


def test_bulkheads_that_are_too_close_are_each_left_out_in_turn():
    assert compartments([10, 11, 20], 1) == [(-INF, 10), (10, 11), (11, 20), (20, INF)]
    assert compartments([10, 11, 20], 1, 5) == [
        *((-INF, 10), (-INF, 11), (10, 20), (11, 20), (20, INF))
    ]
    assert (10, 40) in compartments([10, 20, 21, 40], 2, 5)
