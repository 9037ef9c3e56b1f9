"""A table's header and its columns of numbers and text, judged from its first rows."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from statistics import mode
from typing import Self

from basestock.tables import brief

from ..options import ReadingOptions
from ..spelling.cells import Row, filled, has_value, is_number, key, may_be_a_number, tidy
from ..spelling.dates import EPOCH_1900, are_ranges, read_date, read_label
from ..spelling.headings import Role, suggests
from .date_columns import DateColumns, FirstRows, Kind, find_candidates, labels_in, named_dates

_PLACEHOLDER = re.compile(
    r"[-–—?.]*|#?n/?a|nan|-?inf(?:inity)?|null|none|missing|closed|#\w+[!?]|#div/0!"
)


@dataclass(frozen=True)
class Layout:
    """A table's header, and which of its columns hold numbers, text and dates."""

    names: list[str]  # column numbers, if there is no header
    header_row: int | None
    first_row: int
    usual_cells: int
    numeric: list[int] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)  # the columns of text
    candidates: list[DateColumns] = field(default_factory=list)  # for the dates, the best first
    dates: DateColumns | None = None  # once one of those is chosen

    def dated_by(self, dates: DateColumns | None) -> Self:
        """This layout once the dates are chosen. Their columns are no longer numbers or text."""
        if dates is None or dates.kind == Kind.YEARLESS:
            return self
        numeric = [i for i in self.numeric if i not in dates.columns]
        labels = [i for i in self.labels if i not in dates.columns]
        return replace(self, numeric=numeric, labels=labels, dates=dates)

    def with_likeliest_dates(self) -> Self:
        """This layout as the first rows suggest it, for use until the whole file has been read."""
        return self.dated_by(next(iter(self.candidates), None))

    def find(self, wanted: str, flag: str) -> int:
        """A column by its heading, or else by its number from 1."""
        found = [i for i, name in enumerate(self.names) if key(name) == key(wanted)]
        if len(found) > 1:
            raise ValueError(f"{len(found)} columns are called {wanted!r}; rename one")
        if not found and not (wanted.isdecimal() and 1 <= int(wanted) <= len(self.names)):
            raise ValueError(f"{flag} {wanted!r} is not among the columns: {brief(self.names)}")
        return found[0] if found else int(wanted) - 1

    def find_all(self, wanted: Sequence[str], flag: str) -> list[int]:
        """Find several columns. A comma separates their names, unless it is part of one."""
        headings = {key(name) for name in self.names}
        names = [
            n for text in wanted for n in ([text] if key(text) in headings else text.split(","))
        ]
        return list(dict.fromkeys(self.find(name, flag) for name in names))


def padded(sample: list[Row]) -> list[list[object]]:
    width = max(len(row) for _, row in sample)
    return [[*row, *[""] * (width - len(row))] for _, row in sample]


def headed(sample: list[Row], header: int | None, start: int) -> Layout:
    """Make the layout for the header at this index, or for sales from `start` without one."""
    rows = padded(sample)
    used = rows[start if header is None else header]
    names = [str(i + 1) for i in range(len(used))]
    if header is not None:
        names = [tidy(c) or name for c, name in zip(used, names, strict=True)]
        start = header + 1
    if start >= len(sample):
        raise ValueError("there are no rows of sales under the header")
    names = names[: max(i for i, cell in enumerate(used) if tidy(cell)) + 1]
    usual_cells = max(len(names), mode(len(row) for _, row in sample[start:]))
    return Layout(
        names, None if header is None else sample[header][0], sample[start][0], usual_cells
    )


