"""Emoji, closing hashtags and leading mentions, which the treebanks and the text hardly have.

None of them is part of its sentence's syntax, so each depends on the root: an emoji as `discourse`,
a hashtag as `parataxis`, and a mention as `vocative`.
"""

from random import Random
from typing import NamedTuple

from depparse.data.sentence import Sentence
from scripts.recipes.editing import part_of, with_word

# Of the short sentences, the shares that get each.
WITH_EMOJI, WITH_HASHTAGS, WITH_MENTION = 0.02, 0.012, 0.008
_SHORT = 16  # words
_FACES = [chr(code) for code in range(0x1F600, 0x1F650)]
_PICTURES = [
    chr(code)
    for first, stop in (
        (0x1F330, 0x1F3CB),
        (0x1F400, 0x1F4FD),
        (0x1F910, 0x1F93A),
        (0x2600, 0x2615),
    )
    for code in range(first, stop)
] + [*"✨✅⭐🔥🚀👍👏🎉💯💪", "❤️", "👍🏽"] * 10


class Tags(NamedTuple):
    """A treebank's XPOS for an emoji and for a name, and its FEATS for a name."""

    emoji: str = "_"
    name: str = "_"
    name_features: str = "_"


def _handle(words: list[str], random: Random) -> str:
    parts = random.choices(words, k=random.choice((1, 1, 2, 2, 3)))
    case = random.choice((str.lower, str.lower, str.capitalize))
    return "".join(map(case, parts)) + (str(random.randrange(100)) if random.random() < 0.1 else "")


def decorated(sentence: Sentence, words: list[str], tags: Tags, random: Random) -> Sentence:
    """The sentence itself, most of the time. Hashtags and user names are made of `words`."""
    if len(sentence) > _SHORT:
        return sentence
    name, closing = ("PROPN", tags.name, tags.name_features), []
    if random.random() < WITH_EMOJI:
        emoji = random.choices(random.choice((_FACES, _PICTURES)), k=random.choice((1, 1, 1, 2, 3)))
        closing += [(each, "SYM", tags.emoji, "_", "discourse") for each in emoji]
    if random.random() < (0.2 if closing else WITH_HASHTAGS):
        count = random.choice((1, 1, 2, 3))
        closing += [("#" + _handle(words, random), *name, "parataxis") for _ in range(count)]
    if (
        closing
        and sentence.forms[-1] in (".", "。")
        and sentence.heads[-1]
        and random.random() < 0.7
    ):
        shortened = part_of(sentence, sentence[:-1])
        sentence = shortened if shortened.heads.count(0) == 1 else sentence
    for cells in closing:
        sentence = with_word(sentence, len(sentence), cells)
    if random.random() < WITH_MENTION:
        sentence = with_word(sentence, 0, ("@" + _handle(words, random), *name, "vocative"))
    return sentence
