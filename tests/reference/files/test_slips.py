"""A slip in one cell never costs a row or changes the choice of columns in silence."""

import re
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rwgm import InputError
from rwgm.files.csv.problem import Problem
from rwgm.files.csv.reading import CsvFiles

EDGES = "from,to,km\nNorth,South,3\nSouth,East,5\nEast,West,2\n"
NUMBERED = "from,to,km\n11,12,3\n12,13,5\n13,14,2\n"
PLACES = "location\nNorth\nSouth\nEast\nWest\n"
POINTS = "lat,lon\n47.51,19.02\n47.52,19.07\n47.49,19.04\n47.48,19.05\n"
TABLE = ",North,South,East,West\nNorth,0,3,4,6\nSouth,3,0,5,7\nEast,4,5,0,2\nWest,6,7,2,0\n"

#: The file to spoil, its header if it has one, its rows, the columns that are read, and the others.
FILES = [
    *(
        ("requests", header, rows, used, {"servers": POINTS} | flags)
        for header, rows, used, flags in [
            ("id,lat,lon", "A,47.5,19.1 B,47.6,19.2 C,47.4,19.0", [1, 2], {}),
            ("", "A,47.5,19.1 B,47.6,19.2 C,47.4,19.0", [1, 2], {}),
            ("", "47.5,19.1 47.6,19.2 47.4,19.0", [0, 1], {}),
            ("", "1,47.5,19.1 2,47.6,19.2 3,47.4,19.0", [1, 2], {"request_columns": "2,3"}),
            (
                "n,up,right",
                "1,47.5,19.1 2,47.6,19.2",
                [1, 2],
                {"request_columns": "2,3", "metric": "geo"},
            ),
        ]
    ),
    ("requests", "x", "1 2 3", [0], {"servers": "x\n1\n2\n3\n"}),
    ("requests", "", "1 2 3", [0], {"servers": "x\n1\n2\n3\n"}),
    ("servers", "x,y,capacity", "1,2,3 4,5,1", [0, 1, 2], {"requests": "x,y\n1,1\n"}),
    *(
        ("requests", header, rows, used, {"servers": PLACES} | network)
        for network in ({"edges": EDGES}, {"distances": TABLE})
        for header, rows, used in [
            ("location", "East South West", [0]),
            ("stop", "East South West", [0]),
            ("whither", "East South West", [0]),
            ("", "East South West", [0]),
            ("job,whither", "a,East b,South c,West", [1]),
            ("", "a,East b,South c,West", [1]),
            ("", "East,a South,b West,c", [0]),
        ]
    ),
    ("requests", "", "13 12 14", [0], {"servers": "node\n11\n12\n13\n", "edges": NUMBERED}),
    *(
        ("edges", header, "North,South,3 South,East,5 East,West,2 West,North,9", [2], lists)
        for header in ("from,to,length", "one,other,metres", "p,q,d", "")
        for lists in [{"servers": PLACES, "requests": PLACES}]
    ),
    (
        "distances",
        TABLE.split()[0],
        " ".join(TABLE.split()[1:]),
        [0, 1, 2, 3, 4],
        {"servers": PLACES, "requests": PLACES},
    ),
]

SLIPS = {
    "blank": lambda cell: "",
    "a word": lambda cell: "junk",
    "a mark": lambda cell: "?",
    "no value": lambda cell: "NA",
    "a letter more": lambda cell: cell + "x",
    "a letter for the first": lambda cell: "O" + cell[1:],
    "an open quote": lambda cell: '"' + cell,
    "a separator": lambda cell: cell + ",z",
}


def read(options):
    """The sizes and the columns of the problem in these files, and the notes on it."""
    with TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        options = dict(options)
        for name in {"servers", "requests", "edges", "distances"} & set(options):
            Path(folder, name).write_text(options[name])
            options[name] = Path(folder, name)
        problem = Problem.read(CsvFiles(**options))
        sizes = len(problem.servers), len(list(problem.requests))
        edges = len(getattr(problem.metric, "edges", ()))
        return (sizes, edges, problem.columns), [str(note.message) for note in notes]


def names_line(text, line):
    return any(str(line) in found.split(", ") for found in re.findall(r"lines? ([\d, ]*\d)", text))


@pytest.mark.slow
@settings(max_examples=1500)
@given(st.sampled_from(FILES), st.sampled_from(["", "Survey\n\n"]), st.data())
def test_one_spoilt_cell(case, title, data):
    name, header, body, used, others = case
    rows = [row.split(",") for row in body.split()]
    if not header and len(rows[0]) == 1:
        title = ""  # above one column, a line could as well be the header

    def text():
        return title + "\n".join(filter(None, [header])) + "\n" * bool(header) + lines() + "\n"

    def lines():
        return "\n".join(map(",".join, rows))

    clean, _ = read(others | {name: text()})
    row = data.draw(st.integers(0, len(rows) - 1))
    column = data.draw(st.sampled_from(range(len(rows[row]))))
    slip = data.draw(st.sampled_from(sorted(SLIPS)))
    rows[row][column] = SLIPS[slip](rows[row][column])
    line = title.count("\n") + bool(header) + row + 1
    if rows[row] == [""] and row in (0, len(rows) - 1):
        return  # that is just a file with one row fewer, and a blank line at its edge
    try:
        spoilt, notes = read(others | {name: text()})
    except InputError as error:
        # A table's entry is named by its labels.
        assert names_line(str(error), line) or "d('" in str(error), (text(), error)
        return
    is_told = any(names_line(note, line) for note in notes)
    # A list of labels with no header reads alike whether an unknown first word is a slip or its
    # header. And in a list of one column, a blank cell is a blank line. Both get a note.
    is_undecidable = rows[row] == [""] or (not header and row == 0 and name == "requests")
    if slip == "a separator" and row == 0 and spoilt[:2] == clean[:2]:
        assert is_told  # a header that is now too narrow is a title, so the column has no name
    elif spoilt != clean:
        assert is_told and is_undecidable, (text(), spoilt, notes)
    elif column in used:
        assert is_told or (name == "distances" and row + 1 == column), (text(), notes)
