"""Exact expectations from formulas and Markov chains, without running the algorithm.

A matched pair *turns* at its lowest common ancestor. The *expected turns* are the expected numbers
of pairs that turn at each height, from the leaves (height 0) up.
"""
