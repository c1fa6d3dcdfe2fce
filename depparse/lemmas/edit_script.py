"""Edit scripts, which turn a form into its lemma."""

from difflib import SequenceMatcher
from os.path import commonprefix
from typing import NamedTuple

from depparse.base.characters import Casing
from depparse.base.stored import Stored, require

# Joins the parts of a key. No form can hold it, as text is split at it and cells are stripped.
JOINER = "\x1f"
BETWEEN = "\x1e"  # likewise, joins alternatives


class EditScript(NamedTuple):
    """Recase a form, then replace a prefix and a suffix."""

    case: str  # a method of str, or "keep"
    old_prefix: str
    new_prefix: str
    old_suffix: str
    new_suffix: str

    @classmethod
    def between(cls, form: str, lemma: str, casing: Casing) -> "EditScript":
        scripts = []
        for case in _CASES:
            cased = _recased(form, case, casing)
            if cased == lemma:
                return cls(case, "", "", "", "")
            shared = len(commonprefix([cased, lemma]))  # noqa: RUF071
            if 2 * shared >= min(len(cased), len(lemma)) + 1:  # so no longer match can follow
                scripts.append(cls(case, "", "", cased[shared:], lemma[shared:]))
                continue
            matcher = SequenceMatcher(None, cased[:100], lemma[:100], autojunk=False)
            start, at, size = matcher.find_longest_match()
            parts = cased[:start], lemma[:at], cased[start + size :], lemma[at + size :]
            scripts.append(cls(case, *parts))
        return min(scripts, key=lambda script: len("".join(script[1:])))

    def apply(self, form: str, casing: Casing) -> str | None:
        cased = _recased(form, self.case, casing)
        start, stop = len(self.old_prefix), len(cased) - len(self.old_suffix)
        if start < stop and cased.startswith(self.old_prefix) and cased.endswith(self.old_suffix):
            return (self.new_prefix + cased[start:stop] + self.new_suffix).strip()
        return None

    def kept(self, form: str) -> int:
        """How many of a form's characters stay."""
        return len(form) - len(self.old_prefix) - len(self.old_suffix)


_CASES = ("lower", "keep", "capitalize")


def _recased(form: str, case: str, casing: Casing) -> str:
    if case == "keep":
        return form
    return casing.lower(form) if case == "lower" else casing.capitalize(form)


def stored_scripts(stored: Stored, name: str) -> list[str]:
    """Each has some scripts, with their fields joined."""
    scripts = stored.strings(name)
    each_script = BETWEEN.join(scripts).split(BETWEEN) if scripts else []
    require(all(each.count(JOINER) == 4 for each in each_script), "an edit script is malformed")
    return scripts
