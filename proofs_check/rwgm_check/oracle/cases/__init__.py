"""The built-in cases that a matcher is tried on.

The *width* of a draw is the number of children that it is among. A *probe* is a tree on which
sampling measures the draws of two widths. A *sequence case* is a small game in which draws follow
one another. The *designed* cases, unlike the random ones, are the same in every run.
"""
