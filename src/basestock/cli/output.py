"""What the subcommands print for programs, and on stderr."""

import json
import math
import sys
from contextlib import suppress
from datetime import date

import numpy as np

from ..ordering.advice import Advice

_ADVICE = (
    "levels",
    "limit",
    "order_quantity",
    "expected_cost",
    "time_in_stock",
    "stock",
    "reorder_points",
    "average_cost",
)


def tell(kind: str, message: object) -> None:
    if sys.stderr is not None:  # if it is closed, print would fall back on stdout
        with suppress(OSError):
            print(f"basestock: {kind}: {message}", file=sys.stderr)


def advice_fields(answer: Advice, *extras: str) -> dict[str, object]:
    return {name: _plain(getattr(answer, name)) for name in (*_ADVICE, *extras)}


def _plain(value: object) -> object:
    """JSON has no infinity, so a level of "never" is null."""
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, np.ndarray):
        return [each if math.isfinite(each) else None for each in value.tolist()]
    return None if isinstance(value, float) and math.isinf(value) else value


def print_json(content: dict[str, object]) -> None:
    print(json.dumps(content, allow_nan=False))
