"""Whether a column's numbers are units, or rather money or identifiers."""

from typing import Literal

import numpy as np

from basestock.checks import Array

from ...flags import Flags, quoted
from ...questions import Question
from ..spelling.headings import Role, suggests
from .layout import Layout

COUNTING = "if each row is one unit sold, give --count"
_FEWEST_SERIALS = 8
_ONE_WAY = 0.8  # of a serial number's steps, net; a log need not be in perfect order

Measure = Literal["units", "money", "money or identifiers", "identifiers"]


def are_single_sales(days: Array) -> bool:
    """Whether rows with these days are single sales: days repeat, and are under a week apart."""
    dates = np.unique(days)
    return bool(len(dates) < len(days) and np.diff(dates).min(initial=7) < 7)


def measure_of(heading: str, values: Array, is_log: bool, asked: bool) -> Measure:
    """What a column seems to hold. One that was `asked` for by name has the benefit of a doubt."""
    values = values[~np.isnan(values)]
    unnamed = not suggests(heading, Role.POSSIBLE_QUANTITY)
    are_large = bool((values >= 1000).all())
    signs = [False]
    if unnamed and not (values % 1).any():
        signs = [suggests(heading, Role.POSSIBLE_IDENTIFIER), _is_serial(values)]
    # In a log, one sign is enough, unless the column was asked for. Then a product such as
    # 'Mobile phone' is told from an identifier by its small numbers.
    is_named = suggests(heading, Role.IDENTIFIER) and (not asked or are_large or _is_serial(values))
    if is_named or all(signs) or (any(signs) and is_log and not asked):
        return "identifiers"
    cents = np.array_equal(values, values.round(2)) and not np.array_equal(values, values.round(1))
    may_be_money = suggests(heading, Role.POSSIBLE_MONEY)
    if suggests(heading, Role.MONEY) or (cents and (may_be_money or (is_log and unnamed))):
        return "money"
    is_odd_in_a_log = is_log and (any(signs) or may_be_money or are_large)
    if unnamed and (
        is_odd_in_a_log or suggests(heading, Role.IDENTIFIER, Role.POSSIBLE_IDENTIFIER)
    ):
        return "money or identifiers"
    return "units"


def _is_serial(values: Array) -> bool:
    if len(np.unique(values)) < _FEWEST_SERIALS:
        return False
    steps = np.diff(values)
    one_way = abs(np.sign(steps).sum()) > _ONE_WAY * np.count_nonzero(steps)
    return bool(one_way and np.median(abs(steps)) <= 1)


def warnings_about_measures(
    layout: Layout, chosen: list[int], values: Array, days: Array, asked: bool
) -> list[str]:
    """Warn of `chosen` columns that may not hold units, and raise if one holds identifiers."""
    quantities = [i for i in layout.numeric if suggests(layout.names[i], Role.QUANTITY)]
    if not chosen:
        return [
            f"--count ignores column {layout.names[i]!r}; to add that up, leave out --count"
            for i in quantities
        ]
    is_log = are_single_sales(days)
    warnings = []
    for i, column in zip(chosen, values.T, strict=False):
        name = layout.names[i]
        flags: Flags = {"count": True} if is_log and not asked else {}
        remedy = COUNTING if is_log else "name a column of units with --column"
        if better := next((layout.names[j] for j in quantities if j != i), ""):
            flags = {"column": better}
            remedy = f"for units, give --column {quoted(better)}"
        measure = measure_of(name, column, is_log, asked)
        if measure == "identifiers":
            raise Question(f"column {name!r} holds identifiers, not quantities; {remedy}", flags)
        if measure == "money":
            warnings.append(f"column {name!r} looks like money, and then so is the order; {remedy}")
        elif measure != "units":
            warnings.append(f"column {name!r} may hold {measure}, not quantities; {remedy}")
    return warnings
