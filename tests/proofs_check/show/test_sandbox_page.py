import html
import json
import re

import pytest

from helpers import EXAMPLES, NASTY, content


@pytest.fixture
def out(tmp_path):
    return tmp_path / "game.html"


def test_the_page_is_one_file_in_which_labels_stay_text(cli, file, out):
    path = file(content("uniform", [NASTY, 1, "1"], ["x", 1]), "<img>.json")
    assert cli("expect", path, "--html", out).status == 0
    page = out.read_text("utf-8")
    assert not re.search(r"<img|<link|\ssrc=\"", page)
    data = json.loads(html.unescape(re.search(r'data-setting="(.*?)"', page)[1]))
    labels = [data["labels"][leaf] for leaf in data["servers"]]
    assert [json.loads(label["json"]) for label in labels] == [NASTY, 1, "1"]
    assert [label["text"] for label in labels[1:]] == ["1", '"1"']
    assert data["turns"] == ["2/3", "4/3"]


@pytest.mark.parametrize(
    ("instance", "algorithm", "reason"),
    [
        ((EXAMPLES / "line.json").read_text(), "rwgm", "hst or a uniform"),
        (content("uniform", ["a"]), "greedy", "rwgm or mnp"),
        (content("uniform", list(range(129))), "rwgm", "limit is 256"),
    ],
    ids=["metric", "algorithm", "size"],
)
def test_the_sandbox_refuses_what_it_cannot_show(cli, file, out, instance, algorithm, reason):
    run = cli("expect", file(instance), "--algorithm", algorithm, "--html", out)
    assert (run.status, out.exists()) == (2, False)
    assert reason in " ".join(run.err.split())


def test_the_largest_instance_is_taken(cli, file, out):
    path = file(content("uniform", list(range(128)), range(128)))
    assert (cli("expect", path, "--html", out).status, out.exists()) == (0, True)
