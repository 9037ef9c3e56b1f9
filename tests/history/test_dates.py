"""Which dates an order is for."""

from datetime import date, timedelta

import pandas as pd
import pytest
from babel.dates import format_date

from basestock.history import plan

from .test_shapes import DAYS, csv, read, totals


def daily(first, last, open_on=range(7)):
    days = pd.date_range(first, last)
    return pd.Series(10, days[days.day_of_week.isin(open_on)])


def planned(sales, **options):
    return plan(sales, service=0.97, **options)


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
    result = planned(daily("2024-01-01", "2024-03-27"), **options)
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
        planned(daily("2024-01-01", "2024-03-27"), period="week", order_date=day)


def test_without_dates_there_are_none():
    assert planned([4, 5, 6]).order_date is None
    with pytest.raises(ValueError, match="--order-date needs dates"):
        planned([4, 5, 6], order_date="2024-01-01")


def test_only_days_that_never_sell_complete_a_period():
    def periods(last):
        sales = daily("2024-01-01", last, open_on=range(5))
        return planned(sales, period="week", missing_days_closed=True).read["periods"]

    assert (periods("2024-02-22"), periods("2024-02-23")) == (7, 8)
    with_zeros = daily("2024-01-01", "2024-02-24").where(lambda s: s.index.day_of_week < 6, 0)
    assert planned(with_zeros, period="week").read["last_day"] == "2024-02-25"


@pytest.mark.parametrize(
    ("days", "period", "periods"),
    [
        (["2024-01-07", "2024-01-14", "2024-01-21", "2024-01-28", "2024-01-31"], "week", 4),
        (["2024-01-31", "2024-02-29", "2024-03-31", "2024-04-27"], "month", 3),
        (["2024-01-20", "2024-02-01", "2024-03-01", "2024-04-01"], "month", 3),
        (["2024-05-31", "2024-06-28", "2024-07-31", "2024-08-30"], "month", 4),
    ],
)
def test_a_total_that_is_cut_short_is_no_period(days, period, periods):
    assert planned(pd.Series(70, pd.to_datetime(days)), period=period).read["periods"] == periods


def test_the_total_of_a_month_that_is_not_over_draws_a_warning():
    months = pd.period_range(end=date.today(), periods=24, freq="M").astype(str)
    (warning,) = planned(pd.Series(70, months).rename_axis("month")).warnings
    assert f"--end {date.today().replace(day=1) - timedelta(1)}" in warning


@pytest.mark.parametrize(
    ("last", "lead_time", "dates"),
    [
        ("2023-12-31", "30d", ["2024-01-31", "2024-03-01"]),
        ("2024-01-31", "30 days", ["2024-03-02", "2024-03-30"]),
        ("2024-01-31", "2w", ["2024-02-15", "2024-03-14"]),
    ],
)
def test_a_lead_time_in_days_is_that_many_days_in_any_month(last, lead_time, dates):
    result = planned(daily("2023-10-01", last), period="month", lead_time=lead_time)
    assert [str(result.delivery_date), str(result.lasts_until)] == dates


@pytest.mark.parametrize("mark", ["..", " - ", " to ", "–", "/"])
def test_skip_takes_a_whole_range(mark):
    sales = daily("2024-01-01", "2024-01-28")
    result = planned(sales, period="day", skip=f"2024-01-08{mark}2024-01-14")
    assert result.read["periods"] == 21


@pytest.mark.parametrize("name", ["skip", "start", "end"])
def test_a_range_is_never_taken_for_its_middle_day(name):
    with pytest.raises(ValueError, match=f"--{name} must be a date"):
        planned(daily("2024-01-01", "2024-01-28"), period="day", **{name: "Jan 8-14, 2024"})


