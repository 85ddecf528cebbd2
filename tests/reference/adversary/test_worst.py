import json
import random
from collections import defaultdict, deque
from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product

import pytest

import rwgm
from helpers import EXAMPLES, content, tree, uniform
from rwgm import Instance, Line, families, harmonic
from rwgm.adversary.fingerprint import fingerprint
from rwgm.adversary.responses import state_laws
from rwgm.adversary.rules import Game
from rwgm.algorithms.choosing import users_algorithm
from rwgm.algorithms.combinations import ALGORITHMS
from rwgm.exact.budget import Budget
from rwgm.paper.online import at_random

Fullest = users_algorithm(str(EXAMPLES / "variant.py"), "Fullest")


class TakesTurns:
    """What it does depends on all of its past, which it keeps in shared and unusual containers."""

    def __init__(self, metric, servers, chance):
        self.queue = self.same_queue = deque(range(len(servers)))
        self.servers, self.chance = servers, chance

    def serve(self, request):
        self.queue.rotate(self.chance.below(2) + (request in self.servers))
        return self.same_queue.pop()


def keeps_a_closure(metric, servers, chance):
    free, strangers = list(range(len(servers))), []

    class Matcher:
        def serve(self, request):
            strangers.extend([request] * (request not in servers))
            return free.pop(-1 if len(strangers) == 1 and len(free) < len(servers) else 0)

    return Matcher()


SEEN = []


class KeepsAGlobal:
    def __init__(self, metric, servers, chance):
        SEEN.clear()
        self.servers, self.free = servers, list(range(len(servers)))

    def remember(self, request):
        SEEN.append(request)

    def serve(self, request):
        self.remember(request)
        return self.free.pop(-1 if SEEN[1:] and SEEN[0] not in self.servers else 0)


class KeepsAClassAttribute(KeepsAGlobal):
    first = None

    def serve(self, request):
        if len(self.free) == len(self.servers):
            KeepsAClassAttribute.first = request
            return self.free.pop(0)
        return self.free.pop(0 if self.first in self.servers else -1)


class KeepsAGenerator:
    def __init__(self, metric, servers, chance):
        def answers():
            free, first = list(range(1, len(servers))), (yield)
            yield 0
            while True:
                yield free.pop(0 if first in servers else -1)

        self.answers = answers()
        next(self.answers)

    def serve(self, request):
        return self.answers.send(request)


def wraps_ours(metric, servers, chance):
    return rwgm.Embedded(rule="mnp")(metric, servers, chance)


ON_ANY_METRIC = [
    *ALGORITHMS,
    *(rwgm.Embedded(ties=at_random, lam=2), rwgm.Embedded(rule=Fullest), rwgm.Robust(t=2)),
    *(TakesTurns, keeps_a_closure, KeepsAGlobal, KeepsAClassAttribute, KeepsAGenerator, wraps_ours),
]
SETTINGS = [tree("00 00 10", "01 20"), Instance(Line(), [0, 2, "9/2"], [1])]


@pytest.mark.parametrize("algorithm", ON_ANY_METRIC, ids=lambda x: str(x)[-30:].split(" at 0x")[0])
@pytest.mark.parametrize("setting", SETTINGS, ids=["tree", "line"])
def test_the_search_agrees_with_whole_games_on_every_sequence(setting, algorithm):
    points = Game(setting).points
    games = {x: Instance(setting.metric, setting.servers, x) for x in product(points, repeat=3)}
    paid = {x: rwgm.expected_cost(game, algorithm) for x, game in games.items()}
    best = {x: rwgm.optimum(game) for x, game in games.items()}
    mean = {
        x: sum(map(paid.get, permutations(x))) / 6 for x in combinations_with_replacement(points, 3)
    }
    for random_order, costs in (False, paid), (True, mean):
        scores = {x: (0, c / best[x]) if best[x] else (c > 0, 0) for x, c in costs.items()}
        found = rwgm.worst_case(setting, algorithm, random_order=random_order)
        worst = found.worst_requests
        assert (found.expected_cost, found.optimum) == (costs[worst], best[worst])
        assert scores[worst] == max(scores.values())
        assert found.worst_ratio == (scores[worst][1] or None)
        if found.worst_ratio:
            assert worst == max(scores, key=scores.get)
    # The worst case hides the other sequences, so follow each through the search's states too.
    game = Game(setting)
    resolved = rwgm.algorithms.choosing.resolve(algorithm, setting.metric)
    laws = state_laws(game, resolved, "auto", Budget())
    for requests in game.sequences():
        law, total = laws.first(Budget()), 0
        for r in requests:
            cost, law = laws.after(law, r, Budget())
            total += cost * game.unit
        assert total == paid[game.instance(requests).requests]


