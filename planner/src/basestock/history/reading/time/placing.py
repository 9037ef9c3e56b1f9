"""Putting each entry in its slot of the calendar, or saying why it has none."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from basestock.checks import Array

from ...calendar import Calendar
from ...questions import Question
from ..account import Disposition
from ..options import ReadingOptions
from ..shape.grid import Grid
from . import periods
from .dating import SaleDays
from .ends import history_span, refuse_doubtful_ends
from .gaps import refuse_gaps
from .last_day import early_end
from .outlying_dates import picks_among_products
from .slots import DistinctDays, Slots, lay_out

_NEVER = np.iinfo(np.int32).max


@dataclass(frozen=True)
class Placed:
    """The entries with their slots. `opening` and `closed` have a value for each product."""

    entries: pd.DataFrame  # with a `slot`, which is −1 for one that is not in the history
    calendar: Calendar
    opening: Array  # the first period
    closed: Array  # how many slots were taken as closed
    unknown: Array  # by slot: whether it says nothing about any product
    errors: dict[int, Question]  # for the products that cannot be planned
    dropped: list[str]


def place(entries: pd.DataFrame, grid: Grid, dating: SaleDays, options: ReadingOptions) -> Placed:
    """Choose the period, lay out the calendar, and give each entry its slot."""
    days = _days(entries, grid, dating, options)
    spacing = periods.spacing_of(
        days.with_quantities if grid.has_every_cell else days.with_rows, dating, options
    )
    asked = entries.loc[entries["disposition"] == Disposition.USED, ["product", "day"]]
    repeats = bool(asked.duplicated().any())
    period = periods.choose_period(dating, spacing, options, bool(grid.wide), repeats)
    launches = _launches(entries, grid)
    repeats = repeats and not grid.wide  # rows of one product are added up under each heading
    may_be_rows = not (repeats or options.count)
    if period == "row":
        _check_ends(entries, grid, dating, spacing.unit or "day", options)
        return _a_row_to_a_period(entries, days, launches, options, bool(grid.wide))
    are_totals = periods.holds_totals(period, dating, spacing, options, grid, may_be_rows)
    _check_ends(entries, grid, dating, period if are_totals else "day", options)
    slots = lay_out(period, are_totals, days, dating, options)
    if not options.missing_days_closed:
        refuse_gaps(slots, days, dating, options, may_be_rows)
    opening = slots.numbers.searchsorted(slots.frequency.number(launches.clip(max=days.last + 366)))
    if options.start and not grid.many:
        opening[:] = 0
    return _by_the_calendar(entries, days, slots, launches, opening, options)


def _check_ends(
    entries: pd.DataFrame, grid: Grid, dating: SaleDays, unit: str, options: ReadingOptions
) -> None:
    if dating.kind == "rows" and (grid.many or not grid.spare):
        return  # only a row with a label can be made ready for a period to come
    if grid.has_every_cell:
        entries = entries[_has_quantity(entries)]
    is_unknown = entries["faulty"] | entries["sold_out"]
    units = (entries["quantity"].abs().fillna(0) + is_unknown).groupby(entries["day"]).sum()
    of_sales = units.index.to_numpy()
    if grid.where and not picks_among_products(grid):
        of_sales = entries["day"][entries["disposition"] == Disposition.USED].unique()
    refuse_doubtful_ends(units, of_sales, dating, options.frequency(unit), options)


def _has_quantity(entries: pd.DataFrame) -> pd.Series:
    return entries["quantity"].notna() | entries["faulty"] | entries["sold_out"]


def _days(
    entries: pd.DataFrame, grid: Grid, dating: SaleDays, options: ReadingOptions
) -> DistinctDays:
    def days_of(which: pd.Series) -> Array:
        return np.sort(entries["day"][which].unique()).astype(int)

    with_rows = np.sort(entries["day"].unique()).astype(int)
    with_quantities = days_of(_has_quantity(entries))
    spanned = with_quantities if grid.has_every_cell else with_rows
    if not len(spanned):
        raise ValueError(f"{grid.source.name} has no quantities")
    first, last = history_span(spanned, dating, options)
    cut_short_at = ""
    if grid.layout.dates and not dating.unit and not options.end:
        cut_short_at = early_end(grid, dating.days[:, 0], last)
    with_sales = days_of(entries["quantity"] > 0)
    return DistinctDays(with_rows, with_quantities, with_sales, first, last, cut_short_at)


def _launches(entries: pd.DataFrame, grid: Grid) -> Array:
    """Each product's first day: that of its first row, or of its first filled cell in a grid."""
    counts = entries["product"] >= 0
    if grid.has_every_cell:
        counts &= _has_quantity(entries)
    launches = np.full(entries["product"].max() + 1, _NEVER)
    np.minimum.at(
        launches, entries["product"][counts].to_numpy(), entries["day"][counts].to_numpy()
    )
    return launches


def _outside(
    entries: pd.DataFrame, days: DistinctDays, launches: Array, options: ReadingOptions
) -> Array:
    """Return each entry's disposition: outside --start and --end, before its launch, or used."""
    day = entries["day"].to_numpy()
    is_cut = (day < (options.start or -1)) | (day > (options.end or _NEVER))
    is_blank = (day < launches[entries["product"]]) | (day < days.first) | (day > days.last)
    reasons = [Disposition.OUTSIDE, Disposition.SKIPPED, Disposition.BEFORE_LAUNCH]
    is_stray = ((day < days.first) | (day > days.last)) & ~options.uses(day)
    return np.select([is_cut, is_stray, is_blank], reasons, Disposition.USED)


