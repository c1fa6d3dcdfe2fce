"""The attributes that depend on a unit's neighbours. All of it is part of the model format.

Each function takes `units[unit, attribute]`, and fills in some columns. None looks past the end of
a passage.
"""

from enum import IntEnum

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import helper, inlined, integer, kernel
from depparse.segment.learned.attributes import column, hashed
from depparse.segment.learned.classes import After, Before, Kind
from depparse.segment.tokens import JOINED, PASSAGE_END

_WORD, _CLASS, _OUTLINE, _LENGTH = map(column, ("word", "class", "outline", "length"))
_KIND, _AS_BEFORE, _AS_AFTER = map(column, ("kind", "as_before", "as_after"))
_HAS_PERIOD, _IS_DIALOGUE_VERB = map(column, ("has_period", "is_dialogue_verb"))
_GAP, _SINCE, _UNTIL, _ENCLOSED = map(column, ("gap", "since", "until", "enclosed"))
_ENDING, _BEFORE, _AFTER, _CONTEXT = map(column, ("ending", "before", "after", "context"))
_TAG, _LAST_TAG, _LAST_WORD, _LAST_LENGTH = map(
    column, ("tag", "last_tag", "last_word", "last_length")
)
_NEXT_WORD, _OPENING = map(column, ("next_word", "opening"))
_EARLIER, _LATER, _PIECE, _HEAD = map(column, ("earlier", "later", "piece", "head"))
_NEAR_LEFT, _FAR_LEFT = map(column, ("near_left", "far_left"))  # each has its right beside it

_DISTANCES = np.searchsorted([0, 1, 2, 3, 5, 8, 14], np.arange(16)).astype(np.uint32)
_LONGEST_QUOTATION, _LONGEST_NAME, _MOST_OPENERS = 200, 4, 3  # in units
(_SQUARE_BRACKET,) = hashed(["["])


class Trail(IntEnum):
    """What stands between a mark and the place after it."""

    NONE = 0
    CLOSER = 1
    EMOJI = 2


class Enclosed(IntEnum):
    """How the outermost quotes or brackets around a place stand in their sentence."""

    OUTSIDE = 0
    ALONE = 1
    OPENING = 2
    INTRODUCED = 3  # by a colon or a comma
    EMBEDDED = 4


_MARKS, _TRAILS, _GAPS, _AFTERS = len(Kind), len(Trail), PASSAGE_END + 1, len(After)
CONTEXT_SHAPE = len(Before), _MARKS, _TRAILS, _GAPS, _AFTERS  # `context` is an index into this


@inlined
def _is_stop(kind: int) -> bool:
    return Kind.PERIOD <= kind <= Kind.WIDE_STOP


@inlined
def _kind_beside(units: Array, unit: int, step: int) -> int:
    """Of the unit before or after, or OTHER at the edge of a passage."""
    other = unit + step
    is_outside = not 0 <= other < len(units) or units[min(unit, other), _GAP] == PASSAGE_END
    return integer(Kind.OTHER.value) if is_outside else integer(units[other, _KIND])


@inlined
def _direction(units: Array, quote: int, is_open: bool) -> int:
    """Whether a quotation mark opens or closes, by its spacing, or else by its shape."""
    previous, following = _kind_beside(units, quote, -1), _kind_beside(units, quote, 1)
    leans_left = quote > 0 and units[quote - 1, _GAP] == JOINED
    leans_right = units[quote, _GAP] == JOINED and not (
        Kind.PERIOD <= following <= Kind.COMMA or following == Kind.CLOSE
    )
    if leans_left != leans_right:
        closes = leans_left
    elif leans_left and max(previous, following) <= Kind.NUMBER:
        return integer(Kind.OTHER.value)  # an apostrophe
    elif units[quote, _KIND] == Kind.STRAIGHT_QUOTE:
        closes = is_open
    else:
        closes = units[quote, _KIND] == Kind.RIGHT_QUOTE
    return integer(Kind.CLOSE.value) if closes else integer(Kind.OPEN.value)


@inlined
def _standing(previous: int, following: int) -> int:
    """By the kinds of the units on either side of a quotation."""
    if _is_stop(previous) or previous >= Kind.CLOSE:
        return Enclosed.ALONE.value if following >= Kind.OPEN else Enclosed.OPENING.value
    return Enclosed.EMBEDDED.value if previous <= Kind.CODE else Enclosed.INTRODUCED.value


