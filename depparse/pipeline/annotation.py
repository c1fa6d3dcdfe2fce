"""Between sentences and a model: what it is shown, and how its answers are written back."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from depparse.base import limits
from depparse.base.errors import OptionError
from depparse.corpus.checks import check_tree
from depparse.corpus.phrases import Tree, unescaped
from depparse.corpus.sentence import ANNOTATION, BLANK, Sentence
from depparse.corpus.writer import has_projective_heads
from depparse.models.given import overlaid
from depparse.models.kinds import KINDS
from depparse.models.protocol import Annotation, Request, SentencePrediction

STAGES = ("tokens", "tags")
PROBABILITIES = {"head": "HeadProb", "deprel": "DeprelProb", "tag": "TagProb"}
# What an earlier parse may have written, and a new one outdates.
_OUR_MISC = tuple(f"{name}=" for name in (*PROBABILITIES.values(), "Nucleus", "Landing"))
_OUR_COMMENTS = ("# tree_prob =", "# log_prob =", "# rank =", "# fallback =")
_SAID_ONCE = ("newdoc", "newpar", "global.columns", "parallel_id")


@dataclass(frozen=True)
class ParseOptions:
    """What the user wants, other than just the best parse."""

    keep: tuple[str, ...] = ()
    confidence: bool = False
    kbest: int | None = None
    only: str | None = None
    offsets: bool = False

    @classmethod
    def checked(
        cls,
        keep: str | Iterable[str],
        confidence: bool,
        kbest: int | None,
        only: str | None,
        offsets: bool,
    ) -> "ParseOptions":
        if only is not None and only not in STAGES:
            raise OptionError(f"--only cannot be {only!r}; choose from {', '.join(STAGES)}")
        if only and (kbest or (confidence and only == "tokens")):
            option = "--kbest" if kbest else "--confidence"
            raise OptionError(f"{option} needs more than --only {only} does; leave one out")
        names = [
            str(name).strip().lower()
            for name in (keep.split(",") if isinstance(keep, str) else keep)
        ]
        for name in names:
            if name not in (*ANNOTATION, "all"):
                raise OptionError(f"cannot keep {name!r}; choose from {', '.join(ANNOTATION)}, all")
        if kbest is not None and kbest not in range(1, limits.KBEST + 1):
            raise OptionError(f"--kbest cannot be {kbest}; give 1 to {limits.KBEST:,}")
        kept = tuple(name for name in ANNOTATION if name in names or "all" in names)
        return cls(kept, confidence, kbest, only, offsets)

    def check_kind(self, kind: str) -> None:
        if not set(self.keep) <= set(keeps := KINDS[kind].keeps):
            raise OptionError(
                f"a model of kind {kind} can --keep only {','.join(keeps)}; ask for those"
            )
        for name in KINDS[kind].refuses:
            if getattr(self, name):
                raise OptionError(
                    f"--{name} does not apply to a model of kind {kind}; leave it out"
                )

    @property
    def request(self) -> Request | None:
        return Request(self.kbest or 1, self.confidence) if self.kbest or self.confidence else None


def given_annotation(sentence: Sentence, keep: tuple[str, ...]) -> Annotation:
    given = {name: sentence.column(name) for name in keep if sentence.has(name)}
    if "head" in given:
        check_tree(sentence)
        roots = [word for word, head in enumerate(sentence.heads) if head == 0]
        if len(roots) > 1:
            message = "this is a second root, so no tree keeps the given heads; change one to _"
            raise sentence.error(message, roots[1])
    return given


def annotated(
    sentence: Sentence,
    given: Annotation,
    predictions: list[SentencePrediction],
    options: ParseOptions,
) -> list[Sentence]:
    """The sentence filled in, once for each solution."""
    copies = [sentence, *(sentence.copy() for _ in predictions[1:])]
    # A tree that was given keeps its way of writing brackets.
    spelt = sentence.tree.words() if sentence.tree else []
    spelt = spelt if list(map(unescaped, spelt)) == sentence.forms else sentence.forms
    for rank, (copy, prediction) in enumerate(zip(copies, predictions, strict=True), 1):
        _fill(copy, overlaid(prediction.columns, given) if given else prediction.columns, given)
        copy.tree = prediction.tree and _with_forms(prediction.tree, spelt)
        if prediction.fallback:
            copy.comments.append(f"# fallback = {prediction.fallback}")
        if options.kbest:
            _mark_rank(copy, rank)
            copy.comments += [
                f"# rank = {rank}",
                f"# log_prob = {min(prediction.log_prob or 0, 0):.4f}",
            ]
        if prediction.confidence:
            probability = min(math.exp(prediction.log_prob or 0), 1)
            copy.comments.append(f"# tree_prob = {probability:.4g}")
            for name, key in PROBABILITIES.items():
                if chances := prediction.confidence.get(name):
                    _add_to_misc(copy, [f"{key}={min(chance, 1):.4f}" for chance in chances])
    return copies


def cut_short(sentence: Sentence, given: Annotation, only: str) -> None:
    """Blank what lies past the stage that was asked for, unless it was to be kept."""
    for name in ANNOTATION if only == "tokens" else ("head", "deprel"):
        blank: list[Any] = [None if name == "head" else BLANK] * len(sentence)
        setattr(sentence, ANNOTATION[name], given.get(name, blank))
    if "head" not in given:
        if has_projective_heads(sentence):
            sentence.misc = [BLANK] * len(sentence)
        sentence.deps, sentence.empty_nodes, sentence.tree = [BLANK] * len(sentence), [], None
    _forget(sentence, tuple(key for key in _OUR_MISC if key != "TagProb="), ("# tree_prob =",))


def _with_forms(tree: Tree, forms: list[str]) -> Tree | None:
    """The tree with the user's spelling of its words."""
    spelt = iter(forms)
    return tree.rebuilt(lambda leaf: Tree(leaf.label, (next(spelt),)))


