"""Speed and memory, as ratios measured in one run: python tests/measure/bench.py [SECTION…]."""

import os
import platform
import random
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from functools import partial
from importlib.util import find_spec
from itertools import product
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import rwgm
from rwgm import Chance, families
from rwgm.algorithms.runs import start
from rwgm.exact.budget import Budget
from rwgm.fast.embedding import embed_sites
from rwgm.fast.expectation.merging import merged_pairs
from rwgm.fast.search.nearest import site_search
from rwgm.paper.algorithm import RWGM as RWGM_OF_PAPER
from rwgm.paper.hst import default_lambda
from rwgm_check.coq.compiler import compiler_command
from rwgm_check.instances.listing import tree_instances
from rwgm_check.sweep.run import sweep
from rwgm_check.sweep.shards import checked_findings, statements

RWGM = [sys.executable, "-m", "rwgm_check"]


def timed(work, *arguments, repeat=1):
    """The least processor time that `work(*arguments)` takes in `repeat` calls."""

    def once():
        began = time.process_time()
        work(*arguments)
        return time.process_time() - began

    return min(once() for _ in range(repeat))


# A child's peak memory starts at its parent's size, so a small process stands in between.
METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


def run(*command, wall=False):
    """A command's seconds of processor time or of the clock, its peak MB, and its output."""
    began = time.perf_counter()
    printed = subprocess.check_output([sys.executable, "-c", METER, *map(str, command)], text=True)
    output, _, used = printed.rstrip().rpartition("\n")
    seconds, peak = map(float, used.split())
    return time.perf_counter() - began if wall else seconds, peak / 1024, output


def plane(n, seed):
    """So many seeded random points in a square of side 1,000."""
    generator = random.Random(seed)
    return [
        (round(1000 * generator.random(), 4), round(1000 * generator.random(), 4)) for _ in range(n)
    ]


def match_on_plane(folder, n):
    """Write n random servers and requests to the folder, and return the arguments to match them."""
    servers, requests = Path(folder, "servers.csv"), Path(folder, "requests.csv")
    for seed, path in enumerate([servers, requests]):
        path.write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in plane(n, seed)))
    return ["match", "--servers", servers, "--requests", requests, "--seed", 0]


def embedding():
    """Time the embedding of 20,000 points, against SHiP's if that is installed."""
    points = plane(20_000, 0)

    def ours():
        metric = rwgm.Euclidean(2, "1e-6")
        site_of, space = site_search(metric, metric.points(points, "points"))
        embed_sites(space, site_of, lam, Chance.seeded(0).order(len(space.points)), Fraction(3, 2))

    theirs = None
    if find_spec("SHiP"):  # it can crash, so it gets a process of its own
        with tempfile.NamedTemporaryFile("w") as file:
            print(*(f"{x} {y}" for x, y in points), sep="\n", file=file, flush=True)
            code = (
                f"import numpy, time, SHiP; X = numpy.loadtxt({file.name!r});"
                "t = time.perf_counter(); SHiP.SHiP(data=X, treeType='HST'); "
                "print(time.perf_counter() - t)"
            )
            theirs = min(float(run(sys.executable, "-c", code)[2].split()[-1]) for _ in range(3))
    for lam in default_lambda(len(points)), Fraction(2):
        seconds = timed(ours, repeat=3)
        against = f", {theirs / seconds:.1f}× faster than SHiP's {theirs:.1f} s" if theirs else ""
        print(f"embedding 20,000 points at λ = {lam}: {seconds:.2f} s{against}")


def scale():
    """Measure how the time of `match` grows with the servers, and with a tree's width."""
    found = []
    with tempfile.TemporaryDirectory() as folder:
        for n in 10_000, 100_000:
            command = match_on_plane(folder, n)
            found.append(run(*RWGM, *command))
        others = {name: run(*RWGM, *command, "--algorithm", name) for name in ("bbgn", "guarded")}
    (small, _, _), (large, memory, _) = found
    print(f"match 100,000 against 10,000: {large / small:.1f}× ({large:.0f} s, {memory:.0f} MB)")
    for name, (seconds, memory, _) in others.items():
        print(f"{name} on 100,000: {seconds / large:.2f}× the time of rwgm, {memory:.0f} MB")

    def per_request(width):
        matcher = start(rwgm.Uniform(), range(width), "rwgm", 0, "fast")
        return timed(lambda: [matcher.serve("x") for _ in range(width)]) / width

    print(f"a request, 100,000 wide against 1,000: {per_request(10**5) / per_request(1000):.1f}×")


