"""What a column's heading suggests that it holds."""

import re
from collections.abc import Container
from enum import StrEnum
from functools import lru_cache

from .currencies import ends_in_a_currency, without_currencies

WEEK_WORDS = "week|wk|w|cw|kw|woche|semaine|semana"
PARTS_OF_A_DATE = {
    "year": "year|yr|jahr|année|annee|año|ano|anno|jaar",
    "month": "month|mo|mon|mnth|monat|mois|mes|mês|mese|maand",
    "day": "day|tag|jour|día|dia|giorno|dag|day of month",
    "week": rf"(?!w$)(?:iso ?)?(?:{WEEK_WORDS})(?: ?(?:no|number|of year))?",
}
_THING = (
    "product|produkt|item|article|artikel|sku|stock ?code|store|shop|branch|outlet|filiale|dept|"
    "department|warehouse|center|centre"
)
_DOCUMENT = "transaction|trans|txn|receipt|invoice|ticket|order|bill|bon|beleg|rechnung|customer"
_NUMBER = "id|no|nr|nbr|num|number|nummer|#|code|key|ref"
_MEASURE = (
    "qty|quantity|units|demand|pieces|pcs|menge|anzahl|stück|cantidad|unidades|quantité|qté|"
    "quantit[aà]|quantidade|aantal|antal|ilość|adet|количество|数量|수량"
)
_OF_WHAT = "(?:sales?|order|item|line ?item|line|total)"
_COUNTED = (
    rf"\b(?:{_MEASURE}|sold|sales?|count|cnt|of|daily|weekly|monthly|kg|weight|lit(?:re|er)s)\b"
    r"|数量|수량|verkauft|vendid|vendu"
)
_MONEY = "price|money|revenue|turnover|takings|cost|profit|umsatz|preis|betrag|prix|precio"
_CURRENCY = r"[$€£¥]|\b(?:usd|eur|gbp)\b"
_BESIDE_MONEY = (
    "unit|item|piece|each|per|total|sum|net|gross|netto|brutto|sales?|selling|purchase|list|retail|"
    "average|avg|daily|in|incl|excl?|vat|tax|of|goods|sold|margin|amount|value|unitaire|unitario|de"
)
_WHEN = "date|datum|fecha|data|day|tag|jour|time|timestamp"
_SALE = (
    "sales?|sold|order|ordered|purchase|transaction|trans|txn|receipt|invoice|created|"
    "business|calendar|trading|document|verkaufs?|bestell|beleg|rechnungs|venta|vente|venda|"
    "pedido|commande"
)
# A heading with a word for a week. A short one must stand alone, or after a year as in 'yyyyww'.
_OF_WEEKS = "|".join(
    word if len(word) > 3 else rf"(?:\b|year|yr|yy){word}(?:no|nr|num)?\b"
    for word in [*WEEK_WORDS.split("|"), "ww"]
    if word != "w"
)


class Role(StrEnum):
    """What a heading may say that its column holds. POSSIBLE_X takes more headings than X does."""

    DATE = "date"  # Order date, Datum
    POSSIBLE_DATE = "possible date"  # also Updated, Price tag
    PERIOD = "period"  # any with date, period, month or week in it
    PERIOD_DATE = "period date"  # Date, Week ending; but not Due date
    SALE_DATE = "sale date"  # Date, Order date, Sold on; but not Best before
    # For these four, the heading is that word alone, in one of several languages:
    YEAR = "year"
    MONTH = "month"
    WEEK = "week"
    DAY = "day"
    ANY_YEAR = "any year"  # also Fiscal year, FY
    ANY_WEEK = "any week"  # also Fiscal wk, YearWeek
    QUARTER = "quarter"
    WEEKDAY = "weekday"
    QUANTITY = "quantity"  # Qty, Units sold
    ANY_QUANTITY = "any quantity"  # also Qty (line), Items sold
    POSSIBLE_QUANTITY = "possible quantity"  # also Weekly sales, Weight
    MONEY = "money"  # Unit price, Sales INR
    POSSIBLE_MONEY = "possible money"  # Amount, Net
    IDENTIFIER = "identifier"  # Invoice no, EAN
    POSSIBLE_IDENTIFIER = "possible identifier"  # Invoice, Store
    PRODUCT = "product"  # Item name, Store
    POSSIBLE_PRODUCT = "possible product"  # Description, Region
    STATUS = "status"
    IN_STOCK = "in stock"


