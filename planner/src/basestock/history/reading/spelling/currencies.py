"""Currencies in a heading. Their codes are from Babel's Unicode locale data."""

import re
from functools import cache

from babel.core import get_global

# In one letter case, since 'Cup' and 'Top' are names.
_CODE = re.compile(r"(?<![^\W_])(?:[A-Z]{3}|[a-z]{3})(?![^\W_])")
_IN_BRACKETS = re.compile(r".*\S ?[(\[](?:in )?([A-Z]{3})[)\]]")
# These are words or units too, as in 'PEN SALES' and 'Rice (KGS)'.
_AMBIGUOUS = {"ALL", "BOB", "CUP", "GEL", "KGS", "MAD", "MOP", "PEN", "SOS", "TOP"}


@cache
def _codes() -> set[str]:
    """The codes of the currencies that are in use today."""
    territories = get_global("territory_currencies").values()
    return {code for used in territories for code, _, end, tender in used if tender and not end}


def without_currencies(heading: str, surely: bool = False) -> str:
    """Drop the codes from a heading: with `surely`, only those that can mean nothing else.

    A code names no product, so 'Sales INR' is money. But 'TOP' and 'Coffee (CUP)' are products.
    """

    def is_code(word: str) -> bool:
        if word.upper() in _AMBIGUOUS:
            return word.isupper() and not surely
        return word.upper() in _codes()

    return _CODE.sub(lambda found: "" if is_code(found[0]) else found[0], heading)


def ends_in_a_currency(heading: str) -> bool:
    """Whether a heading is like 'Omsättning (SEK)', which is money in any language."""
    found = _IN_BRACKETS.fullmatch(heading)
    return bool(found and found[1] in _codes() and found[1] not in _AMBIGUOUS)
