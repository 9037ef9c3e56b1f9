"""Our forecast beside statsforecast's AutoETS, in the replay and aimed at the same service.

AutoETS is refitted at each date. Its forecast and its own variance then go through the textbook's
fill-rate formula, and through our solver, so that it is judged by the better of the two.
"""

import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from statsforecast.models import AutoETS

from basestock.checks import Array
from basestock.history import Plan, Plans, backtest, plan
from basestock.history.forecast.fitting import Forecast
from basestock.history.forecast.outlook import Outlook, empirical_outlooks
from basestock.history.replay import rules
from basestock.history.replay.dates import WARM_UP
from basestock.history.replay.simulation import BacklogSimulation
from basestock.tables import Table

from . import vn2
from .targets import ROOT

TERMS: dict[str, Any] = {"period": "week", "service": 0.97, "lead_time": 1}
_ONE_DEVIATION = 68.27  # percent
_YEAR = 52
_SEASON_EVERY = 26  # weeks, since trying a season takes twenty times as long as a fit without


def chosen_season(totals: Array) -> int:
    """A year's length if AutoETS prefers a seasonal model, or else 1."""
    if len(totals) <= _YEAR or not totals.any():
        return 1
    method = AutoETS(season_length=_YEAR).fit(totals).model_["method"]  # such as ETS(A,N,N)
    return 1 if method.endswith("N)") else _YEAR


def auto_ets(totals: Array, season: int) -> tuple[Array, float]:
    """The next two periods' means, and the variance of their sum."""
    found = AutoETS(season_length=season).forecast(totals, h=2, level=[_ONE_DEVIATION])
    first, second = found[f"hi-{_ONE_DEVIATION}"] - found["mean"]
    carried = math.sqrt(max(second**2 - first**2, 0))  # of the first error, into the second
    return found["mean"].clip(0), (first + carried) ** 2 + first**2


def levels(product: Plan, past: Outlook, season: int) -> list[float]:
    if not past.totals.any():
        return [0, 0]
    means, variance = auto_ets(past.totals, season)
    known = rules.Knowledge(past, (means.mean(), math.sqrt(variance)))
    textbook, _ = rules.fill_rate(known, product.terms)
    dispersion = min(variance / max(means.sum(), 1e-9), past.totals.max())
    forecast = Forecast(means, dispersion, 0, past.shares)
    outlook = Outlook(past.totals, past.shares, 1, forecast)
    solved, _ = rules.planned_levels(rules.Knowledge(outlook, None), product.terms)
    return [textbook, solved]


def rival(product: Plan) -> Array:
    """The cost, and the time in stock, by each of the two ways."""
    ledger = BacklogSimulation(product.history, product.terms, WARM_UP)
    by_date = []
    for order in range(ledger.orders):
        past = empirical_outlooks(product.history.until(WARM_UP + order), [0])[0]
        if order % _SEASON_EVERY == 0:
            season = chosen_season(past.totals)
        by_date.append(levels(product, past, season))
    each_order = np.transpose(by_date)
    outcome = ledger.follow(each_order, each_order)
    return np.array([outcome.costs.sum(axis=1), outcome.time_in_stock.mean(axis=1)])


def compared(name: str, path: Path, **options: Any) -> list[object]:
    ours = backtest(path, **TERMS, **options)
    products = plan(path, **TERMS, **options, forecast=False)  # for their sales and terms
    assert isinstance(products, Plans)
    theirs = np.array([rival(product) for product in products])
    better = theirs[:, 0].sum(axis=0).argmin()
    costs, times = theirs[:, :, better].T
    by_product = ours.to_frame().query("rule == 'forecast'")["cost"].to_numpy()
    return [
        name,
        len(costs),
        f"{by_product.sum() / costs.sum():.3f}",
        int(np.sum(by_product > costs)),
        f"{ours.total['forecast']['time_in_stock']:.1%}",
        f"{times.mean():.1%}",
        ("fill rate", "our solver")[better],
    ]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    folder = vn2.given_folder()
    rows = [
        compared("restaurant", ROOT / "data" / "yaz_daily_demand.csv", column="all"),
        compared("bakery", ROOT / "data" / "bakery_daily_demand.csv", by="store,product"),
    ]
    if folder:
        fifth = {"Product": pd.read_csv(folder / vn2.SALES)["Product"].unique()[::5].tolist()}
        rows.append(compared("VN2, a fifth", folder / vn2.SALES, by="Store,Product", where=fifth))
    header = [
        "sales",
        "series",
        "our cost / its",
        "we lose",
        "in stock",
        "its in stock",
        "its best way",
    ]
    print("", Table(header, rows), sep="\n")
    if not folder:
        print(vn2.skipped("AutoETS on VN2"))
