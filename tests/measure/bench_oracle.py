"""What each way of drawing costs behind the oracle: python tests/measure/bench_oracle.py [STYLE…].

Each run is the whole command, start-up included, with the oracle and the program on one core.
"""

import json
import os
import resource
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

SPEAK = [sys.executable, Path(__file__).parents[1] / "programs" / "speak.py"]
STYLES = [
    "Direct own",
    "Halving",
    "Shuffling",
    "Reservoir",
    "RejectionFromBits",
    "RejectionFromBytes",
    "RejectionSampling",
    "SeedAtStart",
]


def cpu_seconds():
    used = resource.getrusage(resource.RUSAGE_CHILDREN)  # the oracle, and the program that it reaps
    return used.ru_utime + used.ru_stime


def judged(style, seed):
    """The CPU time, the time on the clock, and the messages of one passing run."""
    pin = None
    if hasattr(os, "sched_setaffinity"):  # waking an idle core makes the times vary fourfold
        pin = partial(os.sched_setaffinity, 0, {max(os.sched_getaffinity(0))})
    flags = ["oracle", "--json", f"--seed={seed}", "--", *SPEAK, *style.split()]
    cpu, clock = cpu_seconds(), time.perf_counter()
    run = subprocess.run(
        [sys.executable, "-m", "rwgm_check", *flags], capture_output=True, preexec_fn=pin
    )
    assert run.returncode == 0, run
    return cpu_seconds() - cpu, time.perf_counter() - clock, json.loads(run.stdout)["messages"]


def oracle(styles=STYLES, seed=0):
    cpu, clock, messages = direct = judged("Direct", seed)
    print(f"oracle, Direct: {cpu:.1f} s of CPU, {clock:.1f} s, {messages:,} messages", flush=True)
    for style in styles:
        found = judged(style, seed)
        cpu, clock, messages = (a / b for a, b in zip(found, direct, strict=True))
        ratios = f"{cpu:.1f}× the CPU time, {clock:.1f}× the time, {messages:.1f}× the messages"
        print(f"oracle, {style}: {ratios}", flush=True)


if __name__ == "__main__":
    oracle(sys.argv[1:] or STYLES)
