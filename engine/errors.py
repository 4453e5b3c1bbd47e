"""The one error that bad input raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path


class InputError(ValueError):
    """Input that cannot be used, with the file and the place in it where they are known."""

    def __init__(self, cause: str, file: Path | None = None, place: str | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.place = place

    def __str__(self) -> str:
        return ": ".join(str(part) for part in (self.file, self.place, self.cause) if part)


@contextmanager
def located(file: Path | None, place: str | None = None) -> Iterator[None]:
    """Give a file and a place to an `InputError` from code that knows neither."""
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.file = file
            error.place = ", ".join(part for part in (place, error.place) if part) or None
        raise


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Say that a name is unknown, and offer the nearest known one or else all of them."""
    choices = sorted(known)
    folded = {choice.lower(): choice for choice in choices}
    if nearest := get_close_matches(name.lower(), folded, n=1, cutoff=0.5):
        return f'unknown {what} "{name}"; did you mean "{folded[nearest[0]]}"?'
    if len(choices) > 20:
        choices[20:] = ["…"]
    return f'unknown {what} "{name}"; known here: {", ".join(choices) or "none"}'


def require_type(value: object, expected: type | tuple[type, ...], description: str) -> None:
    """For the Python API, where a path is easily passed in place of what it holds."""
    if not isinstance(value, expected):
        raise InputError(f"expected {description}, but got {type(value).__name__}")
