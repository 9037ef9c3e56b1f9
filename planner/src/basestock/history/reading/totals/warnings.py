"""Warnings about a row with a total word that may have been judged wrongly."""

import numpy as np

from basestock.checks import Array
from basestock.tables import brief

from ...flags import quoted
from ..rows.names import Naming
from ..shape.grid import Grid
from ..spelling.cells import tidy
from ..spelling.total_words import is_total_word
from ..spelling.values import distinct
from .evidence import over_kind, varies
from .labels import Labels
from .sums import Sums


def warnings_about_totals(
    grid: Grid, columns: list[Labels], sums: Sums, totals: Array, by_shape: Array
) -> list[str]:
    """Name the rows that were left out though they do not add up, or may do so by chance."""
    if not totals.any():
        return []
    unproved = totals.copy()
    has_total_word = np.zeros(len(totals), bool)
    for labels in columns:
        rows = labels.has_total_word & totals
        has_total_word |= rows
        if rows.any():
            unproved[rows] &= ~_are_proved(labels, rows, sums, totals, by_shape)
    unproved &= has_total_word
    unproved[unproved] = ~grid.only(unproved).are_blank(grid.quantities.chosen)
    if not unproved.any():
        return []
    names = [
        tidy(cell)
        for own in columns
        for cell in grid.cells[own.column][own.has_total_word & unproved]
    ]
    return [
        f"left out {brief(map(repr, dict.fromkeys(names)), 3)} as a total, from row "
        f"{grid.cells.index[unproved.argmax()]}, though the numbers do not prove it; if those are "
        "sales, change that label"
    ]


def _are_proved(labels: Labels, rows: Array, sums: Sums, totals: Array, by_shape: Array) -> Array:
    """Whether each of these totals is an exact sum, and had more than chance to show it."""
    kinds = labels.kinds[rows]
    blocks = sums.compare(rows, labels.kinds, totals)
    is_sum = np.any([block.is_sum for block in blocks], axis=0)
    is_sum_of_several = np.any([block.is_sum & block.has_several for block in blocks], axis=0)
    is_no_chance = over_kind(is_sum_of_several, kinds) > 0
    is_no_chance &= labels.is_plain[rows] | varies(kinds, sums.units[rows])
    return is_sum & (by_shape[rows] | is_no_chance)


def warnings_about_remarks(
    grid: Grid, columns: list[Labels], sums: Sums, totals: Array
) -> list[str]:
    """Name the rows like 'Week subtotal' that count as sales, if they are twice as large."""
    warnings = []
    for labels in columns:
        kept = labels.is_never_a_name & ~labels.is_bare & ~totals
        others = ~labels.has_total_word & ~totals
        if kept.any() and others.any() and sums.sizes[kept].mean() > 2 * sums.sizes[others].mean():
            label = tidy(grid.cells[labels.column][kept].iloc[0])
            warnings.append(_about_kept(label, grid.layout.names[labels.column]))
    return warnings


def _about_kept(label: str, heading: str) -> str:
    return (
        f"rows with {label!r} count as sales, since they are not sums of others; if they are "
        "totals, give --where " + quoted(f"{heading}!={label}")
    )


def warnings_about_kept_totals(grid: Grid, naming: Naming, is_used: Array) -> list[str]:
    """Warn of rows labelled just 'Total', say, that are taken as sales."""
    warnings = [
        f"{part!r} is planned as a product, since its rows are not sums of others; if it is a "
        "total, leave it out with --where"
        for part in sorted(filter(is_total_word, naming.parts))
    ]
    picking = {i for i, condition in grid.where if condition.keeps}
    for i in sorted(set(grid.layout.labels) - set(grid.by) - picking):
        for label in _bare_words(grid.cells[i].to_numpy(), is_used):
            warnings.append(_about_kept(label, grid.layout.names[i]))
    return warnings


def _bare_words(column: Array, is_used: Array) -> list[str]:
    """The labels of used rows that are a bare total word, unless all rows have it."""
    labels = distinct(column)[1]
    if len(labels) == 1 or not any(map(is_total_word, labels)):
        return []
    used = distinct(column[is_used])[1]
    return list(dict.fromkeys(tidy(label) for label in used if is_total_word(label)))
