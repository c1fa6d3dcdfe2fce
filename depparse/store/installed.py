"""The models known by a name: those in the package, and those in the user's data folder."""

import os
import re
from contextlib import suppress
from functools import cache
from pathlib import Path

from depparse.base.errors import DepparseError, OptionError, quoted
from depparse.base.stored import State
from depparse.store.archive import read_archive

SUFFIX = ".depparse"
AUTO = "auto"  # in place of a model's name
BUNDLED = {
    "en": "English",
    "pt": "Portuguese",
    "ja": "Japanese",
    "de": "German",
    "es": "Spanish",
    "fr": "French",
    "it": "Italian",
    "nl": "Dutch",
    "ru": "Russian",
    "zh": "Chinese",
    "ko": "Korean",
    "tr": "Turkish",
    "id": "Indonesian",
    "uk": "Ukrainian",
    "vi": "Vietnamese",
    "sv": "Swedish",
    "da": "Danish",
    "no": "Norwegian",
    "fi": "Finnish",
    "ro": "Romanian",
}


def bundled_path(code: str) -> Path:
    return Path(__file__).parent.parent / "bundled" / f"{code}{SUFFIX}"


def bundled_words(language: object) -> State:
    """The cues and case labels of a language's bundled model, if any, as parts of a state."""
    state = read_archive(bundled_path(str(language)), summary=True) if language in BUNDLED else {}
    return {part: state[part] for part in ("cues", "case_labels") if part in state}


def data_folder() -> Path:
    from platformdirs import user_data_path  # a bundled model has no need of it

    base = os.environ.get("XDG_DATA_HOME")  # on any system
    return Path(base, "depparse") if base else user_data_path("depparse", appauthor=False)


def installed_path(name: str) -> Path:
    return data_folder() / "models" / f"{name}{SUFFIX}"


def installed() -> dict[str, Path]:
    with suppress(OSError, RuntimeError):  # as when there is no home folder
        return {
            path.stem: path for path in sorted(installed_path("").parent.glob(f"[!.]*{SUFFIX}"))
        }
    return {}


def by_name(name: str) -> tuple[Path, str] | None:
    """A model's file and description; None if this is no name, but may be a path.

    A language means its bundled model, or else that of its default treebank, or else any other.
    """
    if name == AUTO:
        raise OptionError("this needs one model, and `auto` is many; name a language or a file")
    if name in BUNDLED:
        return bundled_path(name), f"the bundled {BUNDLED[name]} model"
    if not re.fullmatch(r"[\w -]+(?:@[\w.]+)?", name):
        return None
    # The catalogue is slow to read, for a run that has no need of it.
    from depparse.store.catalogue.treebanks import find, means_language, suggestion

    own, treebank = installed(), find(name)
    names = [name, treebank.name] if treebank else [name]
    if treebank and means_language(name, treebank):
        if treebank.code in BUNDLED:
            return by_name(treebank.code)
        names += (each for each in own if (x := find(each)) and x.language == treebank.language)
    if found := next((each for each in names if each in own), None):
        return own[found], f"the installed model {found}"
    if treebank:
        shortest = treebank.code if find(treebank.code) == treebank else treebank.name
        problem = f"no model for {quoted(name)} ({treebank.language}) is installed"
        raise DepparseError(f"{problem}; make one with `depparse train --treebank {shortest}`")
    if near := suggestion(name, own):
        problem = "cannot read the model: there is no such file or language"
        raise DepparseError(f"{problem}; {near}`depparse models` lists those installed", name)
    return None


@cache
def no_model_for(language: str) -> str:
    """What to say of a text whose language has no model."""
    from depparse.store.catalogue.treebanks import find

    if (treebank := find(language)) is None:
        return f"in a language with no model, {quoted(language)}; train one, or name one with -m"
    command = f"depparse train --treebank {language}"
    return f"in {treebank.language}, which has no model; `{command}` makes one"
