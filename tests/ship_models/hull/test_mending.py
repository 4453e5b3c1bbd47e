import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from profiles import examples

import oracles
from meshes import (
    BOX,
    FINE_BOX,
    VESSEL,
    block,
    cylinder,
    facing,
    normals,
    quartered,
    volume,
    within,
    without,
)
from oracles import clip_polygon, prism
from righting import InputError
from righting.ship_models.mending.solid import as_solid

UP, DOWN, AFT, PORT = (0, 0, 1), (0, 0, -1), (-1, 0, 0), (0, 1, 0)
SOUND = [BOX, quartered(BOX, 3), quartered(cylinder()), VESSEL]
HOUSE = block((10, 30), (-4, 4), (8, 11))
HATCH = within(FINE_BOX, (30, 33.75), (0, 1.5), (8, 8))
BULKHEAD = BOX[facing(BOX, AFT)] + (30, 0, 0)
HALVES = block((0, 30), (-6, 6), (0, 8)), block((30, 60), (-6, 6), (0, 8))
BESIDE = BOX + np.array([0, 20, 0])
BOTTOM = BOX[facing(BOX, DOWN)]


def walls(triangles):
    return without(without(triangles, UP), DOWN)


DECK, FINE_DECK = BOX[facing(BOX, UP)], FINE_BOX[facing(FINE_BOX, UP)]
RAILED = without(block((0, 60), (-6, 6), (0, 9)), UP)
WELL_DECK = np.concatenate(
    [DECK * (0.75, 1, 1), DECK * (0.25, 1, 1) + (45, 0, 1), BULKHEAD * (1.5, 1, 1 / 8) + (0, 0, 8)]
)
DECKLESS_MOONPOOL = np.concatenate(
    [
        without(FINE_BOX[~within(FINE_BOX, (30, 37.5), (0, 3), (0, 0))], UP),
        quartered(walls(block((30, 37.5), (0, 3), (0, 8)))),
    ]
)


def some(mesh, random, share=0.3):
    return random.random(len(mesh)) < share * random.random()


def region(mesh, random):
    centre = mesh[random.integers(len(mesh))].mean(axis=0)
    return np.linalg.norm(mesh.mean(axis=1) - centre, axis=1) < 25 * random.random() ** 2 + 1e-6


def flip(mesh, random):
    return np.where(some(mesh, random, 1.5)[:, None, None], mesh[:, ::-1], mesh)


def double(mesh, random):
    return np.concatenate([mesh, flip(mesh[some(mesh, random, 1.5)], random)])


def double_finer(mesh, random):
    return np.concatenate([mesh, quartered(mesh[region(mesh, random)])])


def add_degenerate(mesh, random):
    return np.concatenate([mesh, mesh[some(mesh, random)][:, [0, 1, 1]]])


def make_t_junctions(mesh, random):
    chosen = region(mesh, random)
    return np.concatenate([mesh[~chosen], quartered(mesh[chosen])])


def shake(mesh, random):
    return mesh + random.normal(size=mesh.shape) * 10 ** random.uniform(-7, -3.5)


def part_a_patch(mesh, random):
    return mesh + region(mesh, random)[:, None, None] * random.uniform(-0.003, 0.003, 3)


def add_sheet(mesh, random):
    return np.concatenate([mesh, random.uniform((0, -8, 0), (60, 8, 8), (1, 3, 3))])


def puncture(mesh, random):
    return mesh[~some(mesh, random, 0.01)]


def tear(mesh, random):
    return mesh[~region(mesh, random)]


HARMLESS = [
    flip,
    double,
    double_finer,
    add_degenerate,
    make_t_junctions,
    shake,
    part_a_patch,
    add_sheet,
]
SEEDS = st.integers(0, 2**32)


@pytest.mark.parametrize("spoil", HARMLESS)
@settings(max_examples=examples(12, 40))
@given(st.sampled_from(SOUND), SEEDS)
def test_a_harmless_fault_is_mended(spoil, mesh, seed):
    random = np.random.default_rng(seed)
    solid = as_solid(random.permutation(spoil(mesh, random)))
    assert volume(solid.triangles) == pytest.approx(volume(mesh), rel=1e-3)
    assert solid.open_edge is None


