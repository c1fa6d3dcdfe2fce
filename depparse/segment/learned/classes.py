"""The classes by which the classifiers know a word or a mark, whatever its language.

Their numbers are part of the model format.
"""

from enum import IntEnum


class Kind(IntEnum):
    """What an atom or a token is made of. Those up to CODE are words."""

    LOWER = 0
    CAPITAL = 1
    CASELESS = 2
    NUMBER = 3
    UNSPACED = 4
    CODE = 5  # a sign and letters, such as a hashtag
    PERIOD = 6
    ELLIPSIS = 7
    STOP = 8  # any other final mark
    WIDE_STOP = 9  # one that needs no space after it
    COLON = 10
    COMMA = 11
    EMOJI = 12
    DASH = 13  # or another mark that may open a sentence and is never closed
    OPEN = 14
    CLOSE = 15
    OTHER = 16
    # The context turns each of these into OPEN, CLOSE or OTHER.
    LEFT_QUOTE = 17
    RIGHT_QUOTE = 18
    STRAIGHT_QUOTE = 19


class Before(IntEnum):
    """A word, as it bears on a period after it."""

    NONE = 0
    COMMON = 1
    SHORT = 2  # a common word of two letters
    NON_FINAL = 3
    CAPITALISED = 4  # a common word with a capital
    RARE = 5
    CASELESS = 6
    UNSPACED = 7
    NAME = 8
    UPPER = 9
    RARE_SHORT = 10
    CAPITAL_WORD = 11
    OTHER = 12
    NUMBER = 13
    SMALL_NUMBER = 14  # which may be an ordinal
    TRUNCATED = 15  # no frequent word, but the start of one
    TRUNCATED_NAME = 16  # likewise, with a capital
    RECASED = 17  # an abbreviation in another letter case than its own
    NUMBERED = 18
    LETTER = 19
    INITIAL = 20
    # Those from here on are abbreviations wherever they have a period.
    DOTTED = 21
    LOWER_DOTTED = 22
    LEADING = 23
    PLAIN = 24
    CLOSING = 25


class After(IntEnum):
    """What follows a place in the text, past any opening quote."""

    NONE = 0
    CLOSER = 1  # more of the same ending: a closing quote, a final mark or a footnote mark
    PAUSE = 2
    LOWER = 3
    URL = 4
    NUMBER = 5
    INITIAL = 6
    SPEAKER = 7  # a name and a dialogue verb, after a quotation
    EMOJI = 8
    HASHTAG = 9
    OTHER = 10
    UNSPACED = 11
    CASELESS = 12
    UPPER = 13
    NAME = 14
    CAPITALISED = 15
    STARTER = 16
