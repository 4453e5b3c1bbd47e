import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracles
from oracles import cuboid
from righting import InputError
from righting.ship_models.hull.mesh import volume_of
from righting.ship_models.hull.slicing import within

BOX = cuboid()


def binary(triangles, header=b"solid, as some programs start a binary file"):
    facets = np.zeros(len(triangles), [("n", "<f4", 3), ("v", "<f4", (3, 3)), ("a", "<u2")])
    facets["v"] = triangles
    return header.ljust(80) + len(facets).to_bytes(4, "little") + facets.tobytes()


def assert_is_the_usual_box(found):
    assert found.hydrostatics.draught.magnitude == pytest.approx(4)
    assert found.hydrostatics.trim.magnitude == pytest.approx(0, abs=1e-9)
    assert found.gm.magnitude == pytest.approx(1)
    assert found.list_angle.magnitude == pytest.approx(0, abs=1e-6)


def test_binary_in_millimetres(workshop):
    file = workshop.file(binary(1000 * BOX), ".stl").name
    assert_is_the_usual_box(workshop.check(hull={"file": file, "unit": "mm"}))


def test_scale_turn_shift_and_mirror_apply_in_that_order(workshop):
    model = cuboid(6, y=(-0.6, 0), z=(-0.4, 0.4)) - (3, 0, 0)
    placing = {"scale": 10, "z": "down", "shift": [30, 0, "400 cm"], "half": True}
    assert_is_the_usual_box(workshop.check(hull=workshop.stl(model) | placing))


def test_inward_normals_are_reversed_with_a_warning(workshop):
    hull = workshop.stl(BOX[:, ::-1])
    assert "reversed" in workshop.load(hull=hull).warnings[0]
    assert_is_the_usual_box(workshop.check(hull=hull))


def test_bodies_may_touch(workshop):
    for upper in (cuboid(z=(4, 8)), cuboid(50, y=(-2, 2), z=(4, 6)) + np.array([5, 0, 0])):
        hull = workshop.stl([*cuboid(z=(0, 4)), *upper])
        found = workshop.check({"displacement": 738 * 3}, hull=hull)
        assert found.hydrostatics.km.magnitude == pytest.approx(1.5 + 4)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not an STL"),
        (binary(BOX)[:-30], "cut short"),
        (binary(np.where(BOX == 60, np.nan, BOX)), "not a usable number"),
        (b"solid\nouter loop\nvertex 0 0 0\nvertex 1 0 0\n", "cut short"),
        (b"outer loop\nvertex 0 0 0\nvertex 1,5 0 0\nvertex 0 1 0\nendloop", "line 3"),
    ],
)
def test_a_broken_file_is_refused(workshop, content, cause):
    with pytest.raises(InputError, match=cause):
        workshop.load(hull={"file": workshop.file(content, ".stl").name, "unit": "m"})


def test_a_solid_is_cut_again_in_the_plane_of_an_earlier_cut():
    mesh = oracles.prism([(-4.6, 0), (4.6, 0), (5.455, 6.22), (-5.455, 6.22)], 55.9722)
    mesh[..., 0] += np.where(mesh[..., 0] > 0, -4.4, 1.7) * (1 - mesh[..., 2] / 6.22)
    for aft in np.linspace(12, 30, 60):
        side = within(mesh, np.array([[aft, 2.9, -np.inf], [aft + 8.4, np.inf, np.inf]]))
        box = within(side, np.array([[aft, 3.3, 0.6], [aft + 8.4, 4.3, 5.6]]))
        assert volume_of(box) == pytest.approx(8.4 * 1.0 * 5.0, rel=1e-9)


@given(st.integers(0, 2**32))
def test_boxes_cut_from_boxes_have_their_common_volume(seed):
    """Their faces are on a coarse grid, so that most cuts are in the plane of an earlier one."""
    random, mesh = np.random.default_rng(seed), oracles.block((0, 100), (-10, 10), (0, 10))
    common = np.array([[0, -10, 0], [100, 10, 10]], dtype=float)
    grids = np.array([[0, 30, 33.3, 70, 100], [-10, -5, 0.7, 5, 10], [0, 1.1, 5, 7.3, 10]])
    for _ in range(4):
        low, high = (grids[range(3), random.integers(*ends, 3)] for ends in ((0, 2), (3, 5)))
        mesh = within(mesh, np.array([low, high]))
        common = np.array([np.maximum(common[0], low), np.minimum(common[1], high)])
        assert volume_of(mesh) == pytest.approx(np.ptp(common, axis=0).prod(), rel=1e-9)
