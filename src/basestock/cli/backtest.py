"""What `plan` and a planner's rule would have cost on your past sales."""

from argparse import Namespace

from .output import print_json, tell
from .sales_flags import add_flags, options

__all__ = ["add_flags", "run"]


def run(args: Namespace) -> int:
    from ..history import backtest  # only these commands need pandas
    from ..history.scores import scores

    result = backtest(args.file, **options(args))
    if args.plot:
        result.plot(args.plot)
    if args.json:
        products = [
            {"product": each.product, "periods": each.orders, "rules": scores([each])}
            for each in result.replays
        ]
        fields = {name: getattr(result, name) for name in ("total", "skipped", "warnings")}
        print_json({"products": products, **fields})
    else:
        print(result.text())
    for warning in result.warnings:
        tell("warning", warning)
    return 0
