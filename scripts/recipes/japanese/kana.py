"""Sentences with their kanji written in kana, as learners, children and hasty typists write."""

import re
from itertools import accumulate
from random import Random

from depparse.data.sentence import Sentence
from scripts.recipes.japanese.unidic import units

_KANJI = re.compile("[\u3400-\u9fff々]")
_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
_ALL_IN_KANA = 0.4  # the share of the copies in which every word is respelled
_SOME_IN_KANA = 0.35  # the share of the words that are, in the others


def in_kana(sentence: Sentence, random: Random) -> Sentence | None:
    """A copy, unless no word changes. Names and numbers keep their kanji."""
    found = units("".join(sentence.forms))
    ends = accumulate(len(unit.form) for unit in found)
    readings = {(end, unit.form): unit.reading for end, unit in zip(ends, found, strict=True)}
    copy, share = sentence.copy(), 1 if random.random() < _ALL_IN_KANA else _SOME_IN_KANA
    for word, end in zip(copy, list(accumulate(map(len, sentence.forms))), strict=True):
        reading = readings.get((end, word.form), "")
        has_kanji = _KANJI.search(word.form) and word.upos not in ("PROPN", "NUM")
        if has_kanji and reading.isalpha() and random.random() < share:
            word.form = reading.translate(_HIRAGANA)
    copy.comments = []
    return copy if copy.forms != sentence.forms else None
