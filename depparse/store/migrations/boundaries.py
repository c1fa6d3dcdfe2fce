"""The heuristics of formats 2 and 3 for periods and sentence boundaries, as weights.

Each rule is a mask over contexts, under the name by which a model lists it among its `exceptions`.
"""

import numpy as np

from depparse.base.arrays import Array
from depparse.segment.learned.classes import After, Before, Kind
from depparse.segment.learned.context import CONTEXT_SHAPE, Enclosed, Trail
from depparse.segment.learned.priors import END_PRIOR, END_PRIORS
from depparse.segment.tokens import JOINED, PASSAGE_END, SPACE
from depparse.store.migrations.forcing import CERTAIN, ForcedWeights

_BEFORE, _MARK, _TRAIL, _GAP, _AFTER = np.indices(CONTEXT_SHAPE, sparse=True)
_IS_BARE, _IS_CLOSED = _TRAIL == Trail.NONE, _TRAIL == Trail.CLOSER
_IS_PERIOD = (_MARK == Kind.PERIOD) & _IS_BARE
_IS_STOP = (_MARK >= Kind.PERIOD) & (_MARK <= Kind.WIDE_STOP)
_IS_LOWER, _IS_CAPITAL = _AFTER == After.LOWER, _AFTER >= After.UPPER
_IS_STARTER = _AFTER == After.STARTER
_IS_LISTED, _IS_NAME = _BEFORE >= Before.DOTTED, _IS_CAPITAL & ~_IS_STARTER

_INNER_ABBREVIATIONS = {
    "initial": (_BEFORE == Before.INITIAL)
    & (_IS_NAME | np.isin(_AFTER, range(After.PAUSE, After.SPEAKER))),
    "numbered": (_BEFORE == Before.NUMBERED) & (_AFTER == After.NUMBER),
    "leading": _BEFORE == Before.LEADING,
    "guessed": (_BEFORE < Before.OTHER) & (_AFTER == After.PAUSE) & (_GAP == JOINED),
    "abbreviation, no capital": (_IS_LISTED | (_BEFORE == Before.RECASED)) & ~_IS_CAPITAL,
    "abbreviation, name": (_IS_LISTED & (_BEFORE != Before.CLOSING) & _IS_NAME)
    | ((_BEFORE == Before.RECASED) & (_AFTER == After.UPPER)),
}
_LAST_ABBREVIATION = (_IS_LISTED & (_BEFORE != Before.LEADING) & _IS_STARTER) | (
    (_BEFORE == Before.CLOSING) & _IS_CAPITAL
)
_MISSING_SPACE = (
    np.isin(_MARK, [Kind.PERIOD, Kind.STOP])
    & (_GAP == JOINED)
    & (_BEFORE < Before.RECASED)
    & (_IS_STARTER | (_AFTER == After.CAPITALISED) & (_BEFORE <= Before.NON_FINAL))
)
_AFTER_WORD = (
    (_MARK == Kind.PERIOD)
    & (_TRAIL != Trail.EMOJI)
    & (_GAP == SPACE)
    & ~np.isin(_BEFORE, range(Before.OTHER, Before.TRUNCATED))
)
# Each with whether it ends the sentence. A later rule overrules an earlier one.
_RULES = [
    ("period, opener", _AFTER_WORD & _IS_STARTER, True),
    (
        "period, capital",
        _AFTER_WORD
        & _IS_CAPITAL
        & np.isin(_BEFORE, [Before.COMMON, Before.NON_FINAL, Before.RECASED]),
        True,
    ),
    *(
        (rule, _IS_PERIOD & (_GAP == SPACE) & mask, False)
        for rule, mask in _INNER_ABBREVIATIONS.items()
    ),
    ("abbreviation, opener", _IS_PERIOD & (_GAP == SPACE) & _LAST_ABBREVIATION, True),
    ("colon", (_MARK == Kind.COLON) & _IS_BARE & _IS_LOWER, False),
    ("ellipsis", (_MARK == Kind.ELLIPSIS) & _IS_BARE & _IS_LOWER, False),
    ("speech", (_MARK == Kind.STOP) & _IS_CLOSED & (_IS_LOWER | (_AFTER == After.SPEAKER)), False),
    ("hashtags", _IS_STOP & (_AFTER == After.HASHTAG), False),
    ("missing space", _MISSING_SPACE, True),
    (
        "run of marks",
        (_MARK == Kind.WIDE_STOP) & np.isin(_AFTER, [After.CLOSER, After.EMOJI]),
        False,
    ),
    (
        "wide mark",
        np.isin(_MARK, [Kind.STOP, Kind.WIDE_STOP])
        & ~_IS_CLOSED
        & (_BEFORE == Before.UNSPACED)
        & (_AFTER == After.UNSPACED),
        True,
    ),
]


