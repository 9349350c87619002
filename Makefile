PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready
SDKS := generated/clinical-one/src/clinical_one generated/ctrp/src/ctrp
PROGRAMS := build/programs

.PHONY: generate check test lint golden demo bench test-versions soak

generate: $(READY)
	$(BIN)/wirewright generate

check: $(READY)
	$(BIN)/wirewright validate
	$(BIN)/wirewright check

test: $(READY)
	$(BIN)/python -m pytest --numprocesses auto --dist loadfile

# The runtime's tests, on the lowest and then the newest libraries that an SDK allows.
# pydantic decides how old typing-extensions may be.
test-versions: $(READY)
	rm -rf $(VENV)/versions && mkdir $(VENV)/versions
	$(BIN)/python -c "import tomllib, sys; print(*tomllib.load(sys.stdin.buffer)['project']['dependencies'], sep='\n')" \
		< generated/ctrp/pyproject.toml > $(VENV)/versions/newest.txt
	sed '/^typing-extensions/!s/>=/==/' $(VENV)/versions/newest.txt > $(VENV)/versions/lowest.txt
	for end in $(VENV)/versions/lowest $(VENV)/versions/newest; do \
		$(BIN)/python -m pip install --quiet --target $$end --requirement $$end.txt && \
		$(BIN)/python -m pip list --path $$end && \
		PYTHONPATH=$$(cd $$end && pwd) $(BIN)/python -m pytest --numprocesses auto --dist loadfile tests/runtime || exit 1; \
	done

# The fault test with 100,000 calls. `make test` runs it with 1,000.
soak: $(READY)
	FAULT_TEST_CALLS=100000 $(BIN)/python -m pytest --numprocesses auto tests/runtime/test_under_faults.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/black --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy generator/wirewright benchmarks examples $(SDKS)
	$(BIN)/python -m tests.support.programs $(PROGRAMS)
	$(BIN)/mypy --allow-untyped-defs --allow-incomplete-defs $(PROGRAMS)
	$(BIN)/pyright --pythonpath $(BIN)/python examples $(PROGRAMS)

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
