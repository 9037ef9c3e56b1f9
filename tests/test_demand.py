"""What SciPy says of a distribution is checked before the solver relies on it."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

from basestock import simulate, solve
from basestock.demand import Demand

from .helpers import model

NARROW = stats.Normal(mu=5000, sigma=20)


@pytest.mark.parametrize(
    ("newer", "classic"),
    [
        (stats.abs(stats.Normal(mu=5000, sigma=10)), stats.norm(5000, 10)),
        (stats.truncate(NARROW, lb=0), stats.norm(5000, 20)),
        (2 * stats.truncate(NARROW, lb=0), stats.norm(10_000, 40)),
        (
            stats.truncate(stats.Normal(mu=10, sigma=20), lb=0),
            stats.truncnorm(-0.5, np.inf, 10, 20),
        ),
    ],
)
def test_distributions_that_scipy_integrates_badly_equal_their_closed_forms(newer, classic):
    ours, theirs = solve(model(newer), 4), solve(model(classic), 4)
    assert_allclose(ours.levels, theirs.levels, 1e-9)
    assert ours.expected_cost(0) == pytest.approx(theirs.expected_cost(0), 1e-7)


class Misstated(stats.rv_continuous):
    def _sf(self, x):
        return (1 + x) ** -1.25

    def _cdf(self, x):
        return 1 - self._sf(x)

    def _stats(self):
        return 100, None, None, None


class MisstatedCounts(stats.rv_discrete):
    def _pmf(self, k):
        return stats.poisson.pmf(k, 7)

    def _stats(self):
        return 100, None, None, None


@pytest.mark.parametrize(
    ("demand", "mean"),
    [
        (
            stats.kappa4(-0.1, 0.1, loc=2.59),
            stats.kappa4(-0.1, 0.1).expect(lambda x: max(x + 2.59, 0)),
        ),
        (stats.lomax(1.01), 100),
        (stats.lognorm(4), np.exp(8)),
        (stats.Mixture([stats.Normal(mu=10, sigma=1), NARROW], weights=[0.99, 0.01]), 59.9),
        (stats.zipf(2.5), special.zeta(1.5) / special.zeta(2.5)),
        (Misstated(a=0)(), 4),
        (MisstatedCounts(a=0)(), 7),
    ],
)
def test_the_mean_follows_from_the_probabilities(demand, mean):
    assert Demand(demand).mean == pytest.approx(mean, 1e-7)


class Lopsided(stats.rv_continuous):
    def _cdf(self, x):
        return -np.expm1(-x)

    def _sf(self, x):
        return np.exp(-2 * x)


@pytest.mark.parametrize(
    ("demand", "cause"),
    [
        (1 / stats.Uniform(a=0, b=1), "finite mean"),
        (stats.zipf(2), "finite mean"),
        (stats.vonmises(4, loc=10), "contradicts itself"),
        (stats.vonmises(4, loc=3.2), "contradicts itself"),
        (Lopsided(a=0)(), "do not add up"),
    ],
)
def test_what_cannot_be_a_demand_is_refused(demand, cause):
    with pytest.raises(ValueError, match=cause):
        model(demand)


def test_arguments_that_numpy_would_not_sample_still_simulate():
    m = model(stats.binom(20.0, 0.3))
    policy = solve(m, 4)
    mean, error = simulate(m, policy.levels)
    assert abs(mean - policy.expected_cost(0)) < 4 * error


@pytest.mark.parametrize("sales", [[4, 9] * 500, np.arange(1000)])
def test_a_list_of_sales_is_told_the_remedy_briefly(sales):
    with pytest.raises(TypeError, match=r"history\.plan") as error:
        model(sales)
    assert len(str(error.value)) < 200


@pytest.mark.parametrize("x", [[4, 9, 4, 0], np.array([4.0, 9, 4, 0]), [0.5, 1.5, 6.5, 8.5]])
def test_the_line_that_a_sample_is_told_works_on_it(x):
    with pytest.raises(TypeError) as error:
        model(x)
    (line,) = re.findall(r"use (stats\..*) or basestock", str(error.value))
    m = model(eval(line, {"stats": stats, "np": np, "x": x}))
    assert m.whole_units == (x[0] == 4)
    assert m.B.mean == pytest.approx(4.25 if m.whole_units else 4.5)
