"""`write_instance` stores what `read_instance` reads back equal, and refuses anything else."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

import rwgm
from helpers import EXAMPLES, small_instances
from released import users_code as users
from rwgm import Graph, Instance, Table, read_instance, write_instance

THIRD = Fraction(1, 3)
INSTANCES = [
    *(users.LINE, users.STAR, users.TREE, users.PLANE, users.TABLE, users.GRAPH),
    read_instance(EXAMPLES / "adversary.json"),  # it names further points
    rwgm.families.ladder(1, 1, 2, "5/2"),
    Instance(rwgm.Uniform(), [1, "1", "é\ud800"], []),
    Instance(rwgm.HST(2, 0), [()], [()]),
    Instance(rwgm.Geo("1/7"), [(90, 5), (-1, 359)], [(THIRD, 0)]),
    Instance(rwgm.Manhattan(1), np.array([[0.1], [2]]), []),
    Instance(Table([[0, THIRD], [THIRD, 0]], [1, 0]), [0], [1]),
    Instance(Graph([(1, "1", THIRD), (1, 1, 0)]), [1], ["1"]),
]


@pytest.mark.parametrize("instance", INSTANCES)
def test_each_metric_reads_back_equal(tmp_path, instance):
    write_instance(instance, tmp_path / "saved.json")
    read = read_instance(tmp_path / "saved.json")
    assert (read, hash(read)) == (instance, hash(instance))


@given(small_instances)
def test_any_small_instance_reads_back_equal(tmp_path_factory, instance):
    path = str(tmp_path_factory.getbasetemp() / "any.json")
    write_instance(instance, path)
    assert read_instance(path) == instance


def test_tables_and_graphs_are_equal_by_their_content():
    with pytest.warns(UserWarning, match="the repair changed"):
        repaired = Table([[0, "4/3"], [1, 0]], repair=True)
    assert len({repaired, Table([[0, 1], [1, 0]])}) == 1
    assert Table([[0, 2], [2, 0]]) != repaired != Table([[0, 1], [1, 0]], "ab")
    assert Graph([(0, 1, 1)]) != Graph([(0, 1, 2)])
    assert users.subclass(Graph)([(0, 1, 1)]) != Graph([(0, 1, 1)])


@pytest.mark.parametrize(
    ("instance", "cause"),
    [
        (users.on(users.Circle()), "a Circle metric has no file form"),
        (users.on(users.subclass(rwgm.Line)()), "a Mine metric has no file form"),
        (Instance(Graph([((0, 0), (0, 1), 1)]), [(0, 0)], []), "a label is a string or an integer"),
        (Instance(Graph([(THIRD, 1, 1)]), [1], []), "a label must be a string or an integer"),
        (Instance(Table([[0]], [frozenset()]), [frozenset()], []), "frozenset"),
        (Instance(rwgm.HST(2, 501), [[0] * 501], []), "past the limit of 500"),
        (Instance(rwgm.Line(), [10**5000], []), "longer than the limit"),
        ("tree.json", "give rwgm.Instance"),
    ],
)
def test_what_a_file_cannot_hold_is_refused_and_the_old_file_stays(file, instance, cause):
    path = file("old")
    with pytest.raises(rwgm.InputError, match=cause):
        write_instance(instance, path)
    assert path.read_text() == "old"


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(rwgm.InputError, match=r"nowhere.*its folder is missing"):
        write_instance(users.LINE, tmp_path / "nowhere/saved.json")
