"""Reading a booklet's cross curves, with a column for each heel or a row for each."""

import re
from functools import partial

import attrs
import numpy as np

from righting.engine.arrays import Floats, Indices
from righting.engine.errors import located
from righting.engine.tables.columns import fits
from righting.engine.tables.headings import Heading, words
from righting.engine.tables.table_file import TableFile
from righting.engine.units import ANGLE, LENGTH, metre
from righting.ship_models.files.booklet.rows import BookletRows, in_order
from righting.ship_models.tables.trim_table import TableKind, TrimTable

FEWEST_ANGLES = 4

_NUMBER = re.compile(r"(?:(?<![A-Za-z])-)?\d+(?:[.,]\d+)?")
_OTHER_LEVER = re.compile(r"\b(port|ps|sin|area|max\w*|rad\w*|ms)\b")
_ASSUMED_KG = re.compile(r"(?i)\b(?:KG|VCG|pole)\b[^\d;,]{0,15}(\d+(?:[.,]\d+)?) ?(m|ft|feet)?\b")
# KN / (KM sin θ) at the first heel. A flat barge's deck is soon under water, which lowers it.
_LIKE_KM = (0.35, 1.8)


def read_cross_curves(rows: BookletRows) -> tuple[TrimTable, Floats]:
    """The table, and the heels of its columns, rising from zero."""
    file = rows.file
    at, heels, levers = _by_column(file) if _has_heel_columns(file) else _by_row(file)
    levers = levers + _assumed_kg(file)[at] * np.sin(heels)
    if (listed := (heels == 0) & (np.abs(levers) > 2e-3)).any():
        cause = "KN is not zero upright: only a symmetric form is read"
        raise file.error(cause, int(at[listed.argmax()]))
    angles = np.union1d(heels, [0.0])
    if len(angles) < FEWEST_ANGLES:
        raise file.error(f'expected {FEWEST_ANGLES - 1} or more columns such as "KN 10 [m]"')
    first, table = _pivot(rows, at, heels, levers, angles)
    columns = {f"kn {angle}": column for angle, column in zip(angles, table.T, strict=True)}
    return rows.table(TableKind.CROSS_CURVES, "cross curves", rows.key, columns, first), angles


def _has_heel_columns(file: TableFile) -> bool:
    levers = [heading for heading in file.blocks[0].headings if heading.name == "kn"]
    return not levers or any(_NUMBER.search(heading.label) for heading in levers)


def _by_row(file: TableFile) -> tuple[Indices, Floats, Floats]:
    """Each lever's row, heel and length."""
    heels = file.column("heel", ANGLE)
    if (outside := (heels < 0) | (heels > np.pi + 1e-9)).any():
        raise file.error("the heel is not between 0° and 180°", int(outside.argmax()))
    return np.arange(len(file)), heels, file.column("kn", LENGTH)


def _by_column(file: TableFile) -> tuple[Indices, Floats, Floats]:
    if file.has("heel") and any(file.texts("heel")):
        heading = file.heading("heel").text
        raise file.error(f'"{heading}" does not say which angle it is, as "flooding angle" would')
    at, heels, levers, start = [], [], [], 0
    for part in file.parts():
        angles = _heel_columns(part)
        named = part.relabelled(partial(_lever, angles=angles))
        for angle in set(angles.values()):
            at.append(start + np.arange(len(part)))
            heels.append(np.full(len(part), np.radians(angle)))
            levers.append(named.column(f"KN {angle:g}", LENGTH))
        start += len(part)
    return np.concatenate(at), np.concatenate(heels), np.concatenate(levers)


def _heel_columns(part: TableFile) -> dict[Heading, float]:
    angles: dict[Heading, float] = {}
    for heading in part.blocks[0].headings:
        numbers = [float(each.replace(",", ".")) for each in _NUMBER.findall(heading.label)]
        # A mistyped or missing heading would silently leave a gap in the curve.
        if heading.name == "kn" or (
            not heading.name and (numbers or (angles and not heading.text))
        ):
            is_lever = heading.name and not _OTHER_LEVER.search(words(heading.label))
            if not is_lever or len(numbers) != 1 or not 0 <= numbers[0] <= 180:
                raise part.error(f'"{heading.text}" is not KN at 0° to 180°, as in "KN 10 [m]"')
            angles[heading] = numbers[0]
    if not angles:
        raise part.error('expected columns such as "KN 10 [m]", or the columns "heel" and "KN"')
    return angles


