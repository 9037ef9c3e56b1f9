"""The levels for a demand distribution."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from fractions import Fraction

from ..advice import Advice
from ..model import Model
from ..pattern import power
from ..policy import Policy
from ..solver import solve
from ..wider.options import UNIT_COSTS
from . import model_flags
from .demand_text import parse_demand
from .model_flags import MEANINGS
from .output import print_json

_OTHER_COSTS = ("order_cost", "salvage_value", "final_backlog_cost")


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

    def add(name: str, kind: Callable[[str], object], required: bool = False) -> None:
        meaning = MEANINGS[name] + ("; or X,Y,... by period" if kind is cost else "")
        flag = "--" + name.replace("_", "-")
        placeholder = "N" if kind is int else "X"
        parser.add_argument(flag, type=kind, required=required, metavar=placeholder, help=meaning)

    for name in UNIT_COSTS:
        add(name, cost, required=True)
    add("discount", float, required=True)
    add("lead_time", fraction)
    for name in _OTHER_COSTS:
        add(name, float)
    add("periods", int)
    add("stock", float)
    model_flags.add_pattern_flags(parser.add_mutually_exclusive_group())


def run(args: Namespace) -> int:
    names = (*UNIT_COSTS, "discount", "lead_time", *_OTHER_COSTS)
    model = Model(
        **{name: getattr(args, name) for name in names if getattr(args, name) is not None},
        demand=parse_demand(args.demand),
        pattern=model_flags.pattern(args) or power(1),
    )
    policy = solve(model, args.periods)
    advice = _advise(policy, args.stock or 0.0)
    if args.json:
        print_json(advice.json_fields() | {"error": policy.error})
    else:
        print(advice.text())
    return 0


def _advise(policy: Policy, stock: float) -> Advice:
    order = policy.order_quantity(stock)
    level = round(stock + order, 9) if policy.model.whole_units else stock + order
    is_cost_finite = not policy.endless or policy.model.discount < 1
    return Advice.of(
        policy,
        stock,
        order,
        time_in_stock=policy.time_in_stock(level),
        expected_cost=policy.expected_cost(stock) if is_cost_finite else None,
        average_cost=policy.average_cost,
    )
