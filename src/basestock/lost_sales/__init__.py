"""Orders for a shop whose customers do not wait. docs/lost_sales.md is its manual.

rule.py        `LostSales`: what is given, and what it answers
delivery.py    the period that an order answers for, and the order that is cheapest for it
stock.py       the distribution of the stock, period by period until the delivery
simulation.py  the long-run cost, from the model's definition
"""

from .rule import LostSales

__all__ = ["LostSales"]
