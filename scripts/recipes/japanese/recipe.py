"""The Japanese model."""

from collections.abc import Iterable, Iterator
from random import Random

from depparse.data.sentence import BLANK, NO_SPACE, Sentence
from scripts.recipes.declaration import Recipe
from scripts.recipes.japanese import unidic
from scripts.recipes.japanese.cues import CUES
from scripts.recipes.japanese.kana import in_kana
from scripts.recipes.social_media import Tags

# Of the sentences of up to so many words, the share that are also copied in kana.
SHORT, IN_KANA = 20, 0.35


def _as_short_units(sentence: Sentence) -> Sentence:
    """MeCab knows everyday words that the treebank lacks, so the words are its own. So are the tags
    of interjections and inflected words, whose XPOS names their conjugation."""
    found = unidic.units(sentence.text)
    words = Sentence(unit.form for unit in found)
    words.misc = [BLANK if unit.follows_space else NO_SPACE for unit in found[1:]] + [NO_SPACE]
    for word, unit in zip(words, found, strict=True):
        if unit.tag.startswith("感動詞"):
            word.upos, word.xpos = "INTJ", "感動詞-一般"
        elif unit.tag.startswith(("動詞-一般", "形容詞-一般")) and "文語" not in unit.tag:
            word.xpos = unit.tag
    return words


def _with_kana_copy(sentence: Sentence, random: Random) -> Iterator[Sentence]:
    yield sentence
    if len(sentence) <= SHORT and random.random() < IN_KANA and (copy := in_kana(sentence, random)):
        yield copy


def _attach_interjections(sentence: Sentence) -> bool:
    """The treebank has too few to teach the teacher. False if one seems to be MeCab's mistake."""
    for word in sentence:
        is_leaf = word.upos == "INTJ" and all(each.upos == "PUNCT" for each in word.children)
        if is_leaf and word.head:
            before, after = sentence.upos[max(word.id - 2, 0)], sentence.upos[word.id : word.id + 1]
            if before not in ("INTJ", "PUNCT") and after != ["PUNCT"]:
                return False
            word.deprel = "discourse"
            if word.id == 1 and after == ["PUNCT"]:
                word.head = sentence.heads.index(0) + 1
    return True


def _variants(sentence: Sentence, random: Random) -> Iterable[Sentence]:
    return _with_kana_copy(sentence, random) if _attach_interjections(sentence) else ()


def _gold_in_kana(gold: list[Sentence]) -> list[Sentence]:
    random = Random(0)
    return list(filter(None, (in_kana(sentence, random) for sentence in gold)))


def _tokenizer_silver(gold: list[Sentence], labelled: Iterable[Sentence]) -> Iterator[Sentence]:
    """MeCab cuts numbers and Latin letters in another way than the treebank does."""
    random = Random(0)
    yield from _gold_in_kana(gold[::3])
    for sentence in labelled:
        if all(map(_is_japanese, sentence.forms)):
            yield from _with_kana_copy(sentence, random)


def _is_japanese(form: str) -> bool:
    return not any(
        each.isdecimal() or (each.isalpha() and each.lower() != each.upper()) for each in form
    )


JAPANESE = Recipe(
    language="ja",
    treebanks=("ja_gsd",),
    credit=(
        "Trained on UD Japanese-GSD, by Mai Omura, Yusuke Miyao, Hiroshi Kanayama and others, and "
        "on model-labelled text from Wikipedia, Wikinews, Tatoeba, RealPersonaChat and Aozora "
        "Bunko. Its lexicon is from UniDic 2.1.2, (c) The UniDic Consortium"
    ),
    example="デンマークの会社がその橋を設計した。田中さんは昨日、駅で新聞を買わなかった。",
    teacher_options=("--layers", "12", "--epochs", "4"),
    student_options=("--features", "45000", "--epochs", "40"),
    lexicon=unidic.entries,
    abbreviations={},
    cues=CUES,
    social_media_tags=Tags("補助記号-一般", "名詞-固有名詞-一般"),
    augmentation=lambda entries: _variants,
    quotas={"wikipedia": 400_000, "wikinews": 450_000, "chat": 300_000, "tatoeba": 300_000},
    prepared=_as_short_units,
    gold_variants=_gold_in_kana,
    tokenizer_silver=_tokenizer_silver,
    dictionary=unidic.forms,
)
