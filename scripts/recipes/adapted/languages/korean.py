"""Korean. Its lexicon is the common nouns of mecab-ko-dic, each with the common particles.

The treebank's lemma lists a word's morphemes, as in `학교+에서`, and its XPOS lists their tags.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from zipfile import ZipFile

from depparse.data.sentence import Sentence, Word
from depparse.extraction.cues import Cues
from depparse.io.lexicon import Entry
from scripts.common.treebanks import BUILD
from scripts.recipes.adapted.language import Language
from scripts.recipes.adapted.word_lists import frequencies
from scripts.recipes.mecab import analyzer, rows_in
from scripts.recipes.packages import Package, fetched
from scripts.recipes.social_media import Tags

_DICTIONARY = Package(
    "python-mecab-ko-dic",
    "python_mecab_ko_dic-2.1.1.post2-py3-none-any.whl",
    "ef8f4e80c8976f1340a7264abb0c96f384fe059fd897584aeba0151753c6ae9b",
)
_TAG, _ENDS_IN_CONSONANT, _FORM, _TYPE, _PARTS = 0, 2, 3, 4, 7
_CONSONANT = re.compile("[\u1100-\u1112\u11a8-\u11c2]")  # at the start or the end of a syllable
_VOWELS = {"ㅏ": "아", "ㅓ": "어", "ㅕ": "어", "ㅔ": "에"}
# After a consonant, and after a vowel.
_PARTICLES = {
    "JKS": "이/가",
    "JKO": "을/를",
    "JKG": "의/의",
    "JKB": "에/에 에서/에서 으로/로 과/와",
    "JX": "은/는 도/도",
}


@cache
def _folder() -> Path:
    if not (folder := BUILD / "downloads" / "mecab-ko-dic").exists():
        with ZipFile(fetched(_DICTIONARY)) as wheel:
            wheel.extractall(partial := folder.with_suffix(".part"))
        partial.rename(folder)
    return folder / "mecab_ko_dic" / "dictionary"


def _entries() -> Iterator[Entry]:
    common = frequencies("ko")
    for _, fields in rows_in(_folder()):
        tag, form = fields[_TAG], fields[_FORM]
        if form in common and tag in ("NNG", "NNP", "MAG"):
            yield Entry(form, form, tag)
            for role, pairs in _PARTICLES.items() if tag != "MAG" else ():
                for pair in pairs.split():
                    particle = pair.split("/")[fields[_ENDS_IN_CONSONANT] != "T"]
                    yield Entry(form + particle, f"{form}+{particle}", f"{tag}+{role}")


def _spelt_out(character: str) -> str:
    """The dictionary has parts of a syllable, where the treebank has letters or whole ones."""
    if _CONSONANT.match(character):
        name = re.sub("CHOSEONG|JONGSEONG", "LETTER", unicodedata.name(character))
        return unicodedata.lookup(name)
    return _VOWELS.get(character, character)


def morphemes(word: Word) -> str | None:
    """MeCab's, if it finds as many as the teacher's tag has."""
    found: list[str] = []
    for node in analyzer(_folder())(word.form):
        is_contracted = len(node.feature) > _PARTS and node.feature[_TYPE] == "Inflect"
        parts = node.feature[_PARTS].split("+") if is_contracted else [node.surface]
        found += ("".join(map(_spelt_out, part.partition("/")[0])) for part in parts)
    is_alike = word.form.isalpha() and len(found) == 1 + word.xpos.count("+")
    return "+".join(found).replace("하+였", "하+았") if is_alike else None


def _updated(sentence: Sentence) -> Sentence:
    """In release 2.10 a noun may be a determiner, and a copula a punctuation mark."""
    for word in sentence:
        if word.deprel == "det:poss" and (word.upos != "PRON" or word.children):
            word.deprel = "nmod:poss"
        elif word.deprel == "cop":
            word.upos = "AUX"
    return sentence


KOREAN = Language(
    code="ko",
    treebanks=("ko_gsd",),
    credit=(
        "Trained on UD Korean-GSD, by Ryan McDonald, Jinho Choi, Na-Rae Han, Jayeol Chun and "
        "others, and on model-labelled text from KLUE, Wikipedia, Tatoeba, chat and news. Its "
        "lexicon is from mecab-ko-dic"
    ),
    example="덴마크 회사가 그 다리를 설계했다. 민수는 집을 안 샀다.",
    lexicon=_entries,
    function_words="",
    abbreviations={},
    cues=Cues.of(
        additive="그리고 및 &",
        adversative="그러나 하지만",
        disjunctive="또는 혹은 아니면 / 나 이나 거나 든지",
        collective="사이 사이에 함께 같이 서로 각각",
        qualifying="만약 만일 경우 경우에 따르면 의하면 아마 아마도 어쩌면 혹시 가끔 보통",
        negative="안 못",
        negative_stems="않 없 못하 못했 못한 못+하 아니 아닌 아닙",
        verbless="ADJ",
        existential="있 없 같",
        titles="씨 님 박사 교수",
    ),
    interjections="아 어 와 우와 헐 아이고 네 응 안녕",
    sure_lemma=morphemes,
    updated=_updated,
    spliced_copies=2,
    social_media_tags=Tags("SW", "NNP"),
)
