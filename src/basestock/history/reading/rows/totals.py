"""Rows that are totals. A word such as "Total" says where to look, and the numbers decide.

The word is enough only for a row that could not be a product's sale anyway.
"""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ....checks import Array
from ....tables import brief
from ..shape.grid import Grid, is_blank
from ..spelling.cells import key, tidy
from ..spelling.values import distinct, each
from .adding_up import FEWEST_SUMMED, Sums

_MEAN = "average|mean"
_WORD = (
    r"(?:grand |sub ?-?|zwischen|eind)?(?:totals?|totale?s?|totaal|sum|summe|suma|somme|gesamt\w*|"
    rf"ergebnis|razem|итого|всего|合計|合计|总计|{_MEAN})"
)
_JUST_THE_WORD = re.compile(rf"(?:{_WORD}(?: g[eé]n[eé]rale?| geral| complessivo)?|[σ∑]):?")
_STARTS_WITH_IT = re.compile(rf"{_WORD}\b[ :-]*(?:for |of )?(.*)")
_ENDS_WITH_IT = re.compile(rf"(.*?)[ :-]*\b{_WORD}:?")
_FEWEST_VALUES = 3  # distinct ones, for sums that all match to be no coincidence
_MOST_LABELS = 8  # that are each tried on their own
_NEARLY_ALL = 0.8


def is_just_the_word(cell: object) -> bool:
    return bool(_JUST_THE_WORD.fullmatch(key(cell)))


def _beside_the_word(cell: object) -> str | None:
    """The rest of a label such as 'North Total'. None if it has no word for a total."""
    if not isinstance(cell, str):
        return None
    if is_just_the_word(cell):
        return ""
    found = _STARTS_WITH_IT.fullmatch(key(cell)) or _ENDS_WITH_IT.fullmatch(key(cell))
    return found[1] if found else None


def _has_the_word(cell: object) -> bool:
    return _beside_the_word(cell) is not None


def total_rows(grid: Grid, days: Array) -> tuple[Array, list[str]]:
    """Which rows are totals, and a warning about any that may not be. `days` is 0 if undated."""
    hints = _hints(grid, days)
    totals = np.zeros(len(days), bool)
    unsure = np.zeros(len(days), bool)
    if grid.layout.dates:
        for i, hinted in hints.items():
            totals |= _on_no_other_row(grid, i, hinted & (days == 0), totals)
    if grid.quantities.chosen:
        sums = Sums(grid, days)
        for i, suspects in _suspects(grid, sums, hints, totals):
            is_total, is_sure = _adds_up(grid, sums, i, suspects, totals)
            totals |= is_total
            unsure |= is_total & ~is_sure
        totals |= _undated_subtotals(grid, sums, totals)
    for i, hinted in hints.items():
        by_word = _on_no_other_row(grid, i, _has_no_product(grid, i, hinted & ~totals), totals)
        totals |= by_word
        unsure |= by_word
    return totals, _doubts(grid, hints, unsure)


def _hints(grid: Grid, days: Array) -> dict[int, Array]:
    """By column, the rows that have a word for a total there."""
    labels = {*grid.layout.labels, *grid.naming}
    hints = {}
    for i in sorted(labels) if grid.across else grid.cells.columns:
        rows = slice(None) if i in labels - set(grid.quantities.all) else days == 0
        hinted = np.zeros(len(days), bool)
        hinted[rows] = each(grid.cells[i][rows], _has_the_word, bool)
        if hinted.any():
            hints[i] = hinted
    return hints


def _on_no_other_row(grid: Grid, column: int, rows: Array, totals: Array) -> Array:
    """Those of these rows whose label no sale has. One that a sale has is a brand's name."""
    if not rows.any():
        return rows
    labels, _ = distinct(grid.cells[column])
    return rows & ~np.isin(labels, labels[~rows & ~totals])


def _suspects(
    grid: Grid, sums: Sums, hints: dict[int, Array], totals: Array
) -> Iterator[tuple[int, Array]]:
    """Sets of rows to try as totals, each with its column, while the caller adds to `totals`.

    A set is left out of the sums that it is compared with. Since brands, subtotals and a grand
    total may all have the word, they are tried together and then apart, until no more are found.
    """
    found = -1
    while found < totals.sum():
        found = totals.sum()
        for i, hinted in hints.items():
            if not (hinted & ~totals).any():
                continue
            is_bare = each(grid.cells[i], is_just_the_word, bool)
            labels, _ = distinct(grid.cells[i])
            sets = [hinted, hinted & ~is_bare, hinted & _name_groups(sums, grid.cells[i])]
            bare_first = [*labels[hinted & is_bare & ~totals], *labels[hinted & ~totals]]
            sets += [labels == label for label in list(dict.fromkeys(bare_first))[:_MOST_LABELS]]
            for suspects in {rows.tobytes(): rows for rows in sets}.values():
                if (suspects & ~totals).any():
                    yield i, suspects & ~totals


