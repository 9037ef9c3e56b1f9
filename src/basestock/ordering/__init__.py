"""What a policy says to do today. The `solve` command and the planner both answer with it.

advice.py  the order from a given stock, with its costs and service
"""
