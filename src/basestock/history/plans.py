"""What `plan` returns, and how it is shown and saved."""

from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from ..tables import Table, amount
from .catalogue import summed_up
from .fit import Fitted, name_of
from .order_sheet import order_sheet, write_sheet
from .outputs import draw, refuse_inputs


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Fitted):
    """One product's answer, in the file's own units. Print it for the whole story."""

    inputs: list[Path]  # never written over

    def plot(self, file: str | PathLike[str]) -> None:
        """Draw demand, pattern and levels to a .png, .svg or .pdf file."""
        draw(lambda figures: figures.overview(self), file, self.inputs)

    def to_frame(self) -> Any:
        """The order sheet, as a DataFrame of one row."""
        return Plans([self], []).to_frame()

    def save(self, file: str | PathLike[str]) -> None:
        """Write the order sheet to a .csv or .xlsx file."""
        Plans([self], []).save(file)

    def text(self) -> str:
        read, unit = self.read, self.fit.history.unit
        period = "periods, one a row" if read["period"] == "row" else f"complete {unit}s"
        product = f" for {self.name}" if self.product else ""
        lines = [
            f"Read {read['rows']:,} rows of column {read['column']!r}{product} in {read['file']} "
            f"({read['format']}).",
            f"Used {read['periods']:,} {period}{_dates(read)}: mean demand "
            f"{amount(read['mean_demand'], 6)}, "
            f"at a resolution of {amount(self.resolution)}.",
            f"Pattern: {read['pattern']}.",
            *_omissions(self),
        ]
        if self.fit.forecast:
            lines.append(f"Forecast: {self.fit.forecast.text(unit)}.")
        return "\n".join([*lines, "", super().text()])

    def __repr__(self) -> str:
        return with_warnings(self.text(), self.warnings)


@dataclass(frozen=True, eq=False, repr=False)
class Plans:
    """A plan for each product, and each skipped `product` with its `reason`."""

    plans: list[Plan]
    skipped: list[dict[str, Any]]

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __len__(self) -> int:
        return len(self.plans)

    @property
    def warnings(self) -> list[str]:
        """One line for each kind. A plan's own `warnings` have the details."""
        return summed_up([(plan.name, plan.warnings) for plan in self.plans])

    def to_frame(self) -> Any:
        """The order sheet, as a DataFrame with a row for each product."""
        return order_sheet(self.plans, self.skipped)

    def save(self, file: str | PathLike[str]) -> None:
        """Write the order sheet to a .csv or .xlsx file."""
        write_sheet(self.to_frame(), refuse_inputs(file, self.plans[0].inputs))

    def text(self) -> str:
        first = max(self.plans, key=lambda plan: plan.read["periods"])
        read, waits = first.read, any(plan.fit.terms.order_cost for plan in self.plans)
        unit = first.fit.history.unit
        column = "" if "column" in first.product else f"{read['column']!r} in "
        header = [" / ".join(first.product), f"{unit}s", "forecast" if first.forecast else "mean"]
        header += [*["at or below"] * waits, "order up to", "stock", "order", "in stock"]
        rows = [
            [
                plan.name,
                plan.read["periods"],
                amount((plan.forecast or {}).get("mean", plan.read["mean_demand"]), 4),
                *[amount(plan.reorder_points[-1])] * waits,
                *map(amount, (plan.levels[-1], plan.stock, plan.order_quantity)),
                f"{plan.time_in_stock:.1%}",
            ]
            for plan in self.plans
        ]
        lines = [
            f"Read {column}{read['file']} ({read['format']}){_dates(read)}.",
            *_omissions(first),
        ]
        return "\n".join([*lines, "", repr(Table(header, rows)), *skipped_lines(self.skipped)])

    def __repr__(self) -> str:
        return with_warnings(self.text(), self.warnings)


def _dates(read: dict[str, Any]) -> str:
    return f", {read['first_day']} to {read['last_day']}" if read["first_day"] else ""


def _omissions(plan: Plan) -> list[str]:
    read, lines = plan.read, []
    if closed := read["closed_days"]:
        unit = "day" if len(read["cumulative_shares"]) > 2 else read["period"]
        lines.append(
            f"Took {closed:,} missing {unit}{'s' * (closed > 1)} as closed, with no demand."
        )
    if read["dropped"]:
        lines.append(f"Dropped: {'; '.join(read['dropped'])}.")
    return lines


def skipped_lines(skipped: list[dict[str, Any]]) -> list[str]:
    lines = [f"Skipped {name_of(each['product'])}: {each['reason']}." for each in skipped]
    return ["", *lines] if lines else []


def with_warnings(text: str, warnings: list[str]) -> str:
    return "\n".join([text, *(f"Warning: {warning}." for warning in warnings)])