@pytest.mark.parametrize(("algorithm", "is_order_free"), [(rwgm.RWGM, True), (rwgm.MNP, False)])
def test_rwgm_has_one_law_for_each_multiset(algorithm, is_order_free):
    game = Game(tree("00 00 01 10 11", "02 20"))
    laws, found = state_laws(game, algorithm, "auto", Budget()), defaultdict(set)
    for requests in game.sequences(3):
        law = laws.first(Budget())
        for r in requests:
            law = laws.after(law, r, Budget())[1]
        found[tuple(sorted(requests))].add(law)
    assert (max(map(len, found.values())) == 1) == is_order_free


@pytest.mark.parametrize(
    ("setting", "worst", "in_random_order"),
    [
        (tree("00 01 01 10", "20"), "8/5", "67/48"),
        (rwgm.read_instance(EXAMPLES / "adversary.json"), "11/6", "883/600"),
        (uniform("abcde", "x"), "137/60", "87/50"),
    ],
)
def test_values_from_a_separate_program(setting, worst, in_random_order):
    assert rwgm.worst_case(setting).worst_ratio == Fraction(worst)
    assert rwgm.worst_case(setting, random_order=True).worst_ratio == Fraction(in_random_order)


@pytest.mark.slow
@pytest.mark.parametrize("k", range(2, 6))
def test_the_published_ratios_on_the_star(k):
    star = families.star(k)
    assert rwgm.worst_case(star, "permutation").worst_ratio == 2 * k - 1
    assert rwgm.worst_case(star, rwgm.Embedded(ties=at_random)).worst_ratio == 2 * harmonic(k) - 1


@pytest.mark.parametrize("n", range(2, 8))
def test_the_published_ratio_of_greedy_on_the_line(n):
    assert rwgm.worst_case(families.exponential_line(n), "greedy").worst_ratio == 2**n - 1


@pytest.mark.parametrize("n", range(1, 8))
def test_the_published_ratio_on_a_uniform_metric_in_random_order(n):
    """Duppala, Sankararaman and Xu, arXiv 2112.05247."""
    found = rwgm.worst_case(uniform(range(n), []), points="x", random_order=True)
    assert found.worst_ratio == (1 + Fraction(1, n)) * (harmonic(n + 1) - 1)


@pytest.mark.slow
def test_ten_servers_and_eleven_points_are_within_the_default_limit():
    assert rwgm.worst_case(uniform(range(10), "x")).worst_ratio == harmonic(10)


def test_a_users_algorithm_is_not_played_on_every_sequence():
    setting = rwgm.read_instance(EXAMPLES / "adversary.json")
    found = rwgm.worst_case(setting, Fullest, max_states=8**6)
    worst = Instance(setting.metric, setting.servers, found.worst_requests)
    assert found.worst_ratio == rwgm.expected_cost(worst, Fullest) / rwgm.optimum(worst)


def test_the_saved_case_replays_and_keeps_the_adversarys_points(cli, tmp_path):
    path = tmp_path / "worst.json"
    found = cli("worst", EXAMPLES / "adversary.json", "--lambda", 3, "--json", "-o", path).json
    assert cli("expect", path, "--json").json["ratio"] == found["worst_ratio"]
    assert json.loads(path.read_text())["requests"] == found["worst_requests"]
    assert "any 6 of 8 points" in cli("worst", path).out
    assert cli("worst", path, "-o", path).status == 2


def test_game_and_worst_agree_on_a_file_with_points(cli, file):
    path = file(content("line", [0, 3]) | {"points": [1]})
    game, worst = (cli(name, path, "--json").json for name in ("game", "worst"))
    assert game["best_randomized"] == "9/5"
    assert (game["worst_ratio"], game["worst_requests"]) == ("2", ["1", "0"])
    assert (worst["worst_ratio"], worst["worst_requests"]) == ("2", ["1", "0"])
    assert rwgm.solve_game(Instance(Line(), [0, 3], []), points=[1]).worst_ratio == 2


