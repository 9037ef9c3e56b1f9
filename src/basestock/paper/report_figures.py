"""The figures of the replication report."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..pattern import power
from ..plots import BLUE, COLOURS, GREY, RED, styled
from ..solver import solve
from .error_transmission import errors_passed_on, moves_from_error_in_w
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
    axes.axvline(level, color=RED, linewidth=1, label=f"solver, {level:.3f}")
    axes.set(title=f"Example {section}: simulated cost of {periods} periods, from no stock")
    axes.set(xlabel="level ordered up to in the first period", ylabel="discounted cost")
    figure.legend(loc="outside lower center", ncols=2)
    return figure


@styled()
def error_propagation(section: str) -> Figure:
    """Both readings of section 7: an error in w for every example, and in x̄_1 for this one."""
    figure = Figure(figsize=(6.4, 6.6))
    growing, dying = figure.subplots(2)
    for name, marker in zip(EXAMPLES, "os^D", strict=True):
        moves = moves_from_error_in_w(name, 8)
        growing.plot(range(1, 9), moves / moves[0], marker=marker, markersize=4, label=name)
    growing.set(title="An error in w grows, up to a point", xlabel="level", ylim=(0, None))
    growing.set_ylabel("its error / that of level 1")
    growing.legend(loc="upper left", title="example", ncols=2)
    errors = np.geomspace(1e-3, 1, 10)
    dying.loglog(errors, errors, ":", color=GREY, label="if passed on in full")
    for n, moved in enumerate(errors_passed_on(section, errors).T, 2):
        dying.loglog(errors, abs(moved), ".-", label=f"level {n}")
    for axis in (dying.xaxis, dying.yaxis):
        axis.set_major_formatter(lambda value, _: f"{value:g}")
    dying.set(title=f"An error in level 1 alone dies out (Example {section})")
    dying.set(xlabel="error put into level 1", ylabel="error passed on")
    dying.legend(loc="lower right", ncols=2)
    return figure


@styled()
def four_examples(periods: int = 8) -> Figure:
    figure = Figure(figsize=(7.2, 3.6))
    uniform, exponential = figure.subplots(1, 2)
    for section, example in EXAMPLES.items():
        axes = uniform if example.family == "uniform" else exponential
        colour, shape = (BLUE, "t") if example.exponent == 1 else (RED, "√t")
        policy = solve(example.model, periods)
        label = f"{section}: g(t) = {shape}"
        axes.plot(range(1, periods + 1), policy.levels, "o", ms=4, color=colour, label=label)
        axes.axhline(policy.limit, color=colour, linestyle=":", linewidth=1)
        marks = [(int(n.n), float(n.printed)) for n in published(section) if n.quantity == "level"]
        label = "published" if example.exponent != 1 else "_"
        axes.plot(*np.transpose(marks), "o", ms=9, fillstyle="none", color="black", label=label)
    for axes, title in ((uniform, "Uniform demand"), (exponential, "Exponential demand")):
        axes.set(title=title, xlabel="periods left", ylim=(0, None), xticks=range(1, periods + 1))
        axes.legend(loc="lower right")
    uniform.set_ylabel("order up to")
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
    for axes, (name, (label, values, own)) in zip(panels.flat, sweeps.items(), strict=True):
        settings: list[dict[str, Any]] = [
            {name: power(value) if name == "pattern" else value} for value in values
        ]
        policies = [solve(replace(model, **setting), 3) for setting in settings]
        curves = np.transpose([[*policy.levels, policy.limit] for policy in policies])
        for n, curve in enumerate(curves, 1):
            axes.plot(values, curve, color=COLOURS[n - 1], label=f"level {n}" if n < 4 else "limit")
        axes.axvline(own, color=GREY, linestyle=":")
        axes.set_xlabel(label)
    panels[0, 0].set_title(f"Example {section}, one change at a time")
    figure.supylabel("order up to", fontsize=11)
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure
