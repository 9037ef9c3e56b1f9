"""Warnings of a history that is too short: the whole file's, or one product's."""

import numpy as np

from basestock.checks import Array
from basestock.tables import counted

from ..demand.table import DemandTable
from ..forecast.fitting import Fit
from ..forecast.outlook import Outlook
from .warning import ByProduct, PlanWarning, Scope

FEW_PERIODS = 20
_NEWCOMER = 4  # complete periods, of those in which the shop sold anything
_WHY = f"too few to know how high demand can go ({FEW_PERIODS} or more are better)"


def warnings_about_short_histories(
    table: DemandTable, sold: Array, outlooks: dict[int, Outlook], fit: Fit | None
) -> tuple[list[PlanWarning], ByProduct]:
    """Return the warning for all products, if none has a long history, and each product's own.

    `sold` has the table's sales by period.
    """
    if fit:  # which goes by the launch, and not by the first row
        known = fit.fitted.exposure[:, : table.calendar.periods]
        since_launch = np.count_nonzero(known, axis=1).clip(1).tolist()
        lengths = {row: since_launch[row] for row in outlooks}
    else:
        lengths = {row: len(outlook.totals) for row, outlook in outlooks.items()}
    longest = max(lengths.values())
    own = _about_newcomers(table, sold) if fit else {}
    if longest < FEW_PERIODS:
        return [PlanWarning(Scope.FILE, f"only {counted(longest, 'period')}: {_WHY}")], own
    for row, length in lengths.items():
        if length < FEW_PERIODS:
            text = f"only {counted(length, 'period')}: {_WHY}"
            own[row] = [PlanWarning(Scope.PRODUCT, text, f"the periods are {_WHY}")]
    return [], own


def _about_newcomers(table: DemandTable, sold: Array) -> ByProduct:
    """Warn of a late first sale. It may be a launch, even if the zeros before it cannot show so."""
    calendar = table.calendar
    open_periods = np.flatnonzero(sold[:, : calendar.periods].any(axis=0))
    if len(open_periods) < 2:
        return {}
    lately = open_periods[-_NEWCOMER if len(open_periods) > _NEWCOMER else -1]
    first_periods = (sold > 0).argmax(axis=1)
    effect = "is too recent to show the demand, so check the order"
    found: ByProduct = {}
    for row in np.flatnonzero(first_periods >= lately).tolist():
        when = calendar.name_of(int(np.argmax(table.sold[row] > 0)))
        text = f"the first sale ({when}) {effect}"
        found[row] = [PlanWarning(Scope.PRODUCT, text, f"the first sale {effect}", when)]
    return found