def _name_groups(sums: Sums, labels: pd.Series) -> Array:
    """Which of these labels, like 'North Total', name a value that other rows have."""
    return each(labels, lambda label: _beside_the_word(label) in sums.label_values, bool)


def _adds_up(
    grid: Grid, sums: Sums, column: int, suspects: Array, totals: Array
) -> tuple[Array, Array]:
    """Return the suspects whose label mostly adds up other rows, and those of which that is sure.

    A match says more if it sums several rows, if the label is plainly a total's, like 'Subtotal'
    or 'North Total', and if the numbers vary. It takes two of the three to be sure.
    """
    labels = pd.Series(each(grid.cells[column][suspects], key, object))
    numbers = grid.cells.loc[suspects, grid.quantities.chosen].set_axis(labels)
    is_bare = each(labels, is_just_the_word, bool)
    is_plain = is_bare | _name_groups(sums, labels)
    is_average = each(labels, lambda label: bool(re.fullmatch(f"(?:{_MEAN}):?", label)), bool)
    has_sales = sums.sizes[suspects].any(axis=1)

    def mostly(holds: Array) -> Array:
        shares = pd.Series(holds).groupby(labels[has_sales]).mean()
        return labels.isin(shares.index[shares > 0.5]).to_numpy()

    kinds = numbers[has_sales].stack().groupby(level=0).nunique()
    varies = labels.isin(kinds.index[kinds >= _FEWEST_VALUES]).to_numpy()
    found = sums.matches(suspects, totals, column)
    sums_several = found.summed > 1
    equals_one = found.summed == 1
    is_sure = mostly((sums_several & (is_plain | varies)) | (equals_one & is_plain & varies))
    is_close = (is_plain & found.is_near) | (is_average & found.is_mean)
    is_likely = mostly(sums_several | (equals_one & (is_plain | varies)) | is_close)
    is_empty = is_bare & ~labels.isin(kinds.index).to_numpy()
    is_empty &= np.all([is_blank(numbers[i]) for i in grid.quantities.chosen], axis=0)
    is_total = suspects.copy()
    is_total[suspects] = is_sure | is_likely | is_empty
    is_certain = suspects.copy()
    is_certain[suspects] = is_sure | is_empty
    return is_total, is_certain


def _undated_subtotals(grid: Grid, sums: Sums, totals: Array) -> Array:
    """Rows with no date and no word that nearly all add up other rows, even under --fill-down."""
    found = np.zeros(len(totals), bool)
    if not grid.layout.dates:
        return found
    is_undated = (grid.typed[grid.layout.dates.columns[0]].to_numpy() == "") & ~totals
    if not is_undated.any():
        return found
    # Subtotals are alike in the cells that they leave empty.
    gaps = np.zeros(len(totals), int)
    for i in grid.layout.labels:
        gaps += is_blank(grid.typed[i])
    for count in np.unique(gaps[is_undated]):
        suspects = is_undated & (gaps == count) & sums.sizes.any(axis=1)
        if not suspects.any():
            continue
        summed = sums.matches(suspects, totals | found, None).summed
        if np.mean(summed > 0) >= _NEARLY_ALL and summed[summed > 1].sum() >= FEWEST_SUMMED:
            found |= suspects
    return found


def _has_no_product(grid: Grid, column: int, rows: Array) -> Array:
    """Those of these rows that name no product, so that the word stands in place of a name."""
    if not rows.any():
        return rows
    if grid.naming:
        return rows & np.all([is_blank(grid.cells[i]) for i in grid.by or grid.naming], axis=0)
    cells = grid.cells[column]
    is_single = ~cells.duplicated(keep=False).to_numpy()
    if grid.layout.dates:  # in a column that holds nothing else
        return rows & is_single & (rows | is_blank(cells)).all()
    is_first = np.all([is_blank(grid.cells[i]) for i in range(column)], axis=0)
    is_label = each(cells, is_just_the_word, bool)
    if not grid.across:  # the rows are periods, and none is called 'Total 2024'
        is_label |= each(cells, lambda cell: bool(_STARTS_WITH_IT.fullmatch(key(cell))), bool)
    return rows & is_single & is_first & is_label


def _doubts(grid: Grid, hints: dict[int, Array], unsure: Array) -> list[str]:
    if not unsure.any():
        return []
    labels = (tidy(cell) for i, hinted in hints.items() for cell in grid.cells[i][hinted & unsure])
    return [
        f"left out {brief(map(repr, dict.fromkeys(labels)), 3)} as a total, from row "
        f"{grid.cells.index[unsure.argmax()]}, though the numbers do not prove it; if those are "
        "sales, change that label"
    ]
