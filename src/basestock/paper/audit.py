"""The report's tables: optimality, what the paper leaves unsaid, and what lies beyond it."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np
from scipy import optimize, stats

from ..pattern import power
from ..solver import solve
from ..tables import Table
from .agreement import agree, require
from .brute_force import solve_on_grid
from .claims import Evidence, evidence, levels_at_mean
from .error_transmission import (
    ERROR_IN_W,
    PERIODS_TO_LIMIT,
    errors_passed_on,
    moves_from_error_in_w,
)
from .examples import EXAMPLES, to_thousandths
from .marginals import marginals
from .published import published
from .scoring import scorecard
from .simulated import search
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


def simulated_level(section: str, periods: int) -> Table:
    """Which levels the simulation allows as the best first one. Raises unless it allows ours."""
    found = search(section, periods)
    levels = solve(EXAMPLES[section].model, periods).levels
    if not found.allows(levels[-1]):
        raise AssertionError(f"simulation finds {found.best} ± {found.margin}, not {levels[-1]}")
    candidates = {
        f"level {periods}": levels[-1],
        "1% less": 0.99 * levels[-1],
        "1% more": 1.01 * levels[-1],
        f"level {periods - 1}": levels[-2],
    }
    rows = [
        [name, f"{level:.3f}", "agrees" if found.allows(level) else "ruled out"]
        for name, level in candidates.items()
    ]
    caption = (
        f"The simulated minimum is {found.best:.3f} ± {found.margin:.3f}, at 3 standard errors."
    )
    return Table(["candidate", "value", "simulation"], rows, caption)


def error_amplified() -> Table:
    """What a small error in w does to later levels, against what it does to the first."""
    rows = []
    for section in EXAMPLES:
        moves = moves_from_error_in_w(section, PERIODS_TO_LIMIT)
        multiples = moves[[1, 2, 3, -1]] / moves[0]
        require((multiples > 1).all(), f"an error in w grows in {section}")
        rows.append([section, f"{moves[0]:.5f}", *(f"×{each:.1f}" for each in multiples)])
    caption = (
        f"How far level 1 moves if w is {ERROR_IN_W:.5f} too low, and how many times as far "
        "the later levels move."
    )
    return Table(
        ["example", "level 1 moves by", "level 2", "level 3", "level 4", "limit"], rows, caption
    )


def error_growth(error: float = 0.001) -> Table:
    """What an error as large as the paper's rounding does to the next three levels."""
    moved = {section: errors_passed_on(section, np.array([error]))[0] for section in EXAMPLES}
    agree("the error passed on", list(moved.values()), 0, within=error**2)
    rows = [[section, *(f"{move:.1e}" for move in moves)] for section, moves in moved.items()]
    caption = f"How far each level moves for an error of {error} in level 1."
    return Table(["example", "level 2", "level 3", "level 4"], rows, caption)


def recovered_d() -> Table:
    """The values of d that give the first level, and the sharpest entry, of section 5.1."""
    example = EXAMPLES["5.1"]
    numbers = published("5.1")
    level = next(number for number in numbers if number.quantity == "level")
    entry = min(
        (number for number in numbers if number.n == "1" and number.z),
        key=lambda n: abs(float(n.printed)),
    )

    def first_level(d: float) -> float:
        return solve(replace(example.model, demand=stats.uniform(0, d)), 1).levels[0]

    def table_entry(d: float) -> float:
        return marginals(replace(example.model, demand=stats.uniform(0, d)), 2)[1][1](
            float(entry.z)
        )

    half_digit = 0.5 * 10.0 ** int(Decimal(entry.printed).as_tuple().exponent)
    rows = []
    for number, computed, below, above, guess in [
        (level, first_level, 0.001, 0.0005, (1, 100)),  # whichever way it was rounded
        (entry, table_entry, half_digit, half_digit, (8, 12)),
    ]:
        targets = float(number.printed) - below, float(number.printed) + above
        ends = [optimize.brentq(lambda d: computed(d) - t, *guess, xtol=1e-11) for t in targets]  # noqa: B023
        require(min(ends) <= example.scale <= max(ends), f"d = 10 gives {number.printed}")
        rows.append([f"{number.name} = {number.printed}", *(f"{d:.8f}" for d in sorted(ends))])
    caption = (
        "Level 1 may be rounded up or to nearest, and its row allows either. "
        "The table entry is taken as rounded to nearest."
    )
    return PaperTable(["printed number", "smallest d", "largest d"], rows, caption)


def single_rules() -> Table:
    """What a replicator misses who applies one rule to exact values throughout."""
    scores = scorecard().scores
    levels = [s for s in scores if not s.number.z]
    entries = [s for s in scores if s.number.quantity == "u"]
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
        require(missed, f"the rule '{attempt}' misses a number")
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


def slopes_at_zero() -> Table:
    rows = [[name, *(f"{s:.1f}" for s in evidence(name).slopes_at_zero)] for name in EXAMPLES]
    caption = "Slopes just to the right of 0, from the definition of the cost."
    return PaperTable(["example", "H′", "F_1′", "F_2′", "F_3′"], rows, caption)


def bracket_at_zero() -> Table:
    """What each line of section 5.1 adds to c − p. Raises unless they differ, and tend to 0."""
    example = evidence("5.1")
    rows = []
    for z in (1, 0.1, 0.01):
        brackets = [example.section_5_1_bracket(z, amended) for amended in (False, True)]
        agree("the first line", brackets[1], example.quotient_at_zero(z), within=1e-5)
        with_factor = (example.h + example.p) * brackets[0]
        require(abs(with_factor / brackets[1] - 1) > 0.05, "they differ by more than h + p")
        added = example.quotient_at_zero(z), brackets[1], brackets[0]
        rows.append([f"{z:g}", *(f"{x:.4f}" for x in added)])
    near_zero = [example.section_5_1_bracket(1e-12, amended) for amended in (False, True)]
    agree("each bracket near 0", near_zero, 0, within=1e-9)
    header = ["z", "from the cost's definition", "first line", "second line"]
    return Table(header, rows, "What each line adds to c − p in Example 5.1, before the limit.")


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
