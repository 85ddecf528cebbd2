"""Servers, requests, tables of distances and lists of edges, read from CSV files.

Start at `reading.py`, which calls the rest. A file goes through four steps:

1. `layout` finds where its table starts, from known headings or from the shape of the lines.
2. `place_file` or `edge_columns` gives each column its role, by the rule in `header`.
3. `place_list` or `edge_list` reads each row, or refuses it, or on request skips and lists it.
4. `plausibility` looks at what was read, and gives notes.

Three words are used throughout. A *title* is a line
above the header. A *label* is the name of a point. A *network* is a metric whose points are labels:
a table of distances or a graph.
"""
