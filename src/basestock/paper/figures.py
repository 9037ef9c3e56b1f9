"""The figures of the method and example notebooks.

Values go in titles and legends, never beside a point, so that no parameters make labels collide.
Lines and areas differ in grey too. Each figure's label describes it, for `plots.alt_text`.
"""

import textwrap
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.textpath import TextPath
from matplotlib.ticker import MaxNLocator, NullFormatter

from ..checks import Array
from ..model import Model
from ..plots import BLUE, COLOURS, DASHES, GREEN, GREY, RED, line_styles, styled
from ..policy import Policy
from .examples import EXAMPLES, is_example
from .marginals import marginals
from .published import published
from .typeset import typeset

_REACH = 1.2  # times the limit, which is safely inside the range of `marginals`
_MOST_PANELS = 4
_MOST_MARKS = 60  # in a panel of whole stocks
_TITLE_WIDTH = 370  # points, which fit above the axes
_SHORT_LABEL = 16  # characters, for a legend of three columns
_LONG_HORIZON = 30  # beyond it, a linear axis would crush the rise against its left edge


@styled()
def stock_through_period(model: Model, level: float) -> Figure:
    """z − g(t) b for a demand that the stock covers, and for one that it does not."""
    figure = Figure(figsize=(6.4, 3.6))
    panels = figure.subplots(1, 2, sharey=True)
    t = np.linspace(0, 1, 201) ** 2
    for axes, ratio, title in zip(panels, (0.7, 1.6), ("is met", "is not"), strict=True):
        stock = level - model.pattern(t) * ratio * level
        axes.plot(t, stock, color="black")
        axes.fill_between(t, stock.clip(0), color=BLUE, alpha=0.25, lw=0, label="held: costs h")
        hatched = {"hatch": "////", "edgecolor": RED, "facecolor": "none", "linewidth": 0}
        axes.fill_between(t, stock.clip(max=0), label="owed: costs p", **hatched)
        axes.axhline(0, color=GREY, linewidth=0.8)
        axes.set(title=f"Demand of {ratio * level:.3g} {title}", xlabel="time in the period, t")
    panels[0].set_ylabel("stock, z − g(t) b")
    figure.legend(*panels[1].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    figure.set_label(
        f"A stock of {level:.3g} falls through the period. On the left some is left at the end, "
        "and on the right it runs out. Stock held is shaded, and stock owed is hatched"
    )
    return figure


@styled()
def share_in_stock(policy: Policy) -> Figure:
    """w, with the first level and the limit marked on it."""
    figure = Figure()
    axes = figure.subplots()
    z = _REACH * (policy.limit or 1) * np.linspace(0, 1, 61) ** 2
    axes.plot(z, policy.time_in_stock(z), color=BLUE)
    labels = []
    for name, target, root, level, colour, marker in [
        ("κ", policy.model.kappa, "level 1", policy.levels[0], GREEN, "o"),
        ("θ", policy.model.theta, "the limit", policy.limit, RED, "x"),
    ]:
        share = policy.time_in_stock(level)
        label = f"w = {name} = {target:.6g} at {root}, {level:.5g}"
        if abs(share - target) > 1e-6:  # as when levels are whole numbers
            label = f"w = {share:.6g} at {root}, {level:.6g}, beside {name} = {target:.6g}"
        labels.append(label)
        corner = [0, level, level], [share, share, 0]
        axes.plot(*corner, f":{marker}", color=colour, markevery=[1], label=label)
    axes.set(title="The share of a period spent in stock", xlabel="stock after ordering, z")
    axes.set(ylabel="w(z)", xlim=(0, None), ylim=(0, None))
    figure.legend(loc="outside lower center")
    figure.set_label(f"The curve w rises with the stock after ordering: {'; '.join(labels)}")
    return figure


@styled()
def curves_to_theta(
    z: Array, w: Array, curves: list[Array], levels: list[float], theta: float
) -> Figure:
    """The picture of the method: w, and w_0, w_1, ... crossing θ at the levels."""
    figure = Figure(figsize=(6.4, 4.6))
    axes = figure.subplots()
    axes.axhline(theta, color=GREY, linewidth=0.8)
    axes.annotate("θ", (0, theta), xytext=(4, 4), textcoords="offset points", color=GREY)
    axes.plot(z, w, color="black", label="w")
    for n, (curve, level) in enumerate(zip(curves, levels, strict=True)):
        defined = z >= (levels[n - 1] if n else 0)
        label = typeset(f"w_{n} meets θ at level {n + 1}, {level:.4f}")
        dash = DASHES[1 + n % 3]  # w has the solid line
        axes.plot(z[defined], curve[defined], linestyle=dash, color=COLOURS[n], label=label)
        axes.plot([level, level], [theta, 0], "-o", color=COLOURS[n], lw=0.5, markevery=[0])
    axes.set(title="Each curve meets θ at the next level", xlabel="stock after ordering, z")
    axes.set(xlim=(0, z[-1]), ylim=(0, None))
    figure.legend(loc="outside lower center", ncols=2)
    _, (_, *crossings) = axes.get_legend_handles_labels()
    figure.set_label(f"Against the stock, w and the curves above it: {'; '.join(crossings)}")
    return figure


@styled()
def marginal_costs(policy: Policy) -> Figure:
    """The first few u_n, a panel to each, from the level before it and through its root."""
    is_whole = policy.model.B.whole_units
    _, curves = marginals(policy.model, min(len(policy.levels), _MOST_PANELS))
    relation = "≥ 0 from" if is_whole else "is zero at"
    figure = Figure(figsize=(6.4, 1.2 + 1.05 * len(curves)))
    panels = figure.subplots(len(curves), sharex=True, squeeze=False)[:, 0]
    for n, (axes, root, u) in enumerate(zip(panels, policy.levels, curves, strict=False)):
        start = policy.levels[n - 1] if n else 0
        if is_whole:
            z = np.unique(np.linspace(start, policy.limit, _MOST_MARKS).round())
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        else:
            z = start + (_REACH * policy.limit - start) * np.linspace(0, 1, 200) ** 2
        axes.plot(z, u(z), "+" if is_whole else "-", color=BLUE)
        axes.plot(root, u(root), "o", color=RED, zorder=3)
        axes.axhline(0, color=GREY, linewidth=0.8, zorder=1)
        limit = axes.axvline(policy.limit, color=GREY, linestyle=":")
        axes.set_title(typeset(f"u_{n} {relation} level {n + 1}, {root:.6g}"), fontsize=11)
        axes.yaxis.set_major_locator(MaxNLocator(3))
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:.3g}".replace("-", "−"))
        axes.margins(y=0.15)
    panels[-1].set_xlabel("stock after ordering, z")
    figure.legend([limit], [f"limit {policy.limit:.6g}"], loc="outside lower center")
    figure.set_label(
        "Each panel plots the cost of one more unit against the stock, with a dot at its level. "
        f"A dotted line marks the limit, {policy.limit:.6g}"
    )
    return figure


