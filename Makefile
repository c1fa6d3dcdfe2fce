# Every target sets up what it needs. Experiments read treebanks from $(DEPPARSE_DATA) when it
# is set, and otherwise fetch them into data/.
PYTHON ?= python3
VENV ?= .venv
# The benchmark looks here for the peers' models, and trains those that are missing.
PEERS ?= build/peers
ROUNDS ?= 3
# An earlier commit for the benchmark to run beside this one.
AGAINST ?=
# An English transformer for it to run too. `make bundle-en` leaves one here.
TRANSFORMER ?= $(wildcard build/en/teacher.depparse)
MINUTES ?= 60
# The training and test files, or folders, of another phrase-structure treebank.
TREES ?=
# Plain text for distillation and rehearsal, in a folder for each language: en, la and tr.
TEXT ?=
# For the benchmark of threads: a folder with five million words of English in .txt files.
ENGLISH ?=
# For the benchmark of searching: a Python of version 3.12 or later that has treesearch-ud.
TREESEARCH ?=
# A file of CaRB's gold triples, and a script that scores a second file against it.
CARB ?=
# For a bundled model: files or folders of plain text to learn from, and files of sentences not to.
SOURCES ?=
EXCLUDE ?=
# For the multilingual teacher and the other languages' scores: folders that have a folder for each treebank, such as de_gsd.
LANGUAGES ?=
# For a quicker multilingual teacher: the codes of the only languages to learn, and how many words.
ONLY ?=
WORDS ?=
# A model whose network is kept, so that only its tokenizer and lemmatizer are trained again.
NETWORK ?=
# What pip installs before the `transformer` extra, which would otherwise bring CUDA on Linux.
TORCH ?= torch --index-url https://download.pytorch.org/whl/cpu

BIN := $(VENV)/bin
TREEBANKS := en_ewt fr_sequoia wo_wtb tr_imst la_perseus vi_vtb zh_gsd wsj
EXPERIMENTS := tables bench-eisner accuracy english languages extraction fine-tuning confidence estimators treegram tesniere bench-classic bench-options bench-overrides bench-documents bench-memory bench-training bench-serve bench-start-up bench-search bench-languages checking bench-peers $(if $(ENGLISH),bench-scaling)
BUNDLES := $(addprefix bundle-,en pt ja de es fr it nl ru zh ko tr id uk vi sv da no fi ro)
BUNDLED := depparse/bundled/en.depparse