@pytest.mark.parametrize(
    "heading", ["Wk", "CW", "Semaine", "semana", "YearWeek", "yyyyww", "Fiscal Wk", "Kalenderwoche"]
)
def test_every_word_for_a_week(heading):
    result = read(csv(f"{heading},qty", [(f"2024-{n:02}", 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2024-03-25"


@pytest.mark.parametrize(
    ("spelling", "following"),
    [("EEEE, d MMMM y", "2024-11-29"), ("d MMMM y", None)],
)
def test_one_language_is_chosen_or_the_run_stops(spelling, following):
    days = pd.date_range("2024-11-01", "2024-11-28")
    content = "data;qty\n" + "".join(f"{format_date(day, spelling, 'pl')};5\n" for day in days)
    if following:
        assert str(read(content, period="day").order_date) == following
    else:
        with pytest.raises(ValueError, match="October in Croatian and November in Polish"):
            read(content, period="day")


@pytest.mark.parametrize(
    "spelling",
    ["{0:%b %d} - {1:%b %d}", "{0:%d %b} – {1:%d %b}", "{0:%b %d}-{1:%d}", "{0:%b %d}-{1:%b %d}"],
)
def test_weeks_without_a_year_down_a_column_are_periods(spelling):
    mondays = pd.date_range("2025-02-24", periods=7, freq="7D")
    rows = [(spelling.format(day, day + timedelta(6)), n) for n, day in enumerate(mondays)]
    result = read(csv("week,qty", rows))
    assert totals(result) == list(range(7)) and result.order_date is None


def test_a_weekday_that_is_spelt_like_march_is_still_a_weekday():
    content = "fecha;qty\nlun 3-10-2022;1\nmar 4-10-2022;2\nmié 5-10-2022;3"
    assert totals(read(content, period="day", date_order="dmy")) == [1, 2, 3]


@pytest.mark.parametrize("years", [(2022, 2023), ("2022/23", "2023/24"), ("FY2022", "FY2023")])
def test_fiscal_years_keep_their_order_and_claim_no_dates(years):
    months = [f"{day:%b}" for day in pd.date_range("2022-04-01", periods=12, freq="MS")]
    rows = [(years[1], *range(12, 24)), (years[0], *range(12))]
    result = read(csv(",".join(["Fiscal Year", *months]), rows))
    assert totals(result) == list(range(24)) and result.order_date is None


def test_fiscal_years_in_columns_of_year_and_month_are_refused():
    rows = [(2022 + n // 12, (n + 3) % 12 + 1, 5) for n in range(24)]
    with pytest.raises(ValueError, match="fiscal years"):
        read(csv("year,month,qty", rows))


@pytest.mark.parametrize("prices", [[1990.0] * 3, [1999.1, 1999.11, 1999.12], [2010.5] * 3])
@pytest.mark.parametrize("place", [0, 5])
def test_prices_that_look_like_months_make_no_header(prices, place):
    rows = [(day, 2, *(prices if n == place else [4.5] * 3)) for n, day in enumerate(DAYS)]
    assert totals(read(csv("date,qty,price,net,gross", rows), period="week")) == [14] * 4


@pytest.mark.parametrize(("year", "full"), [("69", 2069), ("70", 1970), ("99", 1999), ("00", 2000)])
def test_two_digit_years_run_from_1970_to_2069(year, full):
    result = read(f"date,qty\n30 Jan {year},1\n31 Jan {year},2", period="day")
    assert result.order_date == date(full, 2, 1)


@pytest.mark.parametrize("heading", ["Vecka", "År-vecka", "Номер недели", "Tydzień", "Hafta", "周"])
@pytest.mark.parametrize("spelling", ["2024-{:02}", "2024{:02}", "{:02}.2024"])
def test_the_word_for_a_week_in_any_language(heading, spelling):
    result = read(csv(f"{heading},qty", [(spelling.format(n), 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2024-03-25"


@pytest.mark.parametrize("heading", ["Månad", "Месяц", "Ay", "月", "when", "Data", "Periodo"])
def test_no_other_heading_makes_weeks_of_months(heading):
    result = read(csv(f"{heading},qty", [(f"2024-{n:02}", 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2025-01-01"


@pytest.mark.parametrize("step", [1, 7])
@pytest.mark.parametrize("spelling", ["%b %d-%y", "%B %d – %y"])
def test_a_day_and_a_year_with_a_dash_between(step, spelling):
    days = pd.date_range("2024-12-09", periods=70 // step, freq=f"{step}D").strftime(spelling)
    down = read(csv("when,qty", [(day, step) for day in days]), period="week")
    (across,) = read(
        csv(",".join(["sku", *days]), [["tea", *[step] * len(days)]]), by="sku", period="week"
    )
    for result in (down, across):
        assert totals(result) == [7] * 10 and str(result.order_date) == "2025-02-17"


@pytest.mark.parametrize(
    "ranges", ["Jan 06-12,Jan 13-19,Jan 20-26,Jan 27-02", "Jan 01-15,Jan 16-31,Feb 01-15,Feb 16-28"]
)
def test_ranges_of_days_are_not_days_and_years(ranges):
    result = read(csv("date,qty", zip(ranges.split(","), [4, 5, 6, 7], strict=True)))
    assert totals(result) == [4, 5, 6, 7] and result.order_date is None


@pytest.mark.parametrize("months", [6, 18])
def test_chinese_months_as_headings(months):
    names = ["一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二"]
    headings = [f"{names[n % 12]}月 {2023 + n // 12}" for n in range(months)]
    (result,) = read(csv(",".join(["sku", *headings]), [["tea", *range(months)]]), by="sku")
    assert totals(result) == list(range(months)) and result.read["first_day"] == "2023-01-01"


def test_years_of_weekly_ranges_are_not_days_and_years():
    mondays = pd.date_range("2022-01-03", periods=156, freq="7D")
    rows = [(f"{day:%b %d}-{day + timedelta(6):%d}", n) for n, day in enumerate(mondays)]
    assert totals(read(csv("date,qty", rows))) == list(range(156))


@pytest.mark.parametrize("products", [299, 300, 700])
@pytest.mark.parametrize("spelling", ["{:%b} {}-{}", "{:%b} {:02}-{:02}"])
def test_ranges_of_days_are_ranges_in_a_busy_file_too(products, spelling):
    mondays = pd.date_range("2025-01-06", periods=6, freq="7D")
    labels = [spelling.format(day, day.day, (day + timedelta(6)).day) for day in mondays]
    rows = [(label, f"good {i}", n) for n, label in enumerate(labels) for i in range(products)]
    result = read(csv("week,sku,qty", rows), where={"sku": "good 7"})
    assert totals(result) == list(range(6)) and result.order_date is None


def test_a_day_and_a_year_are_a_date_in_a_busy_file_too():
    rows = [(f"{day:%b %d-%y}", f"good {i}", 1) for day in DAYS[:14] for i in range(350)]
    result = read(csv("date,sku,qty", rows), period="week")
    assert totals(result) == [2450] * 2 and str(result.order_date) == "2024-01-15"


@pytest.mark.parametrize(
    "heading",
    ["महीना", "माह", "மாதம்", "মাস", "เดือน", "Maand van het jaar", "Het jaar", "Månad (4 veckor)"],
)
def test_a_heading_in_any_script_makes_no_weeks_of_months(heading):
    result = read(csv(f"{heading},qty", [(f"2024-{n:02}", 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2025-01-01"


@pytest.mark.parametrize(
    "heading", ["सप्ताह", "வாரம்", "สัปดาห์ที่", "Hét", "Het", "EV-HET", "Week van het jaar"]
)
def test_the_word_for_a_week_in_any_script(heading):
    result = read(csv(f"{heading},qty", [(f"2024-{n:02}", 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2024-03-25"


@pytest.mark.parametrize("ending", ["12:28 hs.", "12:28hs", "12:28:05 uur", "1:05 p.m. CDMX"])
@pytest.mark.parametrize("spelling", ["d 'de' MMMM 'de' y", "dd/MM/y"])
def test_a_word_after_the_time_does_not_hide_a_date(spelling, ending):
    rows = [(f"{format_date(day, spelling, 'es')} {ending}", 2) for day in DAYS]
    assert totals(read(csv("Fecha de venta,qty", rows), period="week")) == [14] * 4


def test_a_stamp_with_a_name_is_no_second_column_of_dates():
    rows = [(day, 2, "13/02/2024 12:28 admin") for day in DAYS]
    assert totals(read(csv("date,qty,changed", rows), period="week")) == [14] * 4


def test_the_total_of_a_time_is_no_sale():
    rows = [(f"{day:%d/%m/%Y} 12:28{end}", 2) for day in DAYS for end in ("", " Total")]
    assert totals(read(csv("date,qty", rows), period="week")) == [14] * 4


def test_dates_that_cannot_be_read_are_named_with_a_cell():
    content = csv("Fecha,qty", [(f"{day:%d.%m.%Y} (caja 2)", 2) for day in DAYS * 2])
    words = "the dates in 'Fecha' cannot be read, such as '01.01.2024 (caja 2)' in row 2"
    with pytest.raises(ValueError) as error:
        read(content, period="week")
    assert words in str(error.value) and "leave --period out" not in str(error.value)
    assert any(words in text for text in read(content).warnings)
    assert not any(words in text for text in read(content, period="row").warnings)


def test_labels_under_a_heading_for_dates_may_still_count_the_rows():
    content = csv("date,qty", [(f"Market {n}", 5) for n in range(1, 25)])
    assert not read(content).warnings
    with pytest.raises(ValueError, match=r"'date'.*'Market 1'.*or leave --period out"):
        read(content, period="week")


STAMP = "15/06/2024 12:28 admin"


@pytest.mark.parametrize("heading", ["Updated", "Entered by", "Date modified"])
def test_a_later_stamp_does_not_rival_the_dates(heading):
    rows = [(day, 2, STAMP) for day in DAYS]
    assert totals(read(csv(f"date,qty,{heading}", rows), period="week")) == [14] * 4


@pytest.mark.parametrize(
    ("heading", "label", "period"),
    [("month", "2024-{:02}", "month"), ("week", "{}", "week"), ("note", "market {}", None)],
)
def test_a_stamp_does_not_displace_labels_of_periods(heading, label, period):
    rows = [(STAMP, label.format(n), n + 20) for n in range(1, 7)]
    result = read(csv(f"Updated,{heading},qty", rows), period=period, column="qty")
    assert totals(result) == list(range(21, 27))


def test_stamps_under_any_heading_are_the_dates_if_there_are_no_others():
    rows = [(f"{day:%d/%m/%Y} 12:28 hs.", 2) for day in DAYS]
    assert totals(read(csv("Venta,qty", rows), period="week")) == [14] * 4


@pytest.mark.parametrize("heading", ["Price tag", "Updated by"])
def test_not_every_code_is_a_date_that_cannot_be_read(heading):
    assert not read(csv(f"{heading},qty", [(f"T-1002{n:02}", 5) for n in range(24)])).warnings


def test_a_stamped_log_is_never_read_as_a_period_for_each_sale():
    rows = [(f"{day:%d/%m/%Y} 12:28 hs.", 2) for day in DAYS * 2]
    with pytest.raises(ValueError, match="--period"):
        read(csv("Hora,qty", rows))


@pytest.mark.parametrize("heading", ["Fecha de venta", "Order timestamp"])
def test_stamps_under_a_heading_for_dates_rival_other_dates(heading):
    rows = [(day + timedelta(30), f"{day:%d/%m/%Y} 12:28 hs.", 2) for day in DAYS]
    result = read(csv(f"Vencimiento,{heading},qty", rows), period="week")
    assert f"--date-column '{heading}'" in advice_on_dates(result)


def test_one_stray_word_makes_no_note_of_a_column():
    rows = [
        (f"{day:%d/%m/%Y} 12:28{' approx' * (day.day == 9)}", day + timedelta(30), 2)
        for day in DAYS
    ]
    with pytest.raises(ValueError, match="--date-column"):
        read(csv("Sold at,Due,qty", rows), period="week")


def advice_on_dates(result):
    return " ".join(text for text in result.warnings if "--date-column" in text)


@pytest.mark.parametrize("heading", ["Fecha", "Sale date", "Day"])
def test_plain_dates_count_and_stamps_of_other_days_are_named(heading):
    rows = [(day + timedelta(7), 2, f"{day:%d/%m/%Y} 12:28 hs.") for day in DAYS]
    content = csv(f"{heading},qty,Fecha de venta", rows)
    result = read(content, period="week")
    assert str(result.order_date) == "2024-02-05"
    assert "Fecha de venta" in advice_on_dates(result)
    advised = read(content, period="week", date_column="Fecha de venta")
    assert str(advised.order_date) == "2024-01-29"
    assert not advice_on_dates(advised)
    assert not advice_on_dates(read(content, period="week", date_column=heading))


@pytest.mark.parametrize("heading", ["Date modified", "Updated"])
@pytest.mark.parametrize("later", [0, 3])
def test_stamps_get_a_warning_only_if_they_give_other_periods(heading, later):
    rows = [(day, 2, f"{day + timedelta(later):%d/%m/%Y} 12:28 admin") for day in DAYS]
    result = read(csv(f"Date,qty,{heading}", rows), period="week")
    assert bool(advice_on_dates(result)) == bool(later)


def test_a_short_heading_is_no_word_for_a_week_without_its_accent():
    result = read(csv("OS,qty", [(f"2024-{n:02}", 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2025-01-01"


def test_two_columns_of_stamps_are_both_offered():
    rows = [(f"{day:%d/%m/%Y} 12:28 hs.", 2, f"{day:%d/06/%Y} 9:15 hs.") for day in DAYS]
    with pytest.raises(ValueError, match="Give --date-column with one of"):
        read(csv("Fecha,qty,Fecha de venta", rows), period="week")


@pytest.mark.parametrize(
    ("headings", "label", "period"),
    [
        ("Month", "2024-{:02}", "month"),
        ("Month", "2024-{:02}", None),
        ("Week", "2024-W{:02}", "week"),
        ("Year,Month,Day", "2024,1,{}", "day"),
    ],
)
def test_stamps_headed_as_dates_give_way_to_labels_of_periods(headings, label, period):
    rows = [(*label.format(n).split(","), f"2{n}/08/2024 12:28 admin", n + 20) for n in range(1, 7)]
    result = read(csv(f"{headings},Date modified,qty", rows), period=period, column="qty")
    assert totals(result) == list(range(21, 27))
    assert "Date modified" in advice_on_dates(result)


@pytest.mark.parametrize(("period", "expected"), [("week", [14] * 6), ("month", [62])])
def test_a_column_of_months_beside_the_stamps_of_a_log_does_no_harm(period, expected):
    days = pd.date_range("2024-01-01", periods=42)
    rows = [(f"{day:%d/%m/%Y} 12:28 hs.", f"{day:%Y-%m}", 2) for day in days]
    result = read(csv("Fecha,Mes,qty", rows), period=period)
    assert totals(result) == expected
    assert not advice_on_dates(result)


def test_labels_order_the_rows_whatever_their_stamps_say():
    rows = [(f"2024-{n:02}", n, f"{20 - n}/12/2024 12:28 admin") for n in range(6, 0, -1)]
    assert totals(read(csv("Month,qty,Date modified", rows), period="row")) == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("period", ["day", "week"])
def test_one_stamp_in_every_row_dates_nothing(period):
    rows = [(n, n + 20, STAMP) for n in range(1, 7)]
    result = read(csv(f"{period},qty,Export date", rows), period=period, column="qty")
    assert totals(result) == list(range(21, 27))
    with pytest.raises(ValueError, match="needs dates"):
        read(csv("qty,Export date", [row[1:] for row in rows]), period=period)


def test_one_stamp_in_every_row_is_no_rival_of_plain_dates():
    rows = [(day, 2, STAMP) for day in DAYS]
    assert totals(read(csv("Sold on,qty,Export date", rows), period="week")) == [14] * 4


@pytest.mark.parametrize("stamp", ["Total", ""])
def test_a_row_of_totals_makes_no_dates_of_one_stamp(stamp):
    rows = [*((STAMP, day, 2) for day in DAYS), (stamp, "", 56)]
    assert totals(read(csv("Export date,Sold on,qty", rows), period="week")) == [14] * 4
