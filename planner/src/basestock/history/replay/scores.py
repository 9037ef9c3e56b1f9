"""How each rule did in a replay."""

from collections.abc import Sequence
from dataclasses import dataclass

from basestock.checks import Array

from ..demand.table import DemandTable
from ..orders.catalogue import Item
from .simulation import Outcome


@dataclass(frozen=True, eq=False)
class Replay:
    """One product's replay."""

    name: str
    product: dict[str, str]
    period: str
    has_money: bool
    levels: dict[str, Array]  # by rule, for each order
    outcome: Outcome  # with its rules in the same order

    @property
    def orders(self) -> int:
        return self.outcome.costs.shape[1]


def replay_of(item: Item, table: DemandTable, levels: dict[str, Array], outcome: Outcome) -> Replay:
    if not outcome.time_known.any():
        raise ValueError("none of its demand after the first periods is known")
    product = item.history.product
    unit = table.calendar.unit
    has_money = item.terms.has_money
    return Replay(product.name, product.names, unit, has_money, levels, outcome)


def scores(replays: Sequence[Replay]) -> dict[str, dict[str, float]]:
    """Return each rule's total cost, total mean stock and mean time in stock."""
    outcomes = [each.outcome for each in replays]
    time = sum(each.time_known.sum() for each in outcomes)
    return {
        rule: {
            "cost": float(sum(each.costs[i].sum() for each in outcomes)),
            "time_in_stock": float(sum(each.time_in_stock[i].sum() for each in outcomes) / time),
            "mean_stock": float(
                sum(each.on_hand[i].sum() / each.time_known.sum() for each in outcomes)
            ),
        }
        for i, rule in enumerate(replays[0].levels)
    }
