import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, special, stats

from basestock import AccuracyWarning, from_shares, power, solve

from .helpers import model, reference, reference_model


@pytest.mark.parametrize("case", reference("levels"), ids=lambda case: case["name"])
def test_reference_levels(case):
    policy = solve(reference_model(case), len(case["levels"]))
    tolerance = 1e-10 if case["name"].startswith("Example") else 1e-9
    assert_allclose([*policy.levels, policy.limit], [*case["levels"], case["limit"]], tolerance)
    assert policy.error <= 1e-9


@pytest.mark.parametrize(
    ("demand", "r", "w"),
    [
        (stats.uniform(), 1, lambda x: x * (1 - np.log(x))),  # (5.2)
        (stats.uniform(), 0.5, lambda x: x * (2 - x)),  # (6.2)
        (stats.expon(), 1, lambda x: 1 - np.exp(-x) + x * special.exp1(x)),  # (5.5)
        (stats.expon(), 0.5, lambda x: 1 - np.exp(-x) + x * special.expn(2, x)),  # (6.3)
        (stats.gamma(0.4), 0, stats.gamma(0.4).cdf),
    ],
)
def test_time_in_stock_has_the_closed_forms(demand, r, w):
    policy, x = solve(model(demand, power(r)), 1), np.array([1e-6, 0.1, 0.5, 0.99])
    assert_allclose(policy.time_in_stock(x), w(x), rtol=0, atol=1e-12)
    assert policy.time_in_stock(-1) == 0
    assert policy.time_in_stock(1e9) == pytest.approx(1, abs=1e-15)


HISTOGRAM = stats.rv_histogram(([3, 1, 0, 5, 2], [0, 2, 3, 7, 8, 15]), density=False)


@pytest.mark.parametrize(
    ("demand", "corners"),
    [
        (stats.beta(0.5, 0.5, scale=10), [0, 10]),
        (stats.gamma(0.5, loc=2, scale=10), [2]),
        (stats.trapezoid(0.2, 0.7, loc=1, scale=10), [1, 3, 8, 11]),
        (HISTOGRAM, [0, 2, 3, 7, 8, 15]),
        (stats.pareto(1.2), [1]),
        (stats.norm(100, 42), [0]),
        (stats.norm(1e7, 1), [1e7]),
    ],
)
def test_textbook_levels_of_hard_densities_match_quadrature(demand, corners):
    m = model(demand, power(0))
    first, limit = demand.ppf([m.kappa, m.theta])

    def u_1(z):  # over probabilities, so that the density does not appear
        top = demand.cdf(z - first)
        points = demand.cdf([*corners, *(z - np.array(corners))])
        carried, _ = integrate.quad(
            lambda q: demand.cdf(z - max(demand.ppf(q), 0)) - m.kappa,
            0,
            top,
            points=points[(points > 0) & (points < top)],
            epsabs=1e-12,
        )
        return demand.cdf(z) - m.theta + m.discount * carried

    policy = solve(m, 2)
    assert_allclose([policy.levels[0], policy.limit], [first, limit], 1e-9)
    assert u_1(policy.levels[1] * (1 - 1e-9)) < 0 < u_1(policy.levels[1] * (1 + 1e-9))


@pytest.mark.parametrize(
    ("pattern", "corners"),
    [
        (lambda t: math.sin(t * math.pi / 2), []),
        (lambda t: 0.3 if t < 0.4 else 1.0, [0.4]),
        (lambda t: np.clip(3 * t - 1, 0, 1), [1 / 3, 2 / 3]),
        (from_shares([0, 1, 0, 3]), [0.25, 0.5, 0.75]),
    ],
)
def test_any_pattern_matches_quadrature(pattern, corners):
    m = model(pattern=pattern)

    def w(z):
        def in_stock(t):
            return -math.expm1(-z / 20 / max(float(pattern(t)), 1e-300))

        return integrate.quad(in_stock, 0, 1, points=corners, epsabs=1e-13, epsrel=1e-13)[0]

    first = optimize.brentq(lambda z: w(z) - m.kappa, 1e-3, 100, xtol=1e-13)

    def u_1(z):
        carried = integrate.quad(lambda b: (w(b) - m.kappa) * math.exp((b - z) / 20) / 20, first, z)
        return w(z) - m.theta + m.discount * carried[0]

    assert_allclose(solve(m, 2).levels, [first, optimize.brentq(u_1, first, 100)], 1e-9)


@pytest.mark.parametrize(
    ("plain", "same"),
    [(math.sqrt, power(0.5)), (lambda t: 1, power(0)), (lambda t: t.clip(0, 1), power(1))],
)
def test_plain_functions_equal_their_powers(plain, same):
    assert_allclose(
        solve(model(pattern=plain), 5).levels, solve(model(pattern=same), 5).levels, 1e-10
    )


@pytest.mark.parametrize(
    ("newer", "classic"),
    [
        (stats.Normal(mu=100, sigma=20), stats.norm(100, 20)),
        (stats.Uniform(a=2, b=30), stats.uniform(2, 28)),
        pytest.param(
            stats.Binomial(n=30, p=0.3) if hasattr(stats, "Binomial") else None,
            stats.binom(30, 0.3),
            marks=pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="new in SciPy 1.16"),
        ),
        (stats.Mixture([stats.Uniform(a=0, b=5), stats.Uniform(a=5, b=10)]), stats.uniform(0, 10)),
    ],
)
def test_newer_distributions_equal_classic_ones(newer, classic):
    ours, theirs = solve(model(newer), 4), solve(model(classic), 4)
    assert_allclose(ours.levels, theirs.levels, 1e-10)
    assert ours.expected_cost(0) == pytest.approx(theirs.expected_cost(0), 1e-7)


