"""Each condition under which rows that add up others are totals, with a file that needs it."""

import numpy as np
import pytest

from ...helpers import DAYS, csv_text, plan_csv
from ..helpers import WEEKLY_SKUS, plan_skus_weekly, questions_about, totals_by_product

VARIED_SALES = np.arange(1, 29)


def product_names(content, **options):
    """The names of the products that are left when only proved totals are left out."""
    return list(totals_by_product(plan_skus_weekly(content, all_rows=True, **options)))


def daily_report_csv(label, total_of):
    """Tea and rice on each day, and a row with `total_of(day's number, the day's sales)`."""
    rows = []
    for n, day in enumerate(DAYS):
        sold = [40 + n, 60 + 3 * n]
        rows += [(day, "tea", sold[0]), (day, "rice", sold[1]), (day, label, total_of(n, sold))]
    return csv_text("date,sku,qty", rows)


def test_a_total_may_miss_on_some_days():
    content = daily_report_csv("Day total", lambda n, sold: sum(sold) + 30 * (n % 3 == 0))
    assert product_names(content) == ["tea", "rice"]


def test_a_brand_that_matches_only_in_its_busiest_receipt_is_a_sale():
    rows = [(DAYS[0], f"good {n}", 1) for n in range(30)] + [(DAYS[0], "Dim Sum", 30)]
    for day in DAYS[7::7]:
        rows += [(day, "good 1", 2), (day, "good 2", 3), (day, "Dim Sum", 1)]
    assert "Dim Sum" in product_names(csv_text("date,sku,qty", rows), missing_days_closed=True)


def test_a_dish_that_matches_in_small_receipts_is_a_sale():
    rows = []
    for n, day in enumerate(DAYS):
        others = 2 if n % 3 else 8  # two of three tables order a tea, a rice and two Dim Sum
        rows += [(day, f"dish {i}", 1) for i in range(others)] + [(day, "Dim Sum", 2)]
    assert "Dim Sum" in product_names(csv_text("date,sku,qty", rows))


def tea_and_echo_csv(label, sold, echoed):
    """A file with two rows a day: tea with `sold`, and `label` with `echoed`."""
    rows = []
    for day, first, second in zip(DAYS, sold, echoed, strict=True):
        rows += [(day, "tea", first), (day, label, second)]
    return csv_text("date,sku,qty", rows)


def test_a_dish_that_often_equals_its_side_dish_is_a_sale():
    assert product_names(
        tea_and_echo_csv("Dim Sum", VARIED_SALES, VARIED_SALES + (VARIED_SALES % 9 == 0))
    ) == ["tea", "Dim Sum"]


@pytest.mark.parametrize(("label", "is_total"), [("Total", True), ("Dim Sum", False)])
def test_steady_rows_that_equal_one_other_need_a_plain_label(label, is_total):
    assert (label not in product_names(tea_and_echo_csv(label, [2] * 28, [2] * 28))) == is_total


def test_a_single_row_that_equals_its_neighbour_is_a_sale():
    rows = [(day, "tea", 2) for day in DAYS]
    rows.insert(10, (DAYS[9], "Suma", 2))
    assert product_names(csv_text("date,sku,qty", rows)) == ["tea", "Suma"]


def test_a_steady_group_of_one_has_a_total_like_the_other_groups():
    content = "sku,W1,W2,W3\nmilk,6,6,6\nTotal Dairy,6,6,6\ntea,1,2,3\nsoda,7,5,8\n"
    assert list(totals_by_product(plan_csv(content + "Total Drinks,8,7,11", by="sku"))) == [
        "milk",
        "tea",
        "soda",
    ]


def test_a_total_on_top_is_known_by_its_plain_label():
    content = "sku,W1,W2,W3\nTotal,5,1,7\nColgate Total,5,1,7"
    assert list(totals_by_product(plan_csv(content, by="sku"))) == ["Colgate Total"]


def plan_filled_report(last_of):
    """Each day's date is written once, and its last row has no product."""
    rows = []
    for n, day in enumerate(DAYS):
        rows += [(day, "tea", n + 1), ("", "rice", 10), ("", "", last_of(n))]
    return plan_skus_weekly(csv_text("date,sku,qty", rows), fill_down=["date", "sku"])


