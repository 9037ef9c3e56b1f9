"""Each sale's day, and the periods that the days make up.

choice.py          which columns date the rows, if several could
dating.py          each sale's day: from those columns, the headings or the order of the rows
row_order.py       the order of the rows in a file without dates
bad_dates.py       dates that are missing or cannot be read
outlying_dates.py  dates far from the rest, which must not stretch the calendar
ends.py            where the history starts and ends
last_day.py        a last day that stops early
periods.py         the period's length, and whether rows are days or period totals
slots.py           which periods are complete, and when the order is
gaps.py            days without a row
placing.py         each entry's slot in the calendar
"""
