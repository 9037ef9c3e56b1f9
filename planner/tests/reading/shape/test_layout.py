"""Where a table's header is, where the table ends, and how large it may be."""

import pytest

from basestock.history.reading.shape import grid

from ...helpers import DAYS, csv_text, plan_csv
from ..helpers import period_totals


@pytest.mark.parametrize("prices", [[1990.0] * 3, [1999.1, 1999.11, 1999.12], [2010.5] * 3])
@pytest.mark.parametrize("place", [0, 5])
def test_prices_that_look_like_months_make_no_header(prices, place):
    rows = [(day, 2, *(prices if n == place else [4.5] * 3)) for n, day in enumerate(DAYS)]
    assert (
        period_totals(plan_csv(csv_text("date,qty,price,net,gross", rows), period="week"))
        == [14] * 4
    )


def test_two_rows_of_headings_over_columns_of_products():
    rows = [(day, 1, 4, 2, 8) for day in DAYS]
    with pytest.raises(ValueError, match=r"two header rows.*date,product,quantity"):
        plan_csv(csv_text(",tea,,rice,\ndate,Qty,Amount,Qty,Amount", rows), period="week")


def test_periods_under_a_row_of_measures():
    with pytest.raises(ValueError, match="two header rows"):
        plan_csv("sku,Qty,Sum,Qty,Sum\n,Jan,Jan,Feb,Feb\ntea,1,2,3,4", by="sku")


@pytest.mark.parametrize(
    "note", ["Source: the till", "\nConfidential", "2024 figures are provisional"]
)
def test_a_closing_note_is_no_period_but_a_closed_week_is(note):
    content = f"week,sold\nW1,4\nW2,5\nW3,\n{note},"
    assert period_totals(plan_csv(content, missing_days_closed=True)) == [4, 5, 0]


def test_too_many_quantities_are_refused_before_they_are_read(monkeypatch):
    monkeypatch.setattr(grid, "MAX_QUANTITIES", 1000)
    monkeypatch.setattr(grid, "collect", None)
    with pytest.raises(ValueError, match="400 lines of 3 quantities, past the limit of 1,000"):
        plan_csv(csv_text("sku,W1,W2,W3", [(f"p{n}", 1, 2, 3) for n in range(400)]), by="sku")
