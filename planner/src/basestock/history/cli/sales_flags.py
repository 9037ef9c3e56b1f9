"""The flags of `plan` and `backtest`, which are the arguments of `history.plan`."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path
from typing import Any, NamedTuple

from basestock.cli.model_flags import MEANINGS, add_pattern_flags, pattern


class Flag(NamedTuple):
    meaning: str
    placeholder: str | None = None  # a switch has none
    kind: type = str
    repeats: bool = False


def _columns(meaning: str) -> Flag:
    return Flag(meaning, "COL[,COL]", repeats=True)


def _number(meaning: str) -> Flag:
    return Flag(meaning, "X", float)


_GROUPS = {
    "what most runs need": {
        "period": Flag("how often you order: day, week or month; or row, if each is one", "UNIT"),
        "by": _columns("one plan for each value of these columns"),
        "service": _number("the share of time to be in stock, such as 0.97"),
        "lead_time": Flag("in periods, such as 1.5, or in days, such as 3d (default: 0)", "X"),
        "stock": _number(MEANINGS["stock"]),
        "pack_size": _number("round orders up to whole packs of this many"),
        "products": Flag("each product's stock, costs, lead time or pack size", "FILE"),
    },
    "costs, in place of --service": {
        "purchase_cost": _number(MEANINGS["purchase_cost"]),
        "holding_cost": _number(MEANINGS["holding_cost"]),
        "shortage_cost": _number(MEANINGS["shortage_cost"]),
        "lost_sale_cost": _number("per unit lost, if customers leave; --stock is then on hand"),
        "discount": _number(f"{MEANINGS['discount']} (default: 1)"),
        "order_cost": _number(MEANINGS["order_cost"]),
        "salvage_value": _number(MEANINGS["salvage_value"]),
        "final_backlog_cost": _number(MEANINGS["final_backlog_cost"]),
        "periods": Flag(MEANINGS["periods"], "N", int),
    },
    "which rows are sales": {
        "column": _columns("the quantities; several columns, or all, if each is a product"),
        "where": Flag("only these rows; COL!=VALUE leaves rows out", "COL=VALUE", repeats=True),
        "fill_down": _columns("an empty cell there means the same as the one above"),
        "all_rows": Flag("the rows that --where leaves are all sales, and may be added together"),
        "count": Flag("each row is one unit, as in a till log"),
        "negative_sales": Flag("sales are the negative rows, as in a stock ledger"),
        "returns": Flag("net, to subtract returns from their period; or ignore", "HOW"),
        "returns_column": Flag("units that came back, to subtract from their row", "COL"),
        "in_stock": Flag("yes or no; where it is no, sales understate demand", "COL"),
        "sold_out": Flag("yes or no; the opposite of --in-stock", "COL"),
    },
    "dates": {
        "order_date": Flag("the first day of the order's period (default: the next)", "DATE"),
        "week_start": Flag("the weekday on which a week starts (default: monday)", "DAY"),
        "start": Flag("the history's first day", "DATE"),
        "end": Flag("the history's last day", "DATE"),
        "skip": Flag("days that say nothing about demand", "DATE[..DATE]", repeats=True),
        "missing_days_closed": Flag("a missing date or an empty cell means no demand"),
    },
    "if the file leaves a doubt": {
        "date_column": _columns("the column of dates, or such as Year,Month,Day"),
        "date_order": Flag("dmy, mdy or ymd", "ORDER"),
        "decimal": Flag("point or comma", "MARK"),
        "sheet": Flag("the workbook's sheet, if there are several", "NAME"),
        "encoding": Flag("the text's encoding, if it is not UTF-8, such as cp1252", "NAME"),
        "delimiter": Flag("the character between columns, or tab", "CHAR"),
        "trust_formulas": Flag("formulas that all hold 0 have been calculated"),
        "products_column": Flag(
            "what a column of --products holds, such as Left=stock or Weight=ignore",
            "COL=TERM",
            repeats=True,
        ),
    },
    "in place of what the sales show": {
        "resolution": _number("count in steps of this size"),
    },
}


def add_flags(parser: ArgumentParser, command: str) -> None:
    parser.usage = (
        f"basestock {command} FILE [flags]\n\nexample:\n"
        f"  basestock {command} sales.csv --by sku --period week --service 0.97"
    )
    parser.set_defaults(if_out_of_memory="split the file by product, or give a later --start")
    parser.add_argument("file", help="CSV, TSV, xlsx or xls, gzipped or not; - for standard input")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw to a .png, .svg or .pdf")
    for title, flags in _GROUPS.items():
        group = parser.add_argument_group(title)
        for name, each in flags.items():
            flag = "--" + name.replace("_", "-")
            if each.placeholder is None:
                group.add_argument(flag, action="store_true", help=each.meaning)
                continue
            group.add_argument(
                flag,
                action="append" if each.repeats else "store",
                type=each.kind,
                metavar=each.placeholder,
                help=f"{each.meaning}; repeatable" if each.repeats else each.meaning,
            )
    group.add_argument(
        "--forecast",
        action=BooleanOptionalAction,
        help="follow recent sales (default), or take each past period as equally likely",
    )
    add_pattern_flags(group.add_mutually_exclusive_group())


def options(args: Namespace) -> dict[str, Any]:
    names = [name for flags in _GROUPS.values() for name in flags]
    values = {name: getattr(args, name) for name in (*names, "forecast")}
    given = {name: value for name, value in values.items() if value is not None}
    return given | {"pattern": pattern(args)}
