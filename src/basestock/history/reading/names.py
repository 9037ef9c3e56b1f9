"""Which product each row is about, whatever the letter case and spacing of its name."""

from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from ...checks import Array
from ...tables import brief
from .cells import folded, product_name
from .records import each


@dataclass(frozen=True)
class Product:
    names: dict[str, str]  # by heading
    spellings: tuple[str, ...]  # if several were merged
    column: str = ""  # of its quantities


def find_products(
    cells: Any, headings: list[str], by: list[int], where: list[tuple[int, Any]]
) -> tuple[Array, list[Product]]:
    """Each row's index into the products, or -1 if `where` leaves it out; and the products."""
    columns = list(dict.fromkeys([*by, *dict(where)]))
    names = pd.DataFrame({i: each(cells[i], product_name, object) for i in columns}, cells.index)
    keys = pd.DataFrame({i: each(names[i], folded, object) for i in columns}, cells.index)
    chosen = np.ones(len(cells), bool)
    for i in dict(where):
        wanted = [folded(product_name(value)) for j, value in where if j == i]
        known = keys.loc[chosen, i].unique().tolist()
        if absent := [value for value in wanted if value not in known]:
            hints = brief(get_close_matches(absent[0], known) or known)
            raise ValueError(f"no row has {headings[i]}={absent[0]}; there are rows for {hints}")
        chosen &= keys[i].isin(wanted).to_numpy()
    index = np.full(len(cells), -1)
    index[chosen] = keys[chosen].groupby(by, sort=False).ngroup() if by else 0
    spelt: dict[int, list[list[str]]] = {}
    for number, *row in names.assign(n=index).loc[chosen, ["n", *columns]].drop_duplicates().values:
        spelt.setdefault(number, []).append(row)
    shown = [headings[i] for i in by or columns]
    return index, [_product(shown, rows) for rows in spelt.values()]


def _product(headings: list[str], rows: list[list[str]]) -> Product:
    texts = [" / ".join(row) for row in rows]
    keys = [*map(folded, texts)]
    merged = tuple(text for text in texts if keys.count(folded(text)) > 1)
    # Several values of --where make one product, whose name lists them all.
    values = ({folded(name): name for name in column[::-1]} for column in zip(*rows, strict=True))
    names = (" + ".join(sorted(spellings.values())) for spellings in values)
    return Product(dict(zip(headings, names, strict=False)), merged)
