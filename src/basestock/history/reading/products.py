"""The table of each product's own stock, costs, lead time and pack size."""

import re
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from ...tables import brief
from . import records
from .cells import Row, filled, folded, key, product_name, tidy
from .headings import words
from .layout import Layout, headed
from .options import Reading
from .sources import Source, open_source
from .text import SAMPLE_ROWS

_LEAST_DISCOUNT = 0.5
_HEADINGS = {
    "stock": "stock|on hand|in stock|stock on hand|inventory",
    "on_order": "on order",
    "purchase_cost": "purchase cost|unit cost|purchase price",
    "holding_cost": "holding cost",
    "shortage_cost": "shortage cost",
    "order_cost": "order cost",
    "salvage_value": "salvage value",
    "final_backlog_cost": "final backlog cost",
    "discount": "discount",
    "service": "service|service level",
    "lead_time": "lead ?time(?: in)?(?: (days|weeks))?",
    "pack_size": "pack|pack ?size|case size",
}


@dataclass(frozen=True)
class Entry:
    names: dict[str, str]
    terms: dict[str, Any]
    fault: str


Entries = dict[tuple[str, ...], Entry]


def read_products(
    file: Any, keys: list[str], names: list[str], options: Reading
) -> tuple[Entries, list[str]]:
    """Each product's entry, by its folded names under `keys`, and warnings about the file.

    The `names` in the sales help to settle this file's code page.
    """
    try:
        return _read(open_source(file, Reading(by=(*keys, *names))), keys, options)
    except ValueError as error:
        raise ValueError(f"--products: {error}") from error


def _term(heading: Any) -> tuple[str, str] | None:
    """The term under a heading, and its unit, as in 'Lead time (days)'."""
    matches = (
        (term, re.fullmatch(names, words(tidy(heading)))) for term, names in _HEADINGS.items()
    )
    return next(((term, "".join(found.groups(""))) for term, found in matches if found), None)


def _read(source: Source, keys: list[str], options: Reading) -> tuple[Entries, list[str]]:
    dropped = records.Dropped()
    rows = list(records.without_blanks(source.rows, dropped))
    layout = _layout(rows[:SAMPLE_ROWS])
    terms = {i: term for i, name in enumerate(layout.names) if (term := _term(name))}
    if len({term for term, _ in terms.values()}) < len(terms):
        raise ValueError(
            f"two of these columns say the same: {brief(layout.names[i] for i in terms)}"
        )
    others = [i for i in range(len(layout.names)) if i not in terms]
    named = {key(name) for name in layout.names}
    # Products that are columns of the sales have no heading there, so they go by the first here.
    ids = [
        others[0] if k == "column" and k not in named and others else layout.find(k, "column")
        for k in keys
    ]
    cells = records.collect(rows, layout, list(terms), dropped)
    dated = np.zeros(len(cells), bool)
    cells = cells[records.sales_rows(cells, layout, list(terms), ids, dated, dropped)]
    sample = cells.iloc[:SAMPLE_ROWS, list(terms)].to_numpy().ravel().tolist()
    values = {
        i: _values(cells[i], *term, options.decimal, sample, source.delimiter)
        for i, term in terms.items()
    }
    entries: Entries = {}
    for n, (number, *row) in enumerate(cells[ids].itertuples()):
        names = dict(zip(keys, map(product_name, row), strict=True))
        own = {terms[i][0]: value for i in terms if (value := values[i][0][n]) is not None}
        if "on_order" in own:
            own["stock"] = own.get("stock", 0) + own.pop("on_order")
        fault = next((f"--products, {values[i][1][n]}" for i in terms if values[i][1][n]), "")
        known = tuple(map(folded, names.values()))
        if own.get("discount", 1) < _LEAST_DISCOUNT:
            fault = f"--products, row {number}: discount is a factor such as 0.995, not a price cut"
        if known in entries and (entries[known].terms != own or entries[known].fault):
            fault = f"--products lists it again in row {number}, with other values"
        entries[known] = Entry(names, own, fault)
    unused = [layout.names[i] for i in others if i not in ids]
    warning = (
        f"--products: ignored column {brief(map(repr, unused))}; it knows {', '.join(_HEADINGS)}"
    )
    return entries, [warning] * bool(unused)


def _layout(sample: list[Row]) -> Layout:
    for header, (_, row) in enumerate(islice(sample, len(sample) - 1 if sample else 0)):
        if filled(row) > 1 and any(map(_term, row)):
            return headed(sample, header, header + 1)
    raise ValueError(f"found no header above some products with any of: {', '.join(_HEADINGS)}")


def _values(
    column: Any, term: str, unit: str, decimal: str | None, sample: list[Any], delimiter: str | None
) -> tuple[list[Any], Any]:
    """A column's values, with None for an empty cell, and its faults."""
    suffix = {"service": "%", "lead_time": r"/\d+|d|days?|w|weeks?|months?"}.get(term, "$^")
    parts = [re.fullmatch(rf"(.+?) ?({suffix})", tidy(cell).lower()) for cell in column]
    cells = np.array([p[1] if p else cell for p, cell in zip(parts, column, strict=True)], object)
    if term.endswith(("cost", "value")):
        cells = records.each(cells, lambda c: c.strip(" $€£¥") if isinstance(c, str) else c, object)
    numbers, faults = records.read_numbers(cells, column.index, decimal, sample, delimiter == ",")

    def value(number: float, unit: str) -> Any:
        if unit == "%":
            return number / 100
        return f"{np.format_float_positional(number, trim='-')}{unit}" if unit else number

    units = [part[2] if part else unit for part in parts]
    return [
        None if np.isnan(n) else value(n, u) for n, u in zip(numbers.tolist(), units, strict=True)
    ], faults
