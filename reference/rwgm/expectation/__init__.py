"""Exact expectations, over all the random choices of an algorithm."""
