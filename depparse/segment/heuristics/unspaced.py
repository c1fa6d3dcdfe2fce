"""Sentence boundaries with no space after them: typing slips, and scripts that have no spaces."""

import re
from collections.abc import Callable, Iterator

import numpy as np

from depparse.segment.characters import EMOJI, MARKS, UNSPACED
from depparse.segment.heuristics.boundaries import BoundaryDecision
from depparse.segment.heuristics.statistics import CorpusStatistics
from depparse.segment.tokens import PASSAGE_END, Tokens

MISSING_SPACE = "missing space"  # the name of a rule
# The word after the mark is no part of a dotted name or a call, as in `os.Open(`.
_MARK_BEFORE_WORD = re.compile(r"[.!?](?=[.!?]{0,2}+[)\"”]?([^\W\d_a-z][^\W\d_]*+)(?![\w(]|\.\w))")
_WORD_BEFORE_MARK = re.compile(r"(?<![^\s(\"“$£€])(?:[^\W\d_]+(?:['’-][^\W\d_]+)*|\d+%?)[)\"”]?\Z")
_LONGEST_WORD = 30  # in characters, of the word before a missing space

# This and `_ENDING` are slow to compile, so that waits until a text may need them.
_CJK = "[\u3040-\u30ff\u3400-\u9fff]"
_CJK_REACH = 3  # a run of marks counts if one of so many characters before it is CJK
_CLOSERS = "」』）)】〕”’"
# Final marks, and the emoji that follow them or stand for them.
_ENDING = (
    rf"(?=[〜～…。．！？!?{EMOJI}])(?<=[{UNSPACED}{_CLOSERS}])[〜～…]*+(?:(?P<stop>[。！？!?]|．(?!．))|(?=[{EMOJI}]))"
    rf"(?:[。．！？!?{MARKS}]| ?[{EMOJI}])*+"
)
_BRACKETED = re.compile(r"「[^「」\n]{1,300}」|『[^『』\n]{1,300}』|（[^（）\n]{1,300}）")
# A word with such a tag leans on the one before it.
_CONTINUING_TAGS = ("ADP", "AUX", "PART", "SCONJ", "PUNCT")
# Any emoji may end a sentence after these. Elsewhere it may stand for a noun, unless it is a face,
# a heart or the like.
_PREDICATE_TAGS = ("ADJ", "AUX", "INTJ", "PART", "VERB")
_EXPRESSIVE = re.compile(
    "[\u2600-\u27bf\U0001f386-\U0001f38a\U0001f44a-\U0001f450\U0001f493-\U0001f4aa"
    "\U0001f600-\U0001f64f\U0001f910-\U0001f97a]"
)


def missing_spaces(text: str, statistics: CorpusStatistics) -> Iterator[tuple[int, int]]:
    """The spans of the final marks in slips such as `It was late.We left`."""
    for found in _MARK_BEFORE_WORD.finditer(text):
        word, start = found[1], found.start()
        if statistics.is_capitalised(word) or (
            word.isupper() and word.lower() in statistics.capital_words
        ):
            before = _WORD_BEFORE_MARK.search(text, max(start - _LONGEST_WORD, 0), start)
            if before and len(before[0]) > 1 and not statistics.role(before[0]):
                is_prose = before[0] in statistics.lowercase_words or before[0].isdecimal()
                if word.lower() in statistics.sentence_starters or len(word) == 1 or is_prose:
                    yield start, found.start(1)


def _endings(text: str) -> Iterator[re.Match[str]]:
    """Runs of marks in Japanese and Chinese, except a lone `。`, which needs no rule."""
    if not text.isascii() and re.search(_CJK, text):
        for found in re.finditer(_ENDING, text):
            if found[0] != "。" and re.search(
                _CJK, text[max(found.start() - _CJK_REACH, 0) : found.start()]
            ):
                yield found


def unspaced_cuts(text: str, statistics: CorpusStatistics) -> Iterator[int]:
    """The places where tokens must meet, for the decisions to apply."""
    for span in missing_spaces(text, statistics):
        yield from span
    for found in _endings(text):
        yield from (place for place in found.span() if not text[place].isspace())


def unspaced_decisions(
    tokens: Tokens, statistics: CorpusStatistics, usual_tag: Callable[[str], str]
) -> Iterator[BoundaryDecision]:
    """A later decision overrules an earlier one."""
    for _, end in missing_spaces(tokens.text, statistics):
        yield BoundaryDecision(MISSING_SPACE, int(np.searchsorted(tokens.ends, end)), True)
    for found in _endings(tokens.text):
        yield from _after_run(found, tokens, usual_tag)
    if not tokens.text.isascii():
        for found in _BRACKETED.finditer(tokens.text):
            yield from _in_brackets(found, tokens)


def _first_and_last(found: re.Match[str], tokens: Tokens) -> list[int]:
    return list(np.searchsorted(tokens.ends, [found.start() + 1, found.end()]).tolist())


def _after_run(
    found: re.Match[str], tokens: Tokens, usual_tag: Callable[[str], str]
) -> Iterator[BoundaryDecision]:
    """A run of marks ends one sentence at most, after its last."""
    first, last = _first_and_last(found, tokens)
    yield from (BoundaryDecision("run of marks", token, False) for token in range(first, last))
    if tokens.gaps[last] == PASSAGE_END or (following := tokens.strings[last + 1])[0] in _CLOSERS:
        return
    continues = usual_tag(following) in _CONTINUING_TAGS and following[0] not in "「『（【"
    if found["stop"] in ("。", "．"):
        yield BoundaryDecision("wide period", last, True)
    elif found["stop"] and not continues:
        yield BoundaryDecision("wide mark", last, True)
    elif not found["stop"]:
        tag = usual_tag(tokens.strings[first - 1])
        is_final = tag in _PREDICATE_TAGS or (tag != "ADP" and _EXPRESSIVE.search(found[0]))
        if is_final and not continues:
            yield BoundaryDecision("emoji", last, True)


def _in_brackets(found: re.Match[str], tokens: Tokens) -> Iterator[BoundaryDecision]:
    """A quotation or an aside stays whole, unless it stands by itself."""
    if not re.search("[。．！？!?]", found[0]):
        return
    text, (first, last) = tokens.text, _first_and_last(found, tokens)
    opens_sentence = not found.start() or text[found.start() - 1] in "\n 。」"
    if opens_sentence and text[found.end()] in "\n「":
        yield BoundaryDecision("between quotations", last, True)
    else:
        endings = enumerate(tokens.ends[first:last].tolist(), first)
        marks = (token for token, end in endings if not text[end - 1].isalnum())
        yield from (BoundaryDecision("inside brackets", token, False) for token in marks)
