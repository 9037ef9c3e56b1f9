"""Whether each row's product was sold out, by --in-stock or --sold-out."""

import numpy as np

from basestock.checks import Array
from basestock.tables import counted

from ...flags import flag
from ...questions import Question
from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.cells import is_number, read_number, tidy
from ..spelling.values import map_cells
from ..where import value_key

_YES = {"yes", "y", "1", "t", "x", "ja", "j", "wahr", "oui", "vrai", "sí", "si", "sì", "sim", "да"}
_NO = {"no", "n", "0", "f", "nein", "falsch", "non", "faux", "nee", "nej", "não", "нет"}
_IN_WORDS = {"in stock": False, "available": False, "out of stock": True, "sold out": True}


def sold_out_rows(grid: Grid, matters: Array, options: ReadingOptions) -> Array:
    """Which rows found an empty shelf. Only a row that `matters` is asked about."""
    if grid.stockouts is None:
        return np.zeros(len(grid.cells), bool)
    yes_is_out = options.sold_out is not None
    meanings = dict.fromkeys(_YES, yes_is_out) | dict.fromkeys(_NO, not yes_is_out) | _IN_WORDS
    heading = grid.layout.names[grid.stockouts]
    given = flag("sold_out" if yes_is_out else "in_stock", heading)
    column = grid.cells[grid.stockouts]
    keys = map_cells(column, _key, object)
    is_blank = keys == ""
    is_out = map_cells(keys, lambda text: meanings.get(text, False), bool)
    unclear = matters & ~is_blank & ~map_cells(keys, meanings.__contains__, bool)
    if unclear.any():
        n = unclear.argmax()
        raise Question(
            f"row {column.index[n]}: {given} must be yes or no, true or false, or a number, not "
            f"{tidy(column.iloc[n])[:40]!r}"
        )
    # If only the stockouts are marked, an empty cell is plainly none.
    if (is_blank & matters).any() and (~is_blank & ~is_out).any() and not options.all_rows:
        rows = column.index[is_blank & matters]
        text = (
            f"{heading!r} is empty in {counted(len(rows), 'row')}, from row {rows[0]}. If the "
            "product was in stock there, give --all-rows; if an empty cell means the same as the "
            f"one above, give {flag('fill_down', heading)}; or else fill those cells"
        )
        grid.questions.append(Question(text))
    return is_out


def _key(cell: object) -> str:
    """A count above 0, such as of the units on hand, says yes."""
    if is_number(cell):
        return "1" if np.nanmax(read_number(cell)) > 0 else "0"
    return value_key(tidy(cell))
