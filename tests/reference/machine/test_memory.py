"""What would not fit in the memory is refused before it is built."""

import resource

import pytest

import rwgm
from helpers import content
from rwgm.machine import memory

GIB = 2**30


@pytest.fixture
def capped(monkeypatch):
    """Leaves 128 MiB beside the program."""
    monkeypatch.setattr(resource, "getrlimit", lambda _: (memory.PROGRAM + GIB // 8,) * 2)


@pytest.mark.parametrize(
    ("written", "told"),
    [
        (lambda: content("line", [1.5] * 600_000), "600,001 values would need about 0.65 GiB"),
        (lambda: content("line", [*range(80_000)]), "80,000 servers and requests would need"),
        (lambda: content("hst", [[k] * 500 for k in range(100)]), "100 servers and requests"),
    ],
)
def test_an_instance_file(cli, file, capped, written, told):
    run = cli("match", file(written()))
    assert (run.status, told in run.err, "the limit of 0.62 GiB" in run.err) == (2, True, True)


def test_a_list_is_not_read_to_its_end(match, capped):
    assert "69,000 rows or more would need" in match("x\n" + "1\n" * 80_000 + "\0").err


@pytest.mark.slow
def test_a_tall_embedding(capped):
    with pytest.raises(rwgm.LimitError, match="at this λ, the 502 levels"):
        rwgm.random_embedding(rwgm.Line(), range(20_000), "1.02", seed=0)


def test_without_a_cap_the_machines_memory_counts():
    memory.require_memory(GIB // 4, "this")
    with pytest.raises(rwgm.LimitError):
        memory.require_memory(2**60, "this")
