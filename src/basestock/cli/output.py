"""What the subcommands print for programs, and on stderr."""

import json
import math
import sys
from typing import Any

import numpy as np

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
    print(f"basestock: {kind}: {message}", file=sys.stderr)


def advice_fields(answer: Any, *extras: str) -> dict[str, Any]:
    return {name: _plain(getattr(answer, name)) for name in (*_ADVICE, *extras)}


def _plain(value: Any) -> Any:
    """JSON has no infinity, so a level of "never" is null."""
    if isinstance(value, np.ndarray):
        return [_plain(each) for each in value.tolist()]
    return None if isinstance(value, float) and math.isinf(value) else value


def print_json(content: dict[str, Any]) -> None:
    print(json.dumps(content, allow_nan=False))
