"""How many processes can usefully run at once."""

import os
from collections.abc import Iterator
from fractions import Fraction
from math import ceil
from pathlib import Path

from rwgm.machine.cgroups import ROOT, group_folders, read_words


def _quotas(root: Path) -> Iterator[Fraction]:
    """Yield the processor time, in cores, of each control group that limits this process."""
    for folder in group_folders("cpu", root):
        version_1 = [folder / "cpu.cfs_quota_us", folder / "cpu.cfs_period_us"]
        words = read_words(folder / "cpu.max") or [w for f in version_1 for w in read_words(f)]
        match words:  # a group without a quota says "max" or -1
            case [quota, period] if quota.isdecimal() and period.isdecimal() and int(period):
                yield Fraction(int(quota), int(period))


def usable_cores(root: Path = ROOT) -> int:
    """The number of cores that this process may use, by its affinity and its container's quota.

    A part of a core counts as one.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min([cores or 1, *map(ceil, _quotas(root))]))
