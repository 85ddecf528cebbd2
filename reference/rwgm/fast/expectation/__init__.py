"""Exact expectations from formulas and Markov chains, without running the algorithm."""
