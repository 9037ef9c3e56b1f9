"""What `plan` returns."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

import pandas as pd

from ..orders.catalogue import Skipped
from ..orders.terms import Terms
from ..reading.account import Account
from ..warnings.warning import merged_warnings
from . import text
from .order_sheet import order_sheet, write_sheet
from .product import Answer, RecentSales
from .targets import refuse_inputs


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Answer):
    """What to order of one product, in the file's own units. Print it for the whole story.

    order_quantity   what to order now
    stock            the stock that it starts from
    levels           the order-up-to levels; levels[n - 1] is for n periods left
    reorder_points   the stocks at or below which to order, in the same order
    limit            the level when the end is far away
    time_in_stock    the expected share of time in stock, from this delivery to the next
    expected_cost    of all periods to come, discounted; or None
    average_cost     of a period in the long run; or None
    fill_rate        the expected share of demand that is met, under lost sales; or None
    recent_sales     the mean of its last 7 days, 4 weeks or 3 months
    last_sold        the date of its last sale; or None
    product          its name in each `by` column
    read             a dict of what was read: the column, periods, dates and pattern
    resolution       the step that demand was counted in
    account          the rows and units of the file that were used or left out
    warnings         a list of sentences
    """

    account: Account  # of the whole file
    inputs: list[Path]  # never written over

    def plot(self, file: str | PathLike[str]) -> None:
        """Draw the sales, demand, pattern and levels to `file`, a .png, .svg or .pdf."""
        from basestock.plots import save

        from ..figures import overview

        save(overview(self), refuse_inputs(file, self.inputs))

    def to_frame(self) -> pd.DataFrame:
        """Return the order sheet as a DataFrame of one row."""
        return Plans([self], []).to_frame()

    def save(self, file: str | PathLike[str]) -> None:
        """Write the order sheet to `file`, a .csv or .xlsx that is not one of the inputs."""
        Plans([self], []).save(file)

    def text(self) -> str:
        """Return what the command prints, without the warnings."""
        return text.one_product(self, self.account)

    def __repr__(self) -> str:
        return text.with_warnings(self.text(), self.warnings)


@dataclass(frozen=True, eq=False, repr=False)
class Plans:
    """What to order of several products. Iterate over it for each one's `Plan`.

    plans    a list of those
    skipped  a dict for each product that could not be planned, with its `product` and `reason`
    """

    plans: list[Plan]
    skipped: list[Skipped]
    summaries: dict[str, str] = field(default_factory=dict)  # of the reasons for skipping
    recent: list[RecentSales] = field(default_factory=list)  # of the skipped products
    stocks: dict[str, Terms] = field(default_factory=dict)  # see `Catalogue`

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __len__(self) -> int:
        return len(self.plans)

    @property
    def account(self) -> Account:
        """The rows and units of the file that were used or left out."""
        return self.plans[0].account

    @property
    def warnings(self) -> list[str]:
        """One line for each kind of warning. A plan's own `warnings` have its details."""
        return merged_warnings([(plan.name, plan.plan_warnings) for plan in self.plans])

    def to_frame(self) -> pd.DataFrame:
        """Return the order sheet as a DataFrame, with a row for each product."""
        return order_sheet(self.plans, self.skipped, self.recent, self.stocks)

    def save(self, file: str | PathLike[str]) -> None:
        """Write the order sheet to `file`, a .csv or .xlsx that is not one of the inputs."""
        write_sheet(self.to_frame(), self.plans, refuse_inputs(file, self.plans[0].inputs))

    def text(self) -> str:
        """Return what the command prints, without the warnings."""
        return text.many_products(
            self.plans, self.skipped, self.summaries, self.recent, self.account
        )

    def __repr__(self) -> str:
        return text.with_warnings(self.text(), self.warnings)
