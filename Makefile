PYTHON ?= python3
BIN := .venv/bin

.PHONY: verify test test-long lint fuzz sweep benchmark notebooks

verify: .venv/installed
	$(BIN)/rss-exact verify

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto --dist loadfile -m "not long"

test-long: .venv/installed-dev
	$(BIN)/pytest -q -n auto --dist loadfile -m long

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy rss_exact derivations benchmarks examples fuzz notebooks
	$(BIN)/lint-imports --no-cache

fuzz: .venv/installed
	$(BIN)/python -m fuzz $(FUZZ)

sweep: .venv/installed-dev
	$(BIN)/python -m fuzz.sweep

notebooks: .venv/installed-dev
	$(BIN)/python notebooks/renew.py

benchmark: .venv/installed-dev
	for script in benchmarks/bench_*.py; do $(BIN)/python $$script || exit 1; done

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -e .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[dev]'
	touch $@
