"""Short passages in which good sentences are typed, quoted and decorated as people really do.

wtpsplit and Stanza corrupt their training text for the same reason. Only the places that a
corruption touches become examples, so the sentences around it are not counted again.
"""

from collections.abc import Callable, Iterator, Sequence

from depparse.base.characters import NARROW
from depparse.segment.training.abbreviations import (
    inner_abbreviation,
    last_abbreviation,
    last_look_alike,
    period_before_number,
)
from depparse.segment.training.special_tokens import EMOJI
from depparse.segment.training.stock import Stock, spaced, tight, touching
from depparse.segment.training.written import Passage, Token, Written

_QUOTES = '"" "" "" “” “” ‘’ «» «» „“ »« ()'.split()
_WIDE_QUOTES = "「」 「」 『』 “” “” 《》 （） ()".split()
_WIDE_OPENERS, _WIDE_CLOSERS = map(set, zip(*_WIDE_QUOTES, strict=True))
_ENDINGS = "? ? ! ! ?! !! !!! ??? ... …".split()
_WIDE_ENDINGS = "。 ？ ！ ． ! ? ！？ ！！ ？？？ !! 。。。 …。".split()
_WIDE = {narrow: wide for wide, narrow in NARROW.items()}
_LOWER_CASED, _UPPER_CASED = 0.04, 0.03  # the shares of the passages


