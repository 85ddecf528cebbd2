"""Small functions that use each primitive of the translator, and each kind of statement.

`agreement.py` runs them in CPython and, translated, in Coq, on the same seeded arguments.
Those that take a `Chance` run the paper's own functions. They notice what Coq's types do not tell
apart, such as a list that is compared with a tuple, or a quotient of ints that is a float.
"""

from bisect import bisect_right
from collections import Counter
from fractions import Fraction
from itertools import accumulate
from math import floor, lcm
from numbers import Integral

from rwgm.exact.chance import Chance, exact_weights
from rwgm.exact.numbers import exact, whole
from rwgm.paper.algorithm import RWGM
from rwgm.paper.embedding import balls, carve, sites
from rwgm.paper.game import Instance, cost
from rwgm.paper.general import given_tree
from rwgm.paper.greedy import Greedy
from rwgm.paper.harmonic import harmonic
from rwgm.paper.hst import HST, Leaf, Uniform
from rwgm.paper.metric import Label
from rwgm.paper.online import play
from rwgm.paper.partners import delta
from rwgm.paper.random_tree import draw_beta, random_embedding
from rwgm.paper.turns import optimal_turns, tau_of


def int_arithmetic(a: int, b: int) -> list[int]:
    """A sample to compare CPython with Coq on `+`, `-`, `*`, `min`, `max`, `int` and a negative
    literal, on ints.
    """
    return [a + b, a - b, a * b, min(a, b), max(a, b), int(a), a * -1]


def int_division(a: int, b: int) -> int:
    """A sample to compare CPython with Coq on floor division of ints, where the divisor may be
    negative or zero.
    """
    return a // b


def fraction_arithmetic(x: Fraction, y: Fraction, n: int) -> list[Fraction]:
    """A sample to compare CPython with Coq on `+`, `-` and `*` on fractions, also mixed with ints,
    and `min`, `max` and `Fraction` with one argument or none.
    """
    return [x + y, x - y, x * y, x + n, n - x, n * x, min(x, y), max(x, y), Fraction(n), Fraction()]


def fraction_division(x: Fraction, y: Fraction, a: int, b: int) -> tuple[Fraction, Fraction]:
    """A sample to compare CPython with Coq on `/` on fractions and `Fraction(a, b)`, where a
    divisor may be zero.
    """
    return x / y, Fraction(a, b)


def powers(x: Fraction, a: int, n: int) -> tuple[Fraction, int]:
    """A sample to compare CPython with Coq on `**` on a fraction and on an int, with an int
    exponent.
    """
    return x**n, a**n


def parts_of_a_fraction(x: Fraction) -> list[int]:
    """A sample to compare CPython with Coq on a fraction's `numerator`,
    `denominator` and `floor`.
    """
    return [x.numerator, x.denominator, floor(x)]


def comparisons(a: int, b: int, x: Fraction, y: Fraction) -> list[bool]:
    """A sample to compare CPython with Coq on order and equality tests on ints and on fractions,
    also mixed and chained.
    """
    return [a < b, a <= b, a > b, a >= b, a == b, a != b, x < y, x >= y, x == y, x == a, a <= x < y]


def truth(a: int, x: Fraction, items: list[int], table: dict[int, int]) -> list[bool]:
    """A sample to compare CPython with Coq on `not` on numbers, lists, dicts and sets, and `any`
    and `isinstance`.
    """
    return [not a, not x, not items, not table, not set(items), any(items), isinstance(a, Integral)]


def short_circuits(a: int, b: int) -> tuple[bool, bool, int]:
    """A sample to compare CPython with Coq on `and`, `or` and a conditional expression, each of
    which must skip a division by zero.
    """
    return b != 0 and a // b > 0, b == 0 or a // b > 0, a // b if b else 0


def item(items: list[int], i: int) -> int:
    """A sample to compare CPython with Coq on indexing a list, where the index may be negative or
    out of range.
    """
    return items[i]


def front(items: list[int], i: int) -> tuple[list[int], list[int]]:
    """A sample to compare CPython with Coq on the slice `items[:i]` and the unpacking `[*items,
    i]`.
    """
    return items[:i], [*items, i]


