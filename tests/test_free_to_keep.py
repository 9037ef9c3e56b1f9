"""Stock that costs nothing to keep: the textbook's newsvendor, over one period or more."""

import json
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, optimize, stats

from basestock import AccuracyWarning, expected_cost, power, simulate, solve
from basestock.cli import main

from .helpers import model, table

FREE = {"purchase_cost": 1, "holding_cost": 0, "shortage_cost": 4, "discount": 1}
NORMAL = stats.norm(100, 30)


def free(demand, **changes):
    return model(demand, power(0), **FREE | changes)


@pytest.mark.parametrize(
    "demand",
    [
        NORMAL,
        stats.gamma(0.3),
        stats.lomax(1.2),
        stats.poisson(6),
        stats.poisson(1e6),
        stats.zipf(2.2),
        stats.binom(100_000, 0.3),
    ],
)
def test_one_period_is_the_critical_fractile(demand):
    policy = solve(free(demand), 1)
    assert policy.levels[0] == pytest.approx(demand.ppf(3 / 4), 1e-9)
    assert policy.limit == demand.support()[1]


@pytest.mark.parametrize("demand", [NORMAL, stats.lognorm(1.5)])
def test_two_periods_match_quadrature(demand):
    def slope(z):  # of the cost with two periods left, over p
        def later(b):
            return (demand.cdf(z - b) - 3 / 4) * demand.pdf(b)

        carried = integrate.quad(later, 0, z - demand.ppf(3 / 4), epsabs=1e-13)[0]
        return carried + demand.cdf(0) * (demand.cdf(z) - 3 / 4) - demand.sf(z)

    policy = solve(free(demand), 2)
    assert policy.levels[1] == pytest.approx(
        optimize.brentq(slope, *demand.ppf([0.76, 0.999])), 1e-8
    )
    mean, error = simulate(policy.model, policy)
    assert abs(expected_cost(policy.model, policy) - mean) < 4 * error


@pytest.mark.parametrize(
    ("demand", "periods"),
    [
        (stats.poisson(6), 52),
        (stats.poisson(50), 20),
        (stats.nbinom(3, 0.1), 20),
        (stats.zipf(4), 9),
    ],
)
def test_whole_levels_match_direct_sums_of_marginal_costs(demand, periods):
    stocks = np.arange(500)
    short = demand.sf(stocks)
    slopes, levels = 1 / 4 - short, []
    for _ in range(periods):
        levels.append(np.argmax(slopes >= 0))
        slopes = np.convolve(slopes.clip(0), demand.pmf(stocks))[:500] - short
    assert_array_equal(solve(free(demand), periods).levels, levels)


@pytest.mark.parametrize("demand", [NORMAL, stats.poisson(1000)])
def test_levels_beyond_the_digits_of_a_float_stop_with_a_warning_and_the_right_cost(demand):
    with pytest.warns(AccuracyWarning, match="levels stop at.*may be higher"):
        policy = solve(free(demand), 30)
    assert demand.sf(policy.levels[-1]) < 1.001e-13
    higher = np.where(policy.levels == policy.levels[-1], 2, 1) * policy.levels
    higher[:20] = policy.levels[:20]
    assert policy.expected_cost(0) == pytest.approx(expected_cost(policy.model, higher), 1e-7)


def test_a_list_of_demands_gives_the_same_levels_or_says_how_far_off_they_may_be():
    assert_allclose(solve(free([NORMAL] * 4), 4).levels, solve(free(NORMAL), 4).levels, 1e-5)
    with pytest.warns(AccuracyWarning):
        assert solve(free([NORMAL] * 12), 12).error > 0.1


def test_bounded_whole_units_have_their_largest_value_as_the_limit():
    assert solve(free(table([2, 5, 9], [0.9, 0.1, 0])), 12).levels[-1] == 5
    assert solve(free(stats.binom(100_000, 0.3))).levels[0] == 100_000
    assert solve(free(stats.binom(100_000, 0.3), purchase_cost=0), 2).levels[0] == 100_000


@pytest.mark.parametrize("demand", [NORMAL, stats.poisson(6)])
@pytest.mark.parametrize("wider", [{}, {"lead_time": 1.5}, {"order_cost": 9}])
def test_only_unbounded_levels_are_refused(demand, wider):
    policy = solve(free(demand, **wider), 2)
    assert np.isfinite(policy.levels).all() and policy.limit == math.inf
    with pytest.raises(ValueError, match=r"no horizon.*unbounded.*give periods"):
        solve(free(demand, **wider))
    with pytest.raises(ValueError, match=r"unbounded|without end"):
        solve(free(demand, **wider, purchase_cost=0), 2)


def test_the_command_leaves_out_an_infinite_limit(capsys):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in FREE.items()]
    words = ["solve", "--demand=norm(100, 30)", "--pattern=0", "--periods=1", *flags]
    assert main(words) == 0
    text = capsys.readouterr().out
    assert "Order now: 120.2347" in text and "far away" not in text
    assert main([*words, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["limit"] is None
