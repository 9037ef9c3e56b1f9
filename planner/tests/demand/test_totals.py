"""A period's demand when some of its days are unknown, or censored by a stockout."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import dated_series, forecast_order, office_sales


@pytest.mark.parametrize("forecast", [False, True])
def test_a_censored_period_is_a_lower_bound(forecast):
    demand = np.random.default_rng(0).negative_binomial(4, 1 / 6, 60 * 100)  # with a mean of 20
    shelf = np.where(np.arange(len(demand)) % 3, 22, 200)
    sales = pd.DataFrame({"sku": np.repeat(range(100), 60), "qty": np.minimum(demand, shelf)})

    def mean(**options):
        frame = sales.assign(in_stock=shelf > demand)
        plans = plan(frame, by="sku", service=0.97, forecast=forecast, **options)
        return plans.to_frame()["forecast"].mean()

    assert mean(in_stock="in_stock") == pytest.approx(20, abs=0.6) and mean(all_rows=True) < 18.5


@pytest.mark.parametrize("forecast", [False, True])
def test_a_skipped_day_counts_as_its_weekday_usually_does(forecast):
    sales = dated_series(np.resize([10, 10, 10, 10, 10, 60, 0], 140), "D")
    closed = sales.drop(sales.index[130:139])
    options = {"period": "week", "service": 0.97, "forecast": forecast}
    result = plan(closed, skip="2021-05-14..2021-05-22", **options)
    assert result.mean == pytest.approx(110, abs=0.5) and result.read["periods"] == 18
    sales.iloc[134] = 900
    assert plan(sales, skip=[sales.index[134]], **options).mean == pytest.approx(110, abs=0.5)


@pytest.mark.parametrize("how", ["skip", "in_stock"])
@pytest.mark.parametrize(("first", "saturday"), [(0, 5), (0, 7 * 25 + 5), (7 * 28, 7 * 39 + 5)])
@pytest.mark.parametrize("sold", [0, 8])
def test_a_weekend_after_unknown_days_does_not_decide_the_order(how, first, saturday, sold):
    sales = office_sales()
    usual = forecast_order(sales)
    sales.iloc[saturday] = sold
    unknown = sales.index[first:saturday]
    sales[unknown] = 0
    if how == "skip":
        found = forecast_order(sales, skip=[(unknown[0], unknown[-1])], end=sales.index[-1])
    else:
        rows = pd.DataFrame({"qty": sales, "on shelf": ~sales.index.isin(unknown)})
        found = forecast_order(rows, in_stock="on shelf")
    assert found == pytest.approx(usual, rel=0.25)
