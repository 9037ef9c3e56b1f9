"""The model beyond the paper's, which docs/wider.md defines. `bellman` solves it.

options.py   what it adds to a `Model`
schedule.py  its orders in calendar order, each with its own costs and demands
on_hand.py   the stock held before a delivery inside a period, and after it
rule.py      what to order in a period, when one level is not the whole answer
"""
