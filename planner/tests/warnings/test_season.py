"""Warnings about what one earlier year does to a forecast, or fails to do."""

import numpy as np
import pandas as pd
import pytest

from ..helpers import as_log, forecast_weekly, weekly_shop
from .helpers import advised_flags


@pytest.mark.parametrize("lead_time", [0, 3])
@pytest.mark.parametrize("daily", [False, True])
def test_a_peak_seen_once_names_the_skip_that_removes_it(command, tmp_path, daily, lead_time):
    sales = weekly_shop(np.where(np.isin(np.arange(72 - lead_time), [20, 21]), 2.5, 1))
    if daily:
        sales = sales.reindex(pd.date_range("2021-01-04", periods=7 * len(sales)), method="ffill")
        sales = sales.rename_axis("date") / 7
    sales.to_csv(tmp_path / "sales.csv")
    words = ["plan", tmp_path / "sales.csv", "--column=all", "--period=week"]
    words += ["--service=0.97", f"--lead-time={lead_time}"]
    before = command(*words)
    assert before.json["plans"][0]["forecast"]["means"][-1] > 200
    assert advised_flags(before.messages, "time of year") == ["--skip", "2021-05-24..2021-06-06"]
    after = command(*words, *advised_flags(before.messages, "time of year"))
    assert after.json["plans"][0]["forecast"]["means"][-1] == pytest.approx(100, abs=8)
    assert not after.messages


def test_a_peak_is_explained_only_if_a_single_year_shows_it():
    def warnings(peaks):
        factors = np.where(np.isin(np.arange(124), [*peaks, 10, 62, 114]), 3, 1)
        return forecast_weekly(weekly_shop(factors), column="tea").warnings

    assert "--skip 2022-05-23..2022-05-29" in warnings([72])[0]
    assert not warnings([20, 72])


@pytest.mark.parametrize("picking", ["--column=all", "--by=sku"])
def test_advice_about_one_products_season_plans_it_alone(command, tmp_path, picking):
    sales = weekly_shop(np.ones(88))
    sales["oil"] *= np.arange(88) % 52 < 5
    (as_log(sales) if "sku" in picking else sales).to_csv(tmp_path / "sales.csv")
    words = [
        "plan",
        tmp_path / "sales.csv",
        picking,
        "--period=week",
        "--service=.97",
    ]
    answer = command(*words, *advised_flags(command(*words).messages, "time of year")).json
    (alone,) = answer.get("plans", [answer])
    assert "oil" in (alone["read"]["column"], *alone.get("product", {}).values())
