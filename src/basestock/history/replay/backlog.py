"""The replay for a shop whose customers wait. Every rule sees the same sales."""

import numpy as np

from ...checks import Array
from ..demand.table import DemandTable
from ..forecast.outlook import Outlook, whole_past, with_forecasts
from ..orders.catalogue import Catalogue, Item
from . import rules
from .dates import order_dates
from .ledger import Ledger
from .rivals import SAFETY_FACTOR, smoothed_outlooks
from .scores import Replay, replay_of

_RULES = ("planner", "textbook", "paper", "forecast", "hindsight", "fill_rate")
_FACTORS = np.append(SAFETY_FACTOR, np.arange(-1, 4.01, 0.05))  # for hindsight to choose from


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
            rule: rules.decide(rule, plain if rule == "paper" else recent, smoothed, item.terms)
            for rule in _RULES
            if rule != "hindsight"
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
