import json
import pickle
import re
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

import rwgm
from helpers import EXAMPLES, content, tree, uniform
from rwgm import families
from rwgm.drawing.flat import positions
from rwgm.drawing.trees import places
from rwgm_check.show.player.frames import Film

GALLERY = Path(__file__).parent / "stored" / "gallery.html"
NASTY = "</script><img src=x onerror=alert(1)>\0"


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
    assert len(elements(instance, "rect")) == len(instance.servers)
    assert not elements(instance, "path")
    assert elements(matching, "path")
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


def test_layouts():
    at = places([(1, 0), (0, 1), (0, 0)])
    assert at[0, 0][0] < at[0,][0] < at[0, 1][0] == at[()][0] < at[1,][0] == at[1, 0][0]
    assert at[()][1] < at[0,][1] == at[1,][1] < at[0, 0][1]
    kind, spots, aspect = positions(rwgm.Instance(rwgm.Geo(), [(60, 179)], [(60, -179)]))
    assert (kind, spots, round(aspect, 6)) == ("globe", [(179, 60), (181, 60)], 2)
    assert positions(families.star(2))[1] == [(0, 0), (1, 0), (0, 1), (1, 1)]
    assert len(elements(rwgm.embed(rwgm.Line(), [0, 1], 2, [0, 1], 1), "circle")) == 3
    assert families.displacement(601)._repr_svg_() is None


@pytest.mark.parametrize("rule", ["rwgm", "mnp"])
def test_the_players_frames_hold_the_algorithms_law(rule):
    instance = rwgm.read_instance(EXAMPLES / "tree.json")
    film = Film(instance)

    def mean(frame):
        options = frame["options"]
        onward = (Fraction(o["probability"][rule]) * mean(film.frames[o["frame"]]) for o in options)
        return sum(onward) if options else Fraction(frame["cost"])

    start = film.frames[film.start]
    assert (
        mean(start)
        == Fraction(start["expected"][rule].split()[0])
        == rwgm.expected_cost(instance, rule)
    )


def test_the_page_is_one_file_in_which_labels_stay_text(cli, file, tmp_path):
    out = tmp_path / "game.html"
    assert cli("expect", file(content("uniform", [NASTY, "b"], ["x"])), "--html", out).status == 0
    page = out.read_text("utf-8")
    assert not re.search(r"<img|<link|\ssrc=\"", page)
    data = json.loads(re.search(r'application/json">(.*?)</script>', page)[1])
    assert NASTY in {o.get("name") for frame in data["frames"] for o in frame["options"]}


def test_the_player_refuses_what_it_cannot_show(cli, file, tmp_path):
    out = tmp_path / "game.html"
    for path in EXAMPLES / "line.json", file(content("uniform", list(range(200)))):
        assert (cli("expect", path, "--html", out).status, out.exists()) == (2, False)
    assert Film(uniform(range(128), range(128))).frames


if __name__ == "__main__":  # after a deliberate change, run this file and open the result
    GALLERY.write_text(gallery(), "utf-8")
