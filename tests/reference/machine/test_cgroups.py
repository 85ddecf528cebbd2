"""A container's limits on memory and cores are seen, in made-up copies of the kernel's files."""

import os
import resource

import pytest

from rwgm.machine import memory
from rwgm.machine.cores import usable_cores

GIB = 2**30
V1 = "5:memory:/pod/job\n4:cpu,cpuacct:/pod/job\n3:cpuset:/other\n0::/\n"
V2 = "0::/pod/job\n"


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """Lays out the files of a machine with 16 GiB, and 8 cores that the process may run on."""
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    monkeypatch.setattr(os, "sysconf", {"SC_PHYS_PAGES": 16, "SC_PAGE_SIZE": GIB}.get)
    monkeypatch.setattr(resource, "getrlimit", lambda _: (resource.RLIM_INFINITY,) * 2)

    def lay_out(membership, files):
        texts = {f"sys/fs/cgroup/{name}": f"{text}\n" for name, text in files.items()}
        if membership:
            texts["proc/self/cgroup"] = membership
        for name, text in texts.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        return tmp_path

    return lay_out


@pytest.mark.parametrize(
    ("membership", "files", "gib"),
    [
        (None, {}, 16),
        ("nonsense\n", {"memory.max": GIB}, 16),
        ("0::/\n", {"memory.max": GIB}, 1),
        ("0::/../elsewhere\n", {"memory.max": GIB}, 16),
        (V2, {"pod/job/memory.max": "max", "other/memory.max": GIB}, 16),
        (V2, {"pod/job/memory.max": 2 * GIB, "pod/memory.max": 4 * GIB}, 2),
        (V2, {"pod/job/memory.max": "max", "pod/memory.max": 4 * GIB}, 4),
        (V1, {"memory/pod/job/memory.limit_in_bytes": 2**63 - 4096}, 16),
        (V1, {"memory/pod/memory.limit_in_bytes": 3 * GIB}, 3),
        (V1, {"memory/memory.limit_in_bytes": 2 * GIB}, 2),
    ],
)
def test_the_lowest_limit_on_memory_counts(machine, membership, files, gib):
    assert memory.available(machine(membership, files)) == gib * GIB - memory.PROGRAM


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        (None, {}, 8),
        (V2, {"pod/job/cpu.max": "max 100000"}, 8),
        (V2, {"pod/job/cpu.max": "250000 100000"}, 3),
        (V2, {"pod/job/cpu.max": "400000 100000", "pod/cpu.max": "10000 100000"}, 1),
        (V2, {"pod/job/cpu.max": "6400000 100000"}, 8),
        (V2, {"pod/job/cpu.max": "1 0"}, 8),
        (V1, {"cpu/pod/cpu.cfs_quota_us": -1, "cpu/pod/cpu.cfs_period_us": 100000}, 8),
        (V1, {"cpu/pod/cpu.cfs_quota_us": 200000, "cpu/pod/cpu.cfs_period_us": 100000}, 2),
        (V1, {"cpu/other/cpu.cfs_quota_us": 1, "cpu/other/cpu.cfs_period_us": 1}, 8),
    ],
)
def test_the_lowest_limit_on_cores_counts(machine, membership, files, cores):
    assert usable_cores(machine(membership, files)) == cores
