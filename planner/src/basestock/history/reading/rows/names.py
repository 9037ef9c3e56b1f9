"""Which product each row is about, whatever the letter case and stray spaces of its name."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import brief, counted

from ...flags import quoted
from ...questions import Question
from ..account import Disposition
from ..options import Condition
from ..shape.grid import Grid
from ..spelling.cells import NEVER_CALCULATED, UNSAVED_FORMULA, folded, product_name
from ..spelling.values import map_cells
from ..where import as_spelt_in, by_column, meets_where, value_key

_MOST_UNNAMED = 0.05  # of the rows; a few may be tips or postage, and more are likely a layout
_SCIENTIFIC = re.compile(r"\d(?:[.,](?P<decimals>\d+))?[Ee]\+(?P<exponent>\d\d)")


@dataclass(frozen=True)
class Name:
    by_heading: dict[str, str]
    spellings: tuple[str, ...]  # if several were merged


@dataclass(frozen=True)
class Naming:
    """Which product each row belongs to.

    A row's `group` is an index into `names`. A product that --where does not pick has a higher
    number, and a row that is no product's sale has −1. Its `disposition` says whether it is used.
    """

    names: list[Name]
    group: Array
    disposition: Array
    warnings: list[str]

    @property
    def parts(self) -> list[str]:
        """The distinct parts of the products' names, such as each store and each item."""
        parts = (part for name in self.names for part in name.by_heading.values())
        return list(dict.fromkeys(parts))

    def only(self, rows: Array) -> "Naming":
        return replace(self, group=self.group[rows], disposition=self.disposition[rows])


def name_rows(grid: Grid) -> Naming:
    """Apply --where, and group the rows into products by their --by columns."""
    columns = list(dict.fromkeys([*grid.by, *dict(grid.where)]))
    index = pd.RangeIndex(len(grid.cells))
    names = pd.DataFrame(
        {i: map_cells(grid.cells[i], product_name, object) for i in columns}, index
    )
    keys = pd.DataFrame({i: map_cells(names[i], folded, object) for i in columns}, index)
    where = {i: as_spelt_in(keys[i], own) for i, own in by_column(grid.where).items()}
    warnings = _warnings_about_where(grid, keys, where)
    picked = np.ones(len(index), bool)
    is_sale = np.ones(len(index), bool)
    for i, conditions in where.items():
        _refuse_absent(keys[i][picked], conditions)
        meets = meets_where(keys[i], conditions)
        picked &= meets
        if i not in grid.naming:  # such as cancelled orders
            is_sale &= meets
    if not picked.any():
        raise ValueError("--where leaves no rows")
    _refuse_formulas(grid, picked)
    unnamed = _unnamed(grid, keys)
    warnings += _warnings_about_blanks(grid, keys[picked], unnamed[picked])
    used = picked & ~unnamed
    group = np.full(len(index), -1)
    group[used] = _groups(keys[used], grid.by)
    others = is_sale & ~picked & ~unnamed
    group[others] = group.max() + 1 + _groups(keys[others], grid.naming)
    disposition = np.select(
        [used, picked], [Disposition.USED, Disposition.NO_NAME], Disposition.NOT_PICKED
    )
    return Naming(_names(grid, names[used], group[used]), group, disposition, warnings)


def warnings_about_encoding(grid: Grid, naming: Naming) -> list[str]:
    """Warn if the products' names depend on a code page that was only guessed."""
    if not (grid.by and grid.source.guess) or "".join(naming.parts).isascii():
        return []
    return [
        f"the file is not UTF-8, and was read as {grid.source.guess}; if the products' names "
        "look wrong, give --encoding"
    ]


def warnings_about_barcodes(naming: Naming) -> list[str]:
    """Warn of names like 5.01235E+12, which a spreadsheet makes of a long number."""
    shortened = [part for part in naming.parts if _has_lost_digits(part)]
    if not shortened:
        return []
    return [
        f"a spreadsheet has shortened the codes {brief(map(repr, shortened), 3)}, so each may "
        "stand for several products, whose sales are added together; export that column as text, "
        "or give --by another column"
    ]


def _has_lost_digits(name: str) -> bool:
    found = _SCIENTIFIC.fullmatch(name)
    return bool(found and len(found["decimals"] or "") < int(found["exponent"]))


def _groups(keys: pd.DataFrame, columns: list[int]) -> Array:
    if not columns:
        return np.zeros(len(keys), int)
    return keys.groupby(columns, sort=False).ngroup().to_numpy()


