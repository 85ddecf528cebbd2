"""Spaces for real data, with exact distances: a table, a graph, the plane and the globe."""
