"""From a sales history to an order. docs/history.md is its manual, and planning.py its steps.

reading/     a file to its sales, with a reason for every row that is left out
demand/      the sales to one table of products by days, in which a cell may be unknown
forecast/    the table to each product's coming demand
orders/      that demand and the product's terms to an order, through the solver
warnings/    what may be wrong with each order
output/      the orders as text and as a sheet; figures.py draws them
replay/      the backtest: the same steps at each past date, beside other rules
cli/         the `plan` and `backtest` commands

All of those share:

calendar.py  the history's periods, and the slots that they are cut into
questions.py `Question`, which stops a run or skips a product
flags.py     those flags, spelt for a shell
progress.py  the progress bar

tests/ has the same folders. "Level" always means the order-up-to level, and the forecast's
smoothed mean is its "baseline".
"""

from .output.plans import Plan, Plans
from .planning import plan
from .replay import backtest

__all__ = ["Plan", "Plans", "backtest", "plan"]
