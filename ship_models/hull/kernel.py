"""Floating a closed mesh: exact integrals below a plane, and the sinkage and trim that balance.

The ship is heeled by φ about its own x axis, then pitched bow down by θ. In ship coordinates the
horizontal directions are `ahead` and `abeam` (to port), and the water lies where up·p < level.
"""

import math

import numpy as np

from righting.engine.arrays import Floats, Indices
from righting.engine.compiled import kernel
from righting.ship_models.hull.tree import Tree

Vector = tuple[float, float, float]
Cut = tuple[float, float, float, float, float, float, float, float, float, float]
Mesh = tuple[Floats, Floats, Floats, Indices, Floats, Indices]
"""Trees laid end to end; where some of them lie, and their weights; and three lists to work in."""

# The columns of `sweep`, about the origin of the tree. Rates are per unit of heel.
KN, KN_SLOPE, PITCH, PITCH_RATE, LEVEL, LEVEL_RATE, GML, METACENTRE_Z = range(8)
COLUMNS = 8

_WET = 2
# By the bits of a triangle's wet corners: the one alone on its side, and +1 if that one is wet.
_TIP = np.array([0, 0, 1, 2, 2, 1, 0, 0])
_TIP_SIGN = np.array([0.0, 1.0, 1.0, -1.0, 1.0, -1.0, -1.0, 0.0])

_STEEPEST_PITCH = math.radians(60)
_LONGEST_PITCH_STEP = 0.1
_LONGEST_HEEL_STEP = math.radians(10.001)


def mesh_of(trees: Tree, places: Indices, weights: Floats) -> Mesh:
    """`places` are the first and the end of each tree's triangles, and then of its nodes.

    The lists are its own, so that threads share none.
    """
    most = int((places[:, 1] - places[:, 0]).max())
    return *trees, places, weights, np.empty((3, most + 2), dtype=np.intp)


@kernel
def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def _less(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@kernel
def _triple(a: Vector, b: Vector, c: Vector) -> float:
    across = (b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0])
    return _dot(a, across)


@kernel
def _axes(heel: float, pitch: float) -> tuple[Vector, Vector, Vector]:
    sin_heel, cos_heel = math.sin(heel), math.cos(heel)
    sin_pitch, cos_pitch = math.sin(pitch), math.cos(pitch)
    return (
        (cos_pitch, sin_pitch * sin_heel, sin_pitch * cos_heel),
        (0.0, cos_heel, -sin_heel),
        (-sin_pitch, cos_pitch * sin_heel, cos_pitch * cos_heel),
    )


@kernel
def _corner(triangles: Floats, triangle: int, corner: int) -> Vector:
    return (
        triangles[triangle, corner, 0],
        triangles[triangle, corner, 1],
        triangles[triangle, corner, 2],
    )


@kernel
def _sort_nodes(boxes: Floats, up: Vector, level: float, lists: Indices) -> tuple[int, int, int]:
    """List the nodes wholly under water, and the leaves that the water may cross.

    Returns the count of the first, in `lists[_WET]`, and the row and count of the second. It goes
    level by level and counts in place of branching, which a processor cannot predict here.
    """
    size = (abs(up[0]), abs(up[1]), abs(up[2]))
    row, count, wet, width = 0, 1, 0, 1
    lists[0, 0] = 1
    while True:
        are_leaves = 2 * width == len(boxes)
        kept = 0
        for k in range(count):
            node = lists[row, k]
            height = _dot(up, (boxes[node, 0], boxes[node, 1], boxes[node, 2])) - level
            spread = _dot(size, (boxes[node, 3], boxes[node, 4], boxes[node, 5]))
            lists[_WET, wet] = node
            wet += height < -spread
            if are_leaves:
                lists[1 - row, kept] = node - width
                kept += abs(height) <= spread
            else:
                lists[1 - row, kept], lists[1 - row, kept + 1] = 2 * node, 2 * node + 1
                kept += 2 * (abs(height) <= spread)
        row, count, width = 1 - row, kept, 2 * width
        if are_leaves:
            return wet, row, count


