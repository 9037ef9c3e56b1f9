"""How often a forecast would surprise a shop's owner: python -m benchmarks.shops [SEED]

Each shop is made up, so its true demand is known. It is planned from histories of many lengths.
A forecast is a surprise if it lies more than 25% above, or below, all three of the true demand to
come, the last quarter's sales and the last month's. A forecast that follows recent sales is never
a surprise, so this catches an invented season. The replay is what rewards a real one.
"""

import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.history import plan
from basestock.tables import Table

from .targets import verdict

SURPRISE = 1.25
MOST_SURPRISES = 0.006
WORST_ALLOWED = 1.5
WEEKS = (*range(48, 62), *range(64, 100, 6), *range(100, 110), 130, 156)
MONTHS = tuple(range(11, 28))

_WEEKLY_SALES = np.array([25, 40, 60, 80, 100, 150, 200, 300])
_PRODUCT = np.arange(len(_WEEKLY_SALES))[:, None]
_WEEK = np.arange(7 * 170) // 7  # of each day
_DAILY_NOISE = 20  # the shape of a gamma factor, so 22% beyond Poisson


class MadeUpShop(NamedTuple):
    first_day: str
    factors: Callable[[pd.DatetimeIndex], Array | float]  # on usual sales, by product and day
    products: int = len(_WEEKLY_SALES)


def _in_weeks(weeks: Iterable[int], factor: Array | float) -> Array:
    """A factor that holds in these weeks of the history, once."""
    return np.where(np.isin(_WEEK, list(weeks)), factor, 1)


def _each_year(days: pd.DatetimeIndex, weeks: list[int], factor: float) -> Array:
    return np.where(np.isin(days.isocalendar()["week"], weeks), factor, 1)


def _christmas(days: pd.DatetimeIndex, factor: float) -> Array:
    return _each_year(days, [49, 50, 51], factor)


def _summer(days: pd.DatetimeIndex) -> Array:
    """1 in mid-July and −1 in mid-January."""
    return np.cos(2 * np.pi * (days.day_of_year.to_numpy() - 196) / 365.25)


def _for_first(products: int, factor: float) -> Array:
    return np.where(products > _PRODUCT, factor, 1)


# The target was set on these shops.
FIRST_SHOPS = {
    "steady": MadeUpShop("2022-01-03", lambda days: 1),
    "opening sale": MadeUpShop("2022-03-07", lambda days: _in_weeks([0], 2.5)),
    "growing": MadeUpShop("2022-01-03", lambda days: 1.01**_WEEK),
    "shrinking": MadeUpShop("2022-01-03", lambda days: 3 * 0.99**_WEEK),
    "Christmas": MadeUpShop("2022-09-05", lambda days: _christmas(days, 3)),
    "Christmas first": MadeUpShop("2022-12-05", lambda days: _christmas(days, 2.5)),
    "half seasonal": MadeUpShop(
        "2022-06-06", lambda days: 1 + 0.6 * (_PRODUCT % 2) * _summer(days)
    ),
    "closed a fortnight": MadeUpShop("2022-04-04", lambda days: _in_weeks([12, 13], 0)),
    "one promotion": MadeUpShop(
        "2022-01-03", lambda days: _in_weeks([4, 5, 24], _for_first(1, 2.5))
    ),
}
MORE_SHOPS = {
    "doubled": MadeUpShop("2022-02-07", lambda days: _in_weeks(range(18, 170), 2)),
    "halved": MadeUpShop("2022-02-07", lambda days: _in_weeks(range(7), 2)),
    "slow start": MadeUpShop("2022-05-02", lambda days: np.minimum(0.2 + _WEEK / 20, 1)),
    "growing fast": MadeUpShop("2022-01-03", lambda days: 1.02**_WEEK),
    "growing, Christmas": MadeUpShop(
        "2022-08-01", lambda days: 1.01**_WEEK * _christmas(days, 2.5)
    ),
    "closed six weeks": MadeUpShop("2022-01-03", lambda days: _in_weeks(range(3, 9), 0)),
    "closed last month": MadeUpShop("2022-01-03", lambda days: _in_weeks(range(46, 49), 0)),
    "closed each August": MadeUpShop("2022-06-06", lambda days: _each_year(days, [32, 33], 0)),
    "Black Friday": MadeUpShop("2022-10-03", lambda days: _each_year(days, [47], 4)),
    "summer": MadeUpShop("2022-03-07", lambda days: 1 + 0.6 * _summer(days)),
    "opposite seasons": MadeUpShop(
        "2022-01-03", lambda days: 1 + 0.5 * (-1) ** _PRODUCT * _summer(days)
    ),
    "two promotions": MadeUpShop(
        "2022-01-03", lambda days: _in_weeks([6, 7, 30], _for_first(2, 3))
    ),
    "one ran out": MadeUpShop("2022-01-03", lambda days: _in_weeks(range(5, 11), _for_first(1, 0))),
    "one took off": MadeUpShop(
        "2022-01-03", lambda days: _in_weeks(range(30, 170), _for_first(1, 3))
    ),
    "pair, promotion": MadeUpShop(
        "2022-01-03", lambda days: _in_weeks([6, 18], _for_first(1, 3)), 2
    ),
    "alone, promotion": MadeUpShop("2022-01-03", lambda days: _in_weeks([2, 3, 24], 2.5), 1),
}
SHOPS = FIRST_SHOPS | MORE_SHOPS


