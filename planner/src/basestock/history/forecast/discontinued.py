"""Whether each product has gone off sale: the run of zeros at the end of its history."""

from dataclasses import dataclass

import numpy as np

from basestock.checks import Array

from ..calendar import YEAR
from ..demand.table import DemandTable
from .launches import SIGNIFICANT, chance_of_first_zeros

_SUSPECT = 1e-2  # the chance of a quiet spell that draws a warning, which costs little if wrong
_FEWEST_SALES = 3  # days or periods with one
# In periods. A shorter spell may be a holiday, or a delivery that came late.
_SHORTEST_QUIET_SPELL = {"day": 28, "week": 4, "month": 2, "row": 4}
_OFF_SEASON = 0.25  # of the sales in season
_LEEWAY = {"day": 14, "week": 2, "month": 0}  # periods, by which a season may come early or late


@dataclass(frozen=True, eq=False)
class Discontinued:
    """Each mask has a row for each product, and a column for each coming period."""

    is_off_sale: Array  # no sales are expected
    is_back: Array  # its quiet spell is an off season, and one has ended at this time before
    may_be_back: Array  # it is on sale only because it sold at this time last year


def chance_of_last_zeros(sold: Array) -> Array:
    """The probability of each product's closing run of zeros, given its sales since the first."""
    has_begun = np.logical_or.accumulate(sold > 0, axis=1)
    return chance_of_first_zeros(np.where(has_begun, sold, np.nan)[:, ::-1], ends_in_a_sale=True)


def have_stopped(sold: Array, chance: float = _SUSPECT) -> Array:
    """Whether each product has sold three times or more, and then ends in too many zeros."""
    return (chance_of_last_zeros(sold) < chance) & ((sold > 0).sum(axis=1) >= _FEWEST_SALES)


def last_sale_of_all(table: DemandTable) -> int | None:
    """The last slot with a sale, if the whole file has stopped selling since then."""
    if (table.sold[:, -1] > 0).any():
        return None
    is_known = ~np.isnan(table.sold).all(axis=0)
    sold = np.where(is_known, np.nansum(table.sold, axis=0), np.nan)
    return int(np.flatnonzero(sold > 0)[-1]) if have_stopped(sold[None, :]).item() else None


def find_discontinued(table: DemandTable, totals: Array, coming: Array) -> Discontinued:
    """Find the products that are clearly off sale, and the `coming` periods in which they resume.

    Their forecast is 0, since a baseline would decay slowly and with a huge spread. That takes
    three days or periods with sales, and then a long quiet spell with a chance below 1 in 1,000. A
    period that sold last year, after the same quiet spell, keeps its forecast. `totals` has the
    sales by period, and `coming` numbers periods in the same way.
    """
    calendar = table.calendar
    discontinued = Discontinued(*np.zeros((3, len(totals), len(coming)), bool))
    quiet = np.flatnonzero(~totals[:, calendar.periods - 1 :].any(axis=1))
    if not len(quiet):
        return discontinued
    sold = table.sold[quiet]
    is_over = np.logical_and.accumulate(~(sold[:, ::-1] > 0), axis=1)
    zeros = (is_over & (sold[:, ::-1] == 0)).sum(axis=1)
    is_long = zeros >= _SHORTEST_QUIET_SPELL[calendar.period] * np.diff(calendar.starts).min()
    discontinued.is_off_sale[quiet] = (is_long & have_stopped(sold, SIGNIFICANT))[:, None]
    if calendar.period in YEAR:
        resumes, has_paused_before = _as_last_year(totals[quiet], coming, calendar.period)
        discontinued.may_be_back[quiet] = (
            discontinued.is_off_sale[quiet] & resumes & ~has_paused_before
        )
        discontinued.is_off_sale[quiet] &= ~resumes
        discontinued.is_back[quiet] = resumes & has_paused_before
    return discontinued


def _as_last_year(totals: Array, coming: Array, period: str) -> tuple[Array, Array]:
    """Whether, a year earlier, each coming period sold far more than the quiet spell did.

    Also returns whether each product had begun to sell by then, and was seen to pause.
    """
    year = round(YEAR[period])
    known = totals.shape[1]
    # A year of zeros goes in front, so that column t has the sales of a year before period t.
    last_year = np.pad(totals, ((0, 0), (year, coming[-1] + _LEEWAY[period])))
    is_quiet = np.logical_and.accumulate(totals[:, ::-1] == 0, axis=1)[:, ::-1]
    in_spell = (last_year[:, :known] * is_quiet).sum(axis=1) / is_quiet.sum(axis=1)
    shifts = range(-_LEEWAY[period], _LEEWAY[period] + 1)
    ahead = np.max([last_year[:, (coming + shift).clip(0)] for shift in shifts], axis=0)
    resumes = _OFF_SEASON * ahead > in_spell[:, None]
    sold_before = last_year[:, : max(known - _LEEWAY[period], 0)].sum(axis=1, keepdims=True)
    was_quiet = (last_year[:, :known] == 0) & is_quiet
    has_paused = was_quiet[:, year:].any(axis=1, keepdims=True)  # the zeros in front were not seen
    return resumes, (sold_before > 0) & has_paused
