"""The long table of a file: an entry for each quantity, with its product, day and row."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from basestock.tables import amount

from ..flags import flag
from ..questions import Question
from .account import Disposition
from .options import ReadingOptions
from .rows.names import Naming
from .rows.quantities import QuantityValues
from .rows.signs import remedy_for_signs
from .shape.grid import Grid
from .time.dating import SaleDays


@dataclass(frozen=True)
class Product:
    names: dict[str, str]  # by heading
    column: str  # of its quantities
    spellings: tuple[str, ...] = ()  # if several were merged

    @property
    def name(self) -> str:
        return name_of(self.names) if self.names else self.column

    def picking_flags(self) -> str:
        """The flags that plan this product alone, in a run that has several."""
        return " ".join(flag("where", f"{heading}={name}") for heading, name in self.names.items())


def name_of(names: dict[str, str]) -> str:
    return " / ".join(name or "(blank)" for name in names.values())


def list_products(grid: Grid, naming: Naming, dating: SaleDays) -> list[Product]:
    """List the products that the flags ask for."""
    headings = [grid.layout.names[i] for i in grid.quantities.chosen]
    if grid.quantities.each_is_a_product:
        return [
            Product(name.by_heading | {"column": heading}, heading, name.spellings)
            for name in naming.names
            for heading in headings
        ]
    column = dating.column if grid.wide else "".join(headings) or "count of rows"
    return [Product(name.by_heading, column, name.spellings) for name in naming.names]


def long_table(
    grid: Grid, naming: Naming, amounts: QuantityValues, dating: SaleDays
) -> pd.DataFrame:
    """Make a table with an entry for each quantity in the grid.

    An entry's `product` is an index into `list_products`. A product that was not asked for has a
    higher number, and a row that is no product's sale has −1.
    """
    shape = amounts.values.shape
    group = naming.group[:, None]
    product = group
    disposition = naming.disposition[:, None]
    if not grid.wide and shape[1] > 1:
        columns = np.arange(shape[1])
        chosen = len(grid.quantities.chosen)
        is_asked = (group < len(naming.names)) & (columns < chosen)
        others = len(naming.names) * chosen + group * shape[1] + columns
        product = np.select([group < 0, is_asked], [-1, group * chosen + columns], others)
        disposition = np.where(columns < chosen, disposition, Disposition.OTHER_COLUMN)
    faulty = np.zeros(shape, bool)
    faulty.flat[list(amounts.bad_cells)] = True
    fields = {
        "product": product.astype(np.int32),
        "day": dating.days.astype(np.int32),
        "quantity": amounts.values,
        "row": grid.cells.index.to_numpy(np.int32)[:, None],
        "sold_out": amounts.sold_out[:, None],
        "faulty": faulty,
        "disposition": disposition.astype(np.int8),
    }
    return pd.DataFrame({name: np.broadcast_to(a, shape).ravel() for name, a in fields.items()})


def first_errors(
    entries: pd.DataFrame,
    amounts: QuantityValues,
    products: list[Product],
    options: ReadingOptions,
) -> dict[int, Question]:
    """Return, by product, why it cannot be planned: a bad number, a return or an empty cell."""

    def firsts(wrong: pd.Series) -> pd.DataFrame:
        return entries[wrong].drop_duplicates("product")

    errors: dict[int, Question] = {}
    if not options.missing_days_closed:
        for entry in firsts(entries["quantity"].isna() & ~entries["sold_out"]).itertuples():
            remedy = "if nothing was sold then, give --missing-days-closed"
            column = products[entry.product].column
            text = f"row {entry.row}: {column!r} is empty; {remedy}"
            summary = f"they have empty cells; {remedy}"
            errors[entry.product] = Question(text, {"missing_days_closed": True}, summary=summary)
    if not options.returns:
        remedy = remedy_for_signs(options)
        sign = "positive" if options.negative_sales else "negative"
        for entry in firsts(entries["quantity"] < 0).itertuples():
            what = f"{amount(entry.quantity)} is negative"
            if options.negative_sales:
                what = f"{amount(-entry.quantity)} is positive, so it is no sale"
            text = f"row {entry.row}: the quantity {what}; {remedy}"
            summary = f"they have {sign} rows; {remedy}"
            errors[entry.product] = Question(text, {"returns": "ignore"}, summary=summary)
    for entry in firsts(entries["faulty"]).itertuples():
        errors[entry.product] = amounts.error_at(entry.Index)
    return errors
