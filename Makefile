# Each target sets up .venv first if needed. docs/building.md has the same steps for Windows.
PYTHON ?= python3
BIN := .venv/bin
LIFELAWS := $(BIN)/lifelaws
GRIDS ?= $(wildcard book/*/grids/*.yml)

export OMP_NUM_THREADS = 1
export OPENBLAS_NUM_THREADS = 1

.PHONY: book pdf student lab grids ledger record test chromium lint unit check-ledger nbval browser reruns course quick-grids
.NOTPARALLEL:

book: .venv/installed
	$(LIFELAWS) build

pdf: .venv/installed
	$(LIFELAWS) pdf

student: .venv/installed
	$(LIFELAWS) notebooks --student

# The notebooks are written once, so that work saved in them stays. Delete lab/ to start afresh.
lab: .venv/installed
	$(BIN)/python -m pip install --quiet -c requirements.txt "jupyterlab>=4"
	test -d lab || $(LIFELAWS) notebooks --out lab
	$(BIN)/jupyter lab --notebook-dir lab $(LAB_OPTIONS)

ledger: .venv/installed
	$(LIFELAWS) ledger --refresh

record: .venv/installed
	$(LIFELAWS) check --refresh

grids: .venv/installed
	@test -n "$(GRIDS)" || { echo "There is no grid to run."; exit 1; }
	@set -e; for grid in $(GRIDS); do \
		$(LIFELAWS) run --grid $$grid --out _build/grids/$$(echo $$grid | cut -d/ -f2)/$$(basename $$grid .yml); \
	done

test: chromium lint nbval book check-ledger reruns course browser unit

chromium:
	@for name in chromium chromium-browser google-chrome "$$CHROMIUM"; do \
		command -v "$$name" >/dev/null && exit 0; \
	done; \
	echo "The tests need Chromium. On Debian: sudo apt-get install chromium"; \
	echo "Elsewhere, install Chromium or Chrome and set CHROMIUM to its executable."; exit 1

lint: .venv/installed
	$(LIFELAWS) notebooks
	$(BIN)/ruff check . _build/notebooks/*.ipynb _build/notebooks/*/*.ipynb
	$(BIN)/ruff format --check . _build/notebooks/*.ipynb _build/notebooks/*/*.ipynb
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

unit: .venv/installed
	$(BIN)/pytest -n auto

check-ledger: .venv/installed
	$(LIFELAWS) ledger

quick-grids: .venv/installed
	$(MAKE) grids GRIDS="$(wildcard book/*/grids/*-quick.yml)"

reruns: .venv/installed
	$(BIN)/pytest -q -n auto -m reruns tests/book/test_reruns.py

# After `nbval` or `book`, this finds every page in the cache, and runs only the exercises.
course: .venv/installed
	$(BIN)/pytest -q -n auto -m course tests/course

# Executes every page, and compares what it shows with the record. `book` then reuses these runs.
nbval: .venv/installed
	$(BIN)/pytest -q -n auto --dist loadfile --nbval book

browser: chromium book
	$(BIN)/pytest -q -n auto -m site tests/site

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed; try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt -e .
	touch $@
