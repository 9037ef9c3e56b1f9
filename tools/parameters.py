"""Check `name=value` pairs against a notebook, because papermill accepts anything."""

import math
import re
import shlex
from itertools import product
from pathlib import Path
from typing import Any

from .execute import declared_parameters, default_value

MAX_PERIODS = 10_000  # each is a point in a figure
MAX_COMBINATIONS = 36  # as many as one figure can tell apart
_POSITIVE = ("max_demand", "mean_demand")
_SCALARS = ("float", "int", "str", "bool")
_COLLECTION = re.compile(r"[\[{]|^\(.*,|array|tuple|dict|^set", re.IGNORECASE)
_LIST = re.compile(r"(?:list|List|Sequence)(?:\[(float|int|str|bool)\])?")


def parse(notebook: Path, text: str) -> dict[str, Any]:
    """The values in `text`, typed as the notebook's parameters cell annotates them."""
    return {name: _typed(name, value, kind) for name, value, kind in _pairs(notebook, text)}


def combinations(notebook: Path, text: str) -> list[dict[str, Any]]:
    """Each combination of the values in `text`, where commas part the values of one name."""
    choices = {}
    for name, listed, kind in _pairs(notebook, text):
        if _LIST.fullmatch(kind):
            raise ValueError(f"{name} is a list, which a sweep cannot vary; give it to `make run`")
        texts = listed.split(",")
        if "" in texts:
            raise ValueError(f"{name}={listed} has an empty value; write it as {name}=1,2,3")
        choices[name] = [_typed(name, each, kind) for each in texts]
        if len(set(choices[name])) < len(texts):
            raise ValueError(f"{name}={listed} has the same value twice")
    count = math.prod(map(len, choices.values()))
    if count > MAX_COMBINATIONS:
        raise ValueError(f"that is {count:,} combinations, and the limit is {MAX_COMBINATIONS}")
    return [dict(zip(choices, values, strict=True)) for values in product(*choices.values())]


def _pairs(notebook: Path, text: str) -> list[tuple[str, str, str]]:
    """Each name in `text`, with the text of its value and the name of its type."""
    known = declared_parameters(notebook)
    if not known:
        raise ValueError(f"{notebook.name} takes no PARAMS: it has no cell tagged `parameters`")
    try:
        pairs = shlex.split(text)
    except ValueError as error:
        raise ValueError(f"PARAMS cannot be read: {error}") from error
    if not pairs:
        raise ValueError(f'give PARAMS="name=value ..." with any of: {", ".join(known)}')
    values: dict[str, str] = {}
    for pair in pairs:
        name, sign, value = pair.partition("=")
        if not sign and name not in known:
            raise ValueError(
                f"PARAMS has {pair!r} on its own. Write name=value with no space, not even after "
                "a comma, or put the value in quotes"
            )
        if name not in known:
            raise ValueError(
                f"{notebook.name} has no parameter {name!r}; it has {', '.join(known)}"
            )
        if name in values or not value:
            raise ValueError(f"give {name} once, as {name}=value")
        values[name] = value
    return [(name, value, _kind(known[name])) for name, value in values.items()]


def _kind(declared: dict[str, str]) -> str:
    """A parameter's type: its annotation if we know it, and otherwise that of its default."""
    annotation = re.sub(r"^Optional\[(.*)\]$", r"\1", declared["inferred_type_name"])
    default = default_value(declared)
    if annotation in _SCALARS or _LIST.fullmatch(annotation):
        return annotation
    if isinstance(default, str | bool):
        return type(default).__name__
    if annotation == "None" and isinstance(default, list):
        return "list[str]" if any(isinstance(each, str) for each in default) else "list"
    if _COLLECTION.search(annotation) or _COLLECTION.search(declared["default"]):
        raise ValueError(
            f"PARAMS cannot set {declared['name']}, which is not a number, text, true or false, "
            "or a list of those; change it in the notebook"
        )
    return "float"


def _typed(name: str, text: str, kind: str) -> Any:
    if listed := _LIST.fullmatch(kind):
        items = text.removeprefix("[").removesuffix("]").split(",")
        return [_typed(name, item.strip(), listed[1] or "float") for item in items]
    if kind == "str":
        return text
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
    if kind == "int" and value % 1:
        raise ValueError(f"{name} must be a whole number, not {text}")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value
