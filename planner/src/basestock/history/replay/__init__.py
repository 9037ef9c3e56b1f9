"""The backtest: what each rule would have cost on the past, refitted period by period.

backtesting.py            `backtest`, and its steps
dates.py                  when each product is ordered
rules.py                  each rule's order-up-to level at one date
safety_stock.py           the smoothing and the safety stock of the rules that planners use
backlog.py                the loop over those dates, if unmet demand is backlogged
simulation.py             the stock and the costs that its levels lead to
lost_sales.py             the loop if unmet demand is lost
lost_sales_simulation.py  its stock and costs
scores.py                 how each rule did; report.py shows it
"""

from .backtesting import backtest

__all__ = ["backtest"]
