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

    assert deviation(0) == pytest.approx(20, abs=2)
    # Over two periods the errors cancel, and those errors make half of the variance.
    assert deviation(1) == pytest.approx(deviation(0) / 2**0.5, rel=0.01)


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


def weekly(sales, **options):
    sales = dated(sales, "7D") if np.ndim(sales) == 1 else sales
    return plan(sales, period="week", service=0.97, forecast=True, **options)


def test_zeros_before_a_launch_are_unknown_and_a_slow_movers_are_not():
    launched = weekly([0] * 40 + [25, *NOISE[:12]])
    assert launched.forecast["mean"] == pytest.approx(weekly(NOISE[:12]).forecast["mean"], 0.01)
    assert weekly([0] * 30 + [1, 0]).forecast["mean"] < 0.1


@pytest.mark.parametrize("weeks_ago", [0, 1, 20])
def test_one_huge_order_moves_the_order_little(weeks_ago):
    sales = NOISE[:45].copy()
    sales[-1 - weeks_ago] = 3000
    result = weekly(sales)
    assert result.limit == pytest.approx(weekly(NOISE[:45]).limit, 0.1)
    assert str(dated(sales, "7D").index[-1 - weeks_ago].date()) in result.warnings[0]


def test_a_step_up_is_followed():
    result = weekly([*NOISE[:45], *NOISE[:4] * 6])
    assert result.forecast["mean"] > 550 and not result.warnings


@pytest.mark.parametrize("years", [2, 5])
@pytest.mark.parametrize("noise", [0, 20])
def test_each_period_that_an_order_covers_has_its_own_forecast(years, noise):
    months = pd.period_range("2020-01", periods=12 * years + 10, freq="M")
    rates = np.where(months.month == 12, 2500, 500)
    sales = pd.Series(np.random.default_rng(0).normal(rates, noise).round(), months.astype(str))
    result = plan(sales.rename_axis("month"), service=0.97, forecast=True, lead_time=2)
    assert result.forecast["means"] == pytest.approx([500, 2500, 500], rel=0.08 if noise else 1e-6)
    assert result.to_frame().loc[0, "forecast"] == result.forecast["mean"]
    assert 3400 < result.limit < 3800 and not result.warnings


def test_a_season_is_shared_over_the_whole_file():
    rates = 2 + 6 * (np.arange(102) % 52 == 50)
    sold = np.random.default_rng(0).poisson(rates, (60, 102))
    wide = pd.DataFrame(sold.T, dated(rates, "7D").index, [f"p{n}x" for n in range(60)])
    long = wide.stack().rename_axis(["date", "sku"]).rename("qty").reset_index()
    found = [
        weekly(long, by="sku").plans[7],
        weekly(long, where="sku=p7x"),
        weekly(long, by="sku", where="sku!=p0x").plans[6],
        weekly(wide, column="p7x"),
    ]
    assert found[0].forecast["season"] > 1.5 > 0.5 > weekly(sold[7]).forecast["season"]
    assert [each.mean for each in found] == pytest.approx([found[0].mean] * 4, 1e-9)


@pytest.mark.parametrize("forecast", [False, True])
def test_a_sold_out_period_is_a_lower_bound(forecast):
    demand = np.random.default_rng(0).negative_binomial(4, 1 / 6, 60 * 100)  # with a mean of 20
    shelf = np.where(np.arange(len(demand)) % 3, 22, 200)
    sales = pd.DataFrame({"sku": np.repeat(range(100), 60), "qty": np.minimum(demand, shelf)})

    def mean(**options):
        frame = sales.assign(in_stock=shelf > demand)
        plans = plan(frame, by="sku", service=0.97, forecast=forecast, **options)
        return plans.to_frame()["forecast"].mean()

    assert mean(in_stock="in_stock") == pytest.approx(20, abs=0.6) and mean() < 18.5


@pytest.mark.parametrize("forecast", [False, True])
def test_a_skipped_day_counts_as_its_weekday_usually_does(forecast):
    sales = dated(np.resize([10, 10, 10, 10, 10, 60, 0], 140), "D")
    closed = sales.drop(sales.index[130:139])
    options = {"period": "week", "service": 0.97, "forecast": forecast}
    result = plan(closed, skip="2021-05-14..2021-05-22", **options)
    assert result.mean == pytest.approx(110, abs=0.5) and result.read["periods"] == 18
    sales.iloc[134] = 900
    assert plan(sales, skip=[sales.index[134]], **options).mean == pytest.approx(110, abs=0.5)


def test_the_days_since_the_last_complete_period_count():
    days = np.random.default_rng(0).poisson(20, 145)
    doubled = np.append(days[:140], 2 * days[140:])
    assert (
        weekly(dated(doubled, "D").to_frame("qty")).mean
        > 1.05 * weekly(dated(days, "D").to_frame("qty")).mean
    )


@pytest.mark.parametrize("lead_time", [0, 1])
def test_four_periods_of_history_still_give_the_service(lead_time):
    sold = np.random.default_rng(0).poisson(np.random.default_rng(1).gamma(12, 3, (600, 6)))
    frame = pd.DataFrame(sold[:, :4], columns=["W1", "W2", "W3", "W4"]).rename_axis("sku")
    plans = plan(frame, by="sku", service=0.97, forecast=True, lead_time=lead_time)
    left = plans.to_frame()["level"] - sold[:, 4 : 4 + lead_time].sum(axis=1)
    assert (left / sold[:, 4 + lead_time]).clip(0, 1).mean() == pytest.approx(0.97, abs=0.012)


def test_a_product_that_has_stopped_is_named_with_its_last_sale():
    frame = pd.DataFrame({"a": dated(NOISE[:40], "7D"), "b": dated([70] * 30 + [0] * 10, "7D")})
    (warning,) = weekly(frame, column="all").warnings
    assert warning.startswith("b: no sales since 2021-07-26")


def test_a_steady_forecast_with_an_order_cost_is_the_solvers_policy():
    result = plan(NOISE[:40], **KITCHEN, order_cost=150, stock=20, forecast=True)
    variance = result.forecast["standard_deviation"] ** 2
    demand = stats.rv_discrete(values=counts.spread(result.mean, variance / result.mean).table)
    policy = solve(model(demand, **KITCHEN, order_cost=150))
    assert [*result.reorder_points, *result.levels] == [*policy.reorder_points, *policy.levels]
    assert result.order_quantity == policy.order_quantity(20) > 2 * result.mean


def test_with_an_order_cost_the_order_looks_ahead_to_a_busy_day():
    def level(saturday):
        sales = dated(np.resize([10, 10, 10, 10, 10, saturday, 10], 73), "D")  # ends on a Wednesday
        terms = {"holding_cost": 1, "shortage_cost": 500, "order_cost": 200}
        result = plan(sales, period="day", forecast=True, **terms)
        assert result.forecast["means"][:3] == pytest.approx([10, 10, saturday])
        return result.order_quantity

    # Steady sales ask for √(2 × 200 × 10) = 63. But to keep Saturday's 40 for two days is dear,
    # so today's order is for Thursday and Friday alone.
    assert (level(10), level(40)) == (60, 20)
