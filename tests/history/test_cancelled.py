"""Rows that a status shows to be cancelled or refunded. The lists of words are model-labelled."""

import pytest

from .test_shapes import DAYS, csv, read, totals

CANCELLED = """
Cancelled by buyer|Partially refunded|Storniert|Zurückerstattet|Annulée|Remboursée|Rimborsato
Cancelada por el comprador|Devolvido|Anulată|Geannuleerd|Terugbetaald|Avbruten|Återbetald
Kansellert|Refunderet|Anulowane|Zwrócone|Zrušeno|Vrátené|Otkazano|Visszamondva|Visszatérítve
Peruutettu|Hyvitetty|İptal Edildi|İADE|Batal|Dibatalkan oleh pembeli|Pengembalian dana|Đã hủy
Đã huỷ|Trả hàng/Hoàn tiền|Отменён|Заказ отменен|Возврат|Скасовано|Повернення|Отказана
Ακυρωμένη|ΑΚΥΡΩΘΗΚΕ|ملغي|تم الإلغاء|مسترد|ยกเลิกแล้ว|คืนเงินแล้ว|キャンセル|返金済み|已取消|退款成功
交易关闭|주문취소|환불완료
"""
SOLD = """
Completed|Not refunded|No return|Returning customer|Nicht storniert|Hoàn thành|Đang giao|Chưa hủy
Huy|Selesai|Tidak batal|Выполнен|Не отменен|未退款|交易成功|배송완료|สำเร็จแล้ว|Teslim edildi|Resort
Ingen retur|Nessun reso|Tanpa pengembalian
"""


def with_status(status, usual=lambda day: "ok"):
    rows = [(day, 2, usual(day)) for day in DAYS * 3] + [(day, 5, status) for day in DAYS[::7]]
    return csv("date,qty,state of it", rows)


def about_status(result):
    return [text for text in result.warnings if "counted as sales" in text]


@pytest.mark.parametrize("status", CANCELLED.strip().replace("\n", "|").split("|"))
def test_a_cancelled_row_is_named_in_any_language(status):
    (warning,) = about_status(read(with_status(status), period="week"))
    assert warning.endswith(
        f"in 4 rows, counted as sales; to leave those out, give --where 'state of it!={status}'"
    )
    advised = read(with_status(status), period="week", where=f"state of it!={status}")
    assert totals(advised) == [42] * 4 and not about_status(advised)


@pytest.mark.parametrize("status", SOLD.strip().replace("\n", "|").split("|"))
def test_no_other_status_is(status):
    assert not about_status(read(with_status(status), period="week"))


def test_a_status_with_a_date_in_it_hides_no_other():
    receipts = iter(range(1000))
    content = with_status("Batal", lambda day: f"Diterima {next(receipts)}" * (day.day > 9))
    assert about_status(read(content, period="week"))


def test_a_no_in_another_language_sets_no_flag():
    assert not about_status(
        read(csv("date,qty,Возврат", [(d, 2, "Нет") for d in DAYS]), period="week")
    )
