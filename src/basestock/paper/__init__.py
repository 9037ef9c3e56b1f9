"""What is about the paper alone: its examples, its printed numbers and the audit of its claims."""

from .examples import EXAMPLES, paper_model
from .scoring import compare, scorecard

__all__ = ["EXAMPLES", "compare", "paper_model", "scorecard"]
