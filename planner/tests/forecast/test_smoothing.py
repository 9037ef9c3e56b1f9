"""The baseline that smoothing finds, and the spread of its errors."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import STEADY_SALES, forecast_weekly


def test_the_forecast_follows_a_fall_that_the_whole_past_does_not():
    sales = [*STEADY_SALES[:60] + 200, *STEADY_SALES[60:120]]
    result = plan(sales, service=0.97)
    assert result.forecast["mean"] == pytest.approx(100, abs=10) and not result.warnings
    assert result.limit < 150 < plan(sales, service=0.97, forecast=False).limit
    assert "Forecast: " in repr(result)


def test_a_step_up_is_followed():
    result = forecast_weekly([*STEADY_SALES[:45], *STEADY_SALES[:4] * 6])
    assert result.forecast["mean"] > 550 and not result.warnings


def test_intermittent_demand_is_not_forgotten_after_a_quiet_spell():
    result = plan(([1] + [0] * 9) * 8 + [0] * 10, service=0.99, forecast=True)
    assert result.forecast["mean"] == pytest.approx(0.1, abs=0.03) and result.limit == 1
    assert plan([0] * 30, service=0.99, forecast=True).order_quantity == 0


def test_the_spread_is_that_of_the_errors_over_the_time_to_cover():
    def deviation(lead_time):
        zigzag = plan([80, 120] * 40, service=0.97, forecast=True, lead_time=lead_time)
        return zigzag.forecast["standard_deviation"]

    assert deviation(0) == pytest.approx(20, abs=2)
    # Over two periods the errors cancel, and those errors make half of the variance.
    assert deviation(1) == pytest.approx(deviation(0) / 2**0.5, rel=0.01)


def test_a_long_lead_time_takes_the_larger_spread():
    def deviation(sales, lead_time):
        result = plan(sales, service=0.97, forecast=True, lead_time=lead_time)
        return result.forecast["standard_deviation"]

    zigzag = [80, 120] * 40
    assert deviation(zigzag, 3) == pytest.approx(deviation(zigzag, 0), rel=0.02)
    waves = ([80] * 8 + [120] * 8) * 5
    assert deviation(waves, 4) > 2 * deviation(waves, 0)


def test_one_outlying_period_does_not_set_the_spread():
    sales = [98, 102] * 40 + [2] + [98, 102] * 8
    # In full, its error of 98 at a weight of 2% would make the deviation 14.
    assert plan(sales, service=0.97, forecast=True).forecast["standard_deviation"] < 9


def test_censored_sales_do_not_narrow_the_spread():
    demand = np.random.default_rng(0).normal(100, 20, 40 * 100).round()
    sales = pd.DataFrame({"sku": np.repeat(range(40), 100), "qty": demand.clip(max=105)})
    options = {"by": "sku", "in_stock": "there", "service": 0.97, "forecast": True}
    plans = plan(sales.assign(there=demand < 105), **options)
    deviations = [each.forecast["standard_deviation"] for each in plans]
    assert 20 <= np.mean(deviations) < 24  # the baseline is uncertain too
