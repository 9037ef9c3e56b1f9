"""The flags that describe a model."""

from argparse import Namespace, _MutuallyExclusiveGroup

from ..numerics.patterns import Pattern
from ..pattern import from_shares, power

MEANINGS = {
    "purchase_cost": "per unit ordered",
    "holding_cost": "per unit in stock for a whole period",
    "shortage_cost": "per unit backlogged for a whole period",
    "discount": "what next period's money is worth today, in (0, 1]",
    "lead_time": "in periods, such as 1.5 or 2/7 (default: 0)",
    "order_cost": "for each order, whatever its size (default: 0)",
    "salvage_value": "what a unit left at the end earns; negative for a disposal cost (default: 0)",
    "final_backlog_cost": "what a unit still owed at the end costs (default: 0)",
    "periods": "periods left (default: the business goes on)",
    "stock": "on hand and on order, less any backlog (default: 0)",
}


def numbers(text: str) -> list[float]:
    return [float(number) for number in text.split(",")]


def add_pattern_flags(either: _MutuallyExclusiveGroup) -> None:
    either.add_argument(
        "--pattern", type=float, metavar="R", help="g(t) = t^R; 1 is even, 0 is the textbook model"
    )
    either.add_argument(
        "--shares", type=numbers, metavar="A,B,...", help="each day's share of demand"
    )


def pattern(args: Namespace) -> Pattern | None:
    if args.shares is not None:
        return from_shares(args.shares)
    return None if args.pattern is None else power(args.pattern)
