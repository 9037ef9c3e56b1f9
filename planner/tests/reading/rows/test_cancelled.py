"""Rows that a status shows to be cancelled or refunded. The lists of words are model-labelled."""

import pytest

from ...helpers import DAYS, TEA_AND_RICE, csv_text, plan_csv
from ..helpers import TEA_AND_RICE_WEEKS, period_totals, plan_skus_weekly, totals_by_product

CANCELLED_STATUSES = """
Cancelled by buyer|Fully refunded|Cancelled by partner|Storniert|Zurückerstattet|Annulée|Remboursée
Rimborsato|Cancelada por el comprador|Devolvido|Anulată|Geannuleerd|Terugbetaald|Avbruten|Återbetald
Kansellert|Refunderet|Anulowane|Zwrócone|Zrušeno|Vrátené|Otkazano|Visszamondva|Visszatérítve
Peruutettu|Hyvitetty|İptal Edildi|İADE|Batal|Dibatalkan oleh pembeli|Pengembalian dana|Đã hủy
Đã huỷ|Trả hàng/Hoàn tiền|Отменён|Заказ отменен|Возврат|Скасовано|Повернення|Отказана
Ακυρωμένη|ΑΚΥΡΩΘΗΚΕ|ملغي|تم الإلغاء|مسترد|ยกเลิกแล้ว|คืนเงินแล้ว|キャンセル|返金済み|已取消|退款成功
交易关闭|주문취소|환불완료
"""
SOLD_STATUSES = """
Completed|Not refunded|No return|Returning customer|Nicht storniert|Hoàn thành|Đang giao|Chưa hủy
Huy|Selesai|Tidak batal|Выполнен|Не отменен|未退款|交易成功|배송완료|สำเร็จแล้ว|Teslim edildi|Resort
Ingen retur|Nessun reso|Tanpa pengembalian
"""


def csv_with_status(status, usual=lambda day: "ok"):
    """A file in which four rows have this status, and the others `usual(day)`."""
    rows = [(day, 2, usual(day)) for day in DAYS * 3] + [(day, 5, status) for day in DAYS[::7]]
    return csv_text("date,qty,state of it", rows)


def status_warnings(result):
    """The warnings that cancelled rows were counted as sales."""
    return [text for text in result.warnings if "counted as sales" in text]


@pytest.mark.parametrize("status", CANCELLED_STATUSES.strip().replace("\n", "|").split("|"))
def test_a_cancelled_row_is_named_in_any_language(status):
    (warning,) = status_warnings(plan_csv(csv_with_status(status), period="week"))
    assert warning.endswith(
        f"in 4 rows, counted as sales; to leave those out, give --where 'state of it!={status}'"
    )
    advised = plan_csv(csv_with_status(status), period="week", where=f"state of it!={status}")
    assert period_totals(advised) == [42] * 4 and not status_warnings(advised)


@pytest.mark.parametrize("status", SOLD_STATUSES.strip().replace("\n", "|").split("|"))
def test_no_other_status_is_named(status):
    assert not status_warnings(plan_csv(csv_with_status(status), period="week"))


def test_a_status_with_a_date_in_it_hides_no_other():
    receipts = iter(range(1000))
    content = csv_with_status("Batal", lambda day: f"Diterima {next(receipts)}" * (day.day > 9))
    assert status_warnings(plan_csv(content, period="week"))


def test_a_no_in_another_language_sets_no_flag():
    assert not status_warnings(
        plan_csv(csv_text("date,qty,Возврат", [(d, 2, "Нет") for d in DAYS]), period="week")
    )


@pytest.mark.parametrize(
    ("heading", "usual", "undone", "remedy"),
    [
        ("Financial Status", "paid", "refunded", "Financial Status!=refunded"),
        ("Art", "Verkauf", "Storno", "Art!=Storno"),
        ("Cancelled at", "", "2024-02-01 10:00", "Cancelled at="),
        ("is_void", "0", "1", "is_void=0"),
    ],
)
def test_the_advice_about_cancelled_orders_works(heading, usual, undone, remedy):
    rows = [*((*row, usual) for row in TEA_AND_RICE), (DAYS[3], "tea", 50, undone)]
    content = csv_text(f"date,sku,qty,{heading}", rows)
    assert f"--where '{remedy}'" in plan_skus_weekly(content).warnings[0]
    plans = plan_skus_weekly(content, where=remedy)
    assert totals_by_product(plans) == TEA_AND_RICE_WEEKS and len(plans.warnings) == 1


@pytest.mark.parametrize(
    "status",
    [
        "partially_refunded",
        "Partly returned",
        "Partial refund",
        "Teilweise erstattet",
        "Partiellement remboursé",
        "Parcialmente reembolsado",
        "Parzialmente rimborsato",
    ],
)
def test_nobody_is_told_to_leave_out_what_was_refunded_in_part(status):
    warnings = plan_csv(csv_with_status(status), period="week").warnings
    (warning,) = [text for text in warnings if status in text]
    assert "in 4 rows, counted in full" in warning and "--where" not in warning


@pytest.mark.parametrize("status", ["Refund rejected", "refund_failed", "Return cancelled"])
def test_a_refund_that_did_not_happen_is_a_sale(status):
    assert not status_warnings(plan_csv(csv_with_status(status), period="week"))


@pytest.mark.parametrize(("usual", "mark"), [(0, 2.5), ("No", "Partial")])
def test_an_amount_that_was_refunded_may_be_a_part(usual, mark):
    rows = [(day, 9, usual if day.day % 7 else mark) for day in DAYS]
    (warning,) = status_warnings(plan_csv(csv_text("date,qty,Refunded", rows), period="week"))
    assert "if only a part of each came back, keep them" in warning


def test_minus_one_sets_a_flag_and_is_no_amount():
    rows = [(day, 9, -(day.day % 7 == 0)) for day in DAYS]
    content = csv_text("date,qty,Cancelled", rows)
    (warning,) = status_warnings(plan_csv(content, period="week", column="qty"))
    assert "to leave those out, give --where 'Cancelled=0'" in warning
