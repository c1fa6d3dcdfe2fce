"""`depparse.search`."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from depparse.data.batch import Batch
from depparse.data.checks import check_heads
from depparse.data.document import Document, sentences_in
from depparse.data.sentence import Sentence, Word, batched_by_words

if TYPE_CHECKING:
    from depparse.search.matcher import Matcher


class Match(Mapping[str, Word]):
    """The word of each of a request's nodes, by its name."""

    def __init__(self, sentence: Sentence, words: dict[str, Word]) -> None:
        self.sentence, self._words = sentence, words

    def __getitem__(self, node: str) -> Word:
        return self._words[node]

    def __iter__(self) -> Iterator[str]:
        return iter(self._words)

    def __len__(self) -> int:
        return len(self._words)

    def __repr__(self) -> str:
        return f"<Match {' '.join(f'{node}={word.form!r}' for node, word in self.items())}>"


def search(
    request: str, sentences: Iterable[Sentence | Document], *, enhanced: bool = False
) -> Iterator[Match]:
    """The matches of a request in Grew's language, in order. `enhanced` makes DEPS edges too."""
    # These import numba and lark.
    from depparse.search.matcher import Matcher
    from depparse.search.parsing import parse_request

    return _matches(Matcher(parse_request(request), enhanced), sentences_in(sentences))


def _matches(matcher: "Matcher", sentences: Iterable[Sentence]) -> Iterator[Match]:
    nodes = matcher.request.nodes
    for group in batched_by_words(sentences):
        for sentence in group:
            check_heads(sentence)
        _, indices, words = matcher.find(batch := Batch.of(group))
        places = (words - batch.bounds[indices, None]).tolist()
        for sentence, own in zip(map(group.__getitem__, indices.tolist()), places, strict=True):
            yield Match(sentence, {node: sentence[k] for node, k in zip(nodes, own, strict=True)})
    matcher.absences.report()
