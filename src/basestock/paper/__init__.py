"""What is about the paper alone: its examples, its printed numbers and the audit of its claims."""

from .examples import EXAMPLES
from .scoring import compare, scorecard

__all__ = ["EXAMPLES", "compare", "scorecard"]
