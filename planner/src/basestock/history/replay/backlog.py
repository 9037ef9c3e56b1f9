"""The replay if unmet demand is backlogged. Every rule sees the same sales."""

import numpy as np

from basestock.checks import Array

from ..demand.table import DemandTable
from ..forecast.fitting import fit_sales
from ..forecast.outlook import Outlook, empirical_outlooks, with_forecasts
from ..orders.catalogue import Catalogue, Item
from . import rules
from .dates import order_dates
from .safety_stock import SAFETY_FACTOR, smoothed_outlooks
from .scores import Replay, replay_of
from .simulation import BacklogSimulation

_STEP = 0.05  # between the safety factors that hindsight tries
_FIRST_FACTORS = np.append(SAFETY_FACTOR, np.arange(-1, 4.01, _STEP))
_FURTHER = _STEP * np.arange(1, 101)


class BacklogReplay:
    """Runs every rule at every date. `starts` maps a product's row to its first order's period."""

    def __init__(self, table: DemandTable, catalogue: Catalogue, starts: dict[int, int]) -> None:
        self._table = table
        self._starts = starts
        self._rules: dict[int, list[dict[str, rules.Levels]]] = {row: [] for row in starts}
        self._smoothed: dict[int, list[rules.Smoothed]] = {row: [] for row in starts}
        self._errors: dict[int, ValueError] = {}
        for now, lead_times in order_dates(table, catalogue, starts):
            past = table.until(now)
            plain = empirical_outlooks(past, lead_times)
            recent = with_forecasts(plain, fit_sales(past), lead_times)
            smoothed = smoothed_outlooks(plain, lead_times)
            for row in lead_times.keys() - self._errors.keys():
                try:
                    self._decide(catalogue.items[row], plain[row], recent[row], smoothed[row])
                except ValueError as error:
                    self._errors[row] = error

    def _decide(
        self, item: Item, plain: Outlook, recent: Outlook, smoothed: rules.Smoothed
    ) -> None:
        decided = {}
        for name, rule in rules.RULES.items():
            outlook = recent if rule.learns_by == "forecast" else plain
            decided[name] = rules.decide(name, rules.Knowledge(outlook, smoothed), item.terms)
        self._rules[item.row].append(decided)
        self._smoothed[item.row].append(smoothed)

    def result(self, item: Item) -> Replay:
        if item.row in self._errors:
            raise self._errors[item.row]
        start = self._starts[item.row] - self._table.opening[item.row]
        simulation = BacklogSimulation(self._table.of(item.row), item.terms, start)
        decided = self._rules[item.row]
        by_rule = {rule: np.array([each[rule] for each in decided]).T for rule in decided[0]}
        by_rule[rules.HINDSIGHT] = self._hindsight(item, simulation)
        points, levels = np.stack(list(by_rule.values()), axis=1)
        outcome = simulation.follow(points, levels)
        return replay_of(item, self._table, dict(zip(by_rule, levels, strict=True)), outcome)

    def _hindsight(self, item: Item, simulation: BacklogSimulation) -> Array:
        """The planner's reorder points and levels, with the safety factor that cost least."""
        means, errors = np.transpose(self._smoothed[item.row])
        factors = _FIRST_FACTORS
        least = np.inf
        while True:
            points = (item.terms.lead_periods + 1) * means + factors[:, None] * errors
            levels = points + rules.economic_order_quantity(means, item.terms)
            costs = simulation.follow(points, levels).costs.sum(axis=1)
            best = costs.argmin()
            is_at_an_end = factors[best] in (factors.min(), factors.max())
            if not is_at_an_end or costs[best] >= least:
                return np.array([points[best], levels[best]])
            least = costs[best]
            factors = factors[best] + np.sign(factors[best]) * np.append(0, _FURTHER)