@helper
def _set_quotations(units: Array) -> None:
    """Direct the quotation marks, and fill in `enclosed`."""
    depth = first = 0
    for unit in range(len(units)):
        if units[unit, _KIND] >= Kind.LEFT_QUOTE:
            units[unit, _KIND] = _direction(units, unit, depth > 0)
        units[unit, _ENCLOSED] = Enclosed.OUTSIDE.value
        if units[unit, _KIND] == Kind.OPEN:
            first, depth = first if depth else unit, depth + 1
        elif units[unit, _KIND] == Kind.CLOSE and depth:
            depth -= 1
            if not depth:
                standing = _standing(_kind_beside(units, first, -1), _kind_beside(units, unit, 1))
                for inside in range(first, unit + 1):
                    units[inside, _ENCLOSED] = standing
        if units[unit, _GAP] == PASSAGE_END or unit - first > _LONGEST_QUOTATION:
            depth = 0


@helper
def _set_distances(units: Array, buckets: Array, passage: Array) -> None:
    """Fill in `since` and `until`, and number each unit's passage."""
    previous, number, farthest = -1, 0, len(buckets) - 1
    for unit in range(len(units) + 1):
        if unit < len(units):
            passage[unit] = number
            number += units[unit, _GAP] == PASSAGE_END
            if units[unit, _GAP] != PASSAGE_END and not _is_stop(integer(units[unit, _KIND])):
                continue
        for between in range(previous + 1, min(unit + 1, len(units))):
            units[between, _SINCE] = buckets[min(between - previous, farthest)]
            units[between, _UNTIL] = buckets[min(unit - between, farthest)]
        previous = unit


@inlined
def _has_next(units: Array, unit: int) -> bool:
    return unit + 1 < len(units) and units[unit, _GAP] != PASSAGE_END


@inlined
def _opens_footnote(units: Array, unit: int) -> bool:
    """Whether a footnote mark, such as [12], is written straight after a unit."""
    return (
        unit + 2 < len(units)
        and units[unit, _GAP] == JOINED
        and units[unit + 1, _WORD] == _SQUARE_BRACKET
        and _kind_beside(units, unit + 1, 1) == Kind.NUMBER
    )


@inlined
def _is_speaker(units: Array, word: int) -> bool:
    for name in range(word, word + _LONGEST_NAME):
        if not _has_next(units, name) or units[name, _KIND] not in (
            Kind.CAPITAL.value,
            Kind.PERIOD.value,
        ):
            break
        if units[name + 1, _IS_DIALOGUE_VERB]:
            # Before a colon or a quotation, the verb introduces what follows.
            following = _kind_beside(units, name + 1, 1)
            return following != Kind.COLON and following != Kind.OPEN
    return False


@inlined
def _set_following(units: Array, unit: int, is_closed: bool) -> None:
    """Fill in `after`, `next_word` and `later`."""
    units[unit, _AFTER] = units[unit, _LATER] = After.NONE.value
    units[unit, _NEXT_WORD] = 0
    if not _has_next(units, unit):
        return
    word = unit + 1
    while (
        word <= unit + _MOST_OPENERS
        and Kind.DASH <= units[word, _KIND] <= Kind.OPEN
        and _has_next(units, word)
    ):
        word += 1
    kind, after = integer(units[word, _KIND]), integer(units[word, _AS_AFTER])
    if (word == unit + 1 and (_is_stop(kind) or kind == Kind.CLOSE)) or _opens_footnote(
        units, unit
    ):
        after = After.CLOSER.value
    elif kind == Kind.CAPITAL:
        is_dotted = units[word, _HAS_PERIOD] or _kind_beside(units, word, 1) == Kind.PERIOD
        if is_dotted and units[word, _LENGTH] - units[word, _HAS_PERIOD] == 1:
            after = After.INITIAL.value
        elif is_closed and word == unit + 1 and _is_speaker(units, word):
            after = After.SPEAKER.value
    units[unit, _AFTER], units[unit, _NEXT_WORD] = after, units[word, _WORD]
    if _has_next(units, word):
        units[unit, _LATER] = units[word + 1, _AS_AFTER]


@inlined
def _as_before(units: Array, word: int) -> int:
    """As atoms, `U.S` is known only by its neighbours."""
    is_dotted = (
        word > 1
        and units[word - 1, _KIND] == Kind.PERIOD
        and units[word - 2, _GAP] == units[word - 1, _GAP] == JOINED
        and max(units[word - 2, _KIND], units[word, _KIND]) <= Kind.CASELESS
        and max(units[word - 2, _LENGTH], units[word, _LENGTH]) <= 2
    )
    if not is_dotted:
        return integer(units[word, _AS_BEFORE])
    return Before.DOTTED.value + integer(units[word - 2, _KIND] == Kind.LOWER)


