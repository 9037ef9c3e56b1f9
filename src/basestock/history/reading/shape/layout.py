"""Where a table's header and dates are, judged from its first rows."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby, pairwise
from statistics import median, mode

from ....checks import Array
from ....tables import brief
from ...flags import refusal
from ..options import ReadingOptions
from ..spelling.cells import Row, filled, has_value, is_number, key, tidy
from ..spelling.dates import (
    EPOCH_1900,
    NOT_A_DATE,
    PossibleDays,
    are_ranges,
    has_a_word_after_its_time,
    is_two_numbers,
    read_date,
    read_label,
)
from ..spelling.headings import PARTS_OF_A_DATE, says
from ..spelling.languages import names_a_week

_PLACEHOLDER = re.compile(
    r"[-–—?.]*|#?n/?a|nan|-?inf(?:inity)?|null|none|missing|closed|#\w+[!?]|#div/0!"
)
_DAYS_IN_A_YEAR = 365


@dataclass(frozen=True)
class DateColumns:
    """The columns that hold a row's date, and how to read them."""

    columns: tuple[int, ...]
    unit: str | None = None  # "week" or "month", if the cells name whole periods
    template: str = "{}"  # joins several columns
    plain: bool = False  # full dates in one column

    def cell(self, row: Sequence[object] | Array) -> object:
        cells = [row[i] for i in self.columns]
        return cells[0] if len(cells) == 1 else self.template.format(*map(_part, cells))

    def read(self, cell: object, epoch: int = EPOCH_1900, language: str = "") -> PossibleDays:
        if not self.unit:
            return read_date(cell, epoch, language)
        label = read_label(cell, self.unit, language)
        if not label or label[0] != self.unit:
            return NOT_A_DATE
        return label[1], label[1], label[1]


@dataclass(frozen=True)
class Layout:
    """A table's header, and which of its columns hold numbers, text and dates."""

    names: list[str]  # column numbers, if there is no header
    header_row: int | None
    first_row: int
    usual_cells: int
    numeric: list[int] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)  # the columns of text
    dates: DateColumns | None = None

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


def _part(cell: object) -> str:
    """A year, month or day, which an export may have written as 2024.0."""
    return tidy(cell).removesuffix(".0")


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
    numeric = [i for i in columns_of(rows[1:] if has_header else rows, is_number) if i not in dates]
    dated = dates or [i for i in columns_of(rows, read_label) if _labels(rows, i, None)]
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
    dates = [i for i in serial if i < len(names) and (i in dates or says(names[i], "date"))]
    numeric = [i for i in numeric if i < len(names)]
    notes = _notes_among(layout, body, dates, numeric, options)
    dates = [i for i in dates if i not in notes]
    found = _find_dates(layout, body, dates, numeric, options)
    if not found and options.period != "row" and _may_date_the_rows(notes, names, body):
        dates = notes
        found = _find_dates(layout, body, dates, numeric, options)
    taken = {*dates, *(found.columns if found else ())}
    labels = sorted(set(range(len(names))) - set(numeric) - taken)
    numeric = [i for i in numeric if i not in taken]
    return Layout(
        names, layout.header_row, layout.first_row, layout.usual_cells, numeric, labels, found
    )


def _date_columns(rows: list[list[object]], epoch: int) -> list[int]:
    found = columns_of(rows, lambda cell: any(read_date(cell, epoch)))
    return [i for i in found if not are_ranges(row[i] for row in rows)]


def _notes_among(
    layout: Layout,
    body: list[list[object]],
    dates: list[int],
    numeric: list[int],
    options: ReadingOptions,
) -> list[int]:
    """Find the columns like '06/01/2025 12:28 admin' that are no rivals for the rows' dates.

    One that varies and is headed as dates is a rival, unless plain dates are headed so too, or
    other columns name the periods that were asked for.
    """

    def is_stamped(i: int) -> bool:
        return 2 * sum(has_a_word_after_its_time(row[i]) for row in body) > len(body)

    stamped = list(filter(is_stamped, dates))
    if not stamped:
        return []
    plain = [i for i in dates if i not in stamped]
    if any(says(layout.names[i], "surely date") for i in plain):
        return stamped
    parts = None if plain else _find_dates(layout, body, [], numeric, options)
    if parts and (parts.unit is None or options.period in (None, "row", parts.unit)):
        return stamped
    return [i for i in stamped if not (says(layout.names[i], "surely date") and _varies(body, i))]


