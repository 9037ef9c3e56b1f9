"""How some rows compare, cell by cell, with the blocks of sales that they may add up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from basestock.checks import Array

from ..shape.grid import Grid
from ..spelling.cells import key, read_number
from ..spelling.values import distinct, map_cells
from .labels import label_columns

FEWEST_SUMMED = 5  # sales, for a sum to be no coincidence
ROUGHLY = 0.25  # of a sum, as when a report counts void lines, or days that the export cut off
_COUNTS = 4  # columns that are added up beside the quantities; see `Sums.compare`


@dataclass(frozen=True)
class Comparison:
    """Each suspect beside one block of rows."""

    is_sum: Array  # exactly, of this block or of all the sales
    is_rough: Array  # within 25% of the sum of several rows
    rows: Array  # how many of the block's rows have sales
    sales: Array  # how many of its cells have

    def only(self, suspects: Array) -> "Comparison":
        return Comparison(*(values[suspects] for values in vars(self).values()))


class Sums:
    """The quantities of a grid, and their sums. `days` has each row's day, or 0."""

    def __init__(self, grid: Grid, days: Array) -> None:
        self._grid = grid
        self._days = days

    @cached_property
    def units(self) -> Array:
        """The quantities by row and column, and 0 for a cell that is no number."""
        cells = self._grid.cells[self._grid.quantities.chosen].to_numpy()
        codes, values = distinct(cells.ravel())
        readings = np.array([read_number(value) for value in values]).reshape(-1, 2)
        misfits = np.isnan(readings).sum(axis=0)
        readings = np.nan_to_num(readings, posinf=0, neginf=0)
        # If both decimal marks fit, 1.250 is taken for a thousand, to go with a plain 500.
        mark = np.lexsort([-abs(readings).sum(axis=0), misfits])[0]
        return readings[codes, mark].reshape(cells.shape)

    @cached_property
    def sizes(self) -> Array:
        """Each row's units, whatever their sign."""
        return abs(self.units).sum(axis=1)

    def compare(self, suspects: Array, kinds: Array, totals: Array) -> list[Comparison]:
        """Compare the `suspects` with several blocks each. Known `totals` are in none of them.

        One block is the rows that share a suspect's date and other labels. The others are the rows
        above it, or those below it: as far as the next suspect; as far as the next of its kind;
        and the same, but not past a known total.
        """
        is_sale = self.units != 0
        counts = [np.ones(len(totals)), is_sale.any(axis=1), is_sale.sum(axis=1), self._days]
        table = np.column_stack([self.units, *counts])
        table[totals] = 0
        places = np.flatnonzero(suspects)
        blocks = [
            self._alike(table, suspects),
            *_runs(table, places, np.zeros(len(places))),
            *_runs(table, places, kinds[places]),
        ]
        if totals.any():
            blocks += _runs(table, places, kinds[places], stops=np.flatnonzero(totals))
        everything = table[~suspects].sum(axis=0)
        own = self.units[places]
        return [_compared(own, self._days[places], block, everything) for block in blocks]

    def _alike(self, table: Array, suspects: Array) -> Array:
        """For each suspect, the sum of the other rows that have its date and its other labels."""
        keys = [np.zeros(len(suspects), int)]
        for codes in self._descriptions:
            is_shared = np.isin(codes[suspects], codes[~suspects]) & (codes[suspects] > 0)
            if is_shared.mean() > 0.5:
                keys.append(codes)
        others = pd.DataFrame(table * ~suspects[:, None])
        return others.groupby(keys, sort=False).transform("sum").to_numpy()[suspects]

    @cached_property
    def _descriptions(self) -> list[Array]:
        """Each row's day, and a number for each of its labels. An empty one is 0."""
        found = [self._days]
        for i in label_columns(self._grid):
            texts = map_cells(self._grid.cells[i], key, object)
            found.append((distinct(texts)[0] + 1) * (texts != ""))
        return found


def _runs(
    table: Array, places: Array, kinds: Array, stops: Array | None = None
) -> tuple[Array, Array]:
    """Add up the rows above each place, and those below it, as far as the next of its kind.

    A run also ends at any of the rows in `stops`.
    """
    before = np.vstack([np.zeros(table.shape[1]), table.cumsum(axis=0)])
    by_kind = pd.Series(places).groupby(kinds)
    previous = by_kind.shift(1, fill_value=-1).to_numpy()
    following = by_kind.shift(-1, fill_value=len(table)).to_numpy()
    if stops is not None:
        ends = np.array([-1, *stops, len(table)])
        previous = np.maximum(previous, ends[np.searchsorted(ends, places) - 1])
        following = np.minimum(following, ends[np.searchsorted(ends, places, side="right")])
    return before[places] - before[previous + 1], before[following] - before[places + 1]


def _compared(own: Array, days: Array, block: Array, everything: Array) -> Comparison:
    def equals(sums: Array) -> Array:
        return np.asarray(np.isclose(own, sums, rtol=1e-6, atol=1e-6).all(axis=1))

    block = np.where(equals(everything[:-_COUNTS])[:, None], everything, block)
    sums = block[:, :-_COUNTS]
    rows, selling_rows, sales, sum_of_days = block[:, -_COUNTS:].T
    has_several = selling_rows > 1
    # Steady sales often equal those of another day, so a single row must be of this one.
    is_same_day = (sum_of_days == rows * days) | (days == 0)
    is_sum = equals(sums) & (has_several | is_same_day | (sales == 0))
    miss = abs(own - sums).sum(axis=1)
    is_rough = has_several & (miss <= ROUGHLY * abs(sums).sum(axis=1))
    return Comparison(is_sum, is_rough, selling_rows, sales)


def row_sums(cells: pd.DataFrame, quantities: list[int]) -> Array:
    """Each row's units with a decimal point, and with a decimal comma."""
    numbers = map_cells(cells[quantities].to_numpy().ravel(), read_number, float)
    numbers = np.nan_to_num(numbers, posinf=0, neginf=0)
    return numbers.reshape(len(cells), len(quantities), 2).sum(axis=1)


def last_is_the_sum(quantities: Array, certain: bool) -> bool:
    """Whether the last row adds up the others: five or more, unless the match is `certain`."""
    others = quantities[:-1]
    plausible = certain or np.count_nonzero(others > 0) >= FEWEST_SUMMED
    return bool(
        plausible and len(others) and np.isclose(quantities[-1], np.nansum(others), 1e-9, 0)
    )
