"""Sentences too long for a model's chart: parsed in pieces, then joined into one tree."""

from collections.abc import Sequence

from depparse.corpus.sentence import BLANK
from depparse.models.protocol import Analysis

_CUT_QUALITY = dict.fromkeys(".!?。！？", 3) | dict.fromkeys(";:；", 2) | dict.fromkeys(",，", 1)


def cut(forms: list[str], longest: int) -> list[list[str]]:
    """Pieces of at most `longest` words that end at the strongest punctuation in reach."""
    pieces, start = [], 0
    while len(forms) - start > longest:
        reach = range(start + longest // 3, start + longest)
        last = max(reach, key=lambda k: (_CUT_QUALITY.get(forms[k], 0), k))
        pieces.append(forms[start : last + 1])
        start = last + 1
    return [*pieces, forms[start:]]


def join(pieces: Sequence[Analysis]) -> Analysis:
    """Hang the root of each later piece from the first one's, by the unspecified relation."""
    whole = {name: [cell for piece in pieces for cell in piece[name]] for name in pieces[0]}
    if "head" in whole:
        root, start = whole["head"].index(0) + 1, len(pieces[0]["head"])
        for piece in pieces[1:]:
            for k, head in enumerate(piece["head"], start):
                whole["head"][k] = head + start if head else root
                if not head and "deprel" in whole and whole["deprel"][k] != BLANK:
                    whole["deprel"][k] = "dep"
            start += len(piece["head"])
    return whole
