"""A researcher's own claims and algorithms, from the command line."""

import json

import pytest

from helpers import EXAMPLES, content, uniform
from rwgm import InputError, expected_cost

HEAD = """import random
from fractions import Fraction
from icontract import ensure, require
import rwgm
from rwgm_specs import Over, at_most, conjecture, equal, less, log, power, series
"""
TRUE = """
@conjecture(Over.REALS)
@ensure(lambda result: at_most(0, result))
def square(x):
    print("thinking")
    return x * x
"""


@pytest.fixture
def claims(cli, file):
    return lambda text, *flags: cli("verify", "--claims", file(HEAD + text, "mine.py"), *flags)


@pytest.mark.slow
def test_a_wrong_conjecture_gets_a_smallest_counterexample_that_replays(cli, file):
    flags = ["verify", "--claims", EXAMPLES / "conjecture.py", "twice_the_optimum"]
    run = cli(*flags)
    printed = json.loads(run.out[run.out.index('{"metric"') : run.out.rindex("}") + 1])
    assert (run.status, len(printed["servers"]), "25/6 ≈ 4.166667  >  4" in run.out) == (1, 4, True)
    (again,) = cli(*flags, "--instance", file(printed), "--json").json["claims"]
    assert (again["id"], again["status"], again["sides"][0]["right"]) == (
        "twice-the-optimum",
        "refuted",
        "4",
    )


@pytest.mark.slow
def test_a_true_conjecture_holds_though_some_engines_have_little_to_do(claims):
    text = """
@conjecture(Over.TREES)
@require(lambda instance: len(instance.servers) == 27 and instance.metric.lam > 1)
@ensure(lambda instance, result: at_most(rwgm.optimum(instance), result))
def only_large(instance):
    return rwgm.expected_cost(instance, "greedy")
"""
    (found,) = claims(text, "--json").json["claims"]
    assert (found["status"], [e["method"] for e in found["evidence"]]) == ("holds", ["families"])
    (found,) = claims(text.replace('"greedy"', "rwgm.Embedded()"), "--json").json["claims"]
    assert (found["status"], found["reach"]) == ("undecided", "2 were too large")


def test_a_replay_judges_only_the_claims_that_range_over_the_instance(cli):
    flags = ["verify", "--claims", EXAMPLES / "conjecture.py", "--json", "--instance"]
    assert [c["id"] for c in cli(*flags, EXAMPLES / "tree.json").json["claims"]] == [
        "twice-the-optimum"
    ]
    assert cli(*flags, EXAMPLES / "line.json").status == 2


def test_only_the_files_claims_are_reported(claims):
    run = claims("from rwgm_specs.moves import moves" + TRUE, "--json")
    assert (run.status, [(c["id"], c["status"]) for c in run.json["claims"]]) == (
        0,
        [("square", "proved")],
    )
    assert "square" in claims(TRUE, "--list").out
    assert "it has square" in claims(TRUE, "cube").err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("over", "size", "flags"),
    [
        (
            "UNIFORM",
            "instance.servers == (0,) * 7 and instance.requests == (1, 0)",
            ["--max-servers", 7],
        ),
        ("TREES", "instance.servers == ((0,) * 5,) * 2", ["--max-height", 5]),
    ],
)
def test_a_wider_scope_finds_what_the_default_misses(claims, over, size, flags):
    text = f"""
@conjecture(Over.{over})
@require(lambda instance: len(instance.requests) < 3)
@ensure(lambda result: equal(result, 0))
def rare(instance):
    return int({size})
"""
    first = [claims(text, "--json", *x).json["claims"][0]["evidence"][0] for x in ([], flags)]
    assert [evidence["status"] for evidence in first] == ["holds", "refuted"]


@pytest.mark.slow
def test_a_sampled_counterexample_is_shrunk_all_the_way(claims):
    text = """
@conjecture(Over.TREES)
@ensure(lambda result: less(result, 15))
def few(instance):
    return len(instance.servers)
"""
    found = claims(text, "--json").json["claims"][0]["counterexample"]
    assert (len(found["servers"]), found["requests"]) == (15, [])


