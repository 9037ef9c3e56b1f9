"""Figures of a sales history, its plan and its replay."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..plots import BLUE, GREEN, GREY, ORANGE, RED, styled
from ..tables import amount
from .fit import Fitted
from .half_split import second_half
from .scores import RULES, Replay, scores

_MOST_PRODUCTS = 25
_LONGEST_NAME = 24


@styled()
def overview(plan: Fitted) -> Figure:
    """Demand and pattern, and the levels if there is a horizon."""
    totals, level = plan.fit.history.totals, plan.levels[-1]
    period = plan.fit.history.unit
    figure = Figure(figsize=(6.8, 5.6))
    panels = figure.subplot_mosaic("ab;cd" if plan.periods else "aa;bc")
    sales, demand, pattern = (panels[name] for name in "abc")
    sales.plot(np.arange(1, len(totals) + 1), totals, linewidth=1)
    sales.set(title=f"Sales of {plan.name[:_LONGEST_NAME]}", xlabel=period, ylim=(0, None))
    if plan.fit.forecast:
        mean = plan.fit.forecast.means[0]
        sales.plot(len(totals) + 1, mean, "o", color=GREEN, label=f"forecast {amount(mean, 4)}")
    demand.hist(totals, bins=20, color=BLUE, alpha=0.6)
    if np.isfinite(level):
        demand.axvline(level, color=RED, label=f"order up to {amount(level)}")
    demand.set(title="Demand", xlabel=f"sold in a {period}", ylabel=f"{period}s")
    g = plan.fit.model.g
    times = np.union1d(np.linspace(0, 1, 101), g.corners)
    pattern.plot(times, g(times), linewidth=3, alpha=0.6)
    pattern.plot([0, 1], [0, 1], ":", color="black", label="an even pattern")
    pattern.set(title="Pattern", xlabel=f"time in the {period}", ylabel="share sold")
    if levels := panels.get("d"):
        levels.plot(np.arange(1, len(plan.levels) + 1), plan.levels, ".-")
        levels.set(title="Levels", xlabel=f"{period}s left", ylabel="order up to", ylim=(0, None))
        levels.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    for axis in (sales.xaxis, demand.yaxis):
        axis.set_major_locator(MaxNLocator(5, integer=True))
    figure.legend(loc="outside lower center", ncols=3)
    return figure


@styled()
def costs_by_rule(replays: Sequence[Replay]) -> Figure:
    """Each rule's cost as a share of the planner's, for the dearest products and for all."""
    dearest = sorted(replays, key=lambda each: -each.outcome.costs[0].sum())[:_MOST_PRODUCTS]
    rows = [(each.name[:_LONGEST_NAME], scores([each])) for each in replays if each in dearest]
    rows += [(f"all {len(replays):,}", scores(replays))] * (len(replays) > 1)
    figure = Figure(figsize=(6.4, 1.7 + 0.3 * len(rows)))
    axes = figure.subplots()
    axes.axvline(1, color=GREY, label="planner")
    marks = zip(list(RULES)[1:], "s^ox", (ORANGE, GREEN, BLUE, GREY), strict=True)
    for n, (rule, marker, colour) in enumerate(marks):
        shares = [s[rule]["cost"] / (s["planner"]["cost"] or np.nan) for _, s in rows]
        heights = np.arange(len(rows)) + 0.16 * (n - 1.5)  # a little apart, so that none hides
        axes.plot(shares, heights, marker, color=colour, markersize=5, label=rule)
    for row in range(0, len(rows), 2):
        axes.axhspan(row - 0.5, row + 0.5, color=GREY, alpha=0.08, lw=0)
    axes.set_yticks(range(len(rows)), [name for name, _ in rows])
    axes.set(
        title="Cost in the replay",
        xlabel="as a share of the planner's",
        ylim=(len(rows) - 0.5, -0.5),
    )
    figure.legend(loc="outside lower center", ncols=5, columnspacing=1, handletextpad=0.3)
    return figure


@styled()
def replayed_stock(plan: Fitted, periods: int = 12) -> Figure:
    """The stock in the second half, under the paper's level and the textbook's from the first."""
    figure = Figure()
    axes = figure.subplots()
    levels, outcome = second_half(plan.fit)
    shown = outcome.times <= periods
    for i, rule, colour in ((1, "textbook", GREY), (0, "paper", BLUE)):
        label = f"{rule}: up to {amount(levels[i])}"
        axes.plot(outcome.times[shown], outcome.stock[i, shown], color=colour, lw=1.3, label=label)
    axes.axhline(0, color=RED, linewidth=0.8)
    axes.set(title=f"Stock of {plan.name} in the replay", ylabel="stock")
    axes.set_xlabel(f"{plan.fit.history.unit}s into the second half")
    figure.legend(loc="outside lower center", ncols=2)
    return figure
