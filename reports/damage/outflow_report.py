"""Oil outflow, as blocks and as JSON."""

from collections.abc import Iterator
from typing import Any

import attrs

from righting.engine.rules import Source
from righting.reports.basis import assumption_blocks, assumptions_as_json, source_blocks
from righting.reports.documents.blocks import (
    Block,
    Heading,
    Paragraph,
    Table,
    Tone,
    notes,
    warnings,
)
from righting.reports.documents.numbers import Number
from righting.reports.json_values import dumps, number
from righting.rules.checking.results import RuleResult
from righting.rules.damage.index.sets import INDEX_SETS
from righting.rules.damage.outflow.marpol_23 import MARPOL_23, Outflow
from righting.rules.damage.outflow.pollution import Collisions, Pollution

_GERIGK = Source(
    "Gerigk, A risk-based method for ship safety assessment at the preliminary design stage",
    "equations 4 to 6",
)
_FILLING = "Tanks are 98% full, at a permeability of 0.99."
_BY_MARPOL = (
    "OS and OB are a tank's outflow after side and bottom damage, and PS and PB their "
    "probabilities. Side damage is the mean of both sides. y is the tank's least distance from the "
    "side at any height, and z from the bottom. OB is given at no tide and after a fall of 2.5 m. "
    "OM = (0.4 OMS + 0.6 OMB) / C."
)
_BY_GERIGK = (
    "Gerigk's method is no regulation's verdict. It is for collisions at the deepest draught, and "
    "takes all the oil of a breached tank as lost."
)


def outflow_as_json(result: Pollution) -> str:
    marpol, verdict, collisions = result.marpol, result.verdict, result.collisions
    return dumps(
        {
            "name": result.name,
            "status": result.status,
            "volumes": dict(result.volumes),
            "marpol": marpol and verdict and _marpol_as_json(marpol, verdict),
            "gerigk": collisions and attrs.asdict(collisions),
            "warnings": result.warnings,
            "assumptions": assumptions_as_json(result.assumptions),
        }
    )


def _marpol_as_json(found: Outflow, verdict: RuleResult) -> dict[str, Any]:
    names = ("parameter", "capacity", "side", "bottom", "side_factor")
    return {
        **{name: getattr(found, name) for name in names},
        "required": number(verdict.required),
        "reason": verdict.reason,
        "tanks": [attrs.asdict(tank) for tank in found.tanks],
    }


def outflow_blocks(result: Pollution, in_full: bool = True) -> Iterator[Block]:
    sources, assumptions = [], [_FILLING]
    if result.marpol and result.verdict:
        yield from _marpol(result.marpol, result.verdict)
        sources.append(MARPOL_23.source)
        assumptions.append(_BY_MARPOL)
    else:
        yield Paragraph(result.status, Tone.STRONG, MARPOL_23.id)
    yield from warnings(result.warnings)
    yield from assumption_blocks(result.assumptions, besides=result.warnings)
    if result.collisions:
        yield from _gerigk(result.collisions, result)
        sources += [_GERIGK, INDEX_SETS[result.collisions.rule_set].source]
        assumptions.append(_BY_GERIGK)
    if in_full:
        yield from source_blocks(sources, assumptions)


def _volume(value: float) -> Number:
    return Number(value, 1, "m³")


def _marpol(found: Outflow, verdict: RuleResult) -> Iterator[Block]:
    yield Heading("MARPOL Annex I, regulation 23", 2)
    figures = "OM ", Number(found.parameter, 5), ", at most ", Number.of(verdict.required, 5)
    yield Paragraph((*figures, ": ", verdict.status), Tone.STRONG)
    yield from notes("Reason", [verdict.reason])
    side = ", OMS ", _volume(found.side), f" with C3 = {found.side_factor:g}"
    yield Paragraph(("C ", _volume(found.capacity), *side, ", OMB ", _volume(found.bottom)))
    tanks = (
        [
            *(tank.name, _volume(tank.volume), Number(min(tank.clearances[:2]), 2, "m")),
            *(Number(tank.side_probability, 5), Number(tank.clearances[2], 2, "m")),
            *(Number(tank.bottom_probability, 5), *map(_volume, tank.bottom_outflows)),
            Number(tank.capture_factor, 1),
        ]
        for tank in found.tanks
    )
    yield Table(["Tank", "OS", "y", "PS", "z", "PB", "OB", "at −2.5 m", "CDB"], tanks)


def _gerigk(found: Collisions, result: Pollution) -> Iterator[Block]:
    yield Heading(f"Gerigk's method, on the collisions of {found.rule_set}", 2)
    zero = "Probability of zero outflow ", Number(found.zero_outflow, 4)
    yield Paragraph((*zero, ", mean outflow ", _volume(found.mean_outflow)))
    tanks = (
        [name, _volume(volume), Number(found.breached[name], 5)]
        for name, volume in result.volumes.items()
    )
    yield Table(["Tank", "Oil", "P(breached)"], tanks)
    zones = (
        [str(n), Number(zone.aft, 2, "m"), Number(zone.fore, 2, "m"), Number(zone.zero_outflow, 4)]
        for n, zone in enumerate(found.zones, 1)
    )
    yield Table(["Zone", "Aft", "Fore", "P(zero outflow)"], zones)
