# Every target installs what it needs into .venv. `make help` lists them.

PYTHON ?= $(if $(filter Windows_NT,$(OS)),python,python3)
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

# pip leaves an editable install without bytecode, and compiling it takes longer than a short run.
PRECOMPILE = $(BIN)/python -m compileall -q language server
unexport PYTHONDONTWRITEBYTECODE

.PHONY: help demo test lint format docs bench fuzz test-install test-other-python test-windows
.PHONY: neovim syntax vscode vsix lint-vscode test-vscode screenshots
.PHONY: playground site runtime lint-playground test-playground

help: ## List the targets
	@$(PYTHON) -c "import re; [print(f'make {name:19}{text}') for name, text in \
		re.findall(r'(?m)^([a-z-]+):.*## (.*)', open('Makefile').read())]"

demo: .venv/base.installed ## Show the diagnostics of a wrong program, then run a right one
	$(BIN)/mez check examples/mez/mistakes.mez || test $$? = 1
	@echo
	$(BIN)/mez run examples/mez/primes.mez

test: lint .venv/neovim.installed ## Lint, check types and import rules, and run the tests
	$(BIN)/pytest -q -n auto

lint: .venv/dev.installed ## Only the lint, the types and the import rules
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/dev.installed ## Format the Python source
	$(BIN)/ruff format

docs: .venv/dev.installed ## Regenerate docs/diagnostics.md and the machines' instruction tables
	$(BIN)/python -m tests.docs.diagnostics_page
	$(BIN)/python -m tests.assembly.reference

bench: .venv/dev.installed .venv/bench.installed site ## Measure editing and running beside clangd, gcc and CPython
	$(BIN)/python -m tests.benchmarks

fuzz: .venv/dev.installed .venv/fuzz.installed ## Fuzz the parsers and assemblers, for MINUTES=10
	$(BIN)/python -m tests.fuzz $(or $(MINUTES),10)

test-install: .venv/dev.installed ## Install a wheel and a git URL elsewhere, and try the commands
	$(BIN)/pytest -q tests/install/installation.py

# The newest Python that pyenv or the PATH has, other than the one in .venv.
OTHER_PYTHON ?= $(shell $(BIN)/python -m tests.platforms.pythons)

test-other-python: .venv/dev.installed .venv/neovim.installed ## Run the tests on another Python too, or on OTHER_PYTHON=...
	@test -n "$(OTHER_PYTHON)" || { echo "There is no other Python 3.11 or newer here."; exit 1; }
	$(OTHER_PYTHON) -m venv .venv/other
	.venv/other/bin/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	ln -sf ../../bin/nvim .venv/other/bin/nvim
	.venv/other/bin/python -m compileall -q language server
	.venv/other/bin/pytest -q -n auto

# Wine is slow to start a server, so of their tests only those about files and processes run.
WINDOWS_TESTS = tests/cli tests/text tests/runtime/on_windows.py \
	$(addprefix tests/vm/test_,falling_back.py faults.py retyping.py) \
	$(addprefix tests/testing/test_,calling.py marking.py) \
	$(addprefix tests/lsp/test_,children.py run.py testing.py) \
	$(addprefix tests/dap/test_,breakpoints.py courses.py lifecycle.py)

test-windows: .venv/windows/installed runtime ## Run what depends on the platform on Windows Python, under Wine (needs micromamba)
	timeout 20m .venv/windows/python -m pytest -q -p no:cacheprovider $(WINDOWS_TESTS)

.venv/windows/installed: tests/platforms/install_windows.sh pyproject.toml | .venv/pyvenv.cfg
	PYTHON="$(CURDIR)/$(BIN)/python" sh $< $(@D)
	@touch $@

# The user's own Neovim, if it is new enough.
NVIM = $(shell nvim --clean --headless -c "execute has('nvim-0.11') ? 'quit' : 'cquit'" \
	</dev/null >/dev/null 2>&1 && echo nvim || echo $(BIN)/nvim)

