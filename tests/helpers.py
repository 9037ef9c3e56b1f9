import json
from pathlib import Path

from scipy import stats

from basestock import Model, power
from basestock.paper.examples import COSTS

ROOT = Path(__file__).resolve().parents[1]
RESTAURANT = ROOT / "data" / "yaz_daily_demand.csv"
KITCHEN = {"purchase_cost": 8, "holding_cost": 0.3, "shortage_cost": 12, "discount": 0.995}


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
