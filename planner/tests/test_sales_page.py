"""The sales notebook has today's outputs, and its prose and commands agree with them."""

import re
import subprocess
import sys

import nbformat
import pandas as pd
import pytest

from basestock.cli import main
from basestock.history import backtest, plan

from .helpers import BAKERY, KITCHEN, RESTAURANT, ROOT

NOTEBOOK = "notebooks/sales_history.ipynb"
CELLS = nbformat.read(ROOT / NOTEBOOK, as_version=4).cells
PROSE = "\n".join(cell.source for cell in CELLS if cell.cell_type == "markdown")


def commands(name):
    return [line.split() for line in re.findall(rf"^    basestock ({name} .*)", PROSE, re.M)]


def stored_replays():
    outputs = [output for cell in CELLS for output in cell.get("outputs", [])]
    texts = [output.get("data", {}).get("text/plain", "") for output in outputs]
    return [text for text in texts if "vs fill_rate" in text]


def scores_in(table):
    """By rule, its cost beyond the fill-rate rule's as a share of that, and its time in stock."""
    rows = re.findall(r"^(\w+) +[\d.]+ +([\d,.]+) +([\d.]+)%", table, re.MULTILINE)
    scores = pd.DataFrame(rows, columns=["rule", "cost", "in_stock"]).set_index("rule")
    scores = scores.replace(",", "", regex=True).astype(float)
    return scores.assign(excess=scores.cost / scores.cost["fill_rate"] - 1)


def test_nbval_confirms_the_stored_outputs():
    command = [sys.executable, "-m", "pytest", "-q", "--nbval", "--nbval-current-env", NOTEBOOK]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 0, f"{result.stdout}\n`make planner-refresh` stores new outputs."


def test_the_prose_has_the_figures_of_the_tables():
    restaurant, bakery = (scores_in(table).excess for table in stored_replays())
    for phrase in [
        f"{-restaurant.forecast:.0%} at the restaurant and {-bakery.forecast:.0%} at the bakery",
        f"it pays {restaurant.planner:.0%} and {bakery.planner:.0%} more",
        f"by {restaurant.paper:.0%} at the restaurant and {bakery.paper:.0%} at the bakery",
    ]:
        assert phrase in PROSE


def test_the_planner_and_the_textbook_overshoot_what_the_costs_ask_for():
    assert "stocked over 99% of the time" in PROSE
    for table in stored_replays():
        assert scores_in(table).in_stock[["planner", "textbook"]].min() > 99
    keeping = KITCHEN["holding_cost"] + (1 - KITCHEN["discount"]) * KITCHEN["purchase_cost"]
    theta = 1 - keeping / (KITCHEN["holding_cost"] + KITCHEN["shortage_cost"])
    assert f"these costs ask for {theta:.0%}" in PROSE


def test_the_first_eight_weeks_of_steak_sold_the_most():
    steak = plan(RESTAURANT, column="steak", period="week", **KITCHEN)
    eight_weeks = pd.Series(steak.history.totals[0]).rolling(8).sum()
    assert eight_weeks.argmax() == 7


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


def test_the_prose_points_to_no_part_of_a_figure_by_its_colour():
    assert not re.findall(r"\b(?:blue|red|green|orange|pink|grey)\b", PROSE)
