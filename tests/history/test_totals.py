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


@pytest.mark.parametrize("remark", ["10% off subtotal", "Subtotal", "Grand Total", "Zwischensumme"])
@pytest.mark.parametrize("every", [1, 3, 56])
@pytest.mark.parametrize("by", ["sku", None])
def test_a_remark_on_a_sale_deletes_nothing(remark, every, by):
    rows = [(*row, "" if n % every else remark) for n, row in enumerate(TEA_AND_RICE)]
    result = read(csv("date,sku,qty,discount", rows), period="week", by=by)
    assert result.account.used.units == 336


def test_a_subtotal_that_repeats_the_date_and_the_product_is_known_by_its_sum():
    rows = []
    for n, day in enumerate(DAYS):
        rows += [(day, "tea", "shop", n), (day, "tea", "web", 2), (day, "tea", "Subtotal", n + 2)]
    assert by_name(weekly(csv("date,sku,channel,qty", rows))) == {"tea": [35, 84, 133, 182]}


@pytest.mark.parametrize("by", ["sku", None])
def test_a_dated_subtotal_in_the_column_of_products_need_not_add_up(by):
    rows = sorted([*TEA_AND_RICE, *((day, "Subtotal", 19) for day in DAYS)], key=lambda row: row[0])
    result = read(csv("date,sku,qty", rows), period="week", by=by)
    assert result.account.used.units == 336


def test_a_subtotal_that_repeats_its_product_without_dates_need_not_add_up():
    content = "sku,store,W1,W2,W3\ntea,North,1,2,3\ntea,South,4,5,6\ntea,Subtotal,9,9,12\n"
    assert by_name(read(content + "rice,North,1,1,1", by="sku"))["tea"] == [5, 7, 9]


def test_a_row_with_a_product_of_its_own_is_a_sale_without_dates_too():
    content = "sku,tax on,W1,W2,W3\ntea,Subtotal,1,2,3\nrice,Price,4,5,6\noil,Price,1,9,1"
    assert list(by_name(read(content, by="sku"))) == ["tea", "rice", "oil"]


def test_a_brand_may_lack_a_note_where_few_names_have_a_total():
    notes = {"Colgate": "promo", "Colgate Total": "", "Crest": "promo", "Signal": "promo"}
    rows = [(day, sku, note, 2) for day in DAYS for sku, note in notes.items()]
    assert list(by_name(weekly(csv("date,sku,note,qty", rows)))) == list(notes)


def test_a_brand_may_lack_a_note_that_few_sales_have():
    names = ["Colgate", "Colgate Total", "Listerine", "Listerine Total", "Crest"]
    rows = [
        (day, sku, "promo" if sku == "Colgate" else "", n + 1)
        for day in DAYS
        for n, sku in enumerate(names)
    ]
    assert by_name(weekly(csv("date,sku,note,qty", rows)))["Colgate Total"] == [14] * 4


def test_a_brand_with_one_undated_row_is_no_total():
    rows = [*((day, "Colgate Total", 2) for day in DAYS), *TEA_AND_RICE, ("", "Colgate Total", 5)]
    with pytest.raises(ValueError, match="row 86"):
        weekly(csv("date,sku,qty", rows))


def test_a_period_with_the_word_in_its_note_is_a_period():
    result = read("week,note,qty\nW1,,4\nW2,total refit,5\nW3,,6\nW4,,7")
    assert totals(result) == [4, 5, 6, 7]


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
    plans = read(csv("sku,W1,W2,W3", rows), by="sku")
    assert set(by_name(plans)) == {"bread", "rolls", "tea", "soda", "beer", "milk"}


@pytest.mark.parametrize("word", ["Total", "Summe"])
def test_the_bare_word_on_a_sale_is_named_in_any_column(command, save, word):
    rows = [(*row, word if n % 5 == 1 else "Acme") for n, row in enumerate(TEA_AND_RICE)]
    words = ["plan", save(csv("date,sku,qty,supplier", rows)), "--by=sku", "--period=week"]
    run = command(*words, "--service=0.97")
    assert [each["read"]["mean_demand"] for each in run.json["plans"]] == [14, 70]
    assert f"rows with {word!r} count as sales" in run.messages
    assert f"--where 'supplier!={word}'" in run.messages
    picked = command(*words, "--service=0.97", f"--where=supplier={word}", "--missing-days-closed")
    assert picked.status == 0 and "count as sales" not in picked.messages


def test_a_word_that_every_row_has_marks_no_total():
    plans = weekly(csv("date,sku,qty,tax on", [(*row, "Total") for row in TEA_AND_RICE]))
    assert by_name(plans) == WEEKS and "count as sales" not in repr(plans)


@pytest.mark.parametrize("on_top", [False, True])
def test_only_products_with_several_sizes_may_have_a_total(on_top):
    sizes = ["shirt,S,1,2,3", "shirt,L,4,5,6"]
    group = ["shirt Total,,9,9,9", *sizes] if on_top else [*sizes, "shirt Total,,9,9,9"]
    rows = ["sku,size,W1,W2,W3", "cap,one,7,1,2", *group, "mug,one,3,3,8", "bag,one,2,5,1"]
    assert list(by_name(read("\n".join(rows), by="sku"))) == ["cap", "shirt", "mug", "bag"]


