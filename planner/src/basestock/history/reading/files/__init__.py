"""A path, an open file or pandas, as numbered rows of cells.

sources.py      any of those, as a `Source`
text.py         CSV and TSV: the encoding and the delimiter
workbooks.py    xlsx and xls: the sheet, and its merged cells
xlsx_repair.py  errors, uncalculated formulas and sparse sheets
"""
