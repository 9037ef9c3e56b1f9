"""Which product each row is about, whatever the letter case and stray spaces of its name."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from basestock.checks import Array

from ..account import Disposition
from ..shape.grid import Grid
from ..spelling.cells import folded, product_name
from ..spelling.values import combined_codes
from ..where import picked_rows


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

    def only(self, rows: Array) -> "Naming":
        return replace(self, group=self.group[rows], disposition=self.disposition[rows])


def name_rows(grid: Grid) -> Naming:
    """Apply --where, and group the rows into products by their --by columns."""
    # A name is worked out once for each way in which it is written.
    columns = [grid.cells[i] for i in grid.naming]
    ways = combined_codes(columns) if columns else np.zeros(len(grid.cells), int)
    firsts = pd.Series(ways).drop_duplicates().index
    names = grid.cells.iloc[firsts][grid.naming].map(product_name).reset_index(drop=True)
    keys = names.map(folded)
    picked = picked_rows(grid.cells, grid.where)
    if not picked.any():
        raise ValueError("--where leaves no rows")
    filters = [(i, condition) for i, condition in grid.where if i not in grid.naming]
    is_sale = picked_rows(grid.cells, filters)  # and not a cancelled order, say
    unnamed = _unnamed(grid, keys)[ways]
    used = picked & ~unnamed
    group = np.full(len(ways), -1)
    group[used] = pd.factorize(_groups(keys, grid.by)[ways[used]])[0]
    others = is_sale & ~picked & ~unnamed
    group[others] = group.max() + 1 + pd.factorize(_groups(keys, grid.naming)[ways[others]])[0]
    disposition = np.select(
        [used, picked], [Disposition.USED, Disposition.NO_NAME], Disposition.NOT_PICKED
    )
    in_use = pd.Series(group[used], ways[used]).groupby(level=0, sort=False).first()
    return Naming(_names(grid, names.loc[in_use.index], in_use.to_numpy()), group, disposition)


def _groups(keys: pd.DataFrame, columns: list[int]) -> Array:
    if not columns:
        return np.zeros(len(keys), int)
    return keys.groupby(columns, sort=False).ngroup().to_numpy()


def _unnamed(grid: Grid, keys: pd.DataFrame) -> Array:
    """Which rows have no product name. Only its last parts, such as a variant, may be empty."""
    if not grid.by:
        return np.zeros(len(keys), bool)
    blank = (keys[sorted(grid.by)] == "").to_numpy()
    return blank[:, 0] | (blank[:, :-1] & ~blank[:, 1:]).any(axis=1)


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
