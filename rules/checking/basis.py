"""What every result on a ship rests on."""

from collections.abc import Mapping
from typing import Any

from attrs import frozen

from righting.engine.assumptions import Assumption
from righting.engine.reliability.settings import DEFAULT_TARGET_BETA, Settings
from righting.engine.rules import Source
from righting.rules.checking.case import every_rule_set
from righting.ship_models.ship import Ship


@frozen(kw_only=True)
class Basis:
    name: str
    sources: Mapping[str, Source]
    """By rule set id."""
    target_beta: float
    target_is_assumed: bool
    uncertainty_is_assumed: bool
    seed: int
    warnings: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()


def settings_for(ship: Ship, seed: int | None, target_beta: float | None, **more: Any) -> Settings:
    """`seed` and `target_beta` override the ship's own."""
    targets = (target_beta, ship.target_beta, DEFAULT_TARGET_BETA)
    target = next(each for each in targets if each is not None)
    return Settings(target_beta=target, seed=ship.seed if seed is None else seed, **more)


def assumed_basis(ship: Ship, settings: Settings, target_beta: float | None) -> list[Assumption]:
    """Return what the reliability verdicts assume because the ship does not say."""
    target = f"a target β of {settings.target_beta:g}"
    found = [Assumption("reliability.target_beta", target)]
    found *= target_beta is None and ship.target_beta is None
    if ship.uncertainty is None:
        found.append(Assumption("uncertainty", "the spreads, by engineering judgement"))
    return found


def basis_of(ship: Ship, settings: Settings, target_beta: float | None) -> dict[str, Any]:
    """The fields of `Basis`, but for the warnings and the assumptions."""
    return {
        "name": ship.name,
        "sources": {each.id: each.source for each, _ in every_rule_set(ship)},
        "target_beta": settings.target_beta,
        "target_is_assumed": target_beta is None and ship.target_beta is None,
        "uncertainty_is_assumed": ship.uncertainty is None,
        "seed": settings.seed,
    }