def corrupted_passages(stock: Stock, count: int) -> Iterator[tuple[Passage, bool]]:
    """Each with whether its tokens are right whatever the treebank's conventions."""
    if not stock.sentences:
        return
    weights: dict[Callable[[Stock], Passage], int] = {
        other_ending: 3,
        quotation: 3,
        emoji: 3,
        closing_hashtags: 1,
    }
    if stock.is_spaced:
        weights |= {
            inner_abbreviation: 6,
            last_abbreviation: 3,
            last_look_alike: 3,
            missing_space: 2,
            dialogue: 2 * stock.is_cased,
            inner_pause: 1,
            footnote: 1,
            hyphenated_clitic: int(len(stock.hyphenated_clitics) > 2),
            stacked_clitics: int(bool(stock.contractions)),
            chat: 2 * stock.is_cased,
        }
    else:
        weights |= {embedded_quotation: 3, short_tag: 1}
    for corrupt in stock.random.choices(list(weights), list(weights.values()), k=count // 2):
        yield _recased(stock, corrupt(stock)), True
    # Where words have no spaces, special tokens are rare, and their features are the words' too.
    for _ in range(count // (2 if stock.is_spaced else 10)):
        parts, is_fixed = stock.special.any()
        yield inserted(stock, parts), is_fixed
    for _ in range(count // 12 if stock.is_spaced else 0):
        yield _recased(stock, period_before_number(stock)), True


def _recased(stock: Stock, passage: Passage) -> Passage:
    draw, casing = stock.random.random(), stock.casing
    if draw > _LOWER_CASED + _UPPER_CASED:
        return passage
    change = casing.lower if draw < _LOWER_CASED else casing.upper
    return [[token.recased(change) for token in each] for each in passage]


def inserted(stock: Stock, parts: Sequence[str]) -> Passage:
    tokens, (left, right), draw = touching(parts), stock.halves(), stock.random.random()
    if not stock.is_spaced:
        if stock.chance(0.2):
            tokens = [token.recased(lambda form: form.translate(_WIDE)) for token in tokens]
        is_apart = parts[0][0] in "#@" or stock.chance(0.2)
        return [[*spaced(left, is_apart), *spaced(tokens, is_apart), *right]]
    if draw < 0.1:
        opener, closer = tuple(stock.random.choice(_QUOTES + ["()"] * 5))
        tokens = touching([opener, *parts, closer])
    elif draw < 0.25:
        tokens = touching([*parts, ","])
    elif draw < 0.32:
        right = []
    elif draw < 0.55:
        mark = right[-1].form if stock.chance(0.7) else stock.random.choice(_ENDINGS)
        passage = [[*spaced(left), *touching([*parts, mark])], stock.sentence(started=True)]
        return passage[: stock.random.randint(1, 2)]
    return [[*left, *tokens, *right]]


def _ending(stock: Stock) -> list[str]:
    ending = stock.random.choice(
        stock.own_endings + (_ENDINGS if stock.is_spaced else _WIDE_ENDINGS)
    )
    return [ending] if stock.is_spaced else list(ending)


def other_ending(stock: Stock) -> Passage:
    return [stock.ended(stock.sentence(), *_ending(stock)), stock.any_start()]


def chat(stock: Stock) -> Passage:
    """In lower case, and with no mark at the very end."""
    passage = [stock.ended(stock.sentence(), stock.random.choice("..??!")) for _ in range(2)]
    passage.append(stock.sentence()[:-1])
    return [[token.recased(stock.casing.lower) for token in each] for each in passage]


def missing_space(stock: Stock) -> Passage:
    """As in `late.We left`."""
    first = stock.sentence()
    marks = [first[-1].form if stock.chance(0.7) else stock.random.choice("?!")]
    if stock.chance(0.1):
        first, marks = [Token('"', False), *first], [*marks, '"']
    elif stock.chance(0.1):
        first = [*spaced(first[:-1]), Token(stock.one_of((), "n")), first[-1]]
    return [tight(stock.ended(first, *marks)), stock.common_start()]


def _quoted(stock: Stock, tokens: Written) -> Written:
    opener, closer = tuple(stock.random.choice(_QUOTES if stock.is_spaced else _WIDE_QUOTES))
    is_padded = opener == "«" and stock.chance(0.5)
    if is_padded and tokens[-1].form != ".":
        tokens = [*spaced(tokens[:-1]), tokens[-1]]
    last = tokens[-1]._replace(space=is_padded, is_taught=True)
    return [Token(opener, is_padded), *tokens[:-1], last, Token(closer, tokens[-1].space)]


def quotation(stock: Stock) -> Passage:
    """A sentence that is all in quotes or brackets, or whose end is."""
    if stock.chance(0.3):
        left, right = stock.halves()
        if not stock.is_spaced:
            left = [*left, Token("：", False, is_taught=False)]
        return [[*left, *_quoted(stock, right)], stock.sentence()]
    first, second, draw = stock.sentence(), stock.sentence(), stock.random.random()
    if stock.chance(0.3):
        first = stock.ended(first, *_ending(stock))
    if draw < 0.3:
        return [first, _quoted(stock, second)]
    return [_quoted(stock, first), _quoted(stock, second) if draw < 0.6 else second]


def embedded_quotation(stock: Stock) -> Passage:
    """Where words have no spaces, treebanks keep a quotation within its sentence."""
    left, right = stock.halves()
    for tokens in (stock.sentence() for _ in range(20)):
        openers = [k for k, x in enumerate(tokens[:-3]) if x.form in _WIDE_OPENERS]
        closers = [k for k, x in enumerate(tokens[:-2]) if x.form in _WIDE_CLOSERS]
        if openers and closers and openers[0] < closers[0]:
            left, right = tokens[: openers[0]], tokens[closers[0] + 1 :]
            break
    inside = [
        stock.ended(stock.sentence(), *_ending(stock)[:1])
        for _ in range(stock.random.randint(1, 2))
    ]
    quoted = tight(_quoted(stock, [token for each in inside for token in tight(each)]))
    if stock.chance(0.25):
        return [[*(left or right[:1]), Token("：", False), *quoted], stock.sentence()]
    return [[*left, *quoted, *right]]


def short_tag(stock: Stock) -> Passage:
    """After a quoted question or cry, a few words are no sentence, but say who spoke."""
    speech, other = stock.ended(stock.sentence(), stock.random.choice("？！")), stock.sentence()
    tag = [other[0], *tight(other[-stock.random.randint(2, 3) :])]
    return [[*tight(_quoted(stock, speech)), *tag], stock.sentence()]


def dialogue(stock: Stock) -> Passage:
    """As in `"Why?" Ann asked.` and `— Why? — asked Ann.`"""
    speech = stock.ended(stock.sentence(), stock.random.choice("??!"))
    name, verb = (
        Token(stock.one_of(stock.names, "W")),
        Token(stock.one_of(stock.dialogue_verbs or stock.words, "w")),
    )
    tag = [name, verb] if stock.dialogue_verbs and stock.chance(0.6) else [verb, name]
    rest = stock.halves(before_lower_case=True)[1] if stock.chance(0.3) else []
    tag = [*tag, *rest] if rest else stock.ended([*tag, speech[-1]], ".")
    if tag[0] == verb and stock.chance(0.4):
        dash = [Token("—")]
        return [[*dash, *speech, *dash * stock.chance(0.6), *tag], [*dash, *stock.sentence()]]
    return [[*_quoted(stock, speech), *tag]]


def inner_pause(stock: Stock) -> Passage:
    left, right = stock.halves(before_lower_case=True)
    mark = stock.random.choice(["...", "...", "…", ":", *";?!" * stock.is_cased])
    return [[*stock.ended([*left, Token(mark)], mark), *right]]


def stacked_clitics(stock: Stock) -> Passage:
    """As in `shouldn't've`, where the treebank has `shouldn't` and `I've` as single tokens."""
    first, second = stock.random.choices(stock.contractions, k=2)
    left, right = stock.halves()
    return [[*left, Token(first + second[second.replace("’", "'").index("'") :]), *right]]


def hyphenated_clitic(stock: Stock) -> Passage:
    """As in French `Prête-moi`, after other words than the few that the treebank has."""
    word, (left, right) = stock.one_of(stock.words, "w"), stock.halves()
    if stock.chance(0.5):
        left, word = [], stock.casing.capitalize(word)
    return [[*left, *touching([word, stock.random.choice(stock.hyphenated_clitics)]), *right]]


def footnote(stock: Stock) -> Passage:
    first = stock.sentence()
    marks = [x for _ in range(stock.random.randint(1, 3)) for x in stock.special.filled("[|n|]")]
    return [stock.ended(first, first[-1].form, *marks), stock.sentence()]


def emoji(stock: Stock) -> Passage:
    """After a sentence's final mark, in its place, or inside the sentence."""
    is_typed = stock.is_spaced and stock.chance(0.5)
    count = 1 if is_typed else stock.random.choice([1, 1, 1, 2, 3])
    faces = [stock.special.emoticon()] if is_typed else stock.random.choices(EMOJI, k=count)
    draw, is_apart = stock.random.random(), stock.is_spaced and stock.chance(0.8)
    if draw < 0.3:
        left, right = stock.halves()
        if right[0].form.istitle() and left[-1].form not in stock.statistics.non_final_words:
            left, right = stock.halves(before_lower_case=True)
        return [[*spaced(left, is_apart), *spaced(touching(faces), stock.is_spaced), *right]]
    first = (
        stock.random.choice(stock.lone_words)
        if stock.lone_words and stock.chance(0.2)
        else stock.sentence()
    )
    first = stock.ended(first, *_ending(stock)) if draw < 0.5 else first[:-1]
    first = [*spaced(first, is_apart), *spaced(touching(faces), stock.is_spaced)]
    return [first, stock.sentence(started=stock.chance(0.5))][: 1 + stock.chance(0.8)]


def closing_hashtags(stock: Stock) -> Passage:
    first = stock.ended(stock.sentence(), stock.sentence()[-1].form)
    tags = [
        Token(
            stock.random.choice(EMOJI)
            if k and stock.chance(0.2)
            else "#" + stock.one_of((), stock.random.choice(["w", "W", "WW"]))
        )
        for k in range(stock.random.randint(1, 3))
    ]
    return [[*spaced(first), *tags]]
