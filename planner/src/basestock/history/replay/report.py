"""What `backtest` returns, and how it is shown."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import pandas as pd

from basestock.tables import Table, amount, counted, printable

from ..orders.catalogue import Skipped
from ..output.targets import refuse_inputs
from ..output.text import named_table, skipped_lines, with_warnings
from ..reading.account import Account
from .rules import BENCHMARK, LOST_SALES, MEANINGS
from .scores import Replay, scores

_HEADER = ["rule", f"vs {BENCHMARK}", "cost", "in stock", "mean stock"]
_MOST_PRODUCTS = 5


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """What each rule would have cost on past sales. Print it for the totals.

    replays   a record for each product
    skipped   a dict for each product that could not be replayed, with its `product` and `reason`
    warnings  a list of sentences
    account   the rows and units of the file that were used or left out
    """

    replays: list[Replay]
    skipped: list[Skipped]
    warnings: list[str]
    account: Account
    inputs: list[Path]  # never written over
    summaries: dict[str, str]  # of the reasons for skipping

    @property
    def total(self) -> dict[str, dict[str, float]]:
        """A dict by rule of its `cost`, `time_in_stock` and `mean_stock`, over all products."""
        return scores(self.replays)

    def to_frame(self) -> pd.DataFrame:
        """Return cost, time in stock and mean stock, with a row for each product and rule."""
        rows = [
            {"product": each.name, "rule": rule, **score}
            for each in self.replays
            for rule, score in scores([each]).items()
        ]
        return pd.DataFrame(rows)

    def plot(self, file: str | PathLike[str]) -> None:
        """Draw each rule's cost against the fill-rate rule's to `file`, a .png, .svg or .pdf."""
        from basestock.plots import save

        from ..figures import costs_by_rule

        save(costs_by_rule(self.replays), refuse_inputs(file, self.inputs))

    def table(self) -> Table:
        """Each rule's cost, time in stock and mean stock, over all products."""
        first = self.replays[0]
        ours = _our_rule(first)
        extra = [_extra_cost(each) for each in self.replays]
        cheaper = sum(cost < 0 for cost in extra)
        dearer = sum(cost > 0 for cost in extra)
        caption = (
            f"Of {counted(len(extra), 'product')}, the {ours} rule is cheaper than {BENCHMARK} for "
            f"{cheaper:,} and dearer for {dearer:,}."
        )
        if not first.has_money:
            caption += f" A cost of 1 is one unit held for a {first.period}."
        return Table(_HEADER, _rows(self.replays), caption)

    def text(self) -> str:
        """What the command prints: the totals, and the products that our rule loses most on."""
        first = self.replays[0]
        most = counted(max(each.orders for each in self.replays), first.period)
        lines = [
            f"Read the sales, {self.account.dates_in_words()}.",
            self.account.text(),
            f"Replayed up to {most}, refitting each rule on the past alone.",
        ]
        lines += [f"  {rule}: {MEANINGS[rule]}" for rule in first.levels]
        if LOST_SALES in first.levels:
            lines.append("Each rule saw only what it would have sold, and when it sold out.")
        lines += ["", repr(self.table())]
        if len(self.replays) > 1:
            lines += _worst_products(self.replays)
        return printable("\n".join([*lines, *skipped_lines(self.skipped, self.summaries)]))

    def __repr__(self) -> str:
        return with_warnings(self.text(), self.warnings)


def _our_rule(replay: Replay) -> str:
    return LOST_SALES if LOST_SALES in replay.levels else "forecast"


def _extra_cost(replay: Replay) -> float:
    """What our rule cost beyond the benchmark rule."""
    by_rule = scores([replay])
    return by_rule[_our_rule(replay)]["cost"] - by_rule[BENCHMARK]["cost"]


def _worst_products(replays: list[Replay]) -> list[str]:
    losses = [each for each in replays if _extra_cost(each) > 0]
    worst = sorted(losses, key=_extra_cost, reverse=True)[:_MOST_PRODUCTS]
    if not worst:
        return []
    ours = _our_rule(worst[0])
    rows = [row[1:] for each in worst for row in _rows([each]) if row[0] == ours]
    table = named_table("product", [each.name for each in worst], _HEADER[1:], rows)
    return ["", f"Where the {ours} rule loses most (--json has every product):", "", repr(table)]


def _rows(replays: list[Replay]) -> list[list[str]]:
    by_rule = scores(replays)
    base = by_rule[BENCHMARK]["cost"]
    rows = []
    for rule, score in by_rule.items():
        share = f"{score['cost'] / base:.3f}" if base > 0 else ""
        stock = score["mean_stock"]
        shown = f"{stock:,.1f}" if stock >= 1 else amount(stock, 2)
        rows.append([rule, share, f"{score['cost']:,.1f}", f"{score['time_in_stock']:.1%}", shown])
    rows.sort(key=lambda row: row[0] != BENCHMARK)
    return rows
