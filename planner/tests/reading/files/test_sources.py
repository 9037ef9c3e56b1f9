"""Where sales may come from: Python objects, streams and encoded text, within size limits."""

import gzip
import io
import json

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from basestock.cli import main
from basestock.history import plan
from basestock.history.reading.files import sources
from basestock.history.reading.files.text import MAX_ROWS

from ...helpers import DAYS, TEA_AND_RICE, csv_text
from ..helpers import (
    TEA_AND_RICE_WEEKS,
    period_totals,
    plan_weekly,
    read_records,
    totals_by_product,
)

RISING_SERIES = pd.Series(np.arange(28.0), pd.DatetimeIndex(DAYS))
RISING_CSV = csv_text("date,qty", zip(DAYS, range(28), strict=True))


@pytest.mark.parametrize(
    "source",
    [
        RISING_SERIES,
        RISING_SERIES.astype("Int64").tz_localize("Asia/Tokyo"),
        RISING_SERIES.rename_axis("day").reset_index(name="sold"),
        RISING_SERIES.resample("W").sum(),
        RISING_SERIES.groupby(RISING_SERIES.index.to_period("W")).sum(),
        io.BytesIO(RISING_CSV.encode("utf-8-sig")),
        io.BytesIO(gzip.compress(RISING_CSV.encode())),
    ],
)
def test_python_sources(source):
    assert period_totals(plan(source, service=0.95, period="week")) == [21, 70, 119, 168]


def test_a_list_is_taken_whole():
    assert period_totals(plan([1, 1, 1, 1, 1, 5], service=0.95)) == [1, 1, 1, 1, 1, 5]
    with pytest.raises(ValueError, match=r"row 2.*is empty"):
        plan([4, np.nan, 5], service=0.95)


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_a_number_from_python_is_never_ambiguous(kind):
    for sales in (np.array([1.125, 2.1], kind), pd.Series([1.125, 2.1], dtype=kind)):
        assert period_totals(plan(sales, service=0.9)) == [1.125, 2.1]


@pytest.mark.parametrize("cell", [["a", "b"], {"a": 1}, {"a"}, np.array([1, 2])])
def test_a_frame_may_have_a_column_of_lists(cell):
    log = pd.DataFrame(TEA_AND_RICE, columns=["date", "sku", "qty"])
    log["tags"] = [cell] * len(log)
    assert totals_by_product(plan(log, by="sku", period="week", service=0.9)) == TEA_AND_RICE_WEEKS


@pytest.mark.parametrize(
    "kind", [pa.date32(), pa.date64(), pa.timestamp("s"), pa.timestamp("ns", "America/Lima")]
)
@pytest.mark.parametrize("as_index", [False, True])
def test_arrow_dates(kind, as_index):
    times = pd.to_datetime(DAYS).tz_localize(getattr(kind, "tz", None)) + pd.Timedelta(hours=22)
    cells = list(times) if pa.types.is_timestamp(kind) else DAYS
    sales = pd.DataFrame({"date": pd.array([*cells, None], pd.ArrowDtype(kind)), "qty": 2})
    sales = sales.astype({"qty": "int64[pyarrow]"})
    result = plan_weekly(sales.set_index("date") if as_index else sales, where="date!=")
    assert period_totals(result) == [14] * 4 and str(result.order_date) == "2024-01-29"


def test_standard_input_and_large_orders(capsys, monkeypatch):
    for flags in ([], ["--json"]):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"sold\n41410300\n41410300")))
        assert main(["plan", "-", "--service=0.97", "--pattern=0", "--no-forecast", *flags]) == 0
    text = capsys.readouterr().out
    assert "Order now: 41,410,300" in text and "e+" not in text
    assert json.loads(text.splitlines()[-1])["order_quantity"] == 41410300


def test_size_limits(save):
    with pytest.raises(ValueError, match="2,000,000 rows"):
        read_records(save("1\n" * (MAX_ROWS + 1000)))
    path = save("")
    with path.open("wb") as file:
        file.truncate(sources.MAX_MEGABYTES * 10**6 + 1)
    with pytest.raises(ValueError, match="100 MB"):
        read_records(path)


def in_arrow(cells):
    return pd.arrays.ArrowExtensionArray(pa.array(cells))


@pytest.mark.parametrize(
    "cells",
    [
        [["a", "b"], None] * 14,
        [{"a": 1}, None] * 14,
        [None] * 28,
        pd.Series(pd.period_range("2024-01", periods=28, freq="Q")),
        pd.Series(["a", "b"] * 14, dtype="category"),
    ],
    ids=["lists", "structs", "nulls", "periods", "categories"],
)
def test_an_arrow_column_that_is_not_used_does_no_harm(cells):
    sales = pd.DataFrame({"date": DAYS, "qty": 2, "other": in_arrow(cells)})
    assert period_totals(plan_weekly(sales, date_column="date", all_rows=True)) == [14] * 4


@pytest.mark.parametrize("as_index", [False, True])
@pytest.mark.parametrize("last_day", ["WED", "SAT", "SUN"])
@pytest.mark.parametrize(
    "stored",
    [
        lambda weeks: weeks,
        lambda weeks: weeks.astype(object),
        lambda weeks: weeks.astype("category"),
        lambda weeks: weeks.astype(object).astype("category"),
        in_arrow,
    ],
    ids=["periods", "objects", "categories", "categories of objects", "arrow"],
)
def test_weekly_periods_keep_their_weekday(stored, last_day, as_index):
    weeks = pd.Series(pd.period_range("2024-12-01", periods=8, freq=f"W-{last_day}"))
    sales = pd.DataFrame({"week": stored(weeks), "qty": range(8)})
    result = plan_weekly(sales.set_index("week") if as_index else sales)
    assert period_totals(result) == list(range(8))
    assert result.order_date == (weeks.iloc[-1] + 1).start_time.date()


def test_a_series_or_a_list_of_decimals_is_not_taken_for_money():
    for sales in [4.25, 7.75], pd.Series([4.25, 7.75], name="Total"):
        assert period_totals(plan(sales, service=0.9)) == [4.25, 7.75]
