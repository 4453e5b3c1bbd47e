"""Which damages a set judges: those that the ship file lists, or those that its extents give."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from righting.engine.assumptions import Note, warned_of
from righting.engine.inputs.fields import chosen
from righting.engine.rules import MissingInput
from righting.rules.damage.criteria import spaces_of
from righting.ship_models.damage.layout.shell import NO_GAP, clearances
from righting.ship_models.damage.layout.spaces import Damage, Space, Spaces
from righting.ship_models.files.compartments import USES
from righting.ship_models.ship import Ship

MOST_DAMAGES = 5000
LISTED, GENERATED, BOTH = "listed", "generated", "both"

# As shares of the hull's volume in no compartment: what is worth a warning, and what bars a pass.
_NOTICED, MOST_UNASSIGNED = 1e-4, 0.01
_MOST_NAMED = 8


def damages_input(default: str | None, otherwise: str = "") -> Any:
    about = "Those listed as [[damage]], those generated from the rule's extents, or both"
    return chosen((LISTED, GENERATED, BOTH), default, about + otherwise)


def chosen_damages(
    ship: Ship, choice: str, generate: Callable[[Spaces], Iterable[Damage]]
) -> Sequence[Damage]:
    """One that is both listed and generated keeps its listed name. Too many are cut short."""
    spaces, listed = spaces_of(ship), () if choice == GENERATED else ship.damages
    if choice == LISTED:
        if not listed:
            raise MissingInput("add a [[damage]] for each case")
        return listed
    if not is_subdivided(spaces):
        raise MissingInput(f"{_unassigned(spaces)}; add a [[compartment]] for each space")
    known = {damage.spaces for damage in listed}
    new = (damage for damage in generate(spaces) if damage.spaces not in known)
    if not (found := [*listed, *itertools.islice(new, MOST_DAMAGES + 1)]):
        raise MissingInput("the rule's extents reach no [[compartment]]")
    return found


def is_subdivided(spaces: Spaces) -> bool:
    """Return whether enough of the hull is in compartments for damages to be generated."""
    return spaces.unassigned <= MOST_UNASSIGNED * spaces.hull.volume


def only_listed(set_id: str) -> Iterable[Note]:
    text = "only the listed damages were judged, not all that the regulation assumes"
    return warned_of(f"rule.{set_id}.damages", text)


def quoted(spaces: Sequence[Space]) -> str:
    """Return the names of the first few spaces, and the number of the others."""
    names = ", ".join(f'"{space.name}"' for space in spaces[:_MOST_NAMED])
    return names + f" and {len(spaces) - _MOST_NAMED} more" * (len(spaces) > _MOST_NAMED)


def own_permeabilities(
    spaces: Iterable[Space], taken: Callable[[Sequence[float]], float] = max
) -> Iterable[Note]:
    """Return notes of those spaces that flood less than their use, or any use, would have it.

    `taken` picks the permeability that counts from the three by draught.
    """
    low = [each for each in spaces if taken(each.permeabilities) < taken(USES[each.use or "void"])]
    text = f"the permeability of {quoted(low)} is as stated, and may be under the rule's"
    return warned_of("compartment.use", text) if low else ()


def unassigned_notes(spaces: Spaces) -> Iterable[Note]:
    is_noticed = spaces.unassigned > _NOTICED * spaces.hull.volume
    return warned_of("compartment", _unassigned(spaces)) if is_noticed else ()


def unreached_notes(spaces: Spaces, damages: Iterable[Damage]) -> Iterable[Note]:
    """Generated damages stand for all that can happen, so one expects them to open all the side."""
    reached = {number for damage in damages for number in damage.spaces}
    names = [
        f'"{space.name}"'
        for number, space in enumerate(spaces.each)
        if number not in reached
        and space.use != "machinery"
        and min(clearances(space, spaces.hull.triangles)[:2]) < NO_GAP
    ]
    text = f"no damage reaches {', '.join(names)}, though at the ship's side"
    return warned_of("damage", text) if names else ()


def _unassigned(spaces: Spaces) -> str:
    return (
        f"{spaces.unassigned:.5g} m³ of the hull ({spaces.unassigned / spaces.hull.volume:.2%}) "
        "is in no compartment, and so never floods"
    )
