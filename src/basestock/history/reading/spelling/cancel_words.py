"""The words for an order that was cancelled, refunded or returned, in a cell or a heading."""

import re
from functools import cache

from .cells import key

# By language: those whose words for a total are in total_words.py. Each is in lower case.
_WORDS = {
    "English": (
        r"cancel+(?:ed|ation)?|refund(?:ed|s)?|void(?:ed)?|fail(?:ed|ure)|return(?:ed|s)?|"
        r"declined|rejected|chargeback|credit (?:note|memo)"
    ),
    "German": r"storn\w*|abgebrochen|gutschrift|retoure|(?:(?:zu)?rück)?erstatt\w+",
    "French, Italian": r"annul\w+|rembours\w+|retournée?|rimbors\w+|cancellat[oa]|reso",
    "Spanish, Portuguese, Romanian": (
        r"cancelad[oa]|anulad[oa]|anulat[aă]?|reembols\w+|devoluci[oó]n|devuelt[oa]|devolução|"
        r"devolvid[oa]|estorn\w+|rambursat[aă]?"
    ),
    "Dutch": r"geannuleerd|terugbetaald|geretourneerd",
    "Swedish, Danish, Norwegian": (
        r"avbrut(?:en|et|t)|makulera[dt]|återbetal\w+|kansellert|refunder\w+|retur(?:ner\w+)?"
    ),
    "Polish": r"anulowan\w+|zwrot|zwrócon\w+",
    "Czech, Slovak": r"zrušen\w*|vrá[ct]en\w*|refundov\w+",
    "Croatian, Serbian": r"otkazan\w*|poništen\w*|refundiran\w*|vraćen\w*|povrat",
    "Hungarian": r"sztornó\w*|törölve|törölt|(?:le|vissza)mond(?:va|ott)|visszatérít\w+",
    "Finnish": r"peru(?:ttu|utettu)|hyvitetty|palaut(?:ettu|us)",
    "Turkish": r"i\u0307?(?:ptal|ade)(?: edildi)?",  # İ keeps its dot in lower case
    "Indonesian, Malay": r"batal|dibatalkan|pembatalan|dikembalikan|pengembalian(?: dana| barang)?",
    "Vietnamese": r"hủy|huỷ|hoàn tiền|hoàn trả|trả hàng(?: ?/ ?hoàn tiền)?",
    "Russian": r"отмен(?:а|[её]н[аоы]?)|аннулирован[аоы]?|возврат|возвращ[её]н[аоы]?",
    "Ukrainian": r"скасован\w+|відмінен\w+|повернен\w+|повернут\w+",
    "Bulgarian": r"отказан[ао]?|анулиран[ао]?|върнат[ао]?|възстановен[ао]?",
    "Greek": r"ακυρ[ωώ]\w+|ακύρωση|επιστροφ[ηή](?: χρημ[αά]των)?|επιστρ[αά]φηκε",
    "Arabic": r"ملغ(?:ي|ى|ية|اة)|(?:ال)?(?:[إا]لغاء|استرداد|استرجاع)|مستردة?|مسترجع|مرتجع",
    "Thai": r"(?:ถูก)?(?:ยกเลิก|คืนเงิน|คืนสินค้า)(?:แล้ว)?",
    "Japanese": r"(?:注文)?(?:キャンセル|取り?消し?|返金|返品)(?:済み?)?",
    "Chinese": r"(?:订单|訂單|交易)?已?(?:取消|退款|退货|退貨)(?:成功|完成)?|交易(?:关闭|關閉)",
    "Korean": r"(?:주문|결제)?(?:취소|환불|반품) ?(?:완료|됨)?",
}
_ANY = "|".join(_WORDS.values())
_NOT = r"not?|non|nicht|kein\w*|não|sin|sem|niet|ej|ikke|bez|nie|ei|nem|tidak|không|chưa|не|без|غير"
_BY = r"by|to|order|payment|item|vom|durch|par|por|pel[oa]|dal?|door|av|af|przez|oleh|bởi"


@cache  # these are slow to compile
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    one_word = rf"(?!(?:{_NOT})\b)[^\W\d_]+[ _-]+"  # as in 'Partially refunded' or 'Đã hủy'
    status = rf"(?:{one_word})?(?:{_ANY})(?:[ _-]+(?:{_BY})\b.*)?"
    heading = rf"(?:is[ _]?)?(?:{_ANY})(?:[ _]?(?:at|on|date|flag))?\??"
    return re.compile(status), re.compile(heading)


def says_undone(cell: object) -> bool:
    """Whether a cell is a status like 'Cancelled by buyer'.

    >>> says_undone("Đã hủy"), says_undone("Not refunded"), says_undone("Hoàn thành")
    (True, False, False)
    """
    status, _ = _patterns()
    return bool(status.fullmatch(key(cell)))


def is_headed_as_undone(heading: str) -> bool:
    """Whether a heading is like 'Void?' or 'Cancelled at', so that any value marks its row."""
    _, flag = _patterns()
    return bool(flag.fullmatch(key(heading)))
