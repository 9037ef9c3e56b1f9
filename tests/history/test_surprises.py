"""A forecast does not surprise the shop's owner, or else it explains itself."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan
from benchmarks import service, shops

from .test_forecast import dated, weekly

LOST = ["--holding-cost=0.2", "--lost-sale-cost=1"]


def shop(factors, sizes=(100, 200, 60, 150)):
    sold = np.random.default_rng(0).poisson(np.outer(factors, sizes))
    names = ["tea", "red rice", "oil", "salt"][: len(sizes)]
    return pd.DataFrame(sold, dated(factors, "7D").index, names).rename_axis("week")


def advice(messages, after):
    """The flags that the message with these words tells one to give."""
    return shlex.split(re.search(rf"{after}.*?give (--[^;\n]*)", messages)[1])


@pytest.mark.parametrize("names", [shops.FIRST_SHOPS, shops.MORE_SHOPS], ids=["first", "more"])
def test_made_up_shops(names):
    weeks = [52, 53, 56, 58, 64, 76, 105]  # the anniversaries of their one-off events
    found = [shops.departures(name, seed=0, weeks=weeks, months=[12, 14, 23]) for name in names]
    factors = np.concatenate([each for by_length in found for each in by_length.values()])
    assert factors.max() <= shops.WORST_ALLOWED
    assert np.mean(factors > shops.SURPRISE) <= shops.MOST_SURPRISES


@pytest.mark.parametrize("lead_time", [0, 3])
@pytest.mark.parametrize("daily", [False, True])
def test_a_peak_seen_once_names_the_skip_that_removes_it(command, tmp_path, daily, lead_time):
    sales = shop(np.where(np.isin(np.arange(72 - lead_time), [20, 21]), 2.5, 1))
    if daily:
        sales = sales.reindex(pd.date_range("2021-01-04", periods=7 * len(sales)), method="ffill")
        sales = sales.rename_axis("date") / 7
    sales.to_csv(tmp_path / "sales.csv")
    words = ["plan", tmp_path / "sales.csv", "--column=all", "--period=week", "--forecast"]
    words += ["--service=0.97", f"--lead-time={lead_time}"]
    before = command(*words)
    assert before.json["plans"][0]["forecast"]["means"][-1] > 200
    assert advice(before.messages, "time of year") == ["--skip", "2021-05-24..2021-06-06"]
    after = command(*words, *advice(before.messages, "time of year"))
    assert after.json["plans"][0]["forecast"]["means"][-1] == pytest.approx(100, abs=8)
    assert not after.messages


def test_a_peak_is_explained_only_if_a_single_year_shows_it():
    def warnings(peaks):
        factors = np.where(np.isin(np.arange(124), [*peaks, 10, 62, 114]), 3, 1)
        return weekly(shop(factors), column="tea").warnings

    assert "--skip 2022-05-23..2022-05-29" in warnings([72])[0]
    assert not warnings([20, 72])


def test_a_closure_is_expected_again_only_once_it_has_repeated():
    def forecast(closed):
        factors = np.where(np.isin(np.arange(124), [10, 62, 114]), 3.0, 1)
        factors[closed] = 0
        return weekly(shop(factors), column="tea").mean

    assert forecast([72]) > 75 and forecast([20, 72]) < 10


def test_a_shop_wide_spike_does_not_lift_the_next_week():
    result = weekly(shop([1] * 40 + [10]), column="tea")
    assert result.mean < 115 and "spike" in result.warnings[0]


@pytest.mark.parametrize("every", [12, 16, 20])
def test_regular_large_orders_are_planned_for(every):
    sales = np.where(np.arange(100) % every == 9, 400, 10)
    result = weekly(sales)
    assert result.order_quantity == pytest.approx(400 * (1 - 0.03 * every), rel=0.25)
    assert result.mean == pytest.approx(sales.mean(), rel=0.15)
    assert result.forecast["standard_deviation"] == pytest.approx(sales.std(), rel=0.1)
    assert "large orders of about 400" in result.warnings[0]


def test_three_barcodes_are_no_large_orders():
    result = weekly(np.where(np.arange(60) % 20 == 9, 4_006_381_333_931, 10))
    assert result.order_quantity == 10 and "spike" in result.warnings[0]


@pytest.mark.parametrize("terms", [[*LOST, "--forecast"], LOST, ["--service=.97", "--forecast"]])
@pytest.mark.parametrize("layout", ["alone", "columns", "rows"])
def test_an_empty_shelf_is_told_the_order_that_restocks_it(command, tmp_path, layout, terms):
    sales = shop(np.ones(40), sizes=(30, 20))
    sales.iloc[30:, 1] = 0
    picking = {"alone": "--column=red rice", "columns": "--column=all", "rows": "--by=sku"}[layout]
    if layout == "rows":
        sales = sales.rename_axis(columns="sku").stack().rename("qty")
    sales.to_csv(tmp_path / "sales.csv")
    words = ["plan", tmp_path / "sales.csv", picking, "--period=week", *terms]
    messages = command(*words).messages
    assert "if it is off sale, do not order it" in messages
    answer = command(*words, *advice(messages, "never restocked")).json
    (restocked,) = answer.get("plans", [answer])
    assert 18 <= restocked["order_quantity"] <= 28
    if LOST[0] in terms:
        assert f"an order of {restocked['order_quantity']:g}:" in messages


def test_without_dates_an_empty_shelf_is_pointed_to_in_stock():
    sales = pd.DataFrame({"qty": [20] * 30 + [0] * 10, "there": [1] * 30 + [0] * 10})
    options = {"column": "qty", "holding_cost": 0.2, "lost_sale_cost": 1, "forecast": True}
    assert "order of 20: mark" in plan(sales, **options).warnings[-2]
    assert plan(sales, **options, in_stock="there").order_quantity == 20


@pytest.mark.parametrize(("sold_out", "sold", "warns"), [(8, 20, 1), (8, 0, 1), (7, 20, 0)])
def test_selling_out_nearly_always_draws_a_warning(sold_out, sold, warns):
    sales = pd.DataFrame({"qty": 20, "there": "yes"}, range(30))
    sales.iloc[-sold_out:] = sold, "no"
    warnings = plan(sales, in_stock="there", service=0.9).warnings
    assert sum("sold out in 8 of the last 10" in warning for warning in warnings) == warns


def test_rising_sales_are_noticed_and_steady_ones_are_not():
    assert service.share_called_rising(200, 0.01, weeks=52, products=100) > 0.9
    assert service.share_called_rising(200, 0, weeks=52, products=300) <= 0.01


def test_a_long_lead_time_takes_the_larger_spread():
    def deviation(sales, lead_time):
        result = plan(sales, service=0.97, forecast=True, lead_time=lead_time)
        return result.forecast["standard_deviation"]

    zigzag = [80, 120] * 40
    assert deviation(zigzag, 3) == pytest.approx(deviation(zigzag, 0), rel=0.02)
    waves = ([80] * 8 + [120] * 8) * 5
    assert deviation(waves, 4) > 2 * deviation(waves, 0)


def till(last_hour, hours=range(9, 19)):
    days = pd.date_range("2024-01-01", periods=28)
    stamps = [day + pd.Timedelta(hours=hour) for day in days for hour in hours]
    return pd.DataFrame({"date": stamps, "qty": 5})[: len(stamps) - (max(hours) - last_hour)]


SPELLINGS = {
    "timestamps": lambda log: log,
    "zoned": lambda log: log.assign(date=log["date"].dt.tz_localize("Asia/Tokyo")),
    "ISO": lambda log: log.assign(date=log["date"].dt.strftime("%Y-%m-%dT%H:%M:%S+01:00")),
    "American": lambda log: log.assign(date=log["date"].dt.strftime("%m/%d/%Y %I:%M %p")),
    "two columns": lambda log: log.assign(date=log["date"].dt.date, time=log["date"].dt.time),
    "day numbers": lambda log: log.assign(
        date=(log["date"] - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)
    ),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_last_day_that_stops_early_is_not_whole(spelling):
    def planned(last_hour, **options):
        return plan(SPELLINGS[spelling](till(last_hour)), service=0.97, **options)

    early = planned(13, period="week")
    assert (early.read["periods"], str(early.order_date)) == (3, "2024-01-29")
    assert "stop at 13:00" in early.warnings[0] and "--end 2024-01-28" in early.warnings[0]
    assert planned(13, period="week", end="2024-01-28").read["periods"] == 4
    assert planned(17, period="week").read["periods"] == 4


def test_a_shop_that_always_closes_early_on_that_weekday_has_a_whole_last_day():
    log = till(18)
    log = log[(log["date"].dt.day_of_week < 6) | (log["date"].dt.hour < 12)]
    assert plan(log, period="week", service=0.97).read["periods"] == 4


def test_an_opening_sale_does_not_cast_doubt_on_a_real_season():
    factors = np.where(np.isin(np.arange(62), [0, 10]), 2.5, 1)
    assert weekly(shop(factors), column="tea").mean > 200


def test_a_december_that_is_a_spike_still_leaves_the_level_alone():
    sales = shop(np.select([np.arange(24) == 11, np.arange(24) == 23], [4, 30], 1))
    sales.index = pd.period_range("2022-01", periods=24, freq="M", name="month").astype(str)
    result = plan(sales, column="tea", service=0.97, forecast=True)
    assert result.mean == pytest.approx(100, abs=8)


def test_a_spike_does_not_set_the_pattern():
    sales = dated([10] * 140, "D")
    sales.iloc[-7] = 5000
    shares = plan(sales, period="week", service=0.97, forecast=True).read["cumulative_shares"]
    assert shares == pytest.approx(np.arange(8) / 7)


def test_one_freak_period_does_not_set_the_spread():
    sales = [98, 102] * 40 + [2] + [98, 102] * 8
    # In full, its error of 98 at a weight of 2% would make the deviation 14.
    assert plan(sales, service=0.97, forecast=True).forecast["standard_deviation"] < 9


def test_selling_out_does_not_narrow_the_spread():
    demand = np.random.default_rng(0).normal(100, 20, 40 * 100).round()
    sales = pd.DataFrame({"sku": np.repeat(range(40), 100), "qty": demand.clip(max=105)})
    options = {"by": "sku", "in_stock": "there", "service": 0.97, "forecast": True}
    plans = plan(sales.assign(there=demand < 105), **options)
    deviations = [each.forecast["standard_deviation"] for each in plans]
    assert 20 <= np.mean(deviations) < 24  # the level is uncertain too


def test_goods_with_an_off_season_are_expected_back():
    sales = np.random.default_rng(0).poisson(np.where(np.arange(157) % 52 < 18, 200, 0))
    assert weekly(sales[:150]).order_quantity < 10 and weekly(sales[:156]).mean > 120
