"""Score the paper's printed numbers; exit 1 if one is missed."""

import math
from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from ..paper.scoring import in_full, scorecard
from .output import print_json, tell


def add_flags(parser: ArgumentParser) -> None:
    """It has none but --json."""


def run(args: Namespace) -> int:
    card = scorecard()
    if args.json:
        numbers = [
            {
                **asdict(s.number),
                "computed": s.computed if math.isfinite(s.computed) else None,
                "as_printed": s.as_printed,
                "rounding": s.rule,
                "matches": s.matches,
            }
            for s in card.scores
        ]
        print_json({"matched": card.matched, "total": len(numbers), "numbers": numbers})
    else:
        print(in_full(card))
    if card.errors:
        tell("error", f"{type(card.errors[0]).__name__}: {card.errors[0]}")
    return 0 if card.passed else 1
