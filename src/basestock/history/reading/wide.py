"""Tables with one product to a row, whose headings are periods."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Any

from .cells import Row, is_number, key, tidy
from .dates import WEEK, counted_day, month_number, read_date, read_label
from .headings import says
from .layout import Layout, columns_of, headed, padded

_FEWEST = 3  # headings; a title may well hold two dates
_TITLE_ROWS = 20
_NUMBERED = {"week": WEEK, "day": r"(?:d|day|tag)[ ._-]?", "row": r"(?:p|t|m|period|month)?[ ._-]?"}


@dataclass(frozen=True)
class Across:
    days: dict[int, tuple[int, int, int]]  # for each column, as `read_date` gives them
    unit: str | None  # None for full dates
    real: bool  # whether the days are the calendar's, or only in the right order


def find_wide(sample: list[Row]) -> tuple[Layout, Across] | None:
    rows = padded(sample)
    for header, row in enumerate(rows[:-1][:_TITLE_ROWS]):
        across = _across(row)
        body = rows[header + 1 :]
        if not across:
            continue
        under = [cells[i] for cells in body for i in across.days if tidy(cells[i])]
        if 2 * sum(is_number(cell) and not any(read_date(cell)) for cell in under) <= len(under):
            return None
        # Products may be called 1, 2, 3 or Jan, but then the periods run down the rows.
        runs_down = says(tidy(row[0]), "period") and 0 not in across.days
        if not across.real and (
            runs_down or columns_of(body, lambda c: any(read_date(c)) or read_label(c))
        ):
            return None
        layout = headed(sample, header, header + 1)
        if len(set(across.days.values())) < len(across.days):
            raise ValueError(
                f"row {layout.header_row} names a period twice; keep the quantities only"
            )
        others = [i for i in range(len(layout.names)) if i not in across.days]
        return replace(layout, numeric=list(across.days), labels=others), across
    return None


def _across(row: list[Any]) -> Across | None:
    days = {i: day for i, cell in enumerate(row) if any(day := read_date(cell))}
    if len(days) >= _FEWEST:
        return Across(days, None, real=True)
    labels = {i: label for i, cell in enumerate(row) if (label := read_label(cell, "month"))}
    for unit in ("week", "month"):
        starts = {i: day for i, (kind, day) in labels.items() if kind == unit}
        if len(starts) >= _FEWEST and min(abs(b - a) for a, b in pairwise(starts.values())) <= 31:
            return Across({i: (day,) * 3 for i, day in starts.items()}, unit, real=True)
    texts = [key(cell).rstrip(".") for cell in row]
    months = {i: n for i, text in enumerate(texts) if text.isalpha() and (n := month_number(text))}
    if len(months) >= _FEWEST:
        return _in_order(
            months, "month", [(b - a - 1) % 12 + 1 for a, b in pairwise(months.values())]
        )
    for unit, prefix in _NUMBERED.items():
        found = [re.fullmatch(rf"{prefix}(\d{{1,4}})", text) for text in texts]
        numbers = {i: int(match[1]) for i, match in enumerate(found) if match}
        steps = [b - a for a, b in pairwise(numbers.values())]
        # Bare numbers may be sales, and P1, P2 products, so those must show that they are periods.
        shown = unit != "row" or (set(steps) == {1} and says(tidy(row[0]), "product", "identifier"))
        if len(numbers) >= _FEWEST and shown:
            backwards = max(steps) < 0  # else a fall, as from W52 to W1, is a new year
            return _in_order(numbers, unit, steps if backwards else [max(n, 1) for n in steps])
    return None


def _in_order(columns: Iterable[int], unit: str, steps: list[int]) -> Across:
    days = [(counted_day(n, unit),) * 3 for n in accumulate(steps, initial=0)]
    return Across(dict(zip(columns, days, strict=True)), unit, real=False)
