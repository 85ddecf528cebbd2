"""Algorithms that are not the paper's, to set beside it."""
