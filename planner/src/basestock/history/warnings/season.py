"""The warning about a season that rests on one earlier year."""

import math
from functools import cache, partial

import numpy as np

from ..calendar import YEAR, Calendar
from ..forecast.fitting import Fit
from ..forecast.season import has_yearly_season
from ..reading.entries import Product
from .warning import ByProduct, PlanWarning, Scope

_LARGE_MOVE = 0.5  # of the forecast
_PART_OF_IT = 0.25  # of a rise or fall, for another period or year to count as having it too
_A_MONTH = {"week": 4, "month": 1}  # in periods


def warnings_about_seasons(
    fit: Fit, calendar: Calendar, lead_times: dict[int, float], products: dict[int, Product]
) -> ByProduct:
    """Warn where one earlier year moves the forecast of a period that the order covers by half.

    A promotion that was seen once looks just like a season, so only the user can tell. `products`
    is empty for a run that has only one.
    """
    known = fit.sold.shape[1]
    if not has_yearly_season(fit.period, known):
        return {}
    # A rise out of a slow season is larger than its factor alone says.
    lately = fit.factors[:, known - _A_MONTH[fit.period] : known].mean(axis=1).clip(max=1)
    is_shop_wide = cache(partial(_is_shop_wide, fit))
    found: ByProduct = {}
    for row, lead_time in lead_times.items():
        covered = fit.factors[row, fit.order_period :][: math.ceil(lead_time) + 1]
        if fit.discontinued.is_off_sale[row, : len(covered)].all():
            continue
        if covered.max() >= (1 + _LARGE_MOVE) * lately[row]:
            ahead = int(covered.argmax())
            base = lately[row]
        elif covered.min() <= 1 - _LARGE_MOVE:
            ahead = int(covered.argmin())
            base = 1
        else:
            continue
        period = fit.order_period + ahead
        if source := _only_source(fit, row, period, base):
            move = fit.factors[row, period] / base - 1
            is_shared = is_shop_wide(source, bool(move > 0))
            alone = products[row].picking_flags() if row in products and not is_shared else ""
            found[row] = [_about_season(calendar, source, move, alone, is_shared)]
    return found


def _only_source(fit: Fit, row: int, period: int, base: float) -> range | None:
    """The earlier periods that a move of the factor from `base` comes from, if one year has all."""
    moves = fit.factors[row] / base - 1
    is_alike = moves / moves[period] >= _PART_OF_IT
    first = max(np.flatnonzero(~is_alike[:period]), default=-1) + 1
    after = period + min(np.flatnonzero(~is_alike[period:]), default=len(moves) - period)
    is_known = fit.fitted.exposure[row] > 0
    year = YEAR[fit.period]
    lags = [round(years * year) for years in range(1, math.ceil(period / year) + 1)]
    lags = [lag for lag in lags if 0 <= period - lag < len(is_known) and is_known[period - lag]]
    if len(lags) > 1:
        lags = [lag for lag in lags if _shows_move(fit, row, period - lag, moves[period])]
    if len(lags) != 1:
        return None
    return range(max(first - lags[0], is_known.argmax()), min(after - lags[0], len(is_known)))


def _shows_move(fit: Fit, row: int, period: int, move: float) -> bool:
    """Whether the product, or the whole file, had part of this move in that past period."""
    half = round(YEAR[fit.period] / 2)
    around = slice(max(period - half, 0), period + half)
    for sold in (fit.sold[[row]], fit.sold):
        usual = sold[:, around].sum(axis=0).mean()
        if usual and (sold[:, period].sum() / usual - 1) / move >= _PART_OF_IT:
            return True
    return False


def _is_shop_wide(fit: Fit, source: range, is_rise: bool) -> bool:
    """Whether most of the products that sold in the year around `source` rose then, or fell."""
    half = round(YEAR[fit.period] / 2)
    around = slice(max(source.start - half, 0), source.stop + half)
    usual = fit.sold[:, around].mean(axis=1)
    moves = fit.sold[usual > 0, source.start : source.stop].mean(axis=1) / usual[usual > 0] - 1
    have_moved = (moves if is_rise else -moves) >= _PART_OF_IT
    return bool(len(have_moved) > 1 and have_moved.mean() > 0.5)


def _about_season(
    calendar: Calendar, source: range, move: float, picking: str, is_shared: bool
) -> PlanWarning:
    """`picking` has the flags that keep the --skip from changing the other products' orders."""
    first = calendar.slots_of(source.start).start
    last = calendar.slots_of(source.stop - 1).stop - 1
    if days := calendar.days_of(first, last):
        when = f"{days[0]} to {days[1]}"
        remedy = "give " + f"{picking} --skip {days[0]}..{days[1]}".strip()
    else:
        when = f"{calendar.name_of(first)} to {calendar.name_of(last)}"
        remedy = "give the file dates, so that --skip can leave them out"
    detail = (
        f"the time of year moves the forecast by {move:+.0%}, going by the sales of {when} alone; "
        f"if those will not recur, as after a promotion, {remedy}"
    )
    summary = "the time of year moves the forecast by half or more, going by one earlier year"
    if is_shared:
        summary += " of the whole file"
    return PlanWarning(Scope.SHARED if is_shared else Scope.PRODUCT, detail, summary, detail)