def test_unlabelled_subtotals_may_miss_now_and_then():
    assert totals_by_product(plan_filled_report(lambda n: n + 11 + (n == 3)))["rice"] == [70] * 4


def test_unlabelled_rows_that_often_do_not_add_up_are_sales():
    assert plan_filled_report(lambda n: n + 11 if n % 3 else 1).account.used.rows == 84


def test_one_unlabelled_row_that_adds_up_two_is_a_sale():
    rows = [(day, "tea", 2) for day in DAYS]
    rows[2:2] = [("", "tea", 4)]
    assert (
        plan_skus_weekly(csv_text("date,sku,qty", rows), fill_down="date").account.used.units == 60
    )


def test_totals_of_stores_and_of_regions_differ_in_their_empty_cells():
    rows = []
    for n, region in enumerate(["North", "South"]):
        rows += [
            (region, f"{region} 1", "tea", 1 + n, 2, 3),
            (region, f"{region} 1", "rice", 4, 5, 6),
        ]
        rows += [(region, f"{region} 1", "Total sales", 5 + n, 7, 9)]
        rows += [(region, f"{region} 2", "tea", 2, 2, 9), (region, f"{region} 2", "rice", 1, 1, 1)]
        rows += [(region, f"{region} 2", "Total sales", 3, 3, 10)]
        rows += [(region, "", "Total sales", 8 + n, 10, 19)]
    plans = plan_csv(csv_text("region,store,sku,W1,W2,W3", rows), by="sku")
    assert totals_by_product(plans) == {"tea": [7, 8, 24], "rice": [10, 12, 14]}
    assert not plans.skipped


@pytest.mark.parametrize(("dishes", "is_total"), [(2, False), (3, True)])
def test_one_match_takes_three_sales(dishes, is_total):
    rows = [(DAYS[9], f"dish {n}", 1) for n in range(dishes)] + [(DAYS[9], "Total", dishes)]
    rows += [(day, "tea", 9) for day in DAYS if day != DAYS[9]]
    rows.sort(key=lambda row: row[0])
    assert ("Total" not in product_names(csv_text("date,sku,qty", rows))) == is_total


@pytest.mark.parametrize(
    ("label", "total_of"),
    [
        ("Total", lambda n, sold: sum(sold) + 2),
        ("Colgate Total", lambda n, sold: sum(sold) + 2),
        ("Combined", lambda n, sold: sum(sold) + 2),
        ("Average", lambda n, sold: sum(sold) // 2),
    ],
)
def test_a_total_that_is_a_little_off_is_asked_about(label, total_of):
    content = daily_report_csv(label, total_of)
    assert f"is {label!r} a total?" in questions_about(content, by="sku", period="day")
    assert product_names(content) == ["tea", "rice", label]


def test_the_daily_total_of_one_product_needs_a_plain_label():
    assert product_names(tea_and_echo_csv("Total", VARIED_SALES, VARIED_SALES)) == ["tea"]
    content = tea_and_echo_csv("Day total", VARIED_SALES, VARIED_SALES)
    assert "is 'Day total' a total?" in questions_about(content, **WEEKLY_SKUS)


def test_a_total_below_the_brand_that_it_repeats_is_asked_about():
    content = "sku,W1,W2,W3\nColgate Total,5,1,7\nTotal sales,5,1,7"
    assert "a total?" in questions_about(content, by="sku")


def test_a_total_with_a_name_of_its_own_needs_varied_numbers():
    head = "sku,supplier,W1,W2,W3\n"
    plans = plan_csv(head + "tea,Acme,3,1,5\nrice,Acme,4,2,9\nall,Total,7,3,14", by="sku")
    assert list(totals_by_product(plans)) == ["tea", "rice"]
    steady = "".join(f"good {n},Acme,1,1,1\n" for n in range(5))
    assert "'Total' a total?" in questions_about(head + steady + "all,Total,5,5,5", by="sku")


@pytest.mark.parametrize("fill_down", [None, "sku"])
def test_a_dated_sum_without_a_name_is_no_sale(fill_down):
    content = daily_report_csv("", lambda n, sold: sum(sold))
    assert plan_skus_weekly(content, fill_down=fill_down).account.used.rows == 56
