"""What a user can see of rwgm, through its public names and its command line alone.

Each release's folder holds the answers that its own code gave. To write one, install that commit,
put `tests` on its path, and run `python -m released.observe COMMIT` and `released.pickles` likewise
from the project's root. Never write a folder with a later commit.
"""

import inspect
import io
import json
import re
import shlex
import sys
import tempfile
from contextlib import chdir, redirect_stdout, suppress
from fractions import Fraction
from functools import partial
from hashlib import sha256
from importlib import import_module
from pathlib import Path

import rwgm
from rwgm_check.cli import main

HERE = Path(__file__).parent
FILES = [f"examples/{name}.json" for name in ("tree", "uniform", "line", "star")]
ROADS = "--servers examples/vans.csv --requests examples/jobs.csv"
INPUTS = [
    *FILES,
    "--servers examples/stations.csv --requests examples/calls.csv",
    f"{ROADS} --distances examples/distances.csv",
    f"{ROADS} --edges examples/roads.csv",
]
NAMES = ["rwgm", "mnp", "greedy", "permutation", "robust"]
GAME = shlex.quote((HERE.parents[1] / FILES[0]).read_text())
FIRST_COMMANDS = [
    *(f"expect {file} --algorithm {name} --distribution" for file in FILES for name in NAMES),
    *(f"expect {file} --lambda 5/2" for file in FILES),
    *(f"match {x} --algorithm {a} --seed {k}" for x in INPUTS for a in NAMES for k in (1, 2)),
    *(f"compare {x} --runs 5 --seed 3 --shuffle" for x in INPUTS),
    *(f"compare --family {x} --size 20 --runs 3 --seed 4" for x in ("uniform", "star", "line")),
    f"match {INPUTS[4]} --seed 1 --max-pairs 0 --lambda 2",
    "game examples/star.json",
    "game examples/star.json --algorithm greedy",
    "sweep --height 1 --servers 5",
    "sweep --height 3 --servers 2",
    "verify --list",
    "verify lemma-4",
    "verify pull-apart",
    *(f"verify --instance {file}" for file in FILES),
    *(
        f"oracle --seed 5 --bias 12 --replay {GAME} -- PYTHON tests/programs/speak.py {program}"
        for program in ("Right", "Right own", "ProportionalDescent", "ServerUsedTwice", "exit")
    ),
    "oracle --seed 5 --embedding --max-stretch 2 -- PYTHON tests/programs/speak.py star",
]
SUCCESSORS = ["bbgn", "guarded"]
VARIANT = "--algorithm examples/variant.py"
SECOND_COMMANDS = [
    *(f"expect {file} --algorithm {name} --distribution" for file in FILES for name in SUCCESSORS),
    *(f"match {x} --algorithm {a} --seed {k}" for x in INPUTS for a in SUCCESSORS for k in (1, 2)),
    f"match {INPUTS[4]} --seed 0",
    f"expect {FILES[0]} {VARIANT}:Fullest",
    f"expect {FILES[2]} {VARIANT}:anywhere",
    f"match {INPUTS[4]} {VARIANT}:anywhere --seed 1",
    "game examples/star.json --algorithm bbgn",
    "verify --claims examples/variant.py",
    "verify twice-the-optimum --claims examples/conjecture.py",
]
DATA = "tests/released/data"
GEOJSON = f"--servers {DATA}/stations.geojson --requests {DATA}/calls.geojson"
TIMED = f"--servers examples/stations.csv --requests {DATA}/timed.csv"
CLAIMS = "--claims examples/conjecture.py"
THIRD_COMMANDS = [
    *(f"worst {FILES[3]} --algorithm {name}" for name in NAMES + SUCCESSORS),
    *(f"worst {file} --algorithm greedy --random-order" for file in FILES[1:]),
    "worst examples/adversary.json",
    f"worst {FILES[0]} --lambda 5/2 {VARIANT}:Fullest",
    *(
        f"{start} --method {method}"
        for start in (
            *(f"expect {file}" for file in FILES[::2]),
            *(f"match {x} --algorithm {a} --seed 1" for x in INPUTS[::4] for a in ("rwgm", "mnp")),
            f"compare {FILES[0]} --runs 3 --seed 3",
        )
        for method in ("reference", "fast")
    ),
    *(f"match {TIMED} --seed 1 --order-by {columns}" for columns in ("rank", "at", "day,time")),
    f"match {GEOJSON} --seed 1",
    f"match {GEOJSON} --seed 1 --order-by rank --algorithm guarded",
    f"compare {GEOJSON} --runs 3 --seed 3",
    f"sweep --height 1 --servers 4 {CLAIMS}",
    "sweep --height 2 --servers 2 --claims examples/variant.py",
]
COMMANDS = {
    "da6643e": FIRST_COMMANDS,
    "23fb09e": FIRST_COMMANDS + SECOND_COMMANDS,
    "cbc32a7": FIRST_COMMANDS + SECOND_COMMANDS + THIRD_COMMANDS,
}

#: The sweeps of which each release left a half-finished checkpoint, by that file's name.
SWEEPS = {f"checkpoint-{h}-{n}": f"sweep --height {h} --servers {n}" for h, n in [(1, 5), (3, 2)]}
CHECKPOINTS = {release: dict(SWEEPS) for release in COMMANDS}
CHECKPOINTS["cbc32a7"] |= {"checkpoint-claims": f"sweep --height 1 --servers 4 {CLAIMS}"}