def _refuse_absent(keys: pd.Series, conditions: list[Condition]) -> None:
    """Raise if --where asks for a value that no row has, which is probably a typing error."""
    wanted = [value_key(condition.value) for condition in conditions if condition.keeps]
    known = keys.unique().tolist()
    if absent := [value for value in wanted if value not in known]:
        hints = brief(get_close_matches(absent[0], known) or known)
        heading = conditions[0].heading
        raise ValueError(f"no row has {heading}={absent[0]}; there are rows for {hints}")


def _refuse_formulas(grid: Grid, picked: Array) -> None:
    for i in grid.by if grid.source.delimiter is None else ():  # text files have none
        rows = grid.cells.index[picked & (grid.cells[i] == UNSAVED_FORMULA)]
        if len(rows):
            raise ValueError(f"row {rows[0]}: {grid.layout.names[i]!r} is {NEVER_CALCULATED}")


def _as_above(heading: str) -> str:
    return f"if an empty cell means the same as the one above, give --fill-down {quoted(heading)}"


def _warnings_about_where(
    grid: Grid, keys: pd.DataFrame, where: dict[int, list[Condition]]
) -> list[str]:
    warnings = []
    for i, conditions in where.items():
        heading = grid.layout.names[i]
        known = keys[i].unique().tolist()
        for condition in conditions:
            if not condition.keeps and value_key(condition.value) not in known:
                warnings.append(
                    f"no row has {heading}={condition.value}, so --where leaves none out for it; "
                    f"there are rows for {brief(filter(None, known))}"
                )
        if "" in known and all(value_key(each.value) for each in conditions):
            rows = counted(int((keys[i] == "").sum()), "row")
            effect = "leaves out" if any(each.keeps for each in conditions) else "keeps"
            warnings.append(
                f"{heading!r} is empty in {rows}, which --where {effect}; {_as_above(heading)}"
            )
    return warnings


def _unnamed(grid: Grid, keys: pd.DataFrame) -> Array:
    """Which rows have no product name. Only its last parts, such as a variant, may be empty."""
    unnamed = np.zeros(len(keys), bool)
    if not grid.by:
        return unnamed
    blank = (keys[sorted(grid.by)] == "").to_numpy()
    return blank[:, 0] | (blank[:, :-1] & ~blank[:, 1:]).any(axis=1)


def _warnings_about_blanks(grid: Grid, keys: pd.DataFrame, unnamed: Array) -> list[str]:
    warnings = []
    for i in sorted(grid.by):
        blank = (keys[i] == "").to_numpy()
        if not blank.any():
            continue
        heading = grid.layout.names[i]
        first = grid.cells.index[keys.index[blank.argmax()]]
        found = f"{heading!r} is empty in {counted(int(blank.sum()), 'row')}, from row {first}"
        leave_out = f"to leave those rows out, give --where {quoted(heading + '!=')}"
        if np.mean(blank & unnamed) > _MOST_UNNAMED:
            text = f"{found}, and an empty name is no product; {_as_above(heading)}; {leave_out}"
            raise Question(text, {"fill_down": heading}, alternative="where")
        if (blank & unnamed).any():
            confirm = f"if they are no product's sales, give --where {quoted(heading + '!=')}"
            warnings.append(f"{found}, and those are left out; {_as_above(heading)}; {confirm}")
        else:
            warnings.append(f"{found}, and those are planned apart; {_as_above(heading)}")
    return warnings


def _names(grid: Grid, names: pd.DataFrame, group: Array) -> list[Name]:
    spellings: dict[int, list[list[str]]] = {}
    distinct = names.assign(group=group)[["group", *grid.naming]].drop_duplicates()
    for number, *parts in distinct.itertuples(index=False):
        spellings.setdefault(number, []).append(parts)
    headings = [grid.layout.names[i] for i in grid.by or grid.naming]
    return [_name(headings, rows) for rows in spellings.values()]


def _name(headings: list[str], spellings: list[list[str]]) -> Name:
    texts = [" / ".join(parts) for parts in spellings]
    keys = [folded(text) for text in texts]
    merged = tuple(text for text in texts if keys.count(folded(text)) > 1)
    by_heading = {}
    for n, heading in enumerate(headings):
        # Several values of --where make one product, whose name lists each as first spelt.
        values = {folded(parts[n]): parts[n] for parts in reversed(spellings)}
        by_heading[heading] = " + ".join(sorted(values.values()))
    return Name(by_heading, merged)