def swap(items: list[int], i: int, j: int) -> list[int]:
    """A sample to compare CPython with Coq on copying a list and swapping two of its items in one
    assignment.
    """
    mine = list(items)
    mine[i], mine[j] = mine[j], mine[i]
    return mine


def pop(items: list[int], i: int) -> tuple[int, list[int]]:
    """A sample to compare CPython with Coq on a list's `append`, and its `pop` at an index."""
    mine = list(items)
    mine.append(7)
    gone = mine.pop(i)
    return gone, mine


def remove(items: list[int], a: int) -> tuple[list[int], int, bool]:
    """A sample to compare CPython with Coq on `remove` on a list and on a set, of an item that may
    be absent.
    """
    mine = list(items)
    members = set(items)
    mine.remove(a)
    members.remove(a)
    return mine, len(members), a in members


def search(items: list[int], a: int) -> tuple[int, int]:
    """A sample to compare CPython with Coq on a list's `index` and `count`, of an item that may be
    absent.
    """
    return items.index(a), items.count(a)


def ranges(a: int, b: int) -> tuple[list[int], tuple[int, ...]]:
    """A sample to compare CPython with Coq on `range` with one and two arguments, `reversed`,
    `list` and `tuple`.
    """
    return list(range(a)), tuple(reversed(range(a, b)))


def totals(items: list[int], xs: list[Fraction]) -> tuple[int, Fraction, int, list[int]]:
    """A sample to compare CPython with Coq on `sum` with and without a start, `lcm` and
    `accumulate`.
    """
    return sum(items), sum(xs, Fraction(1)), lcm(*items), list(accumulate(items))


def extremes(xs: list[Fraction]) -> tuple[Fraction, Fraction]:
    """A sample to compare CPython with Coq on `min` and `max` of a list of fractions that may be
    empty.
    """
    return min(xs), max(xs)


def firsts(items: list[int], a: int) -> tuple[int, int]:
    """A sample to compare CPython with Coq on `next` on a generator and `min` on a list, each with
    a default.
    """
    return next((x for x in items if x > a), a), min(items, default=a)


def first(items: list[int], a: int) -> int:
    """A sample to compare CPython with Coq on `next` with no default, on a generator that may be
    empty.
    """
    return next(x for x in items if x > a)


def in_order(items: list[int], a: int) -> tuple[list[int], int]:
    """A sample to compare CPython with Coq on `sorted` and `bisect_right` on a list of ints."""
    return sorted(items), bisect_right(sorted(items), a)


def pairs(items: list[int]) -> list[tuple[int, int]]:
    """A sample to compare CPython with Coq on `enumerate` on a list."""
    return list(enumerate(items))


