import json
import re
from fractions import Fraction
from pathlib import Path

import jsonschema
import pytest

from programs import solvers
from rwgm_check.oracle.vectors.answers import files


@pytest.fixture(scope="module")
def written():
    return dict(files())


@pytest.fixture(scope="module")
def by_name(written):
    return {name: json.loads(content) for name, content in written.items()}


@pytest.fixture(scope="module")
def cases(by_name):
    return {case["slug"]: case for file in by_name.values() for case in file.get("cases", [])}


def test_each_file_meets_its_schema_and_a_spoilt_one_does_not(by_name):
    for name in (name for name in by_name if "schema" not in name):
        schema = by_name[name.replace(".json", ".schema.json")]
        jsonschema.validate(by_name[name], schema)
        spoilt = {"version": 1, "cases": [by_name[name]["cases"][0] | {"slug": 1}]}
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(spoilt, schema)


def test_each_case_catches_the_mistake_that_it_names(by_name, cases):
    """The solver that makes the mistake is right without it, given only what the schema says."""
    notes = "\n".join(file.get("description", "") for file in by_name.values())
    for slug, case in cases.items():
        solve = solvers.BY_PREFIX[slug.split("-")[0]]
        if setting := re.search(rf"^{slug}: λ = ([\d/]+)(?:, radii \[(.*)\])?$", notes, re.M):
            case = case | {"λ": Fraction(setting[1]), "radii": (setting[2] or "").replace(",", "")}
        right = solve(case, None)
        assert right == {key: case[key] for key in right} != {}, slug
        assert solve(case, case["catches"]) != right, slug


def test_every_schema_says_to_compare_exactly(by_name):
    schemas = [file for name, file in by_name.items() if "schema" in name]
    assert {schema["description"][:15] for schema in schemas} == {"Compare exactly"}


def test_no_slug_is_used_twice(by_name, cases):
    assert len(cases) == sum(len(file.get("cases", [])) for file in by_name.values())


def test_answers_that_are_known_without_the_reference(cases):
    lopsided = cases["step-lopsided"]
    assert [o["probability"] for o in lopsided["rwgm"]] == ["1/2", "1/6", "1/6", "1/6"]
    assert [Fraction(o["probability"]) for o in lopsided["mnp"]] == [Fraction(1, 4)] * 4
    assert cases["optimum-past-floats"]["optimum"] == str(2**53 + 1)
    assert (cases["g-tie"]["nearest"], cases["g-ignores-use"]["g"]) == ([[0, 1, 2]], [0, 0])
    assert cases["tau-surplus"]["tau"] == [{"vertex": [], "pairs": 2}, {"vertex": [0], "pairs": 1}]
    assert cases["embed-two-points"]["distances"] == [["0", "9"], ["9", "0"]]


def test_the_command_writes_the_same_bytes(cli, tmp_path, written):
    paths = cli("vectors", tmp_path / "new" / "folder", "--json").json["files"]
    assert {Path(path).name: Path(path).read_bytes() for path in paths} == written
    assert cli("vectors", paths[0]).status == 2
