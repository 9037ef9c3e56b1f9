"""Where a table's header, dates and quantities are, judged from its first rows."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import mode
from typing import Any

from .cells import is_number, read_date, tidy
from .rows import Row

_DATE_NAME = re.compile(r"date|datum|fecha|\b(?:day|tag|jour|data|timestamp)\b")
_PLACEHOLDER = re.compile(
    r"[-–—?.]*|#?n/?a|nan|-?inf(?:inity)?|null|none|missing|closed|#\w+[!?]|#div/0!"
)


@dataclass(frozen=True)
class Layout:
    names: list[str]  # column numbers, if there is no header
    header_row: int  # 0 if there is none
    first_row: int
    quantity: int
    date: int | None
    numeric: list[int]
    labels: list[int]  # the columns of text
    usual_cells: int


def key(cell: Any) -> str:
    """What is left of a name once spaces and letter case do not count."""
    return tidy(cell).casefold()


def find_layout(sample: list[Row], column: str | None, date_column: str | None) -> Layout:
    """`sample` holds the first rows that are not empty."""
    width = max(len(row) for _, row in sample)
    rows = [[*row, *[""] * (width - len(row))] for _, row in sample]
    dates = _columns_of(rows, lambda cell: any(read_date(cell)))
    numeric = [i for i in _columns_of(rows, is_number) if i not in dates]
    if not numeric:
        number, row = sample[len(sample) // 2]
        raise ValueError(
            f"found no column of plain numbers: row {number} is {[tidy(c)[:40] for c in row[:8]]}; "
            "if the columns ran together, give --delimiter"
        )

    header, start = _find_header(rows, dates, numeric, column)
    if header and column is None:
        _refuse_rival_headers(sample[header - 1], sample[header], dates)
    names = [str(i + 1) for i in range(width)]
    if header is not None:
        names = [tidy(cell) or name for cell, name in zip(rows[header], names, strict=True)]
        start = header + 1
    used = rows[header] if header is not None else rows[start]
    names = names[: max(i for i, cell in enumerate(used) if tidy(cell)) + 1]

    # Day numbers such as 45292 are dates only under a heading that says so.
    serial = _columns_of(rows[start:], lambda cell: any(read_date(cell, serials=True)))
    dates = [
        i for i in serial if i < len(names) and (i in dates or _DATE_NAME.search(key(names[i])))
    ]
    date = _choose(names, dates, date_column, "--date-column") if dates or date_column else None
    numeric = [i for i in numeric if i != date and i < len(names)]
    quantity = _choose(names, numeric, column, "--column")
    if quantity == date:
        raise ValueError(f"--column {names[quantity]!r} holds the dates, not quantities")
    header_row = 0 if header is None else sample[header][0]
    labels = [i for i in range(len(names)) if i not in (*numeric, *dates, quantity)]
    usual_cells = max(len(names), mode(len(row) for _, row in sample[start:]))
    return Layout(names, header_row, sample[start][0], quantity, date, numeric, labels, usual_cells)


def _find_header(
    rows: list[list[Any]], dates: list[int], numeric: list[int], column: str | None
) -> tuple[int | None, int]:
    """The index of the header, if there is one, and else of the first sale."""

    def has_name(row: Sequence[Any]) -> bool:
        return column is not None and any(key(c) == key(column) and not is_number(c) for c in row)

    def is_sale(row: Sequence[Any]) -> bool:
        cells = [row[i] for i in numeric]
        if dates:
            return any(any(read_date(row[i])) for i in dates) and any(map(is_number, cells))
        plain = all(is_number(cell) or _PLACEHOLDER.fullmatch(key(cell)) for cell in cells)
        return plain and any(map(tidy, cells))

    start = next((i for i, row in enumerate(rows) if is_sale(row)), len(rows) - 1)
    usual = min(max(map(_filled, rows[start:])), len(numeric) + len(dates))
    wide = [i for i in range(start) if 2 * _filled(rows[i]) > usual or has_name(rows[i])]

    def likeness(i: int) -> tuple[bool, bool, bool, int, int]:
        row = rows[i]
        wordy = not any(map(is_number, row))
        return 2 * _filled(row) > usual, has_name(row), wordy, _filled(row), i

    # A row that starts its date with a digit is a faulty sale, and must not pass for a header.
    candidates = [i for i in wide if not any(tidy(rows[i][j])[:1].isdigit() for j in dates)]
    return max(candidates, key=likeness, default=None), min(wide, default=start)


def _refuse_rival_headers(upper: Row, lower: Row, dates: list[int]) -> None:
    """A title above a header can look just like a header above a faulty first sale."""
    (upper_number, above), (number, row) = upper, lower
    first = tidy(above[0])
    is_title = (
        first.endswith(":")
        or first.startswith(("sep=", "#"))
        or _filled(above) < _filled(row)
        or (len(row) == 1 and " " in first)
    )
    names_dates = any(_DATE_NAME.search(key(row[i])) for i in dates if i < len(row))
    if number == upper_number + 1 and not is_title and not names_dates:
        raise ValueError(
            f"row {number}: {', '.join(filter(None, map(tidy, row)))!r} is not a number; if it is "
            f"the header and row {upper_number} a title, say so with --column"
        )


def _filled(row: Sequence[Any]) -> int:
    return sum(bool(tidy(cell)) for cell in row)


def _columns_of(rows: list[list[Any]], fits: Callable[[Any], bool]) -> list[int]:
    """The columns that mostly hold such cells, counting from the first that does."""
    found = []
    for i, cells in enumerate(zip(*rows, strict=True)):
        hits = [fits(cell) for cell in cells if tidy(cell)]
        below = hits[hits.index(True) :] if True in hits else []
        if below and 2 * sum(below) >= len(below) and 10 * sum(below) >= len(rows):
            found.append(i)
    return found


def _choose(names: list[str], candidates: list[int], wanted: str | None, flag: str) -> int:
    if wanted is not None:
        candidates = [i for i, name in enumerate(names) if key(name) == key(wanted)]
        if not candidates:
            raise ValueError(f"{flag} {wanted!r} is not among the columns: {', '.join(names)}")
        if len(candidates) > 1:
            raise ValueError(f"{len(candidates)} columns are called {wanted!r}; rename one")
    if len(candidates) != 1:
        choices = ", ".join(names[i] for i in candidates or range(len(names)))
        raise ValueError(f"which column? Give {flag} with one of: {choices}")
    return candidates[0]
