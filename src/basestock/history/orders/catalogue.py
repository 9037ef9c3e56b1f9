"""Each product's own terms, and going through the products so that one fault stops one alone."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TypedDict, TypeVar

from ...tables import brief
from ..caution import Caution
from ..progress import with_progress
from ..reading.entries import Product, name_of
from ..reading.files.sources import Given
from ..reading.options import ReadingOptions
from ..reading.products import Listing, Listings, read_products
from ..reading.sales import History, Sales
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
    warnings: list[str]  # the file's, and its own
    fault: str = ""


@dataclass(frozen=True)
class Catalogue:
    """All the products of a run."""

    items: list[Item]
    many: bool
    unsold: list[Skipped]  # products that are listed, but have no sales

    @property
    def lead_times(self) -> dict[int, float]:
        """The lead time in periods of each product that can be planned, by its row."""
        return {item.row: item.terms.wait for item in self.items if not item.fault}

    def each(self, work: Callable[[Item], Result]) -> tuple[dict[int, Result], list[Skipped]]:
        """Do the work for each product. Return the results by row, and the products that failed.

        Raises if all of them failed.
        """
        results = {}
        skipped = []
        items: Iterable[Item] = with_progress(self.items) if self.many else self.items
        for item in items:
            try:
                if item.fault:
                    raise ValueError(item.fault)
                results[item.row] = work(item)
            except ValueError as error:
                if not self.many:
                    raise
                reason = item.fault or str(error)
                skipped.append(Skipped(product=item.history.product.names, reason=reason))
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
        warnings += about_file
    lists_stock = any(listing.terms.keys() & {"stock", "on_order"} for listing in listings.values())
    if products is None:
        flags = flags.checked(sales.calendar.period)
    items = []
    for row, history in enumerate(sales.histories):
        item = Item(row, history, flags, warnings + _spellings(history.product), history.fault)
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
        return replace(item, fault=item.fault or str(error))


def _names(product: Product) -> dict[str, str]:
    return product.names or {"column": product.column}


def _key(product: Product) -> tuple[str, ...]:
    return tuple(map(folded, _names(product).values()))


def _spellings(product: Product) -> list[str]:
    if not product.spellings:
        return []
    text = f"merged the spellings {brief(map(repr, product.spellings))}"
    return [Caution(text, "spellings that differ in letter case or spaces were merged")]


def _with_listing(item: Item, listing: Listing | None, lists_stock: bool) -> Item:
    stock = f"{item.terms.stock:g}"
    if listing is None and not item.terms.prices_shortage:
        fault = "it is not in --products, and no flag gives its costs"
        return replace(item, fault=item.fault or fault)
    if listing is None:
        caution = Caution(f"not in --products, so the flags apply, with a stock of {stock}")
        return replace(item, warnings=[*item.warnings, caution])
    warnings = item.warnings
    if lists_stock and "stock" not in listing.terms:
        warnings = [
            *warnings,
            Caution(f"--products has no stock for it, so it is taken as {stock}"),
        ]
    terms = item.terms.updated(listing.terms)
    return replace(item, terms=terms, warnings=warnings, fault=item.fault or listing.fault)
