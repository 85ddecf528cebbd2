"""The finite sets of cases that the exhaustive engine goes through, smallest first."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import chain, combinations, combinations_with_replacement, permutations, product

from rwgm import HST, Chance, InputError, Instance, Line, Metric, Table, Uniform
from rwgm.algorithms.handover import FEW
from rwgm.families import cascade, displacement, hard
from rwgm_check.instances.listing import server_leaves, shapes, tree_instances, uniform_instances
from rwgm_check.verify.engines.exhaustive import Exhaustive
from rwgm_specs.claim import Case
from rwgm_specs.notation import on_hst


def _cases(instances: Iterable[Instance]) -> Iterator[Case]:
    """Each instance as a case."""
    return ({"instance": instance} for instance in instances)


def _sizes(most: int) -> list[tuple[int, int]]:
    """Every pair (servers, requests) with 1 to `most` servers and no more requests than servers."""
    return [(n, t) for n in range(1, most + 1) for t in range(n + 1)]


def numbers(name: str, most: int) -> Exhaustive:
    """The engine that tries the parameter `name` at 1, 2, …, `most`."""
    return Exhaustive(f"{name} ≤ {most}", lambda: ({name: n} for n in range(1, most + 1)))


def uniform(most: int, *, repeats: bool = True) -> Exhaustive:
    """The engine that tries every instance on the uniform metric with up to `most` servers."""

    def cases() -> Iterator[Case]:
        every = (instance for size in _sizes(most) for instance in uniform_instances(*size))
        return _cases(every if repeats else _without_repeats(most))

    return Exhaustive(
        f"uniform{'' if repeats else ', no repeats'}, n ≤ {most}",
        cases,
        plain=f"every instance to {most} servers",
    )


def _without_repeats(most: int) -> Iterator[Instance]:
    """Yield the uniform instances of up to `most` servers, with distinct servers and requests.

    Up to renaming, all that matters is which requests are at a server's point.
    """
    for n, t in _sizes(most):
        for partnered in product((True, False), repeat=t):
            requests = [r if has else n + r for r, has in enumerate(partnered)]
            yield Instance(Uniform(), range(n), requests)


def trees(most: Mapping[int, int], *, requests: bool = True) -> Exhaustive:
    """The engine that tries every instance on trees of height h with up to `most[h]` servers.

    If `requests` is false, only instances without requests are tried.
    """

    def cases() -> Iterator[Case]:
        for n, t in _sizes(max(most.values())):
            for height in most:
                if n <= most[height] and (requests or t == 0):
                    yield from _cases(tree_instances(height, n, t))

    limits = ", ".join(map(str, most.values()))
    plain = f"every tree to {min(most.values())} servers and height {max(most)}"
    return Exhaustive(f"n ≤ {limits} at height {', '.join(map(str, most))}", cases, plain=plain)


def displacement_chains(most: int) -> Exhaustive:
    """The engine that tries games on trees of height 2 in which one request displaces others.

    The servers are on distinct leaves. The first request is on an empty leaf, and the rest are on
    servers' leaves.
    """

    def cases() -> Iterator[Case]:
        for n, shape in ((k, s) for k in range(1, most + 1) for s in shapes(2, k)):
            servers = server_leaves(shape)
            if len(set(servers)) == n:
                # Leaves under one vertex are alike, so they are requested in rising order.
                for stars in sorted(set(permutations((leaf[0] for leaf in servers), n - 1))):
                    rest = [(star, stars[:i].count(star)) for i, star in enumerate(stars)]
                    for first in range(int(servers[-1][0]) + 2):
                        yield {
                            "instance": Instance(HST(Fraction(3), 2), servers, [(first, n), *rest])
                        }

    return Exhaustive(f"one stranger, then partners, at height 2, n ≤ {most}", cases)


def families(*, thorough: bool, as_hst: bool) -> Exhaustive:
    """The engine that tries structured instances, far larger than any full listing reaches.

    With `as_hst`, those on the uniform metric are given as trees of height 1.
    """
    full = [(2, 4), (3, 3), (4, 3), (16, 2), (4, 4)]  # branching and height of full trees
    if thorough:
        full += [(2, 8), (7, 3), (5, 4)]

    def cases() -> Iterator[Case]:
        stars = (displacement(300, strangers) for strangers in (1, 17, 150))
        instances = chain(
            (on_hst(star)[0] if as_hst else star for star in stars),
            (hard(*size, Chance.seeded(0)) for size in [(2, 4), (4, 2), (3, 3)]),
            (cascade(*size) for size in full),
        )
        return ({"instance": instance, "method": "fast"} for instance in instances)

    largest = max(300, *(branching**height for branching, height in full))
    return Exhaustive(f"structured families, n ≤ {largest}", cases, "families", plain="")


@cache
def _tables(points: int, longest: int) -> list[Table]:
    """Every metric on so many points with whole distances up to `longest`, up to renaming."""
    pairs = list(combinations(range(points), 2))
    seen = set()
    tables = []
    for lengths in product(range(1, longest + 1), repeat=len(pairs)):
        d = [[0] * points for _ in range(points)]
        for (i, j), length in zip(pairs, lengths, strict=True):
            d[i][j] = d[j][i] = length
        if lengths not in seen:
            seen |= {tuple(d[p[i]][p[j]] for i, j in pairs) for p in permutations(range(points))}
            with suppress(InputError):
                tables.append(Table(d))
    return tables


def metrics(most: int, points: int, longest: int, *, requests: bool = True) -> Exhaustive:
    """The engine that tries every instance of up to `most` servers on small metrics.

    Those are the line's points 0, 1, …, and all tables of `points` points with whole distances up
    to `longest`. If `requests` is false, only instances without requests are tried.
    """
    end = max(points, most - 1)

    def cases() -> Iterator[Case]:
        sizes = [(n, t) for n, t in _sizes(most) if requests or not t]
        spaces: list[tuple[Metric, int]] = [(table, points) for table in _tables(points, longest)]
        for (n, t), (metric, size) in product(sizes, [(Line(), end + 1), *spaces]):
            for servers in combinations_with_replacement(range(size), n):
                for asked in product(range(size), repeat=t):
                    yield {"instance": Instance(metric, servers, asked)}

    scope = f"n ≤ {most} on line 0..{end}, {points}-point tables to {longest}"
    return Exhaustive(scope, cases, plain=f"every case to {most} servers on small metrics")


def line(most: int, end: int) -> Exhaustive:
    """The engine that tries up to `most` servers on distinct points 0 to `end`, and 2 requests."""

    def cases() -> Iterator[Case]:
        for n, t in ((n, t) for n, t in _sizes(most) if t <= 2):
            places = product(combinations(range(end + 1), n), product(range(end + 1), repeat=t))
            yield from _cases(Instance(Line(), *sides) for sides in places)

    return Exhaustive(f"n ≤ {most} distinct points of line 0..{end}, up to 2 requests", cases)


def ladders(sizes: Iterable[tuple[int, int, int]], lambdas: str) -> Exhaustive:
    """The engine that tries `families.ladder` with each (rungs, groups, size), at each λ.

    The real sampler of trees is enumerated on the smallest at λ = 2, and its twin elsewhere.
    """
    listed = list(sizes)

    def cases() -> Iterator[Case]:
        for (rungs, groups, size), lam in product(listed, map(Fraction, lambdas.split(", "))):
            method = "reference" if rungs == groups == size == 1 and lam == 2 else "fast"
            yield {"rungs": rungs, "groups": groups, "size": size, "lam": lam, "method": method}

    most = max(2 ** (rungs + 1) + groups * size for rungs, groups, size in listed)
    scope = f"{len(listed)} ladders, n ≤ {most}, λ = {lambdas}"
    return Exhaustive(scope, cases, "families", plain=f"ladders to {most} servers")


def rungs(most: int) -> Exhaustive:
    """The engine that tries each number of rungs up to `most`, with a range of λ from 2."""
    lambdas = [*(Fraction(k, 4) for k in range(8, 21)), Fraction(13), Fraction(1000)]
    return Exhaustive(
        f"K ≤ {most}, λ = 2, 9/4, …, 5, 13 and 1000",
        lambda: ({"rungs": k, "lam": lam} for k in range(1, most + 1) for lam in lambdas),
    )


def around_handover() -> Exhaustive:
    """The engine that tries seeded instances on a tree and on the line.

    Their sizes lie on both sides of the one at which the twins take over.
    """

    def cases() -> Iterator[Case]:
        chance = Chance.seeded(0)
        for n in 6, 12, FEW + 1:
            paths = [[chance.below(3), chance.below(3)] for _ in range(2 * n)]
            yield {"instance": Instance(HST(Fraction(3), 2), paths[:n], paths[n:])}
            points = [chance.below(n) for _ in range(2 * n)]
            yield {"instance": Instance(Line(), points[:n], points[n:])}

    return Exhaustive(f"seeded games, n ≤ {FEW + 1}", cases, "families", plain="")
