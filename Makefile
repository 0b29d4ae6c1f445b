PYTHON ?= python3
BIN := .venv/bin
LOWEST_TESTS := tests/app/test_pages.py tests/io/test_array_files.py tests/io/test_workbooks.py tests/teaching/test_lesson_format.py

.PHONY: run test test-all test-lowest lint

run: .venv/.app
	$(BIN)/python -m streamlit run app.py

test: .venv/.dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist loadfile -m "not slow"

# The seed sweeps, the simulated students, and the other browser tests, after the quick tests.
test-all: test
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist loadfile -m slow

# Every page, and the readers that rest on a library, with the lowest version of each dependency that we allow.
test-lowest: .venv-lowest/.installed
	OPENBLAS_NUM_THREADS=1 .venv-lowest/bin/python -m pytest -n 2 --dist loadfile $(LOWEST_TESTS)

lint: .venv/.dev node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	npx biome check --error-on-warnings
	npx tsc

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.app: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -r requirements.txt
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --no-compile -e ".[dev]"
	touch $@ .venv/.app

.venv-lowest/.installed: pyproject.toml
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) -c 'import tomllib; print(*tomllib.load(open("$<", "rb"))["project"]["dependencies"], sep="\n")' \
		| sed 's/>=/==/' > .venv-lowest/requirements.txt
	.venv-lowest/bin/python -m pip install --no-compile -r .venv-lowest/requirements.txt hypothesis openpyxl pytest pytest-xdist
	touch $@

node_modules/.installed: package.json
	npm install --no-package-lock --no-audit --no-fund
	touch $@
