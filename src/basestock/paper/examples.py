"""The paper's four examples, by section."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Decimal
from functools import cached_property
from typing import Any

import scipy

from ..model import Model
from ..pattern import power

COSTS = {"purchase_cost": 100, "holding_cost": 5, "shortage_cost": 200, "discount": 0.95}


def paper_model(
    c: float, h: float, p: float, alpha: float, /, *, demand: Any, pattern: Callable[..., Any]
) -> Model:
    """Return a `Model` with costs c, h and p, discount alpha, and this demand and pattern.

    Raises unless c < p, as the paper assumes, and the levels have a limit.
    """
    costs = dict(zip(COSTS, (c, h, p, alpha), strict=True))
    model = Model(**costs, demand=demand, pattern=pattern)
    if p <= c:
        raise ValueError(
            f"shortage_cost ({p:g}) must be above purchase_cost ({c:g}): the paper assumes c < p, "
            "because otherwise nothing is ever ordered in the last period"
        )
    if model.ratios[1] == 1 and model.B.highest == math.inf:
        raise ValueError("stock is free to keep, so set holding_cost above 0, or bound the demand")
    return model


def to_thousandths(level: float, rule: str) -> Decimal:
    """A level rounded "up" or "to nearest"."""
    mode = {"up": ROUND_CEILING, "to nearest": ROUND_HALF_EVEN}[rule]
    return Decimal(level).quantize(Decimal("0.001"), mode)


@dataclass(frozen=True)
class Example:
    family: str  # in scipy.stats
    scale: int  # d for uniform demand, 1/λ for exponential
    exponent: float
    rounding: str  # bisection prints the upper end of its last bracket, which is rounding up

    @cached_property
    def model(self) -> Model:
        demand = getattr(scipy.stats, self.family)(0, self.scale)
        return Model(**COSTS, demand=demand, pattern=power(self.exponent))

    def has_shape_of(self, model: Model) -> bool:
        """Whether a model has this family of demand and this pattern, whatever its values."""
        family = getattr(getattr(model.demand, "dist", None), "name", None)
        shape = family, model.B.lowest, model.g.exponent
        return model.is_papers and shape == (self.family, 0, self.exponent)

    def describes(self, model: Model) -> bool:
        def values(m: Model) -> tuple[object, ...]:
            return *(getattr(m, name) for name in COSTS), m.demand.mean()

        return self.has_shape_of(model) and values(model) == values(self.model)


EXAMPLES = {
    "5.1": Example("uniform", 10, 1, "up"),  # d is not printed; the report recovers it
    "5.2": Example("expon", 20, 1, "up"),
    "6.1": Example("uniform", 10, 0.5, "to nearest"),
    "6.2": Example("expon", 20, 0.5, "up"),
}


def is_example(section: str, model: Model, *, any_values: bool = False) -> bool:
    """Return whether `model` is the paper's example of this `section`, if it has one.

    With `any_values`, the costs and the mean demand may differ, so its closed forms still hold.

    >>> is_example("5.1", EXAMPLES["5.1"].model), is_example("7.1", EXAMPLES["5.1"].model)
    (True, False)
    """
    if not isinstance(section, str):  # or 5.1 would pass for an example of one's own
        raise TypeError(f'section must be text such as "5.1", not {section!r}')
    if section not in EXAMPLES:
        return False
    example = EXAMPLES[section]
    return example.has_shape_of(model) if any_values else example.describes(model)
