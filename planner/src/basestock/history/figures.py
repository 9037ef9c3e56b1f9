"""Figures of a sales history, its plan and its replay. Notebooks import them from here."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from basestock.plots import COLOURS, GREY, styled
from basestock.tables import amount

from .output.product import Answer
from .replay.rules import BENCHMARK
from .replay.scores import Replay, scores

BLUE, RED, GREEN, ORANGE, PINK, _ = COLOURS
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
