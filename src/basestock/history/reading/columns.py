"""Which columns hold quantities, and which only look as if they did."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ...tables import brief
from ..options import Reading
from .cells import read_number, tidy
from .layout import PART_NAMES, Layout

_THING = (
    "product|item|article|artikel|sku|store|shop|branch|outlet|filiale|dept|department|warehouse"
)
_DOCUMENT = "transaction|trans|txn|receipt|invoice|ticket|order|bill|bon|beleg|rechnung|customer"
_NUMBER = "id|no|nr|nbr|num|number|nummer|#|code|key|ref"
_MEASURE = (
    "qty|quantity|quantities|units|demand|menge|anzahl|cantidad|quantité|quantita|aantal|pieces"
)
_QUANTITY = re.compile(rf"(?:(?:sales?|order|item|total) )?(?:{_MEASURE})(?: (?:sold|ordered))?")
_SOUNDS_COUNTED = re.compile(rf"\b(?:{_MEASURE}|sold|sales|count|cnt|of)\b")
_IDENTIFIER = re.compile(
    rf"(?:^| )(?:id|sku|ean|upc|gtin|barcode|zip|postcode|phone|code)$|"
    rf"^(?:{_THING}|{_DOCUMENT}|stock|row|line)s? ?(?:{_NUMBER})$|^(?:{_NUMBER}) (?:{_DOCUMENT})$"
)
_MAYBE_IDENTIFIER = re.compile(
    rf"{_THING}|{_DOCUMENT}|index|hour|time|{'|'.join(PART_NAMES.values())}"
)
_MONEY = re.compile(
    r"price|money|revenue|turnover|cost|profit|umsatz|preis|betrag|prix|precio|[$€£¥]|\b(?:usd|eur|gbp)\b"
)
_MAYBE_MONEY = re.compile(r"amount|total|value|sales|paid|payment|net|gross|sum")
_PRODUCT = re.compile(rf"{_THING}|name|description|category|family|location|region|variant|model")
_FEWEST_SERIALS = 8


def words(name: str) -> str:
    """'InvoiceNo.' and 'invoice_no' are both 'invoice no'."""
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])|[_.:()-]", " ", name).casefold().split())


def choose_quantities(layout: Layout, options: Reading, taken: list[int]) -> tuple[list[int], bool]:
    """The columns to read, and whether each is a product of its own. None under --count."""
    names = [words(name) for name in layout.names]
    free = [i for i in layout.numeric if i not in taken]
    likely = [
        i
        for i in free
        if not _IDENTIFIER.search(names[i]) and not _MAYBE_IDENTIFIER.fullmatch(names[i])
    ]
    if options.count:
        return [], False
    if [name.casefold() for name in options.column] == ["all"] and "all" not in names and likely:
        return likely, True
    if options.column:
        chosen = layout.find_all(options.column, "--column")
        if wrong := [i for i in chosen if layout.dates and i in layout.dates.columns]:
            raise ValueError(f"--column {layout.names[wrong[0]]!r} holds the dates, not quantities")
        return chosen, len(chosen) > 1
    counted = [i for i in free if _QUANTITY.fullmatch(names[i])]
    beside = [i for i in likely if i not in counted and _SOUNDS_COUNTED.search(names[i])]
    if len(free) == 1 or (len(counted) == 1 and not any("sold" in names[i] for i in beside)):
        return counted or free, False
    likely = [i for i in likely if not _MONEY.search(names[i])]
    counting = "if each row is one unit sold, give --count"
    if not likely:
        found = f", only {brief(layout.names[i] for i in free)}" if free else ""
        raise ValueError(f"found no column of plain numbers that are quantities{found}; {counting}")
    choices = brief(
        layout.names[i] for i in sorted(likely, key=lambda i: i not in counted + beside)
    )
    raise ValueError(
        f"which column? Give --column with one of: {choices}; if each is a product, --column all"
        + f"; {counting}" * bool(layout.dates and layout.labels)
    )


def doubts_about_quantity(name: str, values: Any, is_log: bool, asked_for: bool) -> list[str]:
    """Warnings about a column of quantities. One that cannot be right stops the run."""
    heading, values = words(name), values[~np.isnan(values)]
    remedy = "if each row is one unit sold, give --count; or name the quantities with --column"
    steps = abs(np.diff(values))
    serial = (
        len(set(values)) >= _FEWEST_SERIALS and np.median(steps) <= 1 and _mostly_one_way(values)
    )
    signs = [bool(_MAYBE_IDENTIFIER.fullmatch(heading)), bool(serial)]
    if _SOUNDS_COUNTED.search(heading) or (values % 1).any() or not (is_log or all(signs)):
        signs = []
    if (_IDENTIFIER.search(heading) and not _SOUNDS_COUNTED.search(heading)) or sum(
        signs
    ) > asked_for:
        raise ValueError(f"column {name!r} holds identifiers, not quantities; {remedy}")
    if any(signs):
        return [f"column {name!r} looks like identifiers, not quantities; {remedy}"]
    cents = (values % 1).any() and np.allclose(values, values.round(2), rtol=0)
    if _MONEY.search(heading) or (
        cents and (_MAYBE_MONEY.search(heading) or (is_log and not _SOUNDS_COUNTED.search(heading)))
    ):
        remedy = remedy if is_log else "for units, name a column of quantities with --column"
        return [f"column {name!r} looks like money, and then so is the order; {remedy}"]
    return []


def _mostly_one_way(values: Any) -> bool:
    signs = np.sign(np.diff(values))
    return bool(abs(signs.sum()) > 0.8 * abs(signs).sum())


def doubts_about_count(layout: Layout) -> list[str]:
    counted = [
        layout.names[i] for i in layout.numeric if _QUANTITY.fullmatch(words(layout.names[i]))
    ]
    return [
        f"--count ignores column {name!r}; for its quantities, leave --count out"
        for name in counted[:1]
    ]


def is_about_products(name: str) -> bool:
    return bool(_PRODUCT.search(words(name))) and not _MONEY.search(words(name))


def mixed_columns(cells: pd.DataFrame, layout: Layout, product: Any, day: Any) -> list[str]:
    """The columns of `cells` that seem to tell apart things which are being taken together."""
    found = []
    groups = pd.DataFrame({"product": product, "day": day if day is not None else 0})
    splits_days = day is not None and np.ptp(product) == 0 and groups.duplicated().any()
    for i in cells:
        name = layout.names[i]
        if not (is_about_products(name) or splits_days):
            continue
        codes, values = pd.factorize(cells[i])
        if is_about_products(name):  # it matters if it varies within a product
            mixed = len(groups.assign(day=codes).drop_duplicates()) > groups["product"].nunique()
        elif i in layout.numeric:  # a number that, with the date, names the row
            whole = all(read_number(value)[0] % 1 == 0 for value in values[:100])
            mixed = (
                whole
                and 4 * len(values) <= len(codes)
                and not groups.assign(product=codes).duplicated().any()
            )
        else:
            varies = len(groups.assign(product=codes).drop_duplicates()) > groups["day"].nunique()
            mixed = varies and 2 * len(values) <= len(codes) and ":" not in tidy(values[0])
        if mixed and len(values) < len(codes):
            found.append(name)
    return sorted(found, key=lambda name: not is_about_products(name))
