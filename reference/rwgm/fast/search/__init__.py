"""Nearest servers and other questions about distances, without looking at all pairs.

A search holds the sites as `points`, and names each by its index there.
"""
