"""Every distribution that the models estimate, with its back-off chain.

The weights were chosen on the WSJ development split. They, and the names of the fields, are part
of the model format: stored counts mean nothing without them.
"""

from depparse.models.eisner.backoff import Level, Schema


def _schema(outcome: str, *levels: Level) -> Schema:
    return Schema(outcome, levels)


SCHEMAS = {
    "case": _schema(
        "case",
        Level(("opening",), 1),
        Level(("tag opening",), 1),
        Level(("word tag opening",), 1),
    ),
    "bigram": _schema("tag", Level(("",), 1), Level(("next_tag",), 2)),
    "trigram": _schema(
        "tag", Level(("",), 1), Level(("next_tag",), 2), Level(("next_tag second_tag",), 4)
    ),
    "child_tag": _schema(
        "tag",
        Level(("side",), 1),
        Level(("head_tag side",), 3),
        Level(("head_tag side previous",), 3),
    ),
    # This one backs off to "child_tag", and "child_word" to the lexicon.
    "lexical_child_tag": _schema("tag", Level(("head_word head_tag side previous",), 5)),
    "child_word": _schema(
        "word",
        Level(("tag head_tag side",), 5),
        Level(("tag head_word head_tag side",), 5),
    ),
    "parent": _schema("parent", Level(("",), 1), Level(("tag",), 3), Level(("word tag",), 5)),
    "link": _schema(
        "linked",
        Level(("side",), 1),
        Level(("head_tag tag side",), 0, 10),
        Level(("head_tag tag side previous",), 0, 10),
        Level(("head_word head_tag tag side previous", "head_tag word tag side previous"), 0, 20),
        Level(("head_word head_tag word tag side previous",), 0, 20),
    ),
    "offset": _schema("offset", Level(("tag",), 1)),
    "relation": _schema(
        "relation",
        Level(("side",), 1),
        Level(("tag side",), 1),
        Level(("tag head_tag side",), 1),
        Level(("tag head_tag side distance",), 2),
        Level(("word tag head_tag side", "tag head_word head_tag side"), 2),
        Level(("word tag head_word side",), 2),
    ),
}
