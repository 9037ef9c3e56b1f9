import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from basestock import solve
from basestock.history import plan
from basestock.history.orders import counts

from ..helpers import KITCHEN, RESTAURANT, model

GENERATOR = np.random.default_rng(0)
NOISE = GENERATOR.poisson(100, 156)


def dated(values, step):
    return pd.Series(values, pd.date_range("2021-01-04", periods=len(values), freq=step))


@pytest.mark.parametrize(
    ("mean", "dispersion", "same"),
    [(6, 4, stats.nbinom(2, 0.25)), (0.2, 1, stats.poisson(0.2)), (3000, 1, stats.poisson(3000))],
)
def test_counts_have_the_textbook_probabilities(mean, dispersion, same):
    values, masses = counts.spread(mean, dispersion).table
    assert_allclose(masses, same.pmf(values), 1e-8)


@pytest.mark.parametrize(
    ("mean", "dispersion"), [(10, 0), (10.5, 0.3), (0.3, 0.5), (50, 1 - 1e-15)]
)
def test_steady_counts_keep_their_mean(mean, dispersion):
    assert counts.spread(mean, dispersion).mean == pytest.approx(mean)


def test_the_forecast_follows_a_fall_that_the_whole_past_does_not():
    sales = [*NOISE[:60] + 200, *NOISE[60:120]]
    result = plan(sales, service=0.97, forecast=True)
    assert result.forecast["mean"] == pytest.approx(100, abs=10) and not result.warnings
    assert result.limit < 150 < plan(sales, service=0.97).limit
    assert "Forecast: " in repr(result)


def test_the_spread_is_that_of_the_errors_over_the_time_to_cover():
    def deviation(lead_time):
        zigzag = plan([80, 120] * 40, service=0.97, forecast=True, lead_time=lead_time)
        return zigzag.forecast["standard_deviation"]

    assert deviation(1) < 4 and deviation(0) == pytest.approx(20, abs=2)


def test_a_slow_mover_is_not_forgotten_after_a_quiet_spell():
    result = plan(([1] + [0] * 9) * 8 + [0] * 10, service=0.99, forecast=True)
    assert result.forecast["mean"] == pytest.approx(0.1, abs=0.03) and result.limit == 1
    assert plan([0] * 30, service=0.99, forecast=True).order_quantity == 0


def test_days_follow_their_weekday():
    sales = dated(np.resize([10, 10, 10, 10, 10, 60, 0], 70), "D")
    orders = [plan(sales[:n], period="day", service=0.99, forecast=True) for n in (63, 68, 69)]
    assert [each.order_quantity for each in orders] == [10, 59, 0]
    assert orders[1].forecast["means"] == pytest.approx([60, 0, 10, 10, 10, 10, 10])


def test_a_yearly_peak_is_expected_once_it_has_repeated():
    def season(sales):
        return plan(dated(sales, "7D"), period="week", service=0.97, forecast=True).forecast[
            "season"
        ]

    assert season((NOISE + 100 * (np.arange(156) % 52 == 50))[:154]) > 0.4  # of a true 1
    assert abs(season(NOISE[:154])) < 0.05


def test_a_service_level_is_theta():
    def limit(**terms):
        return plan(RESTAURANT, column="steak", period="week", **terms).limit

    theta = model(**KITCHEN).theta
    some_costs = {name: cost for name, cost in KITCHEN.items() if name != "shortage_cost"}
    assert limit(service=theta) == limit(service=theta, **some_costs) == limit(**KITCHEN) == 177
    assert (
        limit(service=0.9, lead_time="3d")
        == limit(service=0.9, lead_time=3 / 7)
        > limit(service=0.9)
    )


def test_the_wider_flags_reach_the_solver_in_the_files_units():
    wider = {"order_cost": 5, "lead_time": 0.5, "salvage_value": 1, "final_backlog_cost": 2}
    result = plan([0.3, 0.9, 0.3, 2.0], **KITCHEN | {"shortage_cost": 5}, **wider, periods=4)
    demand = stats.rv_discrete(values=([3, 9, 20], [0.5, 0.25, 0.25]))
    policy = solve(model(demand, **KITCHEN | {"shortage_cost": 5}, **wider | {"order_cost": 50}), 4)
    assert_allclose(
        [result.levels, result.reorder_points], [policy.levels / 10, policy.reorder_points / 10]
    )
    assert result.levels[0] == -np.inf
    assert result.expected_cost == pytest.approx(policy.expected_cost(0) / 10)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({}, "give --service"),
        ({"service": 97}, "between 0 and 1"),
        ({"service": 0.9, "shortage_cost": 3}, "only one"),
        ({"service": 0.9, "order_cost": 3}, "--holding-cost"),
        ({"service": 0.9, "lead_time": "3d"}, "needs --period"),
        ({"service": 0.9, "lead_time": "soon"}, "such as 3d"),
        ({"service": 0.9, "pack_size": 0}, "above 0"),
    ],
)
def test_bad_terms(terms, cause):
    with pytest.raises(ValueError, match=cause):
        plan([4, 5, 6], **terms)
