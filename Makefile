PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: run test test-all compiled lint install-check

run: .venv/runtime  ## Serve the demo at http://127.0.0.1:8000
	$(BIN)/chargeslot serve --demo

# There are more processes than two cores, since many tests wait for a server or a browser.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses 3

test: compiled  ## All but the slow tests, which tests/conftest.py picks out
	$(PYTEST) --dist worksteal -m 'not slow'

test-all: compiled .venv/generator/installed .venv/ocpp-rpc/installed  ## Every test, and packaging
	$(PYTEST) --dist loadfile
	$(BIN)/python .ci/install_check.py

# Or each test's server would do it.
compiled: .venv/dev
	$(BIN)/python -m compileall -q app tests
	$(BIN)/python -c 'from app.planning.standalone import load_queue; load_queue()'

lint: .venv/dev .venv/js-lint/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python .ci/js/lint.py

install-check: .venv/dev  ## Install a wheel and a git URL elsewhere, and use each
	$(BIN)/python .ci/install_check.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15) and "Chargeslot needs Python 3.11 to 3.14: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/runtime: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

.venv/dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[dev]'
	@touch $@ .venv/runtime

# Apart from the rest, since it needs older releases of httpx and typer.
.venv/generator/installed: | $(BIN)/python
	$(PYTHON) -m venv .venv/generator
	.venv/generator/bin/python -m pip install --quiet openapi-python-client==0.29.1
	@touch $@

# An OCPP client that others wrote. Without npm, its test is skipped.
.venv/ocpp-rpc/installed: | $(BIN)/python
	if command -v npm >/dev/null; then \
	    npm install --silent --prefix .venv/ocpp-rpc --no-package-lock --ignore-scripts \
	        ocpp-rpc@2.2.1 && touch $@; \
	fi

# The linters of the pages. They build nothing that is served.
.venv/js-lint/installed: Makefile | $(BIN)/python
	@command -v npm >/dev/null || { echo "make lint needs Node.js and npm" >&2; exit 1; }
	npm install --silent --prefix .venv/js-lint --no-package-lock --ignore-scripts --save-exact \
	    @biomejs/biome@2.6.11 typescript@5.9.3 openapi-typescript@7.13.0
	@touch $@
