"""Figures of a sales history, its plan and its replay. Notebooks import them from here."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from basestock.plots import BLUE, GREEN, GREY, ORANGE, PINK, RED, styled
from basestock.tables import amount

from .output.product import Answer
from .replay.half_split import second_half
from .replay.rules import BENCHMARK
from .replay.scores import Replay, scores

_MOST_PRODUCTS = 25
_LONGEST_NAME = 24
_MARKS = {
    "planner": ("v", PINK),
    "textbook": ("s", ORANGE),
    "paper": ("^", GREEN),
    "forecast": ("o", BLUE),
    "hindsight": ("x", GREY),
    "lost_sales": ("D", RED),
}


@styled()
def overview(plan: Answer) -> Figure:
    """Draw a plan's sales, demand and pattern, and its levels if it has a horizon."""
    level = plan.levels[-1]
    period = plan.history.calendar.unit
    figure = Figure(figsize=(6.8, 5.6))
    panels = figure.subplot_mosaic("ab;cd" if plan.periods else "aa;bc")
    _draw_sales(panels["a"], plan)
    demand = panels["b"]
    demand.hist(plan.outlook.totals, bins=20, color=BLUE, alpha=0.4)
    if np.isfinite(level):
        demand.axvline(level, color=RED, linestyle="--", label=f"order up to {amount(level)}")
    demand.set(title="Demand", xlabel=f"sold in a {period}", ylabel=f"{period}s")
    demand.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    pattern = panels["c"]
    times = np.union1d(np.linspace(0, 1, 101), plan.pattern.corners)
    pattern.plot(times, plan.pattern(times), linewidth=3, alpha=0.6)
    pattern.plot([0, 1], [0, 1], ":", color="black", label="an even pattern")
    pattern.set(title="Pattern", xlabel=f"time in the {period}", ylabel="share sold")
    if levels := panels.get("d"):
        levels.plot(np.arange(1, len(plan.levels) + 1), plan.levels, ".-")
        levels.set(title="Levels", xlabel=f"{period}s left", ylabel="order up to", ylim=(0, None))
        levels.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    figure.legend(loc="outside lower center", ncols=3)
    figure.set_label(_describe_overview(plan))
    return figure


def _describe_overview(plan: Answer) -> str:
    period = plan.history.calendar.unit
    sales = f"the sales of each {period}"
    if plan.forecast:
        sales += f", and a forecast of {amount(plan.mean, 4)}"
    demand = "a histogram of demand"
    if np.isfinite(plan.levels[-1]):
        demand += f", with a line at the level of {amount(plan.levels[-1])}"
    panels = [sales, demand, f"the share sold as a {period} goes by, beside an even pattern"]
    if plan.periods:
        panels.append(f"the level against the {period}s left")
    return f"The panels show {'; '.join(panels)}"


def _draw_sales(axes: Axes, plan: Answer) -> None:
    calendar = plan.history.calendar
    if plan.order_date:
        times = date2num([*map(calendar.first_day, range(calendar.periods)), plan.order_date])
        locator = AutoDateLocator(minticks=2, maxticks=4 if plan.periods else 8)
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
        axes.set_ylabel(f"sold in a {calendar.unit}")
    else:
        times = np.arange(1, calendar.periods + 2)
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        axes.set_xlabel(calendar.unit)
    axes.plot(times[:-1], plan.history.totals[0], ".-", linewidth=1, markersize=2)
    if plan.forecast:
        axes.plot(times[-1], plan.mean, "o", color=GREEN, label=f"forecast {amount(plan.mean, 4)}")
    axes.set(title=f"Sales of {plan.name[:_LONGEST_NAME]}", ylim=(0, None))


@styled()
def costs_by_rule(replays: Sequence[Replay], title: str = "Cost in the replay") -> Figure:
    """Draw each rule's cost as a share of the fill-rate rule's, under a `title`.

    `replays` is a backtest's list of that name. The 25 dearest products get a row each, and all of
    them together get one more.
    """
    dearest = sorted(replays, key=lambda each: -scores([each])[BENCHMARK]["cost"])[:_MOST_PRODUCTS]
    rows = [(each.name[:_LONGEST_NAME], scores([each])) for each in replays if each in dearest]
    if len(replays) > 1:
        rows.append((f"all {len(replays):,}", scores(replays)))
    figure = Figure(figsize=(6.4, 1.9 + 0.3 * len(rows)))
    axes = figure.subplots()
    axes.axvline(1, color=GREY, label=BENCHMARK)
    overall = []
    for n, rule in enumerate(rule for rule in replays[0].levels if rule != BENCHMARK):
        marker, colour = _MARKS[rule]
        shares = [s[rule]["cost"] / (s[BENCHMARK]["cost"] or np.nan) for _, s in rows]
        heights = np.arange(len(rows)) + 0.14 * (n - 2)  # a little apart, so that none hides
        axes.plot(shares, heights, marker, color=colour, markersize=5, label=rule)
        if np.isfinite(shares[-1]):
            overall.append(f"{rule} {shares[-1]:.3f}")
    for row in range(0, len(rows), 2):
        axes.axhspan(row - 0.5, row + 0.5, color=GREY, alpha=0.08, lw=0)
    axes.set_yticks(range(len(rows)), [name for name, _ in rows])
    axes.set(title=title, xlabel="as a share of the fill-rate rule's")
    # The parts of a row's name. A product that has a column to itself is filed under "column".
    headings = ["product" if heading == "column" else heading for heading in replays[0].product]
    axes.set_ylabel(" / ".join(headings))
    axes.set_ylim(len(rows) - 0.5, -0.5)
    figure.legend(loc="outside lower center", ncols=3)
    figure.set_label(
        "Marks give each rule's cost as a share of the fill-rate rule's, by product. "
        f"In all: {', '.join(overall) or 'no shares, since that rule cost nothing'}"
    )
    return figure


@styled()
def replayed_stock(plan: Answer, periods: int = 12) -> Figure:
    """Draw the stock in the first `periods` of the second half of a plan's history.

    It is shown under the paper's level and the textbook's, both fitted on the first half.
    """
    figure = Figure()
    axes = figure.subplots()
    levels, simulation = second_half(plan)
    _, before, after = simulation.stock(levels, levels)
    times = simulation.timeline.times.repeat(2)[1:-1]  # the start and end of each piece
    stock = np.stack([before, after], axis=-1).reshape(len(levels), -1)
    shown = times <= periods
    for i, rule, colour, dash in ((1, "textbook", GREY, "--"), (0, "paper", BLUE, "-")):
        label = f"{rule}: up to {amount(levels[i, 0])}"
        axes.plot(times[shown], stock[i, shown], dash, color=colour, lw=1.3, label=label)
    axes.axhline(0, color=RED, linewidth=0.8)
    axes.set(title=f"Stock of {plan.name} in the replay", ylabel="stock")
    axes.set_xlabel(f"{plan.history.calendar.unit}s into the second half")
    figure.legend(loc="outside lower center", ncols=2)
    figure.set_label(
        f"The stock against time, when ordering up to the paper's level of {amount(levels[0, 0])} "
        f"and up to the textbook's of {amount(levels[1, 0])}"
    )
    return figure
