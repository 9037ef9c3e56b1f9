"""What each shipped page's prose states. A function yields each phrase with its computed values.

It also asserts the page's claims that have no figure.
"""

import inspect
from unittest.mock import patch

import numpy as np
import pytest
from scipy import special, stats

from basestock import power, simulate, solve
from basestock.paper import (
    EXAMPLES,
    agreement,
    assumptions,
    audit,
    claims,
    paper_model,
    proof,
    scorecard,
    simulated,
)
from basestock.paper.error_transmission import ERROR_IN_W, LARGE, errors_passed_on, multiples
from basestock.paper.marginals import marginals
from basestock.paper.published import published
from basestock.paper.scoring import missed_by_ordinary_rounding

from .pages import run_page

LAST_SOLVED_DIRECTLY = 2  # section 7: too complex "when i is more than 2"


def printed(section, name):
    (number,) = [number for number in published(section) if number.name == name]
    return float(number.printed)


def count(quantity, section=None):
    return sum(number.quantity == quantity for number in published(section))


def rounded_up(value, decimals):
    """The figure for a bound: "within 0.004"."""
    return np.ceil(value * 10**decimals) / 10**decimals


def same_to_nearest(section):
    """An exponential example's printed numbers, and whether rounding to nearest gives each."""
    policy = solve(EXAMPLES[section].model, 3)
    numbers = np.array([float(number.printed) for number in published(section) if not number.z])
    return numbers, np.round([*policy.levels, policy.limit], 3) == numbers


def entries_from_exact_levels():
    """Ours and the paper's values of the entries of Tables 1 to 3 that need a rounded level."""
    _, curves = marginals(EXAMPLES["5.1"].model, 4)
    missed = []
    for entry in (number for number in published("5.1") if number.quantity == "u"):
        ours = float(f"{curves[int(entry.n)](float(entry.z)):.3e}")
        if ours != float(entry.printed):
            assert entry.n == "2"
            missed.append((ours, float(entry.printed)))
    return np.transpose(missed)


def method():
    page = run_page("method")
    yield "Both periods start with {5} units", page.shown[0].axes[0].lines[0].get_ydata()[0]
    yield "to $d = {10}$ and", page.z[-1]
    yield "The paper has {1.795}", printed("5.1", "level 1")
    yield "The paper has {5.418}, which", printed("5.1", "level 2")
    assert rounded_up(page.levels["5.1"][1], 3) == printed("5.1", "level 2")
    yield "The paper's {14} levels", count("level")
    yield "That makes {four} cases", len(EXAMPLES)
    bisected = [example for example in EXAMPLES.values() if example.rounding == "up"]
    yield "in {three} of the {four} cases", len(bisected), len(EXAMPLES)
    yield "Mathematica beyond $n = {2}$", LAST_SOLVED_DIRECTLY
    yield "nothing stops us at {four}", max(count("level", section) for section in EXAMPLES)
    assert stats.gamma(0.99).pdf(0) == np.inf > stats.gamma(1).pdf(0)
    yield "with a shape below {1}", 1


def example_5_1():
    page = run_page("5.1")
    levels = page.policy.levels
    yield "We infer $d = {10}$", page.max_demand
    narrower = paper_model(*page.costs, demand=stats.uniform(0, 9.996), pattern=power(1))
    assert rounded_up(solve(narrower, 1).levels[0], 3) == printed("5.1", "level 1")
    yield "would allow {9.996} too", 2 * narrower.demand.mean()
    _, smallest, largest = audit.recovered_d().rows[-1]
    yield "to about {eight} digits", -np.log10(float(largest) - float(smallest))
    level = printed("5.1", "level 2")
    yield "Why {5.418}, when the root is {5.41704}?", level, levels[1]
    assert printed("5.1", "u_1(5.417)") < 0 < printed("5.1", "u_1(5.418)")
    yield "changing between {5.417} and {5.418}", level - 0.001, level
    yield "we start from {5.418}", level
    ours, theirs = entries_from_exact_levels()
    yield "{two} entries of Table 2", len(ours)
    yield "would round to {2.667e-5} and {7.693e-5}", *ours
    yield "the paper has {2.666e-5} and {7.692e-5}", *theirs
    yield "The other {ten} entries", count("u") - len(ours)
    limit = page.policy.limit
    yield "within {0.004} of the limit, {7.04376}", rounded_up(limit - levels[3], 3), limit
    yield "stocks {1.8} units against a mean demand of {5}", levels[0], page.model.demand.mean()


