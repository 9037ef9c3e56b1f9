"""The factors by which the time of year, or the weekday, raises demand."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import STEADY_SALES, dated_series, forecast_weekly, weekly_shop


def test_a_yearly_peak_is_expected_once_it_has_repeated():
    def season(sales):
        return plan(dated_series(sales, "7D"), period="week", service=0.97, forecast=True).forecast[
            "season"
        ]

    assert season((STEADY_SALES + 100 * (np.arange(156) % 52 == 50))[:154]) > 0.4  # of a true 1
    assert abs(season(STEADY_SALES[:154])) < 0.05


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
    wide = pd.DataFrame(sold.T, dated_series(rates, "7D").index, [f"p{n}x" for n in range(60)])
    long = wide.stack().rename_axis(["date", "sku"]).rename("qty").reset_index()
    found = [
        forecast_weekly(long, by="sku").plans[7],
        forecast_weekly(long, where="sku=p7x"),
        forecast_weekly(long, by="sku", where="sku!=p0x").plans[6],
        forecast_weekly(wide, column="p7x"),
    ]
    assert found[0].forecast["season"] > 1.5 > 0.5 > forecast_weekly(sold[7]).forecast["season"]
    assert [each.mean for each in found] == pytest.approx([found[0].mean] * 4, 1e-9)


@pytest.mark.parametrize(("second", "expected"), [(120, 120), (40, 40)])
def test_a_first_month_is_a_season_only_if_the_next_year_confirms_it(second, expected):
    sales = np.random.default_rng(0).poisson(40, 24)
    sales[[0, 12]] = 120, second
    result = plan(dated_series(sales, "MS"), period="month", forecast=True, service=0.97)
    assert result.mean == pytest.approx(expected, rel=0.2)


def test_a_closure_is_expected_again_only_once_it_has_repeated():
    def forecast(closed):
        factors = np.where(np.isin(np.arange(124), [10, 62, 114]), 3.0, 1)
        factors[closed] = 0
        return forecast_weekly(weekly_shop(factors), column="tea").mean

    assert forecast([72]) > 75 and forecast([20, 72]) < 10


def test_an_opening_sale_does_not_weaken_a_real_season():
    factors = np.where(np.isin(np.arange(62), [0, 10]), 2.5, 1)
    assert forecast_weekly(weekly_shop(factors), column="tea").mean > 200


def test_goods_with_an_off_season_are_expected_back():
    sales = np.random.default_rng(0).poisson(np.where(np.arange(157) % 52 < 18, 200, 0))
    assert (
        forecast_weekly(sales[:150]).order_quantity < 10 and forecast_weekly(sales[:156]).mean > 120
    )


def test_days_follow_their_weekday():
    sales = dated_series(np.resize([10, 10, 10, 10, 10, 60, 0], 70), "D")
    orders = [plan(sales[:n], period="day", service=0.99, forecast=True) for n in (63, 68, 69)]
    assert [each.order_quantity for each in orders] == [10, 59, 0]
    assert orders[1].forecast["means"] == pytest.approx([60, 0, 10, 10, 10, 10, 10])


@pytest.mark.parametrize(("then", "now"), [(100, 0), (0, 100)])
def test_weekday_factors_follow_a_change_of_opening_days(then, now):
    sundays = np.where(np.arange(4 * 364 - 1) < 3 * 364, then, now)
    sales = np.where(np.arange(len(sundays)) % 7 == 6, sundays, 100)
    result = plan(dated_series(sales, "D"), period="day", forecast=True, service=0.97)
    assert result.forecast["means"][:2] == pytest.approx([now, 100], abs=5)
