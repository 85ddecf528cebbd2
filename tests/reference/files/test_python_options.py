"""The arguments of `read_csv` and `read_instance`, as Python programs give them."""

import io
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from helpers import EXAMPLES
from rwgm import InputError, LimitError, read_csv, read_instance
from rwgm.exact.numbers import is_normal

FILES = EXAMPLES / "stations.csv", EXAMPLES / "calls.csv"
HEADINGS = ["latitude", "longitude"]


def test_numbers_from_numpy():
    step = Fraction(np.int64(1), np.int64(10**12))
    game = read_csv(*FILES, first=np.int8(2), capacity=np.int8(100), resolution=step)
    assert (len(game.servers), len(game.requests)) == (600, 2)
    assert is_normal(game.metric.resolution)
    assert game.metric.resolution == Fraction(1, 10**12)


def test_a_total_capacity_past_64_bits_is_past_the_limit():
    with pytest.raises(LimitError, match="total capacity"):
        read_csv(*FILES, capacity=np.int64(2**62))


@pytest.mark.parametrize(
    "options",
    [
        {"first": 10**30},
        {"columns": HEADINGS},
        {"columns": pd.Index(HEADINGS)},
        {"columns": iter(HEADINGS)},
        {"columns": [], "edges": "", "distances": None, "server_id": "", "encoding": None},
        {"repair": False, "skip_incomplete": 0},
    ],
)
def test_options_that_change_nothing(options):
    assert read_csv(*FILES, **options) == read_csv(*FILES)


@pytest.mark.parametrize("path", [None, 3, b"a.csv", "a\0", io.StringIO(), pd.DataFrame([1]), {}])
def test_what_is_no_path(path):
    with pytest.raises(InputError, match=r"(?s)^path: .* for example, read_instance\("):
        read_instance(path)
    with pytest.raises(InputError, match=r"(?s)^servers: .* for example, read_csv\("):
        read_csv(path, FILES[1])
    with pytest.raises(InputError, match=r"^requests: it must be the path of a file"):
        read_csv(FILES[0], path)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("distances", pd.DataFrame([[0]])),
        ("edges", [("a", "b", 1)]),
        ("first", "all"),
        ("first", -1),
        ("capacity", 1.5),
        ("metric", np.array(["geo", "line"])),
        ("decimal", 1),
        ("columns", 2),
        ("request_columns", [1, 2]),
        ("edge_columns", True),
        ("server_id", 1),
        ("request_id", ["id"]),
        ("capacity_column", 3),
        ("encoding", 1252),
    ],
)
def test_a_wrong_option_is_refused_with_a_right_call(name, value):
    told = rf"(?s)^{name}: it must be .* for example, read_csv\(servers, requests, {name}="
    with pytest.raises(InputError, match=told):
        read_csv(*FILES, **{name: value})
