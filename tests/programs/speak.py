"""python speak.py NAME [own]: a matcher, an embedding or a bad habit, behind the protocol.

A NAME with a capital is a class of matchers.py. With `own`, it asks the oracle for no draws.
"""

import json
import math
import os
import random
import signal
import subprocess
import sys
import time

import matchers

name = sys.argv[1]
own_randomness = "own" in sys.argv[2:]


def send(reply):
    print(json.dumps(reply), flush=name != "unflushed")


class OracleRandom(random.Random):
    """A generator that asks the oracle for each integer."""

    def _randbelow(self, k):
        send({"draw": k})
        return json.loads(sys.stdin.readline())["value"]


def misbehave():
    """Show the named bad habit in place of an answer, and then hang."""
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
        pid_file = os.open(sys.argv[2], os.O_WRONLY | os.O_CREAT)
        os.write(pid_file, b"%d %d" % (os.getpid(), child.pid))
    elif name == "endless-line":
        while True:
            print("x" * 65536, end="")
    elif name == "endless-draws":
        while True:
            OracleRandom().randrange(2)
    time.sleep(600)


def embedding(d):
    """The distances of a dominating star on the distinct points, or those of the named mistake."""
    n = len(d)
    diameter = max(map(max, d))
    star = [[diameter if x > 0 else 0 for x in row] for row in d]
    return {
        "star": star,
        "shrinks": [[0.99 * x for x in row] for row in star],
        "no-tree": d,
        "diagonal": [[diameter + 1] * n] * n,
        "lopsided": [[star[i][j] * (2 if i < j else 1) for j in range(n)] for i in range(n)],
        "not-a-number": [[math.nan] * n] * n,
        "ragged": [[]] * n,
    }[name]


for line in sys.stdin:
    message = json.loads(line)
    if message["op"] == "hello":
        if name == "flood":
            sys.stderr.write("noise\n" * 2_000_000)
        send({"protocol": 1, "name": name, "randomness": "own" if own_randomness else "oracle"})
    elif message["op"] == "embed":
        send({"distances": embedding(message["distances"])})
    elif message["op"] == "start":
        rng = random.Random(message["seed"]) if own_randomness else OracleRandom()
        game = getattr(matchers, name, matchers.Right)(None, message["servers"], rng)
        send({"ok": True})
    elif name[0].isupper() or name == "flood":
        send({"server": game.serve(message["point"])})
    else:
        misbehave()
