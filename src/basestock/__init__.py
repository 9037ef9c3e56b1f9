"""Order-up-to levels when demand arrives through the period, after Sakaguchi (2005)."""

from .checks import AccuracyWarning
from .model import Model
from .pattern import from_shares, power
from .policy import Policy
from .simulation import simulate
from .solver import solve

__all__ = ["AccuracyWarning", "Model", "Policy", "from_shares", "power", "simulate", "solve"]
