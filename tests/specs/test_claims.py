import json
from dataclasses import replace
from fractions import Fraction
from hashlib import sha256
from itertools import islice, product
from pathlib import Path
from random import Random

import pytest

from helpers import content, tree, uniform
from rwgm.files.json.instance_file import from_json
from rwgm_check.verify.evidence import completions, judge
from rwgm_check.verify.floats import refusing_floats
from rwgm_check.verify.report import records as report
from rwgm_check.verify.scopes.symbolic import symbolic
from rwgm_specs.claim import Over
from rwgm_specs.registry import claims

STORED = Path(__file__).parent / "claims.json"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"needs": ("lemma-99",)}, "do not exist"),
        ({"repair": "lemma-99"}, "do not exist"),
        ({"needs": ("moves",)}, "cycle"),
        ({"function": claims()["projection"].function}, "one id"),
    ],
)
def test_the_registry_refuses_a_tangle(monkeypatch, change, message):
    monkeypatch.setattr(
        "rwgm_specs.proofs.moves.harmonic_log", replace(claims()["harmonic-log"], **change)
    )
    with pytest.raises((LookupError, ValueError), match=message):
        claims.__wrapped__()


PROBES = {
    "instance": [
        uniform("a", "x"),
        uniform("ab", ""),
        uniform("ab", "xa"),
        from_json(content("line", [4, 4], [4])),
        from_json(content("hst", [[], []], [[]])),
        uniform("ab", "a"),
        uniform("abcde", "xbyzd"),
        uniform("abcd", "xyab"),
        uniform("abcd", "bxa"),
        uniform("aabbc", "xaaac"),
        tree("00 01 02 10 11", "03 00 01 20 10", 3),
        tree("00 01 10", "20 00", 3),
        tree("000 010 100 101 101", "001 000 010 200", "5/2"),
        from_json(content("line", [0, 2, 7], [1, 0, 3])),
    ],
    "n": [1, 4],
    "k": [2],
}


def probes(claim):
    names = claim.parameters
    if names[0] == "rungs":
        rows = [(1, 1, 2, Fraction(3)), (1, 2, 1, Fraction(5, 2))]
        keys = "rungs", "groups", "size", "lam"
        return [dict(zip(keys, row, strict=True), method="fast") for row in rows]
    if names[0] in PROBES:
        return [{names[0]: value} for value in PROBES[names[0]]]
    if claim.over in (Over.REALS, Over.INDUCTION):
        first = [1, 2, 3] if claim.over is Over.INDUCTION else [-1, 0, 1, 2]
        rows = product(first, *[[-1, 0, 1, 2]] * (len(names) - 1))
        return [dict(zip(names, row, strict=True)) for row in rows]
    shape = symbolic(claim, thorough=False)[-1]
    return [shape.build(Random(k).choices(range(3), k=shape.numbers)) for k in range(60)]


def fingerprint(claim):
    """The cases that pass the preconditions, the last in full, and a digest of all their sides."""
    cases = [case for x in probes(claim) for case in islice(completions(claim, x, "e"), 60)]
    sides = ["; ".join(map(str, report.sides(judge(claim, case)))) for case in cases]
    digest = sha256("\n".join(sides).encode()).hexdigest()[:12]
    after = list(claims())[list(claims()).index(claim.id) - 1]
    return [claim.section.paper, claim.kind, after, len(cases), sides[-1], digest]


@pytest.mark.parametrize("name", claims())
def test_no_claim_is_renamed_weakened_or_narrowed_unnoticed(name):
    stored = json.loads(STORED.read_text("utf-8"))
    assert stored.keys() <= claims().keys()
    with refusing_floats():
        assert fingerprint(claims()[name]) == stored[name]


if __name__ == "__main__":  # after a deliberate change, run this file and read the diff
    rows = (json.dumps({k: fingerprint(c)}, ensure_ascii=False)[1:-1] for k, c in claims().items())
    STORED.write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")