def example_5_2():
    policy = run_page("5.2").policy
    bound = printed("5.2", "R_2")
    yield "The {two} residuals", count("residual", "5.2")
    assert printed("5.2", "w(36.010) - theta") < 0 < printed("5.2", "w(36.011) - theta")
    yield "negative at {36.010} and positive at {36.011}", bound - 0.001, bound
    _, same = same_to_nearest("5.2")
    yield "gives the same {four} numbers", same.sum()
    share = policy.levels[2] / policy.limit
    yield "its last level, {28.073}, is only {78%} of", printed("5.2", "level 3"), share
    gaps = policy.limit - policy.levels
    periods = 1 + np.argmax(gaps < 0.002)
    yield "takes {six} periods to come within {0.002}", periods, rounded_up(gaps[periods - 1], 3)
    uniform = solve(EXAMPLES["5.1"].model, periods - 1)
    assert uniform.limit - uniform.levels[-1] < 0.002


def example_6_1():
    page = run_page("6.1")
    first = page.policy.levels[0]
    yield "we infer to be {10}", page.max_demand
    yield "{2.84322} appears as {2.843}", first, printed("6.1", "level 1")
    yield "would have given {2.844}", rounded_up(first, 3)
    yield "in stock {95%} of the time", page.model.theta
    assert (page.policy.levels / page.even.levels).argmax() == 0


def example_6_2():
    page = run_page("6.2")
    yield "the first half for {three} periods", count("level", "6.2")
    numbers, same = same_to_nearest("6.2")
    yield "would miss {three} of its {four} numbers", np.sum(~same), len(same)
    yield "only {34.045} comes out the same", *numbers[same]
    yield "more than {five} standard errors", agreement._STANDARD_ERRORS
    assert page.policy.limit / page.even.limit - 1 == pytest.approx(1 / 5, abs=0.01)
    yield "by a fifth, from {36.0} to {43.4}", page.even.limit, page.policy.limit
    yield "the cost by less than {5%}", rounded_up(page.cost / page.even.expected_cost(0) - 1, 2)
    discounts = page.discount ** np.arange(page.periods - 1)  # the last backlog is never bought
    assert page.purchase_cost * page.mean_demand * discounts.sum() > page.cost / 2


def report():
    policies = {section: solve(example.model, 6) for section, example in EXAMPLES.items()}
    yield from _digits()
    yield from _optimality(policies["5.1"])
    yield from _claims(policies)
    yield from _section_7()
    yield from _left_unsaid()
    yield from _beyond(policies)


def _digits():
    card = scorecard()
    numbers = len(card.scores)
    levels = count("level")
    bounds = count("limit")
    yield "so are its {30} numerical results", card.matched
    yield "runs up to $d = {10}$", EXAMPLES["5.1"].scale
    yield "{8} of the {30} miss", missed_by_ordinary_rounding(card), numbers
    yield "{Three} formulas need amending", len(claims._FAILING)
    yield "{Sixteen} of the numbers, proved", levels + bounds
    yield "{Fourteen} of the {30} numbers are levels, and {two} are", levels, numbers, bounds
    yield "For these {16} we enclose", levels + bounds
    yield "narrower than $10^{{-20}}$", np.log10(proof.WIDTH)
    yield "The other {14} are table entries", numbers - levels - bounds
    assert all(not misses.startswith("0 of") for _, misses, _ in audit.single_rules(card).rows)


def _default(function, argument):
    return inspect.signature(function).parameters[argument].default