@pytest.mark.parametrize(
    ("label", "units"), [("Daily subtotal", 13), ("Subtotal day 2", 13), ("Subtotal", 30)]
)
def test_a_subtotal_that_is_filled_down_is_no_sale(label, units):
    rows = []
    for day in DAYS:
        rows += [(day, "tea", "", 2), ("", "rice", "", 10), ("", "", label, units)]
    assert by_name(weekly(csv("date,sku,note,qty", rows), fill_down=["date", "sku"])) == WEEKS


def test_a_subtotal_without_a_product_is_no_remark():
    rows = sorted(
        [*((*row, "") for row in TEA_AND_RICE), *((day, "", 30, "Subtotal") for day in DAYS)],
        key=lambda row: row[0],
    )
    plans = weekly(csv("date,sku,qty,note", rows))
    assert by_name(plans) == WEEKS and "'Subtotal'" in named(plans)[0]


def test_the_subtotal_of_a_named_group_is_no_remark():
    content = (
        "aisle,sku,W1,W2,W3\nDrinks,tea,1,2,3\nDrinks,soda,4,5,6\nDrinks Subtotal,3 items,9,9,20"
    )
    assert list(by_name(read(content, by="sku"))) == ["tea", "soda"]


def test_a_discount_is_a_remark_in_a_table_without_dates_too():
    content = "sku,discount,W1,W2,W3\ntea,,1,2,3\ntea,10% off subtotal,4,9,6\nrice,,2,2,7"
    assert by_name(read(content, by="sku"))["tea"] == [5, 11, 9]


@pytest.mark.parametrize(("subtotal", "is_total"), [(80, True), (200, False)])
def test_a_dated_subtotal_roughly_adds_up_or_is_named(subtotal, is_total):
    rows = []
    for n, day in enumerate(DAYS):
        rows += [(day, "", 10)] + [(day, "Week subtotal", subtotal)] * (n % 7 == 6)
    result = read(csv("date,note,qty", rows), period="week")
    assert (totals(result) == [70] * 4) == is_total
    assert any("--where 'note!=Week subtotal'" in text for text in result.warnings) != is_total


def test_a_discount_on_ordinary_sales_draws_no_warning():
    rows = [(*row, "" if n % 3 else "10% off subtotal") for n, row in enumerate(TEA_AND_RICE)]
    assert "subtotal" not in " ".join(weekly(csv("date,sku,qty,discount", rows)).warnings)


@pytest.mark.parametrize(
    ("tills", "units"), [("front back Subtotal", 14), ("Subtotal Subtotal Price", 21)]
)
def test_counted_subtotals_do_not_follow_each_other(tills, units):
    rows = [(day, "tea", till) for day in DAYS for till in tills.split()]
    assert by_name(weekly(csv("date,sku,till", rows), count=True)) == {"tea": [units] * 4}


def test_the_totals_of_all_groups_may_stand_together_at_the_end():
    sales = "tea,S,1,2,3\ntea,L,4,5,6\nrice,S,2,2,2\nrice,L,7,1,3\n"
    content = f"sku,size,W1,W2,W3\n{sales}tea Total,,9,9,9\nrice Total,,20,9,8"
    assert list(by_name(read(content, by="sku"))) == ["tea", "rice"]


def test_undated_subtotals_may_have_the_label_of_a_remark():
    rows = [(*row, "Subtotal") for row in TEA_AND_RICE]
    rows += [("", "tea", 56, "Subtotal"), ("", "rice", 500, "Subtotal")]
    assert by_name(weekly(csv("date,sku,qty,tax on", rows))) == WEEKS


def test_a_counted_remark_on_a_few_sales_deletes_nothing():
    rows = [(day, "tea", "Item" if n % 9 else "Subtotal") for n, day in enumerate(DAYS * 2)]
    assert by_name(weekly(csv("date,sku,discount on", rows), count=True)) == {"tea": [14] * 4}


@pytest.mark.parametrize("count", [False, True])
def test_a_remark_may_contain_another_remark(count):
    remarks = ["", "Coupon", "", "Coupon subtotal", ""]
    rows = [(day, "tea", 1, remarks[n % 5]) for n, day in enumerate(sorted(DAYS * 4))]
    assert by_name(weekly(csv("date,sku,qty,discount", rows), count=count)) == {"tea": [28] * 4}


def test_a_discount_on_a_row_that_is_filled_down_deletes_nothing():
    rows = [row for day in DAYS for row in ((day, "tea", 2, ""), ("", "", 5, "10% off subtotal"))]
    plans = weekly(csv("date,sku,qty,discount", rows), fill_down=["date", "sku"])
    assert by_name(plans) == {"tea": [49] * 4}


def test_a_discount_on_a_sale_as_large_as_the_rest_of_the_week():
    rows = [(day, 55, "10% off subtotal") if day.weekday() == 6 else (day, 10, "") for day in DAYS]
    assert totals(read(csv("date,qty,discount", rows), period="week")) == [115] * 4


def test_a_brand_without_a_size_may_follow_two_sizes_of_its_namesake():
    goods = [("Colgate", "50ml", 4), ("Colgate", "100ml", 5), ("Colgate Total", "", 6)]
    goods += [("Crest", "50ml", 3), ("Signal", "75ml", 2)]
    rows = [(day, *good) for day in DAYS for good in goods]
    assert by_name(weekly(csv("date,sku,size,qty", rows)))["Colgate Total"] == [42] * 4
