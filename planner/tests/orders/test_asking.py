"""A product whose sales leave two futures open is skipped. Others get their orders."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest

from basestock.history import backtest, plan

from ..helpers import STEADY_SALES, as_log, dated_series, forecast_weekly, weekly_shop

NEIGHBOURS = {"nuts": 200, "washers": 100, "rivets": 40}
DAYS = {"day": 1, "week": 7, "month": 30.4}
FREQUENCIES = {"day": "D", "week": "W-MON", "month": "MS"}
LOST_SALES = {"holding_cost": 1, "lost_sale_cost": 30}


def season(start, length, weeks):
    return 1.0 * ((np.arange(weeks) - start) % 52 < length)


# Each kind gives a product's relative demand in each week from 2023-01-02. The last stays.
CLEAR = {
    "steady": lambda random: np.ones(random.integers(20, 130)),
    "growing": lambda random: np.geomspace(0.25, 1, random.integers(45, 70)),
    "ended": lambda random: np.r_[np.ones(random.integers(20, 28)), np.zeros(15)],
    "mistyped": lambda random: np.ones(random.integers(35, 45)),
    "grew": lambda random: np.r_[np.ones(random.integers(20, 40)), np.full(30, 3)],
}
OPEN = {
    "second season starts": lambda random: season(13, random.integers(9, 14), 13 + 53),
    "second season ends": lambda random: season(13, 9, 13 + 9 + 53),
    "first Christmas": lambda random: np.r_[np.ones(43), [2.5] * 5, [random.uniform(4, 6)] * 4, 1],
    "two old sales": lambda random: np.r_[np.zeros(4), 3, 0, 3, np.zeros(random.integers(35, 44))],
}


def shop(weeks, random, size=100):
    """Daily sales until the last of these weeks. "it" follows them, and the others are steady."""
    means = {"it": np.repeat(weeks[:-1], 7) * size, **NEIGHBOURS}
    means = pd.DataFrame(means, pd.date_range("2023-01-02", periods=7 * len(weeks) - 7))
    return pd.DataFrame(random.poisson(means / 7), means.index, means.columns).rename_axis("date")


@pytest.mark.parametrize("period", DAYS)
@pytest.mark.parametrize("kind", CLEAR | OPEN)
def test_an_order_is_right_or_its_future_is_open(kind, period):
    for seed, (size, terms) in enumerate(
        [(30, {"service": 0.97}), (100, LOST_SALES), (300, {"service": 0.97, "lead_time": 1})]
    ):
        random = np.random.default_rng(seed)
        weeks = (CLEAR | OPEN)[kind](random)
        sales = shop(weeks, random, size)
        if kind == "mistyped":
            sales.iloc[random.integers(50, 150), 0] = 100 * size
        reading = {"column": "all"}
        if seed:
            reading = {"by": "sku", "missing_days_closed": True, "end": sales.index[-1]}
        plans = plan(as_log(sales) if seed else sales, period=period, **reading, **terms)
        orders = {each.name: each.order_quantity for each in plans}
        assert orders.keys() >= NEIGHBOURS.keys()
        assert "it" in orders or kind in OPEN
        cover = DAYS[period] / 7 * (1 + terms.get("lead_time", 0))
        for name, order in orders.items():
            demand = NEIGHBOURS.get(name, weeks[-1] * size) * cover
            assert demand / 2 - 3 <= order <= 2 * demand + 5


@pytest.mark.parametrize("lead_time", [0, 1])
@pytest.mark.parametrize("period", DAYS)
@pytest.mark.parametrize("picking", ["--column=all", "--column=it", "--by=sku"])
def test_each_flag_gives_its_future(command, tmp_path, picking, period, lead_time):
    sales = shop(np.r_[np.ones(43), [3] * 5, [5] * 4, 1], np.random.default_rng(0), size=700)
    (as_log(sales) if "sku" in picking else sales).to_csv(tmp_path / "sales.csv")
    words = ["plan", tmp_path / "sales.csv", picking, f"--period={period}", "--service=0.97"]
    words.append(f"--lead-time={lead_time}")
    run = command(*words)
    assert run.status == (2 if picking == "--column=it" else 0)
    reason = run.messages if run.status else run.json["skipped"][0]["reason"]
    futures = re.findall(r"demand is ([\d,.]+) a \w+: give ([^;\n]*)", reason)
    for (stated, flags), daily in zip(futures, (500, 100), strict=True):
        answer = command(*words, *shlex.split(flags)).json
        (chosen,) = answer.get("plans", [answer])
        assert float(stated.replace(",", "")) == pytest.approx(daily * DAYS[period], rel=0.1)
        assert chosen["forecast"]["mean"] == pytest.approx(daily * DAYS[period], rel=0.15)
        assert chosen["order_date"] == "2024-01-01"


@pytest.mark.parametrize(
    ("sales", "lead_time", "reason"),
    [
        (300 * season(10, 8, 62), 0, "season at this time last year .2021-03-15 to 2021-03-21.; "),
        (300 * season(10, 8, 60), 3, "if that returns, demand is 150 a week; if not, demand is 0"),
        (30 * season(0, 5, 57), 0, "goes on, demand is 30 a week.*over, demand is 0 a week$"),
        (30 * season(0, 5, 55), 4, "peak .2021-01-04 to 2021-02-07 and 2022-01-03 to 2022-01-23"),
        (30 * season(0, 5, 59), 0, "returns, demand is 30 a week; if it is over, demand is 0"),
    ],
)
def test_the_reason_gives_both_futures(sales, lead_time, reason):
    with pytest.raises(ValueError, match=reason):
        forecast_weekly(sales, lead_time=lead_time)


@pytest.mark.parametrize(
    ("sales", "lead_time"),
    [
        (30 * season(0, 5, 53), 0),  # within a season
        (30 * season(0, 36, 191), 2),  # at the end of one that the forecast knows
        (30 * season(10, 8, 45), 0),  # far from the next
        (np.where(np.isin(np.arange(70), range(19, 25)), 0, STEADY_SALES[:70]), 2),  # a stockout
        (np.where(np.isin(np.arange(124), range(72, 76)), 500, 100), 0),  # only one year of two
        ([0] * 27 + [1000, 0, 0], 0),  # a new product
        ([0] * 22 + [12] + [0] * 7 + [50], 0),  # intermittent demand
    ],
)
def test_one_future_gets_an_order(sales, lead_time):
    table = pd.DataFrame({"it": dated_series(sales, "7D"), "nuts": 9})
    assert len(forecast_weekly(table, column="all", lead_time=lead_time)) == 2


@pytest.mark.parametrize(
    "terms",
    [
        {"service": 0.97, "lead_time": 2.5},
        {"service": 0.97, "holding_cost": 1, "order_cost": 50},
        LOST_SALES,
    ],
)
@pytest.mark.parametrize("scale", [1, 0.00125])
def test_an_order_that_rests_on_one_sale_is_not_given(terms, scale):
    terms = terms | {"order_cost": terms.get("order_cost", 0) * scale}
    sales = dated_series(np.where(np.arange(30) == 20, 1000 * scale, 0), "7D")
    with pytest.raises(ValueError, match=r"peak \(2021-05-24 to 2021-05-30"):
        plan(sales, period="week", end=sales.index[-1], **terms)


@pytest.mark.parametrize(
    "terms",
    [
        {"service": 0.99, "lead_time": 8},
        {"service": 0.97, "resolution": 0.01},
        {"service": 0.97, "holding_cost": 0.01, "order_cost": 50},
        LOST_SALES | {"pack_size": 100},
        LOST_SALES | {"stock": 5000},
    ],
)
@pytest.mark.parametrize("weeks", [12, 50, 60])
def test_no_terms_skip_a_steady_product(terms, weeks):
    random = np.random.default_rng(0)
    sold = random.poisson(random.choice([0.03, 0.2, 1, 5, 80], 60), (weeks, 60))
    sales = pd.DataFrame(sold, dated_series(range(weeks), "7D").index).add_prefix("good ")
    assert len(plan(sales, column="all", period="week", **terms)) == 60


@pytest.mark.parametrize("lead_time", [0.5, 2, 4])
def test_under_lost_sales_the_time_after_the_delivery_counts(lead_time):
    sales = dated_series(300 * season(10, 8, 70 - int(lead_time)), "7D")
    with pytest.raises(ValueError, match="if it is over, demand is 0"):
        plan(sales, period="week", lead_time=lead_time, **LOST_SALES)
    early = plan(sales[:-1], period="week", lead_time=int(lead_time), **LOST_SALES)
    assert early.order_quantity > 150


def test_a_product_that_stopped_within_its_first_year_may_be_back():
    sales = dated_series([400] * 9 + [0] * 3, "MS")
    with pytest.raises(
        ValueError, match="from 2021-11-01 on; if it is back, demand is 400 a month"
    ):
        plan(sales, period="month", end=sales.index[-1], service=0.97)


def test_a_closure_may_have_ended_a_peak():
    sales = weekly_shop([1] * 24 + [4] * 8 + [0] * 4)
    with pytest.raises(
        ValueError, match=r"every product.*over, demand is 10.* a week: give --skip"
    ):
        forecast_weekly(sales, column="all")
    assert len(forecast_weekly(sales[:32], column="all")) == 4


@pytest.mark.parametrize(("sundays", "is_skipped"), [(2, False), (3, True), (8, True)])
def test_a_weekday_may_have_been_given_up(sundays, is_skipped):
    sales = pd.DataFrame({"it": dated_series(np.resize(STEADY_SALES, 7 * 30 - 1), "D"), "nuts": 9})
    sales.iloc[-7 * sundays :: 7, 0] = 0
    assert len(plan(sales, column="all", period="day", service=0.97).skipped) == is_skipped
    assert not plan(sales[:-1], column="all", period="day", service=0.97).skipped


def test_a_short_list_is_never_skipped():
    assert plan([0, 300, 0, 300, *[0] * 15], service=0.97).order_quantity > 5
    with pytest.raises(ValueError, match=r"peak \(period 2 of 40 to period 4 of 40\)"):
        plan([0, 300, 0, 300, *[0] * 36], service=0.97)


def test_a_skipped_product_is_shown_with_its_recent_sales_and_is_replayed():
    sales = weekly_shop(np.ones(57)).assign(oil=30 * season(0, 5, 57))
    plans = forecast_weekly(sales, column="all")
    assert ["oil", "30", "skipped"] in [line.split() for line in plans.text().splitlines()]
    row = plans.to_frame().set_index("column").loc["oil"]
    assert (row["recent_sales"], str(row["last_sold"])) == (30, "2022-01-31")
    assert np.isnan(row["order"]) and "if it is over" in row["warnings"]
    assert not backtest(sales, column="all", period="week", service=0.97).skipped
    assert not plan(sales, column="all", period="week", service=0.97, forecast=False).skipped


@pytest.mark.parametrize(("products", "lines"), [(10, 10), (11, 1)])
def test_many_reasons_share_a_line(products, lines):
    sales = weekly_shop(np.ones(57))
    for n in range(products):
        sales[f"toy {n}"] = (30 + n) * season(0, 5, 57)
    assert forecast_weekly(sales, column="all").text().count("Skipped") == lines


def plan_it(sales, period, **arguments):
    """Plan these sales of "it", beside a steady product."""
    dates = pd.date_range("2023-01-01", periods=len(sales), freq=FREQUENCIES[period])
    table = pd.DataFrame({"it": sales, "nuts": 9}, dates)
    return plan(table, column="all", period=period, service=0.95, **arguments)


def noisy(means, spread=0.1, seed=0):
    random = np.random.default_rng(seed)
    return random.poisson(np.array(means) * random.gamma(spread**-2, spread**2, len(means)))


def futures_of(reason):
    """Each future's demand, and the arguments that its flags stand for."""
    for demand, flags in re.findall(r"demand is ([\d,.]+) a \w+([^;]*)", reason):
        given = re.findall(r"--(start|skip) (\S+)", flags)
        yield float(demand.replace(",", "")), dict(given)