def find_layout(sample: list[Row], options: ReadingOptions, has_header: bool) -> Layout:
    """Judge a table's layout from `sample`, its first rows that are not empty."""
    rows = padded(sample)
    dates = _date_columns(rows, epoch=0)
    numeric = columns_of(rows[1:] if has_header else rows, may_be_a_number)
    numeric = [i for i in numeric if i not in dates]
    dated = dates or [i for i in columns_of(rows, read_label) if labels_in(rows, i, None)]
    if not (numeric or dated or options.count or options.where):
        number, row = sample[len(sample) // 2]
        raise ValueError(
            f"found no column of plain numbers: row {number} is {[tidy(c)[:40] for c in row[:8]]}; "
            "if the columns ran together, give --delimiter"
        )
    header, start = (0, 1) if has_header else _find_header(rows, dated, numeric, options.names)
    if header and not options.column and _spans(rows[header - 1], rows[header], numeric):
        raise two_headers(sample[header - 1][0], sample[header][0])
    if header and not options.names:
        _refuse_rival_headers(sample[header - 1], sample[header], dated)
    layout = headed(sample, header, start)
    names = layout.names
    body = rows[start if header is None else header + 1 :]
    # Day numbers such as 45292 are dates only under a heading that says so.
    serial = _date_columns(body, EPOCH_1900)
    dates = [
        i
        for i in serial
        if i < len(names) and (i in dates or suggests(names[i], Role.POSSIBLE_DATE))
    ]
    numeric = [i for i in numeric if i < len(names)]
    first_rows = FirstRows(names, body, dates, numeric)
    if options.date_column:
        named = layout.find_all([options.date_column], "--date-column")
        candidates = [named_dates(first_rows, named, options.period)]
    else:
        candidates = find_candidates(first_rows, options)
    labels = sorted(set(range(len(names))) - {*numeric, *dates})
    numeric = [i for i in numeric if i not in dates]
    return replace(layout, numeric=numeric, labels=labels, candidates=candidates)


def _date_columns(rows: list[list[object]], epoch: int) -> list[int]:
    found = columns_of(rows, lambda cell: any(read_date(cell, epoch)))
    return [i for i in found if not are_ranges(row[i] for row in rows)]


def _find_header(
    rows: list[list[object]], dates: list[int], numeric: list[int], wanted: list[str]
) -> tuple[int | None, int]:
    """Return the index of the header, or None, and that of the first row of sales."""

    def has_name(row: Sequence[object]) -> bool:
        return any(key(c) == key(name) and not is_number(c) for c in row for name in wanted)

    def is_sale(row: Sequence[object]) -> bool:
        cells = [row[i] for i in numeric]
        if dates:
            dated = any(any(read_date(row[i])) or read_label(row[i]) for i in dates)
            return dated and (any(map(may_be_a_number, cells)) or not numeric)
        plain = all(is_number(cell) or _PLACEHOLDER.fullmatch(key(cell)) for cell in cells)
        return plain and any(map(tidy, cells))

    start = next((i for i, row in enumerate(rows) if is_sale(row)), len(rows) - 1)
    usual = min(max(map(filled, rows[start:])), len(numeric) + len(dates))
    wide = [i for i in range(start) if 2 * filled(rows[i]) > usual or has_name(rows[i])]

    def likeness(i: int) -> tuple[bool, bool, bool, int, int]:
        row = rows[i]
        wordy = not any(map(is_number, row))
        return 2 * filled(row) > usual, has_name(row), wordy, filled(row), i

    # A row that starts its date with a digit is a faulty sale, and must not pass for a header.
    candidates = [i for i in wide if not any(tidy(rows[i][j])[:1].isdigit() for j in dates)]
    return max(candidates, key=likeness, default=None), min(wide, default=start)


def _spans(above: list[object], header: list[object], numeric: list[int]) -> bool:
    """Whether the quantities' headings repeat, like Qty and Amount, under others that span them."""
    headings = [key(header[i]) for i in numeric]
    return len(set(headings)) < len(headings) and filled(above[i] for i in numeric) > 1


def two_headers(upper: int, lower: int) -> ValueError:
    return ValueError(
        f"rows {upper} and {lower} make two header rows, as in a report that is laid out for the "
        "eye; export a plain table with one header and three columns, such as "
        "date,product,quantity over 2024-01-31,tea,12"
    )


def _refuse_rival_headers(upper: Row, lower: Row, dates: list[int]) -> None:
    """Raise if two rows could each be the header.

    A title above a header can look just like a header above a faulty first sale.
    """
    (upper_number, above) = upper
    (number, row) = lower
    first = tidy(above[0])
    is_title = (
        first.endswith(":")
        or first.startswith(("sep=", "#"))
        or filled(above) < filled(row)
        or (len(row) == 1 and " " in first)
    )
    names_dates = any(suggests(tidy(row[i]), Role.POSSIBLE_DATE) for i in dates if i < len(row))
    if number == upper_number + 1 and not is_title and not names_dates:
        raise ValueError(
            f"row {number}: {brief(filter(None, map(tidy, row)))!r} is not a number; if it is "
            f"the header and row {upper_number} a title, say so with --column"
        )


def columns_of(rows: list[list[object]], fits: Callable[[object], object]) -> list[int]:
    """Find the columns in which most cells fit, counting from the first cell that does."""

    @lru_cache(maxsize=None, typed=True)  # a table of sales has few distinct cells
    def judged(cell: object) -> bool | None:
        return bool(fits(cell)) if has_value(cell) else None

    found = []
    for i, cells in enumerate(zip(*rows, strict=True)):
        hits = [hit for hit in map(judged, cells) if hit is not None]
        below = hits[hits.index(True) :] if True in hits else []
        if below and 2 * sum(below) >= len(below) and 10 * sum(below) >= len(rows):
            found.append(i)
    return found
