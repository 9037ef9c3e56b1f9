"""Each flag that a message suggests is pasted into the command, and the run must then be right."""

import shlex

import pytest

from ..helpers import (
    BY_WEEK_AND_SKU,
    DAYS,
    FRIDAYS,
    TEA_AND_RICE,
    TWO_A_DAY,
    csv_text,
    tea_and_rice_csv,
    tea_csv,
    tea_csv_with_column,
)
from .helpers import MONTH_STARTS, read_records, refusal_of

TEA_READ = {"": [4, 14]}  # by product: the periods, and the mean demand
BOTH_READ = {"tea": [4, 14], "rice": [4, 70]}
FORTNIGHTS = FRIDAYS[::2]
BY_WEEK = "--period week"
DAYS_WITH_A_GAP = DAYS[:9] + DAYS[10:]


def wide_csv(headings, *rows):
    """A file with a row for each sku, and these periods as its headings."""
    return csv_text(",".join(map(str, ["sku", *headings])), rows)


# The file, the flags that draw a message, its advice, and what is read with that advice.
ADVICE_CASES = {
    "no period": (tea_csv(), "", "--period week", TEA_READ),
    "no period, totals": (
        tea_csv(rows=[(d, 9) for d in FRIDAYS]),
        "",
        "--period week",
        {"": [12, 9]},
    ),
    "wrong period": (
        csv_text("month,qty", [(f"{month:%Y-%m}", 9) for month in MONTH_STARTS]),
        BY_WEEK,
        "--period month",
        {"": [12, 9]},
    ),
    "totals by month": (
        tea_csv(rows=[(d, 9) for d in MONTH_STARTS]),
        BY_WEEK,
        "--period month",
        {"": [12, 9]},
    ),
    "fortnights": (tea_csv(rows=[(d, 9) for d in FORTNIGHTS]), "", "--period row", {"": [6, 9]}),
    "fortnights across": (
        wide_csv(FORTNIGHTS, ["tea", *[9] * 6], ["tea", *[1] * 6], ["rice", "", "", *[5] * 4]),
        "--by sku",
        "--period row",
        {"tea": [6, 10], "rice": [4, 5]},
    ),
    "every third day across": (
        wide_csv(DAYS[::3], ["tea", *[9] * 10]),
        "--by sku",
        "--period row",
        {"tea": [10, 9]},
    ),
    "fortnights of a log": (
        tea_csv(rows=[(d, 9) for d in FORTNIGHTS * 2]),
        BY_WEEK,
        "--period week --missing-days-closed --pattern 1",
        {"": [11, 108 / 11]},
    ),
    "every third day": (tea_csv(rows=TWO_A_DAY[::3]), BY_WEEK, "--period row", {"": [10, 2]}),
    "no complete week": (tea_csv(rows=TWO_A_DAY[2:6]), BY_WEEK, "--period day", {"": [4, 2]}),
    "a short week": (
        tea_csv(rows=TWO_A_DAY[1:5]),
        BY_WEEK,
        "--start 2024-01-01 --end 2024-01-07 --missing-days-closed",
        {"": [1, 8]},
    ),
    "a gap": (
        tea_csv(rows=TWO_A_DAY[:9] + TWO_A_DAY[10:]),
        BY_WEEK,
        "--missing-days-closed",
        {"": [4, 13.5]},
    ),
    "a late slip": (tea_csv(("2042-01-05", 2)), BY_WEEK, "--end 2024-01-28", TEA_READ),
    "an early slip": (
        tea_csv(("2014-01-05", 2)),
        f"{BY_WEEK} --missing-days-closed",
        "--start 2024-01-01",
        TEA_READ,
    ),
    "dashes": (
        tea_csv(rows=[(day, "--" if n % 7 else 14) for n, day in enumerate(DAYS)]),
        BY_WEEK,
        "--missing-days-closed",
        TEA_READ,
    ),
    "dashes across": (
        wide_csv(["W1", "W2", "W3", "W4"], ["tea", 8, "--", "-", "–"]),
        "--by sku",
        "--missing-days-closed",
        {"tea": [4, 2]},
    ),
    "returns": (tea_csv((DAYS[3], -4)), BY_WEEK, "--returns net", {"": [4, 13]}),
    "a ledger": (tea_csv(rows=[(day, -2) for day in DAYS]), BY_WEEK, "--negative-sales", TEA_READ),
    "receipts": (
        tea_csv((DAYS[3], 50), rows=[(day, -2) for day in DAYS]),
        f"{BY_WEEK} --negative-sales",
        "--returns ignore",
        TEA_READ,
    ),
    "issues picked from a ledger": (
        csv_text(
            "date,kind,qty", [(d, k, q) for d in DAYS for k, q in [("out", -2), *[("in", 1)] * 2]]
        ),
        f"{BY_WEEK} --where kind=out --returns net",
        "--negative-sales",
        TEA_READ,
    ),
    "no product code": (
        tea_and_rice_csv(*((day, "", 1) for day in DAYS)),
        BY_WEEK_AND_SKU,
        "--where 'sku!='",
        BOTH_READ,
    ),
    "no code or number": (
        tea_and_rice_csv(*((day, "", text) for day in DAYS for text in ("-1", "-1", "-1", "tip"))),
        BY_WEEK_AND_SKU,
        "--where 'sku!='",
        BOTH_READ,
    ),
    "a code written once": (
        csv_text("sku,date,qty", [("" if n else "tea", day, 2) for n, day in enumerate(DAYS)]),
        BY_WEEK_AND_SKU,
        "--fill-down sku",
        {"tea": [4, 14]},
    ),
    "a date written once": (
        csv_text(
            "date,sku,qty", [(day if sku == "tea" else "", sku, q) for day, sku, q in TEA_AND_RICE]
        ),
        BY_WEEK_AND_SKU,
        "--fill-down 'date'",
        BOTH_READ,
    ),
    "an undated balance": (
        tea_csv_with_column("kind", "sale", ("", 9, "")),
        BY_WEEK,
        "--where 'date!='",
        TEA_READ,
    ),
    "a draft": (tea_csv(("pending", 9)), BY_WEEK, "--where 'date!=pending'", TEA_READ),
    "products mixed": (tea_and_rice_csv(), BY_WEEK, "--all-rows", {"": [4, 84]}),
    "products down": (
        wide_csv(["W1", "W2", "W3", "W4"], ["tea", *[14] * 4], ["rice", *[70] * 4]),
        "",
        "--all-rows",
        {"": [4, 84]},
    ),
    "products across": (
        csv_text("date,tea,rice", [(day, 2, 10) for day in DAYS]),
        BY_WEEK,
        "--column all",
        BOTH_READ,
    ),
    "a till log": (
        csv_text("date,receipt", [(day, 1000 + n) for n, day in enumerate(sorted(DAYS * 2))]),
        BY_WEEK,
        "--count",
        TEA_READ,
    ),
    "an apostrophe": (
        csv_text("date,Owner's tally", TWO_A_DAY * 2),
        BY_WEEK,
        "--column 'Owner'\\''s tally'",
        {"": [4, 28]},
    ),
    "subtotals that add up nothing": (
        "week,qty\nW1,4\nTotal,3\nW2,4\nTotal,2",
        "",
        "--where 'week!=Total'",
        {"": [2, 4]},
    ),
    "day or month first": (
        tea_csv(rows=[(f"{month:%d/%m/%Y}", 9) for month in MONTH_STARTS]),
        "--period month",
        "--date-order dmy",
        {"": [12, 9]},
    ),
    "a decimal mark": ("a;qty\nW1;1.500\nW2;500", "", "--decimal comma", {"": [2, 1000]}),
    "months to come": (
        csv_text(
            "month,qty", [(f"{month:%Y-%m}", 90 * (month.month < 9)) for month in MONTH_STARTS]
        ),
        "--forecast",
        "--end 2023-08-31",
        {"": [8, 90]},
    ),
    "an order in the past": (
        tea_csv(),
        f"{BY_WEEK} --order-date 2024-01-22",
        "--end 2024-01-21",
        {"": [3, 14]},
    ),
}