@pytest.mark.parametrize(
    ("means", "period", "high", "low"),
    [
        ([1800] * 8 + [300] * 4, "month", 1800, 300),
        ([1800] * 21 + [300] * 3, "month", 1800, 300),
        ([900] * 30 + [100] * 3, "week", 900, 100),
        ([300] * 3 + [1800] * 3 + [300] * 2, "week", 1800, 300),
        ([300] * 25 + [1800] * 3 + [300] * 2, "day", 1800, 300),
        ([240] + [0] * 29, "day", 240, 0),
        ([450] + [300] * 10 + [1000], "month", 1000, 300),
    ],
)
def test_a_fall_or_a_peak_is_skipped_and_its_flags_give_their_futures(means, period, high, low):
    sales = noisy(means)
    plans = plan_it(sales, period, lead_time=1)
    futures = list(futures_of(plans.skipped[0]["reason"]))
    assert [demand for demand, _ in futures] == pytest.approx([high, low], rel=0.2)
    assert bool(futures[1][1]) == bool(low)
    for demand, flags in futures:
        if flags:
            chosen, _ = plan_it(sales, period, lead_time=1, **flags)
            assert chosen.mean == pytest.approx(demand, rel=0.2)


def test_no_start_is_offered_that_would_hide_a_closure():
    sales = weekly_shop([1] * 24 + [4] * 4 + [0] * 3)
    with pytest.raises(ValueError, match=r"goes on, demand is [\d.]+ a week; if it is over"):
        forecast_weekly(sales, column="all")


