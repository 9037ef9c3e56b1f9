"""The best rules of a model that goes beyond the paper's, with what must be said about them."""

import warnings

from ..checks import AccuracyWarning
from ..model import Model
from ..wider.rule import RuleBook
from .charges import Charges
from .search import TOLERANCE, best_endless_rule, best_rules


def best_rule_book(model: Model, periods: int | None) -> tuple[RuleBook, float]:
    """A rule for each number of periods left, or one for ever; and their relative error."""
    charges = Charges(model)
    if periods is None:
        rules, error = best_endless_rule(charges)
    else:
        rules, error = best_rules(charges, periods)
        rules += [rules[-1]] * (periods - len(rules))
    book = RuleBook.of(rules, model.whole_units)
    if error > TOLERANCE:
        message = f"the levels may be off by {error:.0e} of the largest, and not {TOLERANCE:.0e}"
        warnings.warn(message, AccuracyWarning, stacklevel=3)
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
