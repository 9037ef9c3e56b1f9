"""Dates, weeks and months as people type them, as the ordinals of days."""

import re
from datetime import date
from functools import lru_cache
from typing import Any

from .cells import is_number, tidy

DATE_ORDERS = ("dmy", "mdy", "ymd")
NOT_A_DATE = (0, 0, 0)
EPOCH_1900 = date(1899, 12, 30).toordinal()
EPOCH_1904 = date(1904, 1, 1).toordinal()
WEEK = r"(?:w|wk|kw|cw|week|woche|semana|semaine)[ ._-]?"

_YEAR_WEEK = re.compile(rf"(\d{{4}})[ /_-]*{WEEK}(\d\d?)|{WEEK}(\d\d?)[ ,/_-]+(\d{{4}})")
_PLAIN_DATE = re.compile(r"(\d\d?)[-./](\d\d?)[-./](\d{4})")
_MONTH_NAMES = [  # English, German, French, Spanish, Italian, Dutch, Portuguese
    "january januar jänner janvier enero gennaio januari janeiro",
    "february februar février febrero febbraio februari fevereiro",
    "march märz mrz mars marzo maart mrt março",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
]
_TIME = re.compile(
    r"(?:t|,? +(?:at +)?)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?|uhr)? ?"
    r"(?:z|utc|gmt|[a-z]{1,3}[sd]?t)? ?(?:[-+]\d\d(?::?\d\d)?)?$"
)
_WEEKDAY = re.compile(
    r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|di|mi|do|fr|sa|so|[a-z]+tag|mittwoch)\.?,? "
)
_DATE_PART = re.compile(r"\d+|[^\W\d]+")
_DATE_FILLER = {"st", "nd", "rd", "th", "of", "de", "er", "年", "月", "日", "년", "월", "일"}


def read_date(cell: Any, epoch: int = 0) -> tuple[int, int, int]:
    """The day's ordinal in each of DATE_ORDERS; 0 where that does not fit.

    A time of day is ignored. An `epoch` admits a spreadsheet's day numbers.
    """
    if isinstance(cell, date):
        return (cell.toordinal(),) * 3
    if isinstance(cell, str) and cell[4:5] == "-" and cell[7:8] == "-":
        try:  # most large files
            return (date.fromisoformat(cell[:10] if cell[10:11] in " T" else cell).toordinal(),) * 3
        except ValueError:
            pass
    text = tidy(cell).lower()
    return _read_day(_TIME.sub("", text) if ":" in text else text, epoch)


@lru_cache(maxsize=2**16)
def _read_day(text: str, epoch: int) -> tuple[int, int, int]:
    if plain := _PLAIN_DATE.fullmatch(text):
        a, b, year = plain.groups()
        return _ordinal(year, b, a), _ordinal(year, a, b), 0
    if epoch and re.fullmatch(r"[2-6]\d{4}(?:[.,]\d+)?", text):
        return (epoch + int(text[:5]),) * 3
    if re.fullmatch(r"(?:19|20)\d{6}", text):
        return (_ordinal(text[:4], text[4:6], text[6:]),) * 3
    parts = [p for p in _DATE_PART.findall(_WEEKDAY.sub("", text)) if p not in _DATE_FILLER]
    if len(parts) != 3 or ":" in text:
        return NOT_A_DATE
    a, b, c = parts
    if len(a) == 4 and a.isdigit():
        return (_ordinal(a, b, c),) * 3
    dmy = _ordinal(c, b, a)
    mdy = _ordinal(c, a, b)
    if not (a + b).isdigit():  # a named month leaves no doubt, and comes before the year
        return (dmy or mdy,) * 3
    return dmy, mdy, _ordinal(a, b, c) if len(c) <= 2 else 0


def _ordinal(year: str, month: str, day: str) -> int:
    if not (len(year) in (2, 4) and len(day) <= 2 and (year + day).isdecimal()):
        return 0
    full_year = int(year) + (0 if len(year) == 4 else 2000 if int(year) < 70 else 1900)
    try:
        return date(full_year, month_number(month), int(day)).toordinal()
    except (ValueError, OverflowError):
        return 0


def month_number(text: str) -> int:
    if text.isdecimal():
        return int(text) if len(text) <= 2 else 0
    fits = [n for n, names in enumerate(_MONTH_NAMES, 1) if f" {text}" in f" {names}"]
    return fits[0] if len(fits) == 1 and len(text) >= 3 else 0


@lru_cache(maxsize=2**12)
def read_label(cell: Any, digits: str | None = None) -> tuple[str, int] | None:
    """The unit and first day of a label such as 2024-01, Jan-24 or 2024-W05.

    A plain number such as 202401 counts only if `digits` says which unit it would have.
    """
    text = tidy(cell).lower()
    if is_number(cell):
        if not digits:
            return None
        text = re.sub(r"^((?:19|20)\d\d)(\d\d)$", r"\1-w\2" if digits == "week" else r"\1-\2", text)
    if found := _YEAR_WEEK.fullmatch(text):
        year = int(found[1] or found[4])
        week = int(found[2] or found[3])
        # Counting on from week 1 also places the weeks 0 and 53 of other calendars.
        valid = week <= 53 and 1900 <= year < 2200
        return (
            ("week", date.fromisocalendar(year, 1, 1).toordinal() + 7 * week - 7) if valid else None
        )
    parts = [part for part in _DATE_PART.findall(text) if part not in (*_DATE_FILLER, "m")]
    for year_text, month in (parts, parts[::-1]) if len(parts) == 2 and ":" not in text else ():
        clear = re.fullmatch(r"(19|20)\d\d", year_text) or (len(year_text) == 2 and month.isalpha())
        if clear and (day := _ordinal(year_text, month, "1")):
            return "month", day
    return None


def counted_day(n: int, unit: str) -> int:
    """A day for the n-th of some periods that have numbers but no dates. The 0th is a Monday."""
    if unit == "month":
        return date(2001 + n // 12, n % 12 + 1, 1).toordinal()
    return date(2001, 1, 1).toordinal() + n * (7 if unit == "week" else 1)