def volume_below(triangles, level):
    """By prisms up to the level, from the faces that have a corner under it."""
    total = 0.0
    for face in triangles[triangles[:, :, 2].min(axis=1) < level]:
        wet = clip_polygon(face, np.array(UP), level) - (0, 0, level)
        total += sum(np.linalg.det(wet[[0, k, k + 1]]) for k in range(1, len(wet) - 1)) / 6
    return total


@given(
    st.sampled_from(SOUND),
    st.lists(st.sampled_from([*HARMLESS, puncture, tear]), max_size=3),
    SEEDS,
)
def test_any_faults_give_the_right_volume_or_a_refusal(mesh, faults, seed):
    random, spoilt = np.random.default_rng(seed), mesh
    for spoil in faults:
        spoilt = spoil(spoilt, random) if len(spoilt) else spoilt
    try:
        solid = as_solid(spoilt)
    except InputError:
        return
    found, expected = volume(solid.triangles), volume(mesh)
    if solid.open_edge is not None:
        found, expected = (
            volume_below(each, solid.open_edge[:, 2].min()) for each in (solid.triangles, mesh)
        )
    assert found == pytest.approx(expected, abs=2e-3 * volume(mesh))


@pytest.mark.parametrize("mesh", SOUND)
def test_a_sound_mesh_is_left_alone(mesh):
    solid = as_solid(mesh)
    assert solid.mends == []
    assert np.allclose(solid.triangles, mesh, rtol=0, atol=1e-9)


def inset_faces(gap):
    """The box with each face drawn short of its edges."""
    middle = np.array([30, 0, 4])
    return BOX - np.sign(BOX - middle) * gap * (1 - np.abs(normals(BOX)))[:, None]


@pytest.mark.parametrize(
    ("parts", "added", "said"),
    [
        ([BOX[:, ::-1]], 0, "reversed 12 faces"),
        (
            [BOX[:1, ::-1], BOX[1:]],
            0,
            "inwards, the first at x = ",
        ),
        ([BOX, BOX[:, ::-1]], 0, "12 doubled faces"),
        ([BOX, quartered(BOTTOM)], 0, "1 doubled surface"),
        ([inset_faces(0.03)], 0, "sewed seams"),
        ([FINE_BOX[1:]], 0, "filled 1 small hole"),
        ([BOX, BULKHEAD], 0, "stray sheet, the largest about x = 30, y = 0, z = 4 m"),
        (HALVES, 0, "2 bodies"),
        ([HALVES[0], without(HALVES[1], AFT)], 0, "1 inner or stray sheet"),
        ([HALVES[0], quartered(HALVES[1])[::-1, ::-1]], 0, "reversed 48"),
        ([BOX, walls(block((0, 60), (-6, 6), (8, 9)))], 0, "1 inner or stray sheet"),
        ([RAILED, DECK], 0, "above the deck about x = 30, y = 0, z = 8 m, as a bulwark"),
        ([quartered(RAILED, 2), FINE_DECK * (1, 0.995, 1), BULKHEAD], 0, "bulwark"),
        ([RAILED, DECK, DECK - (0, 0, 3), without(HOUSE, DOWN)], 480, "bulwark"),
        ([BOX, walls(HOUSE)], 0, "1 roofless wall"),
        ([BOX, HOUSE], 480, "2 bodies"),
        ([BOX, without(HOUSE, DOWN)], 480, "closed 1 opening against another body"),
        ([FINE_BOX[~HATCH], without(HOUSE + np.array([10, 0, 0]), DOWN)], 480, "closed 2 openings"),
        ([BOX, without(block((20, 40), (-1, 1), (-2, 0.5)), UP)], 80, "closed 1 opening"),
        ([BOX, block((50, 70), (-1, 1), (-2, 2))[:, ::-1]], 120, "the 40 m³ that they share"),
        ([BOX, BESIDE], 5760, "2 bodies"),
        ([BOX, block((1, 59), (-5, 5), (1, 7))[:, ::-1]], 0, "3480 m³ in bodies inside others"),
        ([BOX, block((50, 52), (-6.5, 6.5), (1, 3))], 4, "52 m³ in bodies inside others"),
    ],
)
def test_a_mend_gives_the_volume_and_says_what_was_done(parts, added, said):
    solid = as_solid(np.concatenate(parts))
    assert volume(solid.triangles) == pytest.approx(5760 + added, rel=2e-4)
    assert said in "\n".join(solid.mends)
    assert solid.open_edge is None


