PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt --editable
# Bytecode is written on first use. Without it, each of a sweep's workers would take twice as long to start.
unexport PYTHONDONTWRITEBYTECODE
OLDEST_TESTS := tests/analysis tests/formats tests/peers tests/tracking tests/sweeps/test_sweeping.py tests/sweeps/test_slurm.py

.PHONY: reproduce test test-slow test-oldest lint notebook performance docs bench compare dashboard

reproduce: .venv/.base
	$(BIN)/kclique reproduce

test: .venv/.dev
	$(BIN)/pytest -n 2 --dist loadfile

test-slow: .venv/.dev
	$(BIN)/pytest -m slow -n 2 --dist loadfile

# With every library at its lower bound. The tests are those that reach the libraries, and few kernels.
test-oldest: .venv/.dev
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/oldest
	$(BIN)/uv pip install --quiet --python .venv/oldest --resolution lowest-direct --editable '.[peers,parquet,bench]'
	$(BIN)/uv pip install --quiet --python .venv/oldest --constraint constraints.txt hypothesis nbclient playwright pytest pytest-xdist
	.venv/oldest/bin/pytest -n 2 --dist loadfile $(OLDEST_TESTS)
	.venv/oldest/bin/pytest -m slow tests/sweeps/test_slurm.py -k 'same_answers or starts_again'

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
