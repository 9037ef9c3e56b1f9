"""Figures of a sales history and its plan."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..plots import BLUE, GREY, RED, styled
from .planning import Plan
from .replay import backtest


@styled()
def overview(plan: Plan) -> Figure:
    """Demand, pattern and levels."""
    totals = plan._history.totals
    period = plan.read["period"].replace("row", "period")
    figure = Figure(figsize=(6.8, 5.4))
    (sales, demand), (pattern, levels) = figure.subplots(2, 2)
    sales.plot(np.arange(1, len(totals) + 1), totals, linewidth=1)
    sales.set(title=f"Sales of {plan.read['column']}", xlabel=period, ylim=(0, None))
    demand.hist(totals, bins=20, color=BLUE, alpha=0.6)
    demand.axvline(plan.limit, color=RED, label=f"limit {plan.limit:.7g}")
    demand.set(title="Demand", xlabel=f"sold in a {period}", ylabel=f"{period}s")
    demand.margins(y=0.2)
    demand.legend(loc="upper right", frameon=True, edgecolor="white", framealpha=1)
    g = plan._policy.model.g
    times = np.union1d(np.linspace(0, 1, 101), g.corners)
    pattern.plot(times, g(times), label="pattern g")
    pattern.plot([0, 1], [0, 1], ":", color=GREY, label="even")
    pattern.set(title="Pattern", xlabel=f"time in the {period}", ylabel="share sold")
    pattern.legend(loc="lower right")
    levels.plot(np.arange(1, len(plan.levels) + 1), plan.levels, ".-")
    levels.axhline(plan.limit, color=RED, linewidth=1, zorder=1)
    levels.set(title="Levels", xlabel=f"{period}s left", ylabel="order up to", ylim=(0, None))
    for axis in (levels.xaxis, sales.xaxis, demand.yaxis):
        axis.set_major_locator(MaxNLocator(5, integer=True))
    return figure


@styled()
def replayed_stock(plan: Plan, periods: int = 12) -> Figure:
    """The stock through the first replayed periods, under the paper's level and the textbook's."""
    figure = Figure()
    axes = figure.subplots()
    results = backtest(plan)
    for rule, colour in (("textbook", GREY), ("paper", BLUE)):
        stock = results[rule].stock[:periods]
        times = np.arange(len(stock))[:, None] + np.linspace(0, 1, stock.shape[1])
        label = f"{rule}: up to {results[rule].level:.7g}"
        axes.plot(times.ravel(), stock.ravel(), color=colour, linewidth=1.3, label=label)
    axes.axhline(0, color=RED, linewidth=0.8)
    axes.set(title=f"Stock of {plan.read['column']} in the replay", ylabel="stock")
    axes.set_xlabel(f"{plan.read['period'].replace('row', 'period')}s into the second half")
    figure.legend(loc="outside lower center", ncols=2)
    return figure
