import math
from itertools import product

import numpy as np
import pytest
from scipy import stats

from basestock import from_shares, power
from basestock.lost_sales import LostSales

from ..helpers import reference
from .optimum import cost_of, halfway_costs, least_cost

POISSON = stats.poisson(5)


def rule(demand=POISSON, p=9, lead_time=2, exponent=1, **changes):
    given = {"holding_cost": 1, "lost_sale_cost": p, "pattern": power(exponent)} | changes
    return LostSales(demand=demand, lead_time=lead_time, **given)


def excess(*case):
    return cost_of(rule(*case).order_quantity, *case) / least_cost(*case) - 1


@pytest.mark.parametrize("row", reference("lost_sales"), ids=lambda row: row["name"])
def test_close_to_the_least_cost(row):
    name, arguments = row["demand"]
    case = (
        getattr(stats, name)(**arguments),
        row["lost_sale_cost"],
        row["lead_time"],
        row["pattern"],
    )
    assert -2e-5 < cost_of(rule(*case).order_quantity, *case) / row["least_cost"] - 1 < 0.002
    if row["lead_time"] < 3:  # the value iteration of the tests below
        assert least_cost(*case) == pytest.approx(row["least_cost"], abs=1e-4)


def test_close_to_it_on_average_for_other_demands():
    demands = [stats.poisson(mean) for mean in (0.1, 0.3, 0.6, 1, 2, 10)]
    demands += [stats.nbinom(0.2, 0.25), stats.nbinom(2, 0.4), stats.binom(8, 0.6)]
    excesses = [excess(*case) for case in product(demands, (5, 9, 30), (1, 2), (0, 1))]
    assert min(excesses) > -1e-6 and np.mean(excesses) < 0.005


def test_a_slow_mover_is_stocked_when_one_unit_pays():
    assert excess(stats.poisson(0.3), 5, 3, 1) < 1e-6


@pytest.mark.parametrize("exponent", [0, 0.5, 1, 3])
@pytest.mark.parametrize("demand", [POISSON, stats.poisson(0.4), stats.nbinom(1, 0.2)])
def test_optimal_with_no_lead_time(demand, exponent):
    assert abs(excess(demand, 9, 0, exponent)) < 1e-6


@pytest.mark.parametrize("p", [4, 19])
def test_close_to_optimal_at_half_a_period(p):
    halfway = rule(p=p, lead_time=0.5)
    least, ours = halfway_costs(POISSON, p, halfway.order_quantity)
    assert least - 1e-9 <= ours < 1.005 * least
    trial = halfway.simulate()
    assert trial.mean == pytest.approx(ours, abs=4 * trial.standard_error)


@pytest.mark.parametrize("pattern", [power(1), power(0.5), from_shares([1, 0, 3, 2])])
@pytest.mark.parametrize("mean", [1, 5, 300])
def test_continuous_as_the_lead_time_passes_a_whole_number(mean, pattern):
    just_under, whole, just_over = (
        rule(stats.poisson(mean), lead_time=2 + step, pattern=pattern) for step in (-1e-7, 0, 1e-7)
    )
    for stock in range(0, 3 * mean + 1, math.ceil(mean / 2)):
        today = stock // 2  # just over two periods, today's delivery is still to come
        order = whole.order_quantity(stock, [mean])
        assert just_under.order_quantity(stock, [mean]) == order
        assert just_over.order_quantity(stock - today, [today, mean]) == order


@pytest.mark.parametrize(
    ("p", "lead_time", "capped"), [(4, 6, 5.04), (4, 10, 5.27), (19, 6, 9.80), (19, 10, 10.66)]
)
def test_long_lead_times_are_not_dearer_than_capped_base_stock(p, lead_time, capped):
    trial = rule(p=p, lead_time=lead_time, exponent=0).simulate(3000)  # `make bench` runs longer
    assert trial.mean < capped + 2 * trial.standard_error


def test_the_simulation_is_seeded_and_finds_the_exact_cost():
    ours = rule()
    trial = ours.simulate(50_000)
    exact = cost_of(ours.order_quantity, POISSON, 9, 2, 1)
    assert trial.mean == pytest.approx(exact, abs=3 * trial.standard_error)
    assert ours.simulate(500, seed=3) == ours.simulate(500, seed=3) != ours.simulate(500, seed=4)


@pytest.mark.parametrize("lead_time", [0, 0.3, 1, 1.6, 2])
def test_service_is_that_of_a_shop_watched_closely(lead_time):
    means = [4, 9, 2][: math.ceil(lead_time) + 1]
    ours = rule([stats.poisson(mean) for mean in means], p=3, lead_time=lead_time, exponent=0.5)
    on_order = [5][: max(math.ceil(lead_time) - 1, 0)]
    order = ours.order_quantity(2, on_order)
    due = {round(100 * lead_time) - 100 * n: each for n, each in enumerate([order, *on_order])}
    demands = np.random.default_rng(0).poisson(means, (40_000, len(means)))
    stock = np.full(len(demands), 2.0)
    turned_away = np.zeros(len(demands), bool)
    in_stock = sold = wanted = 0
    for tick in range(round(100 * lead_time) + 100):
        period, hundredth = divmod(tick, 100)
        turned_away &= bool(hundredth) and tick not in due
        stock += due.get(tick, 0)
        asked = demands[:, period] * ((hundredth + 1) ** 0.5 - hundredth**0.5) / 10
        turned_away |= asked > stock + 1e-9
        sale = np.minimum(asked, stock)
        stock -= sale
        if tick >= round(100 * lead_time):
            in_stock += 1 - turned_away.mean()
            sold += sale.sum()
            wanted += asked.sum()
    assert ours.time_in_stock(2, on_order) == pytest.approx(in_stock / 100, abs=0.015)
    assert ours.fill_rate(2, on_order) == pytest.approx(sold / wanted, abs=0.005)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: rule(stats.gamma(5)), "continuous"),
        (lambda: rule(stats.poisson(1e7)), "2,000,000"),
        (lambda: rule(lead_time=367), "366"),
        (lambda: rule(holding_cost=0), "holding_cost must be above 0"),
        (lambda: rule(p=-1), "lost_sale_cost"),
        (lambda: rule([POISSON] * 2), "needs 3"),
        (lambda: rule([POISSON] * 3).simulate(), "not a list"),
        (lambda: rule().order_quantity(3), "the 1 order"),
        (lambda: rule().order_quantity(3, [5, 5]), "the 1 order"),
        (lambda: rule().order_quantity(3, [-5]), "negative"),
        (lambda: rule().order_quantity(-3, [5]), "stock"),
        (lambda: rule().order_quantity(1e9, [5]), "100,000,000"),
    ],
)
def test_refusals(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
