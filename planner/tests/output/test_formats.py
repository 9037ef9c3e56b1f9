"""What releases 0.1.0 to 0.7.0 made public, and what their notebooks import, keeps working."""

import importlib
import inspect
import json
import subprocess
import sys
from datetime import date, timedelta
from functools import reduce

import openpyxl
import pytest
from scipy import stats

from basestock import solve
from basestock.cli import main
from basestock.history import backtest, plan
from basestock.lost_sales import LostSales
from tools.execute import NOTEBOOKS, declared_parameters

from .helpers import FLAGS, KITCHEN, RESTAURANT, ROOT, model

COSTS = "purchase_cost holding_cost shortage_cost discount"
READING = (
    "column period week_start missing_days_closed pattern resolution date_column date_order "
    "decimal sheet encoding delimiter"
)
WIDER = "lead_time order_cost salvage_value final_backlog_cost"
PLANNING = (
    f"{WIDER} service pack_size products by where count returns start end "
    "lost_sale_cost fill_down in_stock negative_sales order_date skip"
)
AUDIT = (
    "grid_convergence error_growth recovered_d single_rules slips textbook_penalty "
    "slopes_at_zero error_amplified demand_shapes bracket_at_zero"
)
# Each callable's arguments: those before the bar may be given by position too.
CALLS = {
    "basestock:Model": f"| {COSTS} demand pattern {WIDER}",
    "basestock:solve": "model periods |",
    "basestock:simulate": "model levels | reorder_points stock runs seed",
    "basestock:expected_cost": "model levels | reorder_points stock",
    "basestock:power": "r |",
    "basestock:from_shares": "shares |",
    "basestock:Policy.order_quantity": "self stock periods_left |",
    "basestock:Policy.expected_cost": "self stock periods_left |",
    "basestock:Policy.time_in_stock": "self level periods_left |",
    "basestock.history:plan": f"file | {COSTS} periods stock forecast {READING} {PLANNING}",
    "basestock.history:backtest": f"file | {COSTS} periods stock forecast {READING} {PLANNING}",
    **{f"basestock.history:{name}.save": "self file |" for name in ("Plan", "Plans")},
    **{f"basestock.history:{name}.to_frame": "self |" for name in ("Plan", "Plans")},
    "basestock.paper:agree": "what ours theirs within |",
    "basestock.paper:require": "holds statement |",
    "basestock.paper:agree_with_simulation": "policy cost trial runs |",
    "basestock.paper.figures:curves_to_theta": "z w curves levels theta |",
    "basestock.lost_sales:LostSales": "| demand holding_cost lost_sale_cost lead_time pattern",
    **{
        f"basestock.lost_sales:LostSales.{name}": "self stock on_order |"
        for name in ("delivery", "order_quantity", "time_in_stock", "fill_rate")
    },
    "basestock.lost_sales:LostSales.simulate": "self periods seed |",
    "basestock.history.figures:costs_by_rule": "replays |",
    "basestock.plots:lines": "x curves title xlabel |",
    "basestock.tables:Table": "header rows caption |",
    "basestock.paper:paper_model": "c h p alpha | demand pattern",
    "basestock.paper.scoring:check_levels": "levels tolerance |",
    "basestock.paper.figures:share_in_stock": "policy |",
    "basestock.paper.audit:simulated_level": "section periods |",
    "basestock.history:Plan.plot": "self file |",
    "basestock.history.figures:overview": "plan |",
    "basestock.history.figures:replayed_stock": "plan periods |",
    "basestock.history.replay:comparison": "plans |",
    "basestock.files:data_file": "name |",
    "basestock.plots:show": "figure name |",
    "basestock.tables:levels_table": "levels |",
    "basestock.paper:compare": "section model |",
    "basestock.paper:is_example": "section model |",
    "basestock.paper:scorecard": "|",
    "basestock.paper.figures:stock_through_period": "model level |",
    "basestock.paper.figures:marginal_curves": "policy |",
    "basestock.paper.figures:levels_to_limit": "section policy other |",
    "basestock.paper.report_figures:simulated_costs": "section periods runs |",
    "basestock.paper.report_figures:error_propagation": "section |",
    "basestock.paper.report_figures:four_examples": "periods |",
    "basestock.paper.report_figures:sensitivity": "section |",
    "basestock.paper.proof:prove": "|",
    "basestock.paper.claims:verdicts": "|",
    "basestock.paper.claims:amended_formulas": "|",
    "basestock.paper.claims:levels_at_mean": "mean exponent |",
    "basestock.paper.assumptions:verdicts": "|",
    "basestock.paper.marginals:marginals": "model count |",
    "basestock.paper.published:printed": "section name |",
    "basestock.paper.published:published": "|",
    "basestock.paper.scoring:missed_by_ordinary_rounding": "card |",
    "basestock.paper:as_stated": "figure value |",
    **{f"basestock.paper.audit:{name}": "|" for name in AUDIT.split()},
}
ADVICE = {"levels", "limit", "order_quantity", "expected_cost", "time_in_stock", "stock"}
READ = "file format column rows period periods first_day last_day mean_demand pattern"
READ += " cumulative_shares closed_days dropped"
POLICY = ADVICE | {"reorder_points", "average_cost"}
PLAN = POLICY | {"resolution", "warnings", "read", "forecast", "on_order", "fill_rate"}
PLAN |= {"order_date", "delivery_date", "lasts_until"}
ACCOUNT = "rows units rows_used units_used left_out passed_over added_together filled_down"
NUMBER = "section place quantity n z printed computed as_printed rounding matches"
# The order sheet's first columns, in their order. Later releases may add others after them.
SHEET = "column forecast reorder_point level stock order packs time_in_stock warnings"
SHEET += " order_date delivery_date lasts_until"
TWO_PRODUCTS = [str(RESTAURANT), "--column=fish,steak", "--period=week", "--end=2014-05-04"]
LOST_SALES = ["--holding-cost=0.2", "--lost-sale-cost=1"]


