"""What release 0.1.0 made public, and what its notebooks import, keeps working."""

import importlib
import inspect
import json
from functools import reduce

import pytest

from basestock import solve
from basestock.cli import main
from basestock.history import plan
from tools.execute import NOTEBOOKS, declared_parameters

from .helpers import FLAGS, KITCHEN, RESTAURANT, model

COSTS = "purchase_cost holding_cost shortage_cost discount"
READING = (
    "column period week_start missing_days_closed pattern resolution date_column date_order "
    "decimal sheet encoding delimiter"
)
AUDIT = "grid_convergence error_growth recovered_d single_rules slips textbook_penalty"
# Each callable's arguments: those before the bar may be given by position too.
CALLS = {
    "basestock:Model": f"| {COSTS} demand pattern",
    "basestock:solve": "model periods |",
    "basestock:simulate": "model levels | stock runs seed",
    "basestock:power": "r |",
    "basestock:from_shares": "shares |",
    "basestock:Policy.order_quantity": "self stock periods_left |",
    "basestock:Policy.expected_cost": "self stock periods_left |",
    "basestock:Policy.time_in_stock": "self level |",
    "basestock.history:plan": f"file | {COSTS} periods stock {READING}",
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
        ("history", f"file stock {READING}"),
    ],
)
def test_notebook_parameters(name, own):
    assert set(f"{COSTS} periods {own}".split()) <= set(declared_parameters(NOTEBOOKS[name]))
