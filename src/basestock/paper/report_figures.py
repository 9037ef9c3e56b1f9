"""The figures of the replication report."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..pattern import power
from ..plots import BLUE, GREY, RED, line_styles, styled
from ..solver import solve
from .error_transmission import multiples
from .examples import EXAMPLES
from .published import published
from .simulated import RUNS, search


@styled()
def simulated_costs(section: str, periods: int, runs: int = RUNS) -> Figure:
    """Simulated cost against the first order-up-to level; later periods order optimally."""
    found = search(section, periods, runs)
    level = solve(EXAMPLES[section].model, periods).levels[-1]
    figure = Figure(figsize=(6.4, 4.2))
    axes = figure.subplots()
    axes.plot(found.tried, found.costs, "o", color=BLUE, label=f"mean of {runs:,} runs")
    axes.plot(*found.curve().linspace(), color=GREY, lw=1, zorder=1, label="smooth curve")
    label = f"simulated minimum, {found.best:.3f} ± {found.margin:.3f}"
    band = found.best - found.margin, found.best + found.margin
    axes.axvspan(*band, color=BLUE, alpha=0.25, lw=0, label=label)
    axes.axvline(level, color=RED, linestyle="--", linewidth=1, label=f"solver, {level:.3f}")
    axes.set(title=f"Example {section}: simulated cost of {periods} periods, from no stock")
    axes.set(xlabel="level ordered up to in the first period", ylabel="discounted cost")
    figure.legend(loc="outside lower center", ncols=2)
    figure.set_label(
        "The mean cost against the first period's level, with a smooth curve through it. "
        f"The simulated minimum is {found.best:.3f} ± {found.margin:.3f}, "
        f"and the solver's level is {level:.3f}"
    )
    return figure


@styled()
def error_propagation() -> Figure:
    """Section 7: each level's error when w is too low in every step, and in the first alone."""
    figure = Figure(figsize=(6.4, 6))
    titles = {
        "every step": "w too low in every step: later levels are more sensitive",
        "the first step alone": "w too low in the first step alone: the error dies out",
    }
    ends = []
    for axes, (steps, title) in zip(figure.subplots(2), titles.items(), strict=True):
        for section, look in zip(EXAMPLES, line_styles(), strict=False):
            errors = multiples(section, steps)
            axes.plot(range(1, len(errors) + 1), errors, markersize=5, label=section, **look)
            ends.append(errors[-1])
        axes.set(title=title, xlabel="level", ylabel="its error / that of level 1")
    figure.legend(axes.lines, EXAMPLES, loc="outside lower center", title="example", ncols=4)
    figure.set_label(
        f"A line for each example. Above, the error rises to at most {max(ends):.0f} times that "
        "of level 1. Below, it falls to zero"
    )
    return figure


@styled()
def four_examples(periods: int = 8) -> Figure:
    figure = Figure(figsize=(7.2, 3.6))
    uniform, exponential = figure.subplots(1, 2)
    courses = []
    for section, example in EXAMPLES.items():
        axes = uniform if example.family == "uniform" else exponential
        colour, marker, shape = (BLUE, "o", "t") if example.exponent == 1 else (RED, "x", "√t")
        policy = solve(example.model, periods)
        label = f"{section}: g(t) = {shape}"
        axes.plot(range(1, periods + 1), policy.levels, marker, ms=5, color=colour, label=label)
        courses.append(f"{section} from {policy.levels[0]:.3g} towards {policy.limit:.3g}")
        axes.axhline(policy.limit, color=colour, linestyle=":", linewidth=1)
        marks = [(int(n.n), float(n.printed)) for n in published(section) if n.quantity == "level"]
        label = "published" if example.exponent != 1 else "_"
        axes.plot(*np.transpose(marks), "o", ms=10, fillstyle="none", color="black", label=label)
    for axes, title in ((uniform, "Uniform demand"), (exponential, "Exponential demand")):
        axes.set(title=title, xlabel="periods left", ylim=(0, None), xticks=range(1, periods + 1))
        axes.legend(loc="lower right")
    uniform.set_ylabel("order up to")
    figure.set_label(
        "Each example's levels against the periods left, with the published ones ringed. "
        f"They rise in {', in '.join(courses)}"
    )
    return figure


@styled()
def sensitivity(section: str) -> Figure:
    model = EXAMPLES[section].model
    sweeps = {
        "holding_cost": ("holding cost h", np.linspace(1, 40, 10), model.holding_cost),
        "shortage_cost": ("shortage cost p", np.linspace(110, 500, 10), model.shortage_cost),
        "discount": ("discount α", np.linspace(0.7, 1, 10), model.discount),
        "pattern": ("exponent r of the pattern", np.linspace(0, 3, 10), EXAMPLES[section].exponent),
    }
    figure = Figure(figsize=(6.4, 5))
    panels = figure.subplots(2, 2, sharey=True, gridspec_kw={"wspace": 0.2})
    trends = []
    for axes, (name, (label, values, own)) in zip(panels.flat, sweeps.items(), strict=True):
        settings: list[dict[str, Any]] = [
            {name: power(value) if name == "pattern" else value} for value in values
        ]
        policies = [solve(replace(model, **setting), 3) for setting in settings]
        curves = np.transpose([[*policy.levels, policy.limit] for policy in policies])
        names = "level 1", "level 2", "level 3", "limit"
        for level, curve, look in zip(names, curves, line_styles(), strict=False):
            axes.plot(values, curve, markersize=5, markevery=3, label=level, **look)
        trend = "rises" if curves[-1, -1] > curves[-1, 0] else "falls"
        trends.append(f"{trend} with the {label}")
        axes.axvline(own, color=GREY, linestyle=":")
        axes.set_xlabel(label)
    panels[0, 0].set_title(f"Example {section}, one change at a time")
    figure.supylabel("order up to", fontsize=11)
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    figure.set_label(
        f"Levels 1 to 3 and the limit, with a panel for each change. The limit {', '.join(trends)}"
    )
    return figure
