"""The `basestock` command."""

import argparse
import io
import json
import os
import sys
import warnings
from collections.abc import Sequence
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from ..history import plan
from ..model import Model
from ..numerics.patterns import Pattern
from ..paper.scoring import RULES, scorecard
from ..pattern import from_shares, power
from ..solver import solve
from ..tables import advice_table
from .demand_text import parse_demand

_COSTS = {
    "purchase_cost": "per unit ordered",
    "holding_cost": "per unit in stock for a whole period",
    "shortage_cost": "per unit backlogged for a whole period; above the purchase cost",
    "discount": "what next period's money is worth today, in (0, 1]",
}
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
_ANSWERS = ("limit", "order_quantity", "expected_cost", "time_in_stock", "stock")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="basestock", description="Order-up-to levels, after Sakaguchi (2005)."
    )
    parser.add_argument("--version", action="version", version=version("basestock"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: Any, purpose: str) -> argparse.ArgumentParser:
        # No abbreviations: a flag added later must not break a script.
        sub = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        sub.add_argument("--json", action="store_true", help="print one JSON object")
        sub.set_defaults(run=run)
        return sub

    command("replicate", _replicate, "score the paper's printed numbers; exit 1 if one is missed")
    solving = command("solve", _solve, "the levels for a demand distribution")
    solving.add_argument("--demand", required=True, help="such as 'gamma(a=2, scale=10)'")
    planning = command("plan", _plan, "what to order, from a file of past sales")
    planning.add_argument("file", type=Path, help="CSV, TSV or xlsx")
    for sub in (solving, planning):
        for name, meaning in _COSTS.items():
            sub.add_argument(_flag(name), type=float, required=True, metavar="X", help=meaning)
        sub.add_argument("--periods", type=int, required=True, metavar="N", help="periods left")
        sub.add_argument(
            "--stock", type=float, default=0.0, metavar="X", help="on hand (default: 0)"
        )
        shape = sub.add_mutually_exclusive_group()
        shape.add_argument(
            "--pattern",
            type=float,
            metavar="R",
            help="g(t) = t^R; 1 is even, 0 is the textbook model",
        )
        shape.add_argument(
            "--shares", type=shares, metavar="A,B,...", help="each day's share of demand"
        )
    for name, meaning in _READING.items():
        planning.add_argument(_flag(name), help=meaning)
    planning.add_argument(
        "--missing-days-closed",
        action="store_true",
        help="a missing date or an empty cell means no demand",
    )
    planning.add_argument(
        "--resolution", type=float, metavar="X", help="count in steps of this size"
    )
    planning.add_argument("--plot", type=Path, metavar="FILE", help="draw to a .png, .svg or .pdf")
    return parser


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def shares(text: str) -> list[float]:
    return [float(share) for share in text.split(",")]


def _pattern(args: argparse.Namespace) -> Pattern | None:
    if args.shares is not None:
        return from_shares(args.shares)
    return None if args.pattern is None else power(args.pattern)


def _given(args: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}


def _as_json(answer: Any, *extras: str) -> str:
    fields = {name: getattr(answer, name) for name in (*_ANSWERS, *extras)}
    return json.dumps({"levels": answer.levels.tolist(), **fields}, allow_nan=False)


def _replicate(args: argparse.Namespace) -> int:
    card = scorecard()
    if args.json:
        numbers = [
            {
                **asdict(s.number),
                "computed": s.computed,
                "as_printed": s.as_printed,
                "rounding": s.rule,
                "matches": s.matches,
            }
            for s in card.scores
        ]
        print(json.dumps({"matched": card.matched, "total": len(numbers), "numbers": numbers}))
    else:
        print(f"{RULES}\n\n{card}")
    return 0 if card.passed else 1


def _solve(args: argparse.Namespace) -> int:
    demand, pattern = parse_demand(args.demand), _pattern(args) or power(1)
    policy = solve(Model(**_given(args, *_COSTS), demand=demand, pattern=pattern), args.periods)
    answer = SimpleNamespace(
        levels=policy.levels,
        limit=policy.limit,
        order_quantity=policy.order_quantity(args.stock),
        expected_cost=policy.expected_cost(args.stock),
        time_in_stock=policy.time_in_stock(max(policy.levels[-1], args.stock)),
        stock=args.stock,
        error=policy.error,
    )
    print(_as_json(answer, "error") if args.json else advice_table(answer))
    return 0


def _plan(args: argparse.Namespace) -> int:
    options = _given(
        args, *_COSTS, *_READING, "periods", "stock", "missing_days_closed", "resolution"
    )
    result = plan(args.file, pattern=_pattern(args), **options)
    if args.plot:
        result.plot(args.plot)
    print(_as_json(result, "resolution", "read", "warnings") if args.json else result._summary())
    for warning in result.warnings:
        _tell("warning", warning)
    return 0


def _tell(kind: str, message: object) -> None:
    print(f"basestock: {kind}: {message}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace", line_buffering=True)  # for any column's name
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: _tell("warning", message)
        try:
            return args.run(args)
        except BrokenPipeError:  # the reader, perhaps `head`, has seen enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141
        except (ValueError, TypeError, OSError) as error:
            _tell("error", error)
            return 2