def _varies(body: list[list[object]], i: int) -> bool:
    """Whether a column's stamps differ. An empty cell or a 'Total' is no stamp."""
    return len({row[i] for row in body if has_a_word_after_its_time(row[i])}) > 1


def _may_date_the_rows(notes: list[int], names: list[str], body: list[list[object]]) -> bool:
    """Whether such notes differ from row to row, and no other column is headed as periods."""
    others = [name for i, name in enumerate(names) if i not in notes]
    differ = any(_varies(body, i) for i in notes)
    return differ and not any(says(name, "period") for name in others)


def _find_dates(
    layout: Layout,
    body: list[list[object]],
    dates: list[int],
    numeric: list[int],
    options: ReadingOptions,
) -> DateColumns | None:
    """Find the dates: full ones first, then year, month and day apart, then weeks or months."""
    names = [key(name) for name in layout.names]

    def labels(i: int) -> DateColumns | None:
        heading = layout.names[i]
        is_week = says(heading, "of weeks")
        if not says(heading, "period") and _has_two_numbers(body, i):  # all languages load slowly
            is_week = names_a_week(heading)
        named = is_week or says(heading, "period") or options.date_column
        if not named or numeric == [i]:
            return _labels(body, i, None)
        # 13.2024 shows that 12.2024 was a week too, whatever the heading says.
        past_december = [read_label(r[i], "week") and not read_label(r[i], "month") for r in body]
        return _labels(body, i, "week" if is_week or sum(map(bool, past_december)) > 1 else "month")

    if options.date_column:
        i = layout.find(options.date_column, "--date-column")
        return (i not in dates and labels(i)) or DateColumns((i,), plain=True)
    if len({tuple(read_date(row[i], EPOCH_1900) for row in body) for i in dates}) > 1:
        choices = brief(layout.names[i] for i in dates)
        question = f"which column? Give --date-column with one of: {choices}"
        raise refusal(question, date_column=layout.names[dates[0]])
    if dates:
        return DateColumns((dates[0],), plain=True)
    asked = {key(name) for name in options.column}
    free = [i for i, name in enumerate(names) if name not in asked]
    part = {p: i for p in PARTS_OF_A_DATE for i in free if says(layout.names[i], p)}
    if "month" in part and "week" in part and len({row[part["week"]] for row in body}) <= 6:
        del part["week"]  # of the month
    for parts, unit, template in [
        (("year", "month", "day"), None, "{}-{}-{}"),
        (("year", "week"), "week", "{}-W{}"),
        (("year", "month"), "month", "{}-{}"),
    ]:
        if set(parts) <= set(part):
            split = DateColumns(tuple(part[name] for name in parts), unit, template)
            if 2 * sum(any(split.read(split.cell(row))) for row in body) > len(body):
                return split
    return min(filter(None, map(labels, free)), key=lambda d: d.unit != "week", default=None)


def _has_two_numbers(rows: list[list[object]], i: int) -> bool:
    """Whether a column's first cells are like 2024-01, which may be a week or a month."""
    return any(is_two_numbers(row[i]) for row in rows[:3])


def _labels(rows: list[list[object]], i: int, digits: str | None) -> DateColumns | None:
    """Return column i as the dates, if it holds labels of weeks or months."""
    found = [label for row in rows if (label := read_label(row[i], digits))]
    days = [day for (_, day), _ in groupby(found)]
    # Jan-01, Jan-02 are days, and 2010-11, 2011-12 are seasons: as months, they leap by years.
    leaps = len(days) > 1 and median(abs(b - a) for a, b in pairwise(days)) >= _DAYS_IN_A_YEAR
    return DateColumns((i,), found[0][0]) if 2 * len(found) >= len(rows) and not leaps else None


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
            return dated and (any(map(is_number, cells)) or not numeric)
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
    names_dates = any(says(tidy(row[i]), "date") for i in dates if i < len(row))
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
