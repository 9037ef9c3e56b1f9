"""How to read a history: the arguments that `plan` and `backtest` share with their flags."""

import calendar
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

from .cells import DECIMAL_MARKS
from .dates import DATE_ORDERS, read_date

PERIODS = ("day", "week", "month", "row")
_CHOICES = {
    "period": PERIODS,
    "returns": ("net", "ignore"),
    "date_order": DATE_ORDERS,
    "decimal": DECIMAL_MARKS,
}


@dataclass(frozen=True)
class Reading:
    column: tuple[str, ...] = ()
    by: tuple[str, ...] = ()
    where: tuple[tuple[str, str], ...] = ()
    count: bool = False
    returns: str | None = None
    period: str | None = None
    week_start: int = 0  # Monday
    start: int | None = None  # a day's ordinal, as is `end`
    end: int | None = None
    missing_days_closed: bool = False
    date_column: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    forecast: bool = False  # if so, the order of the periods matters

    @classmethod
    def of(cls, arguments: Mapping[str, Any]) -> Self:
        """Checked, from arguments as users give them. Those of other names are left alone."""
        given = {
            f.name: arguments[f.name] for f in fields(cls) if arguments.get(f.name) is not None
        }
        for name, value in given.items():
            given[name] = _checked(name, value)
        options = cls(**given)
        if options.count and options.column:
            raise ValueError("--count takes each row as one unit, so leave out --column")
        if options.start and options.end and options.start > options.end:
            raise ValueError("--start is after --end")
        return options

    @property
    def names(self) -> list[str]:
        """The headings that were asked for."""
        return [*self.column, *self.by, *(name for name, _ in self.where)]


def _checked(name: str, value: Any) -> Any:
    flag = "--" + name.replace("_", "-")
    several = value if isinstance(value, list | tuple) else [value]
    if name in ("count", "missing_days_closed", "forecast"):
        if not isinstance(value, bool):
            raise TypeError(f"{name} must be True or False, not {value!r}")
        return value
    if name in ("column", "by"):
        return tuple(map(str, several))
    if name == "where":
        return _conditions(value if isinstance(value, Mapping) else several)
    if name in ("start", "end"):
        if len(days := set(read_date(value)) - {0}) != 1:
            raise ValueError(f"{flag} must be a date such as 2024-01-31, not {value!r}")
        return days.pop()
    if name == "week_start":
        return _weekday(str(value).lower())
    value = {".": "point", ",": "comma"}.get(value, value) if name == "decimal" else str(value)
    if value not in _CHOICES.get(name, [value]):
        raise ValueError(f"{flag} must be one of {', '.join(_CHOICES[name])}, not {value!r}")
    return value


def _conditions(where: Any) -> tuple[tuple[str, Any], ...]:
    if isinstance(where, Mapping):
        lists = {name: v if isinstance(v, list | tuple | set) else [v] for name, v in where.items()}
        return tuple((str(name), value) for name, values in lists.items() for value in values)
    if wrong := [text for text in where if "=" not in str(text)]:
        raise ValueError(f"--where must look like sku=tea, not {wrong[0]!r}")
    return tuple(text.partition("=")[::2] for text in where)


def _weekday(name: str) -> int:
    days = [day.lower() for day in calendar.day_name]
    for number, day in enumerate(days):
        if name in (day, day[:3]):
            return number
    raise ValueError(f"--week-start must be one of {', '.join(days)}, not {name!r}")
