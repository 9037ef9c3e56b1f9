"""The replay for a shop whose customers wait. Every rule sees the same sales."""

import math
from collections.abc import Iterator

import numpy as np

from ...checks import Array
from ..demand.table import DemandTable
from ..forecast.outlook import Outlook, whole_past, with_forecasts
from ..orders.catalogue import Catalogue, Item
from ..progress import with_progress
from . import rules
from .ledger import Ledger, Outcome
from .rivals import SAFETY_FACTOR, smoothed_outlooks
from .scores import Replay

_RULES = ("planner", "textbook", "paper", "forecast", "hindsight", "fill_rate")
_FACTORS = np.append(SAFETY_FACTOR, np.arange(-1, 4.01, 0.05))  # for hindsight to choose from


def order_dates(
    table: DemandTable, catalogue: Catalogue, starts: dict[int, int]
) -> Iterator[tuple[int, dict[int, float]]]:
    """Each period in which orders are placed, and the lead times of the products that place one."""
    periods = table.calendar.periods
    lead_times = catalogue.lead_times
    for now in with_progress(range(min(starts.values(), default=periods), periods)):
        ordering = {
            row: wait
            for row, wait in lead_times.items()
            if starts[row] <= now < periods - math.ceil(wait)
        }
        if ordering:
            yield now, ordering


def replay_of(item: Item, table: DemandTable, levels: dict[str, Array], outcome: Outcome) -> Replay:
    if not outcome.time_known.any():
        raise ValueError("none of its demand after the first periods is known")
    product = item.history.product
    unit = table.calendar.unit
    has_money = item.terms.has_money
    return Replay(product.name, product.names, unit, has_money, levels, outcome, item.warnings)


class BacklogReplay:
    """`starts` has the period of each product's first order."""

    def __init__(self, table: DemandTable, catalogue: Catalogue, starts: dict[int, int]) -> None:
        self._table = table
        self._starts = starts
        self._rules: dict[int, list[dict[str, rules.Rule]]] = {row: [] for row in starts}
        self._smoothed: dict[int, list[tuple[float, float]]] = {row: [] for row in starts}
        self._faults: dict[int, ValueError] = {}
        for now, lead_times in order_dates(table, catalogue, starts):
            past = table.until(now)
            plain = whole_past(past, lead_times)
            recent = with_forecasts(plain, past, lead_times)
            smoothed = smoothed_outlooks(plain, lead_times)
            for row in lead_times.keys() - self._faults.keys():
                try:
                    self._decide(catalogue.items[row], plain[row], recent[row], smoothed[row])
                except ValueError as error:
                    self._faults[row] = error

    def _decide(
        self, item: Item, plain: Outlook, recent: Outlook, smoothed: tuple[float, float]
    ) -> None:
        decided = {
            "planner": rules.planner(*smoothed, item.terms),
            "textbook": rules.textbook(recent, item.terms),
            "paper": rules.ours(plain, item.terms),
            "forecast": rules.ours(recent, item.terms),
            "fill_rate": rules.fill_rate(*smoothed, item.terms),
        }
        self._rules[item.row].append(decided)
        self._smoothed[item.row].append(smoothed)

    def result(self, item: Item) -> Replay:
        if item.row in self._faults:
            raise self._faults[item.row]
        start = self._starts[item.row] - self._table.opening[item.row]
        ledger = Ledger(self._table.of(item.row), item.terms, start)
        decided = self._rules[item.row]
        by_rule = {rule: np.array([each[rule] for each in decided]).T for rule in decided[0]}
        by_rule["hindsight"] = self._hindsight(item, ledger)
        points, levels = np.stack([by_rule[rule] for rule in _RULES], axis=1)
        outcome = ledger.follow(points, levels)
        return replay_of(item, self._table, dict(zip(_RULES, levels, strict=True)), outcome)

    def _hindsight(self, item: Item, ledger: Ledger) -> Array:
        means, errors = np.transpose(self._smoothed[item.row])
        points = (item.terms.wait + 1) * means + _FACTORS[:, None] * errors
        levels = points + rules.batch(means, item.terms)
        best = ledger.follow(points, levels).costs.sum(axis=1).argmin()
        return np.array([points[best], levels[best]])
