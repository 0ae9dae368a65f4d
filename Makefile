PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: demo test install lint benchmarks pin

demo: install
	$(BIN)/standbook serve --demo

test: install
	$(BIN)/pytest -n 2 --dist loadgroup $(TESTS)

install: $(INSTALLED)
	@$(BIN)/python -m standbook.reports.engine

$(INSTALLED): requirements-dev.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Standbook needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-deps --requirement requirements-dev.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

lint: export STANDBOOK_DATA := .venv/lint-data
lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

benchmarks: install
	$(BIN)/python -m benchmarks.quantify
	$(BIN)/python -m benchmarks.wizard
	$(BIN)/python -m benchmarks.inventory
	$(BIN)/python -m benchmarks.schedule
	$(BIN)/python -m benchmarks.simulation
	$(BIN)/python -m benchmarks.registry
	$(BIN)/python -m benchmarks.load

# Needs uv. Run it after changing the dependencies in pyproject.toml.
COMPILE := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml
pin:
	$(COMPILE) --output-file requirements.txt
	$(COMPILE) --extra dev --constraint requirements.txt --output-file requirements-dev.txt
