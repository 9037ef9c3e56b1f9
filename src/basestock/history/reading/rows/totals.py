"""Rows that add up other rows. A word such as "Total" is a hint, since a brand may be called so."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd
from pandas.api.typing import SeriesGroupBy

from ....checks import Array
from ..shape.grid import Grid, is_blank
from ..spelling.cells import key, read_number
from ..spelling.values import each

_WORD = (
    r"(?:grand |sub ?-?|zwischen|eind)?(?:totals?|totale?s?|totaal|sum|summe|suma|somme|gesamt\w*|"
    r"ergebnis|razem|итого|всего|合計|合计|总计|average|mean)"
)
_JUST_THE_WORD = re.compile(rf"(?:{_WORD}(?: g[eé]n[eé]rale?| geral| complessivo)?|[σ∑]):?")
_STARTS_WITH_IT = re.compile(rf"{_WORD}\b.*")
_ENDS_WITH_IT = re.compile(rf".*\b{_WORD}:?")
_FEWEST_SUMMED = 5  # sales, for a last row that equals their sum to be no coincidence


def is_just_the_word(cell: object) -> bool:
    return bool(_JUST_THE_WORD.fullmatch(key(cell)))


def starts_with_the_word(cell: object) -> bool:
    return bool(_STARTS_WITH_IT.fullmatch(key(cell))) or is_just_the_word(cell)


def _has_the_word(cell: object) -> bool:
    return isinstance(cell, str) and (
        starts_with_the_word(cell) or bool(_ENDS_WITH_IT.fullmatch(key(cell)))
    )


def total_rows(grid: Grid, days: Array) -> Array:
    """Which rows are totals. `days` is 0 for a row without a date."""
    labels = [i for i in {*grid.layout.labels, *grid.naming} if i not in grid.quantities.all]
    hints = {i: each(grid.cells[i], _has_the_word, bool) for i in labels}
    hints = {i: hinted for i, hinted in hints.items() if hinted.any()}
    totals = np.zeros(len(days), bool)
    for i, hinted in hints.items():
        bare = each(grid.cells[i], is_just_the_word, bool)
        if grid.layout.dates:
            totals |= hinted & (days == 0)
        else:  # only "Total" itself is a likely brand
            is_brand = each(grid.cells[i], key, object) == "total"
            is_brand &= _is_named_elsewhere(grid, i) | _is_too_small(grid, i, is_brand, hinted)
            totals |= bare & ~is_brand
        totals |= hinted & _has_no_product(grid, i, bare, labels)
    for i, hinted in hints.items():
        bare = each(grid.cells[i], is_just_the_word, bool)
        for suspects in (bare & ~totals, hinted & ~bare & ~totals):
            if suspects.any() and grid.quantities.chosen:
                totals |= _add_up(grid, i, suspects, totals, days)
    return totals


def _is_named_elsewhere(grid: Grid, column: int) -> Array:
    if column in grid.by or not grid.naming:
        return np.zeros(len(grid.cells), bool)
    return np.any([~is_blank(grid.cells[i]) for i in grid.naming], axis=0)


def _is_too_small(grid: Grid, column: int, suspects: Array, hinted: Array) -> Array:
    """Whether each block that a product's row might add up has a row that is larger."""
    if column not in grid.by or not suspects.any():
        return np.zeros(len(suspects), bool)
    has_sales = np.zeros(len(suspects), bool)
    has_larger = np.zeros(len(suspects), bool)
    may_sum = np.zeros(len(suspects), bool)
    for units, block in _blocks(grid, column, suspects, hinted, np.zeros(len(suspects))):
        largest = block.transform("max").to_numpy()
        has_sales |= units > 0
        has_larger |= largest > units
        may_sum |= (largest > 0) & (largest <= units)
    return has_sales & has_larger & ~may_sum


def _has_no_product(grid: Grid, column: int, bare: Array, labels: list[int]) -> Array:
    """Whether the word stands in place of a product's name, or in a column with nothing else."""
    unnamed = np.zeros(len(bare), bool)
    for i in grid.by:
        if i > column or len(grid.by) == 1:
            unnamed |= is_blank(grid.cells[i])
    blank = is_blank(grid.cells[column])
    if len(labels) == 1 and blank.any() and (bare | blank).all():
        return unnamed | bare
    return unnamed


def _add_up(grid: Grid, column: int, suspects: Array, totals: Array, days: Array) -> Array:
    """The suspects whose label mostly has the sum of its day, of a block beside it, or of all."""
    matches = np.zeros(len(days), bool)
    for units, block in _blocks(grid, column, suspects, totals, days):
        sums = block.transform("sum").to_numpy()
        matches |= np.isclose(units, sums, rtol=1e-6, atol=0) & (units != 0)
    if 2 * matches[suspects].sum() <= suspects.sum() and grid.layout.dates:
        return np.zeros(len(days), bool)  # in a long log, some rows match by chance
    label = each(grid.cells[column], key, object)
    share = pd.Series(matches).groupby(label).transform("mean").to_numpy()
    return suspects & (share > 0.5)


def _blocks(
    grid: Grid, column: int, suspects: Array, totals: Array, days: Array
) -> Iterator[tuple[Array, SeriesGroupBy]]:
    """Each row's units, and the other rows' grouped in each way that a suspect may add them up."""
    own = [i for i in grid.naming if i != column and not is_blank(grid.typed[i][suspects]).all()]
    groups = [each(grid.cells[i], key, object) for i in own] or [np.zeros(len(days))]
    marks = pd.Series(suspects)
    above = marks.groupby(groups).cumsum().to_numpy()  # suspects so far, this row included
    for units in row_sums(grid.cells, grid.quantities.chosen).T:  # by each decimal mark
        sold = pd.Series(np.where(suspects | totals, 0, units))
        for block in (days, above, above - suspects, np.zeros(len(days))):
            yield units, sold.groupby([*groups, block])


def row_sums(cells: pd.DataFrame, quantities: list[int]) -> Array:
    """Each row's units with a decimal point, and with a decimal comma."""
    sums = np.zeros((len(cells), 2))
    for i in quantities:
        sums += np.nan_to_num(each(cells[i], read_number).reshape(-1, 2), posinf=0, neginf=0)
    return sums


def ends_in_total(quantities: Array, certain: bool) -> bool:
    """Whether the last row is the sum of the others. A missing date makes one `certain`."""
    others = quantities[:-1]
    plausible = certain or np.count_nonzero(others > 0) >= _FEWEST_SUMMED
    return bool(
        plausible and len(others) and np.isclose(quantities[-1], np.nansum(others), 1e-9, 0)
    )
