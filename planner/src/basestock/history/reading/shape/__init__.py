"""Where a table's header is, and what each column holds.

grid.py          the cells under the header, with the part that each column plays
layout.py        the header, and the columns of numbers and text
wide.py          the wide format, whose headings are periods
date_columns.py  the columns that could date the rows
columns.py       the columns of quantities
passed_over.py   the columns of numbers that are not read
sample.py        the rows that all of this is judged by
"""
