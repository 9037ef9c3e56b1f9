"""Seeded models over many orders of magnitude. Each answer is right, or warned, or refused."""

import math
import warnings
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from basestock import AccuracyWarning, expected_cost, power, solve

from .direct_sums import direct_cost, period_cost
from .helpers import model, table


class Draws:
    def __init__(self, seed):
        self.generator = np.random.default_rng(seed)

    def one_of(self, *choices):
        return choices[self.generator.integers(len(choices))]

    def magnitude(self, low, high):
        return float(10 ** self.generator.uniform(low, high))


def outcome(answer, truth, rtol):
    """Fails if `answer()` is wrong in silence."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AccuracyWarning)
        try:
            value = answer()
        except ValueError as error:
            assert "past the limit" in str(error) or "no best order" in str(error)
            return "refused"
    if caught:
        return "warned"
    assert value == pytest.approx(truth, rel=rtol, abs=0)
    return "right"


def any_levels_under_a_table(draws):
    integers = draws.generator.integers
    unit = draws.one_of(1, 1, 100, 10**4, 10**6, 10**9)
    values = np.sort(draws.generator.choice(12, 3, replace=False)) * unit
    masses = draws.generator.dirichlet([1, 1, 1])
    m = model(
        table(values, masses),
        power(draws.one_of(0, 0.5, 1, 3)),
        purchase_cost=draws.one_of(0, draws.magnitude(-2, 3)),
        holding_cost=draws.magnitude(-3, 2),
        shortage_cost=draws.magnitude(-2, 6),
        discount=draws.one_of(1, 0.95, 0.3),
        lead_time=draws.one_of(0, 0, 1, 2),
        order_cost=draws.one_of(0, unit * draws.magnitude(-1, 5)),
        salvage_value=draws.one_of(0, -2),
        final_backlog_cost=draws.one_of(0, 30),
    )

    def stock():
        far = draws.one_of(1, -1) * round(draws.magnitude(2, 12))
        return draws.one_of(*unit * integers(-5, 25, 3), unit * integers(200) / 8, far)

    levels = np.array([stock() for _ in range(integers(1, 5))], float)
    gaps = [draws.one_of(0, unit * integers(12), math.inf) for _ in levels]
    points = draws.one_of(levels, levels - gaps)
    start = draws.one_of(0, stock())
    truth = direct_cost(m, values, masses, levels, points, start)
    return outcome(
        lambda: expected_cost(m, levels, reorder_points=points, stock=start), truth, 1e-6
    )


def the_best_level_under_wide_demand(draws):
    size = round(draws.magnitude(1, 5.5))
    demand = draws.one_of(
        stats.randint(size // 3, size),
        stats.betabinom(size, draws.magnitude(-1, 1), draws.magnitude(-1, 1)),
        stats.nbinom(draws.magnitude(-1, 0.5), 1 / (1 + size / 50)),
        stats.poisson(size / 2),
    )
    values = np.arange(size + 100)
    masses = demand.pmf(values)
    r = draws.one_of(0, 0.5, 1)
    h = draws.magnitude(-3, 2)
    p = h * draws.magnitude(-1, 6)
    m = model(
        draws.one_of(demand, [demand]), power(r), purchase_cost=0, holding_cost=h, shortage_cost=p
    )

    def cost(level):
        return masses @ period_cost(level, values, r, h, p) / masses.sum()

    policy = solve(m, 1)
    level = policy.levels[0]
    assert cost(level) <= min(cost(level - 1), cost(level + 1)) * (1 + 1e-9)
    return outcome(lambda: policy.expected_cost(0), cost(level), 1e-6)


def the_best_level_under_an_order_cost(draws):
    scale = draws.magnitude(-6, 8)
    demand = draws.one_of(stats.uniform(0, scale), stats.lognorm(1.5, scale=scale))
    m = model(
        demand,
        power(0),
        shortage_cost=100 + draws.magnitude(0, 4),
        order_cost=scale * draws.magnitude(-3, 12),
    )
    return outcome(lambda: solve(m, 1).levels[0], demand.ppf(m.kappa), 1e-5)


@pytest.mark.parametrize(
    ("case", "seeds", "least_right"),
    [
        (any_levels_under_a_table, 40, 36),
        (the_best_level_under_wide_demand, 30, 28),
        (the_best_level_under_an_order_cost, 16, 6),
    ],
)
def test_right_or_warned_or_refused(case, seeds, least_right):
    outcomes = Counter(case(Draws(seed)) for seed in range(seeds))
    assert outcomes["right"] >= least_right  # or warning of everything would pass
