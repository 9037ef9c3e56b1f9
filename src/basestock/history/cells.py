"""Numbers and dates as people type them. Each reader returns every reading that fits."""

import calendar
import math
import re
import unicodedata
from datetime import date
from functools import lru_cache
from typing import Any

DECIMAL_MARKS = ("point", "comma")
DATE_ORDERS = ("dmy", "mdy", "ymd")
NOT_A_NUMBER = (math.nan, math.nan)
NOT_A_DATE = (0, 0, 0)


def _number_pattern(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(
        rf"[-+]?(?:(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[-+]?\d+)?"
    )


_POINT, _COMMA = _number_pattern(".", ","), _number_pattern(",", ".")
_PLAIN_NUMBER = re.compile(r"\d+(?:([.,])(?:\d\d?|\d{4,}))?")  # three decimals may be thousands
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


def tidy(cell: Any) -> str:
    """A cell as text, without stray spaces, invisible marks or a spreadsheet's guards."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    text = str(cell)
    if not text.isascii():
        text = re.sub("[\u200b-\u200f\u202a-\u202e\u2060\ufeff]", "", text)
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    return " ".join(text.split()).removeprefix('="').strip("\"' ")


@lru_cache(maxsize=2**16, typed=True)
def read_number(cell: Any) -> tuple[float, float]:
    """The value with a decimal point and with a decimal comma; NaN where that does not fit."""
    if type(cell) in (int, float):
        return float(cell), float(cell)
    if isinstance(cell, str) and (plain := _PLAIN_NUMBER.fullmatch(cell)):  # most large files
        value = float(cell.replace(",", "."))
        return (value if plain[1] != "," else math.nan), (value if plain[1] != "." else math.nan)
    text = re.sub(r"^\((.*)\)$|^(.*\d)-$", r"-\1\2", tidy(cell).lower())  # accountants' minus
    point = re.sub("[, '’]", "", text) if _POINT.fullmatch(text) else "nan"
    comma = re.sub("[. '’]", "", text).replace(",", ".") if _COMMA.fullmatch(text) else "nan"
    return float(point), float(comma)


def is_number(cell: Any) -> bool:
    return not all(map(math.isnan, read_number(cell)))


def read_date(cell: Any, serials: bool = False) -> tuple[int, int, int]:
    """The day's ordinal in each of DATE_ORDERS; 0 where that does not fit.

    A time of day is ignored. `serials` admits a spreadsheet's day numbers.
    """
    if isinstance(cell, date):
        return (cell.toordinal(),) * 3
    if isinstance(cell, str) and cell[4:5] == "-" and cell[7:8] == "-":
        try:  # most large files
            return (date.fromisoformat(cell[:10] if cell[10:11] in " T" else cell).toordinal(),) * 3
        except ValueError:
            pass
    text = tidy(cell).lower()
    return _read_day(_TIME.sub("", text) if ":" in text else text, serials)


@lru_cache(maxsize=2**16)
def _read_day(text: str, serials: bool) -> tuple[int, int, int]:
    if plain := _PLAIN_DATE.fullmatch(text):
        a, b, year = plain.groups()
        return _ordinal(year, b, a), _ordinal(year, a, b), 0
    if serials and re.fullmatch(r"[2-6]\d{4}(?:[.,]\d+)?", text):
        return (date(1899, 12, 30).toordinal() + int(text[:5]),) * 3
    if re.fullmatch(r"(?:19|20)\d{6}", text):
        return (_ordinal(text[:4], text[4:6], text[6:]),) * 3
    parts = [p for p in _DATE_PART.findall(_WEEKDAY.sub("", text)) if p not in _DATE_FILLER]
    if len(parts) != 3 or ":" in text:
        return NOT_A_DATE
    a, b, c = parts
    if len(a) == 4 and a.isdigit():
        return (_ordinal(a, b, c),) * 3
    dmy, mdy = _ordinal(c, b, a), _ordinal(c, a, b)
    if not (a + b).isdigit():  # a named month leaves no doubt, and comes before the year
        return (dmy or mdy,) * 3
    return dmy, mdy, _ordinal(a, b, c) if len(c) <= 2 else 0


def _ordinal(year: str, month: str, day: str) -> int:
    if not (len(year) in (2, 4) and len(day) <= 2 and (year + day).isdecimal()):
        return 0
    full_year = int(year) + (0 if len(year) == 4 else 2000 if int(year) < 70 else 1900)
    try:
        return date(full_year, _month(month), int(day)).toordinal()
    except (ValueError, OverflowError):
        return 0


def _month(text: str) -> int:
    if text.isdecimal():
        return int(text) if len(text) <= 2 else 0
    fits = [n for n, names in enumerate(_MONTH_NAMES, 1) if f" {text}" in f" {names}"]
    return fits[0] if len(fits) == 1 and len(text) >= 3 else 0


def weekday(name: str) -> int:
    """0 for Monday to 6 for Sunday."""
    days = [day.lower() for day in calendar.day_name]
    for number, day in enumerate(days):
        if str(name).lower() in (day, day[:3]):
            return number
    raise ValueError(f"--week-start must be one of {', '.join(days)}, not {name!r}")
