"""The catalogue, and finding a treebank in it by its name or its language.

`ud.tsv` has each file's git blob id. `pinned.toml` has the experiments' treebanks, whose names keep
standing for the same files; the catalogue's own version of one is `NAME@TAG`, and that is the one
which a language's code or name means.
"""

import csv
import difflib
import functools
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from depparse.base.errors import OptionError, quoted
from depparse.store.catalogue.languages import in_ud


@dataclass(frozen=True)
class Treebank:
    name: str
    title: str
    licence: str
    credit: str
    path: str
    files: dict[str, str]  # each name with its SHA-256 or git blob id
    language: str = ""
    words: int = 0  # for training
    default: bool = False  # for its language
    # It may be those documents of another treebank whose IDs start with a match of a pattern.
    subset_of: str | None = None
    documents: str = ""

    @property
    def code(self) -> str:
        return self.name.partition("_")[0] if "_" in self.name else "en"

    @property
    def terms(self) -> str:
        if re.search(r"-NC\b", self.licence):
            return f"{self.licence}, which forbids commercial use"
        return self.licence


def _from_row(row: dict[str, str]) -> Treebank:
    name, repository = row["name"], f"UniversalDependencies/{row['repository']}"
    parts = (part.split(":") for part in row["parts"].split())
    return Treebank(
        name,
        f"{row['repository']} {row['tag']}",
        row["licence"],
        f"https://github.com/{repository}",
        f"{repository}/{row['tag']}",
        {f"{name}-ud-{part}.conllu": blob for part, blob in parts},
        row["language"],
        int(row["words"]),
        bool(row["default"]),
    )


@functools.cache
def catalogue() -> dict[str, Treebank]:
    lines = Path(__file__).with_name("ud.tsv").read_text("utf-8").splitlines()
    known = {each.name: each for each in map(_from_row, csv.DictReader(lines, delimiter="\t"))}
    pinned = tomllib.loads(Path(__file__).with_name("pinned.toml").read_text("utf-8"))
    for name, entry in pinned.items():
        if whole := known.get(entry.get("subset_of", "")):
            files = {file.replace(whole.name, name): "" for file in whole.files}
            known[name] = replace(whole, name=name, files=files, default=False, **entry)
            continue
        if not (newer := known.get(name)):
            known[name] = Treebank(name, **entry, language="English")
            continue
        known[name] = replace(newer, **entry)
        if newer.path != entry["path"] or not newer.files.keys() <= entry["files"].keys():
            tagged = f"{name}@{newer.path.rpartition('/')[2]}"
            known[tagged] = replace(newer, name=tagged)
            known[name] = replace(known[name], default=False)
    return dict(sorted(known.items()))


def _key(name: str) -> str:
    return re.sub(r"[\s_-]+", "_", name.strip().casefold()).removeprefix("ud_")


def _names(treebank: Treebank) -> list[str]:
    own = (
        [treebank.name, treebank.title.split()[0]]
        if treebank.title[:3] == "UD_"
        else [treebank.name]
    )
    return [*own, treebank.code, treebank.language] if treebank.default else own


def _by_name() -> dict[str, tuple[str, Treebank]]:
    """Of treebanks that share a name, the first; and `oc` is Occitan, not Old Occitan."""
    ordered = sorted(catalogue().values(), key=lambda each: len(each.language))
    pairs = [(name, each) for each in ordered for name in _names(each)]
    return {_key(name): (name, each) for name, each in reversed(pairs)}


def find(name: str) -> Treebank | None:
    """By its own name or its repository's; or by a language's code or name, for its default."""
    return _by_name().get(in_ud(_key(name)), (name, None))[1]


def means_language(name: str, treebank: Treebank) -> bool:
    return in_ud(_key(name)) in (treebank.code, _key(treebank.language))


def suggestion(name: str, others: Iterable[str] = ()) -> str:
    """Names that are nearly this one, as a question; or nothing."""
    names = {key: each for key, (each, _) in _by_name().items() if each[:3] != "UD_"}
    names |= {each: each for each in others}
    close = difflib.get_close_matches(_key(name), names, 3, 0.7)
    language = find(re.split("[-_]", name)[0])  # as in pt-BR
    found = dict.fromkeys([*([language.code] if language else []), *map(names.__getitem__, close)])
    return f"did you mean {' or '.join(found)}? " if found else ""


def named(name: str) -> Treebank:
    if treebank := find(name):
        return treebank
    listing = "`depparse fetch` lists them all, such as en_ewt"
    raise OptionError(
        f"there is no treebank or language {quoted(name)}; {suggestion(name)}{listing}"
    )
