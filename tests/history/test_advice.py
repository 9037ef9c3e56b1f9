"""Each flag that a message suggests is pasted into the command, and the run must then be right."""

import re
import shlex
import subprocess
import sys
from datetime import date, timedelta

import pytest

from basestock.history import plan

from .test_rows import TEA_AND_RICE, weekly
from .test_shapes import DAYS, FRIDAYS, MONTHS, csv, read

TEA = {"": [4, 14]}  # by product: the periods, and the mean demand
BOTH = {"tea": [4, 14], "rice": [4, 70]}
DAILY = [(day, 2) for day in DAYS]
FORTNIGHTS = FRIDAYS[::2]
WEEKLY = "--period week"
BY_SKU = "--period week --by sku"


def tea(*extra, rows=DAILY):
    return csv("date,qty", [*rows, *extra])


def both(*extra):
    return csv("date,sku,qty", [*TEA_AND_RICE, *extra])


def with_column(heading, usual, *extra):
    return csv(f"date,qty,{heading}", [*((*row, usual) for row in DAILY), *extra])


def across(headings, *rows):
    return csv(",".join(map(str, ["sku", *headings])), rows)


# The file, the flags that draw a message, its advice, and what is read with that advice.
CASES = {
    "no period": (tea(), "", "--period week", TEA),
    "no period, totals": (tea(rows=[(d, 9) for d in FRIDAYS]), "", "--period week", {"": [12, 9]}),
    "wrong period": (
        csv("month,qty", [(f"{month:%Y-%m}", 9) for month in MONTHS]),
        WEEKLY,
        "--period month",
        {"": [12, 9]},
    ),
    "totals by month": (
        tea(rows=[(d, 9) for d in MONTHS]),
        WEEKLY,
        "--period month",
        {"": [12, 9]},
    ),
    "fortnights": (tea(rows=[(d, 9) for d in FORTNIGHTS]), "", "--period row", {"": [6, 9]}),
    "fortnights across": (
        across(FORTNIGHTS, ["tea", *[9] * 6], ["tea", *[1] * 6], ["rice", "", "", *[5] * 4]),
        "--by sku",
        "--period row",
        {"tea": [6, 10], "rice": [4, 5]},
    ),
    "every third day across": (
        across(DAYS[::3], ["tea", *[9] * 10]),
        "--by sku",
        "--period row",
        {"tea": [10, 9]},
    ),
    "fortnights of a log": (
        tea(rows=[(d, 9) for d in FORTNIGHTS * 2]),
        WEEKLY,
        "--period week --missing-days-closed --pattern 1",
        {"": [11, 108 / 11]},
    ),
    "every third day": (tea(rows=DAILY[::3]), WEEKLY, "--period row", {"": [10, 2]}),
    "dates repeat": (tea(*DAILY), "--period row", "--period week", {"": [4, 28]}),
    "a week is missing": (
        tea(rows=[(d, 12) for d in FRIDAYS if d != FRIDAYS[3]]),
        "--period row",
        "--period week --missing-days-closed --pattern 1",
        {"": [12, 11]},
    ),
    "a product misses days": (
        csv("date,sku,qty", TEA_AND_RICE[:2] + TEA_AND_RICE[3:]),
        "--period row --by sku",
        "--period day",
        {"tea": [28, 54 / 28], "rice": [28, 10]},
    ),
    "numbers skip": (
        "week,qty\n1,4\n2,4\n4,4",
        "--column qty",
        "--period week --missing-days-closed",
        {"": [4, 3]},
    ),
    "no complete week": (tea(rows=DAILY[2:6]), WEEKLY, "--period day", {"": [4, 2]}),
    "a short week": (
        tea(rows=DAILY[1:5]),
        WEEKLY,
        "--start 2024-01-01 --end 2024-01-07 --missing-days-closed",
        {"": [1, 8]},
    ),
    "a gap": (
        tea(rows=DAILY[:9] + DAILY[10:]),
        WEEKLY,
        "--missing-days-closed",
        {"": [4, 13.5]},
    ),
    "a late slip": (tea(("2042-01-05", 2)), WEEKLY, "--end 2024-01-28", TEA),
    "an early slip": (
        tea(("2014-01-05", 2)),
        f"{WEEKLY} --missing-days-closed",
        "--start 2024-01-01",
        TEA,
    ),
    "dashes": (
        tea(rows=[(day, "--" if n % 7 else 14) for n, day in enumerate(DAYS)]),
        WEEKLY,
        "--missing-days-closed",
        TEA,
    ),
    "dashes across": (
        across(["W1", "W2", "W3", "W4"], ["tea", 8, "--", "-", "–"]),
        "--by sku",
        "--missing-days-closed",
        {"tea": [4, 2]},
    ),
    "returns": (tea((DAYS[3], -4)), WEEKLY, "--returns net", {"": [4, 13]}),
    "a ledger": (tea(rows=[(day, -2) for day in DAYS]), WEEKLY, "--negative-sales", TEA),
    "receipts": (
        tea((DAYS[3], 50), rows=[(day, -2) for day in DAYS]),
        f"{WEEKLY} --negative-sales",
        "--returns ignore",
        TEA,
    ),
    "issues picked from a ledger": (
        csv("date,kind,qty", [(d, k, q) for d in DAYS for k, q in [("out", -2), *[("in", 1)] * 2]]),
        f"{WEEKLY} --where kind=out --returns net",
        "--negative-sales",
        TEA,
    ),
    "no product code": (both(*((day, "", 1) for day in DAYS)), BY_SKU, "--where 'sku!='", BOTH),
    "no code or number": (
        both(*((day, "", text) for day in DAYS for text in ("-1", "-1", "-1", "tip"))),
        BY_SKU,
        "--where 'sku!='",
        BOTH,
    ),
    "a code written once": (
        csv("sku,date,qty", [("" if n else "tea", day, 2) for n, day in enumerate(DAYS)]),
        BY_SKU,
        "--fill-down 'sku'",
        {"tea": [4, 14]},
    ),
    "a date written once": (
        csv(
            "date,sku,qty", [(day if sku == "tea" else "", sku, q) for day, sku, q in TEA_AND_RICE]
        ),
        BY_SKU,
        "--fill-down 'date'",
        BOTH,
    ),
    "an undated balance": (
        with_column("kind", "sale", ("", 9, "")),
        WEEKLY,
        "--where 'date!='",
        TEA,
    ),
    "a draft": (tea(("pending", 9)), WEEKLY, "--where 'date!=pending'", TEA),
    "products mixed": (both(), WEEKLY, "--by 'sku'", BOTH),
    "products down": (
        across(["W1", "W2", "W3", "W4"], ["tea", *[14] * 4], ["rice", *[70] * 4]),
        "",
        "--by 'sku'",
        BOTH,
    ),
    "products across": (
        csv("date,tea,rice", [(day, 2, 10) for day in DAYS]),
        WEEKLY,
        "--column all",
        BOTH,
    ),
    "a till log": (
        csv("date,receipt", [(day, 1000 + n) for n, day in enumerate(sorted(DAYS * 2))]),
        WEEKLY,
        "--count",
        TEA,
    ),
    "money": (with_column("price", 1.25), f"{WEEKLY} --column price", "--column 'qty'", TEA),
    "an apostrophe": (
        with_column("Owner's status", "paid", (DAYS[3], 9, "void")),
        WEEKLY,
        "--where 'Owner'\\''s status!=void'",
        TEA,
    ),
    "subtotals that add up nothing": (
        "week,qty\nW1,4\nTotal,3\nW2,4\nTotal,2",
        "",
        "--where 'week!=Total'",
        {"": [2, 4]},
    ),
    "empty shelves": (
        csv(
            "date,qty,available", [(d, *((0, "no") if d == DAYS[9] else (2, "yes"))) for d in DAYS]
        ),
        f"{WEEKLY} --forecast",
        "--in-stock 'available'",
        TEA,
    ),
    "day or month first": (
        tea(rows=[(f"{month:%d/%m/%Y}", 9) for month in MONTHS]),
        "--period month",
        "--date-order dmy",
        {"": [12, 9]},
    ),
    "a decimal mark": ("a;qty\nW1;1.500\nW2;500", "", "--decimal comma", {"": [2, 1000]}),
    "months to come": (
        csv("month,qty", [(f"{month:%Y-%m}", 90 * (month.month < 9)) for month in MONTHS]),
        "--forecast",
        "--end 2023-08-31",
        {"": [8, 90]},
    ),
    "an order in the past": (
        tea(),
        f"{WEEKLY} --order-date 2024-01-22",
        "--end 2024-01-21",
        {"": [3, 14]},
    ),
}


