# Every target sets up what it needs. Experiments read treebanks from $(DEPPARSE_DATA) when it
# is set, and otherwise fetch them into data/.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready

.PHONY: run test lint tables bench-eisner clean

run: $(READY)
	mkdir -p build
	$(BIN)/depparse train data/sample-train.conllu --kind c -o build/sample.depparse
	$(BIN)/depparse parse -m build/sample.depparse < data/sample.txt
	$(BIN)/depparse parse -m build/sample.depparse data/sample-test.conllu -o build/sample.conllu
	$(BIN)/depparse eval data/sample-test.conllu build/sample.conllu

test: $(READY)
	$(BIN)/python -m pytest

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

tables: $(READY)
	$(BIN)/python -m scripts.eisner_tables

bench-eisner: $(READY)
	$(BIN)/python -m scripts.bench_eisner

clean:
	rm -rf build $(VENV)

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[test,lint]'
	touch $@
