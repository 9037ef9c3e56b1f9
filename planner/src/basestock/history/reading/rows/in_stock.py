"""Whether each row's product was in stock."""

import numpy as np

from basestock.checks import Array
from basestock.tables import counted

from ...flags import quoted
from ..shape.grid import Grid, is_blank
from ..spelling.cells import key, tidy
from ..spelling.headings import Role, suggests
from ..spelling.values import map_cells

_YES = {"yes", "y", "1", "1.0", "true", "t", "ja", "wahr", "oui", "vrai", "sí", "si", "in stock"}
_NO = {"no", "n", "0", "0.0", "false", "f", "nein", "falsch", "non", "faux", "out of stock"}


def says_no(cell: object) -> bool:
    return key(cell) in _NO


def sold_out_rows(grid: Grid, matters: Array) -> tuple[Array, list[str]]:
    """Where --in-stock says no, and any warning. Only a row that `matters` can stop the run."""
    if grid.in_stock is None:
        return np.zeros(len(grid.cells), bool), []
    column = grid.cells[grid.in_stock]
    heading = grid.layout.names[grid.in_stock]
    blank = is_blank(column)
    unclear = ~blank & ~map_cells(column, lambda cell: key(cell) in _YES or key(cell) in _NO, bool)
    unclear &= matters
    blank &= matters
    if unclear.any():
        n = unclear.argmax()
        raise ValueError(
            f"row {column.index[n]}: --in-stock {heading!r} must be yes or no, 1 or 0, or true "
            f"or false, not {tidy(column.iloc[n])[:40]!r}"
        )
    warnings = []
    if blank.any():
        rows = counted(int(blank.sum()), "row")
        warnings.append(f"{heading!r} is empty in {rows}, which is taken as in stock")
    return map_cells(column, says_no, bool), warnings


def warnings_about_stockouts(grid: Grid, used: Array) -> list[str]:
    """Warn of a column that tells of empty shelves, in a run without --in-stock."""
    warnings = []
    for i in grid.spare:
        heading = grid.layout.names[i]
        if suggests(heading, Role.IN_STOCK) and map_cells(grid.cells[i][used], says_no, bool).any():
            warnings.append(
                f"{heading!r} shows days with an empty shelf, which are taken as days of low "
                f"demand; if it says yes or no, give --in-stock {quoted(heading)}"
            )
        elif suggests(heading, Role.OUT_OF_STOCK):
            warnings.append(
                f"{heading!r} is not used, so an empty shelf is taken as low demand; give "
                "--in-stock with a column that says yes where the product was in stock"
            )
    return warnings