def what_was_read(answer):
    assert not answer.get("skipped")
    return {
        "".join(each.get("product", {}).values()): [
            each["read"]["periods"],
            pytest.approx(each["read"]["mean_demand"]),
        ]
        for each in answer.get("plans", [answer])
    }


@pytest.mark.parametrize("name", CASES)
def test_advice_works(command, save, name):
    content, flags, advice, expected = CASES[name]
    words = ["plan", save(content), "--service=0.97", *shlex.split(flags)]
    assert advice in command(*words).messages
    after = command(*words, *shlex.split(advice))
    assert after.status == 0, after.messages
    assert what_was_read(after.json) == expected


@pytest.mark.parametrize("flags", ["--count", ""])
def test_a_log_is_never_told_that_its_rows_are_periods(command, save, flags):
    words = ["plan", save(tea(rows=DAILY[::3] * 2)), "--service=0.97", *flags.split()]
    for period in ([], ["--period=week"]):
        messages = command(*words, *period).messages
        assert "--missing-days-closed" in messages and "--period row" not in messages


@pytest.mark.parametrize("by", ["", "--by sku"])
@pytest.mark.parametrize("piped", [False, True])
def test_one_message_has_all_the_flags(command, save, monkeypatch, by, piped):
    rows = [(day, "tea", 2, 7) for day in DAYS if day != DAYS[9]] + [(DAYS[3], "tea", -2, 7)]
    file = save(csv("date,sku,units out,units back", rows))
    with file.open() as stream:
        monkeypatch.setattr("sys.stdin", stream)
        first = command("plan", "-" if piped else file, "--service=0.97", *by.split())
    advice = first.messages.partition("add: ")[2].strip()
    assert advice == "--period week --missing-days-closed --returns net"
    assert "one of: units out, units back" in first.messages
    assert "Decide on --column yourself" in first.messages
    flags = [*by.split(), *shlex.split(advice), "--column=units out"]
    after = command("plan", file, "--service=0.97", *flags)
    assert list(what_was_read(after.json).values()) == [[4, 13]]


