"""The step that sales are counted in, since the solver's levels are whole numbers."""

import math

import numpy as np

from basestock.checks import Array, number

_MOST_WHOLE_STEPS = 5_000_000
_MOST_FRACTIONAL_STEPS = 100_000
_MOST_QUICK_STEPS = 20_000  # a lattice or a forecast has a number for every step


def given_step(resolution: float, largest: float) -> float:
    """Check the step that --resolution gives against the `largest` period total."""
    step = number("--resolution", resolution)
    if step <= 0 or largest > _MOST_WHOLE_STEPS * step or 0 < 2 * largest < step:
        raise ValueError(
            f"--resolution must be positive and count the largest period's {largest:g} "
            f"in 1 to {_MOST_WHOLE_STEPS:,} steps, not {resolution}"
        )
    return step


def natural_step(totals: Array, largest: float, quick: bool) -> float:
    """Choose the step: 1, or a smaller power of ten if the totals have decimals.

    The `largest` total may be 5,000,000 whole steps, or 100,000 fractional ones, and the step is
    coarser if it would be more. A forecast, a lead time or an order cost needs a number for every
    step, so `quick` lowers both limits to 20,000.
    """
    if quick and largest > _MOST_QUICK_STEPS:
        return 10.0 ** math.ceil(math.log10(largest / _MOST_QUICK_STEPS))
    if largest > _MOST_WHOLE_STEPS:
        return 10.0 ** math.ceil(math.log10(largest / 1e6))
    most = _MOST_QUICK_STEPS if quick else _MOST_FRACTIONAL_STEPS
    decimals = 0
    while largest * 10 ** (decimals + 1) <= most and _rounds(totals, decimals):
        decimals += 1
    return 10.0**-decimals


def _rounds(totals: Array, decimals: int) -> bool:
    return bool((abs(totals - totals.round(decimals)) > 1e-12 * totals).any())


def in_units(steps: Array | float, step: float) -> Array:
    """Convert steps to the file's units, without a trail of floating-point digits."""
    if step % 1 == 0:
        return np.asarray(steps) * int(step)
    return np.round(np.asarray(steps) * step, 9 - math.floor(math.log10(step)))
