"""From a sales history to an order. docs/history.md describes the files that it reads."""

from .planning import Plan, plan

__all__ = ["Plan", "plan"]
