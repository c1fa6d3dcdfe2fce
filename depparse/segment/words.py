"""From tokens to syntactic words, by expanding the tokens that stand for several."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.formatting import format_rows
from depparse.base.strings import Categorical, Strings
from depparse.data.sentence import BLANK, NO_SPACE, Multiword
from depparse.segment.cleaning import with_invisibles
from depparse.segment.passages import Passage
from depparse.segment.tokens import JOINED, Expansion, Tokens

_MISC = Strings.of([BLANK, NO_SPACE])
_SEPARATORS = Strings.of(["", " ", "\n"])


@dataclass
class SyntacticWords:
    """Arrays over words. Those of a multiword token each have the token's offsets and spacing."""

    forms: Strings
    # What each adds to the text: its form, or its multiword token's, or nothing after that.
    surfaces: Strings
    starts: Array
    ends: Array
    joined: Array  # whether no space follows
    in_multiword: Array
    first_of_token: Array  # [token], with one more entry for the end of the last
    multiword_tokens: Array  # their indices among the tokens

    @classmethod
    def of(
        cls, tokens: Tokens, expansions: dict[int, Expansion], starts: Array, ends: Array
    ) -> "SyntacticWords":
        """The words of as many tokens as `starts` and `ends` give the offsets of."""
        expansions = {k: each for k, each in sorted(expansions.items()) if k < len(starts)}
        sizes, is_multiword = np.ones(len(starts), np.int64), np.zeros(len(starts), bool)
        sizes[list(expansions)] = [len(each.words) for each in expansions.values()]
        is_multiword[list(expansions)] = [each.multiword for each in expansions.values()]
        first_of_token, token_of = offsets(sizes), np.arange(len(starts)).repeat(sizes)

        starts, ends, joined = starts[token_of], ends[token_of], tokens.gaps[token_of] == JOINED
        for token, (parts, multiword) in expansions.items():
            if not multiword:
                first, last = first_of_token[token], first_of_token[token + 1] - 1
                # Counted from the end, where clitics are, in case the stem was normalised.
                tails = (len("".join(parts[k:])) for k in range(1, len(parts)))
                cuts = [max(ends[first] - tail, starts[first]) for tail in tails]
                starts[first + 1 : last + 1] = ends[first:last] = cuts
                joined[first:last] = True

        expanded = np.flatnonzero(sizes[token_of] > 1)
        parts_of_all = [part for each in expansions.values() for part in each.words]
        forms = tokens.strings.taken(token_of).replaced(expanded, parts_of_all)
        in_multiword, multiword_tokens = is_multiword[token_of], np.flatnonzero(is_multiword)
        surfaces = forms.filled(in_multiword, "").replaced(
            first_of_token[multiword_tokens], tokens.strings.pick(multiword_tokens)
        )
        return cls(
            forms, surfaces, starts, ends, joined, in_multiword, first_of_token, multiword_tokens
        )

    def restore_invisibles(self, passage_of_word: list[Passage]) -> None:
        """Give tokens back the invisible characters that the tokenizer did not see."""
        surfaces = []
        spans = zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        for form, (start, end), passage in zip(
            self.surfaces.values, spans, passage_of_word, strict=True
        ):
            written = passage.text[start - passage.offset : end - passage.offset]
            surfaces.append(form and with_invisibles(form, written))
        self.surfaces = Strings.of(surfaces)
        whole_tokens = np.flatnonzero(~self.in_multiword)
        self.forms = self.forms.replaced(whole_tokens, self.surfaces.pick(whole_tokens))

    def misc(self) -> Strings:
        return Categorical(_MISC, (self.joined & ~self.in_multiword).astype(np.int64))

    def texts(self, bounds: Array) -> list[str]:
        """The text of each sentence, given where the sentences' words start and end."""
        ends_token = np.append(self.surfaces.ends[1:] > self.surfaces.starts[1:], True)
        separators = (ends_token & ~self.joined).astype(np.int64)
        separators[bounds[1:] - 1] = _SEPARATORS.values.index("\n")
        lines = format_rows("{}{}", [self.surfaces, Categorical(_SEPARATORS, separators)])
        return lines.decode().split("\n")[:-1]

    def multiwords(self, bounds: Array) -> list[list[Multiword]]:
        """Likewise, the multiword tokens of each sentence."""
        firsts = self.first_of_token[self.multiword_tokens]
        stops = self.first_of_token[self.multiword_tokens + 1]
        before = bounds[bounds.searchsorted(firsts, "right") - 1]  # the words of earlier sentences
        misc = _MISC.pick(self.joined[firsts].astype(np.int64))
        ids = (firsts - before + 1).tolist(), (stops - before).tolist()
        found = list(map(Multiword, *ids, self.surfaces.pick(firsts), misc))
        return [found[a:b] for a, b in pairwise(firsts.searchsorted(bounds).tolist())]
