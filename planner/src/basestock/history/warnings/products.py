"""Warnings about a product's name, and about its row in --products."""

from basestock.tables import brief

from ..reading.entries import Product
from ..reading.products import Listing
from .warning import PlanWarning, Scope


def warnings_about_spellings(product: Product) -> list[PlanWarning]:
    if not product.spellings:
        return []
    text = f"merged the spellings {brief(map(repr, product.spellings))}"
    summary = "spellings that differ in letter case or spaces were merged"
    return [PlanWarning(Scope.PRODUCT, text, summary)]


def warnings_about_listing(
    listing: Listing | None, default_stock: float, lists_stock: bool
) -> list[PlanWarning]:
    """Warn if --products lacks a product, or lacks its stock though it `lists_stock` for others."""
    if listing is None:
        text = f"not in --products, so the flags apply, with a stock of {default_stock:g}"
    elif lists_stock and "stock" not in listing.terms:
        text = f"--products has no stock for it, so it is taken as {default_stock:g}"
    else:
        return []
    return [PlanWarning(Scope.PRODUCT, text)]
