"""What to order, from a file of past sales."""

from argparse import ArgumentParser, Namespace
from datetime import date
from math import isnan
from pathlib import Path

from basestock.cli.output import print_json, tell

from ..output import order_sheet, targets
from ..output.plans import Plan, Plans
from ..planning import plan
from ..reading.entries import Product, name_of
from . import sales_flags

_FIELDS = (
    "resolution",
    "forecast",
    "read",
    "warnings",
    "order_date",
    "delivery_date",
    "lasts_until",
    "on_order",
    "fill_rate",
)


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, metavar="FILE", help="write orders to a .csv or .xlsx")
    sales_flags.add_flags(parser, "plan")


def _json_fields(result: Plan) -> dict[str, object]:
    fields = result.json_fields()
    for name in _FIELDS:
        value = getattr(result, name)
        fields[name] = value.isoformat() if isinstance(value, date) else value
    return fields


def _skipped_fields(result: Plans) -> list[dict[str, object]]:
    recent = {name_of(each.product): each.mean for each in result.recent if not isnan(each.mean)}
    return [
        {**each, "recent_sales": recent.get(name_of(each["product"]))} for each in result.skipped
    ]


def run(args: Namespace) -> int:
    if args.out:  # before the work, and before a plot is written
        targets.refuse_inputs(args.out, targets.paths_of([args.file, args.products]))
        order_sheet.check_name(args.out)
    result = plan(args.file, **sales_flags.options(args))
    if args.plot:
        first, *others = result if isinstance(result, Plans) else [result]
        if others:
            picking = Product(first.product, first.read["column"]).picking_flags()
            raise ValueError(f"--plot draws one product; pick it, as with {picking}")
        first.plot(args.plot)
    if args.out:
        result.save(args.out)
    if not args.json:
        print(result.text())
    elif isinstance(result, Plan):
        print_json(_json_fields(result) | {"account": result.account.fields()})
    else:
        plans = [_json_fields(each) | {"product": each.product} for each in result]
        skipped_fields = _skipped_fields(result)
        print_json({"plans": plans, "skipped": skipped_fields, "account": result.account.fields()})
    for warning in result.warnings:
        tell("warning", warning)
    if isinstance(result, Plans) and result.skipped:
        skipped = len(result.skipped)
        tell("warning", f"{skipped:,} of {len(result) + skipped:,} products were skipped")
    return 0
