"""What each rule would have cost on the past, refitted period by period.

trial.py       `backtest`, and its steps
dates.py       when each product is ordered
backlog.py     the loop over those dates, for a shop whose customers wait
leaving.py     the same if they leave; shop.py follows its stock
rules.py       each rule's level at one date
rivals.py      the forecast of the rules that planners use
ledger.py      what those levels cost on the sales that followed
scores.py      how each rule did; report.py shows it
half_split.py  one fit on half of a history, for copies of the first release's notebook
"""

from .half_split import FEWEST_PERIODS, comparison
from .trial import backtest

__all__ = ["FEWEST_PERIODS", "backtest", "comparison"]
