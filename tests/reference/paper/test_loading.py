"""The paper's code stands alone, and the public names load when they are used."""

import subprocess
import sys

import pytest

import rwgm


def printed(source):
    run = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True, check=True)
    return run.stdout.split()


def test_the_paper_loads_only_itself_and_exact():
    loaded = printed("""
import importlib, pkgutil, sys, rwgm.paper
for module in pkgutil.iter_modules(rwgm.paper.__path__, "rwgm.paper."):
    importlib.import_module(module.name)
print(*sys.modules)
""")
    assert {name.split(".")[1] for name in loaded if name.startswith("rwgm.")} == {"paper", "exact"}
    assert not {"numpy", "pydantic", "z3"} & set(loaded)


def test_an_instance_of_the_paper_alone_still_draws_itself():
    assert printed("""
from rwgm.paper.game import Instance
from rwgm.paper.metric import Line
print(Instance(Line(), [0, 2], [1])._repr_svg_()[:4])
""") == ["<svg"]


@pytest.mark.parametrize("source", ["import rwgm; x = dir(rwgm)", "from rwgm import *; x = dir()"])
def test_the_public_names_are_listed_before_any_is_used(source):
    assert set(rwgm.__all__) <= set(printed(f"{source}; print(*x)"))


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="module 'rwgm' has no attribute 'expect'"):
        _ = rwgm.expect
