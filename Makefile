# Every target installs what it needs into .venv. `make help` lists them.

PYTHON ?= $(if $(filter Windows_NT,$(OS)),python,python3)
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

# pip leaves an editable install without bytecode, and compiling it takes longer than a short run.
PRECOMPILE = $(BIN)/python -m compileall -q language server
unexport PYTHONDONTWRITEBYTECODE

.PHONY: help demo test lint format docs bench test-install

help: ## List the targets
	@$(PYTHON) -c "import re; [print(f'make {name:14}{text}') for name, text in \
		re.findall(r'(?m)^([a-z-]+):.*## (.*)', open('Makefile').read())]"

demo: .venv/base.installed ## Show the diagnostics of a wrong program, then run a right one
	$(BIN)/mez check examples/mez/mistakes.mez || test $$? = 1
	@echo
	$(BIN)/mez run examples/mez/primes.mez

test: lint ## Lint, check types and import rules, and run the tests
	$(BIN)/pytest -q -n auto

lint: .venv/dev.installed ## Only the lint, the types and the import rules
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/dev.installed ## Format the Python source
	$(BIN)/ruff format

docs: .venv/dev.installed ## Regenerate docs/diagnostics.md from the catalogue
	$(BIN)/python -m tests.docs.diagnostics_page

bench: .venv/dev.installed .venv/bench.installed ## Measure editing and running beside clangd, gcc and CPython
	$(BIN)/python -m tests.benchmarks

test-install: .venv/dev.installed ## Install a wheel and a git URL elsewhere, and try the commands
	$(BIN)/pytest -q tests/install/installation.py

.venv/pyvenv.cfg:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and \
		'MEZ needs Python 3.11 or newer. Name one, as in: make demo PYTHON=python3.12')"
	$(PYTHON) -m venv .venv || { rm -f $@; exit 1; }

.venv/base.installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@$(PRECOMPILE)
	@touch $@

# The stem names an extra of pyproject.toml.
.venv/%.installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@$(PRECOMPILE)
	@touch $@ .venv/base.installed