@given(
    st.lists(st.tuples(*[st.integers(0, 5)] * 3, *[st.integers(1, 4)] * 3), min_size=2, max_size=4)
)
def test_blocks_that_touch_or_overlap_give_their_union(blocks):
    cells, meshes = np.zeros((9, 9, 9), dtype=bool), []
    for x, y, z, length, breadth, depth in blocks:
        cells[x : x + length, y : y + breadth, z : z + depth] = True
        meshes.append(block((x, x + length), (y, y + breadth), (z, z + depth)))
    assert volume(as_solid(np.concatenate(meshes)).triangles) == pytest.approx(cells.sum())


def forecastle():
    """The box, 2 m deeper over its last 15 m."""
    aft, fore = block((0, 45), (-6, 6), (0, 8)), block((45, 60), (-6, 6), (0, 8))
    raised = without(without(block((45, 60), (-6, 6), (8, 10)), DOWN), AFT)
    return np.concatenate([without(aft, (1, 0, 0)), without(fore, AFT), raised])


@pytest.mark.parametrize(
    ("mesh", "expected", "low", "high"),
    [
        (without(BOX, UP), 5760, (0, -6, 8), (60, 6, 8)),
        (without(FINE_BOX, UP)[:, ::-1], 5760, (0, -6, 8), (60, 6, 8)),
        (without(VESSEL, UP), volume(VESSEL), (-1.5, -6.3, 6.8), (85, 6.3, 9.4)),
        (without(forecastle(), UP), 6120, (0, -6, 8), (60, 6, 10)),
        (FINE_BOX[~HATCH], 5760, (30, 0, 8), (33.75, 1.5, 8)),
        (without(np.concatenate([BOX, BESIDE]), UP), 2 * 5760, (0, -6, 8), (60, 26, 8)),
        (
            np.concatenate([RAILED, FINE_DECK[~HATCH[facing(FINE_BOX, UP)]]]),
            5760,
            (30, 0, 8),
            (33.75, 1.5, 8),
        ),
        (np.concatenate([without(BOX, UP), DECK - (0, 0, 7)]), 5760, (0, -6, 8), (60, 6, 8)),
        (
            np.concatenate([without(BOX, UP), block((9, 40), (-4, 4), (1, 6))]),
            5760,
            (0, -6, 8),
            (60, 6, 8),
        ),
        (
            np.concatenate(
                [FINE_BOX[~within(FINE_BOX, (7, 53), (-4.5, 4.5), (8, 8))], DECK - (0, 0, 3)]
            ),
            5760,
            (7.5, -4.5, 8),
            (52.5, 4.5, 8),
        ),
        (without(np.concatenate(HALVES), UP), 5760, (0, -6, 8), (60, 6, 8)),
    ],
)
def test_an_open_deck_is_capped_and_its_rim_kept(mesh, expected, low, high):
    solid = as_solid(mesh)
    assert volume(solid.triangles) == pytest.approx(expected, rel=1e-5)
    assert solid.open_edge.min(axis=0) == pytest.approx(low, abs=0.05)
    assert solid.open_edge.max(axis=0) == pytest.approx(high, abs=0.05)


