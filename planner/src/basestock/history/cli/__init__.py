"""The planner's subcommands, which the `basestock` command loads when one is named.

plan.py, backtest.py  the subcommands
sales_flags.py        their flags
"""
