"""Made-up sales, written out as shops export them, and how many of those files are misread.

shop.py     the words that a shop uses, and its receipts
logs.py     layouts with a row for each sale
tables.py   layouts with a row or a column for each period
judging.py  saving a file, reading it as its owner would, and the verdict
"""
