import io
import json
import pickle
import random
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.base import limits
from depparse.models.kinds import KINDS
from depparse.store.archive import FORMAT_VERSION, read_archive, write_archive
from tests.samples import EACH_KIND, RELEASED, marked

CURRENT = RELEASED / f"format-{FORMAT_VERSION}"
TEXT = (RELEASED / "text.txt").read_text()


@pytest.mark.parametrize(
    "path", [marked(path, path.stem) for path in sorted(RELEASED.glob("*/*.depparse"))], ids=str
)
def test_a_released_model_opens_and_parses_as_it_did(path):
    depparse.write(depparse.load(path).parse(TEXT), "out")
    assert Path("out").read_bytes() == path.with_suffix(".conllu").read_bytes()


def test_every_kind_has_a_released_model():
    assert {path.stem for path in CURRENT.glob("*.depparse")} == set(KINDS)


def rewritten(model_file, change):
    with zipfile.ZipFile(model_file) as old, zipfile.ZipFile("model", "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return "model"


def test_foreign_truncated_and_newer_files(run, model_file):
    Path("pickle").write_bytes(pickle.dumps({}))
    assert "pickle: this is not a depparse model" in run("info", "pickle", status=1).stderr
    Path("short").write_bytes(model_file.read_bytes()[:-100])
    assert "short: the model file is damaged or cut short" in run("info", "short", status=1).stderr

    def newer(name, content):
        is_manifest = name.endswith("json")
        return json.dumps(json.loads(content) | {"format_version": 99}) if is_manifest else content

    assert "upgrade depparse" in run("info", rewritten(model_file, newer), status=1).stderr


class Trap:
    def __reduce__(self):
        return Path.touch, (Path("sprung"),)


def test_a_model_runs_no_code(model_file):
    np.save(payload := io.BytesIO(), np.array([Trap()]), allow_pickle=True)
    path = rewritten(model_file, lambda name, old: payload.getvalue() if "npy" in name else old)
    with pytest.raises(depparse.DepparseError, match="damaged"):
        depparse.load(path)
    assert not Path("sprung").exists()


def test_a_model_that_would_unpack_too_large_is_refused(model_file, monkeypatch):
    monkeypatch.setattr(limits, "MODEL_BYTES", 1000)
    with pytest.raises(depparse.DepparseError, match="would unpack"):
        depparse.load(model_file)


@given(st.floats(0, 1, exclude_max=True), st.integers(1, 255))
@settings(max_examples=150)
def test_an_altered_byte_is_noticed_or_harmless(place, change):
    content = bytearray((CURRENT / "c.depparse").read_bytes())
    content[int(place * len(content))] ^= change
    Path("model").write_bytes(content)
    try:
        parser = depparse.load("model")
    except depparse.DepparseError as error:
        assert error.source == "model"
    else:
        assert parser.parse(TEXT) == list(depparse.read(CURRENT / "c.conllu"))


def places(state):
    for key, value in state.items():
        yield state, key
        if isinstance(value, dict):
            yield from places(value)


def spoilt(value, draw):
    if isinstance(value, np.ndarray):
        top = np.iinfo(value.dtype).max if value.dtype.kind == "i" else np.nan
        full = np.full_like(value, top)
        return draw.choice(
            [value[:-1], value[None], -value - 1, full, 0 * value, value.astype("f8")]
        )
    if isinstance(value, list):
        return draw.choice(
            [value[:-1], value * 2, [], [*value[1:], 7], [*value[1:], "a\tb"], value[::-1]]
        )
    return draw.choice([None, -1, 10**9, 0.0, "x", [], {}])


@pytest.mark.parametrize("kind", EACH_KIND)
def test_a_sound_archive_of_nonsense_is_refused_or_parses(kind):
    draw = random.Random(0)
    state, refused = read_archive(CURRENT / f"{kind}.depparse"), 0
    everywhere = list(places(state))
    for owner, key in draw.choices(everywhere, k=40):
        owner[key] = spoilt(kept := owner[key], draw)
        write_archive("model", state, compress=False)
        owner[key] = kept
        try:
            parser = depparse.load("model")
        except depparse.DepparseError:
            refused += 1
        else:
            assert "".join(s.text for s in parser.parse(TEXT)).replace(" ", "") == "".join(
                TEXT.split()
            )
    assert refused > 10


def test_what_a_model_says_of_itself_is_read_without_the_rest(run, model_file):
    said = json.loads(run("info", model_file, "--json").stdout)
    assert said.items() >= depparse.load(model_file).info().items()
    rewritten(model_file, lambda name, content: content if name == "summary.json" else b"")
    hollow = json.loads(run("info", "model", "--json").stdout)
    assert hollow | {"file": "", "bytes": 0} == said | {"file": "", "bytes": 0}
    assert "damaged" in run("parse", "-m", "model", input="Go.", status=1).stderr


def test_long_lists_are_members_of_their_own_and_come_back_as_they_were():
    words, numbers = (
        [f"wörd {k}" for k in range(99)] + [""],
        np.arange(-99, 99_999, 7, dtype=np.int32),
    )
    state = {"words": words, "lines": ["a\nb"] * 99, "part": {"one": numbers, "two": numbers}}
    write_archive("model", state)
    back, archive = read_archive("model"), zipfile.ZipFile("model")
    assert (back["words"], back["lines"]) == (words, state["lines"])
    assert all(x.dtype == np.int32 and (x == numbers).all() for x in back["part"].values())
    assert len(archive.namelist()) == 3 and "wörd" not in archive.read("manifest.json").decode()


def test_the_heuristics_of_a_released_tokenizer_go_on_as_weights():
    state = read_archive(RELEASED / "format-3" / "c.depparse")
    guides = state["tokenizer"]["guides"]
    guides["usage"] |= {"abbreviations": ["Dk"], "roles": ["leading"]}
    conventions = {
        "elision": "whole",
        "elision l'": "apart",
        "hyphen": "apart",
        "hyphen co": "whole",
    }
    guides["compounds"] = {"keys": list(conventions), "habits": list(conventions.values())}
    write_archive("old", state)
    depparse.load("old").save("new")
    marked = "Dk. O'Neill saw l'+Union on 2020-01-02 in a co-op boat+-+house+."
    for name in ("old", "new"):
        (sentence,) = depparse.load(name).parse(marked.replace("+", ""))
        assert sentence.forms == marked.replace("+", " ").split()