def _lever(heading: Heading, angles: dict[Heading, float]) -> Heading:
    if heading not in angles:
        return heading
    unit = None if heading.unit and fits(heading.unit, ANGLE) else heading.unit
    name = f"KN {angles[heading]:g}"
    return attrs.evolve(heading, name=name, label=name, unit=unit)


def _assumed_kg(file: TableFile) -> Floats:
    """By row: the height above the baseline of the point that the levers are measured from."""
    labels = " ".join(h.label for block in file.blocks for h in block.headings if h.name == "kn")
    said = {"kn", "gz"}.intersection(words(labels).split())
    said = said or {"kn", "gz"}.intersection(words(" ".join(file.remarks())).split())
    if len(said) > 1 and "gz" in words(labels):
        raise file.error("the table has both KN and GZ; keep one")
    if "kn" in said:
        return np.zeros(len(file))
    heights = {
        f"{number.replace(',', '.')} {unit}"
        for remark in file.remarks()
        for number, unit in _ASSUMED_KG.findall(remark)
    }
    if not (said or heights or file.has("kg")):
        return np.zeros(len(file))
    if file.has("kg"):
        kg = file.column("kg", LENGTH)
    elif len(heights) == 1:
        with located(file.path, "the assumed KG"):
            kg = np.full(len(file), file.options.units.read(heights.pop(), LENGTH).m_as(metre))
    else:
        raise file.error('GZ needs the KG that it assumes, in one title: "Assumed KG = 6 m"')
    if kg.any() and not said:
        raise file.error(
            'a KG is assumed, so head the levers "KN 10" or "GZ 10" to say which they are'
        )
    return kg


def _pivot(
    rows: BookletRows, at: Indices, heels: Floats, levers: Floats, angles: Floats
) -> tuple[Indices, Floats]:
    """A row of the file for each trim and key, and the levers there by heel."""
    keys = rows.keys(rows.key)
    pairs = keys + 1j * (0.0 if rows.trims is None else rows.trims)
    _, first, group = np.unique(pairs, return_index=True, return_inverse=True)
    found = [np.zeros(len(first))]
    for angle in angles[1:]:
        each = heels == angle
        values = np.zeros((len(keys), 1))
        values[at[each], 0] = levers[each]
        kept = in_order(rows.file, at[each], group.astype(float), values, rows.key)
        if len(kept) < len(first):
            lacking = first[np.setdiff1d(np.arange(len(first)), group[kept])[0]]
            cause = f"there is no KN at {np.degrees(angle):g}° for this {rows.key}"
            raise rows.file.error(cause, int(lacking))
        found.append(values[kept, 0])
    return first, np.column_stack(found)


def refuse_unlike_km(
    file: TableFile, cross_curves: TrimTable, heel: float, hydrostatics: TrimTable
) -> None:
    """A wrong unit, a misread decimal mark, or KML in place of KM shows at the first heel."""
    upright = hydrostatics.sheets[hydrostatics.most_level]
    curves = cross_curves.sheets[cross_curves.most_level]
    keys = upright.keys if cross_curves.key == "displacement" else upright.values[:, 0]
    shared = (curves.keys >= keys[0]) & (curves.keys <= keys[-1])
    if heel > np.radians(20.001) or not shared.any():
        return
    km = np.interp(curves.keys[shared], keys, upright.values[:, hydrostatics.columns.index("km")])
    implied = curves.values[shared, 1] / np.sin(heel)
    if not ((_LIKE_KM[0] * km < implied) & (implied < _LIKE_KM[1] * km)).any():
        raise file.error(
            f"the cross curves imply KM = {implied[-1]:.4g} m where the hydrostatics give "
            f"{km[-1]:.4g} m; check the units and decimal marks of both, and that the one is KN "
            "and the other the transverse KM"
        )