@kernel
def _sums(
    triangles: Floats,
    boxes: Floats,
    moments: Floats,
    lists: Indices,
    axes: tuple[Vector, Vector, Vector],
    level: float,
) -> Cut:
    """Multiples of one tree's volume and waterplane area, and of their moments.

    Volumes are tetrahedra to a point of the waterplane, so the waterplane itself adds none; its
    moments are those of a fan from that point to each clipped edge. Neither needs the edges
    joined into a polygon.
    """
    ahead, abeam, up = axes
    wet_nodes, row, leaves = _sort_nodes(boxes, up, level, lists)
    whole = np.zeros(16)
    for k in range(wet_nodes):
        for column in range(16):
            whole[column] += moments[lists[_WET, k], column]

    # A triangle with two wet corners counts whole, and its dry tip is taken off again below.
    mostly_wet = crossed = 0
    per_leaf = 2 * len(triangles) // len(boxes)
    for k in range(leaves):
        for t in range(lists[row, k] * per_leaf, (lists[row, k] + 1) * per_leaf):
            corners = 0
            for corner in range(3):
                corners |= (_dot(up, _corner(triangles, t, corner)) < level) << corner
            lists[_WET, mostly_wet] = t
            mostly_wet += corners & (corners - 1) != 0
            lists[1 - row, crossed] = 8 * t + corners
            crossed += (corners != 0) & (corners != 7)

    apex = (level * up[0], level * up[1], level * up[2])
    for k in range(mostly_wet):
        t = lists[_WET, k]
        a, b, c = _corner(triangles, t, 0), _corner(triangles, t, 1), _corner(triangles, t, 2)
        six = _triple(_less(a, apex), _less(b, apex), _less(c, apex))
        whole[0] += six
        for axis in range(3):
            whole[4 + axis] += six * (a[axis] + b[axis] + c[axis])

    volume = moment_x = moment_y = moment_z = 0.0
    area = area_x = area_y = area_xx = area_xy = area_yy = 0.0
    for k in range(crossed):
        t, corners = lists[1 - row, k] >> 3, lists[1 - row, k] & 7
        tip = _TIP[corners]
        a = _corner(triangles, t, tip)
        b, c = _corner(triangles, t, (tip + 1) % 3), _corner(triangles, t, (tip + 2) % 3)
        x, y, z = _dot(ahead, a), _dot(abeam, a), _dot(up, a) - level
        share = z / (z - (_dot(up, b) - level))
        x0, y0 = x + share * (_dot(ahead, b) - x), y + share * (_dot(abeam, b) - y)
        share = z / (z - (_dot(up, c) - level))
        x1, y1 = x + share * (_dot(ahead, c) - x), y + share * (_dot(abeam, c) - y)
        twice = (x0 * y1 - y0 * x1) * _TIP_SIGN[corners]
        six = z * twice
        volume += six
        moment_x += six * (x + x0 + x1)
        moment_y += six * (y + y0 + y1)
        moment_z += six * z
        area -= twice
        area_x -= twice * (x0 + x1)
        area_y -= twice * (y0 + y1)
        area_xx -= twice * (x0 * x0 + x0 * x1 + x1 * x1)
        area_xy -= twice * (2 * (x0 * y0 + x1 * y1) + x0 * y1 + x1 * y0)
        area_yy -= twice * (y0 * y0 + y0 * y1 + y1 * y1)

    six = whole[0] - level * _dot(up, (whole[1], whole[2], whole[3]))
    first = (
        whole[4] - level * _dot(up, (whole[7], whole[10], whole[13])),
        whole[5] - level * _dot(up, (whole[8], whole[11], whole[14])),
        whole[6] - level * _dot(up, (whole[9], whole[12], whole[15])),
    )
    volume += six
    moment_x += _dot(ahead, first)
    moment_y += _dot(abeam, first)
    moment_z += _dot(up, first) - 3 * level * six
    return volume, moment_x, moment_y, moment_z, area, area_x, area_y, area_xx, area_xy, area_yy


@kernel
def cut(mesh: Mesh, heel: float, pitch: float, level: float) -> Cut:
    """Volume and centre of buoyancy; waterplane area, centre and central moments xx, xy, yy.

    x, y and z are ahead, abeam and up.
    """
    triangles, boxes, moments, places, weights, lists = mesh
    axes, total = _axes(heel, pitch), np.zeros(10)
    for n in range(len(places)):
        own, nodes = slice(places[n, 0], places[n, 1]), slice(places[n, 2], places[n, 3])
        sums = _sums(triangles[own], boxes[nodes], moments[nodes], lists, axes, level)
        for k in range(10):
            total[k] += weights[n] * sums[k]
    volume, moment_x, moment_y, moment_z, area, area_x, area_y, area_xx, area_xy, area_yy = total
    centre_x, centre_y = area_x / (3 * area), area_y / (3 * area)
    return (
        volume / 6,
        moment_x / (4 * volume),
        moment_y / (4 * volume),
        moment_z / (4 * volume) + level,
        area / 2,
        centre_x,
        centre_y,
        area_xx / 12 - area / 2 * centre_x * centre_x,
        area_xy / 24 - area / 2 * centre_x * centre_y,
        area_yy / 12 - area / 2 * centre_y * centre_y,
    )


