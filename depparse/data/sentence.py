"""Sentences and their words.

A `Sentence` stores each CoNLL-U column as a list, and a `Word` is a view of one row.
"""

import copy
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Generic, NamedTuple, TypeVar, overload

from depparse.base.errors import DepparseError
from depparse.data.phrases import Tree

Value = TypeVar("Value")

Pairs = tuple[tuple[str, str], ...]

BLANK = "_"
LANGUAGE_KEY, META_PREFIX = "lang", "meta::"  # of comments
# The keys of `meta` that a sentence has without any column of a record being carried.
OWN_META_KEYS = ("doc_id", "sent_id", "sentence_id", "text", LANGUAGE_KEY)
NO_SPACE = "SpaceAfter=No"
BATCH_WORDS = 3_000
_WORD_ID = re.compile("[0-9]{1,9}")

# The columns that a model may predict, and the attribute of Sentence that holds each.
ANNOTATION = {
    "lemma": "lemmas",
    "upos": "upos",
    "xpos": "xpos",
    "feats": "feats",
    "head": "heads",
    "deprel": "deprels",
}
# Those that describe a word by itself, and those that attach it to the tree.
WORD_COLUMNS, TREE_COLUMNS = ("lemma", "upos", "xpos", "feats"), ("head", "deprel")
# The columns that hold text, which is all but ID and HEAD, and the attribute that holds each.
TEXT_COLUMNS = {
    "form": "forms",
    **{name: attribute for name, attribute in ANNOTATION.items() if name != "head"},
    "deps": "deps",
    "misc": "misc",
}


class Multiword(NamedTuple):
    """A token that stands for the words with IDs `first` to `last`."""

    first: int
    last: int
    form: str
    misc: str = BLANK
    feats: str = BLANK


class Token(NamedTuple):
    """A surface token, which covers `forms[start:stop]`."""

    form: str
    start: int
    stop: int
    space_after: bool


class Place(NamedTuple):
    """Where a sentence stands."""

    document: str  # its ID
    number: int  # of that document in its stream, from 1
    paragraph: int  # in that document, from 1
    language: str = ""  # that document's, if it was identified or declared
    meta: Pairs = ()  # that document's, such as the other columns of its record


def comment_key(line: str) -> str:
    return line[1:].partition("=")[0].strip()


def comment_value(comments: list[str], key: str) -> str | None:
    for line in comments:
        if key in line and comment_key(line) == key:
            return line.partition("=")[2].strip()
    return None


def meta_of(comments: list[str], place: Place | None) -> dict[str, str]:
    """What a sentence's comments say, over what its document's do."""
    meta = {LANGUAGE_KEY: place.language} if place and place.language else {}
    meta.update(place.meta if place else ())
    for line in comments:
        if "=" in line and not (key := comment_key(line)).startswith(("newdoc", "newpar")):
            meta[key.removeprefix(META_PREFIX)] = line.partition("=")[2].strip()
    # A carried value is exact here, where its comment has escapes.
    return meta | dict(place.meta) if place and opens_document(comments) else meta


def opens_document(comments: list[str]) -> bool:
    return any("newdoc" in line and comment_key(line).startswith("newdoc") for line in comments)


def add_id(comments: list[str], number: int) -> None:
    """Unless they have a `# sent_id`, put one before the last of them."""
    if comment_value(comments, "sent_id") is None:
        comments.insert(len(comments) - 1, f"# sent_id = {number}")


def opens_paragraph(comments: list[str]) -> bool:
    return any(line[1:].lstrip().startswith(("newpar", "newdoc")) for line in comments)


def misc_value(misc: str, key: str) -> str | None:
    if key in misc:
        for entry in misc.split("|"):
            name, _, value = entry.partition("=")
            if name == key:
                return value
    return None


def features_in(feats: str) -> dict[str, str]:
    entries = () if feats == BLANK else feats.split("|")
    return {name: value for name, _, value in (each.partition("=") for each in entries)}


def enhanced_arcs(deps: str) -> list[tuple[int, str]]:
    """The heads and labels in a DEPS cell, less those of arcs from empty nodes."""
    entries = (entry.partition(":") for entry in deps.split("|"))
    return [(int(head), label) for head, _, label in entries if label and _WORD_ID.fullmatch(head)]


