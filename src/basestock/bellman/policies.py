"""The best rules of a model that goes beyond the paper's, with what must be said about them."""

import warnings

from ..checks import AccuracyWarning
from ..model import Model
from ..wider.rule import DecisionRules
from .period_costs import PeriodCosts
from .search import TOLERANCE, best_rules, best_stationary_rule


def best_decision_rules(model: Model, periods: int | None) -> tuple[DecisionRules, float]:
    """A rule for each number of periods left, or one for ever; and their relative error."""
    period_costs = PeriodCosts(model)
    if periods is None:
        rules, error = best_stationary_rule(period_costs)
    else:
        rules, error = best_rules(period_costs, periods)
        rules += [rules[-1]] * (periods - len(rules))
    book = DecisionRules.of(rules, model.whole_units)
    warn_if_inexact("levels", error, stacklevel=4)
    if book.other_bands:
        n = min(book.other_bands)
        band = book.other_bands[n][0]
        warnings.warn(
            f"with salvage_value above final_backlog_cost, one level is not the whole policy: with "
            f"{n} left, stocks over {band.above:g} and up to {band.point:g} are best raised to "
            f"{band.level:g}. order_quantity and expected_cost allow for all such cases",
            stacklevel=3,
        )
    return book, error


def warn_if_inexact(what: str, error: float, stacklevel: int) -> None:
    if error > TOLERANCE:
        message = f"the {what} may be off by {error:.0e} of the largest, and not {TOLERANCE:.0e}"
        warnings.warn(message, AccuracyWarning, stacklevel=stacklevel)
