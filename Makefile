PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready
SDKS := generated/clinical-one/src/clinical_one generated/ctrp/src/ctrp

.PHONY: generate check test lint golden demo bench

generate: $(READY)
	$(BIN)/wirewright generate

check: $(READY)
	$(BIN)/wirewright validate
	$(BIN)/wirewright check

test: $(READY)
	$(BIN)/python -m pytest --numprocesses auto --dist loadfile

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/black --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy generator/wirewright benchmarks examples $(SDKS)

golden: generate
	$(BIN)/python -m tests.support.golden

demo: $(READY)
	$(BIN)/python -m examples.demo

bench: $(READY)
	$(BIN)/python -m benchmarks $(ARGS)

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
