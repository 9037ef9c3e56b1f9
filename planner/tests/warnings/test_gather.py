"""Which warnings a history draws: of trends, of outliers, and about the whole file."""

import numpy as np
import pytest

from basestock.history import plan
from benchmarks import service

from ..helpers import STEADY_SALES, forecast_weekly, marked_products, weekly_shop

TWO_STEADY_YEARS = np.random.default_rng(1).poisson(100, 104)


@pytest.mark.parametrize("forecast", [False, True])
def test_steady_sales_draw_a_warning_only_if_they_are_few(plan_quantities, forecast):
    assert not plan_quantities(TWO_STEADY_YEARS, forecast=forecast).warnings
    assert not plan_quantities([7] * 30, forecast=forecast).warnings
    (warning,) = plan_quantities(TWO_STEADY_YEARS[:5], forecast=forecast).warnings
    assert "too few" in warning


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
