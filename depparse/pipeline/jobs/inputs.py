"""The files to read for one output: never that output itself, and none that it would destroy."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from depparse.corpus.documents.columns import Columns
from depparse.corpus.documents.parquet import is_parquet
from depparse.corpus.files.destination import is_stream
from depparse.corpus.files.folders import files_in
from depparse.corpus.files.source import Location
from depparse.corpus.forms import RECORDS, TREEBANKS, form_of
from depparse.corpus.targets import identity, sample_of, spare_inputs
from depparse.corpus.treebank.brackets import looks_like_brackets
from depparse.corpus.treebank.dialects import looks_like_conll
from depparse.pipeline.outputs.formats import FORMATS, PICTURES
from depparse.pipeline.outputs.tables import Table

# Of our JSON Lines, our tables, and our trees for the terminal.
_OUR_OPENING = re.compile(r'\{"id": .*"comments": |doc_id[\t,]|(?s:.{0,4000}─)')


def inputs_for(
    target: Location, format: str, locations: Sequence[Location], form: str
) -> list[Location]:
    own, in_folders = identity(target, sys.stdout), list[Path]()

    def is_output(path: Path) -> bool:
        found = own is not None and identity(path) == own
        in_folders.extend([path] * found)
        return found

    files = [file for each in locations for file in files_in(each, form in TREEBANKS, is_output)]
    if own:
        # A treebank has all the words of a text or of another treebank, and may take its place.
        keeps_words = format not in PICTURES and not isinstance(FORMATS[format], Table)
        in_place = keeps_words and not is_stream(target) and _is_plain(target, form, files)
        spare_inputs(target, [] if in_place else files)
        spare_inputs(target, (path for path in in_folders if not _could_be_ours(path)))
    return files


def _is_plain(target: Location, form: str, files: list[Location]) -> bool:
    """Whether an input there has no other columns or markup to lose."""
    if form == "auto" and identity(target) in (identity(each, sys.stdin) for each in files):
        form = "parquet" if is_parquet(target) else form_of(target, sample_of(target), Columns())
    return form not in (*RECORDS, "html")


def _could_be_ours(path: Path) -> bool:
    if is_parquet(path):
        with path.open("rb") as file:
            file.seek(max(path.stat().st_size - (1 << 16), 0))
            return b"paragraph_id" in file.read()
    sample, heads = sample_of(path), tuple(each.head for each in PICTURES.values() if each.head)
    if not sample.strip() or sample.startswith(heads) or _OUR_OPENING.match(sample):
        return True
    return looks_like_conll(sample) or looks_like_brackets(sample)
