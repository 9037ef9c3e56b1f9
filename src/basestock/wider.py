"""`solve` for a model that goes beyond the paper's. docs/wider.md defines it."""

import warnings

import numpy as np

from .bellman.charges import Charges
from .bellman.search import TOLERANCE, best_endless_rule, best_rules
from .checks import AccuracyWarning
from .model import Model
from .policy import Policy
from .rule import NEVER


def solve_wider(model: Model, periods: int | None) -> Policy:
    charges = Charges(model)
    rules, error = best_rules(charges, periods) if periods else best_endless_rule(charges)
    rules += rules[-1:] * ((periods or 1) - len(rules))
    points, levels = np.array([rule[:2] for rule in rules]).T
    if model.whole_units and levels.min() > NEVER:
        points, levels = points.astype(int), levels.astype(int)
    if error > TOLERANCE:
        message = f"the levels may be off by {error:.0e} of the largest, and not {TOLERANCE:.0e}"
        warnings.warn(message, AccuracyWarning, stacklevel=3)
    others = {n: rule.others for n, rule in enumerate(rules, 1) if rule.others}
    if others:
        n, band = min(others), others[min(others)][0]
        warnings.warn(
            f"with salvage_value above final_backlog_cost, one level is not the whole policy: with "
            f"{n} left, stocks over {band.above:g} and up to {band.point:g} are best raised to "
            f"{band.level:g}. order_quantity and expected_cost allow for all such cases",
            stacklevel=3,
        )
    limit = None if periods else levels[0].item()
    return Policy(model, levels, points, error, not periods, limit, others)
