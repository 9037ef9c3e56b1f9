"""The terms of an order: a service level or costs, and a lead time."""

import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import KITCHEN, RESTAURANT, model, table


def test_a_service_level_is_theta():
    def limit(**terms):
        return plan(RESTAURANT, column="steak", period="week", forecast=False, **terms).limit

    theta = model(table([1], [1]), **KITCHEN).theta
    some_costs = {name: cost for name, cost in KITCHEN.items() if name != "shortage_cost"}
    assert limit(service=theta) == limit(service=theta, **some_costs) == limit(**KITCHEN) == 177
    assert (
        limit(service=0.9, lead_time="3d")
        == limit(service=0.9, lead_time=3 / 7)
        > limit(service=0.9)
    )


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({}, "give --service"),
        ({"service": 97}, "between 0 and 1"),
        ({"service": 0.9, "shortage_cost": 3}, "only one"),
        ({"service": 0.9, "order_cost": 3}, "--holding-cost"),
        ({"service": 0.9, "lead_time": "3d"}, "needs --period"),
        ({"service": 0.9, "lead_time": "soon"}, "such as 3d"),
        ({"service": 0.9, "pack_size": 0}, "above 0"),
    ],
)
def test_bad_terms(terms, cause):
    with pytest.raises(ValueError, match=cause):
        plan([4, 5, 6], **terms)


def test_a_month_is_a_twelfth_of_a_year():
    sales = pd.Series(1000, pd.period_range("2023-01", periods=12, freq="M").astype(str))
    result = plan(sales.rename_axis("month"), service=0.9999, lead_time="61d")
    assert result.order_quantity == pytest.approx(1000 * (1 + 61 * 12 / 365.25), abs=1)