sources = $(shell find $(addprefix depparse/,$(1)) -name '*.py' -o -name '*.rules')
CORE := $(call sources,base chart data extraction identification io metrics pipeline segment store training) $(wildcard depparse/models/*.py) scripts/common/treebanks.py
EISNER := $(CORE) $(call sources,models/classic/counting models/classic/eisner)
CLASSIC := $(CORE) $(call sources,loglinear models/classic)
NEURAL := $(CORE) $(call sources,lemmas models/biaffine)

.PHONY: run test test-transformer test-browser test-wheel test-oldest test-arm fuzz lint experiments bench fixtures clean
.PHONY: $(EXPERIMENTS) distillation identifier teacher transfer $(BUNDLES)
.DELETE_ON_ERROR:
.NOTPARALLEL:
.SECONDARY:

run: $(VENV)/has-run
	mkdir -p build
	$(BIN)/depparse train data/sample-train.conllu --kind c -o build/sample.depparse
	$(BIN)/depparse parse -m build/sample.depparse data/sample-test.conllu -o build/sample.conllu
	$(BIN)/depparse eval data/sample-test.conllu build/sample.conllu
	$(BIN)/depparse parse -m en --format tree < data/sample.txt

test: $(VENV)/has-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

test-transformer: $(VENV)/has-test $(VENV)/has-transformer
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile -m transformer

# This needs Chromium on the PATH.
test-browser: $(VENV)/has-test $(VENV)/has-browser
	$(BIN)/python -m pytest tests/browser/test_*.py

# For longer than the tests do. It prints the target and seed of each input that fails.
fuzz: $(VENV)/has-test
	$(BIN)/python -m tests.fuzz $(MINUTES)

test-wheel:
	PYTHON=$(PYTHON) scripts/testing/check_install.sh wheel git

test-oldest:
	PYTHON=$(PYTHON) scripts/testing/check_install.sh oldest

# This needs Debian, with qemu-user.
test-arm: $(VENV)/has-run
	scripts/testing/check_arm.sh $(abspath $(BIN))/python

lint: $(VENV)/has-test $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Each experiment keeps its tables in build/results, and runs again only when its code changes.
experiments: $(EXPERIMENTS)
bench: bench-peers $(if $(ENGLISH),bench-scaling)
$(EXPERIMENTS): %: build/results/%.md
	@cat $<

build/results/tables.md: scripts/experiments/eisner_tables.py $(EISNER)
build/results/bench-eisner.md: scripts/benchmarks/eisner.py $(EISNER)
build/results/accuracy.md: scripts/experiments/accuracy.py $(TREEBANKS:%=build/models/%.depparse)
build/results/english.md: scripts/experiments/english_scores.py $(NEURAL) $(BUNDLED) build/models/en_ewt.depparse
build/results/languages.md: scripts/experiments/language_scores.py $(NEURAL) $(wildcard depparse/bundled/*)
build/results/languages.md: ARGUMENTS := $(LANGUAGES)
build/results/extraction.md: scripts/experiments/extraction.py $(NEURAL) $(BUNDLED)
build/results/extraction.md: ARGUMENTS := $(CARB)
build/results/fine-tuning.md: scripts/experiments/fine_tuning.py $(NEURAL) $(BUNDLED)
build/results/fine-tuning.md: ARGUMENTS := $(if $(TEXT),$(TEXT)/en)
build/results/bench-training.md: scripts/benchmarks/training.py $(NEURAL)
build/results/confidence.md: scripts/experiments/confidence.py $(NEURAL) $(BUNDLED)
build/results/estimators.md: scripts/experiments/estimators.py $(EISNER) $(call sources,loglinear models/classic/rerank)
build/results/treegram.md: scripts/experiments/treegram_tables.py $(EISNER) $(call sources,models/classic/treegram)
build/results/treegram.md: ARGUMENTS := $(TREES)
$(if $(TREES),.PHONY: build/results/treegram.md)
build/results/tesniere.md: scripts/experiments/tesniere_tables.py $(EISNER) $(call sources,models/classic/tesniere)
build/results/bench-classic.md: scripts/benchmarks/classic.py $(CLASSIC)
build/results/bench-options.md: scripts/benchmarks/options.py $(NEURAL) $(BUNDLED)
build/results/bench-overrides.md: scripts/benchmarks/overrides.py $(NEURAL) $(BUNDLED)
build/results/bench-documents.md: scripts/benchmarks/documents.py $(NEURAL) $(BUNDLED)
build/results/bench-serve.md: scripts/benchmarks/serve.py $(NEURAL) $(BUNDLED) $(call sources,server)
build/results/bench-start-up.md: scripts/benchmarks/start_up.py $(NEURAL)
build/results/bench-start-up.md: ARGUMENTS := --rounds $(ROUNDS) $(AGAINST:%=--against %)
build/results/bench-search.md: scripts/benchmarks/search.py $(NEURAL) $(call sources,search)
build/results/bench-search.md: ARGUMENTS := --rounds $(ROUNDS) $(TREESEARCH:%=--treesearch %)
build/results/bench-languages.md: scripts/benchmarks/languages.py $(NEURAL) $(wildcard depparse/bundled/*)
build/results/bench-languages.md: ARGUMENTS := $(LANGUAGES) --rounds $(ROUNDS)
build/results/checking.md: scripts/experiments/checking.py $(NEURAL) $(BUNDLED) $(call sources,checking)
build/results/bench-memory.md: scripts/benchmarks/memory.py $(CLASSIC) $(NEURAL)
build/results/bench-scaling.md: scripts/benchmarks/scaling.py scripts/benchmarks/stages.py $(NEURAL) $(BUNDLED)
build/results/bench-scaling.md: ARGUMENTS := $(ENGLISH) --rounds $(ROUNDS) $(AGAINST:%=--against %)
build/results/bench-peers.md: scripts/benchmarks/parsing.py scripts/benchmarks/peers.py $(NEURAL) $(BUNDLED)
build/results/bench-peers.md: build/models/en_ewt.depparse
build/results/bench-peers.md: ARGUMENTS := --peers $(PEERS) --rounds $(ROUNDS) $(AGAINST:%=--against %) $(TRANSFORMER:%=--transformer %)

# Each installs only the extras that it imports.
results = $(1:%=build/results/%.md)
$(call results,accuracy english languages extraction fine-tuning): | $(VENV)/has-scorer
$(call results,bench-documents): | $(VENV)/has-tables
$(call results,bench-serve): | $(VENV)/has-serve
$(call results,bench-peers bench-scaling bench-search): | $(VENV)/has-bench

$(call results,$(EXPERIMENTS)): | $(VENV)/has-run
	mkdir -p $(@D)
	$(BIN)/python -m $(subst /,.,$(basename $(firstword $(filter scripts/%,$^)))) $(ARGUMENTS) > $@

# This takes hours, so it is not among the experiments. Each step is kept, and can be resumed.
distillation: $(VENV)/has-scorer $(VENV)/has-transformer
	$(if $(TEXT),,$(error set TEXT to a folder with plain text in tr/ and la/))
	$(BIN)/python -m scripts.experiments.distillation $(TEXT)

build/models/%.depparse: $(NEURAL) | $(VENV)/has-run
	$(BIN)/python -m scripts.experiments.train_default $*

# Each step keeps its result in build, until its inputs or its code change.
$(BUNDLES): bundle-%: $(if $(NETWORK),,$(VENV)/has-transformer) $(VENV)/has-recipes
	$(if $(SOURCES),,$(error set SOURCES to files or folders of plain text in the language))
	$(BIN)/python -m scripts.recipes.bundle $* $(SOURCES) $(EXCLUDE:%=--exclude %) $(NETWORK:%=--network %)

identifier: $(VENV)/has-recipes
	$(BIN)/python -m scripts.recipes.identifier

teacher: $(VENV)/has-transformer $(VENV)/has-recipes
	$(if $(LANGUAGES),,$(error set LANGUAGES to folders of treebanks))
	$(BIN)/python -m scripts.recipes.teacher $(LANGUAGES) $(ONLY:%=--only %) $(WORDS:%=--words %)

transfer: teacher
	$(BIN)/python -m scripts.experiments.transfer $(LANGUAGES)

fixtures: $(VENV)/has-transformer
	$(BIN)/python -m scripts.testing.model_fixtures

clean:
	rm -rf build $(VENV)

$(VENV)/has-run: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/has-transformer: $(VENV)/has-run
	$(BIN)/python -m pip install --quiet $(TORCH)
	$(BIN)/python -m pip install --quiet --editable '.[transformer]'
	touch $@

$(VENV)/has-%: $(VENV)/has-run
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
