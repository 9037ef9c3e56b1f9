"""Rows that stand twice are asked about, and rows that are alike by chance are not."""

import numpy as np
import pytest

from ...helpers import DAYS, csv_text
from ..helpers import WEEKLY_SKUS, questions_about


def till_log(seed, sales_a_day):
    random = np.random.default_rng(seed)
    return [
        (day, random.choice(["tea", "rice", "oil"]), random.geometric(0.4))
        for day in DAYS
        for _ in range(1 + random.poisson(sales_a_day))
    ]


@pytest.mark.parametrize("sales_a_day", [2, 30])
def test_an_overlap_is_found_in_sorted_rows(sales_a_day):
    rows = till_log(0, sales_a_day)
    content = csv_text("date,sku,qty", sorted(rows + [row for row in rows if row[0] >= DAYS[14]]))
    assert "two exports overlap" in questions_about(content, **WEEKLY_SKUS)
    assert "overlap" not in questions_about(content, all_rows=True, **WEEKLY_SKUS)


@pytest.mark.parametrize("sales_a_day", [1, 4, 30])
def test_rows_that_are_alike_by_chance_are_no_overlap(sales_a_day):
    for seed in range(10):
        content = csv_text("date,sku,qty", sorted(till_log(seed, sales_a_day)))
        assert "overlap" not in questions_about(content, **WEEKLY_SKUS)


def test_one_repeated_week_among_totals_is_an_overlap():
    rows = [
        (day, sku, size + n)
        for n, day in enumerate(DAYS[::7])
        for sku, size in (("tea", 60), ("rice", 20), ("oil", 35))
    ]
    content = csv_text("date,sku,qty", sorted(rows + rows[-3:]))
    assert "two exports overlap" in questions_about(content, **WEEKLY_SKUS)


def test_equal_orders_of_two_customers_are_no_overlap():
    rows = [(*row, "Ann") for row in till_log(0, 2)]
    rows += [(*row[:3], "Bo") for row in rows if row[0] >= DAYS[14]]
    content = csv_text("date,sku,qty,Customer", sorted(rows))
    assert not questions_about(content, **WEEKLY_SKUS)
