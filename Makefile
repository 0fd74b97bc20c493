PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint bench pictures commands

run: $(VENV)/.app
	$(BIN)/ikdemo $(ARGS)

test: $(VENV)/.test
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/.peers $(VENV)/.robots
	$(BIN)/python -m benchmarks $(ARGS)

pictures: $(VENV)/.app
	$(BIN)/ikdemo render snake -c "exec docs/readme-gif.txt" --size 960x600 -o docs/ikdemo.gif
	$(BIN)/ikdemo render humanoid --size 960x600 -o docs/humanoid.png

commands: $(VENV)/.app
	$(BIN)/ikdemo run -c "help all" > commands.txt

$(VENV)/.app: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet -e .
	touch $@

# One stamp for each extra of pyproject.toml.
$(VENV)/.test $(VENV)/.lint $(VENV)/.robots $(VENV)/.meshes $(VENV)/.peers: $(VENV)/.%: $(VENV)/.app
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	touch $@
