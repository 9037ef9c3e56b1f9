import json
from pathlib import Path

from hypothesis import settings
from scipy import stats

from basestock import Model, power
from basestock.paper.examples import COSTS

ROOT = Path(__file__).resolve().parents[1]
KITCHEN = {"purchase_cost": 8, "holding_cost": 0.3, "shortage_cost": 12, "discount": 0.995}
FLAGS = [*(f"--{name.replace('_', '-')}={value}" for name, value in KITCHEN.items()), "--periods=8"]
QUICK = settings(max_examples=20, derandomize=True, deadline=None, database=None)


def model(demand=None, pattern=None, **costs):
    """Example 5.2, except as given."""
    demand = stats.expon(scale=20) if demand is None else demand
    return Model(**COSTS | costs, demand=demand, pattern=power(1) if pattern is None else pattern)


def table(values, masses):
    return stats.rv_discrete(values=(values, masses))


def reference(name):
    return json.loads((ROOT / "tests" / f"reference_{name}.json").read_text())["models"]


def reference_model(case):
    demand = getattr(stats, case["distribution"])(**case["arguments"])
    return model(demand, power(case["pattern"]), **{name: case[name] for name in COSTS})


def wider_model(case):
    def frozen(name, arguments):
        return getattr(stats, name)(**arguments)

    given = case["demand"]
    demand = frozen(*given) if isinstance(given[0], str) else [frozen(*each) for each in given]
    names = [*COSTS, "lead_time", "order_cost", "salvage_value", "final_backlog_cost"]
    return model(demand, power(case["pattern"]), **{n: case[n] for n in names if n in case})