@kernel
def _radius(boxes: Floats) -> float:
    return math.sqrt(boxes[1, 3] ** 2 + boxes[1, 4] ** 2 + boxes[1, 5] ** 2)


@kernel
def _balance(
    mesh: Mesh,
    displaced: float,
    gravity: Vector,
    shift: Vector,
    heel: float,
    pitch: float,
    level: float,
    tolerance: float,
    found: Floats,
) -> bool:
    """Fill `found` with the equilibrium that is stable in trim, starting from a guess.

    Newton steps on sinkage and pitch together usually end in two cuts. If eight do not, each
    pitch is sunk to its exact volume, so that both unknowns can be bracketed.
    Returns whether there is one.
    """
    radius = _radius(mesh[1])
    lowest, highest = -radius, radius
    aftmost, foremost = -_STEEPEST_PITCH, _STEEPEST_PITCH
    for attempt in range(400):
        volume, bx, by, bz, area, fx, fy, ixx, ixy, iyy = cut(mesh, heel, pitch, level)
        lacking = (displaced - volume) / displaced
        sinkage = lacking * displaced / area
        careful = attempt >= 8
        if abs(lacking) > (1e-10 if careful else 0.03) or not area > 0:
            if lacking > 0:
                lowest = level
            else:
                highest = level
            level += sinkage
            if not lowest < level < highest:
                level = (lowest + highest) / 2
            continue

        # A layer of the missing volume at the waterplane moves B towards F.
        bx, by, bz = bx + lacking * (fx - bx), by + lacking * (fy - by), bz + lacking * (level - bz)
        level += sinkage
        ahead, abeam, up = _axes(heel, pitch)
        lever = bx - _dot(ahead, gravity) - shift[0] - shift[1] * pitch
        gml = ixx / displaced + bz - _dot(up, gravity) - shift[1]
        step = -lever / gml if gml > 0 else -math.copysign(_LONGEST_PITCH_STEP, lever)
        if abs(step) < tolerance and abs(lacking) < tolerance:
            sin_pitch, cos_pitch = math.sin(pitch), math.cos(pitch)
            by += ixy / displaced * step
            gz = _dot(abeam, gravity) - by
            pitch_rate = (cos_pitch * ixy / displaced + gz * sin_pitch - shift[2]) / gml
            found[KN] = -by
            found[KN_SLOPE] = (
                (cos_pitch * iyy - ixy * pitch_rate) / displaced + bx * sin_pitch + bz * cos_pitch
            )
            found[PITCH], found[PITCH_RATE] = pitch + step, pitch_rate
            found[LEVEL], found[LEVEL_RATE] = level - fx * step, cos_pitch * fy - fx * pitch_rate
            found[GML] = gml
            found[METACENTRE_Z] = bx * ahead[2] + by * abeam[2] + (bz + iyy / displaced) * up[2]
            return True

        if careful and lever > 0:
            foremost = pitch
        elif careful:
            aftmost = pitch
        step = min(max(step, -_LONGEST_PITCH_STEP), _LONGEST_PITCH_STEP)
        if not aftmost < pitch + step < foremost:
            step = (aftmost + foremost) / 2 - pitch
        if foremost - aftmost < 1e-13:
            break
        # Pitch about the centre of flotation, which keeps the volume to first order.
        pitch += step
        level = level * math.cos(step) - fx * math.sin(step)
        lowest, highest = -radius, radius
    return False


