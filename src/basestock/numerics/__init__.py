"""Machinery that a reader may skip. It knows nothing of models; docs/method.md explains it.

It works with s(z) = 1 − w(z), the share of a period spent short, which keeps its digits as w nears
1. A panel is one interval of a piecewise polynomial, and a corner is a kink or a jump.

curves.py       fitting and integrating functions with kinks
patterns.py     a pattern's area, corners and inverse
survival.py     continuous demand: P(B > b)
continuous.py   its s
grids.py        its integral (3.7), on an even grid
refinement.py   its levels, from finer and finer grids
tabulation.py   whole-unit demand: its table
tail_sums.py    closed forms from that table
whole_units.py  its s and its sum (3.7)
chords.py       its stock held under a piecewise linear pattern
"""
