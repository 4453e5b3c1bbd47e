"""Righting checks ships against stability rules and says how reliable each verdict is."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from righting.api import InputError, Quantity, check, gz_curve, load_ship

__all__ = ["InputError", "Quantity", "check", "gz_curve", "load_ship"]


def __getattr__(name: str) -> object:
    # The numerical libraries load on first use, so that `righting --help` answers at once.
    if name in __all__:
        return getattr(import_module("righting.api"), name)
    raise AttributeError(f"module 'righting' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
