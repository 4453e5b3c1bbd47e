"""The public Python API."""

from os import PathLike
from pathlib import Path

from righting.engine.errors import InputError
from righting.engine.units import Quantity
from righting.rules.catalogue import RULE_SETS
from righting.rules.check import check
from righting.ship_models.files.ship_file import read_ship
from righting.ship_models.gz_curve import gz_curve
from righting.ship_models.ship import Ship

__all__ = ["InputError", "Quantity", "check", "gz_curve", "load_ship"]


def load_ship(path: str | PathLike[str]) -> Ship:
    """Read a ship file and the files that it names. Raises `InputError` if they cannot be used."""
    return read_ship(Path(path), RULE_SETS)
