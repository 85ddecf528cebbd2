"""A pass on Theorem 1 means something: wrong laws of trees fail, and a pass says what it covers."""

import json
import shlex
import sys
from fractions import Fraction

import numpy as np
import pytest

import rwgm
from helpers import ROOT, content
from rwgm_check.oracle.embeddings import hunt, point_sets
from rwgm_check.oracle.matcher_check import MatcherCheck

FRT = [sys.executable, ROOT / "tests/programs/frt.py", "own"]
FIXED_RADII = "no-beta", "from-diameter", "absolute", "four-betas"
LINE = json.dumps(content("line", [0, 1, 5000], [1, 1]))


def trees(lam, beta):
    """The product's own embedding of a line, with β from the given function."""
    chance = rwgm.Chance.seeded(0)

    def tree_on(positions):
        n = len(positions)
        tree = rwgm.embed(rwgm.Line(), positions, lam, chance.order(n), beta(chance))
        return np.array([[float(tree.distance(i, j)) for j in range(n)] for i in range(n)])

    return tree_on


@pytest.mark.parametrize(("lam", "beta"), [(2, 1), (13, "7/2")])
def test_the_hunt_corners_a_fixed_radius(lam, beta):
    tree_on = trees(lam, lambda _: beta)
    found = (hunt.corner(bracket, tree_on) for bracket in hunt.first_brackets(Fraction(lam)))
    low, high, diameter = next(filter(None, found))
    radii = [Fraction(beta) * lam**i for i in range(30)]
    assert any(low <= r < high or diameter - high <= r < diameter - low + 1 for r in radii)


def test_the_hunt_gives_up_on_a_random_radius():
    tree_on = trees(4, lambda chance: 1 + Fraction(chance.below(3 * 10**9), 10**9))
    assert hunt.corner(hunt.first_brackets(Fraction(4))[0], tree_on) is None


@pytest.fixture
def only_the_trees(monkeypatch):
    """Leave out the cases that these faults have nothing to do with."""
    monkeypatch.setattr(MatcherCheck, "_check_laws", lambda *_: None)
    monkeypatch.setattr(point_sets, "small_sets", lambda _: [])


@pytest.mark.subprocess
@pytest.mark.usefixtures("only_the_trees")
class TestWrongPrograms:
    @pytest.mark.slow
    @pytest.mark.parametrize("habit", FIXED_RADII)
    def test_a_fixed_radius_is_found_in_an_embedding(self, cli, oracle, habit):
        found = oracle("--embedding", "--lambda=4", "--", *FRT, habit).json
        assert ("past α" in found["reason"], "hint" in found) == (True, False), found
        assert len(found["counterexample"]["servers"]) in (3, 4)
        assert "past α" in cli(*shlex.split(found["replay"])[1:]).out

    @pytest.mark.slow
    @pytest.mark.parametrize("habits", [*FIXED_RADII, "same-tree", "star", "no-beta table-only"])
    def test_revealed_trees_are_held_to_theorem_8(self, cli, oracle, habits):
        found = oracle("--lambda=4", "--", *FRT, *habits.split()).json
        assert ("past α" in found["reason"], "hint" in found) == (True, False), found
        assert "past α" in cli(*shlex.split(found["replay"])[1:]).out

    @pytest.mark.slow
    @pytest.mark.parametrize("habit", ["sloppy-when-many", "sloppy-when-late", "one-short"])
    def test_a_long_game_shows_a_wrong_nearest_server(self, oracle, habit):
        found = oracle("--", *FRT, habit).json
        assert ("not among its nearest" in found["reason"], "hint" in found) == (True, False)


@pytest.mark.subprocess
class TestVerdicts:
    @pytest.mark.slow
    def test_without_lambda_a_star_passes_and_the_pass_says_why(self, oracle):
        found = oracle("--bias=14", "--", *FRT, "star").json
        assert (found["verdict"], "line with up to 300 servers" in found["reason"]) == (
            "pass",
            True,
        )
        metrics, stretch = found["not_tried"]
        assert 'hst, manhattan, matrix, which "metrics"' in metrics
        assert "stretch was not judged" in stretch and stretch in found["reason"]

    @pytest.mark.slow
    def test_a_right_program_passes_with_lambda(self, oracle):
        found = oracle("--bias=14", "--lambda=4", "--", *FRT).json
        assert (found["verdict"], found["false_alarm"]) == ("pass", 2e-6)
        assert "a hunt for a radius" in found["reason"] and "not judged" not in found["reason"]

    @pytest.mark.slow
    def test_a_program_that_forgets_to_say_that_it_embeds_is_told(self, oracle):
        found = oracle("--bias=14", "--", *FRT, "modest").json
        assert (found["verdict"], '"embeds": true' in found["reason"]) == ("pass", True)

    def test_a_tree_that_fails_to_dominate_is_shown(self, oracle):
        revealed = oracle("--replay", LINE, "--", *FRT, "short").json["reason"]
        embedded = oracle("--embedding", "--replay", LINE, "--", *FRT, "short").json["reason"]
        assert "leaves are [[" in revealed and "distances are [[0.0, " in embedded

    @pytest.mark.slow
    def test_a_fault_that_needs_earlier_games_replays_the_whole_run(self, cli, oracle):
        found = oracle("--", *FRT[:-1], "corrupted").json
        assert (found["verdict"], "depends on earlier games" in found["hint"]) == ("crashed", True)
        assert cli(*shlex.split(found["replay"])[1:]).out.startswith("crashed")

    def test_embed_carries_lambda_and_a_rare_stretch_is_explained(self, oracle):
        program = """if True:
            import json, sys
            for k, m in enumerate(map(json.loads, sys.stdin)):
                assert k == 0 or m["lambda"] == 2.5
                far = 20000 if k == 100 else 1
                reply = {"protocol": 1, "randomness": "own", "distances": [[0, far], [far, 0]]}
                print(json.dumps(reply), flush=True)"""
        flags = "--embedding", "--lambda=5/2", "--replay", json.dumps(content("line", [0, 1]))
        found = oracle(*flags, "--", sys.executable, "-c", program).json
        assert (found["verdict"], "may be sampling noise" in found["reason"]) == ("pass", True)