def test_a_season_that_was_a_mistake_has_a_flag():
    sales = noisy([300] * 6 + [2400] + [300] * 11)
    _, (demand, flags) = futures_of(plan_it(sales, "month").skipped[0]["reason"])
    chosen, _ = plan_it(sales, "month", **flags)
    assert [demand, chosen.mean] == pytest.approx([300, 300], rel=0.15)


def test_a_past_peak_is_stated_by_its_mean():
    reason = plan_it([900, 0, 600, *[0] * 9], "month").skipped[0]["reason"]
    assert "(2023-01-01 to 2023-03-31); if that returns, demand is 500 a month" in reason


@pytest.mark.parametrize(
    ("before", "after", "period"),
    [(30, 3, "week"), (45, 8, "week"), (150, 9, "day"), (14, 3, "month")],
)
def test_a_lasting_rise_is_planned(before, after, period):
    it, _ = plan_it(noisy([30] * before + [150] * after), period)
    assert 75 < it.order_quantity < 300


@pytest.mark.parametrize("months", [6, 12, 14, 24])
def test_noisy_and_lumpy_steady_products_are_hardly_ever_skipped(months):
    random = np.random.default_rng(0)
    receipts = random.poisson(3, (months, 200))
    lumpy = random.multinomial(receipts, [0.3, 0.2, 0.2, 0.15, 0.1, 0.05]) @ [1, 2, 6, 12, 24, 48]
    sold = np.c_[lumpy, random.negative_binomial(2, 0.02, (months, 200))]
    sales = pd.DataFrame(sold, pd.date_range("2023-01-01", periods=months, freq="MS"))
    plans = plan(sales.add_prefix("good "), column="all", period="month", service=0.95, lead_time=2)
    assert len(plans.skipped) <= 2


