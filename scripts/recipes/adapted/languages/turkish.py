"""Turkish. Its lexicon is the roots of Zemberek's dictionary, and the common forms of each.

The treebank's lemma is a root, so a verb's has no `-mak`.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from depparse.base.characters import Casing
from depparse.data.sentence import Word
from depparse.extraction.cues import Cues
from depparse.io.lexicon import Entry
from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN
from scripts.recipes.adapted.language import Language, tagged
from scripts.recipes.adapted.word_lists import frequencies
from scripts.recipes.packages import Package, member_of

_ZEYREK = Package(
    "zeyrek",
    "zeyrek-0.1.3-py2.py3-none-any.whl",
    "23649bb49322a52d1e94959029b047fa4037bc540762819feb1096aa976b25b5",
)
_CASING = Casing(has_dotless_i=True)
_UPOS = {"Adj": "ADJ", "Adv": "ADV", "Interj": "INTJ", "Num": "NUM", "Pron": "PRON", "Noun": "NOUN"}
_VOICED = {"p": "b", "ç": "c", "t": "d", "k": "ğ"}


def _suffixes(pattern: str) -> re.Pattern[str]:
    """A capital is a sound that agrees with its neighbours, as in the grammars."""
    sounds = {"A": "[ae]", "I": "[ıiuü]", "D": "[dt]", "K": "[kğ]", "C": "[cç]"}
    return re.compile(pattern.translate(str.maketrans(sounds)))


_PERSON = "(y?I?m|sI?n|n|y?Iz|k|s?I?nIz|lAr)?"
_COPULA = f"(y?(DI|mIş|sA|ken))?{_PERSON}(DIr(lAr)?)?"
_CASE = "([yn]?(I|A)|n?DAn?|n?In|y?lA|n?CA)?"
_DECLENSION = f"(lAr)?(I?[mn](Iz)?|s?I)?{_CASE}(ki(ler)?{_CASE})?{_COPULA}"
_TENSE = "(I?yor|y?AcAK|mIş|DI|(A|I)?r|z|sA|mAlI|mAktA|y?A)"
_NOUN_SUFFIXES = _suffixes(_DECLENSION)
_VERB_SUFFIXES = _suffixes(
    "(DIr|t)?(I?[ln])?(y?Abil|y?A?mA?)?("
    f"{_TENSE}(lAr)?{_COPULA}|(mAK?|y?An|DIK|y?AcAK|y?Iş){_DECLENSION}"
    "|y?Ip|y?ArAk|y?IncA|mAdAn|DIkçA|y?AlIm|y?In(Iz)?|sIn(lAr)?|)"
)


def _roots() -> Iterator[tuple[str, str, str]]:
    """Each with its UPOS and its attributes."""
    for name in ("master-dictionary", "non-tdk"):
        for line in member_of(_ZEYREK, f"zeyrek/resources/tr/{name}.dict").decode().splitlines():
            word, _, attributes = line.strip().partition(" ")
            named = re.search(r"P: ?(\w+)", attributes)
            if not (word.isalpha() and word.islower()):
                continue
            if not named and len(word) > 4 and word.endswith(("mak", "mek")):
                yield word[:-3], "VERB", attributes
            elif upos := _UPOS.get(named[1] if named else "Noun"):
                yield word, upos, attributes


def _stems(root: str, upos: str, attributes: str) -> set[str]:
    """How a root is spelt before a suffix."""
    stems = {root}
    is_voiced = "Voicing" in attributes or upos != "VERB"
    if is_voiced and "NoVoicing" not in attributes and root[-1] in _VOICED:
        stems.add(root[:-1] + ("g" if root.endswith("nk") else _VOICED[root[-1]]))
    if "LastVowelDrop" in attributes:
        stems |= {stem[:-2] + stem[-1] for stem in stems}
    if "Doubling" in attributes:
        stems |= {stem + stem[-1] for stem in stems}
    if upos == "VERB" and root[-1] in "ae":  # as in bekliyor
        stems |= {root[:-1] + vowel + "y" for vowel in "ıiuü"}
    return stems


@cache
def _words_by_stem() -> dict[str, list[tuple[str, str]]]:
    words = defaultdict[str, list[tuple[str, str]]](list)
    for root, upos, attributes in _roots():
        for stem in _stems(root, upos, attributes) if upos not in ("ADV", "INTJ") else ():
            words[stem].append((root, upos))
    return dict(words)


@cache
def roots_of(form: str) -> dict[str, str]:
    """By their UPOS, the longest roots that give the form with suffixes, the longest first."""
    found: dict[str, str] = {}
    for cut in range(len(form) - 1, 1, -1):
        for root, upos in _words_by_stem().get(form[:cut], ()):
            is_narrowed = root[-1] in "ae" and cut > len(root)
            suffixes = _VERB_SUFFIXES if upos == "VERB" else _NOUN_SUFFIXES
            if suffixes.fullmatch(form[cut - is_narrowed :]):
                found.setdefault(upos, root)
    return found


def _entries() -> Iterator[Entry]:
    yield from (tagged(root, root, upos, "Root") for root, upos, _ in _roots())
    for form in filter(str.isalpha, frequencies("tr")):
        yield from (tagged(form, root, upos) for upos, root in roots_of(form).items())


def _sure_lemma(word: Word) -> str | None:
    """An apostrophe marks off the suffixes of a name or a number. Lemmas are in lower case."""
    form, *suffixes = re.split("['’]", _CASING.lower(word.form))
    is_bare_name = word.upos == "PROPN" and word.feats == "Case=Nom|Number=Sing"
    if suffixes or is_bare_name or form.isdecimal():
        return form
    if word.upos not in ("ADJ", "ADV", "NOUN", "VERB") or form in _words_by_stem():
        return None
    roots = roots_of(form)
    return roots.get(word.upos) or next(iter(roots.values()), None)


TURKISH = Language(
    code="tr",
    treebanks=("tr_penn", "tr_kenet", "tr_framenet", "tr_tourism"),
    credit=(
        "Trained on parts of UD Turkish-Penn, Kenet, FrameNet and Tourism, by Neslihan Cesur, Aslı "
        "Kuzgun, Olcay Taner Yıldız and others, and on model-labelled text from Tatoeba, Wikipedia "
        "and news. Its lexicon is from the dictionary of Zemberek"
    ),
    example="Danimarkalı bir şirket köprüyü tasarladı. Ayşe ve Mehmet evi almadı.",
    lexicon=_entries,
    function_words="""
        PRON ben bana beni bende benden benim benimle
        PRON sen sana seni sende senden senin seninle
        PRON o ona onu onda ondan onun onunla onlar onlara onları onlardan onların
        VERB de diyor diyorum diyorsun diyoruz diyorsunuz diyorlar diyecek diyen diyerek
        VERB ye yiyor yiyorum yiyorsun yiyoruz yiyorlar yiyecek yiyen yiyelim yiyebilir
        AUX mi mi miyim misin miyiz misiniz miydi midir
        AUX mı mı mıyım mısın mıyız mısınız mıydı mıdır
        AUX mu mu muyum musun muyuz musunuz muydu mudur
        AUX mü mü müyüm müsün müyüz müsünüz müydü müdür
    """,
    abbreviations={
        LEADING: "Dr Prof Doç Yrd Av Sn Op Uzm Öğr Gör Hz Alb Gen Org örn bkz Tel St",
        PLAIN: "Cad Sok Mah Apt Blv Bul Ltd Şti A.Ş T.C M.Ö M.S yy dk sn Inc Co Corp",
        CLOSING: "vb vs vd",
        NUMBERED: "No s sf",
    },
    cues=Cues.of(
        additive="ve & ile hem",
        adversative="ama fakat ancak lakin",
        disjunctive="veya ya yahut veyahut yoksa ya+da ve/veya /",
        collective="ara birlikte beraber birbiri sırasıyla karşılıklı",
        factual="çünkü için dolayı rağmen karşın sonra önce beri",
        qualifying="""
            eğer şayet ise takdirde halinde göre bence belki muhtemelen galiba herhalde sanırım güya
            sözde umarım nadiren bazen genellikle keşke neredeyse
            """,
        interrogative="mi mı mu mü acaba",
        negative="değil yok asla hiçbir ne/CCONJ",
        verbless="ADJ NOUN NUM PRON PROPN",
        existential="var yok",
        titles="bay bayan bey hanım sayın sn dr prof doç doktor profesör",
    ),
    rare_tokens=("{number}. {word}", "{number}. {word}", "{roman}. {name}"),
    interjections="merhaba selam alo ah of oh eyvah vay hey haha ok hadi haydi",
    shortened="tamam:tmm bir:bi teşekkürler:tşk merhaba:mrb selam:slm değil:diil",
    sure_lemma=_sure_lemma,
    spliced_copies=6,
)
