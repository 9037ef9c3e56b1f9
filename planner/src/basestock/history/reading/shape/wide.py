"""Tables with one product to a row, whose headings are periods."""

import math
import re
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, islice, pairwise

from basestock.tables import brief

from ..options import Condition
from ..spelling.cells import Row, has_value, is_number, key, may_be_a_number, tidy
from ..spelling.dates import (
    WEEK,
    PossibleDays,
    are_ranges,
    counted_day,
    read_date,
    read_label,
    read_yearless,
)
from ..spelling.headings import Role, suggests
from ..spelling.languages import WORD, any_month, common_month, language_of
from ..where import row_test
from .layout import Layout, columns_of, headed, padded, two_headers

_FEWEST = 3  # headings; a title may well hold two dates
_TITLE_ROWS = 20
_SAMPLE_CELLS = 10_000
_MONTH_AND_YEAR = re.compile(r"[^\W\d]{3,}[ ./'-]+\d\d")
_YEAR = re.compile(r"\D*((?:19|20)\d\d|(?<=fy)\d\d|(?<=fy )\d\d)(?:[/-]\d{2,4})?\D*")
_NUMBERED = {"week": WEEK, "day": r"(?:d|day|tag)[ ._-]?", "row": r"(?:p|t|m|period|month)?[ ._-]?"}


@dataclass(frozen=True)
class WideFormat:
    """The periods that a table has as its headings."""

    days: dict[int, PossibleDays]  # by column
    unit: str | None  # None for full dates
    real: bool  # whether the days are the calendar's, or only in the right order


def find_wide(sample: list[Row], where: Sequence[Condition]) -> tuple[Layout, WideFormat] | None:
    """Look for a header of periods among the first rows. Return None if there is none."""
    rows = padded(sample)
    for header, row in enumerate(rows[:-1][:_TITLE_ROWS]):
        wide = _yearless_weeks(row) or _dated(row) or _named_months(row) or _numbered(row)
        if not wide:
            continue
        body = _picked(rows[header + 1 :], row, where)
        cells_under = (cells[i] for cells in body for i in wide.days)
        under = list(islice(filter(has_value, cells_under), _SAMPLE_CELLS))
        if _is_second_header(body, wide):
            raise two_headers(sample[header][0], sample[header + 1][0])
        if 2 * sum(may_be_a_number(c) and not any(read_date(c)) for c in under) <= len(under):
            return None
        # Products may be called 1, 2, 3 or Jan, but then the periods run down the rows.
        runs_down = suggests(tidy(row[0]), Role.PERIOD) and 0 not in wide.days
        if not wide.real and (runs_down or columns_of(body, _is_a_time)):
            return None
        headings = [key(row[i]) for i in wide.days]
        if header and any(a == b for a, b in pairwise(headings)):
            raise two_headers(sample[header - 1][0], sample[header][0])
        layout = headed(sample, header, header + 1)
        if not wide.real:
            wide = _with_years_above(wide, rows[:header], row)
        if len(set(wide.days.values())) < len(wide.days):
            raise ValueError(
                f"row {layout.header_row} names a period twice; keep the quantities only"
            )
        others = [i for i in range(len(layout.names)) if i not in wide.days]
        return replace(layout, numeric=list(wide.days), labels=others), wide
    return None


def _with_years_above(
    wide: WideFormat, titles: list[list[object]], header: list[object]
) -> WideFormat:
    """Date months or weeks by a row above them that has each year over its first period."""
    for title in titles:
        found = [_YEAR.fullmatch(key(cell)) for cell in title]
        years = {i: match[1] for i, match in enumerate(found) if match}
        if len(set(years.values())) < 2 or max(years) <= min(wide.days):
            continue
        headings = []
        year = ""
        for i, cell in enumerate(header):
            year = years.get(i, year)
            headings.append(f"{year} {tidy(cell)}")
        dated = _dated([text if i in wide.days else "" for i, text in enumerate(headings)])
        is_forward = [*wide.days.values()] == sorted(wide.days.values())
        if dated and dated.days.keys() == wide.days.keys():
            # In a fiscal year, January follows December under the same year.
            own = {i: headings[i].split()[0] for i in wide.days}
            pairs = [(a, b) for a, b in pairwise(wide.days) if own[a] == own[b]]
            if all((dated.days[a] < dated.days[b]) == is_forward for a, b in pairs):
                return dated
        if [*years.values()] != sorted(years.values(), reverse=not is_forward):
            raise ValueError(
                f"the years {brief(years.values())} above the headings do not run as those do; "
                "give each heading its year, like 2024-01"
            )
    return wide


def _picked(
    body: list[list[object]], header: list[object], where: Sequence[Condition]
) -> list[list[object]]:
    """The rows that --where keeps, since the others may hold anything; all, if it keeps none."""
    columns = {key(cell): i for i, cell in enumerate(header)}
    known = [each for each in where if key(each.heading) in columns]
    is_picked = row_test([(columns[key(each.heading)], each) for each in known])
    picked = [row for row in body if is_picked(row)]
    has_numbers = any(is_number(cell) for row in picked for cell in row)
    return picked if has_numbers else body


def _is_a_time(cell: object) -> bool:
    return bool(any(read_date(cell)) or read_label(cell))


def _is_second_header(body: list[list[object]], wide: WideFormat) -> bool:
    """Whether the first row under the periods has words, such as Qty, and the next has numbers."""
    if len(body) < 2:
        return False
    first, second = ([cells[i] for i in wide.days] for cells in body[:2])
    is_wordy = all(WORD.search(tidy(cell)) and not _is_a_time(cell) for cell in first)
    return is_wordy and not any(map(may_be_a_number, first)) and any(map(is_number, second))


