import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.base.characters import INVISIBLES
from depparse.base.strings import Strings
from depparse.data.batch import Batch
from depparse.data.sentence import raw_text
from depparse.data.text import Text
from depparse.io.writers.sentences import as_conllu
from depparse.pipeline.options import BEST_PARSE
from depparse.segment import passages, sentences
from depparse.segment.batch_text import BatchText
from depparse.segment.cleaning import cleaned, without_escapes
from depparse.segment.learned.attributes import OF_FORM
from depparse.segment.wrapping import GONE, dehyphenated, unwrapped
from tests.samples import LANGUAGES, TRAIN, awkward_forms, bundled
from tests.segment import definition


def assert_as_defined(tokenizer, forms):
    found = tokenizer.form_attributes.of(Strings.of(forms))[:, : len(OF_FORM)].tolist()
    for form, row in zip(forms, found, strict=True):
        expected = dict(zip(OF_FORM, definition.attributes(tokenizer, form), strict=True))
        assert dict(zip(OF_FORM, row, strict=True)) == expected, form


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=150)
@given(data=st.data())
def test_any_form_has_the_attributes_of_the_definition(language, data):
    forms = data.draw(st.lists(awkward_forms(language), min_size=1, max_size=20))
    assert_as_defined(bundled(language).tokenizer, forms * 2)


@pytest.mark.parametrize(("language", "name"), LANGUAGES.items())
def test_a_treebanks_tokens_have_the_attributes_of_the_definition(treebanks, language, name):
    forms = {
        token.form
        for each in depparse.read(treebanks / name / f"{name}-ud-dev.conllu")
        for token in each.tokens()
    }
    assert_as_defined(bundled(language).tokenizer, sorted(forms))


PIECES = [
    *"ab -\n\r\t\xa0\xad\u200b\ufeff\u0301\u212b\ud800\x85日。",
    "\x1b[1m",
    "pre-\nwar",
    "本" * 14,
]


@settings(max_examples=300)
@given(
    st.lists(st.lists(st.sampled_from(PIECES), max_size=12).map("".join), min_size=1, max_size=3)
)
def test_a_batch_is_cleaned_as_each_passage_would_be(texts):
    tokenizer = bundled("en").tokenizer
    found = BatchText([passages.Passage(Text(()), text, 0, 1, True) for text in texts], tokenizer)
    pieces, origins = [], []
    for text, first in zip(texts, found.raw_firsts, strict=False):
        rejoined = without_escapes(dehyphenated(unwrapped(text), tokenizer))
        kept = np.array([k for k, x in enumerate(f"{rejoined} ") if x not in INVISIBLES + GONE])
        piece, moved = cleaned("".join(rejoined[k] for k in kept[:-1]))
        pieces.append(f"{piece}\n")
        origins += (first + (kept if moved is None else kept[moved])).tolist()
    assert (found.text, found.origins.tolist()) == ("".join(pieces), origins)


@pytest.mark.parametrize("overlap", [1, 30, 300])
@pytest.mark.parametrize("window", [97, 700])
def test_windows_give_each_sentence_once_whether_or_not_their_drafts_fit(
    monkeypatch, window, overlap
):
    def segmented():
        batches = sentences.segment(bundled("en").tokenizer, [Text([text])], "text")
        return [(x.comments, x.starts, x.lines, x.place) for batch in batches for x in batch]

    sample = [each.text for each in depparse.read(TRAIN) if each.text.endswith(".")] * 2
    text = " " * 150 + " ".join(sample[:60]) + " " * 900 + "\n\n" + " ".join(sample[60:])
    whole = segmented()
    monkeypatch.setattr(passages, "WINDOW", window)
    monkeypatch.setattr(sentences, "OVERLAP", overlap)
    assert segmented() == whole and len(whole) > 70


def test_threads_segment_a_long_paragraph_as_one_thread_does(monkeypatch):
    monkeypatch.setattr(passages, "WINDOW", 500)
    monkeypatch.setattr(sentences, "OVERLAP", 60)
    parser, text = depparse.load(), raw_text(depparse.read(TRAIN)).replace("\n", " ") * 5
    alone = parser.parse(text, jobs=1)
    assert [each.comment("sent_id") for each in alone] == [str(k + 1) for k in range(len(alone))]
    assert parser.parse(text, jobs=5) == alone


def test_an_outline_is_written_as_its_sentences_would_be(monkeypatch):
    monkeypatch.setattr(passages, "WINDOW", 120)
    pipeline, text = bundled("pt"), "Do rio ao mar, disse-lhe. Foi na segunda! " * 9 + "\n\nNo fim."
    for batch in pipeline.batches([Text([text], "a"), Text([text], "b")], BEST_PARSE):
        assert batch.outline and batch.outline.multiwords
        from_columns = as_conllu(batch)
        assert as_conllu(Batch.of(list(batch))) == from_columns and not batch.outline
