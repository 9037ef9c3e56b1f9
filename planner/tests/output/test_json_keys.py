"""The JSON of `plan` and `backtest` has the keys that the manual lists."""

import pytest

from basestock.history import plan

from ..helpers import DAYS, FLAGS, RESTAURANT

PLAN = {
    *("order_quantity", "stock", "levels", "reorder_points", "limit", "time_in_stock"),
    *("expected_cost", "average_cost", "order_date", "delivery_date", "lasts_until"),
    *("forecast", "on_order", "fill_rate", "read", "resolution", "warnings"),
}
READ = {
    *("file", "format", "column", "rows", "period", "periods", "first_day", "last_day"),
    *("mean_demand", "pattern", "cumulative_shares", "closed_days", "dropped"),
}
ACCOUNT = {
    *("dated_by", "rows", "units", "rows_used", "units_used"),
    *("left_out", "passed_over", "filled_down", "added_together"),
}
RULES = {"planner", "textbook", "paper", "forecast", "fill_rate"}
TWO_PRODUCTS = [RESTAURANT, "--column=fish,steak", "--period=week", "--end=2014-05-04"]
LOST_SALES = ["--holding-cost=0.2", "--lost-sale-cost=1"]


def test_one_plan(command):
    answer = command("plan", RESTAURANT, "--column=steak", "--period=week", *FLAGS).json
    assert set(answer) >= PLAN | {"account"}
    assert set(answer["read"]) >= READ


def test_a_plan_in_python_has_the_same_members():
    result = plan(RESTAURANT, column="steak", period="week", service=0.9)
    assert set(dir(result)) >= PLAN


@pytest.mark.parametrize("costs", [FLAGS, LOST_SALES], ids=["backlog", "lost sales"])
def test_several_plans(command, costs):
    answer = command("plan", *TWO_PRODUCTS, *costs).json
    first = answer["plans"][0]
    assert answer["skipped"] == []
    assert first["product"] == {"column": "fish"}
    assert set(first) >= PLAN
    assert set(first["forecast"]) >= {"mean", "means", "standard_deviation", "season"}


@pytest.mark.parametrize(("costs", "own_rule"), [(FLAGS, "hindsight"), (LOST_SALES, "lost_sales")])
def test_a_backtest(command, costs, own_rule):
    answer = command("backtest", *TWO_PRODUCTS, *costs).json
    assert set(answer) >= {"products", "total", "skipped", "warnings", "account"}
    assert set(answer["products"][0]) >= {"product", "periods", "rules"}
    for rule in RULES | {own_rule}:
        assert set(answer["total"][rule]) >= {"cost", "time_in_stock", "mean_stock"}


@pytest.mark.parametrize("name", ["plan", "backtest"])
def test_the_account_and_a_skipped_product(command, save, name):
    lines = ["date,sku,channel,price,qty"]
    for day in DAYS:
        lines += [f"{day},tea,shop,1.5,2", ",tea,web,1.5,3"]
    lines += ["2024-01-28,rice,shop,2.5,lots", "Total,,,,140"]
    flags = ["--by=sku", "--period=day", "--fill-down=date", "--service=0.9"]
    answer = command(name, save("\n".join(lines)), *flags).json
    account = answer["account"]
    assert set(answer["skipped"][0]) >= {"product", "reason"}
    assert set(account) >= ACCOUNT
    assert set(account["left_out"][0]) >= {"reason", "rows", "units"}
    assert set(account["filled_down"]) >= {"rows", "units"}
    assert set(account["added_together"][0]) >= {"column", "units"}
