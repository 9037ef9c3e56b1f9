"""The order sheet as xlsx, with the sales that were read, so that a misreading shows."""

import io
from collections.abc import Sequence
from datetime import date

import numpy as np
import pandas as pd
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range
from xlsxwriter.worksheet import Worksheet

from ..demand.table import by_period
from .product import Answer

_MOST_PERIODS = 16_000  # a sheet has 16,384 columns
_MOST_CELLS = 3_000_000
_READ = "Sales read"


def as_xlsx(orders: pd.DataFrame, plans: Sequence[Answer]) -> bytes:
    names = orders.iloc[: len(plans), : orders.columns.get_loc("forecast")]
    sales = pd.concat([names, _sales_by_period(plans)], axis=1)
    chart = orders.shape[1]
    orders = orders.copy()
    orders.insert(chart, "sales read", np.nan, allow_duplicates=True)
    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        sheet = _write(book, "Orders", orders)
        _write(book, _READ, sales).freeze_panes(1, names.shape[1])
        sheet.set_column(chart, chart, 30)
        for row in range(1, len(plans) + 1):
            cells = xl_range(row, names.shape[1], row, sales.shape[1] - 1)
            sheet.add_sparkline(
                row, chart, {"range": f"'{_READ}'!{cells}", "type": "column", "min": 0}
            )
        sheet.freeze_panes(1, names.shape[1])
    return buffer.getvalue()


def _sales_by_period(plans: Sequence[Answer]) -> pd.DataFrame:
    """A column for each of the latest periods, under its first day. Unknown ones are empty."""
    calendar = max((plan.history.calendar for plan in plans), key=lambda each: each.periods)
    shown = min(calendar.periods, _MOST_PERIODS, max(_MOST_CELLS // len(plans), 1))
    rows = np.full((len(plans), shown), np.nan)
    for row, plan in zip(rows, plans, strict=True):
        history = plan.history
        known = by_period(~np.isnan(history.sold), history.calendar) > 0
        sold = np.where(known, by_period(np.nan_to_num(history.sold), history.calendar), np.nan)
        latest = sold[0, : history.calendar.periods][-shown:]
        row[-len(latest) :] = latest.round(9)
    periods = range(calendar.periods - shown, calendar.periods)
    return pd.DataFrame(rows, columns=[calendar.first_day(i) or f"period {i + 1}" for i in periods])


def _write(book: Workbook, name: str, frame: pd.DataFrame) -> Worksheet:
    sheet = book.add_worksheet(name)
    as_text = book.add_format({"num_format": "@"})
    as_date = book.add_format({"num_format": "yyyy-mm-dd"})
    for r, row in enumerate([frame.columns, *frame.itertuples(index=False, name=None)]):
        for c, cell in enumerate(row):
            if isinstance(cell, str):
                sheet.write_string(r, c, cell, as_text)
            elif isinstance(cell, date):
                sheet.write_datetime(r, c, cell, as_date)
            elif not pd.isna(cell):
                sheet.write_number(r, c, cell)
    sheet.set_column(0, frame.shape[1] - 1, 13)
    return sheet
