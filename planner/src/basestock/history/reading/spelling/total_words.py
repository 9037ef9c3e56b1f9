"""The total words, like Total, Sum or Average, in a row's label or a column's heading."""

import re

from .cells import key

# Each of these may also be a name, or a part of one.
_WORDS = (
    r"totale? g[eé]n[eé]rale?|totale?s?|totaal|totalt|totaux|sum|summ[ae]|suma|somme|gesamt\w*|"
    r"insgesamt|ergebnis|i alt|razem|ogółem|celkem|součet|spolu|ukupno|összesen|összeg|yhteensä|"
    r"toplam|jumlah|tổng|итого?|всего|разом|всього|підсумок|общо|σύνολο|άθροισμα|"
    r"المجموع|الإجمالي|"
    r"รวม|ผลรวม|合計|合计|集計|汇总|합계"
)
_AVERAGES = "average|mean"
# Nothing that is sold has these names. A subtotal's may stand beside its group's.
_SUBTOTALS = (
    r"(?:sub|sous) ?-?(?:totals?|totale?s?|totaal)|zwischen(?:summe|ergebnis|total)|teilergebnis|"
    r"delsumm?a?|totale parziale|suma częściowa|mezisoučet|medzisúčet|részösszeg|välisumma|"
    r"ara toplam|промежуточный итог|подытог|υποσύνολο|小計|小计|소계"
)
_GRAND_TOTALS = (
    r"grand? total[es]?|totale? (?:geral|complessivo|keseluruhan)|eindtotaal|"
    r"gesamt(?:summe|ergebnis)|endsumme|hovedtotal|totalsumm?a?|suma (?:końcowa|total)|"
    r"celkový (?:součet|súčet)|végösszeg|kaikki yhteensä|genel toplam|tổng cộng|общий итог|"
    r"загальний підсумок|γενικό (?:σύνολο|άθροισμα)|総計|总计|總計|총계|총합계"
)
_ANY = f"(?:{_GRAND_TOTALS}|{_SUBTOTALS}|{_WORDS}|{_AVERAGES})"
_WORD_START = r"(?:\b|(?<=[\u3040-\u9fff]))"  # Chinese and Japanese have no spaces

_TOTAL_WORD = re.compile(f"{_ANY}|[σ∑]")
# These are slow to compile, and most files never need them.
_NEVER_A_NAME = rf"{_GRAND_TOTALS}|(?:{_SUBTOTALS})\b.*|.*{_WORD_START}(?:{_SUBTOTALS})"
_STARTS_WITH_IT = rf"{_ANY}\b[ :-]*(?:for |of )?(.*)"
_ENDS_WITH_IT = rf"(.*?)[ :-]*{_WORD_START}{_ANY}"


def _plain(cell: object) -> str:
    return key(cell).strip(" :*") if isinstance(cell, str) else ""


def is_total_word(cell: object) -> bool:
    """Whether a label is like 'Total' or 'Subtotal:', with nothing beside its total word."""
    return bool(_TOTAL_WORD.fullmatch(_plain(cell)))


def is_never_a_name(cell: object) -> bool:
    """Whether a label is like 'Subtotal' or 'Grand Total', which no product or brand is called."""
    return bool(re.fullmatch(_NEVER_A_NAME, _plain(cell)))


def is_average(cell: object) -> bool:
    return bool(re.fullmatch(_AVERAGES, _plain(cell)))


def without_total_word(cell: object) -> list[str]:
    """What is left of a label without a word for a total at its start, and at its end.

    >>> without_total_word("North Total"), without_total_word("Tea")
    (['north'], [])
    >>> without_total_word("Total Dim Sum")
    ['dim sum', 'total dim']
    """
    text = _plain(cell)
    if not _TOTAL_WORD.search(text):  # most labels, and quick to tell
        return []
    if _TOTAL_WORD.fullmatch(text):
        return [""]
    matches = re.fullmatch(_STARTS_WITH_IT, text), re.fullmatch(_ENDS_WITH_IT, text)
    return [match[1] for match in matches if match]