@pytest.mark.parametrize(
    ("text", "status", "message"),
    [
        ("def (", 2, "mine.py, line 6: SyntaxError"),
        ("import nothing_here", 2, "mine.py, line 6: ModuleNotFoundError"),
        ("raise SystemExit", 2, "mine.py, line 6: SystemExit"),
        ("", 2, "it has no claim"),
        (TRUE.replace("Over.REALS", "Over.CUBES"), 2, "line 7: AttributeError"),
        (TRUE.replace("(Over.REALS)", ""), 2, "line 7: conjecture takes what"),
        ("\n@ensure(lambda result: False)" + TRUE, 2, "line 7: @conjecture must be the top"),
        (TRUE + TRUE, 2, "line 15: the name square is used twice"),
        (TRUE.replace("x * x", "x * y"), 1, "mine.py, line 11: NameError"),
        (TRUE.replace("x * x", "x * x / 2.0"), 1, "mine.py, line 7: 0.0 is a float"),
        (TRUE.replace("REALS", "TREES"), 1, "line 7: over TREES, it must take (instance)"),
    ],
)
def test_a_mistake_gets_its_line_and_cause(claims, text, status, message):
    run = claims(text)
    assert (run.status, message in run.err + run.out) == (status, True), run


@pytest.mark.parametrize("command", ["expect", "match", "compare", "game"])
def test_every_command_takes_an_algorithm_from_a_file(cli, file, command):
    path = file(HEAD + "def mine(*given): return rwgm.Greedy(*given)", "mine.py")
    flags = [
        command,
        EXAMPLES / "star.json",
        "--json",
        *["--seed=1"] * (command in ("match", "compare")),
    ]
    mine, greedy = (cli(*flags, "--algorithm", name).out for name in (f"{path}:mine", "greedy"))
    assert mine.replace(f"{path}:mine", "greedy") == greedy != ""


def test_the_variant_on_a_tree_and_on_a_line(cli):
    def cost(example, algorithm, *flags):
        return cli("expect", EXAMPLES / example, "--json", "--algorithm", algorithm, *flags).json

    assert cost("uniform.json", f"{EXAMPLES}/variant.py:Fullest")["expected_cost"] == "25/12"
    assert cost("line.json", f"{EXAMPLES}/variant.py:anywhere", "--lambda=2")["lambda"] == "2"
    assert cost("tree.json", "rwgm:MNP")["expected_cost"] == "79/6"


def test_theorem_ones_algorithm_can_be_enumerated_inside_a_users(cli, file):
    path = file(HEAD + "def mine(*given): return rwgm.Embedded()(*given)", "mine.py")
    flags = ["expect", EXAMPLES / "line.json", "--json", "--algorithm"]
    assert (
        cli(*flags, f"{path}:mine").json["expected_cost"]
        == cli(*flags, "rwgm").json["expected_cost"]
    )


ALGORITHM = """
class Mine:
    def __init__(self, metric, servers, chance):
        self.free, self.chance = list(range(len(servers))), chance
    def serve(self, request):
        return self.free.pop(0)
"""


@pytest.mark.parametrize(
    ("old", "new", "name", "message"),
    [
        ("", "", ":Yours", "no class or function 'Yours'"),
        ("", "", "", "name the algorithm too"),
        (", chance):", "):", ":Mine", "must take (metric, servers, chance)"),
        ("pop(0)", "pop(9)", ":Mine", "mine.py, line 11: IndexError"),
        ("self.free.pop(0)", "exit()", ":Mine", "mine.py, line 11: SystemExit"),
        ("def serve", "def answer", ":Mine", "an object with serve"),
        ("self.free.pop(0)", "0", ":Mine", "not the number of a free server"),
        ("pop(0)", "pop(random.randrange(len(self.free)))", ":Mine", "randomness besides"),
        ("pop(0)", "pop(int(self.chance.random()))", ":Mine", "rather than random()"),
    ],
)
def test_a_mistake_in_an_algorithm_is_a_message(cli, file, old, new, name, message):
    path = file(HEAD + ALGORITHM.replace(old, new), "mine.py")
    run = cli("expect", EXAMPLES / "uniform.json", "--algorithm", f"{path}{name}")
    assert (run.status, message in run.err) == (2, True), run


@pytest.mark.parametrize(
    ("name", "message"), [("none.py:A", "cannot be read"), ("no.such:A", "no module")]
)
def test_a_missing_algorithm(cli, name, message):
    assert message in cli("match", EXAMPLES / "tree.json", "--algorithm", name).err


def test_only_a_flag_can_name_code(cli, file):
    path = file(ALGORITHM, "mine.py")
    assert (
        "unknown key"
        in cli("expect", file(content("line", [0]) | {"algorithm": f"{path}:Mine"})).err
    )
    with pytest.raises(InputError, match="no algorithm"):
        expected_cost(uniform("a", "a"), f"{path}:Mine")
