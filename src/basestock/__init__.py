"""Order-up-to levels when demand arrives through the period, after Sakaguchi (2005)."""

from typing import TYPE_CHECKING, Any

from .checks import AccuracyWarning
from .model import Model
from .pattern import from_shares, power
from .policy import Policy
from .solver import solve

if TYPE_CHECKING:
    from .simulation import simulate

__all__ = ["AccuracyWarning", "Model", "Policy", "from_shares", "power", "simulate", "solve"]


def __getattr__(name: str) -> Any:
    """`simulate` knows the whole wider model, so it is loaded when it is first asked for."""
    if name != "simulate":
        raise AttributeError(f"module 'basestock' has no attribute {name!r}")
    from .simulation import simulate

    return simulate
