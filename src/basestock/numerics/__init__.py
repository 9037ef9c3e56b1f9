"""Machinery that a reader may skip. It knows nothing of models; docs/method.md explains it.

It works with s(z) = 1 − w(z), the share of a period spent short, which keeps its digits as w
nears 1.
"""
