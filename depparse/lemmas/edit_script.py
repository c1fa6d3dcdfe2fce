"""Edit scripts, which turn a form into its lemma."""

from difflib import SequenceMatcher
from typing import NamedTuple

from depparse.base.stored import Stored, require

# Joins the parts of a key. No form can hold it, as text is split at it and cells are stripped.
JOINER = "\x1f"


class EditScript(NamedTuple):
    """Recase a form, then replace a prefix and a suffix."""

    case: str  # a method of str, or "keep"
    old_prefix: str
    new_prefix: str
    old_suffix: str
    new_suffix: str

    @classmethod
    def between(cls, form: str, lemma: str) -> "EditScript":
        scripts = []
        for case in _CASES:
            cased = _recased(form, case)
            if cased == lemma:
                return cls(case, "", "", "", "")
            matcher = SequenceMatcher(None, cased[:100], lemma[:100], autojunk=False)
            start, at, size = matcher.find_longest_match()
            parts = cased[:start], lemma[:at], cased[start + size :], lemma[at + size :]
            scripts.append(cls(case, *parts))
        return min(scripts, key=lambda script: len("".join(script[1:])))

    def apply(self, form: str) -> str | None:
        cased = _recased(form, self.case)
        start, stop = len(self.old_prefix), len(cased) - len(self.old_suffix)
        if start < stop and cased.startswith(self.old_prefix) and cased.endswith(self.old_suffix):
            return (self.new_prefix + cased[start:stop] + self.new_suffix).strip()
        return None

    def kept(self, form: str) -> int:
        """How many of a form's characters stay."""
        return len(form) - len(self.old_prefix) - len(self.old_suffix)


_CASES = ("lower", "keep", "capitalize")


def _recased(form: str, case: str) -> str:
    if case == "keep":
        return form
    # Python lowers Turkish İ to two characters.
    form = form.replace("İ", "i")
    return form.lower() if case == "lower" else form.capitalize()


def stored_scripts(stored: Stored, name: str) -> list[str]:
    """Scripts with their fields joined."""
    scripts = stored.strings(name)
    require(all(each.count(JOINER) == 4 for each in scripts), "an edit script is malformed")
    return scripts