def _forecasts(sales: pd.DataFrame, period: str) -> Array:
    """Each column's forecast, or NaN if it was skipped."""
    try:
        sheet = plan(
            sales, column="all", period=period, service=0.97, end=sales.index[-1]
        ).to_frame()
    except ValueError as error:
        if "every product was skipped" not in str(error):
            raise
        return np.full(sales.shape[1], np.nan)
    return sheet.set_index("column")["forecast"][sales.columns].to_numpy()


def departures(
    name: str, seed: int, weeks: Iterable[int] = WEEKS, months: Iterable[int] = MONTHS
) -> dict[str, Array]:
    """By length of history, the factor by which each product's forecast is beyond explanation.

    It is NaN for a product that was skipped.
    """
    shop = SHOPS[name]
    days = pd.date_range(shop.first_day, periods=len(_WEEK))
    truth = _WEEKLY_SALES[:, None] / 7 * shop.factors(days) * np.ones(len(days))
    truth = truth[: shop.products]
    generator = np.random.default_rng([seed, list(SHOPS).index(name)])
    sold = generator.poisson(truth * generator.gamma(_DAILY_NOISE, 1 / _DAILY_NOISE, truth.shape))
    sales = pd.DataFrame(sold.T, days, [f"good {letter}" for letter in "ABCDEFGH"[: len(sold)]])
    firsts = np.flatnonzero(days.day == 1)
    cuts = [("week", n, 0, 7 * n, 7 * n + 7) for n in weeks]
    cuts += [("month", n, firsts[0], firsts[n], firsts[n + 1]) for n in months]
    found = {}
    for period, length, start, end, next_end in cuts:
        forecast = _forecasts(sales[start:end], period)
        explanations = [
            truth[:, end:next_end].sum(axis=1),
            sold[:, end - 91 : end].mean(axis=1) * (next_end - end),
            sold[:, end - 28 : end].mean(axis=1) * (next_end - end),
        ]
        above = forecast / np.max(explanations, axis=0)
        below = np.min(explanations, axis=0) / np.maximum(forecast, 1e-9)
        found[f"{length} {period}s"] = np.maximum(above, below)
    return found


def surprises(names: Iterable[str], seed: int) -> Table:
    names = list(names)
    with ProcessPoolExecutor() as pool:
        by_shop = list(pool.map(partial(departures, seed=seed), names))
    rows = []
    for name, found in zip(names, by_shop, strict=True):
        factors = np.concatenate(list(found.values()))
        worst = max(found, key=lambda length: np.nan_to_num(found[length]).max())
        surprising = f"{np.mean(factors > SURPRISE):.1%}"
        skipped = f"{np.isnan(factors).mean():.1%}"
        rows.append([name, surprising, f"{np.nanmax(factors):.2f}", worst, skipped])
    everything = np.concatenate([factors for found in by_shop for factors in found.values()])
    planned = everything[~np.isnan(everything)]
    share = np.mean(planned > SURPRISE)
    is_met = bool(share <= MOST_SURPRISES and planned.max() <= WORST_ALLOWED)
    target = verdict(f"{MOST_SURPRISES:.1%} and {WORST_ALLOWED}", is_met)
    caption = (
        f"{np.isnan(everything).mean():.2%} are skipped. Of the rest, {share:.2%} are surprises, "
        f"the worst {planned.max():.2f} times off. {target}"
    )
    return Table(["shop", "surprises", "worst", "after", "skipped"], rows, caption)


if __name__ == "__main__":
    for shops in (FIRST_SHOPS, MORE_SHOPS):
        print("", surprises(shops, int(sys.argv[1]) if sys.argv[1:] else 0), sep="\n", flush=True)
