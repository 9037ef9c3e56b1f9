"""What `plan` and other rules would have cost on your past sales."""

from argparse import ArgumentParser, Namespace

from basestock.cli.output import print_json, tell

from ..replay import backtest
from ..replay.scores import scores
from . import sales_flags


def add_flags(parser: ArgumentParser) -> None:
    sales_flags.add_flags(parser, "backtest")


def run(args: Namespace) -> int:
    result = backtest(args.file, **sales_flags.options(args))
    if args.plot:
        result.plot(args.plot)
    if args.json:
        products = [
            {"product": each.product, "periods": each.orders, "rules": scores([each])}
            for each in result.replays
        ]
        fields = {name: getattr(result, name) for name in ("total", "skipped", "warnings")}
        print_json({"products": products, **fields, "account": result.account.fields()})
    else:
        print(result.text())
    for warning in result.warnings:
        tell("warning", warning)
    return 0
