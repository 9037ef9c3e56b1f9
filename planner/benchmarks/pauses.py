"""Whether closures are told from a shop's own rhythm: python -m benchmarks.pauses [SEED] [SHOPS]

Four kinds of made-up shop pause as their way of trading, so none of their pauses is a closure. Six
kinds really close, once or for the holidays of each year, and must be forecast as if they had been
open.
"""

import sys
from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.random import Generator

from basestock.checks import Array
from basestock.history import Plan, Plans, plan
from basestock.tables import Table

from .targets import verdict

MOST_WRONG = 0.05  # of each kind
_DAILY_MEANS = pd.Series([40, 20, 12, 8, 5, 3]).add_prefix("good ")
_BEST_SELLER = _DAILY_MEANS.iloc[0]
_NOISE = 20  # the shape of a gamma factor

# A year's holidays: the number of each one's first week, and its length in weeks.
Holidays = dict[int, int]
_SINGLE_WEEKS = [52, 15, 43, 8]  # Christmas, Easter, autumn and carnival
_SCHOOL_YEARS: list[Holidays] = [
    {8: 1, 14: 2, 22: 1, 30: 6, 44: 1, 51: 2},
    {7: 2, 16: 2, 28: 8, 43: 2, 51: 2},
    {13: 2, 21: 2, 31: 6, 44: 1, 51: 2},
    {12: 1, 24: 11, 47: 1, 51: 2},
]


def _days(random: Generator, fewest: int, most: int) -> pd.DatetimeIndex:
    first = pd.Timestamp("2022-01-03") + pd.Timedelta(days=int(random.integers(365)))
    return pd.date_range(first, periods=random.integers(fewest, most))


def _sales(random: Generator, times: pd.Index, days_of_trade: Array) -> pd.DataFrame:
    means = np.outer(days_of_trade, _DAILY_MEANS)
    sold = random.poisson(means * random.gamma(_NOISE, 1 / _NOISE, means.shape))
    return pd.DataFrame(sold, times, _DAILY_MEANS.index)


def _best_seller(sales: pd.DataFrame, period: str) -> Plan:
    end = getattr(sales.index[-1], "end_time", sales.index[-1])  # so that closing zeros are real
    plans = plan(sales, column="all", period=period, service=0.97, end=end)
    assert isinstance(plans, Plans)
    if plans.skipped:
        raise ValueError(plans.skipped[0]["reason"])
    return plans.plans[0]


def _is_never_closed(result: Plan) -> bool:
    return not any("taken as closed" in warning for warning in result.warnings)


def ships_on_some_days_of_the_month(random: Generator) -> bool:
    days = _days(random, 240, 700)
    length = random.integers(5, 15)
    counted = days.day if random.random() < 0.5 else days.days_in_month + 1 - days.day
    result = _best_seller(_sales(random, days, counted <= length), "month")
    return _is_never_closed(result) and bool(0.6 <= result.mean / (_BEST_SELLER * length) <= 1.5)


