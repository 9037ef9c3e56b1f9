"""What `plan` returns."""

from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import pandas as pd

from ..caution import summed_up
from ..orders.catalogue import Skipped
from ..reading.account import Account
from . import text
from .order_sheet import order_sheet, write_sheet
from .product import Answer
from .targets import need, refuse_inputs


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Answer):
    """One product's answer, in the file's own units. Print it for the whole story."""

    account: Account  # of the whole file
    inputs: list[Path]  # never written over

    def plot(self, file: str | PathLike[str]) -> None:
        """Draw demand, pattern and levels to a .png, .svg or .pdf file."""
        need("matplotlib", "plotting")
        from ...plots import save
        from ..figures import overview

        save(overview(self), refuse_inputs(file, self.inputs))

    def to_frame(self) -> pd.DataFrame:
        """The order sheet, as a DataFrame of one row."""
        return Plans([self], []).to_frame()

    def save(self, file: str | PathLike[str]) -> None:
        """Write the order sheet to a .csv or .xlsx file."""
        Plans([self], []).save(file)

    def text(self) -> str:
        return text.one_product(self, self.account)

    def __repr__(self) -> str:
        return text.with_warnings(self.text(), self.warnings)


@dataclass(frozen=True, eq=False, repr=False)
class Plans:
    """A plan for each product, and each skipped `product` with its `reason`."""

    plans: list[Plan]
    skipped: list[Skipped]

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __len__(self) -> int:
        return len(self.plans)

    @property
    def account(self) -> Account:
        return self.plans[0].account

    @property
    def warnings(self) -> list[str]:
        """One line for each kind. A plan's own `warnings` have the details."""
        return summed_up([(plan.name, plan.warnings) for plan in self.plans])

    def to_frame(self) -> pd.DataFrame:
        """The order sheet, as a DataFrame with a row for each product."""
        return order_sheet(self.plans, self.skipped)

    def save(self, file: str | PathLike[str]) -> None:
        """Write the order sheet to a .csv or .xlsx file."""
        write_sheet(self.plans, self.skipped, refuse_inputs(file, self.plans[0].inputs))

    def text(self) -> str:
        return text.many_products(self.plans, self.skipped, self.account)

    def __repr__(self) -> str:
        return text.with_warnings(self.text(), self.warnings)
