"""The kernel that lemmatizes a batch: by a word's place in its tree, or else by its tags alone."""

from typing import NamedTuple
from zlib import crc32

from depparse.base import word_cache
from depparse.base.arrays import Array
from depparse.base.compiled import helper, integer, kernel, view_helper
from depparse.base.kernel_text import (
    SPACE,
    Text,
    Workspace,
    crc_of,
    folded,
    joined,
    lowered,
    new_text,
    position_of,
    release,
    text_at,
    write,
)
from depparse.base.string_tables import StringMap, contains, key_of, key_with, value_for
from depparse.base.strings import Spans
from depparse.data.sentence import BLANK
from depparse.lemmas.context import GOVERNED, GOVERNOR_LABELS, GOVERNOR_REACH
from depparse.lemmas.edit_script import JOINER
from depparse.lemmas.examples import TYPO
from depparse.lemmas.look_up import AUXILIARY_CRC, LemmaTables, lemma, then
from depparse.lemmas.particles import PARTICLE_LABEL

# A row of the cache has a lemma's length, whether a context may change it, and its characters.
_LENGTH, _VARIES, _CHARACTERS, CACHED_WIDTH = 0, 1, 2, 18
_BLANK, _BAR = map(ord, BLANK + "|")
_TYPO, _VERB_CRC = crc32(TYPO.encode()), crc32(b"VERB")
_PARTICLE_LABEL = len(PARTICLE_LABEL), crc32(PARTICLE_LABEL.encode())
_GOVERNED = tuple(map(ord, JOINER + GOVERNED + JOINER))
_GOVERNOR_LABELS = tuple((len(label), crc32(label.encode())) for label in GOVERNOR_LABELS)


class Words(NamedTuple):
    forms: Spans
    upos: Spans
    xpos: Spans
    feats: Spans
    labels: Spans
    parents: Array  # the places of their heads, or -1; or nothing, if they are not parsed


class ContextTables(NamedTuple):
    lemmas: StringMap  # `Contexts.lemmas`
    forms: Array  # a string index of the folded forms in its keys
    name_tags: Array  # and one of the XPOS tags of names
    name: Text  # the UPOS of names
    joins_particles: bool
    particle_joiner: Text


@helper
def _is_blank(cell: Text) -> bool:
    return len(cell) == 1 and bool(cell[0] == _BLANK)


@view_helper
def _morph_tag(work: Workspace, xpos: Text, feats: Text) -> Text:
    """As `morph_tag_of`, and as if no word were a typo."""
    out, size, start = new_text(work, len(feats) + 1), 0, 0
    while start < len(feats):
        end = position_of(feats, _BAR, start)
        if crc_of(feats[start:end], 0) != _TYPO:
            size = write(feats[start:end], out, size) + 1
            out[size - 1] = _BAR
        start = end + 1
    return xpos if size == 0 or _is_blank(feats) else out[: size - 1]


@helper
def _governed_key(work: Workspace, words: Words, word: int, key: int) -> int:
    """As `context._governed_key`, from the hash of its first two parts."""
    for code in _GOVERNED:
        key = key_with(key, code)
    for child in range(word - 1, max(word - GOVERNOR_REACH, 0) - 1, -1):
        label = text_at(words.labels, child)
        for size, crc in _GOVERNOR_LABELS:
            if words.parents[child] == word and crc_of(label[:size], 0) == crc:
                key = key_of(folded(work, text_at(words.forms, child)), key)
                return key_of(label, key_with(key, SPACE))
    return key


@view_helper
def _in_context(work: Workspace, lemmas: StringMap, words: Words, word: int) -> Text:
    """The lemma under its governed key, or else under one of `context._keys`; or an empty text."""
    upos, feats, parent = text_at(words.upos, word), text_at(words.feats, word), words.parents[word]
    own = then(key_of(folded(work, text_at(words.forms, word)), 0), upos)
    governed = _governed_key(work, words, word, own)
    morph_tag = text_at(words.xpos, word) if _is_blank(feats) else feats
    own = then(own, upos[:0] if crc_of(upos, 0) == AUXILIARY_CRC else morph_tag)
    own = then(own, text_at(words.labels, word))
    verb = parent
    for other in range(parent - 1, word, -1):
        if (
            words.parents[other] == parent
            and crc_of(text_at(words.upos, other), 0) == AUXILIARY_CRC
        ):
            verb = other
    verb_upos = tag = new_text(work, 1)
    tag[0] = _BLANK
    if verb >= 0:
        verb_upos, tag = text_at(words.upos, verb), text_at(words.xpos, verb)
        tag = text_at(words.feats, verb) if _is_blank(tag) else tag
    for key in (governed, key_of(tag, key_with(then(own, verb_upos), SPACE)), then(own, tag), own):
        found = value_for(lemmas, key)
        if len(found):
            return found
    return upos[:0]


@helper
def _find_particles(words: Words, particles: Array) -> None:
    """As `particles_in`, with the place of each word's particle, or -1."""
    count = len(words.parents)
    for word in range(count):
        label = text_at(words.labels, word)
        is_particle = len(label) == _PARTICLE_LABEL[0] and crc_of(label, 0) == _PARTICLE_LABEL[1]
        is_idiom = word + 1 < count and words.parents[word + 1] == word
        if is_particle and not is_idiom and words.parents[word] >= 0:
            particles[words.parents[word]] = word


@kernel
def lemmatize(
    work: Workspace,
    words: Words,
    tables: LemmaTables,
    contexts: ContextTables,
    cache: Array,
    seed: int,
    row: Array,
    particles: Array,
    out: Array,
    bounds: Array,
) -> None:
    """Writes the lemmas end to end, as far as they fit. `row` is scratch, and so is
    `particles`, which has -1 for each word."""
    if contexts.joins_particles:
        _find_particles(words, particles)
    size = bounds[0] = 0
    for word in range(len(bounds) - 1):
        release(work, 0)
        form, upos = text_at(words.forms, word), text_at(words.upos, word)
        xpos, feats = text_at(words.xpos, word), text_at(words.feats, word)
        key = then(then(then(key_of(form, seed), upos), xpos), feats)
        if word_cache.fetch(cache, key, row):
            found = row[_CHARACTERS : _CHARACTERS + integer(row[_LENGTH])]
        else:
            upos = contexts.name if contains(contexts.name_tags, xpos) else upos
            found = lemma(work, tables, form, upos, _morph_tag(work, xpos, feats))
            row[_LENGTH], row[_VARIES] = len(found), contains(contexts.forms, folded(work, form))
            if _CHARACTERS + len(found) <= len(row):
                write(found, row, _CHARACTERS)
                word_cache.store(cache, key, row)
        if row[_VARIES] and len(words.parents):
            settled = _in_context(work, contexts.lemmas, words, word)
            found = settled if len(settled) else found
        if particles[word] >= 0 and crc_of(upos, 0) == _VERB_CRC:
            particle = lowered(work, text_at(words.forms, particles[word]), False)
            found = joined(work, particle, contexts.particle_joiner, found)
        if size + len(found) <= len(out):
            write(found, out, size)
        bounds[word + 1] = size = size + len(found)
