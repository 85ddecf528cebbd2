"""Exact expectations. `enumeration` is the definition, and `expected` picks a quicker route."""