@pytest.mark.parametrize("path", CALLS)
def test_calls_still_bind(path):
    module, name = path.split(":")
    signature = inspect.signature(reduce(getattr, name.split("."), importlib.import_module(module)))
    positional, keywords = (part.split() for part in CALLS[path].split("|"))
    assert list(signature.parameters)[: len(positional)] == positional
    signature.bind(*positional, **dict.fromkeys(keywords))


def test_the_constants_that_notebooks_use():
    from basestock.paper import EXAMPLES, assumptions, audit

    assert {"5.1", "5.2", "6.1", "6.2"} <= EXAMPLES.keys()
    assert assumptions.ASSUMPTIONS and audit.ERROR_IN_W > 0


def test_attributes():
    from basestock import AccuracyWarning
    from basestock.history import replay

    policy = solve(model(), 2)
    result = plan(RESTAURANT, **KITCHEN, periods=8, column="steak", period="week")
    assert issubclass(AccuracyWarning, UserWarning) and replay.FEWEST_PERIODS == 4
    assert policy.error < policy.model.kappa < policy.model.theta < policy.limit
    assert not policy.levels.flags.writeable
    assert all(hasattr(result, name) for name in PLAN)


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        (["solve", "--demand=poisson(6)", *FLAGS], POLICY | {"error"}),
        (
            ["plan", str(RESTAURANT), "--column=steak", "--period=week", *FLAGS],
            PLAN | {"account"},
        ),
        (["replicate"], {"matched", "total", "numbers"}),
    ],
)
def test_json_keys(capsys, command, keys):
    assert main([*command, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert keys <= set(answer)
    if "read" in keys:
        assert set(READ.split()) <= set(answer["read"])
    for number in answer.get("numbers", []):
        assert set(NUMBER.split()) <= set(number)


@pytest.mark.parametrize("command", ["plan", "backtest"])
def test_the_json_of_the_account_and_of_a_skipped_product(capsys, tmp_path, command):
    lines = ["date,sku,channel,price,qty"]
    for day in (date(2024, 1, 1) + timedelta(n) for n in range(28)):
        lines += [f"{day},tea,shop,1.5,2", ",tea,web,1.5,3"]
    lines += ["2024-01-28,rice,shop,2.5,lots", "Total,,,,140"]
    (tmp_path / "sales.csv").write_text("\n".join(lines))
    flags = ["--by=sku", "--period=day", "--fill-down=date", "--service=0.9", "--json"]
    assert main([command, str(tmp_path / "sales.csv"), *flags]) == 0
    answer = json.loads(capsys.readouterr().out)
    account = answer["account"]
    assert {"product", "reason"} <= set(answer["skipped"][0])
    assert set(ACCOUNT.split()) <= set(account)
    assert {"reason", "rows", "units"} <= set(account["left_out"][0])
    assert {"rows", "units"} <= set(account["filled_down"])
    assert {"column", "units"} <= set(account["added_together"][0])


@pytest.mark.parametrize(
    ("name", "own"),
    [
        *((name, "max_demand") for name in ("5.1", "6.1")),
        *((name, "mean_demand") for name in ("5.2", "6.2")),
        ("wider", "mean_demand lead_time order_cost"),
        ("history", f"file stock {READING} {PLANNING}"),
    ],
)
def test_notebook_parameters(name, own):
    assert set(f"{COSTS} periods {own}".split()) <= set(declared_parameters(NOTEBOOKS[name]))


def test_what_the_planner_gives_for_many_products(capsys, tmp_path):
    flags = [*TWO_PRODUCTS, *FLAGS]
    assert main(["plan", *flags, "--forecast", "--json", f"--out={tmp_path / 'orders.csv'}"]) == 0
    answer = json.loads(capsys.readouterr().out)
    first = answer["plans"][0]
    assert answer["skipped"] == [] and first["product"] == {"column": "fish"}
    assert set(first) >= PLAN
    assert {"mean", "means", "standard_deviation", "season"} <= set(first["forecast"])
    header = ",".join([*SHEET.split(), "recent_sales"])
    assert (tmp_path / "orders.csv").read_text("utf-8-sig").startswith(header)

    assert main(["backtest", *flags, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert {"products", "total", "skipped", "warnings", "account"} <= set(answer)
    assert {"product", "periods", "rules"} <= set(answer["products"][0])
    for rule in ("planner", "textbook", "paper", "forecast", "hindsight", "fill_rate"):
        assert {"cost", "time_in_stock", "mean_stock"} <= set(answer["total"][rule])


def test_what_the_planner_gives_under_lost_sales(capsys, tmp_path):
    flags = [*TWO_PRODUCTS, *LOST_SALES, "--json"]
    assert main(["plan", *flags, f"--out={tmp_path / 'orders.csv'}"]) == 0
    assert set(json.loads(capsys.readouterr().out)["plans"][0]) >= PLAN
    header = ",".join([*SHEET.split(), "on_order", "fill_rate", "recent_sales"])
    assert (tmp_path / "orders.csv").read_text("utf-8-sig").startswith(header)

    assert main(["backtest", *flags]) == 0
    total = json.loads(capsys.readouterr().out)["total"]
    for rule in ("planner", "textbook", "paper", "forecast", "fill_rate", "lost_sales"):
        assert {"cost", "time_in_stock", "mean_stock"} <= set(total[rule])


@pytest.mark.filterwarnings("ignore:Sparkline")
def test_the_workbooks_sheets_and_columns(tmp_path):
    assert main(["plan", *TWO_PRODUCTS, *FLAGS, f"--out={tmp_path / 'orders.xlsx'}"]) == 0
    book = openpyxl.load_workbook(tmp_path / "orders.xlsx")
    columns = (*SHEET.split(), "sales read", "recent_sales")
    assert book.sheetnames[:2] == ["Orders", "Sales read"]
    assert next(book["Orders"].values)[: len(columns)] == columns


def test_what_a_simulation_of_lost_sales_holds():
    rule = LostSales(demand=stats.poisson(5), holding_cost=1, lost_sale_cost=9)
    result = rule.simulate(periods=2000)
    for name in ("mean", "standard_error", "time_in_stock", "fill_rate"):
        assert getattr(result, name) > 0


def test_copies_of_the_sales_notebook_pass_none_for_what_they_do_not_know():
    unknown = dict.fromkeys(list(inspect.signature(plan).parameters)[1:])
    options = unknown | KITCHEN | {"column": "steak", "period": "week", "end": "2014-05-04"}
    assert plan(RESTAURANT, **options).limit > 0
    result = backtest(RESTAURANT, **options)
    assert result.table().rows and result.replays and not result.skipped
    assert list(result.to_frame())[:5] == ["product", "rule", "cost", "time_in_stock", "mean_stock"]
    assert result.total and isinstance(result.warnings, list)
    inspect.signature(result.plot).bind(file="replay.svg")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_order_sheet_of_an_earlier_release_still_gives_the_stock(suffix):
    sheet = ROOT / "tests" / "history" / "cases" / "files" / f"order_sheet_0_2{suffix}"
    plans = plan(RESTAURANT, column="fish,steak", period="week", service=0.9, products=sheet)
    assert [each.stock for each in plans] == [7, 7]


def test_importing_the_package_is_enough_to_reach_its_modules():
    script = """import sys, basestock
assert "scipy" not in sys.modules and "solver" in dir(basestock)
assert basestock.numerics.curves and basestock.solver.solve is basestock.solve
for name in "algorithm bellman checks demand model pattern policy simulation tables wider".split():
    assert getattr(basestock, name).__name__ == f"basestock.{name}"
assert not hasattr(basestock, "nothing")"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
