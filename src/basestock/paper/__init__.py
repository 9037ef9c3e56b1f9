"""What is about the paper alone: its examples, its printed numbers and the audit of its claims."""

from .agreement import agree, agree_with_simulation, as_stated, require
from .examples import EXAMPLES, is_example, paper_model
from .scoring import compare, scorecard

__all__ = [
    "EXAMPLES",
    "agree",
    "agree_with_simulation",
    "as_stated",
    "compare",
    "is_example",
    "paper_model",
    "require",
    "scorecard",
]
