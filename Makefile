# Needs only Python 3.11 or later. Choose another with: make charts PYTHON=python3.13
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m uv pip install --quiet --python $(BIN)/python --compile-bytecode --constraint constraints.txt

.PHONY: charts setup test lint lowest newest benchmarks constraints reference

charts: .venv/.pierlib
	$(BIN)/python -m pierlib run

setup: .venv/.compiled

test: .venv/.test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(PYTEST_ARGS)

lint: .venv/.test
	$(BIN)/python -m ruff check
	$(BIN)/python -m ruff format --check
	$(BIN)/python -m mypy

# The default study, a design and the workflow's tests, on the lowest versions that pyproject.toml allows.
lowest: .venv/.uv
	.ci/try-versions lowest $(BIN)/python --resolution lowest-direct

# The same on the newest Python that is installed, with the newest version of every package.
newest: .venv/.uv
	.ci/try-versions newest "$$(.ci/newest-python)" --resolution highest

benchmarks: .venv/.bench
	$(BIN)/python -m benchmarks

# Writes docs/inputs.md and the JSON schemas again, from the Description on each input's field.
reference: .venv/.pierlib
	$(BIN)/python -m pierlib.reports.reference

constraints: .venv/.uv
	$(BIN)/python -m uv pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --output-file constraints.txt

.venv/.uv:
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'pierlib needs Python 3.11 or later')"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv
	touch $@

.venv/.pierlib: .venv/.uv pyproject.toml constraints.txt
	$(INSTALL) --editable .
	touch $@

# A trial design compiles its solvers, so that no later command waits for that.
.venv/.compiled: .venv/.pierlib
	$(BIN)/python -m pierlib design examples/viaduct.csv >/dev/null
	touch $@

.venv/.test .venv/.bench: .venv/.%: .venv/.compiled
	$(INSTALL) --editable '.[$*]'
	touch $@
