"""Which warnings a history draws: of trends, of outliers, and about the whole file."""

import numpy as np
import pytest

from basestock.history import plan
from benchmarks import service

from ..helpers import STEADY_SALES, forecast_weekly, marked_products, weekly_shop

TWO_STEADY_YEARS = np.random.default_rng(1).poisson(100, 104)


@pytest.mark.parametrize(
    ("totals", "expected"),
    [
        (TWO_STEADY_YEARS, []),
        ([7] * 30, []),
        (TWO_STEADY_YEARS[:5], ["too few"]),
        (TWO_STEADY_YEARS + np.arange(104), ["upward trend"]),
        (TWO_STEADY_YEARS + 60 * (np.arange(104) // 4 % 2), ["autocorrelation"]),
        (TWO_STEADY_YEARS - np.arange(104) // 2, ["--forecast"]),
    ],
)
def test_warnings_of_a_short_history_a_trend_and_autocorrelation(plan_quantities, totals, expected):
    warnings = plan_quantities(totals).warnings
    assert len(warnings) == len(expected)
    assert all(word in warning for word, warning in zip(expected, warnings, strict=True))


def test_rising_sales_are_noticed_and_steady_ones_are_not():
    assert service.share_called_rising(200, 0.01, weeks=52, products=100) > 0.9
    assert service.share_called_rising(200, 0, weeks=52, products=300) <= 0.01


@pytest.mark.parametrize(("weeks_ago", "warns"), [(25, True), (26, False)])
def test_an_outlier_is_reported_for_half_a_year(weeks_ago, warns):
    sales = STEADY_SALES[:45].copy()
    sales[-1 - weeks_ago] = 3000
    assert bool(forecast_weekly(sales).warnings) == warns
    assert "spike" in plan(sales, service=0.97, forecast=False).warnings[0]


@pytest.mark.parametrize(
    ("factors", "words"),
    [
        ([1] * 8, "only 8 periods"),
        ([1] * 30 + [0] * 6, "nothing at all has sold"),
        ([1] * 30 + [10, 1], "shop-wide spike"),
        (np.where(np.isin(np.arange(72), [20, 21]), 2.5, 1), "the time of year"),
    ],
)
def test_what_holds_for_the_whole_file_is_said_once_and_marks_no_row(factors, words):
    plans = forecast_weekly(weekly_shop(factors), column="all")
    (warning,) = plans.warnings
    assert words in warning and not marked_products(plans)