def is_joined(misc: str) -> bool:
    """Whether no space follows the token."""
    return misc == NO_SPACE or misc_value(misc, "SpaceAfter") == "No"


class _Cell(Generic[Value]):
    def __init__(self, column: str) -> None:
        self.column = column

    def __get__(self, word: "Word", owner: type) -> Value:
        if word is None:
            return self
        cell: Value = getattr(word._sentence, self.column)[word.id - 1]
        return cell

    def __set__(self, word: "Word", value: Value) -> None:
        getattr(word._sentence, self.column)[word.id - 1] = value


class Word:
    """A row of a sentence. An empty column is `"_"`, and an unknown head is None."""

    __slots__ = ("_sentence", "id")

    form = _Cell[str]("forms")
    lemma = _Cell[str]("lemmas")
    upos = _Cell[str]("upos")
    xpos = _Cell[str]("xpos")
    feats = _Cell[str]("feats")
    head = _Cell[int | None]("heads")
    deprel = _Cell[str]("deprels")
    deps = _Cell[str]("deps")
    misc = _Cell[str]("misc")

    def __init__(self, sentence: "Sentence", id: int) -> None:
        self._sentence = sentence
        self.id = id

    @property
    def start(self) -> int | None:
        """Where the word's token starts in the parsed text, if it came from text."""
        return self._sentence.starts[self.id - 1] if self._sentence.starts else None

    @property
    def end(self) -> int | None:
        """Where it ends, as for a slice."""
        return self._sentence.ends[self.id - 1] if self._sentence.ends else None

    @property
    def features(self) -> dict[str, str]:
        """FEATS by name. An entry with no `=` has the value ""."""
        return features_in(self.feats)

    @property
    def parent(self) -> "Word | None":
        """Its head; None for the root, or if the head is unknown."""
        head = self.head
        if head and not 0 < head <= len(self._sentence):
            raise self._sentence.error(
                f"HEAD is {head}, which no word has; correct it", self.id - 1
            )
        return Word(self._sentence, head) if head else None

    @property
    def children(self) -> list["Word"]:
        heads = enumerate(self._sentence.heads, 1)
        return [Word(self._sentence, id) for id, head in heads if head == self.id]

    @property
    def subtree(self) -> list["Word"]:
        """Itself and all below it, in word order."""
        below = defaultdict(list)
        for id, head in enumerate(self._sentence.heads, 1):
            below[head].append(id)
        ids = [self.id]
        for id in ids:
            ids += (child for child in below[id] if child != self.id)
        return [Word(self._sentence, id) for id in sorted(ids)]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Word) and other._sentence is self._sentence and other.id == self.id

    def __hash__(self) -> int:
        return hash((id(self._sentence), self.id))

    def __repr__(self) -> str:
        return f"<Word {self.id} {self.form!r} {self.upos} {self.head} {self.deprel}>"


