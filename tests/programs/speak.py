"""python speak.py NAME [own]: a matcher, an embedding or a bad habit, behind the protocol."""

import json
import math
import os
import random
import signal
import subprocess
import sys
import time

import matchers

name, own = sys.argv[1], "own" in sys.argv[2:]


def send(reply):
    print(json.dumps(reply), flush=name != "unflushed")


class Asking(random.Random):
    def _randbelow(self, k):
        send({"draw": k})
        return json.loads(sys.stdin.readline())["value"]


def misbehave():
    print("last words \x1b[31m[bold]", file=sys.stderr, flush=True)
    if name == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    elif name == "exit":
        sys.exit(3)
    elif name == "garbage":
        print("\x1b[2Jthinking...", flush=True)
    elif name == "wrong-type":
        send({"server": "0"})
    elif name == "no-newline":
        print('{"server": 0}', end="", flush=True)
    elif name == "closes-output":
        os.close(1)
    elif name == "empty-draw":
        send({"draw": 0})
    elif name == "children":
        child = subprocess.Popen(["sleep", "600"], start_new_session=True)
        os.write(
            os.open(sys.argv[2], os.O_WRONLY | os.O_CREAT), b"%d %d" % (os.getpid(), child.pid)
        )
    while name == "endless-line":
        print("x" * 65536, end="")
    while name == "endless-draws":
        Asking().randrange(2)
    time.sleep(600)


def embedding(d):
    """A star on the distinct points, which is a tree that dominates, and ways to spoil it."""
    far = max(map(max, d))
    tree = [[far * (x > 0) for x in row] for row in d]
    return {
        "star": tree,
        "shrinks": [[0.99 * x for x in row] for row in tree],
        "no-tree": d,
        "diagonal": [[far + 1] * len(d)] * len(d),
        "lopsided": [[x * (1 + (i < j)) for j, x in enumerate(row)] for i, row in enumerate(tree)],
        "not-a-number": [[math.nan] * len(d)] * len(d),
        "ragged": [[]] * len(d),
    }[name]


for line in sys.stdin:
    message = json.loads(line)
    if message["op"] == "hello":
        sys.stderr.write("noise\n" * 2_000_000 * (name == "flood"))
        send({"protocol": 1, "name": name, "randomness": "own" if own else "oracle"})
    elif message["op"] == "embed":
        send({"distances": embedding(message["distances"])})
    elif message["op"] == "start":
        rng = random.Random(message["seed"]) if own else Asking()
        game = getattr(matchers, name, matchers.Right)(None, message["servers"], rng)
        send({"ok": True})
    elif name[0].isupper() or name == "flood":
        send({"server": game.serve(message["point"])})
    else:
        misbehave()
