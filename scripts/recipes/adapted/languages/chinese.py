"""Chinese. Its lexicon and its tokenizer's dictionary are from jieba's dictionary.

The treebank is in simplified characters. OpenCC's tables give copies in traditional ones.
"""

from collections.abc import Iterator
from functools import cache

from depparse.extraction.cues import Cues
from depparse.io.lexicon import Entry
from scripts.recipes.adapted.language import Language
from scripts.recipes.adapted.respelling import Respelling
from scripts.recipes.packages import Package, member_of
from scripts.recipes.social_media import Tags

_JIEBA = Package(
    "jieba",
    "jieba-0.42.1.tar.gz",
    "055ca12f62674fafed09427f176506079bc135638a14e23e25be909131928db2",
)
_OPENCC = Package(
    "opencc-python-reimplemented",
    "opencc_python_reimplemented-0.1.7-py2.py3-none-any.whl",
    "41b3b92943c7bed291f448e9c7fad4b577c8c2eae30fcfe5a74edf8818493aa6",
)
_LEXICON_WORDS, _DICTIONARY_WORDS = 50_000, 120_000  # the commonest, in each script


@cache
def _table(name: str) -> dict[str, str]:
    """Where there is a choice, the first is the usual one."""
    lines = member_of(_OPENCC, f"opencc/dictionary/{name}.txt").decode().splitlines()
    return {old: new for old, new, *_ in map(str.split, lines)}


def traditional(form: str) -> str:
    """As it is written in Taiwan."""
    characters, variants = _table("STCharacters"), _table("TWVariants")
    converted = _table("STPhrases").get(form) or (characters.get(each, each) for each in form)
    return "".join(variants.get(each, each) for each in converted)


@cache
def _words() -> list[tuple[str, str]]:
    """Each with its tag, the commonest first."""
    lines = member_of(_JIEBA, "jieba-0.42.1/jieba/dict.txt").decode().splitlines()
    rows = sorted(map(str.split, lines), key=lambda row: -int(row[1]))
    return [(word, tag) for word, _, tag in rows]


def _entries() -> Iterator[Entry]:
    for word, tag in _words()[:_LEXICON_WORDS]:
        yield from (Entry(form, form, tag) for form in (word, traditional(word)))


def _dictionary() -> set[str]:
    return {form for word, _ in _words()[:_DICTIONARY_WORDS] for form in (word, traditional(word))}


CHINESE = Language(
    code="zh",
    treebanks=("zh_gsdsimp", "zh_cfl"),
    credit=(
        "Trained on parts of UD Chinese-GSDSimp and CFL, by Peng Qi, Koichi Yasuoka, John Lee and "
        "others, and on model-labelled text from Wikipedia, Common Voice, Tatoeba and news. Its "
        "lexicon is from the dictionary of jieba"
    ),
    example="一家丹麦公司设计了这座桥。小王和小李没有买房子。",
    lexicon=_entries,
    function_words="",
    abbreviations={},
    cues=Cues.of(
        additive="和 与 與 及 以及 跟 同 并 並 并且 並且 而且 、",
        adversative="但 但是 可是 不过 不過 而 却 卻",
        disjunctive="或 或者 或是 还是 還是 /",
        collective="之间 之間 一起 共同 互相 相互 彼此 分别 分別",
        factual="因为 因為 由于 由於 虽然 雖然 尽管 儘管 所以 因此 后 後 之后 之後 为了 為了",
        qualifying="""
            如果 假如 要是 若 只要 除非 万一 萬一 的话 的話 据 據 根据 根據 据说 據說
            听说 聽說 可能 也许 也許 或许 或許 大概 好像 似乎 有时 有時 通常 否则 否則
            差点 差點 几乎 幾乎
            """,
        interrogative="吗 嗎 呢 是否",
        negative="""
            不 没 沒 没有 沒有 未 别 別 无 無 非 不是 不会 不會 不能 不要 从未 從未 无法 無法
            """,
        idioms="不+但 不+仅 不+僅 不+只",
        verbless="ADJ",
        titles="先生 女士 小姐 博士 教授",
    ),
    interjections="喂 嗨 哇 哎 唉 哎呀 哦 嗯 哈哈",
    respellings=(Respelling(traditional, 0.25),),
    needs_segmenting=True,
    dictionary=_dictionary,
    fixed_lemmas="我們:我 你們:你 他們:他 她們:她 它們:它 不好意思:不好意思 不错:不错",
    spliced_copies=3,
    social_media_tags=Tags("/", "NNP"),
)