class Sentence(Sequence[Word]):
    """A sequence of words, with the other lines of its CoNLL-U block."""

    place: Place | None = None
    _is_enhanced = False  # whether `enhanced=True` filled its DEPS, which a table then shows
    _is_identified = False  # whether `auto` chose its language, which a table then shows
    _cues: Any = None  # those of the model that parsed it, for `triples`

    def __init__(self, forms: Iterable[str]) -> None:
        if isinstance(forms, str | bytes):
            advice = "give a list of words, or have `Parser.parse` split the text"
            raise DepparseError(f"a Sentence is not made from one string; {advice}")
        self.forms = list(forms)
        blank = [BLANK] * len(self.forms)
        self.lemmas = blank[:]
        self.upos = blank[:]
        self.xpos = blank[:]
        self.feats = blank[:]
        self.heads: list[int | None] = [None] * len(blank)
        self.deprels = blank[:]
        self.deps = blank[:]
        self.misc = blank
        self.comments: list[str] = []
        self.multiwords: list[Multiword] = []
        # Whole lines, each with the ID of the word that it follows.
        self.empty_nodes: list[tuple[int, str]] = []
        # The phrase-structure tree, if it was read or parsed as one.
        self.tree: Tree | None = None
        self.starts: list[int] = []
        self.ends: list[int] = []
        self.source: str | None = None
        # The line of each word, or just that of the first.
        self.lines: list[int] = []

    def __len__(self) -> int:
        return len(self.forms)

    @overload
    def __getitem__(self, index: int) -> Word: ...
    @overload
    def __getitem__(self, index: slice) -> list[Word]: ...
    def __getitem__(self, index: int | slice) -> Word | list[Word]:
        ids = range(1, len(self) + 1)[index]
        return Word(self, ids) if isinstance(ids, int) else [Word(self, id) for id in ids]

    def __eq__(self, other: object) -> bool:
        parts = (*TEXT_COLUMNS.values(), "heads", "comments", "multiwords", "empty_nodes", "tree")
        return isinstance(other, Sentence) and all(
            getattr(self, part) == getattr(other, part) for part in parts
        )

    def __repr__(self) -> str:
        return f"<Sentence {self.text!r}>"

    @property
    def text(self) -> str:
        """The `# text` comment, or else the tokens joined as SpaceAfter says."""
        return self.comment("text") or self.joined_tokens()

    @property
    def doc_id(self) -> str | None:
        """Its document's ID, as a table has it."""
        return self.comment("newdoc id") or (self.place.document if self.place else None)

    @property
    def meta(self) -> dict[str, str]:
        """The values of its comments, and its document's language and carried columns."""
        return meta_of(self.comments, self.place)

    @property
    def is_unparsed(self) -> bool:
        """Whether it was left without a tree, as no model has its language."""
        return not self.has("head") and self.comment("fallback") is not None

    @property
    def root(self) -> Word | None:
        """The first word whose head is 0, if there is one."""
        return Word(self, self.heads.index(0) + 1) if 0 in self.heads else None

    def comment(self, key: str) -> str | None:
        """The value of `# key = value`, "" for a bare `# key`, or None."""
        return comment_value(self.comments, key)

    def identify(self, number: int) -> None:
        """Add the `# sent_id` and `# text` that valid CoNLL-U needs, where they are lacking."""
        self.add_text()
        add_id(self.comments, number)

    def add_text(self) -> None:
        if self.comment("text") is None:
            self.comments.append(f"# text = {self.joined_tokens()}")

    def joined_tokens(self) -> str:
        return "".join(token.form + " " * token.space_after for token in self.tokens()).rstrip(" ")

    def tokens(self) -> Iterator[Token]:
        multiwords = {multiword.first - 1: multiword for multiword in self.multiwords}
        start = 0
        while start < len(self):
            if multiword := multiwords.get(start):
                form, stop, misc = multiword.form, multiword.last, multiword.misc
            else:
                form, stop, misc = self.forms[start], start + 1, self.misc[start]
            yield Token(form, start, stop, not is_joined(misc))
            start = stop

    def starts_paragraph(self) -> bool:
        return opens_paragraph(self.comments)

    def column(self, name: str) -> list[Any]:
        column: list[Any] = getattr(self, ANNOTATION[name])
        return column

    def has(self, name: str) -> bool:
        """Whether any word has a value in an annotation column."""
        return self.column(name).count(None if name == "head" else BLANK) < len(self)

    def copy(self) -> "Sentence":
        twin = copy.copy(self)
        vars(twin).update((k, v[:]) for k, v in vars(self).items() if isinstance(v, list))
        return twin

    def without_annotation(self) -> "Sentence":
        bare = Sentence(self.forms)
        bare.misc, bare.comments = self.misc[:], self.comments[:]
        bare.multiwords, bare.source, bare.lines = self.multiwords[:], self.source, self.lines
        return bare

    def line_of(self, index: int = 0) -> int | None:
        return self.lines[min(index, len(self.lines) - 1)] if self.lines else None

    def error(self, message: str, index: int = 0) -> DepparseError:
        """An error that points to a word's line."""
        return DepparseError(message, self.source, self.line_of(index))


def has_whole_tree(sentence: Sentence) -> bool:
    """Whether every word has a head and a label."""
    return None not in sentence.heads and BLANK not in sentence.deprels


def batched_by_words(
    sentences: Iterable[Sentence], words: int = BATCH_WORDS
) -> Iterator[list[Sentence]]:
    batch, size = [], 0
    for sentence in sentences:
        batch.append(sentence)
        size += len(sentence)
        if size >= words:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def raw_text(sentences: Iterable[Sentence]) -> str:
    """A treebank's text: its sentences joined by a space, with a blank line between paragraphs."""
    pieces = (("\n\n" if each.starts_paragraph() else " ") + each.text for each in sentences)
    return "".join(pieces).lstrip() + "\n"
