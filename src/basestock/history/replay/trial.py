"""`backtest`: refit each rule period by period on the past alone, and follow the real sales."""

import math
from dataclasses import fields, replace
from inspect import signature
from typing import Any

from ..caution import summed_up
from ..demand.table import DemandTable, tabulate
from ..orders.catalogue import Item
from ..orders.terms import Terms
from ..output.targets import paths_of
from ..planning import plan, read_files
from ..reading.files.sources import Given
from ..reading.options import Reading
from .backlog import BacklogReplay
from .report import Backtest

WARM_UP = 26
_ABOUT_TODAY = ("periods", "stock", "salvage_value", "final_backlog_cost", "order_date")


def backtest(file: Given, **options: Any) -> Backtest:
    """What each rule would have cost on these sales. It takes the arguments of `plan`."""
    signature(plan).bind(file, **options)
    products = options.get("products")
    reading = Reading.given(**_among(options, Reading) | {"forecast": True, "order_date": None})
    sales, catalogue = read_files(file, products, reading, Terms.given(**_among(options, Terms)))
    table = tabulate(sales).until(sales.calendar.periods)
    catalogue = replace(catalogue, items=[_for_replay(item, table) for item in catalogue.items])
    starts = {row: first_order(table, catalogue.items[row]) for row in catalogue.lead_times}
    trial = BacklogReplay(table, catalogue, starts)
    replays, skipped = catalogue.each(trial.result)
    warnings = summed_up([(each.name, each.warnings) for each in replays.values()])
    if unused := [name for name in _ABOUT_TODAY if options.get(name)]:
        flags = ", ".join("--" + name.replace("_", "-") for name in unused)
        warnings.append(f"the replay starts with no stock and has no end, so it ignores {flags}")
    account = sales.account(answered=replays, complete_only=True)
    return Backtest(list(replays.values()), skipped, warnings, account, paths_of([file, products]))


def _among(options: dict[str, Any], kind: type[Reading] | type[Terms]) -> dict[str, Any]:
    return {field.name: options.get(field.name) for field in fields(kind)}


def _warm_up(item: Item) -> int:
    return max(WARM_UP, math.ceil(item.terms.wait) + 2)


def first_order(table: DemandTable, item: Item) -> int:
    return int(table.opening[item.row]) + _warm_up(item)


def _for_replay(item: Item, table: DemandTable) -> Item:
    """With no horizon, and with a fault if its history is too short."""
    if item.fault:
        return item
    known = table.calendar.periods - table.opening[item.row]
    needed = _warm_up(item) + math.ceil(item.terms.wait) + 1
    if known < needed:
        fault = (
            f"a replay learns from {_warm_up(item)} periods first and needs {needed}, "
            f"but there are only {known}"
        )
        return replace(item, fault=fault)
    terms = replace(item.terms, periods=None, salvage_value=0, final_backlog_cost=0)
    return replace(item, terms=terms)
