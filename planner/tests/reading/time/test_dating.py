"""Putting rows in order of time, by their numbers or labels of periods."""

import pytest

from ...helpers import csv_text, plan_csv
from ..helpers import period_totals, totals_by_product
from .helpers import question_about


@pytest.mark.parametrize(
    ("heading", "labels"),
    [
        ("when", ["W2", "W1", "W52", "W51", "W50", "W49"]),
        ("Month", ["Feb", "Jan", "Dec", "Nov", "Oct", "Sep"]),
        ("period", [6, 5, 4, 3, 2, 1]),
        ("Year", range(2025, 2019, -1)),
        ("x", ["Q2 2024", "Q1 2024", "Q4 2023", "Q3 2023", "Q2 2023", "Q1 2023"]),
        ("day", ["2 Feb", "1 Feb", "31 Jan", "30 Jan", "29 Jan", "28 Jan"]),
    ],
)
def test_newest_first(heading, labels):
    rows = list(zip(labels, [61, 52, 43, 34, 25, 16], strict=True))
    for order in (rows, rows[::-1]):
        assert period_totals(plan_csv(csv_text(f"{heading},qty", order))) == [
            16,
            25,
            34,
            43,
            52,
            61,
        ]


@pytest.mark.parametrize(("heading", "label"), [("Week", "{}"), ("Vecka", "{}"), ("Week", "W{}")])
@pytest.mark.parametrize(
    ("weeks", "may_be_rows"),
    [
        ([7, 3, 3, 12, 1, 7, 9, 2], False),
        ([7, 3, 4, 12, 1, 8, 9, 2], False),
        ([51, 51, 52, 52, 1, 1, 2, 2], False),
        ([49, 50, 51, 52, 1, 2, 3, 4], True),
    ],
)
def test_rows_are_offered_as_periods_only_if_their_weeks_are_in_order(
    heading, label, weeks, may_be_rows
):
    content = csv_text(f"{heading},qty", [(label.format(week), 5) for week in weeks])
    with pytest.raises(ValueError) as error:
        plan_csv(content, period="week", column="qty")
    assert ("leave --period out" in str(error.value)) == may_be_rows
    assert plan_csv(content, column="qty", period="row", all_rows=True).read["periods"] == 8
    if heading == "Week" and not may_be_rows:
        assert "out of order" in question_about(content, column="qty")


def test_numbers_that_count_down_under_an_unknown_heading_are_asked_about():
    content = csv_text("Nr,qty", zip([5, 4, 3, 2, 1], [9, 7, 8, 5, 6], strict=True))
    assert "--date-column Nr" in question_about(content, column="qty")
    assert period_totals(plan_csv(content, column="qty", date_column="Nr")) == [6, 5, 8, 7, 9]
    assert period_totals(plan_csv(content, column="qty", period="row")) == [9, 7, 8, 5, 6]


def test_numbered_weeks_keep_an_intermittent_products_zeros():
    content = csv_text(
        "week,sku,qty", [(1, "a", 2), (1, "b", 1), (2, "a", 3), (3, "a", 4), (3, "b", 1)]
    )
    assert totals_by_product(plan_csv(content, by="sku")) == {"a": [2, 3, 4], "b": [1, 0, 1]}


def test_fiscal_years_in_columns_of_year_and_month_are_refused():
    rows = [(2022 + n // 12, (n + 3) % 12 + 1, 5) for n in range(24)]
    with pytest.raises(ValueError, match="fiscal years"):
        plan_csv(csv_text("year,month,qty", rows))
