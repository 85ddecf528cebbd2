"""Tables and lists of points, written in random dialects, read back as they were."""

import csv
import io
from decimal import Decimal
from fractions import Fraction
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rwgm import read_csv

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# A quarter is added, so that each file shows its decimal mark beyond doubt.
numbers = st.integers(-80, 80).map(lambda k: k + Decimal("0.25"))
names = st.from_regex(r'[a-cé][a-c ,;"\.]{0,3}[a-c]', fullmatch=True)


@st.composite
def dialects(draw):
    """A function that writes rows as the bytes of a CSV file, in one random dialect."""
    separator = draw(st.sampled_from(",;\t|"))
    mark = draw(st.sampled_from(".,"))
    end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    quoting = draw(st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    title = draw(st.sampled_from(["", f"Survey of May{end}{end}"]))
    padding = draw(st.integers(0, 2))

    def written(rows):
        text = io.StringIO(title, newline="")
        text.seek(0, io.SEEK_END)
        for row in rows:
            cells = [str(x).replace(".", mark) if isinstance(x, Decimal) else x for x in row]
            writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=end)
            writer.writerow(cells + [""] * padding)
        return text.getvalue().encode(encoding)

    return written


def read(servers, **others):
    """The instance in files with these bytes. The servers are also the requests."""
    with TemporaryDirectory() as folder:
        paths = {name: Path(folder, name) for name in ("servers", *others)}
        for name, data in ({"servers": servers} | others).items():
            paths[name].write_bytes(data)
        return read_csv(requests=paths["servers"], **paths)


@pytest.mark.slow
@settings(max_examples=200)
@given(
    dialects(),
    st.lists(st.tuples(names, numbers, numbers), min_size=1, max_size=5),
    st.sampled_from([("lat", "lon"), ("Latitude (deg)", "LNG"), ("x", "y"), ("posX", "posY")]),
    st.permutations(range(3)),
)
def test_a_list_of_points(written, rows, header, order):
    found = read(written([[row[k] for k in order] for row in [("name", *header), *rows]]))
    assert found.servers == tuple((Fraction(a), Fraction(b)) for _, a, b in rows)


@pytest.mark.slow
@settings(max_examples=300)
@given(
    dialects(),
    st.dictionaries(names, numbers, min_size=2, max_size=5),
    st.sampled_from(["both", "no corner", "top", "left", "none"]),
    st.sampled_from(["full", "lower", "upper"]),
    st.sampled_from(["", "0", "NA"]),
)
def test_a_table(written, places, sides, part, filler):
    labels = [*map(str, range(len(places)))] if sides == "none" else [*places]
    xs = list(places.values())
    pairs = list(product(range(len(places)), repeat=2))
    d = {
        (i, j): Decimal("0.00") if i == j else abs(xs[i] - xs[j]) + Decimal("0.25")
        for i, j in pairs
    }
    kept = {"full": lambda i, j: True, "lower": int.__ge__, "upper": int.__le__}[part]
    rows = [[d[i, j] if kept(i, j) else filler for j in range(len(xs))] for i in range(len(xs))]
    if sides in ("both", "no corner", "left"):
        rows = [[label, *row] for label, row in zip(labels, rows, strict=True)]
    if sides == "both":
        rows.insert(0, ["", *labels])
    elif sides in ("no corner", "top"):
        rows.insert(0, labels)
    metric = read(
        written([("location", "n"), *((x, "n") for x in labels)]), distances=written(rows)
    ).metric
    assert {(i, j): metric.distance(labels[i], labels[j]) for i, j in pairs} == d
