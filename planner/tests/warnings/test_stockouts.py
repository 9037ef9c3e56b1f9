"""Warnings that sales may be censored by an empty shelf, or the product discontinued."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import STEADY_SALES, dated_series, forecast_weekly, weekly_shop
from .helpers import advised_flags

LOST_SALES_FLAGS = ["--holding-cost=0.2", "--lost-sale-cost=1"]


def test_a_discontinued_product_is_named_with_its_last_sale():
    frame = pd.DataFrame(
        {"a": dated_series(STEADY_SALES[:40], "7D"), "b": dated_series([70] * 30 + [0] * 10, "7D")}
    )
    (warning,) = forecast_weekly(frame, column="all").warnings
    assert warning.startswith("b: no sales since 2021-07-26")


def test_a_discontinued_product_is_marked_though_the_file_began_a_year_before_it_ends():
    assert "no sales since" in forecast_weekly([*STEADY_SALES[:48]] + [0] * 8).warnings[-1]


@pytest.mark.parametrize(
    "terms", [LOST_SALES_FLAGS, [*LOST_SALES_FLAGS, "--no-forecast"], ["--service=.97"]]
)
@pytest.mark.parametrize("layout", ["alone", "columns", "rows"])
def test_an_empty_shelf_is_told_the_order_that_restocks_it(command, tmp_path, layout, terms):
    sales = weekly_shop(np.ones(40), sizes=(30, 20))
    sales.iloc[30:, 1] = 0
    picking = {"alone": "--column=red rice", "columns": "--column=all", "rows": "--by=sku"}[layout]
    if layout == "rows":
        sales = sales.rename_axis(columns="sku").stack().rename("qty")
    sales.to_csv(tmp_path / "sales.csv")
    words = ["plan", tmp_path / "sales.csv", picking, "--period=week", *terms]
    messages = command(*words).messages
    assert "if it is off sale, do not order it" in messages
    answer = command(*words, *advised_flags(messages, "never restocked")).json
    (restocked,) = answer.get("plans", [answer])
    assert 18 <= restocked["order_quantity"] <= 28
    if LOST_SALES_FLAGS[0] in terms:
        assert f"an order of {restocked['order_quantity']:g}:" in messages


def test_without_dates_an_empty_shelf_is_pointed_to_in_stock():
    sales = pd.DataFrame({"qty": [20] * 30 + [0] * 10, "there": [1] * 30 + [0] * 10})
    options = {"column": "qty", "holding_cost": 0.2, "lost_sale_cost": 1, "forecast": True}
    assert "order of 20: mark" in plan(sales, **options, period="row", all_rows=True).warnings[-2]
    assert plan(sales, **options, in_stock="there").order_quantity == 20


@pytest.mark.parametrize(("sold_out", "sold", "warns"), [(8, 20, 1), (8, 0, 1), (7, 20, 0)])
def test_selling_out_nearly_always_draws_a_warning(sold_out, sold, warns):
    sales = pd.DataFrame({"qty": 20, "there": "yes"}, range(30))
    sales.iloc[-sold_out:] = sold, "no"
    warnings = plan(sales, in_stock="there", service=0.9).warnings
    assert sum("sold out in 8 of the last 10" in warning for warning in warnings) == warns
