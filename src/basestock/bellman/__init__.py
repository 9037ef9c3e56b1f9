"""Recursion (2.4) on a lattice of stocks: every expected cost, and the wider model's policies.

The paper's levels never come from here. docs/wider.md defines the model and explains the method.
As in the paper, f(x) is the cost to go from a stock x, and F(z) that from a stock z after ordering,
plus c z. An order costs K, and an (s, S) rule orders up to S at or below the reorder point s.

lattice.py           stocks on an even grid, and what a period's demand does to a function of them
period_costs.py      what one order is charged for holding and shortage, and at the end
recursion.py         backward induction, which follows given rules or chooses the best
level_errors.py      errors in its levels that comparing two lattices would not show
infinite_horizon.py  its fixed point, when there is no last period
newsvendor.py        the quantile that this comes to, for whole units with no order cost
search.py            the best rules: the lattice's range and step, and the error that they leave
policies.py          those rules as `solve` needs them, and its warnings
jumps.py             backward induction under reorder points that are not the best
convergence.py       costs from finer and finer lattices, and the error that they leave
evaluation.py        what any rules cost, and how long they stay in stock
"""
