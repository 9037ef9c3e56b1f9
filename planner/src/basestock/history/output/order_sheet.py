"""A row for each product, as a DataFrame or in a file that a spreadsheet opens unchanged."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from basestock.files import write_whole

from ..orders.catalogue import Skipped
from ..orders.terms import Terms
from ..reading.entries import name_of
from .product import Answer, RecentSales
from .workbook import as_xlsx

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
_DATES = ["order_date", "delivery_date", "lasts_until"]
_LOST_SALES = ["on_order", "fill_rate"]
_ROUNDED = ["forecast", "time_in_stock", "fill_rate", "recent_sales"]
_FORMULA = re.compile(r"[-=+@\t\r]")
_SAFE_NUMBER = re.compile(r"0|[1-9]\d{0,10}")  # longer ones turn into exponents
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_NUMBER_OR_DATE = re.compile(
    rf"(?=.*\d)(?:[\d\s.,:/%$€£¥()-]|(?<=[\d.])e[-+]?(?=\d)|{_MONTH}|(?<=[\d ])[ap]m?$)+",
    re.IGNORECASE,
)
_TRUTH_OR_ERROR = re.compile(
    r"true|false|wahr|falsch|vrai|faux|verdadero|falso|#n/a|#[a-z/0]+[!?]", re.IGNORECASE
)


def order_sheet(
    plans: Sequence[Answer],
    skipped: list[Skipped],
    recent: list[RecentSales],
    stocks: dict[str, Terms],
) -> pd.DataFrame:
    """Make a row for each product. A skipped one has its reason, stock and recent sales."""
    names = [plan.product or {"column": plan.read["column"]} for plan in plans]
    names += [each["product"] for each in skipped]
    rows = [_row(plan) for plan in plans]
    sales = {
        name_of(each.product): {"recent_sales": each.mean, "last_sold": each.last_sold}
        for each in recent
    }
    for each in skipped:
        name = name_of(each["product"])
        stock = _stock(stocks[name]) if name in stocks else {}
        rows.append({"warnings": f"not planned: {each['reason']}", **stock, **sales.get(name, {})})
    columns = list(_COLUMNS)
    if plans[0].order_date:
        columns += _DATES
    if any(row.get("on_order") is not None for row in rows):
        columns += _LOST_SALES
    columns.append("recent_sales")
    if any(plan.order_date or plan.last_sold for plan in plans):
        columns.append("last_sold")
    products = pd.DataFrame(names).rename(
        columns=lambda name: f"product {name}" if name in columns else name
    )
    return pd.concat([products, pd.DataFrame(rows, columns=columns)], axis=1)


def _stock(terms: Terms) -> dict[str, object]:
    """As for a planned product, so that the sheet reads back through --products."""
    if terms.loses_sales:
        return {"stock": terms.stock, "on_order": terms.on_order}
    return {"stock": terms.stock + terms.on_order}


def _row(plan: Answer) -> dict[str, object]:
    pack_size = plan.terms.pack_size
    pays = not math.isinf(plan.levels[-1])
    return {
        "forecast": plan.mean,
        "reorder_point": plan.reorder_points[-1] if pays else math.nan,
        "level": plan.levels[-1] if pays else math.nan,
        "stock": plan.stock,
        "order": plan.order_quantity,
        "packs": round(plan.order_quantity / pack_size) if pack_size else math.nan,
        "time_in_stock": plan.time_in_stock,
        "warnings": "; ".join(plan.warnings if pays else ["no order pays", *plan.warnings]),
        **{name: getattr(plan, name) for name in (*_DATES, *_LOST_SALES)},
        "recent_sales": plan.recent_sales,
        "last_sold": plan.last_sold,
    }


def check_name(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise ValueError(f"the order sheet's name must end in .csv or .xlsx, not {path.name!r}")


def write_sheet(sheet: pd.DataFrame, plans: Sequence[Answer], path: Path) -> None:
    check_name(path)
    frame = sheet.round(dict.fromkeys(_ROUNDED, 4))
    write_whole(path, _as_csv(frame) if path.suffix.lower() == ".csv" else as_xlsx(frame, plans))


def _as_csv(frame: pd.DataFrame) -> bytes:
    """Encode the sheet with a byte-order mark, without which Excel misreads UTF-8."""
    guarded = frame.map(_guarded).rename(columns=_guarded)
    return guarded.to_csv(index=False, float_format="%.15g").encode("utf-8-sig")


def _guarded(cell: object) -> object:
    """Mark a cell as text if a spreadsheet would take it for a formula, number or date."""
    if not isinstance(cell, str) or _SAFE_NUMBER.fullmatch(cell):
        return cell
    if _FORMULA.match(cell):
        return f"'{cell}"
    converts = _NUMBER_OR_DATE.fullmatch(cell) or _TRUTH_OR_ERROR.fullmatch(cell)
    return f'="{cell}"' if converts else cell