def test_nothing_is_ordered_last_when_demand_comes_late_enough():
    policy = solve(model(pattern=from_shares([0, 0, 0, 1])), 3)
    assert policy.levels[0] == 0 < policy.levels[1]
    assert policy.time_in_stock(0) == pytest.approx(0.75)


def test_a_gap_in_demand_gives_the_smallest_of_the_optimal_levels():
    gap = stats.rv_histogram(([1, 0, 1], [0, 1, 5, 6]), density=False)
    m = model(gap, power(0), purchase_cost=1, holding_cost=1, shortage_cost=3)  # κ = 1/2
    assert solve(m, 1).levels[0] == pytest.approx(1, 1e-9)


def test_free_purchases_make_every_level_the_limit():
    policy = solve(model(pattern=power(0), purchase_cost=0), 3)
    assert_allclose(policy.levels, 20 * math.log(41), 1e-12)


@pytest.mark.parametrize("r", [0, 0.5, 1])
def test_stock_that_is_free_to_keep_rises_to_the_largest_demand(r):
    policy = solve(model(stats.uniform(0, 10), power(r), holding_cost=0, discount=1), 1000)
    assert policy.limit == 10
    assert policy.levels[-1] == pytest.approx(10, 1e-9)
    free = solve(model(stats.beta(2, 5, scale=10), power(r), holding_cost=0, purchase_cost=0), 2)
    assert_allclose(free.levels, 10, 1e-9)


def test_a_long_horizon_extends_a_short_one():
    short, long = solve(model(), 12), solve(model(), 1_000_000)
    assert_allclose(long.levels[:12], short.levels, 1e-12)
    assert long.levels[-1] == long.limit


def test_a_noisy_distribution_function_draws_a_warning():
    class Rounded(stats.rv_continuous):
        def _cdf(self, x):
            return np.round(-np.expm1(-x), 6)

        def _stats(self):
            return 1, 1, 2, 6

    with pytest.warns(AccuracyWarning, match="may be off"):
        policy = solve(model(Rounded(a=0)(), power(0)), 2)
    assert abs(policy.limit / math.log(20.5) - 1) < policy.error


@pytest.mark.parametrize("shape", [1e-3, 1e-4])
def test_demand_that_is_nearly_always_nothing_is_answered_with_a_warning(shape):
    with pytest.warns(AccuracyWarning, match="levels may be off"):
        policy = solve(model(stats.gamma(shape)), 1)
    assert policy.expected_cost(0) == pytest.approx(200 * shape / 2, 1e-6)


@pytest.mark.parametrize("slope", [0, 0.5])
def test_a_pattern_of_a_thousand_jumps_matches_a_direct_sum(slope):
    m = model(pattern=lambda t: slope * t + (1 - slope) * np.floor(1000 * t) / 1000)
    nodes, weights = special.roots_sh_legendre(8)
    shares = m.pattern((np.arange(1000)[:, None] + nodes) / 1000).clip(1e-300)

    def mean(values):
        return (values @ weights).mean()

    level = optimize.brentq(lambda z: 1 - mean(np.exp(-z / 20 / shares)) - m.kappa, 1, 99)
    owed = mean(20 * shares * np.exp(-level / 20 / shares))
    policy = solve(m, 1)
    assert policy.levels[0] == pytest.approx(level, 1e-9)
    assert policy.expected_cost(0) == pytest.approx(105 * level - 100 * mean(shares) + 205 * owed)


def test_corners_that_are_too_many_to_cut_at_are_passed_over(monkeypatch):
    bins = stats.rv_histogram((1 + np.arange(12) % 3, np.arange(13)), density=False)
    m = model(bins, from_shares(1 + np.arange(24) % 5))
    exact = solve(m, 3)
    cost = exact.expected_cost(0)
    monkeypatch.setattr("basestock.numerics.continuous._MOST_WORK", 0)
    monkeypatch.setattr("basestock.numerics.continuous._ROUGH_WORK", 1000)
    with pytest.warns(AccuracyWarning, match="levels may be off"):
        rough = solve(m, 3)
    assert_allclose(rough.levels, exact.levels, rough.error)
    assert rough.error < 1e-4 and rough.expected_cost(0) == pytest.approx(cost, 1e-6)


def test_a_pattern_that_is_too_rough_to_follow_is_smoothed_with_a_warning():
    with pytest.warns(AccuracyWarning, match="levels may be off"):
        policy = solve(model(pattern=lambda t: np.round(t, 7)), 3)
    assert_allclose(policy.levels, solve(model(), 3).levels, policy.error)


def test_order_quantity_takes_arrays_and_periods_left():
    policy = solve(model(), 4)
    assert_allclose(policy.order_quantity([[-3, 1e3]]), [[policy.levels[3] + 3, 0]])
    assert policy.order_quantity(2, periods_left=1) == policy.levels[0] - 2
    assert type(policy.order_quantity(2)) is float


def test_a_policy_can_be_sent_to_another_process():
    policy = solve(model(), 2)
    assert pickle.loads(pickle.dumps(policy)).expected_cost(1) == policy.expected_cost(1)


def test_levels_still_rise_after_resting_at_zero():
    # With a chance of no demand, more than one of the last periods can order nothing.
    policy = solve(model(stats.norm(100, 42), from_shares([0] * 19 + [1])), 12)
    assert policy.levels[:2].tolist() == [0, 0]
    assert policy.levels[2] > 0
    assert policy.levels[-1] == pytest.approx(policy.limit, 1e-9)
