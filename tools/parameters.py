"""Check `name=value` pairs against a notebook, because papermill accepts anything."""

import math
import shlex
from pathlib import Path
from typing import Any

from .execute import declared_parameters

MAX_PERIODS = 10_000  # each is a point in a figure
_POSITIVE = ("max_demand", "mean_demand")


def parse(notebook: Path, text: str) -> dict[str, Any]:
    """The values in `text`, typed as the notebook's parameters cell annotates them."""
    known = declared_parameters(notebook)
    try:
        pairs = shlex.split(text)
    except ValueError as error:
        raise ValueError(f"PARAMS cannot be read: {error}") from error
    if not pairs:
        raise ValueError(f'give PARAMS="name=value ..." with any of: {", ".join(known)}')
    values: dict[str, Any] = {}
    for pair in pairs:
        name, _, value = pair.partition("=")
        if name not in known:
            raise ValueError(
                f"{notebook.name} has no parameter {name!r}; it has {', '.join(known)}"
            )
        if name in values or not value:
            raise ValueError(f"give {name} once, as {name}=value")
        values[name] = _typed(name, value, known[name]["inferred_type_name"])
    return values


def _typed(name: str, text: str, kind: str) -> Any:
    if kind == "str":
        return str(Path(text).expanduser().resolve()) if name in ("file", "products") else text
    if kind == "bool":
        if text.lower() not in ("true", "false"):
            raise ValueError(f"{name} must be true or false, not {text!r}")
        return text.lower() == "true"
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"{name} must be a number such as 12 or 0.95, not {text!r}")
    if name in _POSITIVE and value <= 0:
        raise ValueError(f"{name} must be positive, not {text}")
    if name == "periods" and (value % 1 or not 1 <= value <= MAX_PERIODS):
        raise ValueError(f"periods must be a whole number from 1 to {MAX_PERIODS:,}, not {text}")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value
