"""Every distribution of the model, with its back-off chain. All of it is part of the model format.

A word `class` is a category, called `tag`, and an `inflection`.
`head_` fields describe a regent, or the nucleus that a token belongs to; `regent_word` is then that
nucleus's regent. `site_role` is the role of the node where a string is realised.
"""

from depparse.models.classic.counting.backoff import Level, Schema

SCHEMAS = {
    # The tree process. Words back off to the lexicon.
    "class": Schema(
        "tag", Level("role", 1), Level("role head_tag", 3), Level("role head_tag head_word", 6)
    ),
    "agreement": Schema("inflection", Level("tag", 1), Level("tag role head_inflection", 4)),
    "word": Schema("word", Level("class role", 6), Level("class role head_word", 12)),
    "function_agreement": Schema(
        "inflection", Level("tag", 1), Level("tag type head_inflection", 4)
    ),
    "function_class": Schema("tag", Level("type", 0.3), Level("type head_tag", 2)),
    "function_word": Schema(
        "word",
        Level("class type", 2),
        Level("class type head_tag", 3),
        Level("class type head_tag role", 4),
        Level("class type role head_word + class type role regent_word", 2),
    ),
    "valency": Schema("valency", Level("tag", 1), Level("tag role", 3), Level("tag word", 6)),
    "another": Schema(
        "more",
        Level("type", 0, 1),
        Level("type tag", 0, 10),
        Level("type tag role", 0, 20),
        Level("type tag role word", 0, 12),
    ),
    "case": Schema(
        "case", Level("opening", 1), Level("tag opening", 1), Level("word tag opening", 1)
    ),
    # The string process.
    "leaving": Schema(
        "moves",
        Level("", 0, 1),
        Level("role", 0, 10),
        Level("role head_tag", 0, 20),
        Level("role head_tag tag", 0, 20),
        Level("role word", 0, 15),
    ),
    "landing": Schema(
        "lands", Level("", 0, 1), Level("role", 0, 10), Level("role site_role", 0, 10)
    ),
    "side": Schema(
        "side",
        Level("kind", 0, 2),
        Level("kind type", 0, 2),
        Level("kind type head_tag", 0, 6),
        Level("kind type head_tag tag", 0, 6),
        Level("kind type tag word", 0, 6),
    ),
    "outer": Schema(
        "outer",
        Level("kind type side", 0, 4),
        Level("kind type side head_tag", 0, 10),
        Level("kind type side head_tag tag", 0, 10),
        Level("kind type side tag word", 0, 10),
    ),
    # What a node's own role adds to the odds of a side and of an order, whatever the words.
    "side_by_role": Schema(
        "side",
        Level("kind", 0, 2),
        Level("kind type", 0, 2),
        Level("kind type head_tag", 0, 6),
        Level("kind type head_tag site_role", 0, 20),
    ),
    "outer_by_role": Schema(
        "outer",
        Level("kind type side", 0, 4),
        Level("kind type side head_tag", 0, 10),
        Level("kind type side head_tag site_role", 0, 100),
    ),
}
