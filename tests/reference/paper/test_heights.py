"""The lowest trees: a single leaf, and a star."""

import pytest
from icontract import ViolationError

from helpers import tree, uniform
from rwgm import HST, InputError, Instance
from rwgm.paper.pruning import prune


def test_no_tree_is_lower_than_a_single_leaf():
    assert HST(2, 0).distance((), ()) == 0
    with pytest.raises(InputError, match="height: it must be at least 0, not -1"):
        HST(2, -1)


def test_a_star_is_pruned_to_a_single_leaf_and_no_further():
    leaf = prune(tree("0 1", "2", lam=4))
    assert leaf == Instance(HST(4, 0), [(), ()], [()])
    assert prune(uniform("ab", "x")).servers == leaf.servers
    with pytest.raises(ViolationError):
        prune(leaf)
