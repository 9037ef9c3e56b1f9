"""A sweep's kernel runs this after the notebook's cells, apart from the notebook's own names."""

import json
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from IPython.display import display


def show(variables: dict[str, Any], names: list[str]) -> None:
    found: dict[str, Any] = {"values": {name: _number(variables, name) for name in names}}
    policy: Any = variables.get("policy")
    if hasattr(policy, "levels") and getattr(policy, "limit", None) is not None:
        found.update(levels=policy.levels.tolist(), limit=float(policy.limit))
    elif not names:
        raise ValueError("a sweep needs COLLECT, or a `policy = solve(...)` that has a limit")
    display({"text/plain": json.dumps(found)}, raw=True)


def _number(variables: dict[str, Any], name: str) -> float:
    if name not in variables:
        raise ValueError(f"COLLECT names {name!r}, but the notebook has no such variable")
    value = variables[name]
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real | Decimal) or value != value:
        kind = (
            "NaN" if isinstance(value, float | np.floating) else f"of type {type(value).__name__}"
        )
        raise ValueError(f"COLLECT names {name!r}, which is not a number but {kind}")
    return int(value) if isinstance(value, Integral) else float(value)
