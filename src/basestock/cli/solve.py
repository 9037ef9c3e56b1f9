"""The levels for a demand distribution."""

from argparse import ArgumentParser, Namespace
from fractions import Fraction

from ..model import Model
from ..ordering.advice import advise
from ..pattern import power
from ..solver import solve
from . import model_flags
from .demand_text import parse_demand
from .model_flags import DISCOUNT, OTHER_COSTS, PERIODS, STOCK, UNIT_COSTS, flag, given
from .output import advice_fields, print_json


def cost(text: str) -> float | list[float]:
    return model_flags.numbers(text) if "," in text else float(text)


def fraction(text: str) -> float:
    try:
        return float(Fraction(text))
    except ArithmeticError as error:
        raise ValueError(text) from error


def add_flags(parser: ArgumentParser) -> None:
    example = "such as 'gamma(a=2, scale=10)', or by period '[poisson(20), poisson(40)]'"
    parser.add_argument("--demand", required=True, help=example)
    for name, meaning in UNIT_COSTS.items():
        meaning += "; or X,Y,... by period"
        parser.add_argument(flag(name), type=cost, required=True, metavar="X", help=meaning)
    parser.add_argument("--discount", type=float, required=True, metavar="X", help=DISCOUNT)
    parser.add_argument(
        "--lead-time",
        type=fraction,
        metavar="X",
        help="in periods, such as 1.5 or 2/7 (default: 0)",
    )
    for name, meaning in OTHER_COSTS.items():
        parser.add_argument(flag(name), type=float, metavar="X", help=meaning)
    parser.add_argument("--periods", type=int, metavar="N", help=PERIODS)
    parser.add_argument("--stock", type=float, metavar="X", help=STOCK)
    model_flags.add_pattern_flags(parser.add_mutually_exclusive_group())


def run(args: Namespace) -> int:
    model = Model(
        **given(args, *UNIT_COSTS, "discount", "lead_time", *OTHER_COSTS),
        demand=parse_demand(args.demand),
        pattern=model_flags.pattern(args) or power(1),
    )
    policy = solve(model, args.periods)
    stock = args.stock or 0.0
    advice = advise(policy, stock, policy.order_quantity(stock))
    if args.json:
        print_json(advice_fields(advice) | {"error": policy.error})
    else:
        print(advice.text())
    return 0
