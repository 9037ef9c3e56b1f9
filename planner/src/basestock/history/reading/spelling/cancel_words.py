"""The words for an order that was cancelled, refunded or returned, in a cell or a heading."""

import re
from functools import cache

from .cells import key

# All in lower case. These may follow any word, as in 'Partially refunded', and may be headings.
_COMMON = (
    r"cancel+(?:ed|ation)?|refund(?:ed|s)?|void(?:ed)?|fail(?:ed|ure)|return(?:ed|s)?|declined|"
    r"rejected|chargeback|credit (?:note|memo)|storn\w*|gutschrift|retoure|erstatt\w+|annul\w+|"
    r"rembours\w+|cancelad[oa]|anulad[oa]|reembols\w+|devoluci[oó]n|geannuleerd"
)
# These count only as they stand, since the word before one may be a 'no' that is not known here.
# The languages are those of total_words.py.
_BY_LANGUAGE = {
    "German": r"abgebrochen|(?:zu)?rückerstatt\w+",
    "French, Italian": r"retournée?|(?:parzialmente )?rimbors\w+|cancellat[oa]|reso",
    "Spanish, Portuguese": r"devuelt[oa]|devolução|devolvid[oa]|estorn\w+",
    "Romanian": r"anulat[aă]?|rambursat[aă]?",
    "Dutch": r"terugbetaald|geretourneerd",
    "Swedish, Danish, Norwegian": (
        r"avbrut(?:en|et|t)|makulera[dt]|återbetal\w+|kansellert|refunder\w+|retur(?:ner\w+)?"
    ),
    "Polish": r"anulowan\w+|zwrot|zwrócon\w+",
    "Czech, Slovak": r"zrušen\w*|vrá[ct]en\w*|refundov\w+",
    "Croatian, Serbian": r"otkazan\w*|poništen\w*|refundiran\w*|vraćen\w*|povrat",
    "Hungarian": r"sztornó\w*|törölve|törölt|(?:le|vissza)mond(?:va|ott)|visszatérít\w+",
    "Finnish": r"peru(?:ttu|utettu)|hyvitetty|palaut(?:ettu|us)",
    "Turkish": r"i\u0307?(?:ptal|ade)(?: edildi)?",  # İ keeps its dot in lower case
    "Indonesian, Malay": (
        r"(?:pesanan )?(?:batal|dibatalkan|dikembalikan)|pembatalan|pengembalian(?: dana| barang)?"
    ),
    "Vietnamese": r"(?:đã |bị )?(?:hủy|huỷ|hoàn tiền|hoàn trả|trả hàng(?: ?/ ?hoàn tiền)?)",
    "Russian": r"(?:заказ )?(?:отмен[её]н|аннулирован|возвращ[её]н)[аоы]?|отмена|возврат",
    "Ukrainian": r"скасован\w+|відмінен\w+|повернен\w+|повернут\w+",
    "Bulgarian": r"отказан[ао]?|анулиран[ао]?|върнат[ао]?|възстановен[ао]?",
    "Greek": r"ακυρ[ωώ]\w+|ακύρωση|επιστροφ[ηή](?: χρημ[αά]των)?|επιστρ[αά]φηκε",
    "Arabic": r"ملغ(?:ي|ى|ية|اة)|(?:تم )?(?:ال)?(?:[إا]لغاء|استرداد|استرجاع)|مستردة?|مسترجع|مرتجع",
    "Thai": r"(?:ถูก)?(?:ยกเลิก|คืนเงิน|คืนสินค้า)(?:แล้ว)?",
    "Japanese": r"(?:注文)?(?:キャンセル|取り?消し?|返金|返品)(?:済み?)?",
    "Chinese": r"(?:订单|訂單|交易)?已?(?:取消|退款|退货|退貨)(?:成功|完成)?|交易(?:关闭|關閉)",
    "Korean": r"(?:주문|결제)?(?:취소|환불|반품) ?(?:완료|됨)?",
}
_ONE_WORD = r"(?!(?:not?|non|nicht|keine?|sin|sem|niet)\b)[a-z]+[ _-]+"
_SALE_STANDS = r"(?:refund|return|cancel+ation)[ _-]+(?:rejected|declined|failed|cancel+ed)"
_BY = r"by|to|order|payment|item|vom|durch|par|por|pel[oa]|dal?|door|av|af|przez|oleh|bởi"
_IN_PART = re.compile(
    r"(?:part(?:ly|ial|ially|iel\w*)?|par[cz]ial\w*|teil\w*|gedeeltelijk|deels|delvis)"
    r"(?:[ _-]|$)"
)


@cache  # these are slow to compile
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    others = "|".join(_BY_LANGUAGE.values())
    status = (
        rf"(?!{_SALE_STANDS})(?:(?:{_ONE_WORD})?(?:{_COMMON})|{others})(?:[ _-]+(?:{_BY})\b.*)?"
    )
    heading = rf"(?:is[ _]?)?(?:{_COMMON})(?:[ _]?(?:at|on|date|flag))?\??"
    return re.compile(status), re.compile(heading)


def says_cancelled(cell: object) -> bool:
    """Whether a cell is a status like 'Cancelled by buyer'.

    >>> says_cancelled("Đã hủy"), says_cancelled("Not refunded"), says_cancelled("Hoàn thành")
    (True, False, False)
    """
    status, _ = _patterns()
    return bool(status.fullmatch(key(cell)))


def says_in_part(cell: object) -> bool:
    """Whether a status starts like 'Partially refunded', so that the rest of its order was sold."""
    return bool(_IN_PART.match(key(cell)))


def is_headed_as_cancelled(heading: str) -> bool:
    """Whether a heading is like 'Void?' or 'Cancelled at', so that any value marks its row."""
    _, flag = _patterns()
    return bool(flag.fullmatch(key(heading)))
