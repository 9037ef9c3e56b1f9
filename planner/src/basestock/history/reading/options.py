"""How to read a history: the arguments that `plan` and `backtest` share with their flags."""

import calendar
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from basestock.checks import Array, is_list

from ..calendar import Frequency
from ..flags import Flags
from .spelling.cells import DECIMAL_MARKS
from .spelling.dates import DATE_ORDERS, read_day

PERIODS = ("day", "week", "month", "row")
_CHOICES = {
    "period": PERIODS,
    "returns": ("net", "ignore"),
    "date_order": DATE_ORDERS,
    "decimal": DECIMAL_MARKS,
}
_BETWEEN_DAYS = re.compile(r"\.\.(?!\.)| (?:-|to) |[–—]|(?<=\d{4}-\d\d-\d\d)/")
_SWITCHES = (
    "count",
    "missing_days_closed",
    "negative_sales",
    "all_rows",
    "trust_formulas",
    "forecast",
)


class Condition(NamedTuple):
    """One --where."""

    heading: str
    value: object
    keeps: bool  # whether rows with that value are the ones to keep, or to leave out


@dataclass(frozen=True)
class ReadingOptions:
    """The arguments of `plan` that say how to read the file. Days are `date` ordinals."""

    column: tuple[str, ...] = ()
    by: tuple[str, ...] = ()
    where: tuple[Condition, ...] = ()
    fill_down: tuple[str, ...] = ()
    all_rows: bool = False
    in_stock: str | None = None
    sold_out: str | None = None
    count: bool = False
    negative_sales: bool = False
    returns: str | None = None
    returns_column: str | None = None
    period: str | None = None
    week_start: int | None = None  # 0 is Monday, which is also the default
    start: int | None = None
    end: int | None = None
    order_date: int | None = None
    skip: tuple[tuple[int, int], ...] = ()  # first and last days
    missing_days_closed: bool = False
    date_column: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    trust_formulas: bool = False
    products_column: tuple[str, ...] = ()
    forecast: bool = True  # which needs the periods in order, the latest days and all products
    has_pattern: bool = False  # which settles whether dates a week apart are totals
    has_products: bool = False  # whose workbook --sheet may be meant for

    @classmethod
    def given(cls, **arguments: object) -> Self:
        """Check and convert `plan`'s arguments, where None means the default."""
        named = {name: value for name, value in arguments.items() if value is not None}
        options = cls(**{name: _checked(name, value) for name, value in named.items()})
        if options.count and options.column:
            raise ValueError("--count takes each row as one unit, so leave out --column")
        if options.count and options.negative_sales:
            raise ValueError("--count takes each row as one unit, so leave out --negative-sales")
        if options.start and options.end and options.start > options.end:
            raise ValueError("--start is after --end")
        if options.in_stock and options.sold_out:
            raise ValueError("--in-stock and --sold-out say the same, so give one of them")
        if options.returns_column and not options.returns:  # more may come back than a row sold
            options = replace(options, returns="net")
        return options.with_picked_columns()

    def with_picked_columns(self) -> Self:
        """If products are columns, --where column=NAME picks among them, as it would among rows."""
        picks = [each for each in self.where if each.keeps and each.heading == "column"]
        if not (picks and (self.all_columns or "," in ",".join(self.column))):
            return self
        others = tuple(each for each in self.where if each not in picks)
        return replace(self, column=tuple(str(each.value) for each in picks), where=others)

    @property
    def all_columns(self) -> bool:
        return "all" in self.column

    def with_flags(self, flags: Flags) -> Self:
        """These options, with a question's provisional answer."""
        changes = {name: _checked(name, value) for name, value in flags.items()}
        changes["where"] = (*self.where, *changes.get("where", ()))
        changes["fill_down"] = (*self.fill_down, *changes.get("fill_down", ()))
        if changes.pop("pattern", None):
            changes["has_pattern"] = True
        return replace(self, **changes)

    def frequency(self, unit: str | None) -> Frequency:
        """What numbers the periods of this unit, with weeks from --week-start."""
        return Frequency(unit, self.week_start or 0)

    def uses(self, days: Array) -> Array:
        """Which of these days are within --start and --end, and not in --skip."""
        used = (days >= (self.start or 0)) & (days <= (self.end or math.inf))
        for first, last in self.skip:
            used &= (days < first) | (days > last)
        return used

    @property
    def picks(self) -> bool:
        """Whether any --where has the form COL=VALUE, and so may pick a product."""
        return any(condition.keeps for condition in self.where)

    @property
    def names(self) -> list[str]:
        """The headings that the flags name."""
        conditions = [condition.heading for condition in self.where]
        return [*self.column, *self.by, *conditions, *self.fill_down]


def _checked(name: str, value: Any) -> Any:
    flag = "--" + name.replace("_", "-")
    several = list(value) if is_list(value) else [value]
    if name in _SWITCHES:
        if not isinstance(value, bool):
            raise TypeError(f"{name} must be True or False, not {value!r}")
        return value
    if name in ("column", "by", "fill_down", "products_column"):
        return tuple(map(str, several))
    if name == "where":
        return _from_mapping(value) if isinstance(value, Mapping) else tuple(map(_parsed, several))
    if name in ("start", "end", "order_date"):
        return _day(flag, value)
    if name == "skip":
        return tuple(map(_span, several))
    if name == "week_start":
        return _weekday(str(value).lower())
    text = ",".join(map(str, several)) if name == "date_column" else str(value)
    if name == "decimal":
        text = {".": "point", ",": "comma"}.get(text, text)
    if name in _CHOICES and text not in _CHOICES[name]:
        raise ValueError(f"{flag} must be one of {', '.join(_CHOICES[name])}, not {text!r}")
    return text


def _day(flag: str, value: object) -> int:
    days = set(read_day(value)) - {0}
    if len(days) != 1:
        span = ", or two such as 2024-01-29..2024-01-31" if flag == "--skip" else ""
        raise ValueError(f"{flag} must be a date such as 2024-01-31{span}, not {value!r}")
    return days.pop()


def _span(value: Any) -> tuple[int, int]:
    ends = list(value) if is_list(value) else [value]
    if isinstance(value, str):
        ends = _BETWEEN_DAYS.split(value, maxsplit=1)
    first = _day("--skip", ends[0])
    last = _day("--skip", ends[-1])
    if first > last:
        raise ValueError(f"--skip {value} ends before it starts")
    return first, last


def _from_mapping(where: Mapping[object, object]) -> tuple[Condition, ...]:
    conditions = []
    for heading, wanted in where.items():
        values = wanted if isinstance(wanted, list | tuple | set) else [wanted]
        conditions += [Condition(str(heading), value, keeps=True) for value in values]
    return tuple(conditions)


def _parsed(text: object) -> Condition:
    heading, equals, value = str(text).partition("=")
    if not equals:
        raise ValueError(f"--where must look like sku=tea or status!=void, not {text!r}")
    return Condition(heading.removesuffix("!"), value, keeps=not heading.endswith("!"))


def _weekday(name: str) -> int:
    days = [day.lower() for day in calendar.day_name]
    for number, day in enumerate(days):
        if name in (day, day[:3]):
            return number
    raise ValueError(f"--week-start must be one of {', '.join(days)}, not {name!r}")