def _fill(sentence: Sentence, columns: Annotation, given: Annotation) -> None:
    kept_tree = bool(given) and all(
        given.get(name, 0) == columns.get(name, given.get(name)) for name in ("head", "deprel")
    )
    if "head" in columns and not kept_tree:
        # All of these describe the old tree.
        blank = [BLANK] * len(sentence)
        if has_projective_heads(sentence):
            sentence.misc = blank[:]
        if "deprel" not in given:
            sentence.deprels = blank[:]
        sentence.deps, sentence.empty_nodes = blank, []
    for name, column in columns.items():
        if name == "misc":
            _add_to_misc(sentence, column)
        else:
            setattr(sentence, ANNOTATION[name], column[:])


def _add_to_misc(sentence: Sentence, entries: list[str]) -> None:
    pairs = zip(sentence.misc, entries, strict=True)
    sentence.misc = [
        new if old == BLANK else old if new == BLANK else f"{old}|{new}" for old, new in pairs
    ]


def forget_earlier_parse(sentence: Sentence) -> None:
    _forget(sentence, _OUR_MISC, _OUR_COMMENTS)


def _forget(sentence: Sentence, keys: tuple[str, ...], comments: tuple[str, ...]) -> None:
    sentence.comments = [line for line in sentence.comments if not line.startswith(comments)]
    everything = "".join(sentence.misc)
    if any(key in everything for key in keys):
        sentence.misc = [
            "|".join(entry for entry in misc.split("|") if not entry.startswith(keys)) or BLANK
            for misc in sentence.misc
        ]


def _mark_rank(sentence: Sentence, rank: int) -> None:
    comments = []
    for line in sentence.comments:
        key = line[1:].partition("=")[0].strip()
        if key == "sent_id":
            comments.append(f"{line.rstrip()}-{rank}")
        elif rank == 1 or not key.startswith(_SAID_ONCE):
            comments.append(line)
    sentence.comments = comments
