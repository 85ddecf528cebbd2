"""What each release offered and stored still works, with the same results. More may be added."""

import json
import shutil
from functools import cache

import pytest

from released import observe

#: Their text is for people, or says how far a search went. The keys stay, and the values may move.
FREE = {"title", "depends_on", "scope", "cases", "reason", "replay", "stderr", "optimum_note"}
FREE |= {"reach"}

RELEASES = list(observe.COMMANDS)
each_release = pytest.mark.parametrize("release", RELEASES)


@cache
def stored(release, name):
    return json.loads((observe.HERE / release / f"{name}.json").read_text("utf-8"))


def assert_kept(old, new, free=frozenset(), place=""):
    """Objects may gain keys, and lists of named things may gain members."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{place}.{key} is gone"
            if key not in free:
                assert_kept(value, new[key], free, f"{place}.{key}")
    elif isinstance(old, list) and old and isinstance(old[0], dict):
        name = next((key for key in ("id", "name", "method") if key in old[0]), None)
        old, new = ({x[name] if name else k: x for k, x in enumerate(xs)} for xs in (old, new))
        assert name or len(old) == len(new), place
        assert_kept(old, new, free, place)
    else:
        assert new == (pytest.approx(old) if isinstance(old, float) else old), place


@pytest.mark.parametrize("observation", [observe.flags, observe.vectors, observe.runs])
@each_release
def test_nothing_is_lost_or_changed(release, observation):
    assert_kept(stored(release, observation.__name__), observation(release))


@each_release
def test_every_call_that_worked_still_does(release):
    now = observe.signatures(release)
    for name, old in stored(release, "signatures").items():
        new = now[name]
        positional = [parameter for parameter in old if "POSITIONAL" in parameter[1]]
        assert new[: len(positional)] == positional, name
        assert all(parameter in new for parameter in old), name
        assert all(parameter in old or parameter[2] is not None for parameter in new), name


@pytest.mark.subprocess
@pytest.mark.parametrize(
    "command", observe.COMMANDS[RELEASES[-1]], ids=lambda command: command[:40] + command[-30:]
)
def test_each_commands_json(command):
    free = FREE - {"cases"} if command.startswith("sweep") else FREE
    now = observe.document(command)
    for release in RELEASES:
        if command in observe.COMMANDS[release]:
            assert_kept(stored(release, "commands")[command], now, free)


@pytest.mark.parametrize(("height", "servers"), [(1, 5), (3, 2)])
@each_release
def test_a_half_finished_checkpoint_resumes(tmp_path, release, height, servers):
    name, command = f"checkpoint-{height}-{servers}", f"sweep --height {height} --servers {servers}"
    path = shutil.copy(observe.HERE / release / f"{name}.json", tmp_path)
    whole = stored(release, "commands")[command]
    assert 0 < stored(release, name)["totals"]["instances"] < whole["instances"]
    assert_kept(whole, observe.document(command, "--checkpoint", path))


@pytest.mark.parametrize(
    "new",
    [{}, {"a": [{"id": "x", "n": 2}]}, {"a": [{"id": "y", "n": 1}]}, {"a": [{"id": "x"}]}],
)
def test_a_loss_would_be_noticed(new):
    old = {"a": [{"id": "x", "n": 1}]}
    assert_kept(old, {"a": [{"id": "w"}, {"id": "x", "n": 1, "m": 0}], "b": 0})
    with pytest.raises(AssertionError):
        assert_kept(old, new)