@kernel
def sweep(mesh: Mesh, displaced: float, gravity: Vector, heels: Floats, shifts: Floats) -> Floats:
    """The equilibrium at each of the rising `heels`, about the origin of the tree.

    Each side is walked outwards from upright, so that the trim stays on one branch. From the
    first heel at which the ship plunges by the bow or stern, the rows are NaN.
    A row of `shifts` is how far liquids move G ahead at that heel: a + b × pitch, and its rate.
    """
    rows = np.full((len(heels), COLUMNS), np.nan)
    upright, found = np.empty(COLUMNS), np.empty(COLUMNS)
    first = np.abs(heels).argmin()
    shift = shifts[first, 0], shifts[first, 1], shifts[first, 2]
    if not _balance(mesh, displaced, gravity, shift, 0.0, 0.0, 0.0, 1e-9, upright):
        return rows
    for side in (1, -1):
        heel = pitch_bend = level_bend = 0.0
        floats = True
        for k in range(COLUMNS):
            found[k] = upright[k]
        for index in range(len(heels)):
            row = index if side == 1 else len(heels) - 1 - index
            if side * heels[row] < 0:
                continue
            shift = shifts[row, 0], shifts[row, 1], shifts[row, 2]
            while floats and heel != heels[row]:
                step = heels[row] - heel
                if abs(step) > _LONGEST_HEEL_STEP:
                    step = side * _LONGEST_HEEL_STEP / 2
                    heel += step
                else:
                    heel = heels[row]
                pitch_rate, level_rate = found[PITCH_RATE], found[LEVEL_RATE]
                turn = step * (pitch_rate + pitch_bend * step / 2)
                pitch = found[PITCH] + min(max(turn, -_LONGEST_PITCH_STEP), _LONGEST_PITCH_STEP)
                level = found[LEVEL] + step * (level_rate + level_bend * step / 2)
                # The last Newton step is applied to the results, so errors are about its square.
                floats = _balance(mesh, displaced, gravity, shift, heel, pitch, level, 1e-5, found)
                if abs(step) > 1e-3:
                    pitch_bend = (found[PITCH_RATE] - pitch_rate) / step
                    level_bend = (found[LEVEL_RATE] - level_rate) / step
            if not floats:
                break
            for k in range(COLUMNS):
                rows[row, k] = found[k]
    return rows


@kernel
def from_guesses(
    mesh: Mesh, displaced: float, gravity: Vector, heels: Floats, guesses: Floats
) -> Floats:
    """The rows of `sweep` with no liquids, each found from its own guess at pitch and level."""
    rows, found = np.full((len(heels), COLUMNS), np.nan), np.empty(COLUMNS)
    for row in range(len(heels)):
        pitch, level = guesses[row, 0], guesses[row, 1]
        if _balance(
            mesh, displaced, gravity, (0.0, 0.0, 0.0), heels[row], pitch, level, 1e-5, found
        ):
            for k in range(COLUMNS):
                rows[row, k] = found[k]
    return rows


@kernel
def sweep_each(
    mesh: Mesh, starts: Indices, displaced: Floats, gravity: Floats, heels: Floats, spans: Indices
) -> Floats:
    """`sweep` by ship. Each has the trees from its start to the next, and a span of heels."""
    triangles, boxes, moments, places, weights, lists = mesh
    rows, still = np.full((len(spans), len(heels), COLUMNS), np.nan), np.zeros((len(heels), 3))
    for n in range(len(spans)):
        trees, first, end = slice(starts[n], starts[n + 1]), spans[n, 0], spans[n, 1]
        if first < end:
            own = triangles, boxes, moments, places[trees], weights[trees], lists
            centre = gravity[n, 0], gravity[n, 1], gravity[n, 2]
            found = sweep(own, displaced[n], centre, heels[first:end], still)
            for row, column in np.ndindex(found.shape):
                rows[n, first + row, column] = found[row, column]
    return rows


@kernel
def fill(mesh: Mesh, wanted: float, heels: Floats, pitches: Floats) -> Floats:
    """For each heel and pitch, the `cut` that holds the `wanted` volume, and then its level."""
    rows = np.empty((len(heels), 11))
    radius, level = _radius(mesh[1]), 0.0
    for row in range(len(heels)):
        lowest, highest = -radius, radius
        for _ in range(100):
            found = cut(mesh, heels[row], pitches[row], level)
            lacking = wanted - found[0]
            if abs(lacking) < 1e-10 * wanted or highest - lowest < 1e-14 * radius:
                break
            if lacking > 0:
                lowest = level
            else:
                highest = level
            level += lacking / found[4]
            if not lowest < level < highest:
                level = (lowest + highest) / 2
        for k in range(10):
            rows[row, k] = found[k]
        rows[row, 10] = level
        if row + 1 < len(heels) and found[4] > 0:
            # The next surface turns about the centre of this one, which nearly keeps the volume.
            ahead, abeam, up = _axes(heels[row], pitches[row])
            then = _axes(heels[row + 1], pitches[row + 1])[2]
            guess = found[5] * _dot(then, ahead) + found[6] * _dot(then, abeam)
            guess += level * _dot(then, up)
            level = guess if abs(guess) < radius else level
    return rows
