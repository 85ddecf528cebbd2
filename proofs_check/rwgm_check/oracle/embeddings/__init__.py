"""Judging a tree embedding by the distances that it reports. Floats get a relative tolerance.

`d` is the table of the points' own distances, and `tree` that of their distances in a tree. A
pair's *stretch* is its distance in the tree over its own. `slack` is 1 plus the tolerance.
"""