@helper
def _set_contexts(units: Array) -> None:
    """Fill in the attributes from `ending` to `opening`. A `mark` of LOWER is none."""
    mark = trail = before = earlier = last = opening = integer(0)
    in_footnote, is_due = False, True  # whether a sentence's first word is due
    for unit in range(len(units)):
        kind = integer(units[unit, _KIND])
        if in_footnote:
            in_footnote, trail = kind != Kind.CLOSE, Trail.CLOSER.value
        elif kind <= Kind.CODE:
            earlier, before, last = before, _as_before(units, unit), unit
            opening, is_due = kind if is_due else opening, False
            mark, trail = Kind.PERIOD.value * integer(units[unit, _HAS_PERIOD]), Trail.NONE.value
        elif kind == Kind.CLOSE:
            trail = Trail.CLOSER.value
        elif kind == Kind.EMOJI and _is_stop(mark):
            trail = Trail.EMOJI.value
        elif kind == Kind.PERIOD == _kind_beside(units, unit, -1):
            mark = Kind.ELLIPSIS.value  # as atoms
        else:
            mark, trail = kind, Trail.NONE.value
            if is_due and kind == Kind.DASH:
                opening, is_due = kind, False
        _set_following(units, unit, trail == Trail.CLOSER and _is_stop(mark))
        gap = integer(units[unit, _GAP])
        units[unit, _ENDING] = ending = (mark * _TRAILS + trail) * _GAPS + gap
        units[unit, _BEFORE], units[unit, _EARLIER] = before, earlier
        units[unit, _LAST_WORD], units[unit, _OPENING] = units[last, _WORD], opening
        units[unit, _LAST_TAG] = units[last, _TAG]
        units[unit, _LAST_LENGTH] = units[last, _LENGTH] - units[last, _HAS_PERIOD]
        context = before * _MARKS * _TRAILS * _GAPS + ending
        units[unit, _CONTEXT] = context * _AFTERS + integer(units[unit, _AFTER])
        in_footnote |= _is_stop(mark) and _opens_footnote(units, unit)
        is_due |= _is_stop(mark) and before <= Before.UNSPACED
        if gap == PASSAGE_END:
            mark = trail = before = integer(0)
            in_footnote, is_due, last = False, True, unit + 1


@inlined
def _hash_run(
    units: Array, is_last: Array, start: int, step: int, size: int, attribute: int
) -> int:
    """Of an attribute of some units, going left or right within their run."""
    key, unit = integer(0), start
    for _ in range(size):
        key = (key + integer(units[unit, attribute])) * 0x2545F491 & 0xFFFFFFFF
        if unit + step < 0 or is_last[min(unit, unit + step)]:
            return key ^ 1
        unit += step
    return key


@helper
def _set_runs(units: Array, is_last: Array) -> None:
    """Fill in the attributes from `piece` on, where a unit may join the next.

    A run is what lies between blanks, or letters of a script that has none, less the punctuation at
    its ends. `is_last` is scratch, for the units that end one.
    """
    for unit in range(len(units) - 1, -1, -1):
        kind, following = integer(units[unit, _KIND]), _kind_beside(units, unit, 1)
        is_last[unit] = (
            unit + 1 == len(units)
            or units[unit, _GAP] != JOINED
            or kind in (Kind.UNSPACED.value, Kind.WIDE_STOP.value)
            or following == Kind.UNSPACED
            or (
                (Kind.PERIOD <= following <= Kind.COMMA or following == Kind.CLOSE)
                and is_last[unit + 1]
            )
        )
    head = integer(0)
    for unit in range(len(units)):
        is_first = unit == 0 or is_last[unit - 1]
        is_last[unit] |= is_first and units[unit, _KIND] == Kind.OPEN
        previous = _kind_beside(units, unit, -1)
        if (
            unit == 0
            or units[unit - 1, _GAP] != JOINED
            or Kind.WIDE_STOP <= previous <= Kind.COMMA
            or previous == Kind.OPEN
        ):
            head = integer(units[unit, _OUTLINE])
        units[unit, _HEAD], units[unit, _PIECE] = head, units[unit, _CLASS] + units[unit, _GAP]
        for left, size, attribute in ((_NEAR_LEFT, 2, _CLASS), (_FAR_LEFT, 4, _OUTLINE)):
            units[unit, left] = units[unit, left + 1] = 0
            if not is_last[unit]:
                units[unit, left] = _hash_run(units, is_last, unit, -1, size, attribute)
                units[unit, left + 1] = _hash_run(units, is_last, unit + 1, 1, size, attribute)


@kernel
def _set_places(units: Array, gaps: Array, are_atoms: bool, passage: Array) -> None:
    for unit in range(len(units)):
        units[unit, _GAP] = gaps[unit]
    _set_quotations(units)
    _set_contexts(units)
    if are_atoms:
        _set_runs(units, passage)
    _set_distances(units, _DISTANCES, passage)


def set_places(units: Array, gaps: Array, are_atoms: bool) -> Array:
    """Fill in all the attributes of places. Returns the number of each unit's passage."""
    _set_places(units, gaps, are_atoms, passage := np.empty(len(units), np.int64))
    return passage
