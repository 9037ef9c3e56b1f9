"""A currency code in a heading marks money, unless it is part of a product's name."""

import pytest

from ...helpers import DAYS, csv_text, plan_csv
from ..helpers import TEA_AND_RICE_WEEKS, totals_by_product


def products_with_heading(heading):
    """The products that are read from columns of tea, of rice and with this heading."""
    content = csv_text(f"date,tea,rice,{heading}", [(day, 2, 10, 9) for day in DAYS])
    return totals_by_product(plan_csv(content, period="week", column="all"))


@pytest.mark.parametrize(
    "heading",
    ["Revenue (INR)", "revenue_inr", "Sales TRY", "Revenue (PEN)", "Tea price JPY", "Oms (SEK)"],
)
def test_a_currency_code_makes_money(heading):
    assert products_with_heading(heading) == TEA_AND_RICE_WEEKS


@pytest.mark.parametrize(
    "heading",
    [
        "Cup",
        "TOP",
        "Top sales",
        "PEN",
        "Coffee (CUP)",
        "Shower GEL",
        "INR strips",
        "Cup turnover",
        "PEN SALES",
        "Sales KGS",
        "Rice (KGS)",
        "Rub sales",
    ],
)
def test_a_name_is_no_currency(heading):
    assert heading in products_with_heading(heading)


@pytest.mark.parametrize("heading", ["Wine (ESP)", "Cheese (ITL)", "Ale (LTL)"])
def test_a_currency_that_is_out_of_use_makes_no_money(heading):
    assert heading in products_with_heading(heading)