def what_was_read(answer):
    """Each product's periods and mean demand, from the JSON of a run that skipped none."""
    assert not answer.get("skipped")
    return {
        "".join(each.get("product", {}).values()): [
            each["read"]["periods"],
            pytest.approx(each["read"]["mean_demand"]),
        ]
        for each in answer.get("plans", [answer])
    }


@pytest.mark.parametrize("name", ADVICE_CASES)
def test_advice_works(command, save, name):
    content, flags, advice, expected = ADVICE_CASES[name]
    words = ["plan", save(content), "--service=0.97", *shlex.split(flags)]
    assert advice in command(*words).messages
    after = command(*words, *shlex.split(advice))
    assert after.status == 0, after.messages
    assert what_was_read(after.json) == expected


@pytest.mark.parametrize("flags", ["--count", ""])
def test_a_log_is_never_told_that_its_rows_are_periods(command, save, flags):
    words = ["plan", save(tea_csv(rows=TWO_A_DAY[::3] * 2)), "--service=0.97", *flags.split()]
    for period in ([], ["--period=week"]):
        messages = command(*words, *period).messages
        assert "--missing-days-closed" in messages and "--period row" not in messages


@pytest.mark.parametrize("by", ["", "--by sku"])
@pytest.mark.parametrize("piped", [False, True])
def test_one_message_has_all_the_flags(command, save, monkeypatch, by, piped):
    rows = [(day, "tea", 2, 7) for day in DAYS if day != DAYS[9]] + [(DAYS[3], "tea", -2, 7)]
    file = save(csv_text("date,sku,units out,units back", rows))
    with file.open() as stream:
        monkeypatch.setattr("sys.stdin", stream)
        first = command("plan", "-" if piped else file, "--service=0.97", *by.split())
    advice = ["--period week", "--missing-days-closed", "--returns net"]
    assert all(flag in first.messages for flag in advice) and "4 questions" in first.messages
    assert "one of: 'units out' (2 / 2), 'units back' (7 / 7)" in first.messages
    flags = [*by.split(), *" ".join(advice).split(), "--column=units out"]
    after = command("plan", file, "--service=0.97", *flags)
    assert list(what_was_read(after.json).values()) == [[4, 13]]


