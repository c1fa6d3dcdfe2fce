"""Reading and checking an overrides file. docs/reference/overrides.md describes it."""

import re
import tomllib
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, NamedTuple, Self

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.base.stored import State, Stored
from depparse.data.sentence import BLANK, WORD_COLUMNS
from depparse.io.files.decoding import read_text
from depparse.io.files.location import Location, source_name
from depparse.segment.cleaning import cleaned
from depparse.segment.tokens import Tokenizer

_LISTS, _TABLES = ("abbreviations", "tokens", "token_patterns"), ("splits", "words")
_TOML_PLACE = re.compile(r"(.*?)(?: \(at (?:line (\d+), column \d+|end of document)\))?", re.DOTALL)


class OverridesFile(NamedTuple):
    name: str
    text: str

    @classmethod
    def read(cls, path: Location) -> Self:
        text = ""
        for chunk in read_text(path, advice="save it as UTF-8"):
            if len(text := text + chunk) > limits.RECORD_CHARACTERS:
                raise DepparseError(
                    "this is too large for an overrides file; check the path", source_name(path)
                )
        return cls(source_name(path), text)

    def error(self, section: str, entry: str, problem: str) -> DepparseError:
        """With the line of the entry, or else of its section, as far as a search can find it."""
        key = re.search(rf"^\W*{re.escape(section)}\b", self.text, re.MULTILINE)
        start = key.start() if key else 0
        written = re.compile(rf"""(?:["']|^[ \t]*|\.){re.escape(entry)}["' \t=\]]""", re.MULTILINE)
        found = written.search(self.text, start) or key
        line = self.text.count("\n", 0, found.end() - 1) + 1 if found else None
        where = f"{quoted(entry)} in {section}" if section and entry != section else quoted(entry)
        return DepparseError(f"{where}: {problem}", self.name, line)

    def parsed(self) -> dict[str, Any]:
        try:
            return tomllib.loads(self.text)
        except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
            problem, line = _TOML_PLACE.fullmatch(str(error)).groups()  # type: ignore[union-attr]
            advice = "strings, and keys other than plain letters, need straight quotes"
            message = f"this is not valid TOML ({problem[:1].lower()}{problem[1:80]}); {advice}"
            raise DepparseError(message, self.name, int(line) if line else None) from None


class WordEntry(NamedTuple):
    cells: dict[str, str]  # by column
    file: OverridesFile


def _seen_by_tokenizer(text: str) -> str:
    return text if text.isascii() and text.isprintable() else cleaned(text)[0]


def _spellings(pieces: tuple[str, ...], at_sentence_start: bool) -> Iterable[tuple[str, ...]]:
    """Others than the given one: with curly apostrophes, and with a capital."""
    curly = tuple(piece.replace("'", "’") for piece in pieces)
    yield curly
    for first, *rest in (pieces, curly) if at_sentence_start else ():
        yield first[0].upper() + first[1:], *rest


@dataclass
class Overrides:
    """What some files say. A later file overrules an earlier one."""

    files: list[OverridesFile] = field(default_factory=list)
    pieces: dict[str, tuple[str, ...]] = field(default_factory=dict)
    multiwords: dict[str, tuple[str, ...]] = field(default_factory=dict)
    abbreviations: set[str] = field(default_factory=set)
    patterns: list[re.Pattern[str]] = field(default_factory=list)
    words: dict[str, WordEntry] = field(default_factory=dict)

    @classmethod
    def of(cls, files: Iterable[OverridesFile]) -> Self:
        overrides = cls(list(dict.fromkeys(files)))
        for file in overrides.files:
            overrides._add(file)
        return overrides

    def state(self) -> State:
        """The files as they were written, and their names without their folders."""
        names = [PurePath(file.name).name for file in self.files]
        return {"names": names, "texts": [file.text for file in self.files]}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        files = zip(stored.value("names", list), stored.value("texts", list), strict=True)
        return cls.of(OverridesFile(str(name), text) for name, text in files)

    def tokenizer(self, base: Tokenizer) -> Tokenizer:
        if not (self.pieces or self.patterns):
            return base
        from depparse.segment.overrides import OverridingTokenizer  # this imports numba

        abbreviations = frozenset(self.abbreviations)
        return OverridingTokenizer(base, self.pieces, abbreviations, self.patterns, self.multiwords)

    def _add(self, file: OverridesFile) -> None:
        sections = _checked_sections(file)
        listed: dict[str, tuple[tuple[str, ...], str]] = {}
        for section in ("tokens", "abbreviations", "splits"):
            for entry in sections[section]:
                form, pieces = _pieces(file, section, entry, sections["splits"])
                if listed.get(form, (pieces,))[0] != pieces:
                    raise file.error(section, entry, "it is also to be one token; remove one entry")
                listed[form] = pieces, section
        for form, (pieces, section) in list(listed.items()):
            others = (_spellings(each, section != "tokens") for each in ((form,), pieces))
            for (other,), other_pieces in zip(*others, strict=True):
                listed.setdefault(other, (other_pieces, section))
        for form, (pieces, _) in listed.items():
            self.multiwords.pop(form, None)
            self.pieces[form] = pieces
            if "".join(pieces) != form:
                self.pieces[form], self.multiwords[form] = (form,), pieces
        self.abbreviations -= listed.keys()
        self.abbreviations |= {form for form, (_, at) in listed.items() if at == "abbreviations"}
        self.patterns += (_pattern(file, entry) for entry in sections["token_patterns"])
        for form, cells in sections["words"].items():
            self.words[unicodedata.normalize("NFC", form)] = WordEntry(
                _cells(file, form, cells), file
            )


