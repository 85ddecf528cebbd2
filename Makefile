PYTHON ?= python3
BIN := .venv/bin

.PHONY: verify prove test test-slow test-coq lint docs browser pages bench mutants

verify: .venv/core
	$(BIN)/rwgm verify

prove: .venv/core
	$(BIN)/rwgm verify --coq

test: .venv/dev
	$(BIN)/pytest -q -n 2

test-slow: .venv/dev
	$(BIN)/pytest -q -n 2 -m slow

test-coq: .venv/dev
	$(BIN)/pytest -q -n 2 -m coq tests/proofs_check/verify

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
	$(BIN)/pip install -q -c constraints.txt -e .
	touch $@

.venv/dev .venv/measure: .venv/core
	$(BIN)/pip install -q -c constraints.txt -e ".[$(@F)]"
	touch $@
