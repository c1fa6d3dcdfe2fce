"""Every distribution that the models estimate, with its back-off chain.

The weights were chosen on the WSJ development split. They, and the names of the fields, are part
of the model format: stored counts mean nothing without them.
"""

from depparse.models.classic.counting.backoff import Level, Schema

SCHEMAS = {
    "case": Schema(
        "case",
        Level("opening", 1),
        Level("tag opening", 1),
        Level("word tag opening", 1),
    ),
    "bigram": Schema("tag", Level("", 1), Level("next_tag", 2)),
    "trigram": Schema("tag", Level("", 1), Level("next_tag", 2), Level("next_tag second_tag", 4)),
    "child_tag": Schema(
        "tag",
        Level("side", 1),
        Level("head_tag side", 3),
        Level("head_tag side previous", 3),
    ),
    # This one backs off to "child_tag", and "child_word" to the lexicon.
    "lexical_child_tag": Schema("tag", Level("head_word head_tag side previous", 5)),
    "child_word": Schema(
        "word",
        Level("tag head_tag side", 5),
        Level("tag head_word head_tag side", 5),
    ),
    "parent": Schema("parent", Level("", 1), Level("tag", 3), Level("word tag", 5)),
    "link": Schema(
        "linked",
        Level("side", 1),
        Level("head_tag tag side", 0, 10),
        Level("head_tag tag side previous", 0, 10),
        Level("head_word head_tag tag side previous + head_tag word tag side previous", 0, 20),
        Level("head_word head_tag word tag side previous", 0, 20),
    ),
    "offset": Schema("offset", Level("tag", 1)),
    "relation": Schema(
        "relation",
        Level("side", 1),
        Level("tag side", 1),
        Level("tag head_tag side", 1),
        Level("tag head_tag side distance", 2),
        Level("word tag head_tag side + tag head_word head_tag side", 2),
        Level("word tag head_word side", 2),
    ),
}
