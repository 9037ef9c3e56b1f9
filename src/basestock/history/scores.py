"""How each rule did in a replay."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..checks import Array
from .ledger import Outcome

RULES = {
    "planner": "exponential smoothing, plus 1.645 of its errors",
    "textbook": "the end-of-period model's level, on our forecast",
    "paper": "the paper's level on the whole past, as `plan` gives it",
    "forecast": "the paper's level on our forecast, as `plan --forecast` gives it",
    "hindsight": "the planner's rule, with the factor that turned out best for each product",
}


@dataclass(frozen=True, eq=False)
class Replay:
    name: str
    product: dict[str, str]
    period: str
    has_money: bool
    levels: dict[str, Array]  # by rule, for each order
    outcome: Outcome  # in the order of RULES
    warnings: list[str]

    @property
    def orders(self) -> int:
        return self.outcome.costs.shape[1]


def scores(replays: Sequence[Replay]) -> dict[str, dict[str, float]]:
    """By rule: the cost and mean stock added over these products, and their mean time in stock."""
    outcomes, orders = [each.outcome for each in replays], sum(each.orders for each in replays)
    return {
        rule: {
            "cost": float(sum(o.costs[i].sum() for o in outcomes)),
            "time_in_stock": float(sum(o.time_in_stock[i].sum() for o in outcomes) / orders),
            "mean_stock": float(sum(o.on_hand[i].mean() for o in outcomes)),
        }
        for i, rule in enumerate(RULES)
    }