def test_a_bulwark_is_cut_off_along_the_sheer():
    is_deck = facing(VESSEL, UP)
    on_deck = set(map(tuple, VESSEL[is_deck].reshape(-1, 3)))
    side = VESSEL[~is_deck]
    side[:, :, 2] += [[tuple(corner) in on_deck for corner in face] for face in side]
    solid = as_solid(np.concatenate([side, VESSEL[is_deck]]))
    assert volume(solid.triangles) == pytest.approx(volume(VESSEL), rel=1e-3)
    assert solid.open_edge is None


def test_sewn_scraps_are_left_out_and_many_sewn_bodies_refused():
    def beside(size, count):
        seamed = np.concatenate([without(BOX, UP), quartered(DECK)])
        return [seamed * size + (70 * size * n, 20, 0) for n in range(count)]

    solid = as_solid(np.concatenate([BOX, *beside(0.02, 60)]))
    assert volume(solid.triangles) == pytest.approx(5760)
    assert "left out 60 scraps" in solid.mends[-1]
    with pytest.raises(InputError, match="leaves 60 bodies"):
        as_solid(np.concatenate(beside(1, 60)))


def tray(wall):
    """An open box whose plating has a thickness."""
    outer, inner = (
        without(BOX, UP),
        without(block((wall, 60 - wall), (wall - 6, 6 - wall), (wall, 8)), UP),
    )
    rings = [
        [(e, e - 6, 8), (60 - e, e - 6, 8), (60 - e, 6 - e, 8), (e, 6 - e, 8)] for e in (0, wall)
    ]
    (a, d), (b, c) = np.array(rings), np.roll(rings, -1, axis=1)
    return np.concatenate([outer, inner[:, ::-1], np.stack([a, b, c], 1), np.stack([a, c, d], 1)])


@pytest.mark.parametrize(
    ("mesh", "cause"),
    [
        (without(BOX, AFT), "open at the aft end: a hole of 96 m², about x = 0, y = 0, z = 4 m"),
        (without(BOX, DOWN), 'open at the bottom.*z = "down"'),
        (
            FINE_BOX[~within(FINE_BOX, (15, 30), (6, 6), (2, 6))],
            "side: .* x = 22.5, y = 6, z = 4 m",
        ),
        (without(FINE_BOX[~within(FINE_BOX, (15, 30), (6, 6), (4, 8))], UP), "open at the side"),
        (np.concatenate([BOX, without(HOUSE, DOWN) + np.array([0, 0, 1])]), "lesser body.*hull$"),
        (np.concatenate([RAILED, WELL_DECK]), "trim a bulwark"),
        (DECKLESS_MOONPOOL, "top of a well.*needs a deck"),
        (
            np.concatenate([RAILED, block((0, 60), (-6, 6), (7.98, 8))]),
            "trim the side at that deck",
        ),
        (np.delete(FINE_BOX, np.s_[::7], axis=0), "too many to fill"),
        (prism([(-6, 0), (6, 0), (-2, 8), (2, 8)], 60), "passes through itself"),
        (tray(0.02), "plating"),
        (tray(0.3), "plating"),
        (np.concatenate([tray(0.02), block((5, 55), (-6, 6), (8.1, 14))]), "plating"),
        (np.concatenate([BOX, without(block((0, 60), (-6, 6), (0, 9)), DOWN)]), "is enclosed"),
        (BOTTOM, "no volume"),
        (np.zeros((4, 3, 3)), "no volume"),
    ],
)
def test_a_mesh_that_would_give_a_wrong_volume_is_refused(mesh, cause):
    with pytest.raises(InputError, match=cause):
        as_solid(mesh)


def test_a_well_is_mentioned():
    assert "counts as open to the sea" in as_solid(tray(2.0)).mends[0]


@pytest.mark.parametrize("whole", [FINE_BOX, VESSEL])
def test_the_transom_of_a_bare_skin_is_capped_as_an_open_edge(whole):
    solid = as_solid(without(without(whole, AFT), UP))
    assert oracles.submerged(solid.triangles, 5)[0] == pytest.approx(oracles.submerged(whole, 5)[0])
    assert solid.open_edge[:, 2].min() < 4
