"""python doubles.py T [HABIT]: Robust Matching in doubles, which is Permutation at T = 1.

A HABIT is a careless way with numbers: single, millionths, near-infinity or strict.
"""

import json
import struct
import sys

t = float(sys.argv[1])
habit = "".join(sys.argv[2:])


def number(text):
    """Read a number as a double, and round it as the habit says."""
    x = float(text)  # which cannot read "3/5"
    if habit == "single":
        return struct.unpack("f", struct.pack("f", x))[0]
    if habit == "millionths":
        return round(x, 6)
    return x


def distance(metric, a, b):
    """The distance between two points of a table, the line or the Manhattan plane."""
    if metric["type"] == "matrix":
        return number(metric["distances"][a][b])
    if metric["type"] == "line":
        a, b = [a], [b]
    return sum(abs(number(x) - number(y)) for x, y in zip(a, b, strict=True))


def serve(rows, owner, price):
    """Augment from the newest request along a cheapest path, and return the server at its end.

    This is Dijkstra's method on reduced costs. `rows` holds each request's distances, `owner` the
    request kept for each used server, and `price` the servers' dual variables.
    """
    infinity = 1e9 if habit == "near-infinity" else float("inf")
    reach = [infinity] * len(price)
    via = {}
    closed = set()
    r = len(rows) - 1
    start = 0
    while True:
        for s in set(range(len(price))) - closed:
            if (cost := start + t * rows[r][s] - price[s]) < reach[s]:
                reach[s], via[s] = cost, r
        end = min(set(range(len(price))) - closed, key=lambda s: reach[s])
        closed.add(end)
        if end not in owner:
            break
        r = owner[end]
        start = reach[end] - (rows[r][end] - price[end])
    for s in closed:
        price[s] -= reach[end] - reach[s]
    server_of = {r: s for s, r in owner.items()}
    s = end
    while s is not None:
        owner[s] = via[s]
        s = server_of.get(via[s])
    if habit == "strict":  # as if sums of decimals were exact
        for s, r in owner.items():
            assert all(rows[r][s] - price[s] <= d - p for d, p in zip(rows[r], price, strict=True))
    return end


for line in sys.stdin:
    message = json.loads(line)
    if message["op"] == "hello":
        reply = {"protocol": 1, "randomness": "own", "metrics": ["line", "manhattan", "matrix"]}
    elif message["op"] == "start":
        game = message
        rows = []
        owner = {}
        price = [0.0] * len(message["servers"])
        reply = {"ok": True}
    else:
        rows.append([distance(game["metric"], message["point"], s) for s in game["servers"]])
        reply = {"server": serve(rows, owner, price)}
    print(json.dumps(reply), flush=True)
