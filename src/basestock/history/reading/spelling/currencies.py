"""The codes of currencies in a heading, from the Unicode locale data that Babel carries."""

import re
from functools import cache

from babel.core import get_global

_CODE = re.compile(r"(?<![^\W_])[A-Za-z]{3}(?![^\W_])")
_IN_BRACKETS = re.compile(r".*\S ?[(\[](?:in )?([A-Z]{3})[)\]]")
# These codes are words too, as in 'Coffee (CUP)'.
_ALSO_WORDS = {"ALL", "BOB", "CUP", "GEL", "MAD", "MOP", "PEN", "SOS", "TOP"}


@cache
def _codes() -> set[str]:
    """The codes of the currencies that are in use today."""
    territories = get_global("territory_currencies").values()
    return {code for used in territories for code, _, end, tender in used if tender and not end}


def without_currencies(heading: str) -> str:
    """Drop the codes from a heading. One that is also a word is a code only in capitals."""

    def is_code(word: str) -> bool:
        return word.upper() in _codes() and (word.isupper() or word.upper() not in _ALSO_WORDS)

    return _CODE.sub(lambda found: "" if is_code(found[0]) else found[0], heading)


def ends_in_a_currency(heading: str) -> bool:
    """Whether a heading is like 'Omsättning (SEK)', which is money in any language."""
    found = _IN_BRACKETS.fullmatch(heading)
    return bool(found and found[1] in _codes() and found[1] not in _ALSO_WORDS)
