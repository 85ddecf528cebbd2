import math
import pickle
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import rwgm
from helpers import NASTY, tree, uniform
from rwgm import families
from rwgm.drawing.positions import positions
from rwgm.drawing.svg import ORANGE
from rwgm.drawing.trees import vertex_spots

GALLERY = Path(__file__).parent / "gallery.html"


def elements(drawable, name):
    return ElementTree.fromstring(drawable._repr_svg_()).findall(f".//{{*}}{name}")


@pytest.mark.parametrize(
    "instance",
    [
        uniform([NASTY, 1], ["x"]),
        tree("00 11", "21"),
        families.star(2),
        rwgm.Instance(rwgm.Line(), [0, "1e400"], [0]),
        rwgm.Instance(rwgm.Geo(), [(0, 179), (1, -179)], [(2, 178)]),
        rwgm.Instance(rwgm.Euclidean(), [(1, 1), (1, 1)], [(1, 1)]),
    ],
)
def test_instances_and_matchings_draw_themselves(instance):
    matching = rwgm.optimal_matching(instance)
    assert len(elements(instance, "rect")) == len(instance.servers) + 1  # and one in the key
    strokes = [[mark.get("stroke") for mark in elements(x, "*")] for x in (instance, matching)]
    assert [drawn.count(ORANGE) for drawn in strokes] == [0, 1 + len(matching)]
    assert pickle.loads(pickle.dumps(matching)) == tuple(matching)


def gallery():
    """Pictures of every kind, one to a line."""
    plane = rwgm.Instance(rwgm.Euclidean(), [(0, 1), (4, 3)], [(1, 2)])
    drawables = [
        rwgm.match(tree("00 01 01 10 11 12 13", "20 13 00 00"), "greedy", seed=0),
        uniform(["abcd", "abc", 10, 2], ["x"] * 4),
        rwgm.embed(rwgm.Line(), [0, 1, 5], 4, [0, 1, 2], 1),
        rwgm.optimal_matching(families.exponential_line(3)),
        rwgm.Instance(rwgm.Line(), ["-1e301", "1e301", "1e300", 0], []),
        rwgm.Instance(rwgm.Manhattan(1), [[1]], [[2]]),
        rwgm.optimal_matching(families.star(3)),
        families.star(6),
        rwgm.optimal_matching(plane),
        rwgm.Instance(rwgm.Euclidean(), [(1, 1)], []),
        rwgm.Instance(rwgm.Geo(), [(50, 179), (60, -179)], [(55, 170)]),
        rwgm.Instance(rwgm.Geo(), [(89, -1), (88, 1)], []),
    ]
    pictures = (re.sub(r"(\.\d{6})\d+", r"\1", x._repr_svg_()) for x in drawables)
    return "<!doctype html><meta charset=utf-8>\n" + "".join(f"{svg}<br>\n" for svg in pictures)


def test_the_pictures_are_the_ones_that_were_looked_at():
    assert gallery() == GALLERY.read_text("utf-8")


def test_a_tree_shows_its_weights_its_leaves_paths_and_the_order_from_1():
    words = [mark.text for mark in elements(tree("00 01", "10", lam=7), "text")]
    assert words[:9] == ["7", "1", "1", "7", "1", "0/0", "0/1", "1/0", "1"]


def test_layouts():
    at = vertex_spots([(1, 0), (0, 1), (0, 0)])
    assert at[0, 0][0] < at[0,][0] < at[0, 1][0] == at[()][0] < at[1,][0] == at[1, 0][0]
    assert at[()][1] < at[0,][1] == at[1,][1] < at[0, 0][1]
    kind, spots, aspect, _ = positions(rwgm.Instance(rwgm.Geo(), [(60, 179)], [(60, -179)]))
    assert (kind, spots, round(aspect, 6)) == ("globe", [(179, 60), (181, 60)], 2)
    star = positions(families.star(5)).named
    assert len({round(math.dist(star["centre"], star[leaf]), 2) for leaf in range(5)}) == 1
    assert len(elements(rwgm.embed(rwgm.Line(), [0, 1], 2, [0, 1], 1), "circle")) == 3
    assert families.displacement(601)._repr_svg_() is None


if __name__ == "__main__":  # after a deliberate change, run this file and open the result
    GALLERY.write_text(gallery(), "utf-8")
