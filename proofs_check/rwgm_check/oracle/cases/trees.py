"""The cases on trees."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from rwgm import HST, Chance, Instance
from rwgm.families import cascade, displacement
from rwgm.paper.hst import Leaf, turning_height
from rwgm_check.instances.listing import tree_instances
from rwgm_check.instances.shrinking import renumbered

WIDTHS = range(2, 8)  # for which the power of sampling is stated
MAX_OUTCOMES = 120  # of a random case that is to be enumerated
MAX_NONLOCAL_REQUESTS = 5  # so many pairs above the leaves give BBGN at most 5! hidden states


class CaseSize(NamedTuple):
    points: int
    height: int  #: 0 if the metric is no tree


class TreeCases(NamedTuple):
    short: list[Instance]  #: with few enough outcomes to enumerate
    long: list[Instance]  #: on which only the legality of the moves is checked


def case_size(instance: Instance) -> CaseSize:
    """The sort key of an instance: its number of servers and requests, then its height or 0."""
    points = len(instance.servers) + len(instance.requests)
    return CaseSize(points, getattr(instance.metric, "height", 0))


def tree_cases(algorithm: str, chance: Chance) -> TreeCases:
    """The built-in cases for this algorithm, without repeats and smallest first."""

    def prepared(cases: list[Instance]) -> list[Instance]:
        """Trim the instances that are too slow to judge, drop repeats, and sort by size."""
        affordable = (_limit_hidden_states(case, algorithm) for case in cases)
        return sorted(dict.fromkeys(affordable), key=case_size)

    short = _small_trees(chance, draws_servers=algorithm == "bbgn") + designed_cases()
    long = [_random_tree(chance, n) for n in [12] * 60 + [40] * 30 + [90] * 4]
    long.append(_crowded_leaf(servers=259, requests=7))
    if algorithm in ("rwgm", "mnp", "greedy"):  # the others' work grows too fast with the requests
        long.append(_crowded_leaf(servers=299, requests=300))
    return TreeCases(prepared(short), prepared(long))


def designed_cases() -> list[Instance]:
    """The designed cases, smallest first.

    Each puts a draw in one situation: among many children, deep in the tree, late in the game, or
    among large labels.
    """
    cases = [_star(width) for width in (*range(2, 14), 17, 33, 70, 270)]
    cases += [_star(2, extra_servers=40), _star(2, extra_servers=270)]
    cases.append(_tree([(7,), (263,), (519,), (999,)], [(775,), (7,)]))  # 7, 263, 519 share a byte
    cases += [_comb(height, spine) for height in (4, 6, 9) for spine in (0, 1)]
    cases += [_deep_draw(depth, width) for depth in (0, 1, 2, 4, 8) for width in WIDTHS]
    cases += [_late_draws(n, k) for n, k in ((12, 4), (36, 4), (72, 4), (140, 1), (280, 4))]
    cases += [renumbered(displacement(q)) for q in range(5, 8)]
    cases += [cascade(2, 2), cascade(3, 2), cascade(2, 3), *sequence_cases(), *probes()]
    return sorted(cases, key=case_size)


def probes() -> list[Instance]:
    """Cases of height 2 whose one request draws at both levels. Each of `WIDTHS` occurs at each."""
    return [
        _tree(list(product(range(upper), range(lower))), [(upper, 0)])
        for upper, lower in zip(WIDTHS, reversed(WIDTHS), strict=True)
    ]


def sequence_cases() -> list[Instance]:
    """The sequence cases on trees, which expose dependence among draws."""
    return [
        _tree([(0,), (0,), (1,), (1,), (1,), (2,)], [(3,)] * 4),
        _tree([(0, 0), (0, 1), (1, 0), (1, 1), (1, 1)], [(2, 0), (0, 2), (1, 2)]),
        _tree(list(product(range(2), repeat=3)), [(2, 0, 0), (0, 0, 0)]),
        renumbered(displacement(5, 2)),
    ]


def single_draw_cases() -> list[Instance]:
    """For each of `WIDTHS`, a case of height 1 whose only request picks among so many leaves."""
    return [_star(width) for width in WIDTHS]


def _tree(servers: list[Leaf], requests: list[Leaf]) -> Instance:
    """The instance with these leaves, on an HST of their height with λ = 4."""
    return Instance(HST(Fraction(4), len(servers[0])), servers, requests)


def _star(width: int, extra_servers: int = 0) -> Instance:
    """An instance of height 1 with a server on each of `width` leaves, and one request elsewhere.

    The last of those leaves gets `extra_servers` more.
    """
    labels = list(range(width)) + [width - 1] * extra_servers
    return _tree([(label,) for label in labels], [(width,)])


def _crowded_leaf(servers: int, requests: int) -> Instance:
    """So many servers on one leaf and one far away, with all the requests near the crowded leaf.

    The moves are forced, and take the count of unused servers down through 256.
    """
    crowd: list[Leaf] = [(0, 0, 0)] * servers
    return _tree([*crowd, (1, 0, 0)], [(0, 1, 0)] * requests)


def _comb(height: int, spine: int) -> Instance:
    """An instance whose one request has two children to pick from at each level of one path.

    Every branch of that path has the label `spine`, which is 0 or 1.
    """
    teeth = [(spine,) * depth + (1 - spine,) * (height - depth) for depth in range(height)]
    return _tree([*teeth, (spine,) * height], [(2,) * height])


def _deep_draw(depth: int, width: int) -> Instance:
    """An instance whose second request picks among `width` children of a vertex at this depth.

    The first request uses up the only server of one further child.
    """
    servers: list[Leaf] = [(0,) * depth + (k,) for k in range(width + 1)]
    return _tree(servers, [servers[1], servers[1]])


def _late_draws(n: int, nonlocal_requests: int) -> Instance:
    """An instance whose first requests take all but 4 of the n servers, each on its own leaf.

    Then come `nonlocal_requests` (at most 4) on leaves with no server, which choose at random.
    """
    servers: list[Leaf] = [(k % 3, k // 3) for k in range(n)]
    on_empty_leaves: list[Leaf] = [(3, 0), (0, n), (3, 0), (3, 0)]
    return _tree(servers, servers[4:] + on_empty_leaves[:nonlocal_requests])


def _small_trees(chance: Chance, *, draws_servers: bool) -> list[Instance]:
    """All the smallest HST instances, and random ones cut to at most `MAX_OUTCOMES` outcomes.

    With `draws_servers`, taking different servers of one leaf counts as different outcomes.
    """
    cases: list[Instance] = []
    for height, most_servers in (1, 4), (2, 3), (3, 2):
        for n in range(1, most_servers + 1):
            cases += tree_instances(height, n, n, Fraction(4))
    for n in [7] * 80 + [14] * 50 + [30] * 10:
        cases.append(_limit_outcomes(_random_tree(chance, n), draws_servers=draws_servers))
    return cases


def _random_tree(chance: Chance, most_servers: int) -> Instance:
    """A random HST instance with 3 to `most_servers` servers, and as many requests.

    It may be deep, wide or lopsided, with shared leaves and with gaps in the branch labels.
    """
    height = chance.choice([1, 1, 2, 2, 3, 3, 4, 6, 9])
    label_range = range(chance.choice([13, 13, 1000]))
    labels = chance.sample(label_range, chance.randint(2, 12 if height < 3 else 4))

    def near(leaf: Leaf) -> Leaf:
        """A random leaf below a random ancestor of this one."""
        depth = chance.below(height)
        return leaf[:depth] + tuple(chance.choice(labels) for _ in range(height - depth))

    servers = [near((labels[0],) * height)]
    for _ in range(chance.randint(2, most_servers - 1)):
        earlier = chance.choice(servers)
        servers.append(earlier if chance.below(4) == 0 else near(earlier))
    chance.shuffle(servers)
    targets = chance.sample(servers, len(servers))
    requests = [near(leaf) if chance.below(3) == 0 else leaf for leaf in targets]
    return _tree(servers, requests)


def _limit_outcomes(instance: Instance, *, draws_servers: bool) -> Instance:
    """Leave out each request that would give the game more than `MAX_OUTCOMES` outcomes.

    An outcome is a sequence of nearest leaves, or with `draws_servers` one of nearest servers.
    """
    kept = []
    outcomes = Counter([tuple(sorted(instance.servers))])  # counted by the servers left unused
    for request in instance.requests:
        outcomes_after = Counter[tuple[Leaf, ...]]()
        for free, count in outcomes.items():
            heights = {leaf: turning_height(request, leaf) for leaf in free}
            lowest = min(heights.values())
            for leaf, height in heights.items():
                if height == lowest:
                    k = free.index(leaf)
                    ways = free.count(leaf) if draws_servers else 1
                    outcomes_after[free[:k] + free[k + 1 :]] += count * ways
        if outcomes_after.total() <= MAX_OUTCOMES:
            kept.append(request)
            outcomes = outcomes_after
    return replace(instance, requests=tuple(kept))


def _limit_hidden_states(instance: Instance, algorithm: str) -> Instance:
    """Drop requests so that Robust's or BBGN's hidden states stay few. Others' cases are kept."""
    if algorithm == "robust" and len(instance.servers) > 40:
        return replace(instance, requests=instance.requests[:12])
    if algorithm != "bbgn" or getattr(instance.metric, "height", 1) == 1:
        return instance
    kept = []
    local_servers = Counter(instance.servers)
    nonlocal_requests = 0
    for request in instance.requests:
        if local_servers[request]:
            local_servers[request] -= 1
            kept.append(request)
        elif nonlocal_requests < MAX_NONLOCAL_REQUESTS:
            nonlocal_requests += 1
            kept.append(request)
    return replace(instance, requests=tuple(kept))
