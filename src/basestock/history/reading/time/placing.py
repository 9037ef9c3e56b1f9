"""Putting each entry in its slot of the calendar, or saying why it has none."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....checks import Array
from ..account import Fate
from ..options import ReadingOptions
from ..shape.grid import Grid
from . import periods
from .calendar import Calendar, Clock
from .closing import early_end
from .dating import SaleDays
from .gaps import doubts_about_future, doubts_about_last_day, doubts_about_last_total, refuse_gaps
from .slots import DistinctDays, Slots, history_span, lay_out
from .strays import far_date, picks_among_products

_NEVER = np.iinfo(np.int32).max


@dataclass(frozen=True)
class Placed:
    """The entries with their slots. `opening` and `closed` have a value for each product."""

    entries: pd.DataFrame  # with a `slot`, which is −1 for one that is not in the history
    calendar: Calendar
    opening: Array  # the first period
    closed: Array  # how many slots were taken as closed
    unknown: Array  # by slot: whether it says nothing about any product
    faults: dict[int, str]
    dropped: list[str]
    warnings: list[str]


def place(entries: pd.DataFrame, grid: Grid, dating: SaleDays, options: ReadingOptions) -> Placed:
    """Choose the period, lay out the calendar, and give each entry its slot."""
    days = _days(entries, grid, dating, options)
    spacing = periods.spacing_of(
        days.with_quantities if grid.has_every_cell else days.with_rows, dating, options
    )
    asked = entries.loc[entries["fate"] == Fate.USED, ["product", "day"]]
    repeats = bool(asked.duplicated().any())
    period = periods.choose_period(dating, spacing, options, bool(grid.across), repeats)
    launches = _launches(entries, grid)
    repeats = repeats and not grid.across  # rows of one product are added up under each heading
    if period == "row":
        warnings = periods.doubts_about_rows(asked, dating, spacing, options, repeats)
        warnings += doubts_about_future(days, dating, Clock("day"))
        return _a_row_to_a_period(entries, days, launches, options, warnings, bool(grid.across))
    is_table = bool(grid.many or grid.across or options.picks)
    may_be_rows = not (repeats or options.count)
    are_totals = periods.holds_totals(period, dating, spacing, options, is_table, may_be_rows)
    slots = lay_out(period, are_totals, days, dating, options)
    warnings = doubts_about_future(days, dating, slots.clock if are_totals else Clock("day"))
    if not options.missing_days_closed:
        refuse_gaps(slots, days, dating, options, may_be_rows, warnings)
    warnings += doubts_about_last_total(slots, options)
    if options.missing_days_closed and dating.is_real:
        about_slip, _ = far_date(days.inside())
        warnings += [about_slip] if about_slip else []
    if not are_totals:
        warnings += doubts_about_last_day(days)
        warnings += periods.doubts_about_stall(period, dating, spacing)
    opening = slots.numbers.searchsorted(slots.clock.number(launches.clip(max=days.last + 366)))
    if options.start and not grid.many:
        opening[:] = 0
    return _by_the_calendar(entries, days, slots, launches, opening, options, warnings)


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
    of_sales_rows = with_rows
    if grid.where and not picks_among_products(grid):
        of_sales_rows = days_of(entries["fate"] == Fate.USED)
    return DistinctDays(
        with_rows, of_sales_rows, with_quantities, with_sales, first, last, cut_short_at
    )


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
    """Return each entry's fate: outside --start and --end, before its launch, or used."""
    day = entries["day"].to_numpy()
    is_cut = (day < (options.start or -1)) | (day > (options.end or _NEVER))
    is_blank = (day < launches[entries["product"]]) | (day < days.first) | (day > days.last)
    return np.select([is_cut, is_blank], [Fate.OUTSIDE, Fate.BEFORE_LAUNCH], Fate.USED)