def _is_list_of(value: object, is_valid: Callable[[str], object]) -> bool:
    return isinstance(value, list) and all(isinstance(x, str) and is_valid(x) for x in value)


def _checked_sections(file: OverridesFile) -> dict[str, Any]:
    sections = file.parsed()
    for name, value in sections.items():
        if name not in (*_LISTS, *_TABLES):
            raise file.error(
                name, name, f"there is no such key; use {', '.join((*_LISTS, *_TABLES))}"
            )
        if name in _LISTS and not _is_list_of(value, str.strip):
            raise file.error(
                name, name, f'expected strings that are not blank; write {name} = ["a"]'
            )
        if name in _TABLES and not isinstance(value, dict):
            raise file.error(name, name, f"expected a table; write [{name}] on a line of its own")
        for key in _LISTS if name in _TABLES else ():
            # This is a list that was meant for the top level, unless it splits that very word.
            if _is_list_of(value.get(key), bool) and "".join(value[key]) != key:
                raise file.error(
                    name, key, f"this list is misplaced; move it above the line [{name}]"
                )
    return {name: [] for name in _LISTS} | {name: {} for name in _TABLES} | sections


def _pieces(
    file: OverridesFile, section: str, entry: str, splits: dict[str, Any]
) -> tuple[str, tuple[str, ...]]:
    """An entry as the tokenizer sees it, and the words that it is to become."""
    if not (form := _seen_by_tokenizer(entry).strip(" ")):
        raise file.error(section, entry, "it has no visible character; remove it")
    if section == "abbreviations" and not (form.endswith(".") and form.strip(".")):
        raise file.error(section, entry, "this is no abbreviation; write it with its final period")
    if section != "splits":
        return form, (form,)
    if not _is_list_of(splits[entry], str.strip):
        advice = 'expected its parts; write them as in "gimme" = ["gim", "me"]'
        raise file.error(section, entry, advice)
    pieces = tuple(_seen_by_tokenizer(piece).strip(" ") for piece in splits[entry])
    if not all(pieces) or ("".join(pieces) != form and (len(pieces) < 2 or " " in form)):
        problem = f"its parts spell {quoted(''.join(pieces))}"
        raise file.error(section, entry, f"{problem}; correct them, or expand one word to several")
    return form, pieces


def _pattern(file: OverridesFile, entry: str) -> re.Pattern[str]:
    try:
        pattern = re.compile(unicodedata.normalize("NFC", entry))
    except (re.error, RecursionError, OverflowError) as error:
        raise file.error(
            "token_patterns", entry, f"it is no regular expression ({error}); correct it"
        ) from None
    if pattern.fullmatch(""):
        raise file.error(
            "token_patterns", entry, "it matches the empty string; use + in place of *"
        )
    return pattern


def _cells(file: OverridesFile, form: str, given: object) -> dict[str, str]:
    if not isinstance(given, dict) or not given:
        raise file.error(
            "words", form, 'expected its columns; write them as in bases = { lemma = "base" }'
        )
    cells = {}
    for column, value in given.items():
        if isinstance(value, dict):
            raise file.error("words", form, "TOML splits a key at a period; put the form in quotes")
        if column not in WORD_COLUMNS:
            problem = f"there is no key {quoted(column)}; use {', '.join(WORD_COLUMNS)}"
            raise file.error("words", form, problem)
        if not isinstance(value, str) or value.strip() in ("", BLANK) or not value.isprintable():
            raise file.error(
                "words", form, f"its {column} is not usable; give one line of text, other than _"
            )
        cells[column] = unicodedata.normalize("NFC", value.strip())
    return cells
