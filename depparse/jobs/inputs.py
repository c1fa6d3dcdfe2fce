"""The files to read for one output: never that output itself, and none that it would destroy."""

import re
import sys
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from depparse.io.documents.formats import holds
from depparse.io.files.archives import ARCHIVE_ERRORS
from depparse.io.files.destination import is_stream
from depparse.io.files.folders import files_in
from depparse.io.files.location import Location
from depparse.io.files.signatures import signature_of
from depparse.io.files.source import read_any_bytes
from depparse.io.overwriting import file_identity, refuse_to_overwrite_inputs, sample_of
from depparse.io.treebanks.brackets import looks_like_brackets
from depparse.io.treebanks.dialects import looks_like_conll
from depparse.io.writers.formats import PICTURES
from depparse.io.writers.workbook import AUTHOR

# Of our JSON Lines, our tables, and our trees for the terminal.
_OUR_OPENING = re.compile(
    r'\{"id": .*"comments": |\{"doc_id": .*"sentence_id": .*_lemma": |doc_id[\t,]|(?s:.{0,4000}─)'
)


def inputs_for(
    target: Location, format: str, locations: Sequence[Location], input_format: str
) -> list[Location]:
    own, in_folders = file_identity(target, sys.stdout), list[Path]()

    def is_output(path: Path) -> bool:
        found = own is not None and file_identity(path) == own
        if found:
            in_folders.append(path)
        return found

    treebanks_only = holds(input_format) == "treebank"
    files = [file for each in locations for file in files_in(each, treebanks_only, is_output)]
    if own:
        # What CoNLL would lose is seen when it has been written, by `in_place_check`.
        may_replace = format.startswith("conll") and not is_stream(target)
        in_place = may_replace and looks_like_conll(sample_of(target))
        refuse_to_overwrite_inputs(target, [] if in_place else files)
        refuse_to_overwrite_inputs(
            target, (path for path in in_folders if not _could_be_ours(path))
        )
    return files


def _could_be_ours(path: Path) -> bool:
    head = next(read_any_bytes(path), b"")
    if zipfile.is_zipfile(path):
        with suppress(KeyError, *ARCHIVE_ERRORS), zipfile.ZipFile(path) as workbook:
            return f">{AUTHOR}<".encode() in workbook.open("docProps/core.xml").read(10_000)
    # Parquet has its column names at its end.
    if (signature := signature_of(head)) and not signature.is_readable:
        with path.open("rb") as file:
            file.seek(max(path.stat().st_size - (1 << 16), 0))
            return bool(re.search(b"paragraph_id|head_lemma|predicate_lemma", file.read()))
    sample, heads = sample_of(path), tuple(each.head for each in PICTURES.values() if each.head)
    if not sample.strip() or sample.startswith(heads) or _OUR_OPENING.match(sample):
        return True
    return looks_like_conll(sample) or looks_like_brackets(sample)
