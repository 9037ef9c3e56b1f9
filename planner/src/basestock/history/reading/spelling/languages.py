"""The names of months and weekdays, and the word for a week, from Babel's Unicode locale data."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache

from babel import Locale, localedata
from babel.core import get_global
from babel.units import format_unit

WORD = re.compile(r"[^\W\d]+")
# A heading such as "jan" is looked up in these alone, since every short word is a month somewhere.
_COMMON = ("en", "de", "de_AT", "fr", "es", "it", "nl", "pt")
_NOT_IN_BABEL = {"mrz": 3}  # as Excel writes März
_SHORTEST = 3  # letters, in the start of a name

Names = Mapping[str, Mapping[str, Mapping[int, str]]]  # by context, width and number


def _plain(word: str) -> str:
    """Drop a word's letter case and accents, which exports often lose."""
    letters = unicodedata.normalize("NFD", word.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _by_word(names: Names, widths: Iterable[str]) -> dict[str, set[int]]:
    found: dict[str, set[int]] = {}
    for context in ("format", "stand-alone"):
        for width in widths:
            for number, name in names[context][width].items():
                for word in WORD.findall(name):
                    found.setdefault(_plain(word), set()).add(number)
    return found


@cache
def _months(language: str) -> dict[str, int]:
    found = _by_word(Locale.parse(language).months, ("wide", "abbreviated"))
    return {word: min(numbers) for word, numbers in found.items() if len(numbers) == 1}


@cache
def _weekdays(language: str) -> set[str]:
    return set(_by_word(Locale.parse(language).days, ("wide", "abbreviated", "short")))


@cache
def _official_languages() -> list[str]:
    """List the official languages of all countries. Their names take half a second to load."""
    found = {
        language
        for spoken in get_global("territory_languages").values()
        for language, facts in spoken.items()
        if facts["official_status"] in ("official", "de_facto_official")
    }
    return sorted(filter(localedata.exists, found))


@lru_cache(maxsize=2**12)
def common_month(word: str) -> int:
    """The month whose name starts so in a common language, or 0."""
    plain = _plain(word)
    if len(plain) < _SHORTEST:
        return 0
    fits = {
        number
        for names in (_NOT_IN_BABEL, *map(_months, _COMMON))
        for name, number in names.items()
        if name.startswith(plain)
    }
    return fits.pop() if len(fits) == 1 else 0


@lru_cache(maxsize=2**12)
def any_month(word: str, language: str = "") -> int:
    """The month of this name in that language or a common one, or 0. With no language, in any."""
    plain = _plain(word)
    if language and plain in _months(language):
        return _months(language)[plain]
    is_too_short = len(plain) < _SHORTEST and not plain.endswith("月")  # 一月 is a whole name
    if language or common_month(word) or is_too_short:
        return common_month(word)
    knowing = (names for names in map(_months, _official_languages()) if plain in names)
    return next(knowing, {plain: 0})[plain]


@lru_cache(maxsize=2**12)
def is_weekday(word: str) -> bool:
    plain = _plain(word)
    if any(name.startswith(plain) for each in _COMMON for name in _weekdays(each)):
        return True
    return any(plain in _weekdays(each) for each in _official_languages())


def names_a_week(heading: str) -> bool:
    """Whether a heading has Babel's word for a week in some official language, and no month's."""
    words = _whole_words(heading)
    weeks = _words_for("week")
    # Thai and its neighbours write no space before the next word.
    starts = tuple(word for word in weeks if len(word) > 4 and not word.isascii())
    has_week = any(word in weeks or word.startswith(starts) for word in words)
    # No article ends a heading, so a last 'het' is 'hét' without its accent.
    has_week |= any(words[-1:] == [_plain(word)] for word in weeks if len(word) == _SHORTEST)
    return has_week and _words_for("month").isdisjoint(words)


@cache
def _words_for(unit: str) -> set[str]:
    phrases = (
        format_unit(count, f"duration-{unit}", locale=language)
        for language in _official_languages()
        for count in (1, 2, 5)  # for the plural forms, which a heading may have too
    )
    found = {word for phrase in phrases for word in _whole_words(phrase)}
    return {word for word in found if len(word) >= _SHORTEST or not word.isascii()}


def _whole_words(text: str) -> list[str]:
    """Split a text into words. Unlike WORD, this does not split them at Indic vowel signs.

    A short word keeps its accents: Dutch 'het' is no Hungarian 'hét'.
    """
    letters = (each if unicodedata.category(each)[0] in "LM" else " " for each in text.casefold())
    return [_plain(word) if len(word) > _SHORTEST else word for word in "".join(letters).split()]


def language_of(words: set[str]) -> str:
    """The one language to read these dates' words in, or '' if the common ones will do.

    Raises if two languages fit equally well and disagree, as on 'listopad' alone.
    """
    if all(common_month(word) or is_weekday(word) or not any_month(word) for word in words):
        return ""
    plain = sorted({_plain(word) for word in words})
    months = {each: _months(each).keys() & plain for each in _official_languages()}
    most = max(map(len, months.values()))
    fitting = [each for each in months if len(months[each]) == most]
    weekdays = {each: len(_weekdays(each).intersection(plain)) for each in fitting}
    best, *rivals = (each for each in fitting if weekdays[each] == max(weekdays.values()))
    for rival in rivals:
        for word in sorted(months[best] & months[rival]):
            if _months(best)[word] != _months(rival)[word]:
                raise ValueError(
                    f"{word!r} is {_meaning(word, best)} and {_meaning(word, rival)}, and no "
                    "other date shows which is meant; write the dates like 2024-01-31"
                )
    return best


def _meaning(word: str, language: str) -> str:
    month = Locale("en").months["format"]["wide"][_months(language)[word]]
    return f"{month} in {Locale.parse(language).english_name}"
