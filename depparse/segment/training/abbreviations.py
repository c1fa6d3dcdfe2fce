"""Corrupted passages that have an abbreviation, or a word that looks like one."""

from depparse.base.characters import caseless
from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN
from depparse.segment.training.stock import Stock, tight, touching
from depparse.segment.training.written import Passage, Token, Written


def _dotted(stock: Stock, word: str) -> Written:
    return touching([f"{word}."] if stock.conventions.keeps_period(word) else [word, "."])


def _invented(stock: Stock) -> str:
    """A word cut short, which is no word itself and no known abbreviation."""
    for _ in range(10):
        word = stock.one_of(stock.cased_words, "r")[: stock.random.randint(2, 5)]
        if caseless(word) in stock.statistics.truncations and not stock.statistics.role(word):
            break
    else:
        word = stock.one_of((), "r")
    return stock.casing.capitalize(word) if stock.chance(0.4) else word


def _plain_abbreviation(stock: Stock) -> str:
    if stock.chance(0.3):
        return stock.one_of((), stock.random.choice(["L.L", "l.l", "L.L.L", "l.l.l"]))
    return stock.one_of(stock.abbreviations[stock.random.choice([PLAIN, PLAIN, CLOSING])], "L.L")


def _titled_name(stock: Stock) -> Written:
    """As in `Dr. Novak`, `dr. Novak`, `J. R. Baker` and `Dr. He Jiankui`."""
    name, other = (Token(stock.one_of(stock.names, "W")) for _ in range(2))
    # A surname may be a common word too.
    surname = (
        Token(stock.casing.capitalize(stock.one_of(stock.words, "w")))
        if stock.chance(0.3)
        else name
    )
    title = stock.one_of(stock.abbreviations[LEADING], "L")
    if stock.chance(0.15) and len(title) > 1 and title.lower() not in stock.statistics.common_words:
        return [*_dotted(stock, title.lower()), name]
    letters = (stock.one_of(stock.names, "L")[0] for _ in range(stock.random.randint(1, 3)))
    initials = [token for letter in letters for token in _dotted(stock, letter)]
    options = [
        *[[*_dotted(stock, title), surname]] * 3,
        [*_dotted(stock, title), *initials, surname],
        [*_dotted(stock, title), stock.sentence(started=True)[0], name],
        [*initials, name],
        [other, *initials, surname],
    ]
    return stock.random.choice(options)


def _known_abbreviation(stock: Stock) -> Written:
    """With what may follow it, if that is not simply the next word."""
    name, number = Token(stock.one_of(stock.names, "W")), Token(stock.one_of((), "n"))
    plain = _dotted(stock, _plain_abbreviation(stock))
    before_name = _dotted(stock, stock.one_of(stock.abbreviations[PLAIN], "L.L"))
    letters = _dotted(stock, stock.one_of((), stock.random.choice(["l.l", "l.l.l", "l.L"])))
    options = [
        plain,
        [*plain, number],
        [*tight(plain), Token(",")],
        [*before_name, name],
        [name, *before_name, *_dotted(stock, stock.one_of(stock.capitalised_abbreviations, "L"))],
        [number, *before_name, name],
        [*letters, name],
        [*_dotted(stock, stock.one_of(stock.abbreviations[NUMBERED], "l")), number],
    ]
    return stock.random.choice(options)


def _unknown_abbreviation(stock: Stock) -> Written:
    """One that only its neighbours betray, as in `art. 12` and `6 in. long`."""
    name, number = Token(stock.one_of(stock.names, "W")), Token(stock.one_of((), "n"))
    unknown = _dotted(stock, word := _invented(stock))
    article = [Token(stock.one_of(stock.function_words, "w"))] * stock.chance(0.6)
    options = [
        unknown,
        [*tight(unknown), Token(stock.random.choice(",,;"))],
        [number, *unknown],
        [*unknown, number],
        [*unknown, name] if caseless(word) in stock.statistics.truncations else unknown,
        [*article, *_dotted(stock, stock.one_of(stock.three_letter_words, "lll")), number],
        [number, *_dotted(stock, stock.one_of(stock.short_words, "ll"))],
    ]
    return stock.random.choice(options)


def inner_abbreviation(stock: Stock) -> Passage:
    left, right = stock.halves(before_lower_case=True)
    tokens = stock.random.choice([_titled_name, _known_abbreviation, _unknown_abbreviation])(stock)
    if tokens[0].form[0].isupper() and stock.chance(0.15):
        return [left + right, [*tokens, *right]]
    return [[*left, *tokens, *right]]


def last_abbreviation(stock: Stock) -> Passage:
    """One that also ends its sentence."""
    word, left, draw = _plain_abbreviation(stock), stock.halves()[0], stock.random.random()
    if draw < 0.15:
        last = [*tight(_dotted(stock, word)), Token(stock.random.choice("?!"))]
        return [[*left, *last], stock.sentence()]
    if draw < 0.3:
        word = stock.one_of(stock.names, "L")[0]
    elif draw < 0.4:
        word = _invented(stock)
    elif draw < 0.5:
        letter, word = (stock.one_of(stock.cased_words, "l")[0] for _ in range(2))
        left = [*left, *_dotted(stock, letter)]
    following = stock.sentence(started=True)
    if draw > 0.9 and following[1].form.islower():  # a title, as a noun
        left = [*left, Token(stock.one_of(stock.function_words, "w"))]
        word = stock.one_of(stock.abbreviations[LEADING], "L")
    elif stock.statistics.role(word) == CLOSING:
        following = stock.sentence()
    elif word.islower() or len(word) == 1:
        following = stock.common_start()
    last = touching([word, "."] if stock.conventions.splits_last_period else [f"{word}."])
    return [[*left, *last], following][: 1 + stock.chance(0.9)]


def last_look_alike(stock: Stock) -> Passage:
    """A last word that is no abbreviation here, though it is short or is spelt like one."""
    listed = stock.one_of(stock.capitalised_abbreviations, "ll")
    number = stock.one_of((), "n")
    options = [
        [stock.one_of(stock.abbreviations[NUMBERED], "U")],
        [listed.upper() if not stock.statistics.role(listed.upper()) else number],
        [number, listed.lower() if not stock.statistics.role(listed.lower()) else number],
        [stock.one_of((), "U")],
        [stock.one_of((), "r")],
        [stock.one_of(stock.names, "W")],
        [stock.one_of((), "9999")],
        [stock.one_of(sorted(stock.statistics.capital_words), "U").upper()],
    ]
    words = [Token(form) for form in stock.random.choice(options)]
    left = stock.halves()[0] if stock.chance(0.9) or not words[0].form.istitle() else []
    return [[*left, *tight(words), Token(".")], stock.any_start()]


def period_before_number(stock: Stock) -> Passage:
    """`We waited. 20 stayed.` and `see fol. 20`, so that the word decides and not the number."""
    left, right = stock.halves()[0], stock.halves(before_lower_case=True)[1]
    number = stock.one_of((), stock.random.choice(["9", "99", "n", "9999", "9/99"]))
    rest = [Token(number, is_taught=False), *right]
    if stock.chance(0.5):
        return [[*left, *touching([stock.one_of(stock.long_words, "rrl"), "."])], rest]
    word = stock.one_of((), stock.random.choice(["l", "ll", "lll"]))
    return [[*left, *_dotted(stock, word), *rest]]
