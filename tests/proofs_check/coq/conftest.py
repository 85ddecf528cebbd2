import os
import shlex
import shutil

import pytest

from helpers import ROOT
from rwgm_check.coq.compiler import require_coq


@pytest.fixture(autouse=True)
def _each_text_is_compiled_once(request, monkeypatch, tmp_path_factory):
    """The tests with Coq share what they compile. Each run of pytest starts from nothing."""
    if request.node.get_closest_marker("coq"):
        base = tmp_path_factory.getbasetemp()
        cache = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "coq"
        cache.mkdir(exist_ok=True)
        program, *arguments = require_coq()
        monkeypatch.setenv("COQ_COMMAND", shlex.join([shutil.which(program), *arguments]))
        monkeypatch.setenv("COQ_CACHE", str(cache))
        monkeypatch.setenv("PATH", str(ROOT / "tests/programs/cached"), prepend=os.pathsep)