def _yearless_weeks(row: list[object]) -> WideFormat | None:
    """Headings such as 'Jan 6' or 'Jan 6 - Jan 12', which mostly lie a week apart."""
    texts = {i: cell for i, cell in enumerate(row) if isinstance(cell, str) and not is_number(cell)}
    readings = {i: day for i, text in texts.items() if any(day := read_yearless(text))}
    if len(readings) < _FEWEST:
        return None
    if any(_is_a_time(cell) for i, cell in enumerate(row) if i not in readings):
        return None  # those periods would be left out
    for days in zip(*readings.values(), strict=True):  # in each order of day and month
        weeks = [round(math.remainder(b - a, 365.25) / 7) for a, b in pairwise(days)]
        usual = statistics.median_low(weeks)
        if all(days) and abs(usual) == 1 and all(step * usual > 0 for step in weeks):
            return _in_order(readings, "week", weeks)
    return None


def _dated(row: list[object]) -> WideFormat | None:
    if sum(any(map(str.isdigit, tidy(cell))) for cell in row) < _FEWEST:
        return None
    dated = [cell for cell in row if _is_a_time(cell) or _MONTH_AND_YEAR.fullmatch(key(cell))]
    words = {word for cell in dated for word in WORD.findall(key(cell))}
    language = language_of(words) if len(dated) >= _FEWEST else ""
    days = {i: day for i, cell in enumerate(row) if any(day := read_date(cell, 0, language))}
    if len(days) >= _FEWEST and not are_ranges(row[i] for i in days):
        return WideFormat(days, None, real=True)
    # 13.2024 shows that 12.2024 was a week too.
    as_months, as_weeks = (
        {i: label for i, cell in enumerate(row) if (label := read_label(cell, digits, language))}
        for digits in ("month", "week")
    )
    labels = as_weeks if len(as_weeks) > len(as_months) else as_months
    # Prices such as 1999.10 pass for months too, but they repeat, or stand beside a sale's date.
    if all(is_number(row[i]) for i in labels) and (days or len(set(labels.values())) < len(labels)):
        return None
    for unit in ("week", "month"):
        starts = {i: day for i, (kind, day) in labels.items() if kind == unit}
        if len(starts) >= _FEWEST and min(abs(b - a) for a, b in pairwise(starts.values())) <= 31:
            return WideFormat({i: (day, day, day) for i, day in starts.items()}, unit, real=True)
    return None


def _named_months(row: list[object]) -> WideFormat | None:
    # pandas writes a second 'Jan' as 'Jan.1'.
    texts = [re.sub(r"\.*(?:\.\d)?$", "", key(cell)) for cell in row]
    if (
        sum(
            text.isalpha() and not suggests(text, Role.POSSIBLE_DATE, Role.PRODUCT)
            for text in texts
        )
        < _FEWEST
    ):
        return None  # without loading any language's names
    months = {i: n for i, text in enumerate(texts) if text.isalpha() and (n := common_month(text))}
    words = {i: text for i, text in enumerate(texts[1:], 1) if text.isalpha()}
    if len(months) < len(words) and suggests(tidy(row[0]), Role.PRODUCT, Role.IDENTIFIER):
        months = max(months, _foreign_months(words), key=len)
    if len(months) < _FEWEST:
        return None
    ahead = [(b - a - 1) % 12 + 1 for a, b in pairwise(months.values())]
    if 2 * ahead.count(11) > len(ahead):  # newest first
        return _in_order(months, "month", [step - 12 for step in ahead])
    return _in_order(months, "month", ahead)


def _foreign_months(words: dict[int, str]) -> dict[int, int]:
    """Read headings as months in any language, but only if they follow each other.

    Almost any short word is a month somewhere.
    """
    if len(words) <= _FEWEST or any(
        suggests(word, Role.POSSIBLE_DATE, Role.POSSIBLE_QUANTITY) for word in words.values()
    ):
        return {}
    if sum(bool(any_month(word)) for word in words.values()) < _FEWEST:
        return {}
    language = language_of(set(words.values()))
    months = {i: n for i, word in words.items() if (n := any_month(word, language))}
    steps = {(b - a) % 12 for a, b in pairwise(months.values())}
    return months if steps in ({1}, {11}) else {}


def _numbered(row: list[object]) -> WideFormat | None:
    for unit, prefix in _NUMBERED.items():
        found = [re.fullmatch(rf"{prefix}(\d{{1,4}})\.?", key(cell)) for cell in row]
        numbers = {i: int(match[1]) for i, match in enumerate(found) if match}
        if len(numbers) < _FEWEST:
            continue
        steps = [b - a for a, b in pairwise(numbers.values())]
        # Bare numbers may be sales, and P1, P2 products, so those must show that they are periods.
        is_run = set(steps) in ({1}, {-1}) and suggests(tidy(row[0]), Role.PRODUCT, Role.IDENTIFIER)
        if unit == "row" and not is_run:
            continue
        # A step against the flow, as from W52 to W1, is a new year.
        if 2 * sum(step < 0 for step in steps) > len(steps):
            return _in_order(numbers, unit, [min(step, -1) for step in steps])
        return _in_order(numbers, unit, [max(step, 1) for step in steps])
    return None


def _in_order(columns: Iterable[int], unit: str, steps: list[int]) -> WideFormat:
    days = [counted_day(n, unit) for n in accumulate(steps, initial=0)]
    readings = [(day, day, day) for day in days]
    return WideFormat(dict(zip(columns, readings, strict=True)), unit, real=False)
