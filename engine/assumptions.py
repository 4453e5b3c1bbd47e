"""What stands in for an input that was not given, or settles a rule that has two readings."""

from collections.abc import Iterable

import attrs
from attrs import frozen


@frozen(order=True)
class Assumption:
    """A choice that Righting made for the user, and that can change a verdict."""

    key: str
    """The key of the ship file that would settle it, such as `particulars.breadth`."""
    text: str
    """What was taken, as a clause that reads on its own."""


Note = str | Assumption
"""A warning, or an assumption."""


def warned_of(key: str, text: str) -> tuple[str, Assumption]:
    """Return an assumption that may be on the unsafe side, and the warning that goes with it."""
    return text, Assumption(key, text)


def warnings_in(notes: Iterable[Note]) -> tuple[str, ...]:
    """Return the warnings among the notes, each once and in their order."""
    return tuple(dict.fromkeys(note for note in notes if isinstance(note, str)))


def assumptions_in(notes: Iterable[Note]) -> tuple[Assumption, ...]:
    """Return the assumptions among the notes, each once and in their order."""
    return tuple(dict.fromkeys(note for note in notes if isinstance(note, Assumption)))


def prefixed(prefix: str, note: Note) -> Note:
    """Return the note with some words put before its text, such as a rule set's id."""
    if isinstance(note, Assumption):
        return attrs.evolve(note, text=prefix + note.text)
    return prefix + note
