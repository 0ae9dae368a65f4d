PYTHON ?= python3
# LOWEST=1 takes the lowest versions that pyproject.toml allows, into an environment of their own.
VENV := .venv$(if $(LOWEST),-lowest)
PINS := requirements$(if $(LOWEST),-lowest)
BIN := $(VENV)/bin
INSTALL := $(BIN)/pip install --quiet --no-deps --no-compile
# The tools and Standbook itself are compiled as they are first imported, which has to be kept.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test quick install tools lint benchmarks pin

demo: install
	$(BIN)/standbook serve --demo

# Two of the three workers begin with tests that mostly wait for a browser or a server.
test: tools
	$(BIN)/pytest -n 3 --dist loadgroup --no-loadscope-reorder $(TESTS)

quick: tools
	$(BIN)/pytest -n 2 --dist loadgroup -m quick $(TESTS)

install: $(VENV)/installed
	@$(BIN)/python -m standbook.reports.engine

tools: install $(VENV)/installed-tools

$(VENV)/installed: $(PINS).txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Standbook needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(INSTALL) --requirement $(PINS).txt
	$(INSTALL) --editable .
	@# pip would compile on one core, and the libraries' own tests too. Like pip, this passes over a file that fails.
	test -f $@ || $(BIN)/python -m compileall -qq -j 0 -x '/site-packages/.*/tests/' $(VENV)/lib || true
	touch $@

$(VENV)/installed-tools: $(PINS)-dev.txt | $(VENV)/installed
	$(INSTALL) --requirement $(PINS)-dev.txt
	touch $@

lint: export STANDBOOK_DATA := $(VENV)/lint-data
lint: tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

benchmarks: tools
	$(BIN)/python -m benchmarks.estimate
	$(BIN)/python -m benchmarks.quantify
	$(BIN)/python -m benchmarks.wizard
	$(BIN)/python -m benchmarks.periods
	$(BIN)/python -m benchmarks.parcels
	$(BIN)/python -m benchmarks.inventory
	$(BIN)/python -m benchmarks.schedule
	$(BIN)/python -m benchmarks.matching
	$(BIN)/python -m benchmarks.simulation
	$(BIN)/python -m benchmarks.printing
	$(BIN)/python -m benchmarks.registry
	$(BIN)/python -m benchmarks.load

# Needs uv. Run it after changing the dependencies in pyproject.toml.
COMPILE := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml
pin:
	$(COMPILE) --output-file requirements.txt
	$(COMPILE) --extra dev --constraint requirements.txt --output-file requirements-dev.txt
	$(COMPILE) --resolution lowest-direct --output-file requirements-lowest.txt
	$(COMPILE) --extra dev --constraint requirements-lowest.txt --output-file requirements-lowest-dev.txt