def zipped(items: list[int], a: int) -> dict[int, int]:
    """A sample to compare CPython with Coq on `dict` of a strict `zip`, whose two inputs may differ
    in length.
    """
    return dict(zip(items, range(len(items) + a // 3), strict=True))


def sets(items: list[int], others: list[int], a: int) -> tuple[int, bool, bool]:
    """A sample to compare CPython with Coq on `set`, a set comprehension, `&`, `len`, `in` and `not
    in`.
    """
    both = set(items) & {x + 1 for x in others}
    return len(both), a in both, a not in both


def dicts(table: dict[int, int], a: int) -> tuple[list[int], list[int], int, bool, int]:
    """A sample to compare CPython with Coq on reading a dict: the order of its keys and values,
    `get` with a default, `in` and `len`.
    """
    return list(table), list(table.values()), table.get(a, 9), a in table, len(table)


def entry(table: dict[int, int], a: int, b: int) -> dict[int, int]:
    """A sample to compare CPython with Coq on copying a dict, setting an entry, and `-=` on an
    entry that may be missing.
    """
    mine = dict(table)
    mine[a] = b
    mine[b] -= 1
    return mine


def counts(items: list[int]) -> tuple[dict[int, int], dict[int, int]]:
    """A sample to compare CPython with Coq on `Counter`, and a filtered dict comprehension whose
    keys may repeat.
    """
    return dict(Counter(items)), {x // 2: x for x in items if x != 1}


def table_of_lists(items: list[int], a: int) -> tuple[int, list[tuple[int, int]]]:
    """A sample to compare CPython with Coq on changing lists inside a dict, by `setdefault` with
    `append` and by `pop`, and looping over the dict's `items`.
    """
    rows: dict[int, list[int]] = {}
    for x in items:
        rows.setdefault(x // 3, []).append(x)
    gone = rows[a // 3].pop(0)
    return gone, [(key, len(row)) for key, row in rows.items() if row]


def loops(rows: list[list[int]], a: int) -> tuple[list[int], int, int]:
    """A sample to compare CPython with Coq on nested `for` loops, `if` and `else`, `while`, `+=`,
    and a comprehension with two filtered loops.
    """
    total = 0
    for row in rows:
        for x in row:
            if x < 0:
                a += 1
            else:
                total += x
    while a * a - total < 9:
        a += 2
    return [x for row in rows if row for x in row if x != a], total, a


def conversions(x: Fraction, a: int, items: list[int]) -> tuple[Fraction, int, int, list[Fraction]]:
    """A sample to compare CPython with Coq on the input checks `exact` (a fraction), `whole` (an
    int with a lower bound) and `exact_weights` (a list of exact numbers).
    """
    halves = [weight * Fraction(1, 2) for weight in exact_weights(items)]
    return exact(x), whole(a, "a"), whole(a, "a", least=-2), halves


def draws(chance: Chance, xs: list[Fraction], a: int) -> tuple[list[int], int, Fraction]:
    """A sample to compare CPython with Coq on random draws: a permutation, a weighted index, and
    the scale β of a random tree.
    """
    order = chance.order(a + 2)
    drawn = chance.weighted([x * x for x in xs])
    return order, drawn, draw_beta(Fraction(a * a + 4, 3), chance, 1)


def game_on_a_tree(chance: Chance, points: list[Leaf]) -> tuple[tuple[int, ...], Fraction]:
    """A sample to compare CPython with Coq on playing RWGM on an HST, with the reversed server
    paths as requests, and the cost of its matching.
    """
    requests = [tuple(reversed(point)) for point in points]
    instance = Instance(HST(Fraction(5, 2), 2), points, requests)
    matching = play(instance, RWGM, chance)
    return matching, cost(instance, matching)


def game_on_labels(chance: Chance, points: list[Label], other: Label) -> tuple[int, ...]:
    """A sample to compare CPython with Coq on playing RWGM on the uniform metric, whose points are
    labels.
    """
    return play(Instance(Uniform(), [*points, other], points), RWGM, chance)


def carving(chance: Chance, points: list[Leaf]) -> list[Leaf]:
    """A sample to compare CPython with Coq on splitting points into nested clusters around centres
    taken in a random order, which gives each point's path in a random tree.
    """
    _, distances = sites(HST(Fraction(3), 2), points)
    return carve(balls(distances, Fraction(2), Fraction(3, 2)), chance.order(len(distances)))


def greedy_game(
    chance: Chance, points: list[Leaf], other: Leaf
) -> tuple[dict[Leaf, int], tuple[int, ...], int, Fraction]:
    """A sample to compare CPython with Coq on playing the greedy algorithm on an HST, the counts of
    where its pairs and the optimal pairs turn, the excess δ of requests, and a harmonic number.
    """
    instance = Instance(HST(Fraction(3), 2), [*points, other], [other for _ in points])
    turns = tau_of(instance, play(instance, Greedy, chance))
    return turns, optimal_turns(instance), delta(instance), harmonic(len(points))


def game_on_a_random_tree(chance: Chance, points: list[Leaf]) -> tuple[tuple[int, ...], Fraction]:
    """A sample to compare CPython with Coq on embedding the servers in a random HST, playing RWGM
    through that tree, and the tree's unit of length.
    """
    requests = [tuple(reversed(point)) for point in points]
    instance = Instance(HST(Fraction(3), 2), points, requests)
    embedding = random_embedding(instance.metric, points, Fraction(4), chance)
    return play(instance, given_tree(embedding, RWGM), chance), embedding.unit
