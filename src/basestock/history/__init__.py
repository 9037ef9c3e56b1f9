"""From a sales history to an order. docs/history.md is its manual, and planning.py its steps.

reading/     a file to its sales, with a reason for every row that is left out
demand/      the sales to one table of products by days, in which a cell may be unknown
forecast/    the table to each product's coming demand
orders/      that demand and the product's terms to an order, through the solver
output/      the orders as text and as a sheet; figures.py draws them
replay/      the same steps at each past date, beside other rules, and what they would have cost

caution.py and flags.py have the warnings and the suggested flags that all of those use.
"""

from .output.plans import Plan, Plans
from .planning import plan
from .replay import backtest

__all__ = ["Plan", "Plans", "backtest", "plan"]
