"""From a sales history to an order. docs/history.md is its manual."""

from .planning import plan
from .plans import Plan, Plans
from .replay import backtest

__all__ = ["Plan", "Plans", "backtest", "plan"]
