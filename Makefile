PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: run test quick lint docs benchmarks

run: $(VENV)/.run
	$(BIN)/underfoot run configs/example.yaml --out out/example

test: $(VENV)/.test
	$(BIN)/pytest --numprocesses 2 --dist loadfile

quick: $(VENV)/.test
	$(BIN)/pytest --numprocesses 2 --dist loadfile -m "not slow"

benchmarks: $(VENV)/.test
	$(BIN)/python -m benchmarks

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Rewrites the site-file reference, the page of flags and the JSON Schema from the code.
docs: $(VENV)/.run
	$(BIN)/python docs/make_reference.py

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: try make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/pip
	@echo "Installing into $(VENV), which takes a minute or two the first time."
	$(BIN)/pip install --quiet --prefer-binary --editable .
	@touch $@

$(VENV)/.test $(VENV)/.lint: $(VENV)/.%: $(VENV)/.run
	$(BIN)/pip install --quiet --prefer-binary --editable '.[$*]'
	@touch $@
