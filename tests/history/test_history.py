from datetime import date, timedelta

import numpy as np
import pytest
from numpy.testing import assert_allclose

from basestock import power, solve
from basestock.history import figures, plan, replay

from ..helpers import KITCHEN, RESTAURANT, model, table

# From a direct solution of (2.4) in whole units, with the shares rounded to six places.
REFERENCE = {
    "steak": (
        [42, 169] + [177] * 6,
        9633.573,
        [0.116347, 0.242439, 0.378038, 0.511023, 0.669499, 0.896607],
    ),
    "calamari": (
        [8, 32] + [35] * 6,
        1838.528,
        [0.102748, 0.228607, 0.374766, 0.504685, 0.67614, 0.902873],
    ),
}


def restaurant(column="steak", period="week", **options):
    return plan(RESTAURANT, **KITCHEN, periods=8, column=column, period=period, **options)


@pytest.fixture
def plan_of(tmp_path):
    def make(values, start=None, **options):
        rows = [
            f"{start + timedelta(i)},{v}" if start else str(v)
            for i, v in enumerate(values)
            if v is not None
        ]
        (tmp_path / "sales.csv").write_text("\n".join(["date,sold" if start else "sold", *rows]))
        return plan(tmp_path / "sales.csv", **KITCHEN, periods=4, **options)

    return make


@pytest.mark.parametrize("column", REFERENCE)
def test_reference_plans(column):
    result, (levels, cost, shares) = restaurant(column), REFERENCE[column]
    assert result.levels.tolist() == levels
    assert result.expected_cost == pytest.approx(cost, rel=1e-6)
    assert result.read["periods"] == 108
    assert_allclose(result.read["cumulative_shares"], [0, *shares, 1], atol=5e-7)


def test_the_textbook_keeps_more_steak():
    assert restaurant(pattern=power(0)).limit == 214


@pytest.mark.parametrize(
    ("options", "periods", "first", "last"),
    [
        ({"week_start": "Sun"}, 109, "2013-10-06", "2015-11-07"),
        ({"period": "month"}, 24, "2013-11-01", "2015-10-31"),
        ({"period": "day"}, 765, "2013-10-04", "2015-11-07"),
        ({"period": "row"}, 765, None, None),
    ],
)
def test_only_complete_periods_count(options, periods, first, last):
    read = restaurant(**options).read
    assert (read["periods"], read["first_day"], read["last_day"]) == (periods, first, last)


def test_months_of_any_length_with_even_sales_have_an_even_pattern(plan_of):
    result = plan_of([2] * 91, date(2024, 1, 1), period="month")
    assert result.outlook.totals.tolist() == [62, 58, 62]
    assert_allclose(result.read["cumulative_shares"], np.linspace(0, 1, 32))


def test_rows_without_dates_are_periods(plan_of):
    result = plan_of([9, 3, 3, 20], pattern=power(0.5), stock=2)
    policy = solve(model(table([3, 9, 20], [0.5, 0.25, 0.25]), power(0.5), **KITCHEN), 4)
    assert result.levels.tolist() == policy.levels.tolist()
    assert result.expected_cost == pytest.approx(policy.expected_cost(2))


def test_kilograms_give_the_answer_in_grams_scaled(plan_of):
    grams = np.random.default_rng(0).integers(100, 3000, 30)
    whole, kilos = plan_of(grams, stock=700), plan_of(grams / 1000, stock=0.7, decimal="point")
    assert (whole.resolution, kilos.resolution) == (1, 0.001)
    assert_allclose(kilos.levels, whole.levels / 1000, 1e-12)
    assert kilos.order_quantity == pytest.approx(whole.order_quantity / 1000)
    assert kilos.expected_cost == pytest.approx(whole.expected_cost / 1000)
    assert set(plan_of(grams, resolution=250).levels % 250) == {0}
    with pytest.raises(ValueError, match="--resolution"):
        plan_of(grams, resolution=1e6)


@pytest.mark.parametrize(("gap", "cause"), [(None, "no row for 2024-01-07"), ("", "row 8")])
def test_a_gap_is_zero_only_when_declared_closed(plan_of, gap, cause):
    days = [5, 6, 7, 8, 9, 4, gap, 1, 2, 3, 4, 5, 6, 7]
    with pytest.raises(ValueError, match=f"{cause}.*--missing-days-closed"):
        plan_of(days, date(2024, 1, 1), period="week")
    result = plan_of(days, date(2024, 1, 1), period="week", missing_days_closed=True)
    assert (result.outlook.totals.tolist(), result.read["closed_days"]) == ([39, 28], 1)


NOISE = np.random.default_rng(1).poisson(100, 104)


@pytest.mark.parametrize(
    ("totals", "expected"),
    [
        (NOISE, []),
        ([7] * 30, []),
        (NOISE[:5], ["too few"]),
        (NOISE + np.arange(104), ["upward trend"]),
        (NOISE + 60 * (np.arange(104) // 4 % 2), ["autocorrelation"]),
        (NOISE - np.arange(104) // 2, ["--forecast"]),
    ],
)
def test_warnings(plan_of, totals, expected):
    warnings = plan_of(totals).warnings
    assert len(warnings) == len(expected)
    assert all(word in warning for word, warning in zip(expected, warnings, strict=True))


def test_the_first_releases_comparison_is_unchanged():
    row = replay.comparison([restaurant()]).rows[0]
    assert row == ["steak", "2,029.7", "2,790.6", "2,468.1", "paper", "184 / 235 / 215"]
    assert figures.replayed_stock(restaurant()).axes[0].lines[1].get_ydata().max() == 184


def test_the_overview_plots_the_plan():
    result = restaurant()
    sales, _, pattern, levels = (axes.lines[0] for axes in figures.overview(result).axes)
    assert sales.get_ydata().mean() == result.read["mean_demand"]
    assert np.interp(5 / 7, *pattern.get_data()) == pytest.approx(0.669499, abs=1e-6)
    assert levels.get_ydata().tolist() == result.levels.tolist()
