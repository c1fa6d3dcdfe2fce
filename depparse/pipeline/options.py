"""The options of parsing."""

from collections.abc import Iterable
from dataclasses import dataclass

from depparse.base import limits
from depparse.base.errors import OptionError
from depparse.data.sentence import ANNOTATION
from depparse.models.kinds import KINDS
from depparse.models.prediction import Request

STAGES = ("tokens", "tags")


@dataclass(frozen=True)
class ParseOptions:
    """What the user wants, other than just the best parse."""

    keep: tuple[str, ...] = ()
    confidence: bool = False
    kbest: int | None = None
    only: str | None = None
    offsets: bool = False
    enhanced: bool = False
    # Whether given sentences that have a whole tree pass through as they are.
    reuse_trees: bool = False
    # Whether only the words of those matter, so that they need no IDs, texts or languages.
    words_only: bool = False
    # Whether a file in a language with no model is an error. If not, it is treated as a record is.
    refuses_files: bool = True

    @classmethod
    def checked(
        cls,
        keep: str | Iterable[str],
        confidence: bool,
        kbest: int | None,
        only: str | None,
        offsets: bool,
        enhanced: bool = False,
    ) -> "ParseOptions":
        if only is not None and only not in STAGES:
            raise OptionError(f"--only cannot be {only!r}; choose from {', '.join(STAGES)}")
        if only and (kbest or enhanced or (confidence and only == "tokens")):
            option = "--kbest" if kbest else "--enhanced" if enhanced else "--confidence"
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
        return cls(kept, confidence, kbest, only, offsets, enhanced)

    def check_kind(self, kind: str) -> None:
        if not set(self.keep) <= set(keepable := KINDS[kind].keepable_columns):
            raise OptionError(
                f"a model of kind {kind} can --keep only {','.join(keepable)}; ask for those"
            )
        for name in KINDS[kind].unsupported_options:
            if getattr(self, name):
                raise OptionError(
                    f"--{name} does not apply to a model of kind {kind}; leave it out"
                )

    @property
    def request(self) -> Request | None:
        return Request(self.kbest or 1, self.confidence) if self.kbest or self.confidence else None


BEST_PARSE = ParseOptions()
