"""An argument of the wrong kind is refused with the right call, and NumPy's integers are right."""

import inspect
import re
from fractions import Fraction

import numpy as np
import pytest

import rwgm
from rwgm import Chance, InputError, Line, families
from rwgm.exact.numbers import Numeral
from rwgm.paper import embedding, hst
from rwgm.paper.harmonic import harmonic
from rwgm_check.verify import verify

COUNTS = [
    (families.displacement, {"q": 4, "strangers": 2}),
    (families.exponential_line, {"n": 70}),  # 2⁷⁰ overflows NumPy's integers
    (families.cascade, {"branching": 2, "height": 3}),
    (families.two_stars, {"k": 3}),
    (families.hard, {"branching": 2, "height": 3}),
    (families.star, {"k": 3}),
    (families.random_plane, {"n": 3}),
    (rwgm.harmonic, {"m": 127}),  # 127 + 1 overflows int8
]


def called(function, counts):
    if "chance" in inspect.signature(function).parameters:
        return function(**counts, chance=Chance.seeded(0))
    return function(**counts)


@pytest.mark.parametrize("wrong", [2.5, "3", None, float("nan")])
@pytest.mark.parametrize(("function", "counts"), COUNTS)
def test_a_count_must_be_a_whole_number(function, counts, wrong):
    for name in counts:
        with pytest.raises(InputError, match=rf"{function.__name__}\(.*{name}: it must be a whole"):
            called(function, counts | {name: wrong})


@pytest.mark.parametrize("kind", [np.int8, np.int64, np.uint64])
@pytest.mark.parametrize(("function", "counts"), COUNTS)
def test_numpy_counts_give_the_same_result(function, counts, kind):
    found = called(function, {name: kind(count) for name, count in counts.items()})
    expected = called(function, counts)
    if function is families.star:  # its graphs are compared by their distances
        assert found.metric.distance(0, 1) == 2
        assert (found.servers, found.requests) == (expected.servers, expected.requests)
    else:
        assert found == expected


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: families.hard(2, 2, 0), "Chance.seeded(seed)"),
        (lambda: families.random_plane(2, 0), "Chance.seeded(seed)"),
        (lambda: families.cascade(2, 2, "x"), "lambda"),
        (lambda: rwgm.level(3), "as in level("),
        (lambda: rwgm.level([1, 2]), "as in level("),
        (lambda: rwgm.embed("line", [0, 1], 2, [0, 1], 1), "such as Line()"),
        (lambda: rwgm.embed(Line(), 2, 2, [0, 1], 1), "a list of points"),
        (lambda: rwgm.embed(Line(), [0, 1], 2, 0, 1), "chance.order(n)"),
        (lambda: rwgm.embed(Line(), [0, 1], 2, [0, "1"], 1), "order[1]"),
        (lambda: rwgm.embed(Line(), [0, 1], 2, [0, 1], None), "beta"),
        (lambda: verify(4), 'call verify("lemma-4"'),
        (lambda: verify(["lemma-4"]), 'call verify("lemma-4"'),
        (lambda: verify("lemma-4", progress=True), "(done, total)"),
    ],
)
def test_the_refusal_says_what_to_give(call, advice):
    with pytest.raises(InputError, match=re.escape(advice)):
        call()


@pytest.mark.parametrize("option", ["max_servers", "max_height", "max_states", "workers"])
def test_the_limits_of_verify_are_numbers(option):
    with pytest.raises(InputError, match=f"{option}: it must be a number"):
        verify("lemma-4", **{option: [3]})


def test_numpy_arguments_give_the_same_tree_and_report():
    tree = rwgm.embed(Line(), np.array([0, 1, 5]), np.int64(2), np.array([1, 0, 2]), np.int64(1))
    assert repr(tree) == repr(embedding.embed(Line(), [0, 1, 5], 2, [1, 0, 2], 1))
    assert repr(rwgm.level([np.array([1]), np.array([2, 3])])) == repr(hst.level([[1], [2, 3]]))
    assert verify("lemma-4", max_servers=np.int8(21)) == verify("lemma-4", max_servers=21)


@pytest.mark.parametrize("own", [harmonic, hst.level, embedding.embed])
def test_a_checking_wrapper_reads_like_the_papers_function(own):
    public = getattr(rwgm, own.__name__)
    papers = inspect.signature(own)
    # The wrapper converts numbers, so it takes any numeral where the paper's takes a fraction.
    widened = [
        p.replace(annotation=Numeral) if p.annotation is Fraction else p
        for p in papers.parameters.values()
    ]
    assert inspect.signature(public) == papers.replace(parameters=widened)
    assert public.__doc__ == own.__doc__
