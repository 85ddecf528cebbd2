"""What each release offered and stored still works, with the same results. More may be added."""

import json
import pickle
import shutil
from base64 import b64decode
from functools import cache

import pytest

from released import answer, observe, pickles
from released.comparing import FREE, assert_kept

RELEASES = list(observe.COMMANDS)
each_release = pytest.mark.parametrize("release", RELEASES)


@cache
def stored(release, name):
    return json.loads((observe.HERE / release / f"{name}.json").read_text("utf-8"))


@pytest.mark.parametrize("observation", [observe.flags, observe.vectors, observe.runs])
def test_nothing_is_lost_or_changed(observation):
    now = observation(RELEASES[-1])  # which observes all that the earlier ones did
    for release in RELEASES:
        assert_kept(stored(release, observation.__name__), now, place=release)


@each_release
def test_every_call_that_worked_still_does(release):
    now = observe.signatures(release)
    for name, old in stored(release, "signatures").items():
        new = now[name]
        if name == "rwgm_specs.Over":  # an Enum's signature is Python's, and varies by version
            continue
        positional = [parameter for parameter in old if "POSITIONAL" in parameter[1]]
        assert new[: len(positional)] == positional, name
        assert all(parameter in new for parameter in old), name
        required = [x for x in new if x[2] is None and not x[1].startswith("VAR_")]
        assert all(parameter in old for parameter in required), name


def marked(command):
    """The command as a test's parameter. Those that check claims take seconds."""
    is_slow = command.startswith(("verify", "sweep")) and "--list" not in command
    return pytest.param(
        command, id=command[:40] + command[-30:], marks=[pytest.mark.slow] * is_slow
    )


@pytest.mark.subprocess
@pytest.mark.parametrize("command", [*map(marked, observe.COMMANDS[RELEASES[-1]])])
def test_each_commands_json(command):
    free = FREE - {"cases"} if command.startswith("sweep") else FREE
    now = observe.document(command)
    for release in RELEASES:
        if command in observe.COMMANDS[release]:
            assert_kept(stored(release, "commands")[command], now, free)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("release", "name"), [(x, name) for x in RELEASES for name in observe.CHECKPOINTS[x]]
)
def test_a_half_finished_checkpoint_resumes(tmp_path, release, name):
    command = observe.CHECKPOINTS[release][name]
    path = shutil.copy(observe.HERE / release / f"{name}.json", tmp_path)
    whole = stored(release, "commands")[command]
    assert 0 < stored(release, name)["totals"]["instances"] < whole["instances"]
    # A checkpoint belongs to the text of its claims, so this is the example as it was released.
    command = command.replace("examples/conjecture.py", f"{observe.DATA}/conjecture.py")
    assert_kept(whole, observe.document(command, "--checkpoint", path))


@each_release
def test_a_pickle_works_or_fails_as_it_is_loaded(release):
    known = answer.names()
    for made, record in stored(release, "pickles").items():
        try:
            known["x"] = pickle.loads(b64decode(record["pickle"]))
        except Exception as error:
            assert "pickles are for one version of rwgm only" in str(error), made
            assert release != "cbc32a7" or made not in pickles.INSTANCES, made
        else:
            assert_kept(record["answer"], answer.answer(record["use"], known), place=made)


@pytest.mark.parametrize(
    "new",
    [{}, {"a": [{"id": "x", "n": 2}]}, {"a": [{"id": "y", "n": 1}]}, {"a": [{"id": "x"}]}],
)
def test_a_loss_would_be_noticed(new):
    old = {"a": [{"id": "x", "n": 1}]}
    assert_kept(old, {"a": [{"id": "w"}, {"id": "x", "n": 1, "m": 0}], "b": 0})
    with pytest.raises(AssertionError):
        assert_kept(old, new)
