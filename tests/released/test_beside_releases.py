"""Today's code beside each release's own, on generated calls: what it answered stays answered."""

import io
import json
import os
import re
import subprocess
import sys
import tarfile
from importlib import import_module

import pytest

from helpers import EXAMPLES, ROOT
from released import observe
from released.calls import calls
from released.command_calls import command_calls
from released.comparing import FREE, assert_kept
from released.differences import BREAKS, CORRECTIONS

CALLS = calls() + command_calls()
PACKAGE_ROOTS = "reference", "specs", "proofs_check"


def install(release, folder):
    """Unpack the release's packages from the repository's history, or skip the test."""
    try:
        command = ["git", "archive", release, *PACKAGE_ROOTS]
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"the release {release} is not here: this needs git, and the whole history")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def answers_of(root, folder):
    """What the packages under `root` answer to each call, in a process of their own."""
    (folder / "examples").symlink_to(EXAMPLES)
    (folder / "calls.json").write_text(json.dumps(CALLS))
    paths = [ROOT / "tests", *(root / name for name in PACKAGE_ROOTS)]
    environment = {"PYTHONPATH": os.pathsep.join(map(str, paths)), "PYTHONHASHSEED": "0"}
    command = [sys.executable, "-m", "released.answer", "calls.json", "answers.json"]
    subprocess.run(command, cwd=folder, env=os.environ | environment, check=True)
    found = json.loads((folder / "answers.json").read_text())
    assert found["from"].startswith(str(root))
    return found["answers"]


def changes(old, new):
    """Yield each call that was answered and now gets another answer or none, with what changed."""
    for call, answer in old.items():
        if "value" in answer:
            try:
                assert "value" in new[call], new[call]["error"]
                assert_kept(answer, new[call], FREE | {"notes"})
            except AssertionError as change:
                yield call, str(change)[:200]


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    return answers_of(ROOT, tmp_path_factory.mktemp("today"))


@pytest.mark.slow
@pytest.mark.xdist_group("releases")  # so that today's code answers once
@pytest.mark.parametrize("release", observe.COMMANDS)
def test_what_a_release_answered_gets_the_same_answer(request, tmp_path, release):
    old = answers_of(install(release, tmp_path / release), tmp_path)
    assert sum("value" in answer for answer in old.values()) > 2500
    changed = dict(changes(old, request.getfixturevalue("today")))
    listed = [known.calls for known in CORRECTIONS + BREAKS if release in known.releases]
    covered = {pattern: {x for x in changed if re.search(pattern, x)} for pattern in listed}
    unlisted = sorted(changed.keys() - set().union(*covered.values()))
    assert not unlisted, "\n".join(f"{call}: {changed[call]}" for call in unlisted)
    assert [pattern for pattern in listed if not covered[pattern]] == [], "these no longer differ"


def test_every_released_name_is_called():
    words = set(re.findall(r"\w+", " ".join(CALLS)))
    for module in observe.MODULES["cbc32a7"]:
        prefix = "" if module in observe.FIRST_MODULES else f"{module}."
        signatures = json.loads((observe.HERE / "cbc32a7/signatures.json").read_text("utf-8"))
        released = {name for name in import_module(module).__all__ if prefix + name in signatures}
        assert released and released <= words, module


def test_a_refusal_or_another_answer_is_a_change():
    old = {"a": {"value": "1"}, "b": {"value": {"n": "1"}}, "c": {"value": "1"}, "d": {"error": ""}}
    new = {"a": {"error": ""}, "b": {"value": {"n": "2"}}, "c": {"value": "1"}, "d": {"value": "1"}}
    assert dict(changes(old, new)).keys() == {"a", "b"}
