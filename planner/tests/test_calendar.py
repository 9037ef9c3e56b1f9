"""Which dates an order is for."""

import pytest

from .helpers import plan_for_service, ten_a_day


@pytest.mark.parametrize(
    ("options", "dates"),
    [
        ({"period": "week", "lead_time": "3d"}, ["2024-04-01", "2024-04-04", "2024-04-10"]),
        ({"period": "month", "lead_time": 1}, ["2024-04-01", "2024-05-01", "2024-05-31"]),
        ({"period": "day", "lead_time": 2}, ["2024-03-28", "2024-03-30", "2024-03-30"]),
        (
            {"period": "week", "order_date": "2024-03-25"},
            ["2024-03-25", "2024-03-25", "2024-03-31"],
        ),
    ],
)
def test_the_order_its_delivery_and_its_last_day(options, dates):
    result = plan_for_service(ten_a_day("2024-01-01", "2024-03-27"), **options)
    assert [
        str(day) for day in (result.order_date, result.delivery_date, result.lasts_until)
    ] == dates
    assert all(day in result.text() for day in [*dates, "2024-01-01"])
    assert str(result.to_frame().loc[0, "lasts_until"]) == dates[-1]


@pytest.mark.parametrize(
    ("day", "cause"),
    [("2024-04-02", "2024-04-01 or 2024-04-08"), ("2024-03-04", "--end 2024-03-03")],
)
def test_an_order_date_that_cannot_be(day, cause):
    with pytest.raises(ValueError, match=cause):
        plan_for_service(ten_a_day("2024-01-01", "2024-03-27"), period="week", order_date=day)


def test_without_dates_there_are_none():
    assert plan_for_service([4, 5, 6]).order_date is None
    with pytest.raises(ValueError, match="--order-date needs dates"):
        plan_for_service([4, 5, 6], order_date="2024-01-01")


@pytest.mark.parametrize(
    ("last", "lead_time", "dates"),
    [
        ("2023-12-31", "30d", ["2024-01-31", "2024-03-01"]),
        ("2024-01-31", "30 days", ["2024-03-02", "2024-03-30"]),
        ("2024-01-31", "2w", ["2024-02-15", "2024-03-14"]),
    ],
)
def test_a_lead_time_in_days_is_that_many_days_in_any_month(last, lead_time, dates):
    result = plan_for_service(ten_a_day("2023-10-01", last), period="month", lead_time=lead_time)
    assert [str(result.delivery_date), str(result.lasts_until)] == dates
