PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt --editable

.PHONY: reproduce test test-slow lint notebook performance docs bench compare dashboard

reproduce: .venv/.base
	$(BIN)/kclique reproduce

test: .venv/.dev
	$(BIN)/pytest -n 2 --dist loadfile

test-slow: .venv/.dev
	$(BIN)/pytest -m slow -n 2 --dist loadfile

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

notebook: .venv/.notebooks
	$(BIN)/jupyter lab notebooks

performance: .venv/.dev
	$(BIN)/python -m benchmarks.performance $(ONLY)

docs: .venv/.base
	$(BIN)/python docs/update_tables.py

bench dashboard: .venv/.bench
	$(BIN)/python benchmarks/track.py $@

compare: .venv/.bench
	$(BIN)/python benchmarks/track.py compare "$(BASE)"

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "kclique needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	@touch $@

.venv/.dev .venv/.notebooks .venv/.bench: .venv/.%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[$*]'
	@touch $@ .venv/.base
