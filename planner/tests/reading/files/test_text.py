"""From bytes to rows: the encoding is never guessed, and quotation marks follow RFC 4180."""

import io

import pytest

from basestock.history import plan

from ...helpers import DAYS, csv_text
from ..helpers import plan_skus_weekly, refusal_of, totals_by_product


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1251", "чай"),
        ("cp1252", "thé"),
        ("cp932", "茶"),
        ("utf-16", "tea"),
        ("utf-16-be", "tea"),
    ],
)
def test_text_that_is_not_utf_8_needs_its_encoding(encoding, name):
    content = f"sku,qty\n{name},4\n{name},5".encode(encoding)
    with pytest.raises(ValueError, match=r"--encoding.*cp1252.*utf-16"):
        plan(io.BytesIO(content), by="sku", service=0.9)
    plans = plan(io.BytesIO(content), by="sku", service=0.9, encoding=encoding)
    assert totals_by_product(plans) == {name: [4, 5]}


def with_addresses(**by_day):
    rows = [(day, "tea", 2, by_day.get(f"day_{day.day}", f"{day.day} Quay")) for day in DAYS]
    return csv_text("date,sku,qty,address", rows)


@pytest.mark.parametrize(
    "address", ['"Mill House\n12, High Street, Leeds, UK"', '"a\r\n\r\n2024-01-09,""b"""']
)
def test_a_cell_may_hold_a_line_break(address):
    assert totals_by_product(plan_skus_weekly(with_addresses(day_9=address))) == {"tea": [14] * 4}


@pytest.mark.parametrize("later", ["Quay", '"Quay" 2', 'Quay 12"'])
def test_a_stray_quotation_mark_swallows_no_rows(later):
    content = with_addresses(day_9='"Mill', day_12=later)
    assert "row 10 is not valid CSV" in refusal_of(content)