def optimum():
    """Time the certified optimum against SciPy's assignment solver."""
    servers, requests = plane(2000, 0), plane(2000, 1)
    game, costs = (
        rwgm.Instance(rwgm.Euclidean(2, "1e-7"), servers, requests),
        cdist(requests, servers),
    )
    ours, theirs = (
        timed(rwgm.optimum, game, repeat=3),
        timed(linear_sum_assignment, costs, repeat=3),
    )
    print(f"certified optimum, 2,000 × 2,000: {ours / theirs:.1f}× SciPy's {theirs:.2f} s")


def networks():
    """Time `match` on a graph's edges against the same metric as a table."""

    def matched(flag, text, n):
        with tempfile.TemporaryDirectory() as folder:
            network, places = Path(folder, "network.csv"), Path(folder, "places.csv")
            network.write_text(text)
            places.write_text("node\n" + "".join(f"{k}\n" for k in range(n)))
            files = "--servers", places, "--requests", places, flag, network
            return run(*RWGM, "match", *files, "--seed", 0)[0]

    def metric(n):
        d = np.triu(np.random.default_rng(0).integers(10_000, 20_000, (n, n)), 1) / 100
        return (d + d.T).tolist()

    def table(d):
        return "".join(",".join(map(str, row)) + "\n" for row in d)

    for n in 400, 1000:
        d = metric(n)
        edges = "".join(f"{i},{j},{d[i][j]}\n" for i in range(n) for j in range(i))
        ratio = matched("--edges", edges, n) / matched("--distances", table(d), n)
        print(f"match on all edges between {n:,} points: {ratio:.1f}× the time on their table")
    seconds = matched("--distances", table(metric(2000)), 1)
    print(f"reading and checking a table of 2,000 rows: {seconds:.1f} s")


HARD = """
import sys, time, rwgm
game, began = rwgm.families.hard(*eval(sys.argv[1]), rwgm.Chance.seeded(0)), time.process_time()
try:
    rwgm.expected_turns(game, sys.argv[2])
except rwgm.LimitError:
    print("refused after", end=" ")
print(time.process_time() - began)
"""


def expectation():
    """Time exact expectations on the hard family against merging runs."""
    merging = timed(
        merged_pairs, families.hard(4, 2, Chance.seeded(0)), RWGM_OF_PAPER, Budget(10**9)
    )
    print(f"merging on hard 4^2: {merging:.1f} s")
    answered = (2, 6), (4, 3), (8, 2), (64, 1), (2, 8), (4, 4), (2, 10), (16, 2)
    cases = [("rwgm", size) for size in (*answered, (20, 2), (8, 3), (2, 11))]
    for name, size in *cases, ("mnp", (8, 2)), ("mnp", (4, 3)), ("guarded", (4, 3)):
        _, memory, output = run(sys.executable, "-c", HARD, size, name)
        note, _, seconds = output.rpartition(" ")
        share = f"{float(seconds) / merging:.2g}× merging, {memory:.0f} MB"
        print(f"{name} on hard {size[0]}^{size[1]}: {note} {float(seconds):.2f} s, {share}")


def sweeping():
    """Time `sweep` against checking one instance at a time, and with two workers."""
    sample = list(tree_instances(2, 4, 4))[::9]
    singly = timed(
        lambda: [
            f.holds
            for x in sample
            for c in statements()
            for f in checked_findings(c, {"instance": x})
        ]
    )
    ratio = 9 * singly / timed(sweep, 2, 4)
    print(
        f"sweep of height 2, n = 4: {ratio:.0f}× the instances a second of checking one at a time"
    )
    size = ["sweep", "--height", 2, "--servers"]
    one, two, small = (
        run(*RWGM, *size, 5, wall=True),
        run(*RWGM, *size, 5, "--workers", 2, wall=True),
        run(*RWGM, *size, 4),
    )
    print(f"at n = 5, two workers are {one[0] / two[0]:.2f}× faster than one ({one[0]:.0f} s)")
    print(f"its memory against n = 4: {one[1] / small[1]:.1f}× ({one[1]:.0f} MB)")


def adversary():
    """Time `worst` on 10 servers and 11 points, and against trying each sequence on fewer."""
    servers = [(star, leaf) for star, size in enumerate((3, 3, 4)) for leaf in range(size)]
    large = rwgm.Instance(rwgm.HST(4, 2), servers, [(3, 0)])
    print(f"worst on 10 servers and 11 points: {timed(rwgm.worst_case, large):.0f} s")
    small = rwgm.Instance(large.metric, servers[1:6], [(3, 0)])

    def each_sequence():
        for requests in product(small.servers + small.requests, repeat=5):
            game = rwgm.Instance(small.metric, small.servers, requests)
            rwgm.expected_cost(game), rwgm.optimum(game)

    ratio = timed(each_sequence) / timed(rwgm.worst_case, small, repeat=3)
    print(f"worst on 5 servers and 6 points: {ratio:.0f}× faster than trying each sequence")


