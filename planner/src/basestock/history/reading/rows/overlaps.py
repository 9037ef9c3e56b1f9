"""Rows that stand twice, as when two exports that overlap are pasted together."""

import numpy as np
import pandas as pd

from ...questions import Question
from ..options import ReadingOptions
from ..shape.grid import Grid
from .used import UsedRows

_FEWEST_ROWS = 6  # in a run that repeats another
_FEWEST_VALUES = 3  # days, and quantities, in that run; then it is no chance


def ask_about_overlaps(grid: Grid, rows: UsedRows, options: ReadingOptions) -> None:
    """Ask about a run of rows with the same products, days and units as an earlier run."""
    if options.all_rows or grid.wide or not (rows.days.all() and rows.share_days):
        return
    sales = pd.DataFrame({"product": rows.products, "day": rows.days, "units": rows.units})
    kinds = sales.groupby(list(sales), sort=False).ngroup().to_numpy()
    _, firsts = np.unique(kinds, return_index=True)
    offsets = np.arange(len(kinds)) - firsts[kinds]
    starts = np.flatnonzero(np.diff(offsets, prepend=-1))
    lengths = np.diff(starts, append=len(offsets))
    is_long = (offsets[starts] > 0) & (lengths >= _FEWEST_ROWS)
    for start, length in zip(starts[is_long], lengths[is_long], strict=True):
        run = sales[start : start + length]
        if min(run["day"].nunique(), run["units"].nunique()) >= _FEWEST_VALUES:
            text = (
                f"from row {rows.numbers[start]}, at least {length:,} rows repeat those from row "
                f"{rows.numbers[start - offsets[start]]}, as if two exports overlap; delete the "
                "repeats, or give --all-rows if they are sales too"
            )
            grid.questions.append(Question(text))
            return
