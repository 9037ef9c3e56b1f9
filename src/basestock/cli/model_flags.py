"""The flags that describe a model, which several subcommands share."""

from argparse import ArgumentParser, Namespace
from typing import Any

from ..numerics.patterns import Pattern
from ..pattern import from_shares, power

UNIT_COSTS = {
    "purchase_cost": "per unit ordered",
    "holding_cost": "per unit in stock for a whole period",
    "shortage_cost": "per unit backlogged for a whole period",
}
DISCOUNT = "what next period's money is worth today, in (0, 1]"
OTHER_COSTS = {
    "order_cost": "for each order, whatever its size",
    "salvage_value": "what a unit left at the end earns; negative for a disposal cost",
    "final_backlog_cost": "what a unit still owed at the end costs",
}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def numbers(text: str) -> list[float]:
    return [float(number) for number in text.split(",")]


def add_model_flags(parser: ArgumentParser) -> None:
    """All but the unit costs, the discount and the lead time, whose forms differ."""
    for name, meaning in OTHER_COSTS.items():
        parser.add_argument(flag(name), type=float, metavar="X", help=f"{meaning} (default: 0)")
    parser.add_argument(
        "--periods", type=int, metavar="N", help="periods left (default: the business goes on)"
    )
    parser.add_argument(
        "--stock",
        type=float,
        metavar="X",
        help="on hand and on order, less any backlog (default: 0)",
    )
    shape = parser.add_mutually_exclusive_group()
    shape.add_argument(
        "--pattern", type=float, metavar="R", help="g(t) = t^R; 1 is even, 0 is the textbook model"
    )
    shape.add_argument(
        "--shares", type=numbers, metavar="A,B,...", help="each day's share of demand"
    )


def pattern(args: Namespace) -> Pattern | None:
    if args.shares is not None:
        return from_shares(args.shares)
    return None if args.pattern is None else power(args.pattern)


def given(args: Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}