@styled()
def levels_to_limit(section: str, policy: Policy, other: Policy | None = None) -> Figure:
    """The levels and their limit, with the published values if they apply.

    The title names the `section`, unless that would pass another model off as the paper's.
    """
    figure = Figure(figsize=(6.4, 4))
    axes = figure.subplots()
    periods = np.arange(1, len(policy.levels) + 1)
    axes.plot(periods, policy.levels, "o", markersize=5, color=BLUE, label="computed")
    axes.axhline(policy.limit, color=GREY, linestyle=":", label=f"limit {policy.limit:.5g}")
    sentences = [
        f"Dots give the level against the periods left, from {policy.levels[0]:.5g} with 1 left "
        f"to {policy.levels[-1]:.5g} with {len(periods):,}, and the limit is {policy.limit:.5g}"
    ]
    if other:
        axes.plot(periods, other.levels, "x", color=GREY, label="with even demand, g(t) = t")
        sentences.append(f"Crosses give the levels for even demand, up to {other.levels[-1]:.5g}")
    is_published = is_example(section, policy.model)
    if is_published:
        marks = [n.printed for n in published(section) if n.quantity == "level"][: len(periods)]
        label = f"published: {', '.join(marks)}"
        points = periods[: len(marks)], [*map(float, marks)]
        axes.plot(*points, "o", markersize=12, fillstyle="none", color=RED, label=label)
        sentences.append(f"Rings mark the published levels, {', '.join(marks)}")
    if is_published or section not in EXAMPLES:
        axes.set_title(f"Example {section}: {_course(policy)}")
    else:
        axes.set_title(_course(policy).capitalize())
    _label_levels(axes, len(periods))
    axes.set_ylim(0, 1.1 * (policy.limit or 1))
    figure.legend(loc="outside lower center", ncols=2)
    figure.set_label(". ".join(sentences))
    return figure


@styled()
def levels_of_sweep(
    levels: Mapping[str, list[float]],
    legend_title: str,
    *,
    title: str = "The levels of each combination",
) -> Figure:
    """A line of `levels` for each label, under a `title`. Up to 36 lines differ in marker."""
    columns = 3 if max(map(len, levels)) <= _SHORT_LABEL else 1
    rows = -(-len(levels) // columns)
    title_lines = _wrapped(title)
    figure = Figure(figsize=(6.4, 4 + 0.22 * (len(title_lines) + rows)))
    axes = figure.subplots()
    for (label, line), look in zip(levels.items(), line_styles(), strict=False):
        periods = np.arange(1, len(line) + 1)
        axes.plot(periods, line, markersize=7, markeredgewidth=0.8, lw=1, label=label, **look)
    axes.set_title("\n".join(title_lines))
    _label_levels(axes, max(map(len, levels.values())))
    figure.legend(loc="outside lower center", ncols=columns, title=legend_title)
    every_level = np.concatenate([*levels.values()])
    figure.set_label(
        f"The level against the periods left, with a line for each value of {legend_title}. "
        f"The levels lie between {every_level.min():.5g} and {every_level.max():.5g}"
    )
    return figure


def _wrapped(title: str) -> list[str]:
    """The lines of a title. They are measured, since 60 capitals are far wider than 60 i's."""
    for characters in range(60, 20, -5):
        lines = textwrap.wrap(title, characters)
        plain = [line.replace("$", "S") for line in lines]  # TextPath would parse a formula
        if all(TextPath((0, 0), line, size=12).get_extents().x1 <= _TITLE_WIDTH for line in plain):
            break
    return lines


def _label_levels(axes: Axes, periods: int) -> None:
    """Set up the axes for levels against the periods left."""
    if periods > _LONG_HORIZON:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter(lambda value, _: f"{value:,.0f}")
        axes.xaxis.set_minor_formatter(NullFormatter())
    else:
        axes.set_xlim(0.5, periods + 0.5)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set(xlabel="periods left, n", ylabel="order up to")


def _course(policy: Policy) -> str:
    """Describe how the levels move towards the limit, for the figure's title."""
    if policy.levels[0] >= 0.995 * policy.limit:  # which may be 0, for whole units
        return "the levels start at their limit"
    first, last = policy.levels[[0, -1]] / policy.limit
    if last - first < 0.005:
        return "the limit is still to come"
    return f"the levels rise {'to' if last > 0.995 else 'towards'} their limit"
