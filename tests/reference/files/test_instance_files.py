import json

import pytest

import rwgm
from helpers import EXAMPLES, content
from rwgm.files.json.instance_file import from_json, to_json

GOOD = (EXAMPLES / "tree.json").read_text()

EVERY_TYPE = [
    (content("hst", [["a", 0]], [["b", 0]]), "6"),
    (content("uniform", [1], ["1"]), "1"),
    (content("line", [0.1], ["1/3"]), "7/30"),
    (content("manhattan", [[0, 0, 0]], [[1, 2, "0.5"]]), "7/2"),
    (content("euclidean", [[0, 0]], [[1, 1]], resolution=0.01), "71/50"),
    (content("euclidean", [[0, 0], [100, 100]], [[1, 1]]), "1767767/1250000"),
    (content("geo", [[0, 179.5]], [[0, -179.5]], resolution=1), "111196"),
    (content("geo", [[0, 0]], [[1, 0]]), "111195081/1000"),
    (content("matrix", [0], [1], distances=[[0, 3], [3, 0]]), "3"),
    (content("matrix", ["a"], [1], distances=[[0, 3], [3, 0]], labels=["a", "b"]), "3"),
    (content("graph", ["a"], ["c"], edges=[["a", 2, 1], [2, "c", "1/2"]]), "3/2"),
]


@pytest.mark.parametrize(("written", "cost"), EVERY_TYPE)
def test_every_metric_type_reads_and_writes(cli, file, written, cost):
    assert cli("expect", file(written | {"version": 1}), "--json").json["expected_cost"] == cost
    once = to_json(rwgm.read_instance(file(written)))
    assert to_json(from_json(json.loads(json.dumps(once)))) == once
    assert str(rwgm.optimum(from_json(once))) == cost
    assert once["metric"].keys() >= written["metric"].keys()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings(file, encoding):
    assert rwgm.read_instance(file(GOOD.encode(encoding))) == rwgm.read_instance(file(GOOD))


BAD = [
    (GOOD[:-3], "line 3, column 45: not valid JSON"),
    ("", "line 1, column 1"),
    (b'{\n"\xe9": 1}', "line 2: not valid utf-8"),
    (b"\n\n\xe9", "line 3: not valid utf-8"),
    (GOOD.replace('"hst"', f'"{"x" * 999}"'), f"metric: Input tag '{'x' * 189}\n"),
    ("[1]", "top level: expected a JSON object"),
    (GOOD.replace("servers", "srevers"), "srevers: unknown key"),
    (GOOD.replace("servers", "requests"), "'requests' appears 2 times"),
    (GOOD.replace("lambda", "lamda"), "metric.lamda: unknown key"),
    (GOOD.replace('"hst"', '"tree"'), "metric: Input tag 'tree'"),
    (GOOD.replace(": 4", ": 1"), "lambda: λ must be greater than 1, not 1"),
    (GOOD.replace(": 4", ": NaN"), "metric.lambda: NaN is not a finite number"),
    (GOOD.replace(": 4", ': "3/0"'), "metric.lambda: '3/0' divides by zero"),
    (GOOD.replace(": 4", ": 1e999999999"), "exponent past the limit"),
    (GOOD.replace(": 4", ": " + "9" * 5000), "longer than the limit"),
    (GOOD.replace('"servers"', '"points": [[1]], "servers"'), "points[0]: leaf [1] has depth 1"),
    (GOOD.replace('"servers"', '"points": 3, "servers"'), "points: Input should be a valid list"),
    (GOOD.replace("[2, 0]", "[2]"), "requests[0]: leaf [2] has depth 1"),
    (GOOD.replace("[2, 0]", "[2, true]"), "requests[0]: a label is a string or an integer"),
    (GOOD.replace("[2, 0]", "[2, 0], [2, 0]"), "more requests (5) than servers (4)"),
    ("[" * 100_000, "nested too deeply"),
    (GOOD.replace("[2, 0]", "[" * 600 + "]" * 600), "requests[0]"),
    (content("hst", [[0] * 501]), "past the limit of 500"),
    (content("hst", [3]), "servers[0]: a leaf is a list"),
    (content("line", []), "servers: there must be at least one"),
    (content("line", [0, "x"]), "servers[1]: 'x' is not a finite number"),
    (content("line", [0]) | {"version": 2}, "reads version 1, not 2"),
    (content("euclidean", [[0, 0], [1]]), "servers[1]: [1] has 1 coordinates, not 2"),
    (content("euclidean", [[]]), "0 coordinates, not at least 1"),
    (content("manhattan", ["12"]), "a point is a list of numbers"),
    (content("euclidean", [[0]], resolution=0), "resolution: it must be positive"),
    (content("geo", [[95.5, 0]]), "servers[0]: latitude 95.5 is out of range"),
    (
        content("matrix", [0], distances=[[0], 3]),
        "metric.distances[1]: Input should be a valid list",
    ),
    (content("matrix", [0], distances=[[0, 1], [1, 0]], labels=["a", "a"]), "2 different labels"),
    (content("matrix", [0], distances=[[0]], labels=["a", "b"]), "1 different labels"),
    (content("matrix", [0], distances=[[0]], labels=[[1]]), "labels: a label is"),
    (content("graph", [0], edges=[]), "at least one edge"),
    (content("graph", [0], edges=[[0, 1]]), "edges[0]: an edge is"),
    (content("graph", [0], edges=[[0, [], 1]]), "edges[0]: a label is"),
    (content("graph", [0], edges=[[0, 1, -0.5]]), "edges[0]: the length -0.5 is negative"),
    (content("graph", [0], edges=[[0, 1, 1], [2, 3, 1]]), "disconnected: no path from 0 to 2"),
    (content("graph", [5], edges=[[0, 1, 1]]), "servers[0]: the graph has no vertex 5"),
]


@pytest.mark.parametrize(("text", "message"), BAD, ids=[message[:40] for _, message in BAD])
def test_bad_files_are_refused_with_place_and_cause(cli, file, text, message):
    run = cli("expect", path := file(text))
    assert (run.status, run.out) == (2, "")
    assert run.err.startswith(f"error: {path}: ")
    assert message in run.err


def test_files_that_cannot_be_read(tmp_path, monkeypatch, file):
    for path in tmp_path, tmp_path / "missing.json":
        with pytest.raises(rwgm.InputError, match="cannot be read"):
            rwgm.read_instance(path)
    monkeypatch.setattr("rwgm.files.text.MAX_BYTES", len(GOOD))
    assert rwgm.read_instance(file(GOOD)).metric.lam == 4
    with pytest.raises(rwgm.InputError, match="larger than the limit"):
        rwgm.read_instance(file(GOOD + " "))
    monkeypatch.setattr("rwgm.files.text.MAX_BYTES", 2**21)
    with pytest.raises(rwgm.InputError, match="limit of 2 MiB"):
        rwgm.read_instance(file(GOOD + " " * 2**21))


def test_repair_is_only_on_request(cli, file):
    path = file(content("matrix", [0], [2], distances=[[0, 1, 5], [1, 0, 1], [5, 1, 0]]))
    assert "--repair" in cli("expect", path).err
    assert cli("expect", path, "--repair", "--json").json["optimum"] == "2"
    with pytest.raises(rwgm.InputError, match="triangle"):
        rwgm.read_instance(path)


def test_a_flag_raises_the_limit_on_states(cli):
    assert cli("expect", EXAMPLES / "tree.json", "--max-states", 5).status == 2
    assert cli("expect", EXAMPLES / "tree.json", "--max-states", 500).status == 0