@pytest.mark.parametrize(
    ("content", "choice"),
    [
        (
            csv_text("date,sku,Цена,Шт", [(day, "tea", 325, 2) for day in DAYS_WITH_A_GAP]),
            "--column",
        ),
        (csv_text("date,sku", [(day, "tea") for day in DAYS_WITH_A_GAP * 2]), "--count"),
        (
            csv_text("date,sku,qty", [(day, "tea", -2) for day in DAYS_WITH_A_GAP]),
            "--negative-sales",
        ),
        (
            csv_text(
                "date,sku,qty", [(d, "tea", '"1,500"' if d.day > 1 else 5) for d in DAYS_WITH_A_GAP]
            ),
            "--decimal",
        ),
    ],
)
def test_a_question_does_not_hide_those_behind_it(content, choice):
    message = refusal_of(content)
    assert choice in message and "--missing-days-closed" in message


@pytest.mark.parametrize(
    ("content", "flag", "option", "first"),
    [
        ("date,a\n01/02/2024,1\n01/03/2024,2\n", "--date-order dmy", {"date_order": "mdy"}, 1),
        ('week,a\nW1,"1,234"\nW2,987\n', "--decimal", {"decimal": "point"}, 1234),
        ("week;a\nW1;1.234\nW2;987\n", "--decimal", {"decimal": "comma"}, 1234),
        ("a\n1,234\n987\n", "--decimal", {"decimal": "comma"}, 1.234),
        ("a,b\n1,2\n3,4\n", "--column with one of: 'a' .*, 'b' ", {"column": "B"}, 2),
        ("x,y,a\n2024-01-01,2024-02-01,7\n", "--date-column", {"date_column": "y"}, 7),
        ("Report\nsold\n5\n6\n", "--column", {"column": "sold"}, 5),
    ],
)
def test_what_is_ambiguous_names_the_flag_that_settles_it(save, content, flag, option, first):
    with pytest.raises(ValueError, match=flag):
        read_records(save(content), period=None)
    assert read_records(save(content), **option).quantities[0] == first


# Rows of date, sku and quantity, with a missing day that takes a second flag.
GAPPED = [(day, sku, 2) for day in DAYS_WITH_A_GAP for sku in ("tea", "rice", "jam")]


@pytest.mark.parametrize(
    "rows",
    [
        [*GAPPED, *((day, "", 5) for day in DAYS_WITH_A_GAP)],  # postage, or more jam
        [*GAPPED, ("", "tea", 5)],  # a draft, or the last invoice's second line
        [*GAPPED, *[("", "tea", 5)] * 30],
    ],
)
def test_empty_cells_are_left_to_the_user(rows):
    message = refusal_of(csv_text("date,sku,qty", rows))
    assert "give --fill-down" in message and "give --where" in message
    assert "--missing-days-closed" in message


def test_all_rows_answers_no_question_that_was_not_shown():
    rows = [(day, "tea", 2, stage) for day in DAYS for stage in ("Paid", "Sent")]
    message = refusal_of(csv_text("date,sku,qty,Stage", [*rows, (DAYS[3], "Total", 90, "Paid")]))
    assert "'Stage'" in message and "is 'Total' a total?" in message
