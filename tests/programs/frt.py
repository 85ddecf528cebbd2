"""python frt.py [HABIT…]: Theorem 1 on the line, and its random tree, with ways to spoil both.

The habits are these, and the name of a class of matchers.py, which then plays on the tree:
own               uses a generator of its own
seeded            seeds a generator with one draw at the start of each game
brittle           exits on a single point, and on equal points
fixed-when-large  draws nothing for over 16 points
short             reports edges of a third of their length
chain             embeds in a path
secretive         does not reveal its tree
unused            goes via the nearest unused server
"""

import json
import random
import sys

import matchers

habits = sys.argv[1:]


def send(reply):
    print(json.dumps(reply), flush=True)


class OracleRandom(random.Random):
    """A generator that asks the oracle for each integer."""

    def _randbelow(self, k):
        send({"draw": k})
        return json.loads(sys.stdin.readline())["value"]


def embed(d, rng):
    """A random 4-HST over the table of distances, as the protocol's `tree`."""
    order = list(range(len(d)))
    unit = min((x for row in d for x in row if x), default=1)
    if "brittle" in habits and (len(d) == 1 or sum(row.count(0) for row in d) > len(d)):
        sys.exit("no least distance")
    if "fixed-when-large" not in habits or len(d) <= 16:
        rng.shuffle(order)
        unit *= rng.choice([1, 2]) * (1 + rng.randrange(2**30) / 2**30)
    leaves = [[] for _ in d]
    radius = unit / 4
    while radius < max(map(max, d)):
        for row, leaf in zip(d, leaves, strict=True):
            leaf.insert(0, next(centre for centre in order if row[centre] <= radius))
        radius *= 4
    return {"lambda": 4, "unit": unit / (3 if "short" in habits else 1), "leaves": leaves}


def distances(tree):
    """The table of the distances between the leaves of such a tree."""

    def apart(a, b):
        height = next((len(a) - k for k in range(len(a)) if a[k] != b[k]), 0)
        return 2 * tree["unit"] * (4**height - 1) / 3

    return [[apart(a, b) for b in tree["leaves"]] for a in tree["leaves"]]


def chain(d):
    """The distances along the path through the points in their order, which is a tree."""
    along = [sum(d[k][k + 1] for k in range(i)) for i in range(len(d))]
    return [[abs(x - y) for x in along] for y in along]


for line in sys.stdin:
    message = json.loads(line)
    if "seed" in message:
        rng = random.Random(message["seed"]) if "own" in habits else OracleRandom()
        if "seeded" in habits:
            rng = random.Random(rng.randrange(2**32))
    if message["op"] == "hello":
        randomness = "own" if "own" in habits else "oracle"
        send({"protocol": 1, "randomness": randomness, "metrics": ["line"], "embeds": True})
    elif message["op"] == "embed":
        d = message["distances"]
        send({"distances": chain(d) if "chain" in habits else distances(embed(d, rng))})
    elif message["op"] == "start":
        servers = [*map(float, message["servers"])]
        tree = embed([[abs(x - y) for x in servers] for y in servers], rng)
        rule = next((getattr(matchers, x) for x in habits if x[0].isupper()), matchers.Right)
        game = rule(None, tree["leaves"], rng)
        send({"ok": True} if "secretive" in habits else {"ok": True, "tree": tree})
    else:
        among = game.free if "unused" in habits else range(len(servers))
        row = {s: abs(servers[s] - float(message["point"])) for s in among}
        via = rng.choice([s for s in row if row[s] == min(row.values())])
        send({"server": game.serve(tree["leaves"][via]), "via": via})
