"""Objects that a user may have pickled, each with a use of it.

Run with a release, `python -m released.pickles COMMIT` records its pickles and what each use gave.
"""

import pickle
import sys
from base64 import b64encode

from released import answer, observe

INSTANCES = ["LINE", "TREE", "STAR", "PLANE", "TABLE", "GRAPH"]
INSTANCES += [f"on({metric}(), [(1, 2)], [(3, 4)])" for metric in ("Geo", "Manhattan")]
INSTANCES += ["read_instance('examples/adversary.json')"]
ANYWHERE = ["Embedded()", "Embedded(rule=MNP, lam=2)", "Guarded()", "discretized(Greedy)"]
ANYWHERE += ["Greedy", "Permutation", "partial(Robust, t=2)"]
RESULTS = ["compare(LINE, runs=2)", "match(TREE, seed=1)", "solve_game(TABLE)", "worst_case(TABLE)"]
RESULTS += ["embed(Line(), [0, 1], 2, [0, 1], 1)", "traces(RWGM, TREE)"]

#: Each object, with a call that uses it under the name x.
USES = {
    **dict.fromkeys(INSTANCES, "x, optimum(x), match(x, seed=1), expected_cost(x)"),
    **dict.fromkeys(ANYWHERE, "match(LARGE_PLANE, x, seed=1), expected_cost(LINE, x)"),
    **dict.fromkeys(
        ["RWGM", "MNP", "BBGN"], "match(LARGE_TREE, x, seed=1), expected_cost(TREE, x)"
    ),
    **dict.fromkeys(RESULTS, "x"),
    "Guarded()(Line(), range(40), Chance.seeded(1))": "served(x, [7, 7, 7])",
    "RWGM(Uniform(), range(40), Chance.seeded(1))": "served(x, [77, 77, 77])",
    "verify('matching-cost', instance=TREE)": "statuses(x)",
    "sweep(1, 1)": "totals(x)",
}


def recorded():
    """Yield each object that this release can make and pickle, with its pickle and its use."""
    known = answer.names()
    for made, use in USES.items():
        try:
            known["x"] = eval(made, known)
            stored = b64encode(pickle.dumps(known["x"])).decode()
        except (NameError, AttributeError, ValueError):
            continue
        yield made, {"pickle": stored, "use": use, "answer": answer.answer(use, known)}


if __name__ == "__main__":
    observe.store(sys.argv[1], "pickles", dict(recorded()))
