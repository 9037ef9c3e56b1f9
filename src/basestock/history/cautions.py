"""Signs that a history is not the independent, identical periods that the model assumes."""

import math
from typing import Self

import numpy as np
from scipy import special

from ..tables import amount
from .periods import History

FEW_PERIODS = 20
_SIGNIFICANT = 0.01
_NOTICEABLE = 0.1  # a long history makes even a negligible correlation significant


class Caution(str):
    """A warning about one product. Its `gist` sums up the like warnings of many."""

    gist: str

    def __new__(cls, text: str, gist: str = "") -> Self:
        caution = super().__new__(cls, text)
        caution.gist = gist or text
        return caution


def cautions(history: History, forecast: bool) -> list[str]:
    totals, found = history.totals, list[str]()
    size = len(totals)
    if size < FEW_PERIODS:
        why = f"too few to know how high demand can go ({FEW_PERIODS} or more are better)"
        found.append(
            Caution(f"only {size} period{'s' * (size > 1)}: {why}", f"the periods are {why}")
        )
    if 2 * history.closed_days > len(history.sales):
        found.append(Caution("most days were taken as closed; check the file for a mistyped date"))
    if forecast or size < 6 or np.ptp(totals) == 0:
        return found
    in_order = np.sort(totals)  # ranks about their mean; SciPy's rankdata is ten times slower
    ranks = (in_order.searchsorted(totals) + in_order.searchsorted(totals, "right") - size) / 2
    time = np.arange(size) - (size - 1) / 2
    slope = ranks @ time / (time @ time)
    trend = slope * math.sqrt(time @ time / (ranks @ ranks))
    critical = special.stdtrit(size - 2, 1 - _SIGNIFICANT / 2)  # Student's t, for a correlation
    if abs(trend) > max(critical / math.sqrt(size - 2 + critical**2), _NOTICEABLE):
        before, after = (amount(half.mean(), 4) for half in np.array_split(totals, 2))
        remedy = "the model assumes identical periods, so give --forecast to follow recent ones"
        text = f"sales have {'an upward' if slope > 0 else 'a downward'} trend, from a mean of "
        text += f"{before} in the first half to {after} in the second; {remedy}"
        found.append(Caution(text, f"sales have a trend; {remedy}"))
    residuals = ranks - slope * time
    for lag in (1, 7) if history.period == "day" else (1,):
        correlation = residuals[lag:] @ residuals[:-lag] / max(float(residuals @ residuals), 1e-9)
        if abs(correlation) > max(
            special.ndtri(1 - _SIGNIFICANT / 2) / math.sqrt(size), _NOTICEABLE
        ):
            why = f"between periods {lag} apart; the model assumes independent periods, so it "
            why += "misjudges runs of high or low sales, which --forecast follows"
            found.append(
                Caution(f"autocorrelation of {correlation:.2f} {why}", f"autocorrelation {why}")
            )
    return found
