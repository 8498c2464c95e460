# `make lab` opens the course, and `make test` checks everything. Both set up .venv first.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# Every kernel and server that a test starts would otherwise compile its modules again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: lab app test pytest quick lint bench notebooks manual

lab: $(VENV)/installed
	$(BIN)/inkbench lab

app: $(VENV)/installed
	$(BIN)/inkbench app

# Test processes share the cores, so each does its matrix products on one.
PYTEST := OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 $(BIN)/pytest -n auto --maxprocesses 4 \
	--dist loadfile --no-loadscope-reorder
QUICK := $(patsubst %,tests/test_%.py,contract dataset ink labels practice storage symbols) \
	$(addprefix tests/,formats preprocess features decompose vq matching hmm nets combine)

# Side by side, as mypy uses one core.
test: $(VENV)/installed-dev
	$(MAKE) --no-print-directory -j2 lint pytest

pytest: $(VENV)/installed-dev
	$(PYTEST) --nbval --nbval-current-env --nbval-sanitize-with tests/course/sanitize.cfg \
		--doctest-modules tests notebooks workbench --ignore notebooks/solutions \
		--ignore tests/benchmarks --ignore tests/manual --ignore tests/released/keep.py

# From files to recognizers, on generated ink alone.
quick: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/lint-imports --no-logo
	CI= INKBENCH_DATA= $(PYTEST) -q -rfE $(QUICK)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

bench: $(VENV)/installed-dev
	@for script in tests/benchmarks/bench_*.py; do echo "## $$script"; $(BIN)/python $$script || exit; echo; done

notebooks: $(VENV)/installed-dev
	$(BIN)/python tests/course/refresh.py notebooks/*.ipynb

manual: $(VENV)/installed-dev
	$(BIN)/python tests/manual/api_page.py
	PYTHONPATH=tests $(BIN)/python tests/manual/record_pictures.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Inkbench needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

# Most of these libraries' modules are never imported, so Python compiles only those that are.
$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable '.[dev]'
	touch $@ $(VENV)/installed