def _optimality(policy):
    yield "Over {four} periods", _default(audit.grid_errors, "periods")
    yield "at most {0.2} times the square", audit.GRID_COST_ERROR
    with patch.object(simulated, "simulate", wraps=simulate) as spy:
        found = simulated.search("5.1", 4)
    highest = max(call.args[1][-1] for call in spy.call_args_list)
    yield "to {three} times the mean demand", highest / policy.model.demand.mean()
    level = policy.levels[3]
    allowed = np.array([level, policy.limit])
    ruled_out = np.array([policy.levels[2], 0.99 * level, 1.01 * level])
    assert abs(allowed - found.best).max() <= found.margin < abs(ruled_out - found.best).min()
    yield "reaches {three} standard errors", simulated._STANDARD_ERRORS
    yield "a level {1%} higher or lower", ruled_out[-1] / level - 1
    yield "which is {0.004} away", policy.limit - level


def _claims(policies):
    yield "rest on {six} assumptions", len(assumptions.ASSUMPTIONS)
    yield "{four} in its section 2.3 and {two} in 2.4", 4, len(assumptions.ASSUMPTIONS) - 4
    yield "for up to {four} periods", claims._PERIODS
    yield "agreement to 1 part in {10,000}", 1 / claims.AGREE
    tested_to = {section: claims.evidence(section).bound for section in EXAMPLES}
    assert tested_to["5.1"] == tested_to["6.1"]
    yield "that is $d = {10}$", tested_to["5.1"]
    assert all(tested_to[section] == printed(section, "R_2") for section in ("5.2", "6.2"))
    yield "the printed {36.011} or {43.412}", tested_to["5.2"], tested_to["6.2"]
    means = {section: example.model.demand.mean() for section, example in EXAMPLES.items()}
    yield "has {four} times the mean", means["5.2"] / means["5.1"]
    yield "a mean of {20}, and count a change of a fifth", _default(audit.demand_shapes, "mean")
    assert claims._HEAVILY == 1 / 5
    uniform, exponential = claims.levels_at_mean(20, 1)
    first, _, third, limit = even = exponential / uniform - 1
    yield "lowers the first level by {29%} and raises the limit by {28%}", -first, limit
    yield "level 3 moves by only {3%}", third
    rush_uniform, rush_exponential = claims.levels_at_mean(20, 0.5)
    rush = rush_exponential / rush_uniform - 1
    assert rush[-1] == abs(np.append(rush, even)).max()
    yield "whose limit rises by {39%}", rush[-1]
    yield "the {five}fold gap", policies["5.2"].limit / policies["5.1"].limit
    assert uniform[-1] - policies["5.1"].limit > exponential[-1] - uniform[-1]
    slopes = np.array([claims.evidence(section).slopes_at_zero for section in EXAMPLES])
    assert np.ptp(slopes[:, 0]) < 0.05 and np.ptp(slopes[:, 1:]) < 0.05
    yield "negative: {−195} and {−100} in all", slopes[0, 1], slopes[0, 0]


def _section_7():
    every, first, later = (
        np.array([multiples(section, steps) for section in EXAMPLES])
        for steps in ("every step", "the first step alone", "the later steps alone")
    )
    yield "Mathematica beyond $i = {2}$", LAST_SOLVED_DIRECTLY
    yield "we lower $w$ by {0.00005}", ERROR_IN_W
    yield "at least {two} times that of level 1", LARGE
    yield "large from level {3} on", 1 + np.argmax((every >= LARGE).all(axis=0))
    yield "at level 4 it is {3.2} to {10.7} times", every[:, 3].min(), every[:, 3].max()
    yield "level 2 is off by {0.46} to {1.05} times", first[:, 1].min(), first[:, 1].max()
    (above,) = np.array(list(EXAMPLES), float)[first[:, 1] > 1]
    yield "only in Example {5.2} by more", above
    assert (np.diff(first[:, 1:]) < 1e-6).all()  # the solver's own error is below that
    yield "at most {0.003} times by level 6", rounded_up(first[:, 5].max(), 3)
    share = (later / every)[:, 3].min()
    yield "At level 4, the later steps alone already give over {94%}", np.floor(100 * share) / 100
    for section in EXAMPLES:
        growth = errors_passed_on(section, 0.01) / errors_passed_on(section, 0.001)
        assert np.log10(growth) == pytest.approx(2, abs=0.01)


