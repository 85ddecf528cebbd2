"""The instances that a program is tried on."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product

from rwgm import HST, Chance, Instance
from rwgm.families import cascade, displacement
from rwgm.paper.hst import Leaf, turning_height
from rwgm_check.instances.listing import tree_instances
from rwgm_check.instances.shrinking import renumbered
from rwgm_check.oracle.distribution.statistics import WIDTHS

MAX_OUTCOMES = 120  # of a generated case, so that it can be walked
MAX_STRANGERS = 5  # so many pairs above the leaves give BBGN at most 5! inner states


def size(instance: Instance) -> tuple[int, int]:
    return len(instance.servers) + len(instance.requests), getattr(instance.metric, "height", 0)


def _tree(servers: list[Leaf], requests: list[Leaf]) -> Instance:
    return Instance(HST(Fraction(4), len(servers[0])), servers, requests)


def probes() -> list[Instance]:
    """One far request, with two draws. Each width comes at each level."""
    widths = zip(WIDTHS, reversed(WIDTHS), strict=True)
    return [_tree([*product(range(a), range(b))], [(a, 0)]) for a, b in widths]


def landmarks() -> list[Instance]:
    """Small games in which draws follow one another, so that any link between them shows."""
    return [
        _tree([(0,), (0,), (1,), (1,), (1,), (2,)], [(3,)] * 4),
        _tree([(0, 0), (0, 1), (1, 0), (1, 1), (1, 1)], [(2, 0), (0, 2), (1, 2)]),
        _tree([*product(range(2), repeat=3)], [(2, 0, 0), (0, 0, 0)]),
        renumbered(displacement(5, 2)),
    ]


def _scattered(chance: Chance, most: int) -> Instance:
    """Deep or wide, lopsided, with multiplicities, odd labels, and servers in no order."""
    deep = chance.choice([1, 1, 2, 2, 3, 3, 4, 6, 9])
    labels = chance.sample(
        range(chance.choice([13, 13, 1000])), chance.randint(2, 12 if deep < 3 else 4)
    )

    def near(leaf: Leaf) -> Leaf:
        keep = chance.below(deep)
        return leaf[:keep] + tuple(chance.choice(labels) for _ in range(deep - keep))

    servers = [near((labels[0],) * deep)]
    for _ in range(chance.randint(2, most - 1)):
        old = chance.choice(servers)
        servers += [old if chance.below(4) == 0 else near(old)]
    chance.shuffle(servers)
    requests = [
        near(s) if chance.below(3) == 0 else s for s in chance.sample(servers, len(servers))
    ]
    return _tree(servers, requests)


def _walkable(instance: Instance, *, by_server: bool) -> Instance:
    """Leave out the requests that would make the game branch too much. Forced ones stay."""
    kept, runs = [], Counter([tuple(sorted(instance.servers))])
    for request in instance.requests:
        following = Counter[tuple[Leaf, ...]]()
        for free, count in runs.items():
            turns = {leaf: turning_height(request, leaf) for leaf in free}
            for leaf in (leaf for leaf in turns if turns[leaf] == min(turns.values())):
                rest = free[: free.index(leaf)] + free[free.index(leaf) + 1 :]
                following[rest] += count * (free.count(leaf) if by_server else 1)
        if following.total() <= MAX_OUTCOMES:
            kept.append(request)
            runs = following
    return replace(instance, requests=tuple(kept))


def _affordable(instance: Instance, algorithm: str) -> Instance:
    """Leave out the requests that would make the algorithm's inner state too slow to follow."""
    if algorithm == "robust" and len(instance.servers) > 40:
        return replace(instance, requests=instance.requests[:12])
    if algorithm != "bbgn" or getattr(instance.metric, "height", 1) == 1:
        return instance
    kept, local, strangers = [], Counter(instance.servers), 0
    for request in instance.requests:
        strangers += not local[request]
        if local[request] or strangers <= MAX_STRANGERS:
            kept.append(request)
            local -= Counter([request])
    return replace(instance, requests=tuple(kept))


