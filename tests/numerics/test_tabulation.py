"""Whole-unit demand over many values, against direct sums."""

import numpy as np
import pytest
from scipy import stats

from basestock import AccuracyWarning, power, solve
from basestock.bellman.period_costs import PeriodCosts
from basestock.demand import Demand

from ..helpers import model

NEWSVENDOR = {"purchase_cost": 0, "holding_cost": 1, "discount": 1}


class RareHugeOrder(stats.rv_discrete):
    def _pmf(self, k, chance, units):
        return (1 - chance) * stats.poisson.pmf(k, 5) + chance * (k == units)


@pytest.mark.parametrize("p", [999, 1e5])
@pytest.mark.parametrize(
    ("demand", "top"),
    [
        (stats.randint(0, 40_000), 40_000),
        (stats.randint(70_000, 200_001), 200_001),
        (stats.nbinom(0.5, 1e-5), 3_000_000),
        (stats.betabinom(50_000, 2, 0.8), 50_001),
        (stats.boltzmann(5e-5, 300_000), 300_000),  # its support ends in the thin tail
        (stats.dlaplace(1e-4, loc=10**6), 1_400_000),
        (RareHugeOrder(a=0)(1e-7, 300_000), 300_001),
        (RareHugeOrder(a=0)(5e-6, 300_003), 300_004),
    ],
)
def test_the_newsvendors_level_and_cost(demand, top, p):
    values = np.arange(top)
    masses = demand.pmf(values)
    level = np.count_nonzero(masses[:0:-1].cumsum() > (1 + 1e-11) / (1 + p))
    cost = masses @ np.where(values < level, level - values, p * (values - level))
    policy = solve(model(demand, power(0), **NEWSVENDOR, shortage_cost=p), 1)
    assert policy.levels[0] == level
    assert policy.expected_cost(0) == pytest.approx(cost, 1e-7)


def test_probability_that_is_never_found_draws_a_warning():
    with pytest.warns(AccuracyWarning, match="miss a sum of 1 by 5e-06"):
        Demand(RareHugeOrder(a=0)(5e-6, 20_000_003))


def rounded(continuous, sizes, bulk=0.0, **support):
    """A distribution with only a pmf, which lists how many values it is asked for."""

    class Rounded(stats.rv_discrete):
        def _pmf(self, k):
            sizes.append(k.size)
            ordinary = continuous.cdf(k + 0.5) - continuous.cdf(k - 0.5)
            return (1 - bulk) * ordinary + bulk * (k == 300_000)

    return Rounded(**support)()


@pytest.mark.parametrize(
    ("continuous", "lowest"),
    [
        (stats.norm(100, 20), 0),
        (stats.norm(100, 25), 0),
        (stats.norm(10_000, 2000), 0),
        (stats.t(8, 100, 8), 0),
        (stats.norm(1000, 20), 900),
    ],
)
def test_a_pmf_that_its_support_cuts_short_is_not_searched_for_the_rest(continuous, lowest):
    sizes = []
    demand = Demand(rounded(continuous, sizes, a=lowest))
    assert sum(sizes) < 2 * 10**6
    values = np.arange(lowest, 30_000)
    masses = continuous.cdf(values + 0.5) - continuous.cdf(values - 0.5)
    assert demand.mean == pytest.approx(np.average(values, weights=masses), 1e-10)


def test_a_rare_order_is_found_beside_a_tail_that_is_cut_short():
    plain, rare = (Demand(rounded(stats.norm(100, 20), [], bulk)) for bulk in (0, 1e-8))
    assert rare.mean - plain.mean == pytest.approx(1e-8 * 299_900, 1e-5)


def test_building_a_model_tabulates_little():
    sizes = []

    class Counted(type(stats.geom)):
        def _pmf(self, k, p):
            sizes.append(k.size)
            return super()._pmf(k, p)

    with pytest.raises(ValueError, match="past the limit"):
        solve(model([Counted(a=1)(1e-7)]), 1)
    assert 0 < sum(sizes) < 10**6


def test_a_dear_shortage_has_the_table_reach_its_level():
    demand = stats.geom(3e-4)
    m = model([demand], power(0), **NEWSVENDOR, shortage_cost=1e9)
    before = m.B.tail_sums().exact_to
    PeriodCosts(m)
    assert before < demand.isf(1e-9) < m.B.tail_sums().exact_to


@pytest.mark.parametrize("periods", [1, None])
def test_a_level_that_rounding_blurs_draws_a_warning(periods):
    demand = stats.geom(3e-5)
    m = model(demand, power(0), **NEWSVENDOR, shortage_cost=1e8, lead_time=1e-12)
    with pytest.warns(AccuracyWarning, match="levels may be off"):
        policy = solve(m, periods)
    assert policy.levels[0] == pytest.approx(demand.isf(1e-8), policy.error)


@pytest.mark.parametrize(
    "demand", [stats.randint(5, 10**9), stats.nbinom(0.5, 1e-9), stats.boltzmann(1e-9, 10**9)]
)
def test_bins_keep_the_mean_where_the_probabilities_jump_or_soar(demand):
    assert Demand(demand).mean == pytest.approx(demand.mean(), 1e-7)


def test_a_cost_that_rounding_spoils_draws_a_warning():
    policy = solve(model(stats.poisson(1e6), power(0), **NEWSVENDOR, shortage_cost=1e8), 1)
    with pytest.warns(AccuracyWarning, match="cost may be off"):
        policy.expected_cost(0)
