"""Twins of the plain code. A *twin* is a faster replacement that gives the same results.

A property test ties each to its plain version.
"""
