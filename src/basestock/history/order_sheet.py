"""A row for each product, as a DataFrame or in a file that a spreadsheet opens unchanged."""

import io
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ..files import write_whole
from .fit import Fitted

_COLUMNS = [
    "forecast",
    "reorder_point",
    "level",
    "stock",
    "order",
    "packs",
    "time_in_stock",
    "warnings",
]
_FORMULA = re.compile(r"[-=+@\t\r]")
_SAFE_NUMBER = re.compile(r"0|[1-9]\d{0,10}")  # longer ones turn into exponents
_NUMBER_OR_DATE = re.compile(
    r"(?:[\d\s.,:/%$()-]|(?<=\d)e\+?(?=\d)|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)+",
    re.IGNORECASE,
)


def order_sheet(plans: Sequence[Fitted], skipped: list[dict[str, Any]]) -> Any:
    """A skipped product has no numbers, and its reason under `warnings`."""
    names = [plan.product or {"column": plan.read["column"]} for plan in plans]
    names += [each["product"] for each in skipped]
    rows = [_row(plan) for plan in plans]
    rows += [
        [math.nan] * (len(_COLUMNS) - 1) + [f"not planned: {each['reason']}"] for each in skipped
    ]
    products = pd.DataFrame(names).rename(
        columns=lambda name: f"product {name}" if name in _COLUMNS else name
    )
    return pd.concat([products, pd.DataFrame(rows, columns=_COLUMNS)], axis=1)


def _row(plan: Fitted) -> list[Any]:
    pack_size = plan.fit.terms.pack_size
    return [
        plan.fit.forecast.means[0] if plan.fit.forecast else plan.read["mean_demand"],
        *(
            rule[-1] if math.isfinite(rule[-1]) else math.nan
            for rule in (plan.reorder_points, plan.levels)
        ),
        plan.stock,
        plan.order_quantity,
        round(plan.order_quantity / pack_size) if pack_size else math.nan,
        plan.time_in_stock,
        "; ".join(["no order pays"] * math.isinf(plan.levels[-1]) + plan.warnings),
    ]


def check_name(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise ValueError(f"the order sheet's name must end in .csv or .xlsx, not {path.name!r}")


def write_sheet(frame: Any, path: Path) -> None:
    check_name(path)
    frame = frame.round({"forecast": 4, "time_in_stock": 4})
    write_whole(path, _as_csv(frame) if path.suffix.lower() == ".csv" else _as_xlsx(frame))


def _as_csv(frame: Any) -> bytes:
    """With a byte-order mark, without which Excel takes UTF-8 for a code page."""
    guarded = frame.map(_guarded).rename(columns=_guarded)
    return guarded.to_csv(index=False, float_format="%.15g").encode("utf-8-sig")


def _guarded(cell: Any) -> Any:
    """Text that a spreadsheet would run, or take for a number or a date, marked as text."""
    if not isinstance(cell, str) or _SAFE_NUMBER.fullmatch(cell):
        return cell
    if _FORMULA.match(cell):
        return f"'{cell}"
    converts = _NUMBER_OR_DATE.fullmatch(cell) and any(map(str.isdigit, cell))
    return f'="{cell}"' if converts else cell


def _as_xlsx(frame: Any) -> bytes:
    try:
        import xlsxwriter
    except ImportError:
        raise ValueError("writing xlsx needs xlsxwriter, from the 'plan' extra") from None
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet, text = book.add_worksheet("Orders"), book.add_format({"num_format": "@"})
        for r, row in enumerate([frame.columns, *frame.itertuples(index=False)]):
            for c, cell in enumerate(row):
                if isinstance(cell, str):
                    sheet.write_string(r, c, cell, text)
                elif not math.isnan(cell):
                    sheet.write_number(r, c, cell)
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(frame.columns), 15)
    return buffer.getvalue()
