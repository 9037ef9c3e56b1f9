"""The flags of `plan` and `backtest`, which are the arguments of `history.plan`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from . import model_flags
from .model_flags import DISCOUNT, OTHER_COSTS, UNIT_COSTS, flag, given

_NUMBERS = {
    "service": "the share of time to be in stock, such as 0.97; in place of the costs",
    **UNIT_COSTS,
    "discount": f"{DISCOUNT} (default: 1)",
    "pack_size": "round orders up to whole packs of this many",
    "resolution": "count in steps of this size",
}
_TEXTS = {
    "lead_time": ("X", "in periods, such as 1.5, or in days, such as 3d (default: 0)"),
    "products": ("FILE", "each product's stock, costs, lead time or pack size"),
    "period": ("UNIT", "how often you order: day, week or month; or row, if each row is one"),
    "by": ("COL[,COL]", "one plan for each value of these columns"),
    "column": ("COL[,COL]", "the quantities; several columns, or all, if each is a product"),
    "returns": ("HOW", "net, to subtract negative rows from their period; or ignore"),
    "start": ("DATE", "the history's first day"),
    "end": ("DATE", "the history's last day"),
    "week_start": ("DAY", "the weekday on which a week starts (default: monday)"),
    "date_column": ("COL", "the column of dates, if there are several"),
    "date_order": ("ORDER", "dmy, mdy or ymd, if the dates do not show it"),
    "decimal": ("MARK", "point or comma, if the numbers do not show it"),
    "sheet": ("NAME", "the workbook's sheet, if there are several"),
    "encoding": ("NAME", "the text's encoding, such as cp1251"),
    "delimiter": ("CHAR", "the character between columns, or tab"),
}
_SWITCHES = {
    "forecast": "follow recent sales, and do not treat all of the past alike",
    "count": "each row is one unit, as in a till log",
    "missing_days_closed": "a missing date or an empty cell means no demand",
}


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="CSV, TSV, xlsx or xls, gzipped or not; - for standard input")
    for name, meaning in _SWITCHES.items():
        parser.add_argument(flag(name), action="store_true", help=meaning)
    for name, meaning in _NUMBERS.items():
        parser.add_argument(flag(name), type=float, metavar="X", help=meaning)
    model_flags.add_model_flags(parser)
    parser.add_argument(
        "--where", action="append", metavar="COL=VALUE", help="only these rows; repeatable"
    )
    for name, (placeholder, meaning) in _TEXTS.items():
        parser.add_argument(flag(name), metavar=placeholder, help=meaning)
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw to a .png, .svg or .pdf")


def options(args: Namespace) -> dict[str, Any]:
    names = *_NUMBERS, *_TEXTS, *_SWITCHES, *OTHER_COSTS, "periods", "stock", "where"
    return given(args, *names) | {"pattern": model_flags.pattern(args)}
