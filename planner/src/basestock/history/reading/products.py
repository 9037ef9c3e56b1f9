"""The table of each product's own stock, costs, lead time and pack size."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import brief

from ..flags import flag
from ..questions import Question
from .account import SetAside
from .files.sources import Content, Given, Source, loaded, open_source
from .files.text import SAMPLE_ROWS, EncodingError
from .files.workbooks import SheetTest
from .options import ReadingOptions
from .rows.non_sales import sales_rows
from .shape.columns import QuantityColumns
from .shape.grid import Grid, collect, is_blank, without_blanks
from .shape.layout import Layout, headed
from .spelling.cells import Row, filled, folded, key, product_name, tidy
from .spelling.harmless import is_a_price
from .spelling.headings import Role, suggests, words
from .spelling.total_words import is_total_word
from .spelling.values import DecimalClues, map_cells, read_numbers
from .where import picked_rows, value_key

_LEAST_DISCOUNT = 0.5
_HEADINGS = {
    "stock": "stock|on hand|in stock|stock on hand|inventory",
    "on_order": "on order",
    "purchase_cost": "purchase cost|unit cost|purchase price",
    "holding_cost": "holding cost",
    "shortage_cost": "shortage cost",
    "lost_sale_cost": "lost sales? cost",
    "order_cost": "order cost",
    "salvage_value": "salvage value",
    "final_backlog_cost": "final backlog cost",
    "discount": "discount",
    "service": "service|service level",
    "lead_time": "lead ?time(?: in)?(?: (days|weeks))?",
    "pack_size": "pack|pack ?size|case size",
}
_TERMS = (
    f"the terms are {', '.join(_HEADINGS)}; lead_time is in periods, and lead_time_days in days"
)
_DECLARE = f"say what a column holds, as in --products-column COL=stock; {_TERMS}"
_IGNORE = "To pass over a column, give --products-column COL=ignore"
_PERHAPS_THE_STOCK = {"amount", "amt", "total", "stock no", "stock nr", "stock number"}
_IN_EVERY_ORDER_SHEET = {"forecast", "level", "order"}
_OF_ORDER_SHEETS = {
    *_IN_EVERY_ORDER_SHEET,
    *("reorder_point", "packs", "time_in_stock", "fill_rate", "recent_sales"),
}
_AMOUNT = re.compile(r"\W?\d[\d.,' ]*(?:%|[^\W\d]{1,6})?")  # perhaps with a unit, as in '3 days'
_SUFFIXES = {"service": "%", "lead_time": r"/\d+|d|days?|w|weeks?|months?"}

Term = tuple[str, str]  # its name, and the unit that its heading gives
Value = float | str  # a lead time may have a unit


@dataclass(frozen=True)
class Listing:
    names: dict[str, str]
    terms: dict[str, Value]
    error: Question | None


Listings = dict[tuple[str, ...], Listing]


@dataclass(frozen=True)
class ProductsTable:
    """The cells of --products, before the sales have said which columns name a product."""

    grid: Grid
    terms: dict[int, Term]  # by column
    questions: list[Question]

    @property
    def has_stocks(self) -> bool:
        return any(term == "stock" for term, _ in self.terms.values())


@contextmanager
def _naming_the_flag() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise Question(f"--products: {error}") from error


@_naming_the_flag()
def open_products(file: Given, options: ReadingOptions) -> ProductsTable:
    """Find the header of --products, and the term that each of its columns holds."""
    declared = dict(map(_declaration, options.products_column))

    def term_of(heading: object) -> Term | None:
        term = declared.get(key(heading), heading)
        if term == "lead_time" and (unit := re.search(r"\b(?:days|weeks)\b", words(tidy(heading)))):
            term = f"lead time in {unit[0]}"
        return _term(term)

    def is_header(row: Sequence[object]) -> bool:
        return filled(row) > 1 and any(term_of(cell) or key(cell) in declared for cell in row)

    source = _open(loaded(file), options, lambda rows: any(map(is_header, rows)))
    rows = list(without_blanks(source.rows, SetAside()))
    layout = _layout(rows[:SAMPLE_ROWS], is_header)
    for heading in declared.keys() - map(key, layout.names):
        layout.find(heading, "--products-column")
    terms = {i: term for i, name in enumerate(layout.names) if (term := term_of(name))}
    if len({term for term, _ in terms.values()}) < len(terms):
        same = brief(layout.names[i] for i in terms)
        raise ValueError(f"two of these columns say the same: {same}. {_IGNORE}")
    cells = collect(rows, layout, list(terms), SetAside())
    columns = QuantityColumns(list(terms))
    grid = Grid(source, layout, None, columns, [], [], None, None, cells, cells, [])
    named = {key(name) for text in options.names for name in (text, *text.split(","))}
    table = ProductsTable(grid, terms, [])
    unknown = [
        i
        for i, name in enumerate(layout.names)
        if i not in terms and key(name) not in {*named, *declared} and _may_be_a_term(table, i)
    ]
    return replace(table, questions=[_what_is(grid, unknown)] if unknown else [])


def _declaration(text: str) -> tuple[str, str]:
    heading, _, term = text.rpartition("=")
    if not heading or not (term == "ignore" or _term(term)):
        raise ValueError(f"--products-column must be like Left=stock, not {text!r}; {_TERMS}")
    return key(heading), term


def _open(content: Content | Given, options: ReadingOptions, wanted: SheetTest) -> Source:
    """An order sheet is UTF-8 whatever the sales are, so --encoding is for a file that is not."""
    try:
        return open_source(content, ReadingOptions(sheet=options.sheet), wanted)
    except EncodingError:
        return open_source(content, ReadingOptions(encoding=options.encoding), wanted)


def _term(heading: object) -> Term | None:
    """Return the term that a heading names and its unit, as for 'Lead time (days)'; or None."""
    for term, names in _HEADINGS.items():
        if found := re.fullmatch(names, words(tidy(heading))):
            return term, "".join(found.groups(""))
    return None


def _layout(sample: list[Row], is_header: Callable[[Sequence[object]], bool]) -> Layout:
    for header, (_, row) in enumerate(sample[:-1]):
        if is_header(row):
            return headed(sample, header, header + 1)
    _, widest = max(sample, key=lambda row: filled(row[1]), default=(0, ()))
    if is_header(widest) or not filled(widest):
        raise ValueError("found no header with products under it")
    headings = brief(repr(tidy(cell)) for cell in widest)
    raise ValueError(f"none of its headings is known: {headings}; {_DECLARE}")


def _may_be_a_term(table: ProductsTable, column: int) -> bool:
    """Whether a column has numbers, and is not known as names, codes, prices or our own results."""
    grid = table.grid
    headings = [key(name) for name in grid.layout.names]
    heading = grid.layout.names[column]
    if set(headings) >= _IN_EVERY_ORDER_SHEET and key(heading) in _OF_ORDER_SHEETS:
        return False
    is_known = suggests(heading, Role.IDENTIFIER) or is_a_price(heading)
    may_be_stock = not table.has_stocks and words(heading) in _PERHAPS_THE_STOCK
    if column == 0 or (is_known and not may_be_stock):
        return False
    cells = [tidy(cell) for cell in grid.cells[column] if tidy(cell)]
    return 2 * sum(bool(_AMOUNT.fullmatch(cell)) for cell in cells) > len(cells)


def _what_is(grid: Grid, columns: list[int]) -> Question:
    def with_example(i: int) -> str:
        return f"{grid.layout.names[i]!r} ({next(filter(None, map(tidy, grid.cells[i])))})"

    found = brief(map(with_example, columns), 30)
    return Question(f"--products: what are the numbers under {found}? {_IGNORE}; or {_DECLARE}")


@_naming_the_flag()
def read_listings(
    table: ProductsTable, keys: list[str], names: list[str], options: ReadingOptions
) -> Listings:
    """Return each listing under its folded name.

    `keys` are the headings of the columns that name a product. `names` are the products in the
    sales, which are never taken for totals.
    """
    layout = table.grid.layout
    cells = table.grid.cells
    others = [i for i in range(len(layout.names)) if i not in table.terms]
    ids = [_id_column(layout, heading, others) for heading in keys]
    is_listing, _ = sales_rows(replace(table.grid, by=ids), np.zeros(len(cells), int), SetAside())
    is_listing &= ~np.any([map_cells(cells[i], is_total_word, bool) for i in ids], axis=0)
    sold = {value_key(name) for name in names}
    has_sales = np.all([cells[i].map(value_key).isin(sold) for i in ids], axis=0)
    cells = cells[is_listing | has_sales]  # a product is no total, whatever its name and stock
    for i in set(others) - set(ids):
        cells = cells[_rows_picked(cells, i, layout.names[i], options)]
    sample = cells.iloc[:SAMPLE_ROWS, list(table.terms)].to_numpy().ravel()
    clues = DecimalClues(options.decimal, sample, table.grid.source.delimiter == ",")
    ignored = dict(map(_declaration, options.products_column))
    labels = {i: layout.names[i] for i in others if key(layout.names[i]) not in ignored}
    return _listings(cells, dict(zip(keys, ids, strict=True)), table.terms, labels, clues)


def _id_column(layout: Layout, heading: str, others: list[int]) -> int:
    """Find the column of names. If the products are columns of the sales, it is the first."""
    if heading == "column" and others and heading not in map(key, layout.names):
        return others[0]
    return layout.find(heading, "the products' names need the heading that the sales use, but")


def _rows_picked(cells: pd.DataFrame, column: int, heading: str, options: ReadingOptions) -> Array:
    where = [(column, each) for each in options.where if key(each.heading) == key(heading)]
    is_empty = is_blank(cells[column])
    if where and is_empty.any() and all(value_key(each.value) for _, each in where):
        row = cells.index[is_empty.argmax()]
        raise ValueError(f"row {row}: {heading!r} is empty, so --where cannot tell if it applies")
    return picked_rows(cells, where)


def _listings(
    cells: pd.DataFrame,
    ids: dict[str, int],
    terms: dict[int, Term],
    labels: dict[int, str],
    clues: DecimalClues,
) -> Listings:
    """`labels` has the headings of the other columns, which may tell batches or shelves apart."""
    owns: list[dict[str, Value]] = [{} for _ in cells.index]
    bad_cells: dict[int, str] = {}
    for i, (term, unit) in terms.items():
        values, found = _values(cells[i], term, unit, clues)
        bad_cells = found | bad_cells
        for n, value in values.items():
            owns[n][term] = value
    first_rows: dict[tuple[str, ...], int] = {}
    listings: Listings = {}
    for n, (number, *row) in enumerate(cells[list(ids.values())].itertuples()):
        names = dict(zip(ids, map(product_name, row), strict=True))
        error = Question(f"--products, {bad_cells[n]}") if n in bad_cells else None
        listing = Listing(names, owns[n], error)
        known = tuple(map(folded, names.values()))
        if float(listing.terms.get("discount", 1)) < _LEAST_DISCOUNT:
            text = f"--products, row {number}: discount is a factor such as 0.995, not a price cut"
            listing = replace(listing, error=Question(text))
        first = first_rows.setdefault(known, n)
        if first < n:
            differing = [
                heading
                for i, heading in labels.items()
                if key(cells[i].iloc[first]) != key(cells[i].iloc[n])
            ]
            listing = _listed_again(listing, listings[known], differing, number)
        listings[known] = listing
    return listings


def _listed_again(listing: Listing, earlier: Listing, differing: list[str], row: int) -> Listing:
    """Equal stocks may be one stock under two barcodes, or two batches of the same size."""
    again = f"--products lists it again in row {row}"
    if earlier.terms != listing.terms:
        return replace(listing, error=Question(f"{again}, with other values; give it one row"))
    if differing and (listing.terms.get("stock") or listing.terms.get("on_order")):
        headings = dict.fromkeys(differing)
        flags = " ".join(flag("products_column", f"{heading}=ignore") for heading in headings)
        same = "stock and the same open order" if listing.terms.get("on_order") else "stock"
        text = f"{again}; if that is the same {same}, give {flags}; if not, add them up in one row"
        return replace(listing, error=Question(text))
    return replace(listing, error=listing.error or earlier.error)


def _values(
    column: pd.Series, term: str, heading_unit: str, clues: DecimalClues
) -> tuple[dict[int, Value], dict[int, str]]:
    """The values of a column's filled cells, and the others' problems, each by position."""
    cells = column.to_numpy(object, copy=True)
    units = [heading_unit] * len(cells)
    if term in _SUFFIXES:
        for n, cell in enumerate(column):
            if found := re.fullmatch(rf"(.+?) ?({_SUFFIXES[term]})", tidy(cell).lower()):
                cells[n], units[n] = found.groups()
    if term.endswith(("cost", "value")):
        cells = map_cells(cells, lambda c: c.strip(" $€£¥") if isinstance(c, str) else c, object)
    numbers, bad_cells = read_numbers(cells, column.index, clues)
    values: dict[int, Value] = {}
    for n in np.flatnonzero(~np.isnan(numbers)).tolist():
        number = float(numbers[n])
        if units[n] == "%":
            values[n] = number / 100
        elif units[n]:
            values[n] = f"{np.format_float_positional(number, trim='-')}{units[n]}"
        else:
            values[n] = number
    return values, bad_cells