def works_weeks_on_and_off(random: Generator) -> bool:
    days = _days(random, 240, 700)
    weeks_on = random.integers(1, 3)
    cycle = weeks_on + random.integers(2, 4)
    is_open = (np.arange(len(days)) // 7 % cycle < weeks_on) & (days.day_of_week < 6)
    return _is_never_closed(_best_seller(_sales(random, days, is_open), "month"))


def lives_on_occasional_orders(random: Generator) -> bool:
    days = _days(random, 180, 700)
    orders = random.poisson(random.uniform(1, 2.5) / 7, len(days))
    return _is_never_closed(_best_seller(_sales(random, days, orders), "week"))


def has_totals_with_empty_months(random: Generator) -> bool:
    months = pd.period_range(end="2025-05", periods=random.integers(18, 37), freq="M")
    has_sales = random.permutation(np.arange(len(months)) % 3 > 0)
    return _is_never_closed(_best_seller(_sales(random, months, 10 * has_sales), "month"))


def _is_forecast_as_open(random: Generator, days: pd.DatetimeIndex, holidays: list[int]) -> bool:
    """For a shop that closed for three to six weeks lately, and for 16 days from each holiday."""
    is_open = np.array(days.day_of_week < 6)
    reopened = len(days) - random.integers(11)
    is_open[reopened - random.integers(21, 43) : reopened] = False
    for start in holidays:
        is_open[start : start + 16] = False
    result = _best_seller(_sales(random, days, is_open), "week")
    return bool(0.8 <= result.mean / (6 * _BEST_SELLER) <= 1.25)


def closed_once(random: Generator) -> bool:
    return _is_forecast_as_open(random, _days(random, 120, 700), [])


def closed_after_two_holidays(random: Generator) -> bool:
    holidays = [int(random.integers(30, 70)), int(random.integers(140, 190))]
    return _is_forecast_as_open(random, _days(random, 300, 365), holidays)


def _is_forecast_as_open_after(
    random: Generator, holidays: Holidays, weekdays: list[int], in_totals: bool = False
) -> bool:
    """For a shop that is planned up to a week after a holiday of two weeks or more."""
    closed_weeks = [first + n for first, length in holidays.items() for n in range(length)]
    reopenings = [first + length for first, length in holidays.items() if length > 1]
    weeks_into_the_year = int(random.choice(reopenings) - 1 + random.integers(2))
    last_day = pd.Timestamp.fromisocalendar(2023, 52, 7) + pd.Timedelta(weeks=weeks_into_the_year)
    days = pd.date_range(end=last_day, periods=7 * random.integers(36, 120))
    is_open = ~np.isin(days.isocalendar().week, closed_weeks) & days.day_of_week.isin(weekdays)
    sales = _sales(random, days, is_open)
    result = _best_seller(sales.resample("W").sum() if in_totals else sales, "week")
    return bool(0.8 <= result.mean / (len(weekdays) * _BEST_SELLER) <= 1.25)


def _holidays_of_a_shop(random: Generator) -> Holidays:
    """Two or three weeks in summer, and one to four single weeks."""
    summer = {int(random.integers(27, 34)): int(random.integers(2, 4))}
    return summer | dict.fromkeys(_SINGLE_WEEKS[: random.integers(1, 5)], 1)


def takes_holidays(random: Generator) -> bool:
    weekdays = list(range(random.integers(5, 8)))
    return _is_forecast_as_open_after(random, _holidays_of_a_shop(random), weekdays)


def has_weekly_totals_with_holidays(random: Generator) -> bool:
    weekdays = list(range(6))
    return _is_forecast_as_open_after(random, _holidays_of_a_shop(random), weekdays, in_totals=True)


def opens_at_weekends_and_takes_holidays(random: Generator) -> bool:
    return _is_forecast_as_open_after(random, _holidays_of_a_shop(random), [4, 5, 6])


def serves_a_school(random: Generator) -> bool:
    holidays = _SCHOOL_YEARS[random.integers(len(_SCHOOL_YEARS))]
    return _is_forecast_as_open_after(random, holidays, list(range(5)))


# Each makes a shop of its kind, and says whether that is planned rightly.
KINDS = [
    ships_on_some_days_of_the_month,
    works_weeks_on_and_off,
    lives_on_occasional_orders,
    has_totals_with_empty_months,
    closed_once,
    closed_after_two_holidays,
    takes_holidays,
    has_weekly_totals_with_holidays,
    opens_at_weekends_and_takes_holidays,
    serves_a_school,
]


def wrong_and_skipped(
    kind: Callable[[Generator], bool], seed: int, shops: int
) -> tuple[float, float]:
    """The share of shops that are planned wrongly, and of those with a skipped product."""
    wrong = skipped = 0
    for n in range(shops):
        try:
            wrong += not kind(np.random.default_rng([seed, n]))
        except ValueError:
            skipped += 1
    return wrong / shops, skipped / shops


if __name__ == "__main__":
    seed = int(sys.argv[1]) if sys.argv[1:] else 0
    shops = int(sys.argv[2]) if sys.argv[2:] else 200
    rows = []
    for kind in KINDS:
        wrong, skipped = wrong_and_skipped(kind, seed, shops)
        target = verdict(f"{MOST_WRONG:.0%} and 0", wrong <= MOST_WRONG and not skipped)
        rows.append([kind.__name__.replace("_", " "), f"{wrong:.1%}", f"{skipped:.1%}", target])
    print("", Table(["a shop that", "planned wrongly", "skipped", "target"], rows), sep="\n")
