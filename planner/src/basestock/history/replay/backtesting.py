"""`backtest`: refit each rule period by period on the past alone, and follow the real sales."""

import math
from dataclasses import fields, replace
from inspect import signature
from typing import Any

from ..demand.table import DemandTable, tabulate
from ..orders.catalogue import Catalogue, Item
from ..orders.terms import Terms
from ..output.targets import paths_of
from ..planning import plan, read_files
from ..questions import Question
from ..reading.files.sources import Given
from ..reading.options import ReadingOptions
from .backlog import BacklogReplay
from .dates import warm_up
from .lost_sales import LostSalesReplay
from .report import Backtest
from .rules import refuse_extremes

_ABOUT_TODAY = ("periods", "stock", "salvage_value", "final_backlog_cost", "order_date")


def backtest(file: Given, **options: Any) -> Backtest:
    """Replay past sales under several ordering rules, and return what each would have cost.

    `file` and the `options` are those of `plan`; see `help(plan)`. Each rule learns from 26
    periods, and is then refitted before every order. The replay starts with no stock and has no
    end, so it ignores `stock`, `periods`, `order_date`, `salvage_value` and `final_backlog_cost`.
    It runs with and without a forecast, so it ignores `forecast` too.

    Returns a `Backtest`, with `total`, `to_frame()` and `plot(file)`.
    """
    signature(plan).bind(file, **options)
    products = options.get("products")
    reading = ReadingOptions.given(
        **_among(options, ReadingOptions) | {"forecast": True, "order_date": None}
    )
    terms = Terms.given(**_among(options, Terms))
    sales, catalogue = read_files(file, products, reading, terms, needs_stocks=False)
    table = tabulate(sales).until(sales.calendar.periods)
    catalogue = replace(catalogue, items=[_for_replay(item, table) for item in catalogue.items])
    replay = _run(table, catalogue)
    replays, skipped = catalogue.for_each(replay.result)
    warnings = []
    if unused := [name for name in _ABOUT_TODAY if options.get(name)]:
        flags = ", ".join("--" + name.replace("_", "-") for name in unused)
        warnings.append(f"the replay starts with no stock and has no end, so it ignores {flags}")
    account = sales.account(answered=replays, complete_only=True)
    inputs = paths_of([file, products])
    return Backtest(list(replays.values()), skipped, warnings, account, inputs, catalogue.summaries)


def _run(table: DemandTable, catalogue: Catalogue) -> BacklogReplay | LostSalesReplay:
    items = [item for item in catalogue.items if not item.error]
    starts = {item.row: int(table.opening[item.row]) + warm_up(item) for item in items}
    loses = {item.terms.loses_sales for item in items}
    if len(loses) > 1:
        raise ValueError(
            "some products have a lost_sale_cost and some have none, so their rules differ; "
            "replay each kind apart"
        )
    return (LostSalesReplay if any(loses) else BacklogReplay)(table, catalogue, starts)


def _among(options: dict[str, Any], kind: type[ReadingOptions] | type[Terms]) -> dict[str, Any]:
    return {field.name: options.get(field.name) for field in fields(kind)}


def _for_replay(item: Item, table: DemandTable) -> Item:
    """The item without a horizon, and with an error if it cannot be replayed."""
    if item.error:
        return item
    terms = replace(item.terms, periods=None, salvage_value=0, final_backlog_cost=0)
    try:
        refuse_extremes(terms)
    except ValueError as error:
        return replace(item, error=Question(str(error)))
    known = table.calendar.periods - table.opening[item.row]
    needed = warm_up(item) + math.ceil(item.terms.lead_periods) + 1
    if known < needed:
        text = (
            f"a replay learns from {warm_up(item)} periods first and needs {needed}, "
            f"but there are only {known}"
        )
        return replace(item, error=Question(text))
    return replace(item, terms=terms)
