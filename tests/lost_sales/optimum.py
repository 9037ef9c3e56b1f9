"""Long-run costs under lost sales by value iteration. It shares nothing with the package."""

import numpy as np
from scipy import sparse


def period_costs(demand, p, exponent, stocks):
    """Holding at 1 and lost sales at p, for each stock at the period's start."""
    b = np.arange(int(demand.isf(1e-12)) + 2)
    z = np.arange(stocks)[:, None]
    lasts = np.minimum(z / np.maximum(b, 1), 1) ** (1 / exponent) if exponent else 1.0 * (z >= b)
    held = z * lasts - b * lasts ** (exponent + 1) / (exponent + 1)
    return (held + p * np.maximum(b - z, 0)) @ demand.pmf(b)


def leftovers(demand, stocks):
    """The probability of each leftover (columns) from each stock (rows)."""
    z = np.arange(stocks)
    chances = demand.pmf(z[:, None] - z)
    chances[:, 0] = demand.sf(z - 1)
    return chances


def least_cost(demand, p, lead_time, exponent):
    """A state is the stock on hand and the orders under way."""
    orders = int(demand.ppf(p / (p + 1))) + 3
    stocks = int(demand.mean() * (lead_time + 1) + 4 * demand.std() * (lead_time + 1) ** 0.5)
    stocks += orders + 2
    costs = period_costs(demand, p, exponent, stocks)
    left = leftovers(demand, stocks)
    topped_up = np.minimum(np.arange(stocks)[:, None] + np.arange(orders), stocks - 1)
    value = np.zeros((stocks,) + (orders,) * max(lead_time - 1, 0))
    for _ in range(20_000):
        if lead_time:
            future = np.tensordot(left, value[topped_up], 1).min(axis=-1)
            new = costs.reshape(-1, *[1] * (lead_time - 1)) + future
        else:
            new = (costs + left @ value)[topped_up].min(axis=-1)
        change = new - value
        if np.ptp(change) < 1e-7:
            return change.mean()
        value = (value + new) / 2 - new.min()
    raise AssertionError("the value iteration did not converge")


def cost_of(order, demand, p, lead_time, exponent, stocks=160):
    """Exactly, over the states that a rule `order(stock, on_order)` reaches from an empty shop."""
    costs = period_costs(demand, p, exponent, stocks)
    left = leftovers(demand, stocks)
    states = [(0,) * max(lead_time, 1)]
    index = {states[0]: 0}
    charged = []
    moves = []
    for i, (stock, *on_order) in enumerate(states):
        due, *later = *on_order, order(stock, on_order)
        if not lead_time:
            stock, due = stock + due, 0
        charged.append(costs[stock])
        for rest in range(stock + 1):
            state = (rest + due, *later)
            if state not in index:
                index[state] = len(states)
                states.append(state)
            moves.append((left[stock, rest], index[state], i))
    chances, to, origin = zip(*moves, strict=True)
    step = sparse.csr_array((chances, (to, origin)), shape=(len(states),) * 2)
    shares = np.eye(1, len(states))[0]
    for _ in range(100_000):
        change = step @ shares - shares
        if abs(change).sum() < 1e-10:
            return shares @ charged
        shares += change / 2
    raise AssertionError("the shares of the states did not converge")


def halfway_costs(demand, p, order):
    """The least cost and a rule's, for even demand and a lead time of half a period.

    Stocks are then whole numbers of half units.
    """
    b = np.arange(int(demand.isf(1e-12)) + 2)
    x = np.arange(80)[:, None, None]
    q = np.arange(20)[:, None]

    def half_period(stock):  # in half units, it meets a demand of b
        lasts = np.minimum(stock / np.maximum(b, 1), 1)
        return (stock * lasts - b * lasts**2 / 2) / 4 + p * np.maximum(b - stock, 0) / 2

    restocked = np.maximum(x - b, 0) + 2 * q
    costs = (half_period(x) + half_period(restocked)) @ demand.pmf(b)
    following = (restocked - b).clip(0, 79)
    chosen = np.arange(80), [order(halves / 2) for halves in range(80)]
    found = []
    for choose in (lambda totals: totals.min(axis=1), lambda totals: totals[chosen]):
        value = np.zeros(80)
        for _ in range(300):
            new = choose(costs + value[following] @ demand.pmf(b))
            gain, value = new[0] - value[0], (value + new) / 2
        found.append(gain)
    return found
