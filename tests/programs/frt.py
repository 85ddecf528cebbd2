"""python frt.py [HABIT…]: Theorem 1 on the line, and its random tree, with ways to spoil both.

The habits are these, and the name of a class of matchers.py, which then plays on the tree:
own               uses a generator of its own
seeded            seeds a generator with one draw at the start of each game
brittle           exits on a single point, and on equal points
fixed-when-large  draws nothing for over 16 points
short             reports edges of a third of their length
chain             embeds in a path
secretive         does not reveal its tree
no-beta           has a random order, but radii that are fixed multiples of the least distance
from-diameter     the same, with radii that are fixed shares of the diameter
absolute          the same, with radii that are 0.7 times the powers of 4
four-betas        draws β from only four values
same-tree         seeds its generator alike for every tree
star              embeds in a star
sloppy-when-many  looks at only the first 256 servers for the nearest
sloppy-when-late  goes via the nearest unused server once 100 requests are served
one-short         overlooks the last of over 64 servers
modest            forgets to say that it embeds
table-only        takes no metric but a table
corrupted         crashes on three servers, but only after a game with one
unused            goes via the nearest unused server
"""

import json
import math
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


def first_radius(least, diameter, rng):
    """The radius of the level above the leaves, from `least` up to 4 times that."""
    if "no-beta" in habits:
        return least
    if "four-betas" in habits:
        return least * rng.choice([1, 1.5, 2, 3])
    if "from-diameter" in habits or "absolute" in habits:
        radius = 0.7 if "absolute" in habits else 0.37 * (diameter or 1)
        return radius * 4 ** math.ceil(math.log(least / radius, 4))
    return least * rng.choice([1, 2]) * (1 + rng.randrange(2**30) / 2**30)


def embed(d, rng):
    """A random 4-HST over the table of distances, as the protocol's `tree`."""
    order = list(range(len(d)))
    unit = min((x for row in d for x in row if x), default=1)
    if "brittle" in habits and (len(d) == 1 or sum(row.count(0) for row in d) > len(d)):
        sys.exit("no least distance")
    if "fixed-when-large" not in habits or len(d) <= 16:
        rng = random.Random(5) if "same-tree" in habits else rng
        rng.shuffle(order)
        unit = first_radius(unit, max(map(max, d)), rng)
    if "star" in habits:
        return {"lambda": 4, "unit": max(map(max, d)) or 1, "leaves": [[r.index(0)] for r in d]}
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


def distances_from(point):
    """The distances from a point to the servers of the current game."""
    if metric["type"] == "matrix":
        return [float(metric["distances"][point][s]) for s in servers]
    return [abs(float(point) - float(s)) for s in servers]


sizes = set()
for line in sys.stdin:
    message = json.loads(line)
    if "seed" in message:
        rng = random.Random(message["seed"]) if "own" in habits else OracleRandom()
        if "seeded" in habits:
            rng = random.Random(rng.randrange(2**32))
    if message["op"] == "hello":
        randomness = "own" if "own" in habits else "oracle"
        metrics = ["matrix" if "table-only" in habits else "line"]
        hello = {"protocol": 1, "randomness": randomness, "metrics": metrics}
        send(hello | {"embeds": "modest" not in habits})
    elif message["op"] == "embed":
        d = message["distances"]
        send({"distances": chain(d) if "chain" in habits else distances(embed(d, rng))})
    elif message["op"] == "start":
        sizes.add(len(message["servers"]))
        assert not {1, 3} <= sizes or "corrupted" not in habits
        metric, servers, served = message["metric"], message["servers"], 0
        if metric["type"] == "hst":
            tree = {"leaves": servers}
        else:
            tree = embed([distances_from(x) for x in servers], rng)
        rule = next((getattr(matchers, x) for x in habits if x[0].isupper()), matchers.Right)
        game = rule(None, tree["leaves"], rng)
        send({"ok": True} if "secretive" in habits else {"ok": True, "tree": tree})
    elif metric["type"] == "hst":
        send({"server": game.serve(message["point"])})
    else:
        served += 1
        is_sloppy = "unused" in habits or ("sloppy-when-late" in habits and served > 100)
        among = game.free if is_sloppy else range(len(servers))
        among = among[:256] if "sloppy-when-many" in habits else among
        among = among[:-1] if "one-short" in habits and len(servers) > 64 else among
        row = distances_from(message["point"])
        least = min(row[s] for s in among)
        via = rng.choice([s for s in among if row[s] == least])
        send({"server": game.serve(tree["leaves"][via]), "via": via})
