"""Headings of columns that do not say whether a row is a sale.

These words only let a run go on. Every word of a heading must be known, so 'Payment method' is
harmless, and 'Payment status' and 'Refund amount' are asked about. The lists are model-labelled.
"""

import re

from .headings import words

_PLACES = (
    "store|shop|branch|outlet|location|loc|site|warehouse|storage|depot|region|area|zone|territory|"
    "country|city|town|county|province|post ?code|postal|zip|address|street|market|machine|device|"
    "till|register|terminal|table|filiale|laden|standort|lager|stadt|land|kasse|magasin|boutique|"
    "ville|pays|caisse|tienda|sucursal|almacén|ciudad|país|caja|loja|filial|negozio|winkel|"
    "(?:ship(?:ping)?|billing) state|магазин|склад|город"
)
_PEOPLE = (
    "customer|client|buyer|member|guest|patient|company|e?mail|phone|gender|age|staff|employee|"
    "cashier|clerk|server|waiter|barista|seller|sales ?(?:person|rep)|operator|user|supplier|"
    "served by|vendor|distributor|kunde|verkäufer|kassierer|bediener|mitarbeiter|"
    "lieferant|cliente|vendedor|vendeur|caissier|cajero|klant|клиент|заказчик"
)
_WAYS = (
    "payment|tender|cash|card|currency|channel|platform|source|shipping method|zahlung|zahlart|"
    "kanal|paiement|règlement|pago|pagamento|canal|betaling|betaalwijze"
)
_OCCASIONS = (
    "(?:state |school |public |bank )?holiday|promo(?:tion)?|campaign|coupon|voucher|discount|"
    "weather|temperature|week ?(?:day|end)|dow|day|week|month|quarter|season|year|hour|time|shift|"
    "mw ?st|"
    "feiertag|aktion|rabatt|wochentag|tag|woche|monat|jahr|uhrzeit|jour|semaine|mois|heure|día|"
    "mes|hora"
)
_BESIDE = (
    "name|id|no|nr|nbr|num|number|code|key|type|method|mode|group|segment|brand|flag|is|on|of|the|part|"
    "sales?|ship(?:ping)?|billing|nummer|art|de|moyen|forma|método|metodo"
)
# These are harmless only over numbers or dates. 'Transaction' may also head Sale and Refund.
_MONEY = (
    "price|cost|revenue|turnover|takings|profit|margin|amount|amt|(?:sub)?total|value|tax(?:es)?|"
    "vat|fee|tip|discount|shipping|sales|preis|betrag|umsatz|summe|omzet|prix|montant|precio|"
    "(?:stock|inventory) value|importe|preço|valor|prezzo|importo|prijs|bedrag|цена|сумма|стоимость"
)
_DOCUMENTS = (
    "transaction|trans|txn|receipt|invoice|ticket|order|bill|document|entry|line(?: item)?|row|"
    "index|batch|lot|bon|beleg|rechnung|bestell(?:ung)?|facture|commande|factura|pedido"
)
_TIMES = (
    "date|timestamp|created|updated|modified|ship(?:ped)?|deliver(?:y|ed)|due|expiry|best before"
)
_BESIDE_NUMBERS = (
    "id|no|nr|num|number|ref|nummer|unit|per|net|gross|list|retail|selling|sell|sale|"
    "purchase|average|avg|incl?|excl?|pct|percent|rate|at|on|last|usd|eur|gbp|einzel|gesamt|netto|"
    "brutto|unitaire|unitario|de"
)


def _made_of(heading: str, main: str, beside: str) -> bool:
    """Whether a heading has a `main` word, and nothing else but those that stand `beside` one."""
    text = " ".join(re.findall(r"[^\W\d_]+", words(heading)))
    other = f"(?:(?:{beside})s? ?)*"
    pattern = f"{other}(?:(?:{main})(?:s|n)? ?{other})+"
    return len(text) < 50 and bool(re.fullmatch(pattern, text))


def is_harmless(heading: str, has_digits: bool) -> bool:
    """Whether a heading names a place, a person, a price or the like. `has_digits` is of its cells.

    >>> [is_harmless(heading, True) for heading in ("Kundennummer", "Unit price", "Order type")]
    [True, True, False]
    """
    if _made_of(heading, f"{_PLACES}|{_PEOPLE}|{_WAYS}|{_OCCASIONS}", _BESIDE):
        return True
    return has_digits and (is_a_price(heading) or is_a_document(heading))


def is_a_price(heading: str) -> bool:
    return _made_of(heading, _MONEY, f"{_BESIDE_NUMBERS}|item|product|{_DOCUMENTS}")


def is_a_document(heading: str) -> bool:
    """Whether a heading is like 'Invoice no' or 'Order date'."""
    return _made_of(heading, f"{_DOCUMENTS}|{_TIMES}", f"{_BESIDE_NUMBERS}|sales")


def is_a_place(heading: str) -> bool:
    return _made_of(heading, _PLACES, _BESIDE)
