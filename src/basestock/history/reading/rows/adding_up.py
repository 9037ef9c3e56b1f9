"""Whether a row's numbers are the sum of other rows': of its day, a block beside it, or all."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ....checks import Array
from ..shape.grid import Grid, is_blank
from ..spelling.cells import key, read_number
from ..spelling.values import distinct, each

FEWEST_SUMMED = 5  # sales, for a row without a label that equals their sum to be no coincidence
_NEARLY = 0.05  # of a sum, as when a report rounds its rows or hides a small one


@dataclass(frozen=True)
class Matches:
    """How each suspect compares with the blocks of rows that it may add up."""

    summed: Array  # the most rows with sales that it is the exact sum of, or 0
    is_near: Array  # whether it is close to the sum of two or more
    is_mean: Array  # whether it is a block's mean, to the nearest unit


class Sums:
    """The sums in a grid. `days` has each row's day, or 0."""

    def __init__(self, grid: Grid, days: Array) -> None:
        self._grid = grid
        self._days = days
        # Each column gets a weight of its own, so that two rows match only cell by cell.
        self._weights = np.sqrt(np.arange(len(grid.quantities.chosen)) + 1)

    @cached_property
    def sizes(self) -> Array:
        """Each row's weighted units: a column for a decimal point, and one for a decimal comma."""
        return row_sums(self._grid.cells, self._grid.quantities.chosen, self._weights)

    @cached_property
    def _labels(self) -> dict[int, tuple[Array, Array]]:
        """For each column of labels, every row's index into its distinct values, and those."""
        grid = self._grid
        columns = {*grid.layout.labels, *grid.naming} - set(grid.quantities.all)
        return {i: distinct(each(grid.cells[i], key, object)) for i in sorted(columns)}

    @cached_property
    def label_values(self) -> set[str]:
        """Every label in the grid, as a `key`."""
        return {value for _, values in self._labels.values() for value in values} - {""}

    def matches(self, suspects: Array, totals: Array, column: int | None) -> Matches:
        """Compare the `suspects` with the rows that are neither suspects nor known `totals`.

        `column` has the word that made them suspects, and so does not name their product.
        """
        is_ordinary = ~suspects & ~totals
        days = self._days[suspects]
        summed = np.zeros(len(days))
        is_near = np.zeros(len(days), bool)
        is_mean = np.zeros(len(days), bool)
        marks_agree = np.array_equal(*self.sizes.T)

        def over_block(values: Array | int, block: Array) -> Array:
            return np.bincount(block, values * is_ordinary)[block[suspects]]

        for block in self._blocks(suspects, column):
            rows = over_block(1, block)
            # Steady sales often equal those of another day, so a single row must be of this one.
            is_same_day = (over_block(self._days, block) == rows * days) | (days == 0)
            for sizes in self.sizes.T[: 1 if marks_agree else 2]:
                own = sizes[suspects]
                sums = over_block(sizes, block)
                selling = over_block(sizes != 0, block) * (own != 0)
                is_sum = np.isclose(own, sums, rtol=1e-6, atol=0) & ((selling > 1) | is_same_day)
                summed = np.maximum(summed, selling * is_sum)
                is_near |= (selling > 1) & (abs(own - sums) <= _NEARLY * abs(sums))
                rounding = self._weights.sum() / 2
                is_mean |= (selling > 0) & (abs(own - sums / rows.clip(1)) <= rounding)
        return Matches(summed, is_near, is_mean)

    def _blocks(self, suspects: Array, column: int | None) -> Iterator[Array]:
        """Ways to number the rows so that a suspect has the same number as those it may add up."""
        grid = self._grid
        columns = [i for i in self._labels if i != column]
        blanks = {i: is_blank(grid.typed[i][suspects]) for i in columns}
        filled = tuple(i for i in columns if not blanks[i].all())
        naming = tuple(i for i in filled if i in grid.naming)
        always_naming = tuple(i for i in naming if not blanks[i].any())  # for a grand total
        for alike_in in {filled, naming, always_naming}:
            group = np.zeros(len(suspects), int)
            for i in alike_in:
                group = _paired(group, self._labels[i][0])
            so_far = suspects.cumsum()
            if alike_in:
                so_far = pd.Series(suspects).groupby(group).cumsum().to_numpy()
            yield group
            yield _paired(group, self._days)
            yield _paired(group, so_far)  # the rows below a suspect
            yield _paired(group, so_far - suspects)  # the rows above it


def _paired(first: Array, second: Array) -> Array:
    """A number for each distinct pair."""
    second = second - second.min()
    if not first.any():
        return second
    return pd.factorize(first * (int(second.max()) + 1) + second)[0]


def row_sums(cells: pd.DataFrame, quantities: list[int], weights: Array | float = 1) -> Array:
    """Each row's units with a decimal point, and with a decimal comma."""
    sums = np.zeros((len(cells), 2))
    for i, weight in zip(quantities, np.broadcast_to(weights, len(quantities)), strict=True):
        numbers = each(cells[i], read_number).reshape(-1, 2)
        sums += weight * np.nan_to_num(numbers, posinf=0, neginf=0)
    return sums


def ends_in_total(quantities: Array, certain: bool) -> bool:
    """Whether the last row adds up the others: five or more, unless the match is `certain`."""
    others = quantities[:-1]
    plausible = certain or np.count_nonzero(others > 0) >= FEWEST_SUMMED
    return bool(
        plausible and len(others) and np.isclose(quantities[-1], np.nansum(others), 1e-9, 0)
    )
