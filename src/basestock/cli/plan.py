"""What to order, from a file of past sales."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from . import sales_flags
from .output import advice_fields, print_json, tell


def add_flags(parser: ArgumentParser) -> None:
    sales_flags.add_flags(parser)
    parser.add_argument("--out", type=Path, metavar="FILE", help="write orders to a .csv or .xlsx")


def run(args: Namespace) -> int:
    from ..history import Plans, order_sheet, outputs, plan  # only these commands need pandas

    if args.out:  # before the work, and before a plot is written
        order_sheet.check_name(
            outputs.refuse_inputs(args.out, outputs.paths_of([args.file, args.products]))
        )
    result = plan(args.file, **sales_flags.options(args))
    many = isinstance(result, Plans)
    if args.plot and many:
        raise ValueError("--plot draws one product; pick it with --where or --column")
    if args.plot:
        result.plot(args.plot)
    if args.out:
        result.save(args.out)
    if not args.json:
        print(result.text())
    elif many:
        plans = [_fields(each) | {"product": each.product} for each in result]
        print_json({"plans": plans, "skipped": result.skipped})
    else:
        print_json(_fields(result))
    for warning in result.warnings:
        tell("warning", warning)
    if many and result.skipped:
        tell(
            "warning",
            f"{len(result.skipped):,} of {len(result) + len(result.skipped):,} products were "
            "skipped",
        )
    return 0


def _fields(plan: Any) -> dict[str, Any]:
    return advice_fields(plan, "resolution", "forecast", "read", "warnings")
