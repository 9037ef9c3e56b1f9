"""The orders, for people and for spreadsheets.

plans.py        what `plan` returns
presenting.py   how it is put together
product.py      one product's answer, with what it was made from
text.py         that in words
order_sheet.py  a row for each product; workbook.py writes it as xlsx
targets.py      files to write: never one that was read
"""
