"""An outlier moves the forecast little, but regular large orders are planned for."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import STEADY_SALES, dated_series, forecast_weekly, weekly_shop


@pytest.mark.parametrize("weeks_ago", [0, 1, 20])
def test_one_huge_order_moves_the_order_little(weeks_ago):
    sales = STEADY_SALES[:45].copy()
    sales[-1 - weeks_ago] = 3000
    result = forecast_weekly(sales)
    assert result.limit == pytest.approx(forecast_weekly(STEADY_SALES[:45]).limit, 0.1)
    assert str(dated_series(sales, "7D").index[-1 - weeks_ago].date()) in result.warnings[0]


def test_a_shop_wide_outlier_does_not_lift_the_next_week():
    result = forecast_weekly(weekly_shop([1] * 40 + [10]), column="tea")
    assert result.mean < 115 and "spike" in result.warnings[0]


def test_a_december_that_is_an_outlier_still_leaves_the_baseline_alone():
    sales = weekly_shop(np.select([np.arange(24) == 11, np.arange(24) == 23], [4, 30], 1))
    sales.index = pd.period_range("2022-01", periods=24, freq="M", name="month").astype(str)
    result = plan(sales, column="tea", service=0.6)  # a higher level would be asked about
    assert result.mean == pytest.approx(100, abs=8)


@pytest.mark.parametrize("every", [12, 16, 20])
def test_regular_large_orders_are_planned_for(every):
    sales = np.where(np.arange(100) % every == 9, 400, 10)
    result = forecast_weekly(sales)
    assert result.order_quantity == pytest.approx(400 * (1 - 0.03 * every), rel=0.25)
    assert result.mean == pytest.approx(sales.mean(), rel=0.15)
    assert result.forecast["standard_deviation"] == pytest.approx(sales.std(), rel=0.1)
    assert "large orders of about 400" in result.warnings[0]


def test_three_barcodes_are_no_large_orders():
    result = forecast_weekly(np.where(np.arange(60) % 20 == 9, 4_006_381_333_931, 10))
    assert result.order_quantity == 10 and "spike" in result.warnings[0]
