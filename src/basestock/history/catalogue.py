"""Each product's history and terms, from one reading of the files."""

import shutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from tqdm import tqdm

from ..tables import brief
from .calendar import Calendar
from .cautions import Caution
from .fit import name_of
from .outputs import paths_of
from .periods import History, history_of
from .reading.cells import folded
from .reading.names import Product
from .reading.options import Reading
from .reading.products import Entry, read_products
from .reading.sales import read_sales
from .terms import Terms

Result = TypeVar("Result")


@dataclass(frozen=True)
class Item:
    product: Product
    history: History
    terms: Terms
    warnings: list[str]  # the file's, and its own


class Catalogue:
    def __init__(self, arguments: Mapping[str, Any]) -> None:
        """`arguments` are those of `plan`, by name."""
        self.options, self._terms = Reading.of(arguments), Terms.of(arguments)
        self._listed = arguments.get("products") is not None
        self.paths = paths_of([arguments["file"], arguments.get("products")])
        if not self._listed:
            self._terms.costs()  # fail before a long read
        self.sales = read_sales(arguments["file"], self.options)
        self.calendar = Calendar(self.sales, self.options, self._terms.pattern is not None)
        self.warnings = [*self.sales.warnings, *self.calendar.warnings]
        self._entries: dict[tuple[str, ...], Entry] = {}
        if self._listed:
            keys = list(self._names(self.sales.products[0]))
            names = [name for product in self.sales.products for name in product.names.values()]
            self._entries, warnings = read_products(
                arguments["products"], keys, names, self.options
            )
            self.warnings += warnings

    def map(self, work: Callable[[Item], Result]) -> tuple[list[Result], list[dict[str, Any]]]:
        """The result for each product, and the products that were skipped, with their reasons."""
        sales, results, skipped = self.sales, [], []
        table = sales.table.sort_values("product", kind="stable")
        columns = {name: table[name].to_numpy() for name in table}
        bounds = np.searchsorted(columns["product"], np.arange(len(sales.products) + 1))
        # A terminal that reports no size, as under `script`, would get no bar.
        width, height = shutil.get_terminal_size()
        hidden = None if sales.many else True  # None: unless stderr is a terminal
        shown = tqdm(sales.products, leave=False, disable=hidden, ncols=width - 1, nrows=height)
        for product, start, end in zip(shown, bounds, bounds[1:], strict=False):
            try:
                rows = {name: values[start:end] for name, values in columns.items()}
                history = history_of(rows, product.column, sales, self.calendar, self.options)
                results.append(work(self._item(product, history)))
            except ValueError as error:
                if not sales.many:
                    raise
                skipped.append({"product": product.names, "reason": str(error)})
        if not results:
            raise ValueError(
                f"every product was skipped; {name_of(skipped[0]['product'])}: "
                f"{skipped[0]['reason']}"
            )
        if sales.many and not self.options.where:
            sold = {self._key(product) for product in sales.products}
            reason = "it is in --products, but has no sales"
            skipped += [
                {"product": e.names, "reason": reason}
                for k, e in self._entries.items()
                if k not in sold
            ]
        return results, skipped

    @staticmethod
    def _names(product: Product) -> dict[str, str]:
        return product.names or {"column": product.column}

    def _key(self, product: Product) -> tuple[str, ...]:
        return tuple(map(folded, self._names(product).values()))

    def _item(self, product: Product, history: History) -> Item:
        warnings, entry = list(self.warnings), self._entries.get(self._key(product))
        if product.spellings:
            text = f"merged the spellings {brief(map(repr, product.spellings))}"
            warnings.append(
                Caution(text, "spellings that differ in letter case or spaces were merged")
            )
        if entry and entry.fault:
            raise ValueError(entry.fault)
        terms = self._terms.updated(entry.terms if entry else {})
        if self._listed and not entry:
            missing = "not in --products"
            if terms.service is None and terms.shortage_cost is None:
                raise ValueError(f"it is {missing}, and no flag gives its costs")
            warnings.append(
                Caution(f"{missing}, so the flags apply, with a stock of {terms.stock:g}")
            )
        elif entry and "stock" not in entry.terms and self._lists_stock:
            warnings.append(
                Caution(f"--products has no stock for it, so it is taken as {terms.stock:g}")
            )
        return Item(product, history, terms, warnings)

    @cached_property
    def _lists_stock(self) -> bool:
        return any("stock" in entry.terms for entry in self._entries.values())


def summed_up(warnings: list[tuple[str, list[str]]]) -> list[str]:
    """One line for each kind of warning, from each product's name and warnings."""
    kinds: dict[str, list[tuple[str, str]]] = {}
    for name, texts in warnings:
        for text in texts:
            kinds.setdefault(getattr(text, "gist", text), []).append((name, text))

    def line(gist: str, cases: list[tuple[str, str]]) -> str:
        name, text = cases[0]
        if not isinstance(text, Caution) or len(warnings) == 1:
            return text
        if len(cases) == 1:
            return f"{name}: {text}"
        names = brief((name for name, _ in cases), 3)
        return f"{len(cases):,} of {len(warnings):,} products ({names}): {gist}"

    return [line(gist, cases) for gist, cases in kinds.items()]
