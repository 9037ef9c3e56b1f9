"""A column that may hold money or a running total is asked about."""

import pytest

from ...helpers import DAYS, csv_text
from ..helpers import WEEKLY_SKUS, questions_about

UNITS = [(day, "tea", 1 + n % 5) for n, day in enumerate(DAYS)]
TAKINGS = [(day, sku, 4 * units) for day, sku, units in UNITS]


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("date,sku,Net Sales", TAKINGS),
        ("date,sku,Sales", sorted(TAKINGS + [(day, "tea", 4) for day in DAYS])),
        ("date,sku,Sales", TAKINGS),
        ("date,sku,Units sold to date", UNITS),
    ],
)
def test_whole_numbers_that_may_not_be_units(header, rows):
    content = csv_text(header, rows)
    assert "count units sold" in questions_about(content, **WEEKLY_SKUS)
    assert not questions_about(content, column=header.split(",")[2], **WEEKLY_SKUS)


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("date,sku,Sales", [(day, "tea", 10) for day in DAYS]),
        ("date,sku,Sales", sorted(UNITS + [(day, "tea", 1) for day in DAYS])),
        ("date,sku,Sales,Price", [(*row, 4) for row in UNITS]),
        ("date,sku,Net units sold,Price", [(*row, 4) for row in TAKINGS]),
    ],
)
def test_units_are_not_asked_about(header, rows):
    assert not questions_about(csv_text(header, rows), **WEEKLY_SKUS)
