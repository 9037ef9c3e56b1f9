"""Wide tables, whose headings are periods."""

import pandas as pd
import pytest

from ...helpers import TWELVE_TOTALS, csv_text, plan_csv
from ..helpers import MONTH_STARTS, period_totals, totals_by_product


@pytest.mark.parametrize(
    "headings",
    [
        "jan,feb,mar,apr",
        "Nov,Dec,Jan,Feb",
        "W0,W1,W2,W3",
        "Week 51,Week 52,Week 1,Week 2",
        "202301,202302,202303,202304",
        "2024-01-05,2024-01-12,2024-01-19,2024-01-26",
        "1,2,3,4",
    ],
)
def test_periods_across(headings):
    content = f"Sales\nsku,price,{headings},Total\n"
    content += "tea,2.5,4,5,6,7,22\nTotal Oats,1,,,3,0,3\nTotal,,4,5,9,7,25"
    assert totals_by_product(plan_csv(content, by="sku")) == {
        "tea": [4, 5, 6, 7],
        "Total Oats": [3, 0],
    }
    with pytest.raises(ValueError, match=r"'sku' \(2 values\)"):
        plan_csv(content)


def test_years_down_and_months_across_are_one_series():
    months = ",".join(f"{month:%b}" for month in MONTH_STARTS)
    assert period_totals(
        plan_csv(csv_text(f"Year,{months}", [(2022, *TWELVE_TOTALS), (2023, 1, 2, *[""] * 10)]))
    ) == [
        *TWELVE_TOTALS,
        1,
        2,
    ]


@pytest.mark.parametrize("years", [(2022, 2023), ("2022/23", "2023/24"), ("FY2022", "FY2023")])
def test_fiscal_years_keep_their_order_and_claim_no_dates(years):
    months = [f"{day:%b}" for day in pd.date_range("2022-04-01", periods=12, freq="MS")]
    rows = [(years[1], *range(12, 24)), (years[0], *range(12))]
    result = plan_csv(csv_text(",".join(["Fiscal Year", *months]), rows))
    assert period_totals(result) == list(range(24)) and result.order_date is None


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize("first", ["2023-12-04", "2024-12-02", "2024-12-06"])
@pytest.mark.parametrize(
    "heading", ["{0:%b %d} - {1:%b %d}", "{0:%d.%m.}-{1:%d.%m.}", "{0:%m/%d}", "{0:%d %b}"]
)
def test_weeks_without_a_year_as_headings(heading, first, newest_first):
    weeks = pd.date_range(first, periods=20, freq="7D")
    sales = {heading.format(day, day + pd.Timedelta(days=6)): [n] for n, day in enumerate(weeks, 1)}
    table = pd.DataFrame(sales, pd.Index(["tea"], name="sku"))
    content = table.iloc[:, :: -1 if newest_first else 1].to_csv()
    assert totals_by_product(plan_csv(content, by="sku")) == {"tea": list(range(1, 21))}


def test_a_week_with_a_year_is_not_left_out_beside_weeks_without():
    content = "sku,30 Dec 2024,6 Jan,13 Jan,20 Jan\ntea,9,1,2,3\nrice,9,4,5,6"
    with pytest.raises(ValueError, match="--column"):
        plan_csv(content, by="sku")


@pytest.mark.parametrize("headings", ["Feb,Jan,Dec,Nov", "W2,W1,W52,W51", "4,3,2,1"])
def test_newest_first_across(headings):
    assert totals_by_product(plan_csv(f"sku,{headings}\ntea,9,7,5,3", by="sku")) == {
        "tea": [3, 5, 7, 9]
    }


@pytest.mark.parametrize("headings", ["Jan,Feb,Mar", "W1,W2,W3"])
def test_years_above_the_headings_date_them(headings):
    content = f",2024,,,2023,,\nsku,{headings},{headings}\ntea,4,5,6,1,2,3"
    (tea,) = plan_csv(content, by="sku", missing_days_closed=True)
    assert [units for units in period_totals(tea) if units] == [1, 2, 3, 4, 5, 6]
    assert tea.order_date.year == 2024


def test_fiscal_years_above_the_months_must_run_as_those_do():
    table = "\nsku,Nov,Dec,Jan,Feb,Mar,Apr\ntea,1,2,3,4,5,6"
    assert totals_by_product(plan_csv(",FY23,,,FY24,," + table, by="sku"))["tea"][-1] == 6
    with pytest.raises(ValueError, match="years 24, 23 above the headings"):
        plan_csv(",FY24,,,FY23,," + table, by="sku")