def _wide(width: int, heavy: int) -> Instance:
    """One far request over many leaves, of which the last has many servers."""
    return _tree([(k,) for k in [*range(width), *[width - 1] * heavy]], [(width,)])


def _drained(count: int, requests: int) -> Instance:
    """Forced moves that take the count of unused servers through 256, at a leaf and above it."""
    return _tree([*[(0, 0, 0)] * count, (1, 0, 0)], [(0, 1, 0)] * requests)


def stars() -> list[Instance]:
    """A single draw of each small width."""
    return [_wide(width, 0) for width in WIDTHS]


def _comb(height: int, last: int) -> Instance:
    """A real choice at every level of one descent. The spine takes the first or the last label."""
    teeth = [(last,) * depth + (1 - last,) * (height - depth) for depth in range(height)]
    return _tree([*teeth, (last,) * height], [(2,) * height])


def _buried(depth: int, width: int) -> Instance:
    """A choice of this width at this depth, once one of its siblings has been used."""
    servers: list[Leaf] = [(0,) * depth + (k,) for k in range(width + 1)]
    return _tree(servers, [servers[1], servers[1]])


def _endgame(n: int, strangers: int) -> Instance:
    """Nearly all servers go to requests on their own leaves, so the draws come late."""
    servers: list[Leaf] = [(k % 3, k // 3) for k in range(n)]
    return _tree(servers, [*servers[4:], *[(3, 0), (0, n), (3, 0), (3, 0)][:strangers]])


def designed() -> list[Instance]:
    """Each puts a draw in one kind of situation: wide, deep, late, or among large labels."""
    cases = [_wide(width, 0) for width in (*range(2, 14), 17, 33, 70, 270)]
    cases += [_wide(2, 40), _wide(2, 270), _tree([(7,), (263,), (519,), (999,)], [(775,), (7,)])]
    cases += [_comb(height, last) for height in (4, 6, 9) for last in (0, 1)]
    cases += [_buried(depth, width) for depth in (0, 1, 2, 4, 8) for width in WIDTHS]
    cases += [_endgame(n, k) for n, k in ((12, 4), (36, 4), (72, 4), (140, 1), (280, 4))]
    cases += [renumbered(displacement(q)) for q in range(5, 8)]
    cases += [cascade(2, 2), cascade(3, 2), cascade(2, 3), *landmarks(), *probes()]
    return sorted(cases, key=size)


def _small_trees(chance: Chance, *, by_server: bool) -> list[Instance]:
    """All the smallest instances, and random ones that branch little enough to be walked."""
    sizes = [(1, 1), (1, 2), (1, 3), (1, 4), (2, 1), (2, 2), (2, 3), (3, 1), (3, 2)]
    cases = [case for h, n in sizes for case in tree_instances(h, n, n, Fraction(4))]
    scattered = (_scattered(chance, n) for n in [7] * 80 + [14] * 50 + [30] * 10)
    return cases + [_walkable(case, by_server=by_server) for case in scattered]


def _long_trees(chance: Chance) -> list[Instance]:
    """Whole games with too many branches to walk."""
    return [_scattered(chance, n) for n in [12] * 60 + [40] * 30 + [90] * 4]


def trees(algorithm: str, chance: Chance) -> tuple[list[Instance], list[Instance]]:
    """The cases to walk, and the long ones, each smallest first."""

    def fitted(found: list[Instance]) -> list[Instance]:
        return sorted(dict.fromkeys(_affordable(case, algorithm) for case in found), key=size)

    small = _small_trees(chance, by_server=algorithm == "bbgn")
    long = [*_long_trees(chance), _drained(259, 7)]
    if algorithm in ("rwgm", "mnp", "greedy"):  # the others' work grows too fast with the requests
        long.append(_drained(299, 300))
    return fitted(small + designed()), fitted(long)
