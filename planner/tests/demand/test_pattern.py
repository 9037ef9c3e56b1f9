"""How a period's sales spread over its days."""

from datetime import date

import numpy as np
import pytest
from numpy.testing import assert_allclose

from basestock import power
from basestock.history import plan

from ..helpers import FRIDAYS, TWELVE_TOTALS, csv_text, dated_series, plan_csv, plan_restaurant


def test_months_of_any_length_with_even_sales_have_an_even_pattern(plan_quantities):
    result = plan_quantities([2] * 91, date(2024, 1, 1), period="month")
    assert result.outlook.totals.tolist() == [62, 58, 62]
    assert_allclose(result.read["cumulative_shares"], np.linspace(0, 1, 32))


def test_the_textbook_keeps_more_steak():
    assert plan_restaurant(pattern=power(0)).limit == 214


def test_a_weekly_stall_keeps_its_one_day_pattern_once_it_is_confirmed():
    content = csv_text("date,sold", zip(FRIDAYS, TWELVE_TOTALS, strict=True))
    with pytest.raises(ValueError, match=r"--pattern 1; .* --date-column date"):
        plan_csv(content, period="week", missing_days_closed=True)
    stall = plan_csv(
        content, period="week", missing_days_closed=True, date_column="date", forecast=False
    )
    assert stall.read["cumulative_shares"] == [0, 0, 0, 0, 0, 1, 1, 1]
    with pytest.raises(ValueError, match=r"give --period week$"):
        plan_csv(content, period="month")


def test_an_outlier_does_not_set_the_pattern():
    sales = dated_series([10] * 140, "D")
    sales.iloc[-7] = 5000
    shares = plan(sales, period="week", service=0.97, forecast=True).read["cumulative_shares"]
    assert shares == pytest.approx(np.arange(8) / 7)
