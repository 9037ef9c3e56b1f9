"""Each product's own terms, and going through the products so that one error stops one alone."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TypedDict, TypeVar

from ..progress import with_progress
from ..questions import Question
from ..reading.entries import Product, name_of
from ..reading.options import ReadingOptions
from ..reading.products import Listing, Listings, ProductsTable, read_listings
from ..reading.sales import History, Sales
from ..reading.shape.passed_over import UNREAD_PRODUCT
from ..reading.spelling.cells import folded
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
    error: Question | None  # why it cannot be planned, if so


@dataclass(frozen=True)
class Catalogue:
    """All the products of a run."""

    items: list[Item]
    many: bool
    unsold: list[Skipped]  # products that are listed or passed over, and so have no sales
    stocks: dict[str, Terms]  # by name, the terms of each product whose stock is known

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
    sales: Sales,
    flags: Terms,
    products: ProductsTable | None,
    options: ReadingOptions,
    needs_stocks: bool,
) -> Catalogue:
    """Give each product its terms: its own from `products`, and otherwise the flags'."""
    listings: Listings = {}
    if products is None:
        flags = flags.checked(sales.calendar.period)
    else:
        everything = [history.product for history in sales.histories]
        names = [name for product in everything for name in _names(product).values()]
        listings = read_listings(products, list(_names(everything[0])), names, options)
    unsold = []
    if sales.many and not options.picks:
        sold = {_key(history.product) for history in sales.histories}
        left_out = {folded(str(condition.value)) for condition in options.where}
        unsold = [
            Skipped(product=listing.names, reason="it is in --products, but has no sales")
            for key, listing in listings.items()
            if key not in sold and left_out.isdisjoint(key)
        ]
    stocks = {
        name_of(listing.names): flags.updated(listing.terms)
        for listing in listings.values()
        if _has_stock(listing)
    }
    items = []
    for row, history in enumerate(sales.histories):
        item = Item(row, history, flags, history.error)
        listing = listings.get(_key(history.product))
        if products is not None:
            if needs_stocks and not item.error:
                item = replace(item, error=_about_its_stock(listing, products, bool(unsold)))
            item = _checked(_with_listing(item, listing), sales.calendar.period)
        if not item.error or _has_stock(listing):
            stocks[name_of(history.product.names)] = item.terms
        items.append(item)
    unread = [Skipped(product={"column": name}, reason=UNREAD_PRODUCT) for name in sales.unread]
    return Catalogue(items, sales.many, unsold + unread, stocks)


def _has_stock(listing: Listing | None) -> bool:
    return listing is not None and not listing.error and "stock" in listing.terms


def _about_its_stock(
    listing: Listing | None, products: ProductsTable, has_unsold: bool
) -> Question | None:
    """Ask if a product's stock is missing, or if it may be listed under another name."""
    if listing is None and (products.has_stocks or has_unsold):
        return Question(
            "it is not in --products; list it there under this name, or give --stock, which "
            "plans such products on the flags"
        )
    if listing and not listing.error and products.has_stocks and "stock" not in listing.terms:
        return Question("--products has no stock for it; fill that in, or give --stock")
    return None


def _checked(item: Item, period: str) -> Item:
    try:
        return replace(item, terms=item.terms.checked(period))
    except ValueError as error:
        return replace(item, error=item.error or Question(str(error)))


def _names(product: Product) -> dict[str, str]:
    return product.names or {"column": product.column}


def _key(product: Product) -> tuple[str, ...]:
    return tuple(map(folded, _names(product).values()))


def _with_listing(item: Item, listing: Listing | None) -> Item:
    if listing:
        terms = item.terms.updated(listing.terms)
        return replace(item, terms=terms, error=item.error or listing.error)
    if item.terms.prices_shortage:
        return item
    error = Question("it is not in --products, and no flag gives its costs")
    return replace(item, error=item.history.error or error)
