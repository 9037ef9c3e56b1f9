"""What `backtest` returns, and how it is shown."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..tables import Table, amount
from .outputs import draw
from .plans import skipped_lines, with_warnings
from .scores import RULES, Replay, scores


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    replays: list[Replay]
    skipped: list[dict[str, Any]]
    warnings: list[str]
    inputs: list[Path]  # never written over

    @property
    def total(self) -> dict[str, dict[str, float]]:
        """By rule: `cost`, `time_in_stock` and `mean_stock`, over all products."""
        return scores(self.replays)

    def to_frame(self) -> Any:
        """The same, with a row for each product and rule."""
        rows = [
            {"product": each.name, "rule": rule, **score}
            for each in self.replays
            for rule, score in scores([each]).items()
        ]
        return pd.DataFrame(rows)

    def plot(self, file: str | PathLike[str]) -> None:
        """Draw each rule's cost against the planner's to a .png, .svg or .pdf file."""
        draw(lambda figures: figures.costs_by_rule(self.replays), file, self.inputs)

    def table(self) -> Table:
        """The totals."""
        by_product = [scores([each]) for each in self.replays]
        extra = [by_rule["forecast"]["cost"] - by_rule["planner"]["cost"] for by_rule in by_product]
        cheaper, dearer = sum(cost < 0 for cost in extra), sum(cost > 0 for cost in extra)
        caption = (
            f"Of {len(extra):,} product{'s' * (len(extra) > 1)}, the forecast rule is cheaper than "
            f"the planner's for {cheaper:,} and dearer for {dearer:,}."
        )
        if not self.replays[0].has_money:
            caption += f" A cost of 1 is one unit held for a {self.replays[0].period}."
        return Table(_HEADER, _rows(self.replays), caption)

    def text(self) -> str:
        most, unit = max(each.orders for each in self.replays), self.replays[0].period
        lines = [f"Replayed up to {most:,} {unit}s, refitting each rule on the past alone."]
        lines += [f"  {rule}: {meaning}" for rule, meaning in RULES.items()]
        if len(self.replays) > 1:
            rows = [[each.name, *row] for each in self.replays for row in _rows([each])]
            lines += ["", repr(Table(["product", *_HEADER], rows)), "", "In total:"]
        return "\n".join([*lines, "", repr(self.table()), *skipped_lines(self.skipped)])

    def __repr__(self) -> str:
        return with_warnings(self.text(), self.warnings)


_HEADER = ["rule", "vs planner", "cost", "in stock", "mean stock"]


def _rows(replays: list[Replay]) -> list[list[str]]:
    by_rule = scores(replays)
    base = by_rule["planner"]["cost"]
    return [
        [
            rule,
            f"{score['cost'] / base:.3f}" if base > 0 else "",
            f"{score['cost']:,.1f}",
            f"{score['time_in_stock']:.1%}",
            f"{score['mean_stock']:,.1f}"
            if score["mean_stock"] >= 1
            else amount(score["mean_stock"], 2),
        ]
        for rule, score in by_rule.items()
    ]
