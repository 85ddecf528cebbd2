"""python doubles.py T [HABIT]: Robust Matching in doubles, which is Permutation at T = 1."""

import json
import struct
import sys

t, habit = float(sys.argv[1]), "".join(sys.argv[2:])


def number(text):
    x = float(text)  # which cannot read "3/5"
    return {
        "single": struct.unpack("f", struct.pack("f", x))[0],
        "millionths": round(x, 6),
    }.get(habit, x)


def distance(metric, a, b):
    if metric["type"] == "matrix":
        return number(metric["distances"][a][b])
    if metric["type"] == "line":
        a, b = [a], [b]
    return sum(abs(number(x) - number(y)) for x, y in zip(a, b, strict=True))


def serve(rows, owner, price):
    """Dijkstra's method on reduced costs. `price` holds those of the servers."""
    far = 1e9 if habit == "near-infinity" else float("inf")
    reach, via, closed = [far] * len(price), {}, set()
    r, start = len(rows) - 1, 0
    while True:
        for s in set(range(len(price))) - closed:
            if (cost := start + t * rows[r][s] - price[s]) < reach[s]:
                reach[s], via[s] = cost, r
        closed.add(end := min(set(range(len(price))) - closed, key=reach.__getitem__))
        if end not in owner:
            break
        r = owner[end]
        start = reach[end] - (rows[r][end] - price[end])
    for s in closed:
        price[s] -= reach[end] - reach[s]
    server_of, s = {r: s for s, r in owner.items()}, end
    while s is not None:
        owner[s], s = via[s], server_of.get(via[s])
    if habit == "strict":  # as if sums of decimals were exact
        for s, r in owner.items():
            assert all(rows[r][s] - price[s] <= d - p for d, p in zip(rows[r], price, strict=True))
    return end


for line in sys.stdin:
    message = json.loads(line)
    if message["op"] == "hello":
        reply = {"protocol": 1, "randomness": "own", "metrics": ["line", "manhattan", "matrix"]}
    elif message["op"] == "start":
        game, rows, owner, price = message, [], {}, [0.0] * len(message["servers"])
        reply = {"ok": True}
    else:
        rows.append([distance(game["metric"], message["point"], s) for s in game["servers"]])
        reply = {"server": serve(rows, owner, price)}
    print(json.dumps(reply), flush=True)
