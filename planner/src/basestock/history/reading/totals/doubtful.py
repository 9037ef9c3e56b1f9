"""Rows that may be totals, though nothing proves it. They are asked about, and never deleted."""

import numpy as np
import pandas as pd

from basestock.checks import Array

from ..spelling.total_words import without_total_word
from .labels import Labels
from .rules import share_of_kind
from .sums import ROUGHLY, Sums

_FEWEST_PERIODS = 3  # with sales, for an exact sum to be no chance
_FEWEST_FOR_A_ROUGH_SUM = 6
_OF_THE_NOISE = 0.3  # times the variance of a count; a product of its own leaves about 2


def look_like_totals(labels: Labels, sums: Sums, totals: Array) -> Array:
    """The other rows with a total word, if the label is plain or they roughly add up others."""
    suspects = labels.has_total_word & ~totals
    doubtful = suspects & labels.is_plain & ~labels.has_own_product & ~_is_a_brand(labels, sums)
    if (suspects & ~doubtful).any() and sums.sizes.any():
        kinds = labels.kinds[suspects]
        for block in sums.compare(suspects, labels.kinds, totals):
            is_rough = share_of_kind(block.is_rough, kinds) >= 0.5
            doubtful[suspects] |= is_rough | (share_of_kind(block.is_sum, kinds) == 1)
    return doubtful


def _is_a_brand(labels: Labels, sums: Sums) -> Array:
    """Whether a label like 'Colgate Total' has fewer units than the group that it would add up."""
    units = pd.Series(sums.sizes).groupby(labels.texts).sum()
    brands = [
        text
        for text in set(labels.texts[labels.names_group])
        if any(
            0 < units[text] < units.get(group, 0) * (1 - ROUGHLY)
            for group in without_total_word(text)
        )
    ]
    return pd.Index(labels.texts).isin(brands)


def sums_of_others(labels: Array, periods: Array, units: Array) -> list[int]:
    """Find the labels that add up others in every period, whatever they are called.

    Each entry has a label, numbered in the file's order. A sum is exactly that of two or more
    labels just before or after it; or it is that of all the others, and up to a quarter more.
    """
    count = labels.max(initial=0) + 1
    if count < 3:
        return []
    # Weights by period make one number of a label's sales, and a chance match unlikely.
    sizes = np.bincount(labels, abs(units) * np.sqrt(periods + 2), count)
    running = np.append(0, sizes.cumsum())
    slack = 1e-12 * running[-1]
    firsts = np.searchsorted(running, running[:-1] - sizes - slack)
    afters = np.searchsorted(running, running[1:] + sizes - slack).clip(max=count)
    own = np.arange(count)
    selling = np.append(0, np.cumsum(sizes > 0))
    is_sum = np.zeros(count, bool)
    for first, after in (firsts, own), (own + 1, afters):
        has_several = selling[after] - selling[first] > 1
        is_sum |= has_several & (abs(running[after] - running[first] - sizes) <= slack)
    rows = is_sum[labels] & (units != 0)
    by_period = pd.Series(units[rows]).groupby([labels[rows], periods[rows]]).sum()
    by_label = by_period.groupby(level=0)
    is_no_chance = (by_label.size() >= _FEWEST_PERIODS) & (by_label.nunique() > 1)
    found = is_no_chance.index[is_no_chance].tolist()
    largest = int(sizes.argmax())
    if (
        largest not in found
        and selling[-1] > 2
        and _covers_the_rest(labels == largest, periods, units)
    ):
        found.append(largest)
    return found


def _covers_the_rest(is_own: Array, periods: Array, units: Array) -> bool:
    """Whether a label's sales are all the others' and a few more, such as of goods not listed.

    A best seller may be as large, but its chance ups and downs are its own.
    """
    own = np.bincount(periods, units * is_own)
    rest = np.bincount(periods, units * ~is_own)
    if np.allclose(own, rest):
        return bool(np.count_nonzero(own) >= _FEWEST_PERIODS)
    is_near = (rest <= own) & (rest >= own * (1 - ROUGHLY))
    if not is_near.all() or np.count_nonzero(own) < _FEWEST_FOR_A_ROUGH_SUM:
        return False
    has_sales = own > 0
    unexplained = (own - rest * own.sum() / rest.sum())[has_sales].var()
    return bool(unexplained < _OF_THE_NOISE * min(own[has_sales].var(), own[has_sales].mean()))
