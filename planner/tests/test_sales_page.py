"""The commands that the sales page quotes do what it says."""

import re

import pandas as pd
import pytest

from basestock.cli import main
from basestock.history import backtest
from tools.notebooks import SHIPPED, read

from .helpers import BAKERY, KITCHEN, ROOT

CELLS = read(SHIPPED["history"]).cells
PROSE = "\n".join(cell.source for cell in CELLS if cell.cell_type == "markdown")


def commands(name):
    return [line.split() for line in re.findall(rf"^    basestock ({name} .*)", PROSE, re.M)]


def stored_replays():
    outputs = [output for cell in CELLS for output in cell.get("outputs", [])]
    texts = [output.get("data", {}).get("text/plain", "") for output in outputs]
    return [text for text in texts if "vs fill_rate" in text]


@pytest.mark.parametrize("sample", [0, 1], ids=["restaurant", "bakery"])
def test_each_backtest_command_prints_the_pages_table(monkeypatch, capsys, sample):
    monkeypatch.chdir(ROOT)
    assert main(commands("backtest")[sample]) == 0
    assert stored_replays()[sample] in capsys.readouterr().out


@pytest.mark.parametrize("name", ["plan", "backtest"])
def test_the_first_command_runs_as_either(tmp_path, monkeypatch, capsys, name):
    days = pd.date_range("2024-01-01", periods=210)
    rows = [f"{day:%F},{sku},{3 + day.day % 5}" for day in days for sku in ("tea", "rice")]
    (tmp_path / "sales.csv").write_text("\n".join(["date,sku,sold", *rows]))
    monkeypatch.chdir(tmp_path)
    ((_, *flags),) = commands("plan")
    assert main([name, *flags]) == 0
    assert ("vs fill_rate" in capsys.readouterr().out) == (name == "backtest")


def test_the_papers_level_is_far_too_high_for_the_stores_whose_sales_fell_most():
    sales = pd.read_csv(BAKERY, parse_dates=["date"])
    is_late = sales.date > sales.date.median()
    early, late = (part.groupby("store").demand.mean() for _, part in sales.groupby(is_late))
    fell_most = (late / early).nsmallest(3).index
    replay = backtest(BAKERY, by="store,product", period="week", **KITCHEN).to_frame()
    replay["store"] = [int(name.split(" / ")[0]) for name in replay["product"]]
    stock = replay.groupby(["rule", "store"]).mean_stock.sum()
    excess = stock["paper"] / stock["fill_rate"] - 1
    assert excess[fell_most].min() > 0.3 > excess.drop(fell_most).max()
