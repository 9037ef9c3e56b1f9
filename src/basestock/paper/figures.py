"""The figures of the four example notebooks."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..model import Model
from ..plots import BLUE, GREY, RED, styled
from ..solver import Policy
from .examples import EXAMPLES
from .marginals import REACH, marginals
from .published import published

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def _figure(height: float = 3.8, right: float = 0.98) -> Figure:
    """Fixed margins, because an automatic layout draws everything twice."""
    figure = Figure(figsize=(6.4, height), layout="none")  # type: ignore[arg-type]
    figure.subplots_adjust(left=0.13, right=right, bottom=0.15, top=0.89, wspace=0.08)
    return figure


@styled()
def stock_through_period(model: Model, level: float) -> Figure:
    """The paper's Figures 1 and 2: z − g(t) b for a demand that the stock covers, and one not."""
    figure = _figure(height=3.4)
    panels = figure.subplots(1, 2, sharey=True)
    t = np.linspace(0, 1, 201) ** 2
    for axes, ratio, title in zip(panels, (0.7, 1.6), ("is met", "is not"), strict=True):
        stock = level - model.pattern(t) * ratio * level
        axes.plot(t, stock, color="black")
        axes.fill_between(t, stock.clip(0), color=BLUE, alpha=0.25, lw=0, label="held: costs h")
        axes.fill_between(t, stock.clip(max=0), color=RED, alpha=0.4, lw=0, label="owed: costs p")
        axes.axhline(0, color=GREY, linewidth=0.8)
        axes.set(title=f"Demand of {ratio * level:.3g} {title}", xlabel="time in the period, t")
    panels[0].set_ylabel("stock, z − g(t) b")
    panels[1].legend(loc="upper right")
    return figure


@styled()
def marginal_curves(policy: Policy) -> Figure:
    """The first few u_n, each from the level before it, with their roots."""
    figure = _figure(right=0.71)
    axes = figure.subplots()
    roots, curves = marginals(policy.model, min(len(policy.levels), 5))
    for n, (start, root, u) in enumerate(zip([0, *roots], roots, curves, strict=False)):
        z = np.linspace(start, REACH * policy.limit, 200)
        (line,) = axes.plot(z, u(z), label=f"u{n}".translate(_SUBSCRIPTS) + f", root {root:.5g}")
        axes.plot(root, 0, "o", color=line.get_color(), zorder=3)
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.axvline(policy.limit, color=GREY, linestyle=":", label=f"limit {policy.limit:.5g}")
    axes.set(title="Each level is the root of a curve", xlabel="stock after ordering, z")
    axes.set_ylabel("cost of one more unit / (h + p)")
    figure.legend(loc="center right")
    return figure


@styled()
def levels_to_limit(section: str, policy: Policy, other: Policy | None = None) -> Figure:
    """The levels and their limit, with the published values if they apply."""
    figure = _figure()
    axes = figure.subplots()
    periods = np.arange(1, len(policy.levels) + 1)
    axes.plot(periods, policy.levels, ".-", markersize=9, color=BLUE, label="computed")
    axes.axhline(policy.limit, color=GREY, linestyle=":", label=f"limit {policy.limit:.5g}")
    if other:
        axes.plot(periods, other.levels, ".--", color=GREY, label="with even demand, g(t) = t")
    if EXAMPLES[section].describes(policy.model):
        marks = [number for number in published(section) if number.quantity == "level"]
        x, y = [int(mark.n) for mark in marks], [float(mark.printed) for mark in marks]
        axes.plot(x, y, "o", markersize=12, fillstyle="none", color=RED, label="published")
        offset, side = ((-9, 7), "right") if other else ((10, -12), "left")
        for mark, point in zip(marks, zip(x, y, strict=True), strict=True):
            axes.annotate(
                mark.printed, point, offset, textcoords="offset points", ha=side, color=RED
            )
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(title=f"Example {section}: the levels rise to their limit", xlabel="periods left, n")
    axes.set(ylabel="order up to", xlim=(-0.5 if other else 0, None), ylim=(0, 1.15 * policy.limit))
    axes.legend(loc="lower right")
    return figure