neovim: .venv/neovim.installed ## Open an example in Neovim, with the plugin loaded
	$(NVIM) -u scripts/try_neovim.lua examples/mez/greeting.mez

syntax: .venv/base.installed ## Regenerate the Neovim plugin's keywords from the languages
	$(BIN)/python scripts/language_facts.py > neovim-plugin/lua/mez/languages.json

# The user's own Node, if it is new enough.
NODE := $(shell node -e "process.exitCode = +(parseInt(process.versions.node) < 20)" \
	>/dev/null 2>&1 && command -v npm >/dev/null || echo .venv/node.installed)
TOOLS = PYTHON="$(CURDIR)/$(BIN)/python" $(if $(NODE),PATH="$(CURDIR)/$(BIN):$$PATH")
NPM = $(TOOLS) npm --prefix vscode-extension
VSIX = vscode-extension/mez.vsix
NODE_MODULES = vscode-extension/node_modules/.package-lock.json
TEST_EDITOR = vscode-extension/.vscode-test/installed

vscode: vsix ## Build the VS Code extension and install it
	@if command -v code >/dev/null; then code --install-extension $(VSIX) --force; \
	else echo 'In VS Code, press F1, choose "Extensions: Install from VSIX" and pick $(VSIX)'; fi

vsix: $(NODE_MODULES) | .venv/pyvenv.cfg ## Only build it; TARGET=darwin-x64 adds that platform's Wasmtime
	$(NPM) run --silent package -- $(TARGET)

lint-vscode: $(NODE_MODULES) ## Check the extension with tsc, ESLint and Prettier
	$(NPM) run lint

test-vscode: vsix $(TEST_EDITOR) ## Test the extension in real VS Code (needs Linux, chromium and micromamba)
	$(NPM) test

screenshots: vsix site $(TEST_EDITOR) ## Take the pictures in docs/images again (needs the same)
	$(NPM) run screenshots
	$(TOOLS) npm --prefix playground run screenshot

INSTALLED = node_modules/.package-lock.json

playground: site ## Build the playground, and serve it to this computer
	$(TOOLS) npm --prefix playground run --silent serve

site: runtime playground/$(INSTALLED) ## Only build it, as static files in playground/dist
	$(TOOLS) npm --prefix playground run --silent build

runtime: runtime/$(INSTALLED) | .venv/pyvenv.cfg
	$(TOOLS) npm --prefix runtime run --silent build

lint-playground: $(NODE_MODULES) runtime/$(INSTALLED) playground/$(INSTALLED) ## Check it and the runtime as the extension is checked
	$(TOOLS) npm --prefix runtime run lint
	$(TOOLS) npm --prefix playground run lint

test-playground: site .venv/dev.installed ## Test the runtime in Node, and the site in Chromium (needs chromium)
	$(TOOLS) $(BIN)/pytest -q tests/runtime/on_node.py
	$(TOOLS) npm --prefix playground test

%/$(INSTALLED): %/package-lock.json | $(NODE)
	$(TOOLS) npm --prefix $* ci --ignore-scripts --no-audit --no-fund

$(TEST_EDITOR): vscode-extension/test/install-editor.sh | $(NODE)
	$(TOOLS) sh $< $(@D)
	@touch $@

.venv/pyvenv.cfg:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and \
		'MEZ needs Python 3.11 or newer. Name one, as in: make demo PYTHON=python3.12')"
	$(PYTHON) -m venv .venv || { rm -f $@; exit 1; }

.venv/base.installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@$(PRECOMPILE)
	@touch $@

# conda-forge's build where there is micromamba, else the unofficial one that the extra names.
ifneq ($(shell command -v micromamba),)
.venv/neovim.installed: | .venv/base.installed
	micromamba create --quiet --yes --override-channels --channel conda-forge \
		--prefix "$(CURDIR)/.venv/neovim" nvim=0.11
	ln -sf ../neovim/bin/nvim $(BIN)/nvim
	@touch $@
endif

# The stem names an extra of pyproject.toml.
.venv/%.installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@$(PRECOMPILE)
	@touch $@ .venv/base.installed
