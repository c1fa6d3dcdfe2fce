"""Inventing the tokens that a treebank has too few of, such as dates, codes and file names.

In a pattern, `|` is a cut between tokens, and these stand for something random:

    w  a common word     r  a few letters     l  a letter      9  a digit     x  a file extension
    W  with a capital    U  a few capitals    L  a capital     n  a number    f  a function word
"""

import string
from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

_EXTENSIONS = "txt csv pdf doc docx xls xlsx json html xml js py c h md png jpg zip log com org net"
_EMOTICONS = [
    *(eyes + nose + mouth for eyes in ":;=" for nose in ("", "-") for mouth in "()DP/"),
    *(
        ":)",
        ":(",
        ":))",
        ":(((",
        ";)",
        ":p",
        ":o",
        ":O",
        ":*",
        ":|",
        ":]",
        ":3",
        ":'(",
        ">:(",
        "8-)",
    ),
    *(
        "<3",
        "<3",
        "<33",
        "</3",
        "<3<3",
        "^_^",
        "^^",
        "^-^",
        "-_-",
        "T_T",
        "o_O",
        ">_<",
        "\\o/",
        "(:",
    ),
]
EMOJI = [*"😀😂😊😍😭😡🙏👍👏🎉🔥✨💕🌧🍣🍕☕🐶🚀🎂", "❤️", "👍🏽", "🇫🇷", "👩‍🔬"]

# A treebank that cuts most tokens of such a shape in another way is followed.
_BY_CONVENTION = {
    "date": "9/9/99 99/99/9999 9/99/9999 9999-99-99 9999-99-99 99.99.9999 9:99 99:99 99:99:99",
    "number": "9.9 99.9 9.99 9,999 99,9",
    "fraction": "9/9 9/9 99/99 9.9/9 9/99 99/9",
    "version": "9.9.9 9.99.9 v9.9 v9.9.9 v9 n.n.n.n",
    "quantity": "n|r n|r n|ll n|l 9.9|ll n|U n|lL n|% $|n n|€ $|9.99 n|ll|/|l",
    "code": "nL U9 Un Ln LnL L9L UnL L9U U-n U-n L-n U9-nL Un-nU Ln-n U-9999 W9 rn U-Un",
    "slashed": "l/l l/ L/L l/l L&L U&L U&U",
    "compound": "w-w W-W W-w w-w-w U-w",
    "name": "L'W L’W WW lW",
    "elision": "'l ’l 'll",
    "dotted": "w.x W.x w_w.x wW.x Un.x w9.x W.W.W w.W|(|) w.w|(|) w.w.x WW.x W.W L9.x",
    "identifier": "w_w w_w_w U_U W_W __w__ _w w_n r_r",
    "bracketed": "(|l|) (|9|) (|U|) [|9|] '|w|' ‘|w|’ \"|w|\" (|w|)",
}
_FIXED = {
    "hashtag": "#w #W #WW #ww #w9999 #nw #U #w_w @w @W @w_w @wn @nr @WW",
    "option": "-l -L -L9 -ll -lll --w --w --w-w --r-w",
    "dash": "--|f -|f w|--|w w|—|w",
    "sign": "¡|W ¿|W ¡|w ¿|w §|n •|W",
    "path": "/w/w /r/w/r ./w/w.x ~/w/w /r/w/w.x ~/.w/w /r/w9/w.x",
    "language": "L++ L# l++ r++ L++99",
    "formula": "l|<|9 l|<|9 l|<|9.99 l|>|n l|=|n w|<|99 w|=|n",
    "url": "w@w.x w.w@w.x https://w.x/w http://w.x",
}
_KINDS = [
    (x.split(), fixed)
    for fixed, table in enumerate((_BY_CONVENTION, _FIXED))
    for x in table.values()
]


class SpecialToken(NamedTuple):
    parts: list[str]
    is_fixed: bool


class SpecialTokens:
    def __init__(
        self, words: Sequence[str], function_words: Sequence[str], is_spaced: bool, random: Random
    ) -> None:
        def letters(alphabet: str, least: int, most: int) -> Callable[[], str]:
            return lambda: "".join(random.choices(alphabet, k=random.randint(least, most)))

        self.is_spaced = is_spaced
        self.random, few = random, letters(string.ascii_lowercase, 2, 5)
        self.fillers: dict[str, Callable[[], str]] = {
            "w": lambda: random.choice(words) if words and random.random() < 0.8 else few() + few(),
            "W": lambda: self.fillers["w"]().capitalize(),
            "f": lambda: random.choice(function_words) if function_words else self.fillers["w"](),
            "r": few,
            "U": letters(string.ascii_uppercase, 2, 4),
            "l": letters(string.ascii_lowercase, 1, 1),
            "L": letters(string.ascii_uppercase, 1, 1),
            "9": letters(string.digits, 1, 1),
            "n": letters(string.digits, 1, 3),
            "x": lambda: random.choice(_EXTENSIONS.split()),
        }

    def filled(self, shape: str) -> list[str]:
        """The tokens of a pattern."""
        return [
            "".join(self.fillers.get(x, x.__str__)() for x in part) for part in shape.split("|")
        ]

    def any(self) -> SpecialToken:
        shapes, is_fixed = self.random.choice(_KINDS)
        shape = self.random.choice(shapes)
        if not (
            self.is_spaced or shape[0] == "#"
        ):  # only a hashtag joins the words of such a script
            shape = shape.replace("w", "r").replace("W", "Lr")
        return SpecialToken(self.filled(shape), bool(is_fixed))

    def emoticon(self) -> str:
        return self.random.choice(_EMOTICONS)
