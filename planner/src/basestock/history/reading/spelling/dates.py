"""Dates, weeks and months as people type them, as the ordinals of days."""

import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from itertools import pairwise

from .cells import is_number, tidy
from .headings import WEEK_WORDS
from .languages import any_month, common_month, is_weekday
from .total_words import is_total_word

# A day's ordinal in each of DATE_ORDERS, or 0 where that order does not fit.
PossibleDays = tuple[int, int, int]

DATE_ORDERS = ("dmy", "mdy", "ymd")
NOT_A_DATE = (0, 0, 0)
EPOCH_1900 = date(1899, 12, 30).toordinal()
EPOCH_1904 = date(1904, 1, 1).toordinal()
WEEK = rf"(?:{WEEK_WORDS})[ ._-]?"

_YEAR = r"(?:19|20)\d\d"
_YEAR_WEEK = re.compile(rf"(\d{{4}})[ /_-]*{WEEK}(\d\d?)|{WEEK}(\d\d?)[ ,./_-]+(\d{{4}})")
_TWO_NUMBERS = re.compile(
    rf"(?P<year>{_YEAR})(?:[./-]|(?=\d\d))(?P<number>\d\d|[1-9])|(?P<first>\d\d?)[./-](?P<then>{_YEAR})"
)
_PLAIN_DATE = re.compile(r"(\d\d?)[-./](\d\d?)[-./](\d{4})")
_TIME = re.compile(
    r"(?:t|,? +(?:(?:at|à|um|a las|às|klo|kl\.?) +)?)(?:[上下]午|午[前後]|오[전후])? ?"
    r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.? ?m\.?|uhr|h)? ?"
    r"(?:z|utc|gmt|[a-z]{1,3}[sd]?t)? ?(?:[-+]\d\d(?::?\d\d)?)?$"
)
_TIMESTAMP_MARKS = ("--T:", "-- :")  # of 2024-01-31T09:30
_WORD_AFTER_TIME = re.compile(r":\d\d(?: ?[ap]\.? ?m\.?(?= ))?( ?([^\d\s]+))$")
_TIME_WITH_POINTS = re.compile(
    r"(?P<date>.*\d)(?:t|\.?,? +(?:(?:at|um|klo|kl\.?) +)?)"
    r"(?P<time>(?:[01]?\d|2[0-3])(?:\.[0-5]\d){1,2})(?P<rest>(?:[.,]\d+)?\D*(?:[-+]\d+)?)",
    re.IGNORECASE,
)
_DATE_PART = re.compile(r"\d+|[^\W\d]+")
_FILLER = {"st", "nd", "rd", "th", "of", "de", "del", "den", "d", "er", "r", "г", "р"}
_FILLER |= set("年月日년월일")
_RANGE_MARK = re.compile(r" (?:to|bis|au|al) |\.\.|[-–—~/]")
# 'Mar 3 - Mar 9', 'Mar 3-9, 2025' and '24 Feb - 2 Mar' have the parts of a day, since "mar" is
# also a weekday in some languages, and 9 may be a year.
_SHORT_RANGE = re.compile(
    r"[^\W\d]+\.? \d\d? ?[-–—] ?(?:[^\W\d]+\.? )?\d\d?(?:,? \d{4})?|"
    r"\d\d?\.? [^\W\d]+\.? ?[-–—] ?\d\d?\.? [^\W\d]+\.?"
)
_DAY_AND_YEAR = re.compile(r"[^\W\d]+\.? \d\d? ?[-–—] ?(\d\d)")  # 'Jan 06-25'; see `are_ranges`
_LONGEST = 100  # characters; a whole line of a wide table is not worth searching for a range
_WEEK_LENGTHS = (6, 5, 4)  # from a week's first open day to its last


def read_date(cell: object, epoch: int = 0, language: str = "") -> PossibleDays:
    """Read a day, or a week or month that is given by its ends, which stands for its middle day."""
    days = read_day(cell, epoch, language)
    if any(days):
        return days
    text = without_time(tidy(cell).lower())
    return _read_range(text, language) if len(text) <= _LONGEST else NOT_A_DATE


def read_day(cell: object, epoch: int = 0, language: str = "") -> PossibleDays:
    """Read one day, and ignore its time. Given an `epoch`, a spreadsheet's day numbers count."""
    if isinstance(cell, date):
        return _in_any_order(cell.toordinal())
    text = without_time(tidy(cell).lower())
    return _read_day(text, epoch, language) if len(text) <= _LONGEST else NOT_A_DATE