FIRST_MODULES = ["rwgm", "rwgm_check.testing"]
SECOND_MODULES = ["rwgm.families", "rwgm_specs"]
SECOND_MODULES += [f"rwgm_check.{name}" for name in ("instances", "sweep", "verify")]
MODULES = dict.fromkeys(COMMANDS, FIRST_MODULES + SECOND_MODULES) | {"da6643e": FIRST_MODULES}


def printed(*arguments):
    with chdir(HERE.parents[1]), redirect_stdout(io.StringIO()) as out, suppress(SystemExit):
        main([sys.executable if word == "PYTHON" else str(word) for word in arguments])
    return out.getvalue()


def document(command, *more):
    name, *rest = shlex.split(command)
    return json.loads(printed(name, "--json", *rest, *more).replace(sys.executable, "PYTHON"))


def flags(release):
    commands = {command.split()[0] for command in COMMANDS[release]} | {"vectors"}
    return {
        name: dict.fromkeys(re.findall(r"^  (?:-\w, )?(--[\w-]+)", printed(name, "--help"), re.M))
        for name in sorted(commands)
    }


def _parameters(function):
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        [p.name, p.kind.name, None if p.default is p.empty else _named(p.default)] for p in found
    ]


def _named(value):
    return getattr(value, "__name__", repr(value))


def signatures(release):
    """Each public name, and each public member of a class, with its parameters."""
    found = {}
    for module in map(import_module, MODULES[release]):
        for name in module.__all__:
            value = getattr(module, name)
            key = name if module.__name__ in FIRST_MODULES else f"{module.__name__}.{name}"
            found[key] = _parameters(value)
            for base in value.__mro__ if inspect.isclass(value) else ():
                for member in vars(base) if base.__module__.startswith("rwgm") else ():
                    if not member.startswith("_"):
                        found[f"{key}.{member}"] = _parameters(getattr(value, member))
    return found


def vectors(release):
    with tempfile.TemporaryDirectory() as folder:
        files = [
            json.loads(Path(name).read_text()) for name in document("vectors", folder)["files"]
        ]
    return {
        case["slug"]: sha256(json.dumps(case, sort_keys=True).encode()).hexdigest()[:16]
        for file in files
        for case in file.get("cases", [])
    }


def runs(release):
    """Seeded games from Python, of the built-in algorithms and of a user's that call them."""
    chance = rwgm.Chance.seeded(6)

    def instance(metric, width):
        points = [[chance.below(width) for _ in "xyz"] for _ in range(120)]
        return rwgm.Instance(metric, points[:60], points[60:])

    tree, space = instance(rwgm.HST(3, 3), 4), instance(rwgm.Manhattan(3), 9)
    algorithms = {
        "rwgm": (tree, rwgm.RWGM),
        "mnp": (tree, rwgm.MNP),
        "greedy": (space, rwgm.Greedy),
        "robust": (space, partial(rwgm.Robust, t=Fraction(2))),
        "embedded": (space, rwgm.Embedded()),
        "embedded mnp": (space, rwgm.Embedded(rule=rwgm.MNP, lam=2)),
        "discretized": (space, rwgm.discretized(rwgm.Permutation)),
    }
    if release != "da6643e":
        few = rwgm.Instance(tree.metric, tree.servers[:12] * 2, tree.requests[:24])
        algorithms |= {
            "bbgn": (tree, rwgm.BBGN),
            "guarded": (space, rwgm.Guarded(c=1)),
            "guarded rwgm": (tree, rwgm.Guarded(background=rwgm.RWGM, c="1/2")),
            "few rwgm": (few, rwgm.RWGM),
            "few mnp": (few, rwgm.MNP),
            "few partial": (few, partial(rwgm.RWGM, trace=None)),
            "few discretized": (few, rwgm.discretized(rwgm.MNP)),
            "few last": (few, rwgm.Embedded(ties=lambda tied, chance: tied[-1])),
        }
    return {
        name: [
            list(rwgm.play(game, algorithm, rwgm.Chance.seeded(7))),
            list(rwgm.match(game, algorithm, seed=7)),
            list(rwgm.match(game, lambda *given, inner=algorithm: inner(*given), seed=7)),
        ]
        for name, (game, algorithm) in algorithms.items()
    }


def store_half_finished(release, name, command):
    """Stop the sweep half way, which leaves its checkpoint."""
    from rwgm_check.sweep import sweep

    def stop_half_way(done, total):
        if 2 * done >= total:
            raise rwgm.RwgmError

    height, servers, *claims = command.split()[2::2]
    options = {"checkpoint": HERE / release / f"{name}.json", "progress": stop_half_way}
    with suppress(rwgm.RwgmError):
        sweep(int(height), int(servers), claims=next(iter(claims), None), **options)


def store(release, name, content):
    rows = (json.dumps({key: value}, ensure_ascii=False)[1:-1] for key, value in content.items())
    (HERE / release / f"{name}.json").write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")


if __name__ == "__main__":
    release = sys.argv[1]
    for observation in flags, signatures, vectors, runs:
        store(release, observation.__name__, observation(release))
    store(release, "commands", {command: document(command) for command in COMMANDS[release]})
    for name, command in CHECKPOINTS[release].items():
        store_half_finished(release, name, command)
