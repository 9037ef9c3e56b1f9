"""Each product's own terms, and going through the products so that one error stops one alone."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TypedDict, TypeVar

from ..progress import with_progress
from ..questions import Question
from ..reading.entries import Product, name_of
from ..reading.files.sources import Given
from ..reading.options import ReadingOptions
from ..reading.products import Listing, Listings, read_products
from ..reading.sales import History, Sales
from ..reading.spelling.cells import folded
from ..warnings.products import warnings_about_listing, warnings_about_spellings
from ..warnings.warning import PlanWarning, about_the_file
from .terms import Terms

Result = TypeVar("Result")


class Skipped(TypedDict):
    product: dict[str, str]
    reason: str


@dataclass(frozen=True)
class Item:
    """One product, with the terms that it is planned under."""

    row: int  # of the demand table
    history: History
    terms: Terms
    warnings: list[PlanWarning]  # the file's, and its own
    error: Question | None  # why it cannot be planned, if so


@dataclass(frozen=True)
class Catalogue:
    """All the products of a run."""

    items: list[Item]
    many: bool
    unsold: list[Skipped]  # products that are listed, but have no sales

    @property
    def lead_times(self) -> dict[int, float]:
        """The lead time in periods of each product that can be planned, by its row."""
        return {item.row: item.terms.lead_periods for item in self.items if not item.error}

    @property
    def summaries(self) -> dict[str, str]:
        """The summary of each product's error, by its text."""
        return {str(item.error): item.error.summary for item in self.items if item.error}

    def skipping(self, questions: dict[int, Question]) -> "Catalogue":
        """Return the catalogue with these errors, by row, added."""
        items = [replace(item, error=questions.get(item.row, item.error)) for item in self.items]
        return replace(self, items=items)

    def for_each(self, work: Callable[[Item], Result]) -> tuple[dict[int, Result], list[Skipped]]:
        """Do the work for each product. Return the results by row, and the products that failed.

        Raises if all of them failed.
        """
        results = {}
        skipped = []
        items: Iterable[Item] = with_progress(self.items) if self.many else self.items
        for item in items:
            try:
                if item.error:
                    raise item.error
                results[item.row] = work(item)
            except ValueError as error:
                if not self.many:
                    raise
                skipped.append(Skipped(product=item.history.product.names, reason=str(error)))
        if not results:
            first = skipped[0]
            raise ValueError(
                f"every product was skipped; {name_of(first['product'])}: {first['reason']}"
            )
        return results, skipped + self.unsold


def list_items(
    sales: Sales, flags: Terms, products: Given | None, options: ReadingOptions
) -> Catalogue:
    """Give each product its terms: its own from `products`, and otherwise the flags'."""
    listings: Listings = {}
    warnings = list(sales.warnings)
    if products is not None:
        everything = [history.product for history in sales.histories]
        names = [name for product in everything for name in _names(product).values()]
        listings, about_file = read_products(products, list(_names(everything[0])), names, options)
        warnings += about_the_file(about_file)
    lists_stock = any(listing.terms.keys() & {"stock", "on_order"} for listing in listings.values())
    if products is None:
        flags = flags.checked(sales.calendar.period)
    items = []
    for row, history in enumerate(sales.histories):
        own = warnings_about_spellings(history.product)
        item = Item(row, history, flags, warnings + own, history.error)
        if products is not None:
            item = _with_listing(item, listings.get(_key(history.product)), lists_stock)
            item = _checked(item, sales.calendar.period)
        items.append(item)
    unsold = []
    if sales.many and not options.picks:
        sold = {_key(history.product) for history in sales.histories}
        left_out = {folded(str(condition.value)) for condition in options.where}
        unsold = [
            Skipped(product=listing.names, reason="it is in --products, but has no sales")
            for key, listing in listings.items()
            if key not in sold and left_out.isdisjoint(key)
        ]
    return Catalogue(items, sales.many, unsold)


def _checked(item: Item, period: str) -> Item:
    try:
        return replace(item, terms=item.terms.checked(period))
    except ValueError as error:
        return replace(item, error=item.error or Question(str(error)))


def _names(product: Product) -> dict[str, str]:
    return product.names or {"column": product.column}


def _key(product: Product) -> tuple[str, ...]:
    return tuple(map(folded, _names(product).values()))


def _with_listing(item: Item, listing: Listing | None, lists_stock: bool) -> Item:
    if listing is None and not item.terms.prices_shortage:
        error = Question("it is not in --products, and no flag gives its costs")
        return replace(item, error=item.error or error)
    warnings = item.warnings + warnings_about_listing(listing, item.terms.stock, lists_stock)
    if listing is None:
        return replace(item, warnings=warnings)
    terms = item.terms.updated(listing.terms)
    return replace(item, terms=terms, warnings=warnings, error=item.error or listing.error)
