"""Twins of the reference. A property test ties each to the code that it stands in for.

A *site* is a distinct point: points at distance 0 from each other are one site.
"""
