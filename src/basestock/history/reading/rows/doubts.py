"""Signs that the rows are not what the flags take them for. What cannot be right stops the run."""

import re

import numpy as np

from ....checks import Array
from ....tables import brief, counted
from ...flags import Flags, quoted, refusal
from ..options import ReadingOptions
from ..shape.columns import COUNTING
from ..shape.grid import Grid, is_blank
from ..shape.layout import Layout
from ..spelling.cells import key, tidy
from ..spelling.headings import says
from ..spelling.values import distinct, each
from .names import Naming
from .quantities import says_no
from .totals import is_just_the_word

_FEWEST_SERIALS = 8
_ONE_WAY = 0.8  # of a serial number's steps, net; a log need not be in perfect order
_MOST_STATES = 50  # in a column that tells how an order ended
_UNDONE = (
    r"cancel+(?:ed|ation)?|refund(?:ed|s)?|void(?:ed)?|fail(?:ed|ure)|return(?:ed|s)?|declined|"
    r"rejected|chargeback|credit (?:note|memo)|storn\w*|gutschrift|retoure|erstatt\w+|annul\w+|"
    r"rembours\w+|cancelad[oa]|anulad[oa]|reembols\w+|devoluci[oó]n|geannuleerd"
)
_STATE = re.compile(rf"(?:[a-z]+[ _-]+)?(?:{_UNDONE})(?:[ _-]+(?:by|to|order|payment|item)\b.*)?")
_STATE_HEADING = re.compile(rf"(?:is[ _]?)?(?:{_UNDONE})(?:[ _]?(?:at|on|date|flag))?\??")


def doubts(
    grid: Grid, naming: Naming, days: Array, values: Array, options: ReadingOptions
) -> list[str]:
    """Warn of rows and columns that may not be sales, and raise if they cannot be.

    `days` and `values` have a row for each row of the grid.
    """
    used = (naming.group >= 0) & (naming.group < len(naming.names))
    warnings = _about_names(grid, naming)
    warnings += _about_undone(grid, used & (values > 0).any(axis=1))
    if grid.across:
        return warnings
    if options.forecast and grid.in_stock is None:
        warnings += _about_empty_shelves(grid, used)
    if options.count:
        names = [grid.layout.names[i] for i in grid.layout.numeric]
        return warnings + [
            f"--count ignores column {name!r}; to add that up, leave out --count"
            for name in names
            if says(name, "quantity")
        ]
    dates = np.unique(days)
    is_log = bool(len(dates) < len(days) and np.diff(dates).min(initial=7) < 7)
    for i, column in zip(grid.quantities.chosen, values.T, strict=False):
        warnings += _about_quantity(grid.layout, i, column, is_log, bool(options.column))
    return warnings


def _about_names(grid: Grid, naming: Naming) -> list[str]:
    if not grid.by:
        return _about_kept_totals(grid)
    parts = {part for name in naming.names for part in name.by_heading.values()}
    warnings = [
        f"{part!r} is planned as a product, since its rows are not sums of others; if it is a "
        "total, leave it out with --where"
        for part in sorted(filter(is_just_the_word, parts))
    ]
    if grid.source.guess and not "".join(parts).isascii():
        warnings.append(
            f"the file is not UTF-8, and was read as {grid.source.guess}; if the products' names "
            "look wrong, give --encoding"
        )
    return warnings


def _about_kept_totals(grid: Grid) -> list[str]:
    """Warn of rows labelled 'Subtotal', say, that are taken as sales since they add up nothing."""
    return [
        f"rows with {tidy(label)!r} count as sales, since they are not sums of others; if they "
        "are totals, give --where " + quoted(f"{grid.layout.names[i]}!={tidy(label)}")
        for i in grid.layout.labels
        if i not in dict(grid.where)
        for label in distinct(grid.cells[i])[1]
        if is_just_the_word(label)
    ]


def _about_undone(grid: Grid, selling: Array) -> list[str]:
    """Rows that are counted as sales, though a cell says that they were cancelled or refunded."""
    warnings = []
    for i, heading in enumerate(grid.layout.names):
        if i in grid.naming or i in grid.quantities.all:
            continue
        column = grid.cells[i][selling]
        if _STATE_HEADING.fullmatch(key(heading)):
            undone = ~is_blank(column) & ~each(column, says_no, bool)
            usual = tidy(column[~undone].iloc[0]) if not undone.all() else ""
            flags = "--where " + quoted(f"{heading}={usual}")
            what = "is set"
        elif i in grid.layout.labels and len(values := distinct(column)[1]) <= _MOST_STATES:
            states = [tidy(value) for value in values if _STATE.fullmatch(key(value))]
            undone = each(column, lambda cell: bool(_STATE.fullmatch(key(cell))), bool)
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


def _about_empty_shelves(grid: Grid, used: Array) -> list[str]:
    warnings = []
    for i in grid.spare:
        heading = grid.layout.names[i]
        if says(heading, "in stock") and each(grid.cells[i][used], says_no, bool).any():
            warnings.append(
                f"{heading!r} shows days with an empty shelf, which are taken as days of low "
                f"demand; if it says yes or no, give --in-stock {quoted(heading)}"
            )
        elif says(heading, "out of stock"):
            warnings.append(
                f"{heading!r} is not used, so an empty shelf is taken as low demand; give "
                "--in-stock with a column that says yes where the product was in stock"
            )
    return warnings


def _about_quantity(layout: Layout, i: int, values: Array, is_log: bool, asked: bool) -> list[str]:
    name = layout.names[i]
    values = values[~np.isnan(values)]
    others = [layout.names[j] for j in layout.numeric if j != i]
    flags: Flags = {"count": True} if is_log and not asked else {}
    if better := [other for other in others if says(other, "quantity")]:
        flags = {"column": better[0]}
        remedy = f"for units, give --column {quoted(better[0])}"
    else:
        remedy = COUNTING if is_log else "name a column of units with --column"
    unnamed = not says(name, "counted")
    signs = [says(name, "maybe identifier"), _is_serial(values)]
    if not unnamed or (values % 1).any():
        signs = [False]
    # In a log, one sign is enough, unless the column was asked for. Then a product such as
    # 'Mobile phone' is told from an identifier by its small numbers.
    could_be = not asked or _is_serial(values) or (values >= 1000).all()
    is_named = says(name, "identifier") and could_be
    if is_named or all(signs) or (any(signs) and is_log and not asked):
        raise refusal(f"column {name!r} holds identifiers, not quantities; {remedy}", **flags)
    cents = np.array_equal(values, values.round(2)) and not np.array_equal(values, values.round(1))
    if says(name, "money") or (cents and (says(name, "maybe money") or (is_log and unnamed))):
        return [f"column {name!r} looks like money, and then so is the order; {remedy}"]
    large = is_log and (any(signs) or says(name, "maybe money") or (values >= 1000).all())
    if unnamed and (large or says(name, "identifier", "maybe identifier")):
        return [f"column {name!r} may hold money or identifiers, not quantities; {remedy}"]
    return []


def _is_serial(values: Array) -> bool:
    if len(np.unique(values)) < _FEWEST_SERIALS:
        return False
    steps = np.diff(values)
    one_way = abs(np.sign(steps).sum()) > _ONE_WAY * np.count_nonzero(steps)
    return bool(one_way and np.median(abs(steps)) <= 1)