def test_ratios_that_do_not_exist_are_explained(cli, file):
    assert "every optimum is 0" in cli("worst", file(content("line", [4, 4]))).out
    run = cli("worst", file(content("line", [4, 5])), "--algorithm", f"{__file__}:TakesTurns")
    assert "unbounded" in run.out


@pytest.mark.parametrize("n", [16, 5000])
def test_too_many_multisets_are_refused_before_the_algorithm_starts(n):
    with pytest.raises(rwgm.LimitError, match=rf"{n:,} requests .* 7,000,000 states.*--max-states"):
        rwgm.worst_case(uniform(range(n), []), lambda *_: pytest.fail("it started"))


def test_an_algorithm_that_never_repeats_a_state_is_refused_early():
    starts = []

    def counted(metric, servers, chance):
        starts.append(None)
        return KeepsAGenerator(metric, servers, chance)

    with pytest.raises(rwgm.LimitError):
        rwgm.worst_case(uniform(range(9), "x"), counted)
    assert len(starts) < 2000


def test_randomness_from_elsewhere_is_refused():
    class Wild(KeepsAGlobal):
        def serve(self, request):
            return self.free.pop(random.randrange(len(self.free)))

    random.seed(0)
    with pytest.raises(rwgm.InputError, match="randomness besides"):
        rwgm.worst_case(uniform("abcd", "x"), Wild)


def test_memory_that_cannot_be_seen_is_noticed_on_the_worst_requests(monkeypatch):
    class Careful(KeepsAGlobal):
        def serve(self, request):
            self.remember(request)
            wanted = self.servers.index(request) if request in self.servers else None
            if wanted not in self.free:
                wanted = self.free[-1 if SEEN[1:] and SEEN[0] == "x" else 0]
            self.free.remove(wanted)
            return wanted

    monkeypatch.setattr("rwgm.adversary.responses.fingerprint", lambda *_: b"alike")
    with pytest.raises(rwgm.InputError, match="plays otherwise in a whole game"):
        rwgm.worst_case(uniform("abc", "x"), Careful)


MINE = """
class Mine:
    def __init__(self, metric, servers, chance):
        self.free = list(range(len(servers)))

    def serve(self, request):
        import memory_of_mine as memory

        print("serving")
        if len(self.free) == 4:
            memory.first = request
        return self.free.pop(0 if len(self.free) == 4 or memory.first < 3 else -1)
"""


def test_state_in_a_module_that_a_method_imports_is_seen(file):
    file("first = None", "memory_of_mine.py")
    mine = users_algorithm(str(file(MINE, "mine.py")), "Mine")
    matchers = [mine(Line(), range(4), None) for _ in "ab"]
    prints = []
    for matcher, first in zip(matchers, (0, 7), strict=True):
        matcher.serve(first)
        prints.append(fingerprint(matcher, Line()))
    assert None not in prints and prints[0] != prints[1]


@pytest.mark.parametrize("command", ["worst", "game", "expect", "match", "compare"])
def test_what_an_algorithm_prints_does_not_spoil_the_json(cli, file, command):
    file("first = None", "memory_of_mine.py")
    mine = f"{file(MINE, 'mine.py')}:Mine"
    run = cli(command, EXAMPLES / "line.json", "--algorithm", mine, "--json")
    assert run.json and "serving" in run.err


def test_a_used_server_is_refused_at_the_last_request_too():
    class Careless(KeepsAGlobal):
        def serve(self, request):
            return self.free.pop() if len(self.free) > 1 or request != "a" else 2

    with pytest.raises(rwgm.InputError, match="not the number of a free server"):
        rwgm.worst_case(uniform("abc", "x"), Careless)


def test_a_saved_case_says_what_it_cannot_hold(cli, tmp_path):
    flags = "--lambda", 2, "--random-order", "-o", tmp_path / "out.json"
    told = cli("worst", EXAMPLES / "line.json", *flags).err
    assert "give --lambda 2" in told and "in one order" in told