@pytest.mark.parametrize(
    ("terms", "stock"), [("--service=0.97", 47), ("--holding-cost=1 --lost-sale-cost=9", 40)]
)
def test_a_skipped_product_keeps_its_stock(command, tmp_path, terms, stock):
    sales = weekly_shop(np.ones(57)).assign(oil=300 * season(0, 5, 57)).rename_axis("date")
    sales.to_csv(tmp_path / "sales.csv")
    stocks = pd.DataFrame({"column": sales.columns, "stock": 40, "on order": 7})
    stocks.loc[0, "stock"] = np.nan
    stocks.to_csv(tmp_path / "stock.csv", index=False)
    words = ["plan", tmp_path / "sales.csv", "--column=all", "--period=week", *terms.split()]
    sheet = tmp_path / "orders.csv"
    first = command(*words, "--products", tmp_path / "stock.csv", "--out", sheet).json
    rows = pd.read_csv(sheet, index_col=0)
    assert rows.loc["oil", "stock"] == stock
    assert stock + rows.loc["oil"].get("on_order", 0) == 47
    assert np.isnan(rows.loc[sales.columns[0], "stock"])
    assert first["skipped"][-1]["recent_sales"] == 300
    assert command(*words, "--products", sheet).json["skipped"] == first["skipped"]


def test_one_quiet_day_does_not_end_a_rise():
    assert not plan_it([*noisy([10] * 70 + [100] * 30), 10], "day").skipped


@pytest.mark.parametrize("sales", [[900, 0, 0, 0], [0, 900, 0, 0]])
def test_four_months_can_show_a_lone_sale(sales):
    assert "if it is over, demand is 0 a month" in plan_it(sales, "month").skipped[0]["reason"]


@pytest.mark.parametrize(
    "means",
    [
        [100] * 4 + [250, 500, 100, 100],
        [50] * 6 + [120, 400, 250, 60, 50, 50],
        [120, 400, 250, 60, *[50] * 8, 120, 400, 250],
        [5, 5, 5, 20, 80, 200, 250, 150, 30, 5, 5, 5, 5],
    ],
)
def test_the_rise_and_fall_of_a_peak_are_not_taken_for_noise(means):
    plans = plan_it(noisy(means), "month")
    assert [each["product"] for each in plans.skipped] == [{"column": "it"}]
