"""How often an order is absurd: python -m benchmarks.lives [SEED] [SHOPS]

In these made-up shops, products start, pause and end on any day, and some shops close for weeks.
It is the order that is judged, since a right forecast can still have an absurd spread. A level is
absurd if it is under half of the true demand that it covers, or over three times that, give or take
a few units. Where the sales cannot show what is to come, a warning about the product excuses it.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.history import Plans, plan
from basestock.tables import Table

from .targets import verdict

MOST_ABSURD = 0.002
MOST_STEADY_MARKED = 0.03
# How often the shop orders, and whether its file is a log of sales or a table with zeros.
KINDS = [(period, shape) for period in ("week", "month", "day") for shape in ("log", "table")]

_RHYTHMS = [  # each weekday's sales, from Monday on
    (1, 1, 1, 1, 1, 1, 1),
    (1, 1, 1, 1, 1, 0.03, 0.01),  # an office
    (0.05, 0.05, 0.1, 0.1, 1, 3, 1),  # a market
    (1, 1, 1, 1, 1.5, 2, 0),
    (1, 0, 0, 1, 0, 0, 0),  # two delivery rounds
]
_LIVES = {"steady": 4, "slow": 4, "launched": 5, "new": 1, "back": 1, "ended": 1, "once": 1}
_UNKNOWABLE = ("new", "ended", "once")
_DAILY_NOISE = 10  # the shape of a gamma factor, so 32% beyond Poisson
_AHEAD = 130  # days after the history, for the longest order to cover


class Shop(NamedTuple):
    sales: pd.DataFrame  # by day and product, whose name starts with its life
    demand: pd.DataFrame  # the true means, on the days after those


def made_up_shop(random: np.random.Generator) -> Shop:
    known = int(random.integers(18 * 7, 130 * 7))
    first_day = pd.Timestamp("2022-01-03") + pd.Timedelta(days=random.integers(365))
    days = pd.date_range(first_day, periods=known + _AHEAD)
    rhythm = np.array(random.choice(_RHYTHMS))
    shares = rhythm[days.day_of_week] / rhythm.sum()
    is_open = _opening_days(known, random)
    sales = {}
    demand = {}
    for life, count in _LIVES.items():
        for n in range(count):
            weekly = random.uniform(0.2, 1.5) if life == "slow" else np.exp(random.uniform(2, 5.5))
            noise = random.gamma(_DAILY_NOISE, 1 / _DAILY_NOISE, known)
            usual = random.poisson(weekly * shares[:known] * noise) * is_open
            sales[f"{life} {n}"] = _lived(life, usual, weekly, np.flatnonzero(is_open), random)
            demand[f"{life} {n}"] = weekly * shares[known:] * (life not in ("ended", "once"))
    return Shop(pd.DataFrame(sales, days[:known]), pd.DataFrame(demand, days[known:]))


def _opening_days(days: int, random: np.random.Generator) -> Array:
    """Two shops in five close for three to seven weeks, and half of those have opened again."""
    is_open = np.ones(days, bool)
    if random.random() < 0.4:
        opened = days - random.choice([0, int(random.integers(3, 22))])
        is_open[opened - random.integers(21, 50) : opened] = False
    return is_open


def _lived(
    life: str, usual: Array, weekly: float, open_days: Array, random: np.random.Generator
) -> Array:
    """A product's daily sales, from the `usual` ones of a product that is always on sale."""
    sold = usual.copy()
    if life in ("launched", "new"):
        launch = random.choice(open_days[:-42] if life == "launched" else open_days[-21:])
        sold[:launch] = 0
        sold[launch] = 1 + random.poisson(weekly * random.uniform(0.1, 0.5))  # even on a Sunday
    elif life == "back":
        restocked = open_days[-random.integers(21, 42)]
        sold[max(restocked - random.integers(21, 42), 14) : restocked] = 0
    elif life == "ended":
        sold[open_days[-random.integers(42, 70)] :] = 0
    elif life == "once":
        sold[:] = 0
        sold[random.choice(open_days)] = random.integers(50, 1000)
    return sold


def planned(shop: Shop, period: str, shape: str, lead_time: int) -> Plans:
    if shape == "log":
        rows = shop.sales.rename_axis(index="date", columns="sku").stack().rename("qty")
        sales = rows[rows > 0]
        reading: dict[str, Any] = {"by": "sku", "missing_days_closed": True}
    else:
        sales = shop.sales
        reading = {"column": "all"}
    plans = plan(
        sales, period=period, service=0.97, lead_time=lead_time, end=shop.sales.index[-1], **reading
    )
    assert isinstance(plans, Plans)
    return plans


def judged(number: int, seed: int, period: str, shape: str) -> pd.DataFrame:
    """One shop's products, with whether each is marked and whether its level is absurd.

    A skipped product's level is NaN.
    """
    random = np.random.default_rng([seed, number])
    shop = made_up_shop(random)
    plans = planned(shop, period, shape, lead_time=int(random.integers(3)))
    about_file = set.intersection(*(set(each.warnings) for each in plans))
    rows = []
    for each in plans:
        life = each.name.split()[0]
        covered = shop.demand.loc[str(each.order_date) : str(each.lasts_until), each.name].sum()
        is_marked = bool(set(each.warnings) - about_file)
        is_sensible = covered / 2 - 3 <= each.order_quantity <= 3 * covered + 10
        is_excused = is_marked and life in _UNKNOWABLE
        is_absurd = not (is_sensible or is_excused)
        rows.append([number, life, each.order_quantity, covered, is_marked, is_absurd])
    for skipped in plans.skipped:
        (name,) = skipped["product"].values()
        rows.append([number, name.split()[0], np.nan, np.nan, False, False])
    return pd.DataFrame(rows, columns=["shop", "life", "level", "demand", "marked", "absurd"])


def absurd_orders(seed: int, shops: int) -> Table:
    rows = []
    for period, shape in KINDS:
        with ProcessPoolExecutor() as pool:
            judge = partial(judged, seed=seed, period=period, shape=shape)
            orders = pd.concat(pool.map(judge, range(shops), chunksize=10))
        is_skipped = orders["level"].isna()
        is_steady = orders["life"] == "steady"
        absurd = orders["absurd"][~is_skipped].mean()
        marked = orders["marked"][is_steady].mean()
        steady_skipped = int(is_skipped[is_steady].sum())
        is_met = bool(absurd <= MOST_ABSURD and marked <= MOST_STEADY_MARKED and not steady_skipped)
        target = verdict(f"{MOST_ABSURD:.1%}, {MOST_STEADY_MARKED:.0%} and 0", is_met)
        shares = f"{is_skipped.mean():.1%}", f"{absurd:.2%}", f"{marked:.1%}"
        rows.append([period, shape, f"{len(orders):,}", *shares, steady_skipped, target])
    header = ["period", "file", "products", "skipped", "absurd", "steady: marked", "skipped"]
    return Table([*header, "target"], rows)


if __name__ == "__main__":
    seed = int(sys.argv[1]) if sys.argv[1:] else 0
    shops = int(sys.argv[2]) if sys.argv[2:] else 300
    print("", absurd_orders(seed, shops), sep="\n")
