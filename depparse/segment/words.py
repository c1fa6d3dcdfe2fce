"""From tokens to syntactic words, by expanding the tokens that stand for several."""

from dataclasses import dataclass

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.characters import INVISIBLES
from depparse.base.strings import Categorical, Strings
from depparse.data.sentence import BLANK, NO_SPACE, Multiword
from depparse.segment.cleaning import with_invisibles
from depparse.segment.tokens import JOINED, Expansion, Tokens

_MISC = Strings.of([BLANK, NO_SPACE])


@dataclass
class SyntacticWords:
    """Arrays over words. Those of a multiword token each have the token's offsets."""

    forms: Strings
    starts: Array
    ends: Array
    joined: Array  # whether its own MISC says that no space follows
    first_of_token: Array  # [token], with one more entry for the end of the last
    multiwords: list[Multiword]  # with their words numbered from 1 across all the sentences

    @classmethod
    def of(cls, tokens: Tokens, expansions: dict[int, Expansion], spans: Array) -> "SyntacticWords":
        """`spans` are the tokens' offsets, as [start or end, token]."""
        joined = tokens.gaps == JOINED
        if not expansions:
            return cls(tokens.strings, spans[0], spans[1], joined, np.arange(len(tokens) + 1), [])
        expanded, sizes = sorted(expansions), np.ones(len(tokens), np.int64)
        sizes[expanded] = [len(expansions[token].words) for token in expanded]
        first_of_token, token_of = offsets(sizes), np.arange(len(tokens)).repeat(sizes)
        starts, ends = spans.take(token_of, axis=1)

        multiwords, words, parts_of_all, own_joined = [], list[int](), list[str](), list[bool]()
        firsts, forms = first_of_token[expanded].tolist(), tokens.strings.pick(expanded)
        for token, first, form, is_joined in zip(
            expanded, firsts, forms, joined[expanded].tolist(), strict=True
        ):
            parts, is_multiword = expansions[token]
            stop = first + len(parts)
            words += range(first, stop)
            parts_of_all += parts
            if is_multiword:
                multiwords.append(
                    Multiword(first + 1, stop, form, NO_SPACE if is_joined else BLANK)
                )
                own_joined += [False] * len(parts)
            else:
                # Counted from the end, where clitics are, in case the stem was normalised.
                tails = (len("".join(parts[k:])) for k in range(1, len(parts)))
                cuts = [max(ends[first] - tail, starts[first]) for tail in tails]
                starts[first + 1 : stop] = ends[first : stop - 1] = cuts
                own_joined += [*[True] * len(cuts), is_joined]
        joined, indices = joined[token_of], np.array(words)
        joined[indices] = own_joined
        all_forms = tokens.strings.taken(token_of).replaced(indices, parts_of_all)
        return cls(all_forms, starts, ends, joined, first_of_token, multiwords)

    def restore_invisibles(self, raw: Array) -> Array:
        """Give tokens back the invisible characters that the tokenizer did not see, from the text
        that their offsets are in. Returns the words that have some."""
        written = Strings(raw, self.starts, self.ends)
        marked = written.containing(INVISIBLES)
        alone = set(marked.tolist())
        for index, (first, last, form, *_) in enumerate(self.multiwords):
            if first - 1 in alone:
                form = with_invisibles(form, written[first - 1])
                self.multiwords[index] = self.multiwords[index]._replace(form=form)
                alone -= set(range(first - 1, last))
        restored = {word: with_invisibles(self.forms[word], written[word]) for word in alone}
        self.forms = self.forms.replaced(list(restored), list(restored.values()))
        return marked

    def misc(self) -> Strings:
        return Categorical(_MISC, self.joined.astype(np.int64))

    def multiwords_between(self, first: int, stop: int) -> list[Multiword]:
        """Those of a run of the words, numbered from its start."""
        own = [each for each in self.multiwords if first < each.first <= stop]
        return (
            [Multiword(a - first, b - first, form, misc) for a, b, form, misc, _ in own]
            if first
            else own
        )
