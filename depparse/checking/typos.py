"""Tags and labels that occur once, and are a letter away from a common one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from os.path import commonprefix

from depparse.base.errors import counted, quoted
from depparse.base.progress import log
from depparse.checking.suspect import Suspect
from depparse.data.sentence import BLANK, Sentence
from depparse.data.tags import UNIVERSAL_RELATIONS, UNIVERSAL_TAGS

COMMON = 5  # occurrences
# XPOS is left out, as tag sets have rare tags that are a letter from common ones: RBS and RBR.
_VALID = {"upos": UNIVERSAL_TAGS, "deprel": UNIVERSAL_RELATIONS}
_NOTED = 10


def is_slip_for(written: str, meant: str) -> bool:
    """By letter case; or by one letter more, less, other or out of order."""
    start = len(commonprefix([written, meant]))  # noqa: RUF071
    a, b = written[start:], meant[start:]
    is_swapped = a[:2] == b[:2][::-1] and a[2:] == b[2:]
    return (
        written.casefold() == meant.casefold()
        or is_swapped
        or b in (a[1:], b[:1] + a, b[:1] + a[1:])
    )


def typos_in(sentences: Sequence[Sentence]) -> Iterator[Suspect]:
    for column, valid in _VALID.items():
        counts = Counter(cell for sentence in sentences for cell in sentence.column(column))
        del counts[BLANK]
        common = [value for value, count in counts.most_common() if count >= COMMON]
        meant = {
            value: next((each for each in common if is_slip_for(value, each)), None)
            for value, count in counts.items()
            if count == 1 and value not in valid
        }
        for sentence in sentences if any(meant.values()) else ():
            for word, value in enumerate(sentence.column(column)):
                if suggested := meant.get(value):
                    yield Suspect(sentence, word, column, suggested, 0.0)


def note_typos(sentences: Sequence[Sentence]) -> None:
    typos = list(typos_in(sentences))
    for each in typos[:_NOTED]:
        problem = f"{each.column.upper()} {quoted(each.given)} occurs only here"
        log.warning(
            "%s", each.sentence.error(f"{problem}; is it {quoted(each.suggested)}?", each.word)
        )
    if len(typos) > _NOTED:
        log.warning(
            "`depparse check` lists %s like these", counted(len(typos) - _NOTED, "more cell")
        )
