import json
import re
from fractions import Fraction
from pathlib import Path

import jsonschema
import pytest

from programs import solvers
from rwgm_check.oracle.vectors.answers import files

FILES = {name: json.loads(content) for name, content in files()}
CASES = {case["slug"]: case for file in FILES.values() for case in file.get("cases", [])}


@pytest.mark.parametrize("name", [name for name in FILES if "schema" not in name])
def test_each_file_meets_its_schema_and_a_spoilt_one_does_not(name):
    schema = FILES[name.replace(".json", ".schema.json")]
    jsonschema.validate(FILES[name], schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(
            {"version": 1, "cases": [FILES[name]["cases"][0] | {"slug": 1}]}, schema
        )


@pytest.mark.parametrize("slug", CASES)
def test_each_case_catches_the_mistake_that_it_names(slug):
    """The solver that makes the mistake is right without it, given only what the schema says."""
    case = CASES[slug]
    solve = solvers.BY_PREFIX[slug.split("-")[0]]
    notes = "\n".join(file.get("description", "") for file in FILES.values())
    if setting := re.search(rf"^{slug}: λ = ([\d/]+)(?:, radii \[(.*)\])?$", notes, re.M):
        case = case | {"λ": Fraction(setting[1]), "radii": (setting[2] or "").replace(",", "")}
    right = solve(case, None)
    assert right == {key: case[key] for key in right} != {}
    assert solve(case, case["catches"]) != right


def test_every_schema_says_to_compare_exactly():
    schemas = [file for name, file in FILES.items() if "schema" in name]
    assert {schema["description"][:15] for schema in schemas} == {"Compare exactly"}


def test_no_slug_is_used_twice():
    assert len(CASES) == sum(len(file.get("cases", [])) for file in FILES.values())


def test_answers_that_are_known_without_the_reference():
    lopsided = CASES["step-lopsided"]
    assert [o["probability"] for o in lopsided["rwgm"]] == ["1/2", "1/6", "1/6", "1/6"]
    assert [Fraction(o["probability"]) for o in lopsided["mnp"]] == [Fraction(1, 4)] * 4
    assert CASES["optimum-past-floats"]["optimum"] == str(2**53 + 1)
    assert (CASES["g-tie"]["nearest"], CASES["g-ignores-use"]["g"]) == ([[0, 1, 2]], [0, 0])
    assert CASES["tau-surplus"]["tau"] == [{"vertex": [], "pairs": 2}, {"vertex": [0], "pairs": 1}]
    assert CASES["embed-two-points"]["distances"] == [["0", "9"], ["9", "0"]]


def test_the_command_writes_the_same_bytes(cli, tmp_path):
    written = cli("vectors", tmp_path / "new" / "folder", "--json").json["files"]
    assert {Path(path).name: Path(path).read_bytes() for path in written} == dict(files())
    assert cli("vectors", written[0]).status == 2
