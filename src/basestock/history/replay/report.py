"""What `backtest` returns, and how it is shown."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import pandas as pd

from ...tables import Table, amount, counted
from ..orders.catalogue import Skipped
from ..output.targets import need, refuse_inputs
from ..output.text import named_table, skipped_lines, with_warnings
from ..reading.account import Account
from .rules import MEANINGS, RIVAL
from .scores import Replay, scores

_HEADER = ["rule", f"vs {RIVAL}", "cost", "in stock", "mean stock"]


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    replays: list[Replay]
    skipped: list[Skipped]
    warnings: list[str]
    account: Account
    inputs: list[Path]  # never written over

    @property
    def total(self) -> dict[str, dict[str, float]]:
        """By rule: `cost`, `time_in_stock` and `mean_stock`, over all products."""
        return scores(self.replays)

    def to_frame(self) -> pd.DataFrame:
        """The same, with a row for each product and rule."""
        rows = [
            {"product": each.name, "rule": rule, **score}
            for each in self.replays
            for rule, score in scores([each]).items()
        ]
        return pd.DataFrame(rows)

    def plot(self, file: str | PathLike[str]) -> None:
        """Draw each rule's cost against the fill-rate rule's to a .png, .svg or .pdf file."""
        need("matplotlib", "plotting")
        from ...plots import save
        from ..figures import costs_by_rule

        save(costs_by_rule(self.replays), refuse_inputs(file, self.inputs))

    def table(self) -> Table:
        """The totals."""
        first = self.replays[0]
        ours = "lost_sales" if "lost_sales" in first.levels else "forecast"
        by_product = [scores([each]) for each in self.replays]
        extra = [by_rule[ours]["cost"] - by_rule[RIVAL]["cost"] for by_rule in by_product]
        cheaper = sum(cost < 0 for cost in extra)
        dearer = sum(cost > 0 for cost in extra)
        caption = (
            f"Of {counted(len(extra), 'product')}, the {ours} rule is cheaper than {RIVAL} for "
            f"{cheaper:,} and dearer for {dearer:,}."
        )
        if not first.has_money:
            caption += f" A cost of 1 is one unit held for a {first.period}."
        return Table(_HEADER, _rows(self.replays), caption)

    def text(self) -> str:
        first = self.replays[0]
        most = counted(max(each.orders for each in self.replays), first.period)
        lines = [
            self.account.text(),
            f"Replayed up to {most}, refitting each rule on the past alone.",
        ]
        lines += [f"  {rule}: {MEANINGS[rule]}" for rule in first.levels]
        if "lost_sales" in first.levels:
            lines.append("Each rule saw only what it would have sold, and when it sold out.")
        if len(self.replays) > 1:
            names = [each.name for each in self.replays for _ in each.levels]
            rows = [row for each in self.replays for row in _rows([each])]
            lines += ["", repr(named_table("product", names, _HEADER, rows)), "", "In total:"]
        return "\n".join([*lines, "", repr(self.table()), *skipped_lines(self.skipped)])

    def __repr__(self) -> str:
        return with_warnings(self.text(), self.warnings)


def _rows(replays: list[Replay]) -> list[list[str]]:
    by_rule = scores(replays)
    base = by_rule[RIVAL]["cost"]
    rows = []
    for rule, score in by_rule.items():
        share = f"{score['cost'] / base:.3f}" if base > 0 else ""
        stock = score["mean_stock"]
        shown = f"{stock:,.1f}" if stock >= 1 else amount(stock, 2)
        rows.append([rule, share, f"{score['cost']:,.1f}", f"{score['time_in_stock']:.1%}", shown])
    rows.sort(key=lambda row: row[0] != RIVAL)
    return rows
