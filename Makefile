PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
NEW_ENOUGH := import sys; sys.exit(sys.version_info < (3, 11))

.PHONY: run test lint bench pictures commands FORCE

run: $(VENV)/.app
	$(BIN)/ikdemo $(ARGS)

test: $(VENV)/.test
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --maxprocesses 8 --dist worksteal -m "not thorough" $(ARGS)

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy

bench: $(VENV)/.peers $(VENV)/.robots $(VENV)/.fast
	$(BIN)/python -m benchmarks $(ARGS)

pictures: $(VENV)/.app
	for script in docs/pictures/*.txt; do \
	  $(BIN)/ikdemo render -c "exec $$script" --size 960x600 -o $${script%.txt} || exit 1; \
	done

commands: $(VENV)/.app
	$(BIN)/ikdemo run -c "help all" > commands.txt

# Checked on every run. An environment is made afresh if it is half made, too old, has lost its Python or is not of
# the PYTHON asked for; but no folder other than .venv is ever cleared. The stamp holds the checkout's path,
# so that moving the checkout installs again.
$(VENV)/.made: FORCE
	@fail() { echo "$$*" >&2; exit 1; }; \
	if ! $(BIN)/python -c 'import pip; $(NEW_ENOUGH)' 2>/dev/null || \
	  { [ "$(origin PYTHON)" != file ] && [ "$$($(PYTHON) --version 2>&1)" != "$$($(BIN)/python --version)" ]; }; then \
	  found=$$($(PYTHON) --version 2>&1) || \
	    fail "Cannot run $(PYTHON). Install Python 3.11 or later, or name one: make run PYTHON=python3.12"; \
	  $(PYTHON) -c '$(NEW_ENOUGH)' || \
	    fail "ikdemo needs Python 3.11 or later, and $(PYTHON) is $$found. Name a newer one: make run PYTHON=python3.12"; \
	  $(PYTHON) -c 'import venv, ensurepip' 2>/dev/null || \
	    fail "$(PYTHON) lacks the venv module. On Debian or Ubuntu: sudo apt install python3-venv"; \
	  [ $(VENV) = .venv ] || [ -z "$$(ls -A $(VENV) 2>/dev/null)" ] || \
	    fail "$(VENV) is not a working environment of $$found. Remove it, or name another folder with VENV="; \
	  echo "Making $(VENV) with $$found"; \
	  $(PYTHON) -m venv --clear $(VENV) || exit 1; \
	fi; \
	[ "$$(cat $@ 2>/dev/null)" = "$$(pwd -P)" ] || pwd -P > $@

$(VENV)/.app: pyproject.toml $(VENV)/.made
	$(BIN)/python -m pip install --quiet -e .
	touch $@

# One stamp for each extra of pyproject.toml that installs anything.
$(VENV)/.test $(VENV)/.lint $(VENV)/.robots $(VENV)/.fast $(VENV)/.peers: $(VENV)/.%: $(VENV)/.app
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	touch $@
