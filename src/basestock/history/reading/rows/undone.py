"""Rows that a cell shows to be cancelled, refunded or returned."""

import re

from ....checks import Array
from ....tables import brief, counted
from ...flags import quoted
from ..shape.grid import Grid, is_blank
from ..spelling.cells import key, tidy
from ..spelling.values import distinct, each
from .in_stock import says_no

_MOST_STATES = 50  # in a column that tells how an order ended
_UNDONE = (
    r"cancel+(?:ed|ation)?|refund(?:ed|s)?|void(?:ed)?|fail(?:ed|ure)|return(?:ed|s)?|declined|"
    r"rejected|chargeback|credit (?:note|memo)|storn\w*|gutschrift|retoure|erstatt\w+|annul\w+|"
    r"rembours\w+|cancelad[oa]|anulad[oa]|reembols\w+|devoluci[oó]n|geannuleerd"
)
_STATE = re.compile(rf"(?:[a-z]+[ _-]+)?(?:{_UNDONE})(?:[ _-]+(?:by|to|order|payment|item)\b.*)?")
_STATE_HEADING = re.compile(rf"(?:is[ _]?)?(?:{_UNDONE})(?:[ _]?(?:at|on|date|flag))?\??")


def says_undone(cell: object) -> bool:
    return bool(_STATE.fullmatch(key(cell)))


def doubts_about_undone(grid: Grid, selling: Array) -> list[str]:
    """Warn of `selling` rows, which count as sales, if a cell says that they were undone."""
    warnings = []
    taken = {*grid.naming, *grid.quantities.all}
    labels = set(grid.layout.labels)
    for i, heading in enumerate(grid.layout.names):
        is_flag = _STATE_HEADING.fullmatch(key(heading))
        if i in taken or not (is_flag or i in labels):
            continue
        column = grid.cells[i][selling]
        if is_flag:
            undone = ~is_blank(column) & ~each(column, says_no, bool)
            usual = tidy(column[~undone].iloc[0]) if not undone.all() else ""
            flags = "--where " + quoted(f"{heading}={usual}")
            what = "is set"
        elif len(values := distinct(column)[1]) <= _MOST_STATES:
            states = [tidy(value) for value in values if says_undone(value)]
            undone = each(column, says_undone, bool)
            flags = " ".join("--where " + quoted(f"{heading}!={state}") for state in states)
            what = f"is {brief(map(repr, states))}"
        else:
            continue
        if undone.any():
            warnings.append(
                f"{heading!r} {what} in {counted(int(undone.sum()), 'row')}, counted as sales; "
                f"to leave those out, give {flags}"
            )
    return warnings
