"""The figures of the replication report."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..pattern import power
from ..plots import BLUE, GREY, RED, line_styles, styled
from ..solver import solve
from .error_transmission import PERIODS_TO_LIMIT, errors_passed_on, moves_from_error_in_w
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
def error_propagation(section: str) -> Figure:
    """Both readings of section 7: an error in w for every example, and in x̄_1 for this one."""
    figure = Figure(figsize=(6.4, 6.6))
    growing, dying = figure.subplots(2)
    growths = []
    for name, look in zip(EXAMPLES, line_styles(), strict=False):
        moves = moves_from_error_in_w(name, PERIODS_TO_LIMIT)[:8]
        growing.plot(range(1, 9), moves / moves[0], markersize=5, label=name, **look)
        growths.append(moves[-1] / moves[0])
    growing.set(title="An error in w grows, up to a point", xlabel="level", ylim=(0, None))
    growing.set_ylabel("its error / that of level 1")
    growing.legend(loc="upper left", title="example", ncols=2)
    errors = np.geomspace(1e-3, 1, 10)
    dying.loglog(errors, errors, ":", color=GREY, label="if passed on in full")
    passed_on = abs(errors_passed_on(section, errors))
    for n, moved, look in zip((2, 3, 4), passed_on.T, line_styles(), strict=False):
        dying.loglog(errors, moved, markersize=5, label=f"level {n}", **look)
    for axis in (dying.xaxis, dying.yaxis):
        axis.set_major_formatter(lambda value, _: f"{value:g}")
    dying.set(title=f"An error in level 1 alone dies out (Example {section})")
    dying.set(xlabel="error put into level 1", ylabel="error passed on")
    dying.legend(loc="lower right", ncols=2)
    figure.set_label(
        f"Above, an error in w moves level 8 from {min(growths):.0f} to {max(growths):.0f} times "
        "as far as level 1, depending on the example. Below, on logarithmic axes, an error of "
        f"{errors[0]:g} in level 1 moves level 2 by only {passed_on[0, 0]:.1e}"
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
        "holding_cost": ("holding cost h", np.linspace(1, 40, 14), model.holding_cost),
        "shortage_cost": ("shortage cost p", np.linspace(110, 500, 14), model.shortage_cost),
        "discount": ("discount α", np.linspace(0.7, 1, 14), model.discount),
        "pattern": ("exponent r of the pattern", np.linspace(0, 3, 14), EXAMPLES[section].exponent),
    }
    figure = Figure(figsize=(6.4, 5))
    panels = figure.subplots(2, 2, sharey=True)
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