def own_algorithm():
    """Measure what it costs to call a built-in algorithm from inside a user's."""
    plane = families.random_plane(1000, Chance.seeded(0))
    stars = families.hard(10, 3, Chance.seeded(0))
    for name, game, built_in in (
        ("Greedy", plane, rwgm.Greedy),
        ("Embedded", plane, rwgm.Embedded()),
        ("RWGM", stars, rwgm.RWGM),
    ):
        direct, wrapped = (
            timed(partial(rwgm.match, game, algorithm, seed=0), repeat=3)
            for algorithm in (built_in, lambda *given, inner=built_in: inner(*given))
        )
        print(f"{name} inside a user's algorithm, 1,000 servers: {wrapped / direct:.1f}× the time")


def verifying():
    """Time `verify`, with and without Coq."""
    plain = run(*RWGM, "verify", wall=True)[0]
    print(f"verify: {plain:.0f} s")
    if compiler_command():
        print(f"verify --coq: {run(*RWGM, 'verify', '--coq', wall=True)[0] / plain:.2f}× the time")


def against_release():
    """Compare with the `rwgm` command of another release, whose path is in RELEASED.

    The two take turns to go first, so that a change in the machine's load favours neither.
    """
    released = os.environ.get("RELEASED")
    if not released:
        print("against a release: set RELEASED to the path of its rwgm command")
        return
    # PYTHONPATH could make the release import this checkout.
    programs = {"ours": RWGM, "release": ["env", "-u", "PYTHONPATH", released]}
    with tempfile.TemporaryDirectory() as folder:
        stars = [(star, leaf) for star, size in enumerate((2, 3, 3)) for leaf in range(size)]
        rwgm.write_instance(rwgm.Instance(rwgm.HST(4, 2), stars, [(3, 0)]), Path(folder, "8.json"))
        commands = {
            "worst on 8 servers": ["worst", Path(folder, "8.json")],
            "match on 100,000 points": match_on_plane(folder, 100_000),
            "sweep of height 2, n = 4": ["sweep", "--height", 2, "--servers", 4],
            "verify": ["verify"],
        }
        for title, arguments in commands.items():
            seconds = {name: [] for name in programs}
            for name in "ours", "release", "release", "ours", "ours", "release":
                seconds[name].append(run(*programs[name], *arguments, wall=True)[0])
            ours, theirs = min(seconds["ours"]), min(seconds["release"])
            print(
                f"{title}: {ours / theirs:.2f}× the release's time ({ours:.1f} s, {theirs:.1f} s)"
            )


def oracle_against_release():
    """Compare the time of a right program's verdict with that of the release in RELEASED."""
    released = os.environ.get("RELEASED")
    if not released:
        return
    program = "--", "node", Path(__file__).parents[2] / "examples/oracle/rwgm.js"
    pinned = "taskset", "-c", max(os.sched_getaffinity(0))
    embedding = "--embedding", "--lambda=4"
    for our_flags, their_flags in ((), ()), (("--lambda=4",), ()), (embedding, embedding):
        ours = run(*pinned, *RWGM, "oracle", "--seed=0", *our_flags, *program, wall=True)[0]
        command = "env", "-u", "PYTHONPATH", released, "oracle", "--seed=0", *their_flags
        theirs = run(*pinned, *command, *program, wall=True)[0]
        title = " ".join(["oracle", *our_flags])
        print(f"{title}: {ours / theirs:.2f}× the release's time ({ours:.1f} s, {theirs:.1f} s)")


STYLES = (
    *("Direct own", "Halving", "Shuffling", "Reservoir", "SeedAtStart"),
    *("RejectionFromBits", "RejectionFromBytes", "RejectionSampling"),
)


def oracle():
    """Time the oracle on programs that draw their random numbers in different ways."""

    def judged(style):
        speak = [sys.executable, Path(__file__).parents[1] / "programs" / "speak.py"]
        # Waking an idle core makes the times vary fourfold.
        pinned = ["taskset", "-c", max(os.sched_getaffinity(0)), *RWGM]
        return run(*pinned, "oracle", "--seed=0", "--", *speak, *style.split())[0]

    print(f"oracle on a program that draws directly: {(direct := judged('Direct')):.1f} s")
    for style in STYLES:
        print(f"oracle on {style}: {judged(style) / direct:.1f}× the time")


if __name__ == "__main__":
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    for section in (
        embedding,
        scale,
        optimum,
        networks,
        expectation,
        sweeping,
        adversary,
        own_algorithm,
        verifying,
        against_release,
        oracle_against_release,
        oracle,
    ):
        if section.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            section()
