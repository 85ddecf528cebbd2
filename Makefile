PYTHON ?= python3
BIN := .venv/bin

NEWER_PYTHON ?= $(shell command -v python3.15 || command -v python3.14)
PYTEST := $(BIN)/pytest -q -n 2

# The tests start hundreds of Pythons. Each module is compiled once, when it is first imported.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: verify prove test test-all test-slow test-coq test-newer test-wheel
.PHONY: lint docs browser pages bench mutants

verify: .venv/core
	$(BIN)/rwgm verify

prove: .venv/core
	$(BIN)/rwgm verify --coq

test: .venv/dev
	$(PYTEST) --dist worksteal

# The quick tests come first, to fail early. Two jobs at a time then keep the cores busy while one
# waits. `docs` checks all claims and proofs from nothing, as `prove` does.
test-all: test
	$(MAKE) -j 2 test-slow browser test-coq test-newer test-wheel lint

test-slow: .venv/dev
	$(PYTEST) --dist loadgroup -m slow

test-coq: .venv/dev
	$(PYTEST) --dist worksteal -m coq tests/proofs_check/coq

test-newer: .venv/core
ifeq ($(NEWER_PYTHON),)
	@echo "skipped: no newer Python was found; set NEWER_PYTHON to one"
else
	$(NEWER_PYTHON) -m venv --clear .venv/newer
	.venv/newer/bin/pip install -q --no-compile -c constraints.txt -e ".[test,docs]"
	.venv/newer/bin/pytest -q -n 2 --dist worksteal
endif

test-wheel: .venv/core
	.ci/wheel

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

docs: .venv/dev
	$(BIN)/sphinx-build -q -W -E -b html docs docs/_build
	$(BIN)/sphinx-build -q -W -b doctest -d docs/_build/.doctrees docs docs/_build/.doctest

browser: docs
	$(BIN)/pytest -q -m browser tests/docs

pages: .venv/dev
	PYTHONPATH=docs/_ext $(BIN)/python -m companion.plain_pages

bench: .venv/measure
	$(BIN)/python tests/measure/bench.py

mutants: .venv/measure
	$(BIN)/python tests/measure/mutants.py

.venv/core: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q --no-compile -c constraints.txt -e .
	touch $@

.venv/dev .venv/measure: .venv/core
	$(BIN)/pip install -q --no-compile -c constraints.txt -e ".[$(@F)]"
	touch $@