def read_yearless(text: str) -> PossibleDays:
    """Read a date such as 'Jan 6' as if in 2001, or in 2004 if it needs a leap year."""
    if not re.search(r"\d", text):
        return NOT_A_DATE
    common = read_date(f"{text} 2001")
    return common if any(common) else read_date(f"{text} 2004")


def are_ranges(cells: Iterable[object]) -> bool:
    """Whether cells like 'Jan 06-12' are ranges of days, and not days with a year.

    They are if their last number keeps changing, or if all are the same.
    """
    texts = dict.fromkeys(tidy(cell) for cell in cells if isinstance(cell, str))
    ends = [found[1] for text in texts if (found := _DAY_AND_YEAR.fullmatch(text))]
    moves = [one != following for one, following in pairwise(ends)]
    keeps_moving = len(ends) == 1 or sum(moves) > 0.75 * len(moves)  # one date is no history
    return 2 * len(ends) >= len(texts) and keeps_moving


def may_be_a_range(cell: object) -> bool:
    """Whether a cell is like 'Jan 06-12', which only the other cells of its column can settle."""
    return isinstance(cell, str) and bool(_DAY_AND_YEAR.fullmatch(tidy(cell)))


def without_time(text: str) -> str:
    if text[4:14:3] in _TIMESTAMP_MARKS:
        return text[:10]
    if ":" not in text:
        text = with_colons(text)
    if ":" not in text:
        return text
    rest, times = _TIME.subn("", text)
    return rest if times else _TIME.sub("", _without_word_after_time(text))


def with_colons(text: str) -> str:
    """Respell a time that is written with points. Only after a whole date is 10.12 surely a time.

    >>> with_colons("06-01-2025 10.28"), with_colons("Mon 6 10.12.25")
    ('06-01-2025 10:28', 'Mon 6 10.12.25')
    """
    if ":" in text or "." not in text or len(text) > _LONGEST:
        return text
    found = _TIME_WITH_POINTS.fullmatch(text)
    if not found or len(_DATE_PART.findall(found["date"])) < 3:
        return text
    return f"{found['date']} {found['time'].replace('.', ':')}{found['rest']}"


def _without_word_after_time(text: str) -> str:
    """'12:28 hs.' loses its word, but the label of a subtotal, '12:28 Total', does not."""
    found = _WORD_AFTER_TIME.search(text)
    if not found or is_total_word(found[2]):
        return text
    return text[: found.start(1)]


def _in_any_order(day: int) -> PossibleDays:
    return day, day, day


@lru_cache(maxsize=2**16)
def _read_day(text: str, epoch: int, language: str) -> PossibleDays:
    if plain := _PLAIN_DATE.fullmatch(text):
        a, b, year = plain.groups()
        return _ordinal(year, b, a), _ordinal(year, a, b), 0
    if epoch and re.fullmatch(r"[2-6]\d{4}(?:[.,]\d+)?", text):
        return _in_any_order(epoch + int(text[:5]))
    if re.fullmatch(r"(?:19|20)\d{6}", text):
        return _in_any_order(_ordinal(text[:4], text[4:6], text[6:]))
    parts = _without_weekday([part for part in _DATE_PART.findall(text) if part not in _FILLER])
    is_range = _SHORT_RANGE.fullmatch(text) and not _DAY_AND_YEAR.fullmatch(text)
    if len(parts) != 3 or ":" in text or is_range:
        return NOT_A_DATE
    a, b, c = parts
    if len(a) == 4 and a.isdigit():
        return _in_any_order(_ordinal(a, b, c, language))
    dmy = _ordinal(c, b, a, language)
    mdy = _ordinal(c, a, b, language)
    if not (a + b).isdigit():  # a named month leaves no doubt, and comes before the year
        return _in_any_order(dmy or mdy)
    return dmy, mdy, _ordinal(a, b, c) if len(c) <= 2 else 0


def _without_weekday(parts: list[str]) -> list[str]:
    if sum(part.isdigit() for part in parts) not in (2, 3):
        return parts
    while len(parts) > 3 and parts[0].isalpha() and is_weekday(parts[0]):
        parts = parts[1:]
    while len(parts) > 3 and parts[-1].isalpha() and is_weekday(parts[-1]):
        parts = parts[:-1]
    return parts