def _settled(
    entries: pd.DataFrame, slot: Array, disposition: Array, options: ReadingOptions
) -> pd.DataFrame:
    """Add the slots to the entries, and settle the disposition of those still in use."""
    quantity = entries["quantity"].to_numpy()
    is_return = (quantity < 0) & (options.returns != "net")
    is_bare = entries["sold_out"].to_numpy() & ~(abs(quantity) > 0)
    disposition = np.select(
        [
            entries["disposition"] != Disposition.USED,
            disposition != Disposition.USED,
            is_return,
            is_bare,
        ],
        [entries["disposition"], disposition, Disposition.RETURN, Disposition.OFF_THE_SHELF],
        Disposition.USED,
    )
    return entries.assign(slot=slot.astype(np.int32), disposition=disposition.astype(np.int8))


def _errors_for(products: list[int], text: str) -> dict[int, Question]:
    return {product: Question(text) for product in products}


def _unsold(launches: Array) -> dict[int, Question]:
    return _errors_for(np.flatnonzero(launches == _NEVER).tolist(), "it has no sales")


def _by_the_calendar(
    entries: pd.DataFrame,
    days: DistinctDays,
    slots: Slots,
    launches: Array,
    opening: Array,
    options: ReadingOptions,
) -> Placed:
    calendar = slots.calendar
    slot = slots.of(entries["day"].to_numpy())
    skipped = slots.skipped(options.skip)
    disposition = _outside(entries, days, launches, options)
    slot[(disposition != Disposition.USED) | (entries["product"] < 0)] = -1
    disposition[(disposition == Disposition.USED) & (slot < 0)] = Disposition.INCOMPLETE
    disposition[(slot >= 0) & skipped[slot]] = Disposition.SKIPPED
    missing = ~slots.having(days.with_quantities) & ~skipped
    unknown = skipped.copy()
    complete = calendar.starts[-1]
    if not options.missing_days_closed:
        unknown[complete:] |= missing[complete:]
    closed_from = np.append(missing[:complete][::-1].cumsum()[::-1], 0)
    if options.forecast:
        opening = _with_a_quiet_period(opening, entries, calendar)
    too_late = np.flatnonzero(opening == calendar.periods).tolist()
    errors = _errors_for(too_late, f"it has no complete {calendar.period} since its first row")
    return Placed(
        entries=_settled(entries, slot, disposition, options),
        calendar=calendar,
        opening=opening,
        closed=closed_from[calendar.starts[opening]],
        unknown=unknown,
        errors=errors | _unsold(launches),
        dropped=slots.dropped,
    )


def _with_a_quiet_period(opening: Array, entries: pd.DataFrame, calendar: Calendar) -> Array:
    """Open a period earlier for a product that a log first lists in the unfinished last one.

    A forecast learns from those days, as it would if the zeros before them were written down.
    """
    is_late = opening == calendar.periods
    if not is_late.any() or calendar.slots == calendar.starts[-1]:
        return opening
    has_empty_cells = entries["product"][entries["quantity"].isna()]
    return opening - (is_late & ~np.isin(np.arange(len(opening)), has_empty_cells))


def _a_row_to_a_period(
    entries: pd.DataFrame,
    days: DistinctDays,
    launches: Array,
    options: ReadingOptions,
    wide: bool,
) -> Placed:
    """Take each product's rows as its periods, or its columns if `wide`. All end together."""
    if options.count:
        raise ValueError("--count needs dates and --period day, week or month to count rows in")
    if options.order_date:
        raise ValueError("--order-date needs --period day, week or month")
    disposition = _outside(entries, days, launches, options)
    inside = entries[(disposition == Disposition.USED) & (entries["product"] >= 0)]
    if wide:
        from_the_end = inside.groupby("product")["day"].rank("dense", ascending=False) - 1
    else:
        from_the_end = inside.sort_values("day", kind="stable").groupby("product").cumcount(False)
    counts = np.zeros(len(launches), int)
    np.maximum.at(counts, inside["product"][from_the_end.index], from_the_end.to_numpy(int) + 1)
    size = max(int(counts.max()), 1)
    slot = np.full(len(entries), -1)
    slot[from_the_end.index] = size - 1 - from_the_end
    for first, last in options.skip:
        disposition[(slot >= 0) & entries["day"].between(first, last)] = Disposition.SKIPPED
    empty = inside["product"][inside["quantity"].isna() & ~inside["sold_out"]]
    none_left = np.flatnonzero(counts == 0).tolist()
    errors = _errors_for(none_left, "it has no rows between --start and --end")
    return Placed(
        entries=_settled(entries, slot, disposition, options),
        calendar=Calendar("row", np.arange(size + 1), size),
        opening=size - counts,
        closed=np.bincount(empty, minlength=len(launches)),
        unknown=np.zeros(size, bool),
        errors=errors | _unsold(launches),
        dropped=[],
    )
