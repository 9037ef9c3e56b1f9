"""What to order, from a file of past sales."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..history import plan
from . import model_flags
from .model_flags import DISCOUNT, UNIT_COSTS, flag, given
from .output import advice_fields, print_json, tell

_READING = {
    "column": "the column of quantities, if there are several",
    "period": "how often you order: day, week or month; or row, if each row is one period",
    "week_start": "the weekday on which a week starts (default: monday)",
    "date_column": "the column of dates, if there are several",
    "date_order": "dmy, mdy or ymd, if the dates do not show it",
    "decimal": "point or comma, if the numbers do not show it",
    "sheet": "the workbook's sheet, if there are several",
    "encoding": "the text's encoding, such as cp1251",
    "delimiter": "the character between columns, or tab",
}


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="CSV, TSV or xlsx")
    for name, meaning in (UNIT_COSTS | {"discount": DISCOUNT}).items():
        parser.add_argument(flag(name), type=float, required=True, metavar="X", help=meaning)
    model_flags.add_model_flags(parser)
    for name, meaning in _READING.items():
        parser.add_argument(flag(name), help=meaning)
    parser.add_argument(
        "--missing-days-closed",
        action="store_true",
        help="a missing date or an empty cell means no demand",
    )
    parser.add_argument("--resolution", type=float, metavar="X", help="count in steps of this size")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw to a .png, .svg or .pdf")


def run(args: Namespace) -> int:
    names = *UNIT_COSTS, *model_flags.OTHER_COSTS, *_READING, "missing_days_closed", "resolution"
    options = given(args, *names, "discount", "stock")
    result = plan(args.file, pattern=model_flags.pattern(args), periods=args.periods, **options)
    if args.plot:
        result.plot(args.plot)
    if args.json:
        print_json(advice_fields(result, "resolution", "read", "warnings"))
    else:
        print(result.text())
    for warning in result.warnings:
        tell("warning", warning)
    return 0
