"""The account says what became of every row and unit of a file."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ..helpers import DAYS, QUICK, TEA_AND_RICE, csv_text, plan_csv
from .helpers import clean_csv, plan_skus_weekly, read_records

ANY_ROW = st.tuples(
    st.sampled_from([str(day) for day in DAYS[2:26]]),
    st.sampled_from(["tea", "TEA", "rice", "Total", "Colgate Total"]),
    st.sampled_from(["paid", "void"]),
    st.integers(-2, 9),
    st.sampled_from(["yes", "yes", "no"]),
) | st.sampled_from([("Total", "", "", 99, ""), ("", "", "", "", ""), ("note", "", "", "", "")])


@QUICK
@given(
    extra=st.lists(ANY_ROW, max_size=30),
    options=st.fixed_dictionaries(
        {"returns": st.sampled_from(["net", "ignore"]), "forecast": st.booleans()},
        optional={
            "where": st.sampled_from(["status!=void", "status=paid", "sku=tea"]),
            "in_stock": st.just("in_stock"),
            "skip": st.just("2024-01-09..2024-01-10"),
            "end": st.just("2024-01-23"),
        },
    ),
)
def test_the_account_adds_up_to_the_file(extra, options):
    rows = [(day, "tea", "paid", 3, "yes") for day in DAYS[2:26]]
    rows[5:5] = [(DAYS[5], "tea", "void", 1, "yes"), *extra]
    plans = plan_skus_weekly(
        csv_text("date,sku,status,qty,in_stock", rows), **options, all_rows=True
    )
    account = plans.account
    assert account.rows == len(rows)
    assert account.units == sum(row[3] or 0 for row in rows)
    if options["returns"] == "ignore":
        assert account.used.units == sum(np.nansum(each.history.sold) for each in plans)


def test_the_account_of_a_wide_table_names_what_was_left_out():
    content = "Report\nsku,W1,W2,W3\ntea,4,5,6\nrice,1,x,1\nTotal,5,5,7"
    assert plan_csv(content, by="sku").account.text().splitlines() == [
        "Used 1 of 4 rows, with 15 of 34 units.",
        "  Left out 1 row, 0 units: title (row 1).",
        "  Left out 1 row, 17 units: totals (row 5).",
        "  Left out 1 row, 2 units: products that were skipped.",
    ]


def test_what_is_dropped_is_reported(save):
    records = read_records(save("Report\n\n" + clean_csv() + "Total,1\n"))
    assert sorted(records.dropped) == ["empty rows (row 2)", "title (row 1)", "totals (row 25)"]


def test_the_account_names_a_column_of_numbers_even_if_it_is_mostly_empty():
    rows = [(*row, "" if n % 20 else 1, "x") for n, row in enumerate(TEA_AND_RICE)]
    plans = plan_skus_weekly(csv_text("date,sku,qty,Back,note", rows), all_rows=True)
    assert plans.account.passed_over == ["Back"] and "Passed over columns: Back." in plans.text()


def test_the_account_counts_what_was_filled_down():
    rows = [(day if sku == "tea" else "", sku, qty) for day, sku, qty in TEA_AND_RICE]
    account = plan_skus_weekly(
        csv_text("date,sku,qty", [*rows, ("", "Total", 336)]), fill_down="date"
    ).account
    assert account.fields()["filled_down"] == {"rows": 28, "units": 280}
    assert "--fill-down filled 28 rows, with 280 units." in account.text()
    assert "--fill-down" not in plan_skus_weekly(csv_text("date,sku,qty", TEA_AND_RICE)).text()
