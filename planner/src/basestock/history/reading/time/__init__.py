"""Each sale's day, and the periods that the days make up.

choice.py          which columns date the rows, if several could
log_or_totals.py   whether a column's dates are days of sale, or stand for whole periods
dating.py          each sale's day: from those columns, the headings or the order of the rows
bad_dates.py       dates that are missing or cannot be read
outlying_dates.py  dates far from the rest, which must not stretch the calendar
last_day.py        a last day that stops early
periods.py         the period's length, and whether rows are days or period totals
slots.py           which periods are complete, and when the order is
gaps.py            days without a row, and rows after today
placing.py         each entry's slot in the calendar
"""
