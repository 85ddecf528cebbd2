"""Servers, requests, tables of distances and lists of edges, read from CSV files.

Start at `problem.py`, which calls the rest. Three words are used throughout. A *title* is a line
above the header. A *label* is the name of a point. A *network* is a metric whose points are labels:
a table of distances or a graph.
"""
