"""Time and error beside other ways of solving the same problems, each with its set-up."""

import math
import warnings
from functools import partial
from typing import Any

import numpy as np
from quantecon.markov import DiscreteDP, backward_induction
from scipy import integrate, optimize, special, stats
from stockpyl.finite_horizon import finite_horizon_dp

from basestock.checks import Array
from basestock.paper.examples import COSTS
from basestock.tables import Table

from .timing import REFERENCE, in_turns, set_up_and_solve, timed, verdict

C, H, P, ALPHA = COSTS.values()
KAPPA, THETA = (P - C) / (H + P), (P - C + ALPHA * C) / (H + P)
MEAN, SD, PERIODS = 100, 20, 12


def normal_case(scale: float) -> dict[str, object]:
    arguments = {"loc": MEAN * scale, "scale": SD * scale}
    return {**COSTS, "distribution": "norm", "arguments": arguments, "pattern": 0}


def normal_reference() -> Array:
    """Quadrature of (3.7) with w = Φ. From the fourth level on, the gap to the limit is < 1e-12."""

    def cdf(z: float) -> float:
        return special.ndtr((z - MEAN) / SD)

    def u(n: int, z: float) -> float:
        if n == 0:
            return cdf(z) - KAPPA
        spread = integrate.quad(
            lambda b: u(n - 1, z - b) * math.exp(-(((b - MEAN) / SD) ** 2) / 2),
            0,
            z - levels[n - 1],
        )[0]
        carried = spread / (SD * math.sqrt(2 * math.pi)) + cdf(0) * u(n - 1, z)
        return cdf(z) - THETA + ALPHA * carried

    limit, levels = MEAN + SD * special.ndtri(THETA), [MEAN + SD * special.ndtri(KAPPA)]
    for n in (1, 2):
        levels.append(optimize.brentq(partial(u, n), levels[-1], limit + 1e-6, xtol=1e-13))
    return np.append(levels, [limit] * (PERIODS - 3))


def with_quantecon(lean: bool) -> Array:
    """Whole units, demand up to 4 standard deviations above its mean, as state-action pairs.

    The plain version has a state for every stock and backlog. The lean one uses our knowledge
    that any backlog is bought at once: it charges for that a period early and keeps stock ≥ 0.
    """
    top = MEAN + 4 * SD
    demands = levels = np.arange(top + 1)
    masses = np.diff(stats.norm.cdf(demands[:-1] + 0.5, MEAN, SD), prepend=0, append=1)
    left = levels[:, None] - demands
    held, owed = left.clip(0) @ masses, (-left).clip(0) @ masses
    stocks = np.arange(0 if lean else -top, top + 1)
    moves = np.zeros((len(levels), len(stocks)))
    np.add.at(moves, (levels[:, None], (left - stocks[0]).clip(0)), masses)
    state, level = np.nonzero(levels >= stocks[:, None])
    cost = C * (level - stocks[state]) + (H * held + P * owed)[level]
    problem = DiscreteDP(-cost - lean * ALPHA * C * owed[level], moves[level], ALPHA, state, level)
    if not lean:
        return backward_induction(problem, PERIODS)[1][::-1, 0]
    last = C * levels + H * held + P * owed  # the last backlog is never bought
    value = C * stocks - np.minimum.accumulate(last[::-1])[::-1]
    return np.append(last.argmin(), backward_induction(problem, PERIODS - 1, value)[1][::-1, 0])


def with_stockpyl() -> Array:
    with warnings.catch_warnings(action="ignore"):
        result = finite_horizon_dp(
            PERIODS, H, P, 0, 0, C, 0, demand_mean=MEAN, demand_sd=SD, discount_factor=ALPHA
        )
    return np.array(result[1][:0:-1])


def with_nested_quadrature() -> Array:
    """Example 5.2 to five periods, with (5.6) as written and the closed form of w."""
    levels: list[float] = []

    def u(n: int, z: float) -> float:
        w = 1 - math.exp(-z / 20) + z / 20 * special.exp1(z / 20)
        if n == 0:
            return w - KAPPA
        carried = integrate.quad(lambda b: u(n - 1, b) * math.exp((b - z) / 20), levels[n - 1], z)
        return w - THETA + ALPHA * carried[0] / 20

    for n in range(5):
        levels.append(optimize.brentq(partial(u, n), levels[-1] if n else 1e-9, 36.011))
    return np.array(levels)


def main() -> None:
    normal, example = normal_reference(), REFERENCE[1]
    with_quantecon(lean=True)  # Numba compiles on the first call
    contests: list[tuple[Any, ...]] = [
        ("QuantEcon DiscreteDP", partial(with_quantecon, False), 7, normal_case(1), normal, 10),
        ("QuantEcon, lean model", partial(with_quantecon, True), 7, normal_case(1), normal, 0),
        ("stockpyl", with_stockpyl, 3, normal_case(1), normal, 400),
        ("nested quadrature", with_nested_quadrature, 7, example, example["levels"][:5], 200),
    ]
    rows = []
    for name, peer, repeats, case, exact, target in contests:
        own = partial(set_up_and_solve, case, len(exact))
        theirs, ours, their_levels, policy = in_turns(peer, own, repeats)
        their_error, our_error = (abs(x / exact - 1).max() for x in (their_levels, policy.levels))
        met = theirs >= target * ours and our_error <= 1e-9
        rows.append(
            [
                name,
                f"{theirs * 1e3:,.0f}",
                f"{their_error:.0e}",
                f"{ours * 1e3:.1f}",
                f"{our_error:.0e}",
                f"{theirs / ours:,.1f}",
                verdict(f"{target}x", met) if target else "",
            ]
        )
    header = ["peer", "its ms", "its error", "our ms", "our error", "times faster", "target"]
    scales = [
        f"{timed(set_up_and_solve, normal_case(s), PERIODS)[0] * 1e3:.1f}" for s in (1, 10, 1e5)
    ]
    print(
        Table(header, rows, f"Our ms at 1, 10 and 100,000 times the demand: {', '.join(scales)}.")
    )


if __name__ == "__main__":
    main()