def force_periods(join: ForcedWeights, exceptions: set[str]) -> None:
    """Whether a period is part of the word before it."""
    is_last = _IS_PERIOD & ((_GAP != JOINED) | (_AFTER <= After.PAUSE))
    is_word = np.isin(_BEFORE, [*range(Before.COMMON, Before.RARE), Before.RECASED])
    keeps = np.where(
        _BEFORE == Before.INITIAL,
        "initial's period apart" not in exceptions,
        "period apart" not in exceptions,
    )
    weights = -CERTAIN * ((is_last & is_word) | (_MISSING_SPACE & _IS_BARE))
    for rule, mask in {**_INNER_ABBREVIATIONS, "abbreviation, opener": _LAST_ABBREVIATION}.items():
        weights = np.where(is_last & keeps & mask & (rule not in exceptions), CERTAIN, weights)
    for kind in (Kind.LOWER, Kind.CAPITAL):
        join.at_contexts("context:1,kind:0", weights, kind)
    join.at_contexts("context:0", -CERTAIN * _MISSING_SPACE)
    join.at_texts("word:0,word:1,gap:0", -CERTAIN, [".|?", ".|!"])


def _to_old_prior(goes_on: Array, has_period: bool) -> Array:
    """The weights were learned as corrections to a simpler prior than today's."""
    ends = _IS_STOP & (_TRAIL != Trail.EMOJI) & (_GAP == SPACE) & ~goes_on
    ends = ends | (_MARK == Kind.WIDE_STOP) & _IS_BARE & (_AFTER != After.CLOSER)
    old = np.where(ends & (not has_period), END_PRIOR, -END_PRIOR)
    return old - END_PRIORS.reshape(CONTEXT_SHAPE)


def force_boundaries(end: ForcedWeights, exceptions: set[str] | None, is_learned: bool) -> None:
    """With None for `exceptions`, no rule applies."""
    goes_on = np.isin(_AFTER, [After.LOWER, After.URL]) & (is_learned | ~_IS_PERIOD)
    goes_on = goes_on | (np.isin(_AFTER, [After.CLOSER, After.PAUSE]) & (not is_learned))
    for has_period in (False, True):
        can_occur = (_IS_PERIOD | (not has_period)) & (_GAP != PASSAGE_END)
        weights = _to_old_prior(goes_on, has_period) * can_occur
        for rule, mask, ends in _RULES if exceptions is not None else ():
            applies = mask & can_occur & (rule not in (exceptions or ()))
            weights = np.where(applies, CERTAIN if ends else -CERTAIN, weights)
        end.at_contexts("context:0,has_period:0", weights, has_period)
        # The rules did not look past a dash, nor the prior past an opening quote.
        undone = (
            (_to_old_prior(np.array(False), has_period) * can_occur - weights)
            * _IS_BARE
            * (_GAP == SPACE)
        )
        is_speech = (_MARK == Kind.STOP) & _IS_LOWER
        for kind, mask in (
            (Kind.DASH, ~_IS_LISTED & ~is_speech & ~(_IS_PERIOD & (_BEFORE < Before.OTHER))),
            (Kind.OPEN, _IS_LOWER & ~_IS_LISTED),
        ):
            end.at_contexts("context:0,has_period:0,kind:1", undone * mask, has_period, kind)
    if exceptions is not None and "emoji" not in exceptions:
        is_emoji = (_MARK == Kind.EMOJI) & (_GAP == SPACE) & (_AFTER >= After.CAPITALISED)
        end.at_contexts("context:0,length:0", CERTAIN * is_emoji, 1)
    if exceptions is not None and end.tokenizer.dictionary and "inside brackets" not in exceptions:
        endings = np.flatnonzero(
            np.isin(np.indices(CONTEXT_SHAPE[1:4])[0], [Kind.STOP, Kind.WIDE_STOP])
        )
        for standing in range(Enclosed.OPENING, len(Enclosed)):
            end.at_values("ending:0,enclosed:0", -2 * CERTAIN, endings, standing)
