"""What may be a total, though nothing proves it, is asked about. Either answer is believed."""

from datetime import timedelta

import numpy as np
import pytest

from ...helpers import DAYS, TEA_AND_RICE, csv_text, plan_csv
from ..helpers import (
    TEA_AND_RICE_WEEKS,
    WEEKLY_SKUS,
    period_totals,
    plan_skus_weekly,
    questions_about,
    totals_by_product,
)


@pytest.mark.parametrize(
    ("content", "label"),
    [
        ("aisle,sku,W1,W2,W3\nA,tea,4,5,6\nB,rice,5,6,7\n,Total,30,30,30", "Total"),
        ("aisle,sku,W1,W2,W3\nA,tea,4,5,6\nB,rice,5,6,7\nC,Total,1,2,1", "Total"),
        ("sku,W1,W2,W3\ntea,2,2,2\nrice,3,3,3\nDim Sum,5,5,5", "Dim Sum"),
        ("sku,W1,W2,W3\nAll,5,8,6\ntea,2,5,2\nrice,3,3,4\nsalt,1,1,1", "All"),
        ("sku,W1,W2,W3\ntea,2,5,2\nKokku,5,8,6\nrice,3,3,4", "Kokku"),
        ("sku,W1,W2,W3\nshirt,1,2,3\ncap,7,1,2\nshirt Total,9,9,9", "shirt Total"),
    ],
)
def test_a_product_that_may_be_a_total_is_skipped_alone(content, label):
    plans = plan_csv(content, by="sku")
    (skipped,) = plans.skipped
    assert skipped["product"] == {"sku": label} and "--all-rows" in skipped["reason"]
    left_out = plan_csv(content, by="sku", where=f"sku!={label}")
    assert totals_by_product(left_out) == totals_by_product(plans) and not left_out.skipped
    assert label in totals_by_product(plan_csv(content, by="sku", all_rows=True))


@pytest.mark.parametrize("label", ["Total", "Kaikki"])
@pytest.mark.parametrize("unlisted", [0, 1])
def test_a_sum_of_stores_is_never_added_to_them(label, unlisted):
    days = [*DAYS, *(day + timedelta(28) for day in DAYS)]
    sold = np.random.default_rng(0).poisson(9, (len(days), 2))
    rows = []
    for day, (north, south) in zip(days, sold, strict=True):
        rows += [(day, "N", "tea", north), (day, "S", "tea", south)]
        rows.append((day, label, "tea", north + south + unlisted))
    content = csv_text("date,store,sku,qty", rows)
    is_proved = label == "Total" and not unlisted
    assert (f"--where 'store!={label}'" in questions_about(content, **WEEKLY_SKUS)) != is_proved
    where = None if is_proved else f"store!={label}"
    assert plan_skus_weekly(content, where=where).account.used.units == sold.sum()


@pytest.mark.parametrize("seed", range(8))
def test_independent_products_are_no_sums(seed):
    random = np.random.default_rng(seed)
    sold = random.poisson(random.choice([0.3, 4, 60]) * np.array([1, 1, 2, 2, 4]), (12, 5))
    rows = [(f"good {n}x", *weeks) for n, weeks in enumerate(sold.T)]
    content = csv_text(",".join(["sku", *(f"W{n}" for n in range(1, 13))]), rows)
    assert "total" not in questions_about(content, by="sku", forecast=False)


def test_a_dated_subtotal_that_does_not_add_up_stops_the_run():
    rows = []
    for n, day in enumerate(DAYS):
        rows += [(day, "", 10)] + [(day, "Week subtotal", 80)] * (n % 7 == 6)
    content = csv_text("date,note,qty", rows)
    assert "--where 'note!=Week subtotal'" in questions_about(content, period="week")
    assert period_totals(plan_csv(content, period="week", where="note!=Week subtotal")) == [70] * 4


def test_a_counted_subtotal_is_asked_about():
    rows = [(day, "tea", till) for day in DAYS for till in ("front", "back", "Subtotal")]
    content = csv_text("date,sku,till", rows)
    assert "till!=Subtotal" in questions_about(content, count=True, **WEEKLY_SKUS)


def test_a_total_word_that_every_row_has_marks_no_total():
    content = csv_text("date,sku,qty,tax on", [(*row, "Total") for row in TEA_AND_RICE])
    assert totals_by_product(plan_skus_weekly(content)) == TEA_AND_RICE_WEEKS


def test_a_discount_on_ordinary_sales_is_not_asked_about():
    rows = [(*row, "" if n % 3 else "10% off subtotal") for n, row in enumerate(TEA_AND_RICE)]
    assert not questions_about(csv_text("date,sku,qty,discount", rows), **WEEKLY_SKUS)


def test_a_sum_without_a_label_is_left_out():
    plans = plan_csv("sku,W1,W2,W3\ntea,2,5,2\nrice,3,3,4\n,5,8,6", by="sku")
    assert list(totals_by_product(plans)) == ["tea", "rice"]


def test_a_column_that_adds_up_others_is_left_out_by_the_flag_that_can():
    content = csv_text("date,tea,rice,both", [(day, day.day, 10, day.day + 10) for day in DAYS])
    asked = questions_about(content, period="week", column="all")
    assert "'both'" in asked and "in --column" in asked and "--where" not in asked


def test_a_period_unlike_the_others_is_asked_about():
    content = "period,qty\nP1,4\nP2,5\nP3,6\nYTD,16"
    assert "'YTD' 16" in questions_about(content)
    assert period_totals(plan_csv(content, where="period!=YTD")) == [4, 5, 6]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("is_a_sum", [False, True])
def test_a_best_seller_is_told_from_a_sum_with_unlisted_goods(seed, is_a_sum):
    random = np.random.default_rng(seed)
    season = 1 + np.sin(np.arange(24) / 4) / 3
    tea, rice, unlisted, best = random.poisson(np.outer([500, 400, 100, 1000], season))
    rows = [
        ("tea", *tea),
        ("rice", *rice),
        ("Kaikki", *(tea + rice + unlisted if is_a_sum else best)),
    ]
    content = csv_text(",".join(["sku", *(f"W{n}" for n in range(1, 25))]), rows)
    assert ("a total?" in questions_about(content, by="sku", forecast=False)) == is_a_sum
