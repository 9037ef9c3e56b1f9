"""Rows that are totals, or are not, by whether they add up the rows beside them."""

import numpy as np
import pytest

from ...helpers import DAYS, TEA_AND_RICE, csv_text, plan_csv
from ..helpers import (
    TEA_AND_RICE_WEEKS,
    period_totals,
    plan_skus_weekly,
    totals_by_product,
)


@pytest.mark.parametrize("label", ["Total", "Day total", "Summe", "Total general"])
def test_a_dated_row_is_a_total_only_if_it_adds_up(label):
    def with_rows_of(quantity):
        rows = sorted(
            [*TEA_AND_RICE, *((day, label, quantity) for day in DAYS)], key=lambda r: r[0]
        )
        return plan_skus_weekly(csv_text("date,sku,qty", rows), all_rows=True)

    assert totals_by_product(with_rows_of(12)) == TEA_AND_RICE_WEEKS
    assert totals_by_product(with_rows_of(5)) == TEA_AND_RICE_WEEKS | {label: [35] * 4}


def test_totals_of_days_and_of_weeks_beside_a_brand():
    rows = []
    for n, day in enumerate(DAYS):
        rows += [(day, "tea", 2), (day, "Colgate Total", n), (day, "Day total", n + 2)]
        if n % 7 == 6:
            rows.append((day, f"Week {n // 7} total", 14 + sum(range(n - 6, n + 1))))
    plans = plan_skus_weekly(csv_text("date,sku,qty", rows))
    assert totals_by_product(plans) == {"tea": [14] * 4, "Colgate Total": [21, 70, 119, 168]}
    assert not plans.skipped


@pytest.mark.parametrize("seed", range(12))
def test_a_rare_dish_does_not_add_up_by_chance(seed):
    random = np.random.default_rng(seed)
    rows = []
    for receipt, day in enumerate(sorted(DAYS * 2)):
        dishes = ["tea", "rice", "Dim Sum", "Colgate Total"]
        for dish in random.choice(dishes, random.integers(1, 4), p=[0.47, 0.47, 0.03, 0.03]):
            rows.append((day, f"R{receipt}", dish, 1 + random.poisson(0.4)))
    account = plan_skus_weekly(
        csv_text("date,receipt,sku,qty", rows), missing_days_closed=True
    ).account
    assert not any("totals" in tally.reason for tally in account.left_out)


def test_a_subtotal_that_repeats_the_date_and_the_product_is_known_by_its_sum():
    rows = []
    for n, day in enumerate(DAYS):
        rows += [(day, "tea", "shop", n), (day, "tea", "web", 2), (day, "tea", "Subtotal", n + 2)]
    assert totals_by_product(plan_skus_weekly(csv_text("date,sku,channel,qty", rows))) == {
        "tea": [35, 84, 133, 182]
    }


@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize("label", ["Total {}", "{} Total"])
@pytest.mark.parametrize("on_top", [False, True])
def test_the_total_of_a_group_of_one(place, label, on_top):
    groups = [
        ("Bakery", [("bread", 4, 9, 6), ("rolls", 20, 22, 31)]),
        ("Drinks", [("tea", 1, 2, 3), ("soda", 7, 5, 8), ("beer", 3, 3, 4)]),
    ]
    groups.insert(place, ("Dairy", [("milk", 12, 15, 11)]))
    rows = []
    for name, products in groups:
        total = [(label.format(name), *np.sum([row[1:] for row in products], axis=0))]
        rows += total + products if on_top else products + total
    plans = plan_csv(csv_text("sku,W1,W2,W3", rows), by="sku")
    assert set(totals_by_product(plans)) == {"bread", "rolls", "tea", "soda", "beer", "milk"}


def test_a_row_of_averages_is_no_product():
    plans = plan_csv(
        "sku,W1,W2,W3\ntea,4,5,6\nrice,9,6,7\nAverage,6.5,5.5,6.5\nTotal,13,11,13", by="sku"
    )
    assert list(totals_by_product(plans)) == ["tea", "rice"]


@pytest.mark.parametrize(("label", "periods"), [("W6", 6), ("All", 5), ("", 5)])
def test_a_last_period_may_equal_the_sum_of_the_others(label, periods):
    rows = [*((f"W{n}", n) for n in range(1, 6)), (label, 15)]
    assert len(period_totals(plan_csv(csv_text("week,qty", rows)))) == periods


@pytest.mark.parametrize(
    ("row", "is_asked"),
    [("1,2,3", True), ("20,20,20", True), ("9,11,13", False), ("9,11,14", True), (",,", False)],
)
@pytest.mark.parametrize("place", range(3))
def test_a_row_called_total_is_asked_about_unless_it_adds_up(row, is_asked, place):
    rows = ["tea,4,5,6", "rice,5,6,7"]
    rows.insert(place, f"Total,{row}")
    plans = plan_csv("\n".join(["sku,W1,W2,W3", *rows]), by="sku")
    assert totals_by_product(plans) == {"tea": [4, 5, 6], "rice": [5, 6, 7]}
    assert [each["product"] for each in plans.skipped] == [{"sku": "Total"}] * is_asked
