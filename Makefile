PYTHON ?= python3
BIN := .venv/bin

.PHONY: verify test lint docs

verify: .venv/core
	$(BIN)/rwgm verify

test: .venv/dev
	$(BIN)/pytest -q -n 2

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

docs: .venv/dev
	$(BIN)/sphinx-build -q -W -E -b html docs docs/_build
	$(BIN)/sphinx-build -q -W -b doctest -d docs/_build/.doctrees docs docs/_build/.doctest

.venv/core: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -c constraints.txt -e .
	touch $@

.venv/dev: .venv/core
	$(BIN)/pip install -q -c constraints.txt -e ".[dev]"
	touch $@
