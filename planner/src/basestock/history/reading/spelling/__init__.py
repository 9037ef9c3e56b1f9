"""What one cell says, as people and programs spell it: a number, a date, a heading.

cells.py         text and numbers
dates.py         days, timestamps, and labels of weeks and months
values.py        a whole column, which settles the decimal mark and the order of day and month
headings.py      the role that a heading suggests for its column
languages.py     the names of months and weekdays, and the word for a week
currencies.py    the codes of currencies
total_words.py   the words for a total
harmless.py      the headings of columns that are not asked about
"""
