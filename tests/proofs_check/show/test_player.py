import json
import re
from fractions import Fraction

import pytest

import rwgm
from helpers import EXAMPLES, NASTY, content, uniform
from rwgm_check.show.player.frames import Film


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
