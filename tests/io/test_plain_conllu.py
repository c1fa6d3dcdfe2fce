"""The kernel that reads CoNLL-U, against the reader of lines."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.base.errors import DepparseError
from depparse.data.batch import Batch, unbatched
from depparse.io.treebanks import pieces, reader
from depparse.io.treebanks.plain import plain_batch
from depparse.io.writers.placement import Placer
from depparse.io.writers.sentences import offsets_in_own_text
from tests.samples import LANGUAGES

SAMPLE = """\
# newdoc id = a
# text = Vamos ao "café"
1\tVamos\tir\tVERB\t_\tMood=Imp\t0\troot\t0:root\t_
2-3\tao\t_\t_\t_\tTypo=Yes\t_\t_\t_\tGloss=to
2\ta\ta\tADP\t_\t_\t5\tcase\t_\t_
3\to\to\tDET\t_\t_\t5\tdet\t_\t_
3.1\tbom\t_\t_\t_\t_\t_\t_\t5:amod\t_
4\t"\t"\tPUNCT\t_\t_\t5\tpunct\t_\tSpaceAfter=No
5\tcafé\tcafé\tNOUN\t_\t_\t1\tobl\t_\tSpaceAfter=No
6\t"\t"\tPUNCT\t_\t_\t5\tpunct\t_\t_

0.1\tx\t_\t_\t_\t_\t_\t_\t_\t_
1\t10 000\t_\t_\t_\t_\t_\t_\t_\t_

# sent_id = 3
1\t#\t#\tSYM\t_\t_\t0\troot\t_\t_

"""
INSERTIONS = [
    *'\t\n \xa0"#_0123-.\u0301\ufeff\x1a\0\r',
    "\n\n",
    '""',
    "# global.columns = ID FORM\n",
]


def outcome(chunks, **options):
    found = []
    try:
        for each in unbatched(reader.read_conll(chunks, "a.conllu", **options)):
            found.append((each, each.lines, each.source))
    except DepparseError as error:
        return str(error)
    return found


def by_lines(text, **options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pieces, "_last_cut", lambda text: 0)
        patch.setattr(reader, "FEW_LINES", 10**9)
        return outcome([text], **options)


@pytest.fixture(autouse=True, scope="module")
def always_by_kernel():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reader, "FEW_LINES", 0)
        yield


def test_the_kernel_takes_all_that_the_format_allows():
    assert [(x, x.lines, x.source) for x in plain_batch(SAMPLE, "a.conllu", 1)] == by_lines(SAMPLE)


@settings(max_examples=1500)
@given(
    st.lists(
        st.tuples(
            st.integers(0, 3 * len(SAMPLE)), st.integers(0, 2), st.sampled_from(["", *INSERTIONS])
        ),
        max_size=3,
    ),
    st.integers(20, 2000),
    st.booleans(),
    st.booleans(),
)
def test_a_damaged_file_gives_what_the_reader_of_lines_gives(edits, size, skip_invalid, trees):
    text = SAMPLE * 3
    for place, removed, added in edits:
        text = text[:place] + added + text[place + removed :]
    chunks = [text[start : start + size] for start in range(0, len(text), size)]
    options = {"skip_invalid": skip_invalid, "trees": trees}
    assert outcome(chunks, **options) == by_lines(text, **options)


def test_the_kernel_goes_on_after_a_sentence_that_it_cannot_read():
    chunks = [SAMPLE, SAMPLE.replace("\tVERB", "\t VERB"), SAMPLE, SAMPLE]
    kinds = [type(each) for each in reader.read_conll(chunks, None)]
    assert kinds[0] == kinds[-1] == Batch and depparse.Sentence in kinds


def test_a_file_with_no_place_to_cut_it_is_read_whole(monkeypatch):
    monkeypatch.setattr(pieces, "_LONGEST", 500)
    text = SAMPLE + SAMPLE.replace("\n\n1", "\n1").replace("\n\n#", "\n#")[:-1] * 9 + "\n" + SAMPLE
    assert outcome(text.splitlines(keepends=True)) == by_lines(text)


def test_the_sentences_before_a_fault_in_the_file_are_read():
    def chunks():
        yield SAMPLE * 20
        raise DepparseError("the bytes here are not UTF-8")

    found = []
    with pytest.raises(DepparseError, match="UTF-8"):
        found += unbatched(reader.read_conll(chunks(), None, batch_lines=3000))
    assert len(found) == 59


@pytest.mark.parametrize("name", LANGUAGES.values())
def test_a_treebank_is_read_and_placed_as_in_python(treebanks, name):
    text = (treebanks / name / f"{name}-ud-dev.conllu").read_text("utf-8")
    assert outcome([text]) == by_lines(text, trees=True)
    batches = [each for each in reader.read_conll([text], None) if isinstance(each, Batch)]
    assert sum(map(len, batches)) > 0.8 * text.count("\n\n")
    for each in unbatched(map(Placer(), batches)):
        own = [
            (start - each.starts[0], end - each.starts[0])
            for start, end in zip(each.starts, each.ends, strict=True)
        ]
        assert own == offsets_in_own_text(each)