def test_refunds_are_mentioned_once():
    rows = [(day, f"p{n}x", 2) for day in DAYS for n in range(4)]
    plans = weekly(csv("date,sku,qty", rows + [(DAYS[n], f"p{n}x", -1 - n) for n in range(3)]))
    assert repr(plans).count("--returns net") == 1 and "3 products (p0x, p1x, p2x)" in repr(plans)
    assert "row 115: the quantity -2" in plans.skipped[1]["reason"]


def test_a_products_file_with_unknown_headings_is_told_what_to_call_the_stock(save):
    with pytest.raises(ValueError, match=r"'sku', 'In stock \[Main Street\]'.*'stock'"):
        weekly(both(), products=save("sku,In stock [Main Street]\ntea,4"))
    warnings = weekly(both(), products=save("sku,Bestand,pack\ntea,4,6\nrice,4,6")).warnings
    assert re.search("'Bestand'.*'stock'", warnings[0])


def test_a_mistyped_date_is_suggested_only_if_one_is_far_off():
    sparse = tea(rows=[(date(2024, 1, 1) + timedelta(n * n), 2) for n in range(20)])
    assert "mistyped" not in repr(read(sparse, period="week", missing_days_closed=True))


def test_no_sum_is_printed_below_zero_or_with_an_exponent():
    ledger = tea((DAYS[3], 5000), rows=[(day, -2) for day in DAYS])
    text = read(ledger, period="week", negative_sales=True, returns="ignore").text()
    assert "with 56 units." in text and "-5,000 units: returns" in text
    cancelling = with_column("kind", "a", *((DAYS[3], qty, "b") for qty in (0.1, 0.2, -0.3)))
    assert "3 rows, 0 units" in read(cancelling, period="week", where="kind!=b").text()
    dead = plan([200] * 30 + [0] * 150, service=0.97, forecast=True)
    assert "Forecast: 0 for" in dead.text() and not re.search(r"\de-", dead.text())


@pytest.mark.parametrize("wrapped", [False, True])
@pytest.mark.parametrize("library", ["numpy", "pandas"])
def test_ctrl_c_while_a_library_loads(library, wrapped):
    script = f"""import runpy, sys
class Interrupt:
    def find_spec(self, name, *_):
        if name == {library!r}:
            raise {"ImportError from " if wrapped else ""}KeyboardInterrupt
sys.meta_path.insert(0, Interrupt())
sys.argv = ["basestock", "plan", "sales.csv"]
runpy.run_module("basestock", run_name="__main__")"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (130, "")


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
    content = csv(f"{heading},qty", [(label.format(week), 5) for week in weeks])
    with pytest.raises(ValueError) as error:
        read(content, period="week", column="qty")
    assert ("leave --period out" in str(error.value)) == may_be_rows
    if heading == "Week":
        warnings = read(content, column="qty").warnings
        assert any("out of order" in text for text in warnings) != may_be_rows


@pytest.mark.parametrize(
    ("heading", "cell", "is_offered"),
    [
        ("Item_Subtotal", "{}", False),
        ("Item Total", "{}.50", False),
        ("Product discount", "{}", False),
        ("Item tax", "0.{}", False),
        ("Store takings", "${}.50", False),
        ("Artikelwert", "{} EUR", False),
        ("Store", "{}", True),
        ("Net item code", "{}", True),
        ("Item summary", "size {}", True),
    ],
)
def test_money_is_never_offered_for_by(heading, cell, is_offered):
    rows = [(day, "tea", cell.format(qty + 10), qty) for day in DAYS for qty in (1, 2)]
    plans = weekly(csv(f"date,sku,{heading},qty", rows), column="qty")
    assert any("--by" in text for text in plans.warnings) == is_offered


def test_a_sum_of_products_is_left_out_by_the_flag_that_can():
    rows = [(day, day.day, 10, day.day + 10) for day in DAYS]
    columns = read(csv("date,tea,rice,both", rows), period="week", column="all")
    assert "in --column" in repr(columns) and "--where" not in repr(columns)
    log = [(day, *pair) for day, *sold in rows for pair in zip("abc", sold, strict=True)]
    assert "leave it out with --where" in repr(weekly(csv("date,sku,qty", log)))


def test_the_product_that_a_plot_asks_for_is_plotted(command, save, tmp_path):
    figure = tmp_path / "tea.png"
    words = ["plan", save(both()), *BY_SKU.split(), "--service=0.9", "--plot", figure]
    assert command(*words).messages.endswith("--where sku=tea\n") and not figure.exists()
    assert command(*words, "--where", "sku=tea").status == 0 and figure.exists()
