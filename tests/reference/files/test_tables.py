"""Tables as people and their tools write them."""

from fractions import Fraction
from itertools import product

import pytest

from helpers import content
from rwgm.metrics.table import MAX_ROWS

A, C = "location\na\n", "location\nc\n"
FOUR = {
    "a lower triangle and zeros": ",a,b,c\na,0,0,0\nb,1,0,0\nc,4,3,0\n",
    "a lower triangle and blanks": ",a,c\na,0,\nc,4,0\n",
    "an upper triangle with no diagonal": ",a,b,c\na,,1,4\nb,,,3\nc,,,\n",
    "a dash on the diagonal": ",a,c\na,-,4\nc,4,-\n",
    "labels on top": "a,c\n0,4\n4,0\n",
    "labels on the left": "a,0,4\nc,4,0\n",
    "R's write.table": '"a" "c"\n"a" 0 NA\n"c" 4 0\n',
    "R's made-up columns": '"","V1","V2"\n"a",0,4\n"c",4,0\n',
    "pandas' made-up index": ",a,c\n0,0,4\n1,4,0\n",
    "NumPy's savetxt": "# a c\n0.000000000000000000e+00 4.0e+00\n4.0e+00 0.0e+00\n",
}


@pytest.mark.parametrize(("name", "flags"), [*product(FOUR, [[], ["--repair"]])])
def test_a_table_is_read(match, name, flags):
    assert match(A, C, *flags, distances=FOUR[name]).json["optimum"] == "4"


@pytest.mark.parametrize(
    ("table", "optimum", "sides"),
    [
        ("1,2,3\n0,1,4\n1,0,3\n4,3,0\n", "1", ["top"]),
        ("0,1,2\n0,1,4\n1,0,3\n4,3,0\n", "3", ["top"]),
        ("Title\n0,1,4\n1,0,3\n4,3,0\n", "3", []),
        ("0\n1 0\n4 3 0\n", "3", []),
        ("1,0,1,4\n2,1,0,3\n3,4,3,0\n", "1", ["left"]),
        (",X2,X1\n2,0,7\n1,7,0\n", "7", ["left"]),
    ],
)
def test_labels_that_are_numbers(match, table, optimum, sides):
    found = match("location\n1\n", "location\n2\n", distances=table).json
    assert (found["optimum"], found["columns"]["distances"]["labels"]) == (optimum, sides)


def test_noise_on_the_diagonal_is_repaired_on_request(match):
    table = ",a,c\na,0,2\nc,2,3e-8\n"
    assert "--repair (repair=True in Python) clears" in match(A, C, distances=table).err
    run = match(A, C, "--repair", distances=table)
    assert run.json["optimum"] == "2"
    assert (
        "changed 1 of 4 entries; the largest change is from d('c', 'c') = 0.00000003 to 0"
        in run.err
    )


@pytest.mark.parametrize(
    ("table", "told"),
    [
        (",a,b,c\nr,1,2,3\ns,3,2,1\n", "A rectangular table, as of requests against servers"),
        (",a,b\nr,1,2\ns,3,2\n", "A rectangular table"),
        ("1,2,3,4,5\n5,4,3,2,1\n", "A rectangular table"),
        (",a,c\na,0,2\nc,2,9\n", "but the diagonal must be 0\n"),
        (",a,b,c\na,0,5,0\nb,5,0,0\nc,0,0,0\n", "would turn most distances into 0"),
        (",a,b,c\na,0,,1\nb,1,0,1\nc,1,1,0\n", "line 2: '' is not a finite number"),
        ("p,q,r\n0,4\n4,0\n", "A rectangular table"),
    ],
)
def test_what_is_no_table_of_distances_is_refused_as_what_it_is(match, table, told):
    run = match(A, C, "--repair", distances=table)
    assert (run.status, told in run.err) == (2, True), run.err


def test_a_table_past_the_limit_is_refused_at_its_first_line(match):
    run = match(A, C, distances=",".join(map(str, range(MAX_ROWS + 1))) + "\n\0")
    assert "line 1: the table is past the limit of 3,000 rows" in run.err


def test_row_numbers_beside_labels_that_look_alike_get_a_note(cli, file):
    rows = [[0, 1, 4], [1, 0, 3], [4, 3, 0]]
    run = cli("match", file(content("matrix", [1], [2], labels=[*"123"], distances=rows)), "--json")
    assert (Fraction(run.json["optimum"]), "to mean labels, quote them" in run.err) == (3, True)
