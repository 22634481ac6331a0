PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-bounds lint browser

run: .venv/.run
	$(BIN)/skyhaul $(ARGS)

# A third worker uses the time in which the browser tests wait. Those are long, and so go first.
test: browser
	@sh .ci/get-osrm || echo "OSRM could not be installed; its tests will be skipped."
	$(BIN)/python -m planner.precompile
	$(BIN)/pytest -n 3 --dist loadfile --no-loadscope-reorder $(ARGS)

test-bounds: export NUMBA_BOUNDSCHECK = 1
test-bounds: .venv/.dev
	$(BIN)/python -m planner.precompile
	$(BIN)/pytest -n 2 tests/truck_drone/test_search.py tests/truck_drone/test_fleets.py \
	  tests/truck_drone/test_under_way.py $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	@sh .ci/get-biome
	.venv/biome/node_modules/.bin/biome lint --error-on-warnings

browser: .venv/.dev
	@sh .ci/get-chromium $(BIN)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@ .venv/.run