OF_TIME = (Role.DAY, Role.WEEK, Role.MONTH, Role.ANY_YEAR, Role.QUARTER, Role.WEEKDAY)
_PATTERNS = {
    Role.POSSIBLE_DATE: r"date|datum|fecha|\b(?:day|tag|jour|data|timestamp)\b",
    Role.DATE: r"(?<!up)date|datum|fecha|\b(?:day|jour|data|timestamp)\b|^tag$",
    Role.PERIOD: rf"date|datum|period|month|monat|{_OF_WEEKS}|^(?:ym|yyyy\w+|mois|mes|day)$",
    Role.PERIOD_DATE: rf"^(?:date|datum|fecha|data)$|period|month|monat|{_OF_WEEKS}",
    Role.SALE_DATE: rf"^(?:(?:{_WHEN}|{_SALE}|of|on|at|de|del|la|utc) ?)+$",
    Role.ANY_YEAR: rf"^(?:(?:fiscal|financial) )?(?:{PARTS_OF_A_DATE['year']})$|^fy$",
    Role.ANY_WEEK: _OF_WEEKS,
    Role.WEEKDAY: r"week ?day|day ?of ?week|^dow$",
    **{Role(part): f"^(?:{names})$" for part, names in PARTS_OF_A_DATE.items()},
    Role.QUANTITY: rf"^(?:{_OF_WHAT} )?(?:{_MEASURE})(?: (?:sold|ordered))?$",
    Role.ANY_QUANTITY: rf"\b(?:{_MEASURE})\b|sold",
    Role.POSSIBLE_QUANTITY: _COUNTED,
    Role.QUARTER: r"^(?:quarter|qtr|quartal|trimestre|time|t)$",
    Role.STATUS: r"\b(?:status|state|payment)\b",
    Role.IN_STOCK: r"^(?:is |was )?(?:in ?stock|on ?shelf|available|availability|lieferbar)\??$",
    Role.IDENTIFIER: (
        rf"^(?!.*{_COUNTED})(?:(?:.* )?(?:id|sku|ean|upc|gtin|barcode|zip|postcode|phone|code)|"
        rf"(?:{_THING}|{_DOCUMENT}|stock|row|line|member|card|account) ?s?(?:{_NUMBER})|"
        rf"(?:{_NUMBER}) (?:{_DOCUMENT}))$"
    ),
    Role.POSSIBLE_IDENTIFIER: (
        rf"^(?:{_THING}|{_DOCUMENT}|index|hour|time|.+ (?:{_NUMBER})|"
        rf"{'|'.join(PARTS_OF_A_DATE.values())})$"
    ),
    Role.MONEY: rf"(?:{_MONEY})[se]?\b|{_CURRENCY}",
    Role.POSSIBLE_MONEY: "amount|total|value|sales|paid|payment|net|gross|sum",
    Role.PRODUCT: rf"^(?!.*(?:price|cost|{_COUNTED})).*(?:{_THING})",
    Role.POSSIBLE_PRODUCT: (
        r"^(?!.*(?:day|week|month)).*(?:name|description|category|family|location|region|variant)"
    ),
}


@lru_cache(maxsize=2**14)
def words(heading: str) -> str:
    """Split a heading into lower-case words: 'InvoiceNo.' and 'invoice_no' give 'invoice no'."""
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])|[_.:()\[\],-]", " ", heading).casefold().split())


def suggests(heading: str, *roles: Role) -> bool:
    """Whether a heading suggests any of these roles.

    >>> suggests("InvoiceNo.", Role.IDENTIFIER)
    True
    >>> suggests("No. of units", Role.IDENTIFIER, Role.MONEY)
    False
    """
    if Role.MONEY in roles and _names_a_currency(heading):
        return True
    return any(re.search(_PATTERNS[role], words(heading)) for role in roles)


def _names_a_currency(heading: str) -> bool:
    """Whether a heading has a currency's code where no product's name would: 'Sales INR'."""
    rest = without_currencies(heading, surely=True)
    if rest == heading:
        return False
    return ends_in_a_currency(heading) or (
        suggests(rest, Role.POSSIBLE_MONEY) and not _thing_in(rest)
    )


def _thing_in(heading: str) -> str:
    """A heading without its words for money, or those that go with them."""
    rest = [word for word in words(heading).split() if not re.search(_PATTERNS[Role.MONEY], word)]
    return " ".join(word for word in rest if not re.fullmatch(_BESIDE_MONEY, word))


def is_money(heading: str, headings: Container[str], has_cents: bool) -> bool:
    """Whether a column is money, and not a product such as 'Apple turnover'.

    It is if its heading has a word for money, and it `has_cents` or the heading names no new
    thing. 'Unit price' names none, nor does 'Tea price' if 'tea' is among the `headings`, which
    are given as `words`.
    """
    if has_cents and re.search(_MONEY, words(heading)):
        return True
    if not suggests(heading, Role.MONEY):
        return False
    if has_cents or re.search(_CURRENCY, heading) or _names_a_currency(heading):
        return True
    things = {_thing_in(heading), _thing_in(without_currencies(heading))}
    return any(not thing or thing in headings for thing in things)