@lru_cache(maxsize=2**12)
def _read_range(text: str, language: str) -> PossibleDays:
    """The middle day of a week or month given by its ends, as in 'Jan 1 - Jan 7, 2024'."""
    for mark in _RANGE_MARK.finditer(text):
        left = text[: mark.start()].strip()
        right = text[mark.end() :].strip()
        if right[:1].isdigit() and left[:1].isalpha() and len(_DATE_PART.findall(right)) == 2:
            right = f"{left.split()[0]} {right}"  # as in 'Jan 1-7, 2024'
        lasts = _read_day(right, 0, language)
        firsts = _read_day(left, 0, language)
        dmy, mdy, ymd = (
            _middle(left, any(firsts), *ends) for ends in zip(firsts, lasts, strict=True)
        )
        if dmy or mdy or ymd:
            return dmy, mdy, ymd
    return NOT_A_DATE


def _middle(left: str, is_whole_date: bool, first: int, last: int) -> int:
    if last < 31:
        return 0
    starts = [last - length for length in _WEEK_LENGTHS]
    if last < date.max.toordinal() and date.fromordinal(last + 1).day == 1:
        starts.append(last + 1 - date.fromordinal(last).day)
    numbers = [int(number) for number in re.findall(r"\d+", left)]
    for start in starts:
        shows_start = len(numbers) <= 2 and date.fromordinal(start).day in numbers
        if start == first if is_whole_date else shows_start:
            return (start + last) // 2
    return 0


def _ordinal(year: str, month: str, day: str, language: str = "") -> int:
    if not (len(year) in (2, 4) and len(day) <= 2 and (year + day).isdecimal()):
        return 0
    if month.isdecimal():
        number = int(month) if len(month) <= 2 else 0
    elif language or re.fullmatch(_YEAR, year) or not month.isascii():
        number = any_month(month, language)
    else:
        number = common_month(month)
    full_year = int(year)
    if len(year) == 2:
        full_year += 2000 if full_year < 70 else 1900
    try:
        return date(full_year, number, int(day)).toordinal()
    except ValueError:
        return 0


@lru_cache(maxsize=2**12)
def read_label(
    cell: object, digits: str | None = None, language: str = ""
) -> tuple[str, int] | None:
    """The unit and first day of a label such as 2024-01, Jan-24 or 2024-W05.

    `digits` is the unit of a label with no letters. Without it, 202401 is only a number.
    """
    text = (_with_whole_year(cell) if digits else tidy(cell)).lower()
    if digits and (found := _TWO_NUMBERS.fullmatch(text)):
        mark = "w" if digits == "week" else ""
        text = f"{found['year'] or found['then']}-{mark}{found['number'] or found['first']}"
    elif is_number(cell):
        return None
    if found := _YEAR_WEEK.fullmatch(text):
        return _week(year=int(found[1] or found[4]), week=int(found[2] or found[3]))
    parts = [part for part in _DATE_PART.findall(text) if part not in _FILLER and part != "m"]
    if len(parts) != 2 or ":" in text:
        return None
    for year, month in (parts, parts[::-1]):
        is_year = re.fullmatch(_YEAR, year) or (len(year) == 2 and month.isalpha())
        if is_year and (day := _ordinal(year, month, "1", language)):
            return "month", day
    return None


def is_two_numbers(cell: object) -> bool:
    """Whether a cell is like 2024-01 or 202401: a year, and the number of a week or a month."""
    return bool(_TWO_NUMBERS.fullmatch(_with_whole_year(cell)))


def _with_whole_year(cell: object) -> str:
    """A label as text. A spreadsheet takes 10.2020 for 10.202, so this puts the zero back."""
    return f"{cell:.4f}" if isinstance(cell, float) and cell < 54 else tidy(cell)


def _week(year: int, week: int) -> tuple[str, int] | None:
    if week > 53 or not 1900 <= year < 2200:
        return None
    # Counting on from week 1 also places the weeks 0 and 53 of other calendars.
    return "week", date.fromisocalendar(year, 1, 1).toordinal() + 7 * (week - 1)


def counted_day(n: int, unit: str) -> int:
    """Make up a day for the n-th of some periods that have no dates. The 0th is a Monday."""
    if unit == "month":
        return date(2001 + n // 12, n % 12 + 1, 1).toordinal()
    return date(2001, 1, 1).toordinal() + n * (7 if unit == "week" else 1)