def _left_unsaid():
    _, *ends = audit.recovered_d().rows[-1]
    assert abs(np.array(ends, float) - 10).max() < 1e-7
    yield "within $10^{{-7}}$ of {10}", -7, EXAMPLES["5.1"].scale
    rules = {example.rounding for example in EXAMPLES.values()}
    yield "There are {two} ways of rounding", len(rules)
    yield "a bracket {0.001} wide", printed("5.1", "level 2") - 5.417
    ours, _ = entries_from_exact_levels()
    yield "but {two} of its entries", len(ours)


def _beyond(policies):
    gaps = [1 - policy.levels[5] / policy.limit for policy in policies.values()]
    yield "level 6 is within {0.1%} of", rounded_up(max(gaps), 3)
    yield "Over {twelve} periods", _default(audit.textbook_penalty, "periods")
    _, limits, textbook_limits, *_, extras = np.transpose(audit.textbook_penalty().rows)
    too_high = textbook_limits.astype(float) / limits.astype(float) - 1
    dearer = [float(extra.removesuffix("%")) / 100 for extra in extras]
    yield "limit is {22%} to {68%} too high", too_high.min(), too_high.max()
    yield "costs {3%} to {6%} more", min(dearer), max(dearer)


def wider():
    page = run_page("wider")
    shop = page.with_order_cost(10, power(0))
    costs = shop.holding_cost, shop.shortage_cost, shop.order_cost
    yield "$h = {1}$, $p = {9}$ and $K = {64}$", *costs
    for mean, (published_point, _, published_cost) in page.published.items():
        point, level, cost = page.best(mean, power(1))
        assert point < published_point and float(cost) > float(published_cost)
        even = page.with_order_cost(mean, power(1))
        trial = simulate(even, [level] * 500, reorder_points=[point] * 500, runs=200)
        # The first order, from an empty shelf, adds up to 64 to the 500 periods' cost.
        assert trial.mean == pytest.approx(500 * float(cost), abs=64 + 5 * trial.standard_error)
    _assert_in_stock_for_theta_of_the_time(page)
    days_sales = np.diff([page.ours, page.textbook]) / (page.mean_demand / 7)
    assert days_sales == pytest.approx(1.05, abs=0.15)
    gaps = page.textbook - page.ours
    yield "is {45} to {54} units higher", gaps.min(), gaps.max()
    day = page.textbook[1], page.ours[1], gaps[1] / page.ours[1]
    yield "it is {238} against {193}, or {23%} too high", *day
    yield "swells to {three} times", page.means.max() / page.mean_demand
    yield "peaks in week {12}", page.weeks[page.levels.argmax()]
    assert page.means.argmax() == page.levels.argmax() + 1
    trial = simulate(page.season, page.policy)
    assert page.policy.expected_cost(0) == pytest.approx(trial.mean, abs=5 * trial.standard_error)
    rule = page.lost_sales(1, power(0))
    yield "with a mean of {5}, $h = {1}$ and", rule.demand.mean(), rule.holding_cost
    yield "a lost sale costs {4}", rule.lost_sale_cost
    for at_end, through in page.trials.values():
        assert through.mean > at_end.mean and through.fill_rate < at_end.fill_rate
        assert 3 * at_end.standard_error == pytest.approx(0.04, abs=0.015)  # as its caption says


def _assert_in_stock_for_theta_of_the_time(page):
    """At each level against the lead time, by an integral over time and demand."""
    scale = page.mean_demand / 25
    last_week, weights = special.roots_genlaguerre(40, 24)
    for wait, level in zip(page.waits, page.ours, strict=True):
        whole, part = np.divmod(wait + (np.arange(700) + 0.5) / 700, 1)
        left = level / scale - part[:, None] * last_week
        later = special.gammainc(25 * whole[:, None].clip(1), left.clip(0)) @ weights
        in_first_week = special.gammainc(25, level / scale / part)
        in_stock = np.where(whole > 0, later / weights.sum(), in_first_week)
        assert in_stock.mean() == pytest.approx(page.shop.theta, abs=1e-4)


STATED = {
    "method": method,
    "5.1": example_5_1,
    "5.2": example_5_2,
    "6.1": example_6_1,
    "6.2": example_6_2,
    "report": report,
    "wider": wider,
}
