"""`plan` from end to end, on real sales and at a terminal."""

import subprocess
import sys

import pytest
from numpy.testing import assert_allclose

from basestock import power, solve
from basestock.history import plan

from .helpers import KITCHEN, RESTAURANT, model, plan_restaurant, table

# From a direct solution of (2.4) in whole units, with the shares rounded to six places.
REFERENCE_PLANS = {
    "steak": (
        [42, 169] + [177] * 6,
        9633.573,
        [0.116347, 0.242439, 0.378038, 0.511023, 0.669499, 0.896607],
    ),
    "calamari": (
        [8, 32] + [35] * 6,
        1838.528,
        [0.102748, 0.228607, 0.374766, 0.504685, 0.67614, 0.902873],
    ),
}


@pytest.mark.parametrize("column", REFERENCE_PLANS)
def test_reference_plans(column):
    result, (levels, cost, shares) = plan_restaurant(column), REFERENCE_PLANS[column]
    assert result.levels.tolist() == levels
    assert result.expected_cost == pytest.approx(cost, rel=1e-6)
    assert result.read["periods"] == 108
    assert_allclose(result.read["cumulative_shares"], [0, *shares, 1], atol=5e-7)


def test_rows_without_dates_are_periods(plan_quantities):
    result = plan_quantities([9, 3, 3, 20], pattern=power(0.5), stock=2)
    policy = solve(model(table([3, 9, 20], [0.5, 0.25, 0.25]), power(0.5), **KITCHEN), 4)
    assert result.levels.tolist() == policy.levels.tolist()
    assert result.expected_cost == pytest.approx(policy.expected_cost(2))


def test_progress_shows_on_a_terminal_alone(capsys, monkeypatch):
    plan(RESTAURANT, column="all", period="week", service=0.9)
    assert not capsys.readouterr().err
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    plan(RESTAURANT, column="all", period="week", service=0.9)
    assert "0/7" in capsys.readouterr().err


@pytest.mark.parametrize("wrapped", [False, True])
@pytest.mark.parametrize("library", ["numpy", "pandas"])
def test_ctrl_c_while_a_library_loads(library, wrapped):
    script = f"""import runpy, sys
class Interrupt:
    def find_spec(self, name, *_):
        if name == {library!r}:
            raise {"ImportError from " if wrapped else ""}KeyboardInterrupt
sys.meta_path.insert(0, Interrupt())
sys.argv = ["basestock", "plan", "sales.csv"]
runpy.run_module("basestock", run_name="__main__")"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (130, "")


def test_the_forecast_is_the_default(command, save):
    falling = list(range(120, 20, -2))
    words = "plan", save("\n".join(map(str, ["sold", *falling]))), "--service=0.97"
    flags = [], ["--forecast"], ["--no-forecast"]
    options = {}, {"forecast": None}, {"forecast": False}
    orders = [plan(falling, service=0.97, **each).order_quantity for each in options]
    assert orders == [command(*words, *each).json["order_quantity"] for each in flags]
    assert orders[0] == orders[1] < 40 and orders[2] > 90


@pytest.mark.parametrize("totals", [[20], [20, 24], [0, 20], [20, 0], [20, 24, 19]])
def test_a_history_of_very_few_periods_gets_a_plan(totals):
    assert 10 <= plan(totals, service=0.97).order_quantity <= 60
