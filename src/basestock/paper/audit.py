"""The report's tables: optimality, what the paper leaves unsaid, and what lies beyond it."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np
from scipy import optimize

from ..pattern import power
from ..solver import solve
from ..tables import Table
from .agreement import agree
from .brute_force import solve_on_grid
from .claims import Evidence, evidence, levels_at_mean
from .error_transmission import ERROR_IN_W, STEPS, errors_passed_on, multiples
from .examples import EXAMPLES, to_thousandths
from .marginals import marginals
from .published import published
from .scoring import Scorecard
from .typeset import PaperTable

GRID_COST_ERROR = 0.2  # times the square of the step, as a share of the mean demand


def grid_errors(section: str, cells_per_mean: int, periods: int = 4) -> tuple[float, float]:
    """The largest gap between the brute-force levels and ours, and the relative gap in f_N(0)."""
    model = EXAMPLES[section].model
    policy = solve(model, periods)
    grid = solve_on_grid(model, periods, model.demand.mean() / cells_per_mean)
    if not grid.orders_up_to:
        raise AssertionError(f"the best policy for {section} on the grid is not order-up-to")
    level_gap = float(abs(grid.levels - policy.levels).max())
    return level_gap, abs(grid.cost(0) / policy.expected_cost(0) - 1)


def grid_convergence() -> Table:
    """Raises unless the levels are within half a step, and the costs within GRID_COST_ERROR."""
    rows = []
    for section, example in EXAMPLES.items():
        for cells in (4, 20, 100):
            level_gap, cost_gap = grid_errors(section, cells)
            step = example.model.demand.mean() / cells
            agree(f"the gap in a level of {section}", level_gap, 0, within=step / 2)
            agree(f"the gap in the cost of {section}", cost_gap, 0, GRID_COST_ERROR / cells**2)
            rows.append([section, f"{step:g}", f"{level_gap:.3f}", f"{cost_gap:.0e}"])
    return Table(["example", "grid step", "worst gap in a level", "relative gap in cost"], rows)


def errors_by_step() -> Table:
    """What a small error in w does to later levels, by the steps in which it is made."""
    rows = [
        [section, steps, *(f"{each:.3f}" for each in multiples(section, steps)[[1, 2, 3, -1]])]
        for section in EXAMPLES
        for steps in STEPS
    ]
    caption = f"Each level's error, as a multiple of level 1's when w is {ERROR_IN_W:.5f} too low."
    header = ["example", "w is too low in", "level 2", "level 3", "level 4", "limit"]
    return Table(header, rows, caption)


def rounding_errors(error: float = 0.001) -> Table:
    """What an error as large as the paper's rounding does to the next three levels."""
    rows = [[name, *(f"{move:.1e}" for move in errors_passed_on(name, error))] for name in EXAMPLES]
    caption = f"How far each level moves for an error of {error} in level 1."
    return Table(["example", "level 2", "level 3", "level 4"], rows, caption)


def recovered_d() -> Table:
    """The values of d that give the first level, and the sharpest entry, of section 5.1."""
    example = EXAMPLES["5.1"]
    numbers = {number.name: number for number in published("5.1")}
    level = numbers["level 1"]
    entry = numbers["u_1(5.417)"]
    (first, _), (_, u_1) = marginals(example.model, 2)
    # The levels are proportional to d, and each u_n is a function of z/d. So one run serves all d.
    from_level = (float(level.printed) + np.array([-0.001, 0.0005])) / first
    half_digit = 0.5 * 10.0 ** int(Decimal(entry.printed).as_tuple().exponent)
    from_entry = [
        float(entry.z) / optimize.brentq(lambda z, u: u_1(z) - u, first, example.scale, args=(u,))
        for u in float(entry.printed) + np.array([half_digit, -half_digit])
    ]
    rows = [
        [f"{number.name} = {number.printed}", *(f"{ratio * example.scale:.8f}" for ratio in ratios)]
        for number, ratios in [(level, from_level), (entry, from_entry)]
    ]
    caption = (
        "Level 1 may be rounded up or to nearest, and its row allows either. "
        "The table entry is taken as rounded to nearest."
    )
    return PaperTable(["printed number", "smallest d", "largest d"], rows, caption)


def single_rules(card: Scorecard) -> Table:
    """What a replicator misses who applies one rule to exact values throughout."""
    levels = [s for s in card.scores if not s.number.z]
    entries = [s for s in card.scores if s.number.quantity == "u"]
    attempts = [
        (f"all levels {rule}", [(s.number, to_thousandths(s.computed, rule)) for s in levels])
        for rule in ("to nearest", "up")
    ]
    attempts.append(
        ("tables from exact levels", [(s.number, Decimal(f"{s.computed:.3e}")) for s in entries])
    )
    rows = []
    for attempt, results in attempts:
        missed = [(number, ours) for number, ours in results if ours != Decimal(number.printed)]
        where = ", ".join(
            f"{ours:e} for {n.printed}" if n.z else f"{ours} for {n.printed}" for n, ours in missed
        )
        rows.append([attempt, f"{len(missed)} of {len(results)}", where])
    return Table(["rule", "misses", "it gives"], rows)


def slips() -> Table:
    """Two formulas for the curvature of H, read literally, against the cost's definition."""
    uniform = evidence("6.1")
    exponential = evidence("6.2")
    formulas: list[tuple[str, Evidence, Callable[[float], float]]] = [
        ("Prop. 2.4 in 6.1", uniform, partial(uniform.proposition_2_4_at, amended=False)),
        ("Prop. 2.4 in 6.2", exponential, partial(exponential.proposition_2_4_at, amended=False)),
        ("w′ in 6.2", exponential, partial(exponential.section_6_2_at, amended=False)),
    ]
    rows = [[name, f"{gap(e.levels[0]):+.0%}", f"{gap(e.limit):+.0%}"] for name, e, gap in formulas]
    return Table(["formula", "error at level 1", "error at the limit"], rows)


def demand_shapes(mean: float = 20) -> Table:
    """The levels for the paper's two distributions, once they have the same mean."""
    rows = []
    for exponent, pattern in ((1, "t"), (0.5, "√t")):
        uniform, exponential = levels_at_mean(mean, exponent)
        changes = exponential / uniform - 1
        rows.append([pattern, "uniform", *(f"{level:.2f}" for level in uniform)])
        rows.append([pattern, "exponential", *(f"{level:.2f}" for level in exponential)])
        rows.append([pattern, "change", *(f"{change:+.0%}" for change in changes)])
    header = ["g(t)", "demand", "level 1", "level 2", "level 3", "limit"]
    return Table(header, rows, f"The paper's costs, and a mean demand of {mean:g} throughout.")


def textbook_penalty(periods: int = 12) -> Table:
    """The cost of following the end-of-period model's levels in each example, from no stock."""
    rows = []
    for section, example in EXAMPLES.items():
        model = example.model
        ours, textbook = (solve(m, periods) for m in (model, replace(model, pattern=power(0))))
        step = model.demand.mean() / 100
        best, worse = (
            solve_on_grid(model, periods, step, p.levels).cost(0) for p in (ours, textbook)
        )
        limits = f"{ours.limit:.2f}", f"{textbook.limit:.2f}"
        rows.append([section, *limits, f"{best:,.0f}", f"{worse:,.0f}", f"{worse / best - 1:.1%}"])
    return Table(["example", "limit", "textbook limit", "cost", "textbook cost", "extra"], rows)
