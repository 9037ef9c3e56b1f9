"""Tables with one product to a row, whose headings are periods."""

import re
from dataclasses import dataclass, replace
from datetime import date
from itertools import accumulate, pairwise
from typing import Any

from .cells import Row, is_number, key, tidy
from .dates import WEEK, month_number, read_date, read_label
from .layout import PERIOD_NAME, Layout, columns_of, headed, padded

_FEWEST = 3  # headings; a title may well hold two dates
_TITLE_ROWS = 20
_MONDAY = date(2001, 1, 1)  # periods without a year count from here
_NUMBERED = {"week": WEEK, "day": r"(?:d|day|tag)[ ._-]?", "row": r"(?:p|t|m|period|month)?[ ._-]?"}


@dataclass(frozen=True)
class Across:
    days: dict[int, tuple[int, int, int]]  # for each column, as `read_date` gives them
    unit: str | None  # None for full dates
    real: bool  # whether the days are the calendar's, or only in the right order


def find_wide(sample: list[Row]) -> tuple[Layout, Across] | None:
    rows = padded(sample)
    for header, row in enumerate(rows[:-1][:_TITLE_ROWS]):
        across, body = _across(row), rows[header + 1 :]
        if not across:
            continue
        under = [cells[i] for cells in body for i in across.days if tidy(cells[i])]
        if 2 * sum(is_number(cell) and not any(read_date(cell)) for cell in under) <= len(under):
            return None
        # Products may be called 1, 2, 3 or Jan, but then the periods run down the rows.
        runs_down = PERIOD_NAME.search(key(row[0])) and 0 not in across.days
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
    if (
        len(days := {i: day for i, cell in enumerate(row) if any(day := read_date(cell))})
        >= _FEWEST
    ):
        return Across(days, None, real=True)
    labels = {i: label for i, cell in enumerate(row) if (label := read_label(cell, "month"))}
    for unit in ("week", "month"):
        starts = {i: day for i, (kind, day) in labels.items() if kind == unit}
        if len(starts) >= _FEWEST and min(abs(b - a) for a, b in pairwise(starts.values())) <= 31:
            return Across({i: (day,) * 3 for i, day in starts.items()}, unit, real=True)
    months = {
        i: n
        for i, cell in enumerate(row)
        if key(cell).rstrip(".").isalpha() and (n := month_number(key(cell).rstrip(".")))
    }
    if len(months) >= _FEWEST:
        steps = [(b - a - 1) % 12 + 1 for a, b in pairwise(months.values())]
        counts = accumulate(steps, initial=next(iter(months.values())) - 1)
        firsts = [date(_MONDAY.year + n // 12, n % 12 + 1, 1).toordinal() for n in counts]
        return Across(
            {i: (day,) * 3 for i, day in zip(months, firsts, strict=True)}, "month", False
        )
    for unit, prefix in _NUMBERED.items():
        found = {i: re.fullmatch(rf"{prefix}(\d{{1,4}})", key(cell)) for i, cell in enumerate(row)}
        numbers = {i: int(match[1]) for i, match in found.items() if match}
        steps = [b - a for a, b in pairwise(numbers.values())]
        # Bare numbers may be sales, and P1, P2 products, so those must show that they are periods.
        if unit == "row" and not _counts_periods(row, numbers, steps):
            continue
        if len(numbers) >= _FEWEST:
            counts = accumulate((step if step > 0 else 1 for step in steps), initial=0)  # W52, W1
            if all(step < 0 for step in steps):
                counts = accumulate(steps, initial=0)
            firsts = [_MONDAY.toordinal() + n * (7 if unit == "week" else 1) for n in counts]
            return Across(
                {i: (day,) * 3 for i, day in zip(numbers, firsts, strict=True)}, unit, False
            )
    return None


def _counts_periods(row: list[Any], numbers: dict[int, int], steps: list[int]) -> bool:
    named = re.search(r"sku|product|item|article|artikel|part|code|name", key(row[0]))
    return bool(named) and len(numbers) > _FEWEST and set(steps) == {1}
