import gc
import json
from dataclasses import dataclass
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.constants_ast import Constants

from helpers import REQUESTS, SERVERS
from rwgm_check.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
gc.set_threshold(100_000)  # as the command does: collecting would keep walking the large caches


@pytest.fixture(autouse=True, scope="session")
def _same_examples_in_any_order():
    """Hypothesis borrows literals from whatever modules are loaded, and the tests draw widely."""
    with patch("hypothesis.internal.conjecture.providers._get_local_constants", Constants):
        yield


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run the `rwgm` command in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def file(tmp_path):
    """Write bytes, text or JSON content to a file, and give its path."""

    def write(content, name="instance.json"):
        if not isinstance(content, str | bytes):
            content = json.dumps(content)
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


@pytest.fixture
def match(cli, file):
    """Run `rwgm match` with greedy on CSV files of these contents."""

    def run(servers=SERVERS, requests=REQUESTS, *flags, **others):
        files = {"servers": servers, "requests": requests} | others
        named = [part for k, text in files.items() for part in (f"--{k}", file(text, f"{k}.csv"))]
        return cli("match", *named, "--algorithm", "greedy", "--seed", 1, "--json", *flags)

    return run


@pytest.fixture
def crosshair_here(monkeypatch):
    """Run CrossHair in this process, where it sees the claims that a test makes or spoils."""
    from rwgm_check.verify.engines import crosshair_worker, symbolic

    monkeypatch.setattr(symbolic, "explore_in_worker", crosshair_worker.explore)
