"""What is about the paper alone: its examples, its printed numbers and the audit of its claims.

examples.py            the four examples, by section
published.py           the numbers that the paper prints
scoring.py             ours beside those, digit for digit
marginals.py           the functions u_n, which the paper tabulates
agreement.py           the checks that the notebooks make
figures.py             the figures of the method and the examples
typeset.py             the paper's symbols, in a terminal and on a page

For the report:

proof.py               enclosures of the levels in ball arithmetic
claims.py              each claim, put to a computation
assumptions.py         the six assumptions on H
error_transmission.py  how errors pass from level to level (section 7)
brute_force.py         the Bellman equation (2.4) on a grid
simulated.py           the best first level by simulation
audit.py               its tables
report_figures.py      its figures
"""

from .agreement import agree, agree_with_simulation, require
from .examples import EXAMPLES, is_example, paper_model
from .scoring import compare, scorecard

__all__ = [
    "EXAMPLES",
    "agree",
    "agree_with_simulation",
    "compare",
    "is_example",
    "paper_model",
    "require",
    "scorecard",
]
