"""Inputs and checks that many tests share."""

import subprocess
import sys
import zipfile
from functools import cache
from pathlib import Path

import pytest
from hypothesis import strategies as st

import depparse
from depparse import Sentence
from depparse.data.trees import word_in_cycle
from depparse.models.kinds import KINDS
from depparse.pipeline.pipeline import Pipeline

ROOT = Path(__file__).parent.parent
TRAIN = ROOT / "data" / "sample-train.conllu"
TEST = ROOT / "data" / "sample-test.conllu"
TREES = ROOT / "data" / "sample-train.mrg"
RELEASED = ROOT / "tests" / "models-of-releases"
DEPPARSE = [sys.executable, "-m", "depparse"]


def marked(value, kind):
    """A test parameter that `make test` leaves out if its kind needs PyTorch."""
    return pytest.param(value, marks=[pytest.mark.transformer] * (kind == "transformer"))


EACH_KIND = [marked(kind, kind) for kind in KINDS]


def oldest_release(kind):
    return min(RELEASED.glob(f"*/{kind}.depparse"))


def corpus_for(kind):
    return TREES if kind == "treegram" else TRAIN


def sentence(spec):
    """A sentence from `form/TAG/head` or `form/TAG/head/relation` for each word."""
    rows = [word.split("/") for word in spec.split()]
    made = Sentence(row[0] for row in rows)
    for word, (_, tag, head, *relation) in zip(made, rows, strict=True):
        word.upos, word.head = tag, None if head == "_" else int(head)
        word.deprel = relation[0] if relation else "_"
    return made


def is_tree(heads):
    in_range = all(0 <= head <= len(heads) for head in heads)
    return in_range and list(heads).count(0) == 1 and word_in_cycle(heads) is None


def assert_valid(path):
    """Run the Universal Dependencies validator."""
    validator = Path(sys.executable).with_name("udvalidate")
    command = [validator, "--lang", "ud", "--level", "2", path]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def make(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(text)


def outputs(folder):
    files = (path for path in Path(folder).rglob("*") if ".depparse" not in path.parts)
    return {str(path.relative_to(folder)): path.read_bytes() for path in files if path.is_file()}


def stored_text(path):
    """Every string that a model file holds, with the forms of any lexicon."""
    model, archive = depparse.load(path)._pipeline.model, zipfile.ZipFile(path)
    members = (archive.read(x).decode() for x in archive.namelist() if not x.endswith(".npy"))
    return "\n".join([*members, *(form for form, _ in model.lemmatizer.lexicon.forms.items())])


# The bundled models, each with its treebank.
LANGUAGES = {"en": "en_ewt", "pt": "pt_bosque", "ja": "ja_gsd"}
bundled = cache(Pipeline.load)


@cache
def awkward_forms(language):
    """A strategy for a model's own words in any case, joined to marks and other scripts."""
    tokenizer = bundled(language).tokenizer
    words = [*list(tokenizer.lexicon)[:2000:7], *tokenizer.statistics.abbreviations]
    words += [pattern.strip("\x1f") for pattern in tokenizer.expansions.rules]
    casings = st.sampled_from([str, str, str.upper, str.capitalize])
    recased = st.builds(lambda word, case: case(word), st.sampled_from(words), casings)
    marks = [
        *".…!?。,:;-–¿'’´‘“”„«\"()[」#@_/<>=3٣²½ΣσİıIiéक़्日ｱＡ！😀",
        "://",
        "www.",
        "ing",
        "s",
        "1,000",
    ]
    return st.lists(recased | st.sampled_from(marks), min_size=1, max_size=4).map("".join)
