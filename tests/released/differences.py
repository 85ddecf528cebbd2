"""The generated calls that today's code answers otherwise than a release did, and why.

Each entry is a regular expression for the calls, the releases that differ, and the reason.
"""

from typing import NamedTuple


class Difference(NamedTuple):
    calls: str
    releases: str
    reason: str


FIRST, OLDER, ALL = "da6643e", "da6643e 23fb09e", "da6643e 23fb09e cbc32a7"

CORRECTIONS = [
    Difference(
        r"weighted\(\[(3, -1, 1|0)\]\)",
        OLDER,
        "Weights that are negative, or all 0, give no distribution.",
    ),
    Difference(
        r"^\[c.weighted\(\[(0.25|0.5),",
        OLDER,
        "It drew an integer below the floats' sum, and so by the wrong law.",
    ),
    Difference(
        r"^\[c.weighted\(np.ones\(3, bool\)\)",
        OLDER,
        "NumPy's booleans added up by `or`, so it drew the index 3 among three weights.",
    ),
    Difference(
        r"^match\(LARGE_\w+, subclass_with_its_own_call\(Embedded\)",
        OLDER,
        "`match` ran a twin of Embedded, and never called the subclass's own code.",
    ),
    Difference(
        r"^(expected_cost|distribution)\(on\(Circle\((int|np.int64|float)\)\)(, 'rwgm')?\)$",
        OLDER,
        "On a metric whose distances are no fractions, the exact answer came as a rounded float.",
    ),
    Difference(
        r"^(Manhattan|Euclidean)\(('2'|2.5|-1|None)\).distance",
        OLDER,
        "No point has such a dimension, so the metric refused every instance.",
    ),
    Difference(
        r"from_networkx\(nx.(Graph.*'miles'|MultiGraph.*'(km|miles)')\)",
        FIRST,
        "No edge has the attribute that was named, and each was given the length 1 in silence.",
    ),
    Difference(
        r"from_networkx\(.*lambda u, v, data",
        FIRST,
        "It ignored a function for the weights, and gave each edge the length 1.",
    ),
    Difference(
        r"^discretized\((\w+)\) == discretized",
        OLDER,
        "One algorithm, made twice, compared unequal to itself. Embedded() never did.",
    ),
    Difference(
        r"^(TABLE|GRAPH) == copy.deepcopy",
        ALL,
        "An instance on a table or a graph compared unequal to its own copy, unlike any other.",
    ),
]

#: These are no corrections. The readers of CSV have broken them, and are yet to be mended.
BREAKS = [
    Difference(
        r"--columns '(2020,2021|2024)'",
        OLDER,
        "A heading that is a number can no longer be named by a flag.",
    ),
    Difference(
        r"--columns '1,2'\", servers='1,2",
        OLDER,
        "A heading 1,2 that a flag names is now read as a point.",
    ),
    Difference(
        r"--skip-incomplete', servers='[^']*(x|position)\\n1\\n2\\n3\\n4\\n999",
        OLDER,
        "999 is skipped as a placeholder, even off the globe.",
    ),
    Difference(
        r"seed 1', servers='((Vans,?|# our[^\\]*)\\nOrt|Vans 2024\\nas of May\\n(Ort|mill))",
        OLDER,
        "A title directly above an unknown heading of one column is refused.",
    ),
    Difference(
        r"seed 1', servers='(Vans,\\nv1|# our vans, in 2024\\nvan,Ort|[^']*van,2024)",
        "23fb09e",
        "Above ids and labels, a title with a comma or a heading with a number is refused.",
    ),
    Difference(
        r"seed 1', .* edges='[^']*mill,ford,Laenge",
        OLDER,
        "A heading of edges whose first two names are vertices is refused.",
    ),
]
