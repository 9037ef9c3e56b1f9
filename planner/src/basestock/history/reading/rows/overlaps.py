"""Rows that stand twice, as when two exports that overlap are pasted together."""

import numpy as np
import pandas as pd

from basestock.checks import Array

from ...calendar import day_of
from ...questions import Question
from ..options import ReadingOptions
from ..shape.grid import Grid
from .used import UsedRows

_FEWEST_ROWS = 6  # in a run that repeats another
_FEWEST_KINDS = 20  # of rows; each has an even count by chance at most half of the time
_FEWEST_VALUES = 3  # days, and quantities, among those rows; then it is no chance


def ask_about_overlaps(grid: Grid, rows: UsedRows, options: ReadingOptions) -> None:
    """Ask about many rows that have the same products, days and units as others."""
    if options.all_rows or grid.wide or not (rows.days.all() and rows.share_days):
        return
    sales = pd.DataFrame({"product": rows.products, "day": rows.days, "units": rows.units})
    kinds = sales.groupby(list(sales), sort=False).ngroup().to_numpy()
    _, firsts = np.unique(kinds, return_index=True)
    found = _repeated_run(sales, firsts[kinds], rows.numbers)
    found = found or _doubled_days(sales.iloc[firsts], np.bincount(kinds), rows)
    if found:
        remedy = "delete the repeats, or give --all-rows if they are sales too"
        grid.questions.append(Question(f"{found}, as if two exports overlap; {remedy}"))


def _repeated_run(sales: pd.DataFrame, firsts: Array, numbers: Array) -> str:
    """Describe a run of rows that repeats an earlier one. `firsts` has each row's first match."""
    offsets = np.arange(len(firsts)) - firsts
    starts = np.flatnonzero(np.diff(offsets, prepend=-1))
    lengths = np.diff(starts, append=len(offsets))
    is_long = (offsets[starts] > 0) & (lengths >= _FEWEST_ROWS)
    for start, length in zip(starts[is_long], lengths[is_long], strict=True):
        run = sales[start : start + length]
        if min(run["day"].nunique(), run["units"].nunique()) >= _FEWEST_VALUES:
            earlier = f"those from row {numbers[firsts[start]]}"
            return f"from row {numbers[start]}, at least {length:,} rows repeat {earlier}"
    return ""


def _doubled_days(kinds: pd.DataFrame, counts: Array, rows: UsedRows) -> str:
    """Describe a run of days whose rows all come in pairs, which shows however they are sorted."""
    has_single = pd.Series(counts % 2 == 1, kinds.index).groupby(kinds["day"]).any()
    if has_single.all() or not has_single.any():  # the file is like that throughout
        return ""
    are_totals = not kinds.duplicated(["product", "day"]).any()  # then hardly a pair is chance
    runs = kinds["day"].map(has_single.cumsum()[~has_single])
    for _, run in kinds.groupby(runs):
        is_long = are_totals or len(run) >= _FEWEST_KINDS
        is_varied = run["units"].nunique() >= _FEWEST_VALUES
        if is_long and is_varied and _are_copies(rows, np.isin(rows.days, run["day"])):
            first = day_of(run["day"].min())
            return f"from {first} to {day_of(run['day'].max())}, each row stands twice"
    return ""


def _are_copies(rows: UsedRows, which: Array) -> bool:
    """Whether no other column, such as the customer's, tells one of these rows from all others."""
    codes = [rows.products, rows.days, *(column.codes for column in rows.columns)]
    return bool(pd.DataFrame(np.array(codes).T[which]).duplicated(keep=False).all())
