"""Each rule for a total, both ways: it drops the total, and keeps what only looks like one."""

import numpy as np
import pytest

from .test_rows import TEA_AND_RICE, WEEKS, weekly
from .test_shapes import DAYS, by_name, csv, read, totals

STORES = "store,sku,W1,W2,W3\nNorth,tea,1,2,3\nNorth,rice,4,5,6\n{}\nSouth,tea,2,2,9\n{}"
SOLD = {"tea": [3, 4, 12], "rice": [4, 5, 6]}


def named(plans):
    return [text for text in plans.warnings if "as a total" in text]


@pytest.mark.parametrize(
    "labels",
    ["{0},Subtotal", "{0},Sous-total", "{0},{0} 小計", "{0} Total,", "Итого {0},", "{0},Summe"],
)
@pytest.mark.parametrize(
    ("north", "south", "adds_up"),
    [("5,7,9", "2,2,9", True), ("15,17,19", "12,12,19", False), ("0,0,0", "0,0,0", False)],
)
def test_a_subtotal_is_left_out_and_named_if_it_does_not_add_up(labels, north, south, adds_up):
    rows = f"{labels.format('North')},{north}", f"{labels.format('South')},{south}"
    plans = read(STORES.format(*rows), by="sku")
    assert by_name(plans) == SOLD and bool(named(plans)) != adds_up


def test_a_groups_total_is_told_from_a_brand_by_what_it_lacks():
    content = "sku,size,W1,W2,W3\nColgate,small,1,2,3\nColgate,large,4,5,6\nColgate Total,{},9,9,20"
    assert list(by_name(read(content.format(""), by="sku"))) == ["Colgate"]
    assert list(by_name(read(content.format("small"), by="sku"))) == ["Colgate", "Colgate Total"]


@pytest.mark.parametrize(
    ("last", "is_total"),
    [(",Total,30,30,30", True), (",Total,1,1,1", False), ("Oils,Total,30,30,30", False)],
)
def test_the_last_row_is_a_total_unless_it_is_small_or_described(last, is_total):
    plans = read(f"aisle,sku,W1,W2,W3\nDrinks,tea,4,5,6\nFood,rice,5,6,7\n{last}", by="sku")
    assert ("Total" not in by_name(plans)) == is_total


def test_a_best_seller_that_ends_each_day_is_a_product():
    rows = sorted([*TEA_AND_RICE, *((day, "Suma", 30) for day in DAYS)], key=lambda row: row[0])
    assert by_name(weekly(csv("date,sku,qty", rows))) == WEEKS | {"Suma": [210] * 4}


def test_a_total_among_periods_need_not_add_up():
    result = read("week,qty\nW1,4\nW2,5\nJan Total,11\nW3,6")
    assert totals(result) == [4, 5, 6] and "'Jan Total'" in named(result)[0]


def test_totals_of_days_and_of_weeks_beside_a_brand():
    rows = []
    for n, day in enumerate(DAYS):
        rows += [(day, "tea", 2), (day, "Colgate Total", n), (day, "Day total", n + 2)]
        if n % 7 == 6:
            rows.append((day, f"Week {n // 7} total", 14 + sum(range(n - 6, n + 1))))
    plans = weekly(csv("date,sku,qty", rows))
    assert by_name(plans) == {"tea": [14] * 4, "Colgate Total": [21, 70, 119, 168]}
    assert not named(plans)


@pytest.mark.parametrize("seed", range(12))
def test_a_rare_dish_does_not_add_up_by_chance(seed):
    random = np.random.default_rng(seed)
    rows = []
    for receipt, day in enumerate(sorted(DAYS * 2)):
        dishes = ["tea", "rice", "Dim Sum", "Colgate Total"]
        for dish in random.choice(dishes, random.integers(1, 4), p=[0.47, 0.47, 0.03, 0.03]):
            rows.append((day, f"R{receipt}", dish, 1 + random.poisson(0.4)))
    account = weekly(csv("date,receipt,sku,qty", rows), missing_days_closed=True).account
    assert not any("totals" in tally.reason for tally in account.left_out)


@pytest.mark.parametrize("heading", ["Total", "Итого", "Gesamtergebnis", "Toplam", "Average"])
def test_a_column_has_the_words_that_a_row_has(heading):
    content = csv(f"date,tea,rice,{heading}", [(day, 2, 10, 12) for day in DAYS])
    assert by_name(read(content, period="week", column="all")) == WEEKS


def test_a_small_column_is_no_total():
    content = csv("date,tea,rice,Suma", [(day, 2, 10, 1) for day in DAYS])
    assert by_name(read(content, period="week", column="all")) == WEEKS | {"Suma": [7] * 4}


@pytest.mark.parametrize("label", ["Total", "North Total"])
def test_of_two_equal_rows_with_the_word_one_is_a_sale(label):
    content = f"store,sku,W1,W2,W3\nNorth,Dim Sum,5,1,7\nNorth,{label},5,1,7"
    plans = read(content, by="sku")
    assert by_name(plans) == {"Dim Sum": [5, 1, 7]} and repr(label) in named(plans)[0]


def test_a_steady_product_is_no_total_for_its_suppliers_name():
    content = "sku,supplier,W1,W2,W3\ntea,Acme,3,3,3\nrice,Acme,4,4,4\noil,Suma,7,7,7"
    assert list(by_name(read(content, by="sku"))) == ["tea", "rice", "oil"]


def test_a_total_that_is_called_all_is_no_product():
    rows = [
        *((day, "A", sku, qty) for day, sku, qty in TEA_AND_RICE),
        (DAYS[-1], "Total", "All", 336),
    ]
    assert by_name(weekly(csv("date,store,sku,qty", rows))) == WEEKS


def test_a_brand_below_its_namesake_does_not_lack_the_date_that_is_filled_down():
    rows = [row for day in DAYS for row in ((day, "Colgate", 2), ("", "Colgate Total", 10))]
    plans = weekly(csv("date,sku,qty", rows), fill_down="date")
    assert by_name(plans) == {"Colgate": [14] * 4, "Colgate Total": [70] * 4}


def test_a_brand_may_sometimes_lack_what_its_namesake_has():
    rows = [(day, "Colgate Total", "" if n % 2 else "card", 2) for n, day in enumerate(DAYS)]
    plans = weekly(csv("date,sku,note,qty", [(DAYS[0], "Colgate", "card", 1), *rows]))
    assert by_name(plans)["Colgate Total"] == [14] * 4
