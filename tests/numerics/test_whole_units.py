"""Whole-unit demand against dynamic programming from the cost's definition."""

import math
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

from basestock import from_shares, power, solve

from ..helpers import model, table

PATTERNS = [
    power(0),
    power(1),
    power(0.5),
    power(3),
    from_shares([0, 2, 0, 1]),
    lambda t: t * (2 - t),
]


def brute_force(m, values, masses, top):
    """f(n, x) and level(n), trying every whole level up to `top`."""

    @cache
    def one_period(z):
        def rate(t):
            stock = z - float(m.pattern(t)) * values
            return masses @ np.where(stock > 0, m.holding_cost * stock, -m.shortage_cost * stock)

        kinks = [0.25, 0.5, 0.75, *m.g.inverse(z / values[values > max(z, 0)])]
        return integrate.quad(rate, 0, 1, points=kinks, epsrel=1e-12, limit=200)[0]

    @cache
    def total(n, z):
        future = sum(p * f(n - 1, z - b) for b, p in zip(values, masses, strict=True))
        return m.purchase_cost * z + one_period(z) + m.discount * future

    @cache
    def level(n):
        return int(np.argmin([total(n, z) for z in range(top)]))

    def f(n, x):
        return total(n, max(x, level(n))) - m.purchase_cost * x if n else 0

    return f, level


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize(
    "demand",
    [stats.binom(12, 0.4), table([0, 1, 7, 19], [0.3, 0.1, 0.4, 0.2]), stats.randint(3, 9)],
)
def test_levels_and_costs_match_brute_force(demand, pattern):
    m, values = model(demand, pattern), np.arange(20)
    values = values[demand.pmf(values) > 0]
    f, level = brute_force(m, values, demand.pmf(values), top=21)
    policy, stocks = solve(m, 5), [-4, 0, 2.5, 21, 23.25, 200]
    assert policy.levels.tolist() == [level(n) for n in range(1, 6)]
    assert_allclose(policy.expected_cost(stocks), [f(5, x) for x in stocks], 1e-9)


@pytest.mark.parametrize("pattern", [power(0), lambda t: 1])
@pytest.mark.parametrize("unit", [1, 100_000])
def test_a_tie_goes_to_the_smallest_level(pattern, unit):
    demand = table(unit * np.array([1, 2, 3, 9]), [0.1, 0.2, 0.2, 0.5])
    m = model(demand, pattern, purchase_cost=1, holding_cost=1, shortage_cost=3)  # κ = 1/2
    assert solve(m, 1).levels[0] == 3 * unit


@pytest.mark.parametrize(
    "demand", [stats.poisson(1e6), stats.binom(2_000_000, 0.5), stats.nbinom(400, 4e-4)]
)
def test_textbook_levels_at_a_mean_of_a_million_are_quantiles(demand):
    m = model(demand, power(0))
    assert_array_equal(solve(m, 3).levels, demand.ppf([m.kappa, m.theta, m.theta]))


@pytest.mark.parametrize(("pattern", "q"), [(power(1), 1), (power(0.5), 2), (math.sqrt, 2)])
def test_levels_at_a_mean_of_a_million_are_exact(pattern, q):
    m = model(stats.poisson(1e6), pattern)
    values = np.arange(990_000, 1_010_000.0)
    masses = m.demand.pmf(values) / m.demand.pmf(values).sum()
    policy = solve(m, 2)
    for level, target in [(policy.levels[0], m.kappa), (policy.limit, m.theta)]:
        below, above = (masses @ ((level + half) / values) ** q for half in (-0.5, 0.5))
        assert below < target <= above


def test_a_curved_plain_pattern_equals_its_power_on_wide_demand():
    demand = stats.nbinom(2, 0.002)
    assert_array_equal(
        solve(model(demand, math.sqrt), 6).levels, solve(model(demand, power(0.5)), 6).levels
    )


def test_time_in_stock():
    policy = solve(model(table([0, 4, 10], [0.2, 0.3, 0.5])), 1)
    assert_allclose(policy.time_in_stock([0, 2, 5, 10]), [0.2, 0.45, 0.75, 1])


def test_no_demand_needs_no_stock():
    policy = solve(model(table([0], [1.0])), 2)
    assert policy.levels.tolist() == [0, 0]
    assert policy.expected_cost(1) == pytest.approx(5 * 1.95)


def test_a_shifted_table_and_a_negative_value():
    shifted = solve(model(table([0, 3, 8], [0.01, 0.49, 0.5])(loc=-1)), 4)
    plain = solve(model(table([0, 2, 7], [0.01, 0.49, 0.5])), 4)
    assert_array_equal(shifted.levels, plain.levels)
    assert shifted.expected_cost(9) == pytest.approx(plain.expected_cost(9), 1e-12)


def test_a_heavy_tail_is_counted_in_the_cost():
    demand = stats.zipf(2.5)
    policy = solve(model(demand, power(0)), 1)
    assert policy.levels[0] == 1
    assert policy.expected_cost(0) == pytest.approx(100 + 200 * (demand.mean() - 1), 1e-9)
