"""What releases 0.1.0 to 0.4.0 made public, and what their notebooks import, keeps working."""

import importlib
import inspect
import json
import subprocess
import sys
from functools import reduce

import pytest

from basestock import solve
from basestock.cli import main
from basestock.history import backtest, plan
from tools.execute import NOTEBOOKS, declared_parameters

from .helpers import FLAGS, KITCHEN, RESTAURANT, ROOT, model

COSTS = "purchase_cost holding_cost shortage_cost discount"
READING = (
    "column period week_start missing_days_closed pattern resolution date_column date_order "
    "decimal sheet encoding delimiter"
)
WIDER = "lead_time order_cost salvage_value final_backlog_cost"
PLANNING = f"{WIDER} service pack_size products by where count returns start end"
AUDIT = (
    "grid_convergence error_growth recovered_d single_rules slips textbook_penalty "
    "slopes_at_zero error_amplified demand_shapes"
)
# Each callable's arguments: those before the bar may be given by position too.
CALLS = {
    "basestock:Model": f"| {COSTS} demand pattern {WIDER}",
    "basestock:solve": "model periods |",
    "basestock:simulate": "model levels | reorder_points stock runs seed",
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
    **{f"basestock.paper.audit:{name}": "|" for name in AUDIT.split()},
}
ADVICE = {"levels", "limit", "order_quantity", "expected_cost", "time_in_stock", "stock"}
READ = "file format column rows period periods first_day last_day mean_demand pattern"
READ += " cumulative_shares closed_days dropped"


@pytest.mark.parametrize("path", CALLS)
def test_calls_still_bind(path):
    module, name = path.split(":")
    signature = inspect.signature(reduce(getattr, name.split("."), importlib.import_module(module)))
    positional, keywords = (part.split() for part in CALLS[path].split("|"))
    assert list(signature.parameters)[: len(positional)] == positional
    signature.bind(*positional, **dict.fromkeys(keywords))


def test_attributes():
    from basestock import AccuracyWarning
    from basestock.history import replay

    policy = solve(model(), 2)
    result = plan(RESTAURANT, **KITCHEN, periods=8, column="steak", period="week")
    assert issubclass(AccuracyWarning, UserWarning) and replay.FEWEST_PERIODS == 4
    assert policy.error < policy.model.kappa < policy.model.theta < policy.limit
    assert not policy.levels.flags.writeable
    assert all(hasattr(result, name) for name in ADVICE | {"resolution", "warnings", "read"})


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        (["solve", "--demand=poisson(6)", *FLAGS], ADVICE | {"error"}),
        (
            ["plan", str(RESTAURANT), "--column=steak", "--period=week", *FLAGS],
            ADVICE | {"resolution", "warnings", "read"},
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
        assert {"section", "printed", "computed", "as_printed", "rounding", "matches"} <= set(
            number
        )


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
    flags = [str(RESTAURANT), "--column=fish,steak", "--period=week", "--end=2014-05-04", *FLAGS]
    assert main(["plan", *flags, "--forecast", "--json", f"--out={tmp_path / 'orders.csv'}"]) == 0
    answer = json.loads(capsys.readouterr().out)
    first = answer["plans"][0]
    assert answer["skipped"] == [] and first["product"] == {"column": "fish"}
    assert ADVICE | {"reorder_points", "average_cost", "resolution", "warnings"} <= set(first)
    assert {"mean", "means", "standard_deviation", "season"} <= set(first["forecast"])
    header = "column,forecast,reorder_point,level,stock,order,packs,time_in_stock,warnings"
    assert (tmp_path / "orders.csv").read_text("utf-8-sig").startswith(header)

    assert main(["backtest", *flags, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert {"products", "total", "skipped", "warnings"} <= set(answer)
    assert {"product", "periods", "rules"} <= set(answer["products"][0])
    for rule in ("planner", "textbook", "paper", "forecast", "hindsight"):
        assert {"cost", "time_in_stock", "mean_stock"} <= set(answer["total"][rule])


def test_copies_of_the_sales_notebook_pass_none_for_what_they_do_not_know():
    unknown = dict.fromkeys(list(inspect.signature(plan).parameters)[1:])
    options = unknown | KITCHEN | {"column": "steak", "period": "week", "end": "2014-05-04"}
    assert plan(RESTAURANT, **options).limit > 0
    result = backtest(RESTAURANT, **options)
    assert result.table().rows and result.replays and not result.skipped
    assert {"product", "rule", "cost"} <= set(result.to_frame())


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_order_sheet_of_the_last_release_still_gives_the_stock(suffix):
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