def _settled(
    entries: pd.DataFrame, slot: Array, fate: Array, options: ReadingOptions
) -> pd.DataFrame:
    """Add the slots to the entries, and settle the fate of those that were still in use."""
    quantity = entries["quantity"].to_numpy()
    is_return = (quantity < 0) & (options.returns != "net")
    is_bare = entries["sold_out"].to_numpy() & ~(abs(quantity) > 0)
    fate = np.select(
        [entries["fate"] != Fate.USED, fate != Fate.USED, is_return, is_bare],
        [entries["fate"], fate, Fate.RETURN, Fate.OFF_THE_SHELF],
        Fate.USED,
    )
    return entries.assign(slot=slot.astype(np.int32), fate=fate.astype(np.int8))


def _unsold(launches: Array) -> dict[int, str]:
    return dict.fromkeys(np.flatnonzero(launches == _NEVER).tolist(), "it has no sales")


def _by_the_calendar(
    entries: pd.DataFrame,
    days: DistinctDays,
    slots: Slots,
    launches: Array,
    opening: Array,
    options: ReadingOptions,
    warnings: list[str],
) -> Placed:
    calendar = slots.calendar
    slot = slots.of(entries["day"].to_numpy())
    skipped = slots.skipped(options.skip)
    if options.skip and not skipped.any():
        warnings.append("--skip names no day of the history, so it changes nothing")
    fate = _outside(entries, days, launches, options)
    slot[(fate != Fate.USED) | (entries["product"] < 0)] = -1
    fate[(fate == Fate.USED) & (slot < 0)] = Fate.INCOMPLETE
    fate[(slot >= 0) & skipped[slot]] = Fate.SKIPPED
    missing = ~slots.having(days.with_quantities) & ~skipped
    unknown = skipped.copy()
    complete = calendar.starts[-1]
    if not options.missing_days_closed:
        unknown[complete:] |= missing[complete:]
    closed_from = np.append(missing[:complete][::-1].cumsum()[::-1], 0)
    if options.forecast:
        opening = _with_a_quiet_period(opening, entries, calendar)
    too_late = np.flatnonzero(opening == calendar.periods).tolist()
    faults = dict.fromkeys(too_late, f"it has no complete {calendar.period} since its first row")
    return Placed(
        entries=_settled(entries, slot, fate, options),
        calendar=calendar,
        opening=opening,
        closed=closed_from[calendar.starts[opening]],
        unknown=unknown,
        faults=faults | _unsold(launches),
        dropped=slots.dropped,
        warnings=warnings,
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
    warnings: list[str],
    across: bool,
) -> Placed:
    """Take each product's rows as its periods, or its columns if `across`. All end together."""
    if options.order_date:
        raise ValueError("--order-date needs --period day, week or month")
    fate = _outside(entries, days, launches, options)
    inside = entries[(fate == Fate.USED) & (entries["product"] >= 0)]
    if across:
        from_the_end = inside.groupby("product")["day"].rank("dense", ascending=False) - 1
    else:
        from_the_end = inside.sort_values("day", kind="stable").groupby("product").cumcount(False)
    counts = np.zeros(len(launches), int)
    np.maximum.at(counts, inside["product"][from_the_end.index], from_the_end.to_numpy(int) + 1)
    size = max(int(counts.max()), 1)
    slot = np.full(len(entries), -1)
    slot[from_the_end.index] = size - 1 - from_the_end
    for first, last in options.skip:
        fate[(slot >= 0) & entries["day"].between(first, last)] = Fate.SKIPPED
    empty = inside["product"][inside["quantity"].isna() & ~inside["sold_out"]]
    none_left = np.flatnonzero(counts == 0).tolist()
    faults = dict.fromkeys(none_left, "it has no rows between --start and --end")
    return Placed(
        entries=_settled(entries, slot, fate, options),
        calendar=Calendar("row", np.arange(size + 1), size),
        opening=size - counts,
        closed=np.bincount(empty, minlength=len(launches)),
        unknown=np.zeros(size, bool),
        faults=faults | _unsold(launches),
        dropped=[],
        warnings=warnings,
    )
