"""The lemma of a compound that the lexicon does not list, from those of its parts, for kernels."""

from depparse.base.compiled import helper, view_helper
from depparse.base.kernel_text import (
    Text,
    Workspace,
    capitalized,
    compared,
    in_use,
    joined,
    lowered,
    release,
    replaced,
)
from depparse.base.string_tables import find, key_of, key_with
from depparse.lemmas.readings import (
    MODIFIER_TAG,
    SHORTEST_HEAD,
    SHORTEST_MODIFIER,
    LexiconArrays,
    best_reading,
    lemma_of,
    readings_of,
)

_MODIFIER_TAG, _HYPHEN = tuple(map(ord, MODIFIER_TAG)), ord("-")
_SHORTEST_MARKED_HEAD = 3  # less than SHORTEST_HEAD, as the modifier must be listed too
_LONGEST = 64  # letters; the search for two modifiers takes cubic time


@helper
def _modifier_key() -> int:
    key = 0
    for code in _MODIFIER_TAG:
        key = key_with(key, code)
    return key


@helper
def lists_modifiers(lexicon: LexiconArrays) -> bool:
    return find(lexicon.matches.keys, _modifier_key()) >= 0


@view_helper
def _listed(work: Workspace, lexicon: LexiconArrays, part: Text, tag: int, other: int) -> Text:
    """Its lemma under a key of `Lexicon.matches`, or else under another; or an empty text."""
    readings = readings_of(work, lexicon, part)
    reading = best_reading(lexicon, readings, tag)[0]
    if reading < 0:
        reading = best_reading(lexicon, readings, other)[0]
    return lemma_of(work, lexicon, readings, reading) if reading >= 0 else part[:0]


@view_helper
def closed_lemma(
    work: Workspace, lexicon: LexiconArrays, form: Text, upos: Text, full_tag: int
) -> Text:
    """As `Lexicon.compound_lemma`, with an empty text for none."""
    lower, has_dotless_i = lowered(work, form, lexicon.has_dotless_i), lexicon.has_dotless_i
    kept = in_use(work)
    for cut in range(SHORTEST_MODIFIER, len(form) - SHORTEST_HEAD + 1):
        head = _listed(work, lexicon, lower[cut:], full_tag, key_of(upos, 0))
        if len(head):
            lower_head = lowered(work, head, has_dotless_i)
            whole = joined(work, lower[:cut], lower_head, form[:0])
            return capitalized(work, whole, has_dotless_i) if compared(head, lower_head) else whole
        release(work, kept)
    return form[:0]


@view_helper
def _modifiers(work: Workspace, lexicon: LexiconArrays, text: Text) -> Text:
    """The lemmas of the one or two that make up a text, or an empty text."""
    kept, key = in_use(work), _modifier_key()
    for cut in range(len(text), 1, -1):
        first = _listed(work, lexicon, text[:cut], key, key)
        second = _listed(work, lexicon, text[cut:], key, key)
        if len(first) and (cut == len(text) or len(second)):
            return joined(work, first, second, text[:0])
        release(work, kept)
    return text[:0]


@view_helper
def marked_lemma(
    work: Workspace, lexicon: LexiconArrays, form: Text, upos: Text, full_tag: int
) -> Text:
    """The lemmas of listed modifiers and of the longest listed head, as in `vrouw_toernooi`; or an
    empty text. If the hyphen is listed as a modifier, whatever stands before it is one too."""
    start, key = len(form), _modifier_key()
    while start and form[start - 1] != _HYPHEN:
        start -= 1
    mark = _listed(work, lexicon, form[max(start - 1, 0) : start], key, key)
    if len(form) > _LONGEST or (start and (start == 1 or len(mark) != 1)):
        return form[:0]
    before = replaced(work, form[:start], _HYPHEN, mark[0]) if start else form[:0]
    lower = lowered(work, form[start:], lexicon.has_dotless_i)
    kept = in_use(work)
    for cut in range(0 if start else 1, len(lower) - _SHORTEST_MARKED_HEAD + 1):
        head = _listed(work, lexicon, lower[cut:], full_tag, key_of(upos, 0))
        if len(head):
            modifiers = _modifiers(work, lexicon, lower[:cut])
            if cut == 0 or len(modifiers):
                return joined(work, before, modifiers, head)
        release(work, kept)
    return form[:0]
