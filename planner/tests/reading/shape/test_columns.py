"""Which columns hold the quantities, and which hold identifiers or money."""

from datetime import timedelta

import pytest

from basestock.history import plan

from ...helpers import DAYS, KITCHEN, RESTAURANT, csv_text, plan_csv
from ..helpers import period_totals, plan_skus_weekly, refusal_of, totals_by_product


def test_the_one_quantity_among_other_numbers_needs_no_flag():
    rows = [(536365 + i, day, 2, 2.55, 17850) for i, day in enumerate(DAYS)]
    assert (
        period_totals(
            plan_csv(csv_text("InvoiceNo,Date,Quantity,UnitPrice,CustomerID", rows), period="week")
        )
        == [14] * 4
    )


@pytest.mark.parametrize(
    "heading", ["InvoiceNo", "receipt", "Member_number", "Unnamed: 0", "order id"]
)
def test_an_identifier_is_not_a_quantity(heading):
    rows = [(DAYS[i // 3], 1000 + i, "bun") for i in range(84)]
    with pytest.raises(ValueError, match=f"{heading}.*--count"):
        plan_csv(csv_text(f"date,{heading},item", rows), period="week")


@pytest.mark.parametrize("heading", ["transactions", "number sold", "No. of units", "orders"])
def test_a_count_is_not_an_identifier(heading):
    result = plan_csv(
        csv_text(f"date,{heading}", ((day, 100 + i) for i, day in enumerate(DAYS))), period="week"
    )
    assert period_totals(result)[0] == 721 and len(result.warnings) == 1


def test_a_product_with_an_identifiers_name_can_be_asked_for():
    content = csv_text("date,tea,Mobile phone", [(day, 2, 10) for day in DAYS])
    plans = plan_csv(content, period="week", column="tea,Mobile phone")
    assert totals_by_product(plans) == {"tea": [14] * 4, "Mobile phone": [70] * 4}


def test_messages_list_few_columns():
    with pytest.raises(ValueError, match="and 492 more") as error:
        plan_csv(csv_text(",".join(f"sku{i}x" for i in range(500)), [range(500)] * 3))
    assert len(str(error.value)) < 350


def test_columns_are_products():
    options = KITCHEN | {"period": "week", "periods": 8, "forecast": False}
    plans = plan(RESTAURANT, column="all", **options)
    assert len(plans) == 7 and plans.plans[-1].product == {"column": "steak"}
    assert [each.limit for each in plan(RESTAURANT, column="steak,calamari", **options)] == [
        177,
        35,
    ]
    assert plan(RESTAURANT, column=2, **options).limit == 35


def test_one_column_has_the_history_that_it_has_among_all():
    rows = [(day, 3, "" if i < 9 else 5) for i, day in enumerate(DAYS)]
    content = csv_text("date,old,new", [*rows, (DAYS[-1] + timedelta(1), "", "")])
    alone = plan_csv(content, period="week", column="new")
    among_all = plan_csv(content, period="week", column="all").plans[1]
    assert alone.read == among_all.read and period_totals(alone) == [25, 35, 35]


def test_each_column_is_offered_with_its_first_values():
    rows = [(day, "tea", 3.27, 1250, 2) for day in DAYS * 2]
    message = refusal_of(csv_text("date,sku,Fracht,Tutar,Koli", rows))
    assert "'Fracht' (3.27 / 3.27), 'Tutar' (1,250 / 1,250), 'Koli' (2 / 2)" in message


@pytest.mark.parametrize("heading", ["Price", "Takings", "Bevétel", "Amount"])
def test_the_only_number_in_a_log_is_asked_about_unless_it_is_headed_as_units(heading):
    content = csv_text(f"date,sku,{heading}", [(day, "tea", 40) for day in DAYS * 2])
    assert f"--column {heading}" in refusal_of(content) and "--count" in refusal_of(content)
    assert totals_by_product(plan_skus_weekly(content, count=True)) == {"tea": [14] * 4}
    assert totals_by_product(plan_skus_weekly(content, column=heading)) == {"tea": [560] * 4}


@pytest.mark.parametrize("heading", ["qty", "Darab"])
def test_counting_rows_beside_their_quantities_is_asked_about(heading):
    content = csv_text(f"date,sku,{heading}", [(day, "tea", 1 + day.day % 3) for day in DAYS])
    assert repr(heading) in refusal_of(content, count=True)
    plans = plan_skus_weekly(content, count=True, all_rows=True)
    assert totals_by_product(plans) == {"tea": [7] * 4}


def test_a_flag_that_takes_a_list_adds_up(command, save):
    file = save(csv_text("date,shop,aisle,a,b,c", [(day, "N", "x", 1, 2, 3) for day in DAYS]))
    flags = "--period=week --service=0.9 --column=a --column=c --by=shop --by=aisle"
    assert [each["product"] for each in command("plan", file, *flags.split()).json["plans"]] == [
        {"shop": "N", "aisle": "x", "column": column} for column in "ac"
    ]


def test_a_series_of_stocks_is_not_taken_for_sales():
    content = csv_text("date,Stock on hand", [(day, 600 + day.day) for day in DAYS])
    with pytest.raises(ValueError, match="--column 'Stock on hand'"):
        plan_csv(content, period="week")
