"""Putting a treebank's files in a folder."""

import os
import re
import shutil
import zipfile
from collections.abc import Iterator
from pathlib import Path

from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.data.batch import Batch, unbatched
from depparse.io.files.decoding import read_text
from depparse.io.files.destination import make_folder, open_output
from depparse.io.treebanks.reader import read_conll
from depparse.io.writers.sentences import as_conllx
from depparse.store.catalogue.download import download
from depparse.store.catalogue.treebanks import Treebank, named

HOST = "https://raw.githubusercontent.com"
LICENCE = "LICENSE.txt"
_LICENCE_LINES = 20  # a longer file is the legal text of a standard licence


def fetch(treebank: Treebank, parent: Path) -> Path:
    """Download what the treebank's folder in `parent` lacks, and return that folder."""
    folder, host = parent / treebank.name, (os.environ.get("DEPPARSE_MIRROR") or HOST).rstrip("/")
    make_folder(folder)
    if treebank.subset_of:
        whole = fetch(named(treebank.subset_of), parent)
        for file in treebank.files:
            source = whole / file.replace(treebank.name, treebank.subset_of)
            _copy_documents(source, treebank.documents, folder / file)
        if (whole / LICENCE).exists():
            shutil.copyfile(whole / LICENCE, folder / LICENCE)
        return folder
    for file, checksum in treebank.files.items():
        if file != LICENCE:
            download(f"{host}/{treebank.path}/{file}", checksum, folder / file)
    if treebank.path.startswith("UniversalDependencies/") or LICENCE in treebank.files:
        try:
            url = f"{host}/{treebank.path}/{LICENCE}"
            download(url, treebank.files.get(LICENCE), folder / LICENCE)
        except DepparseError as error:
            log.warning("%s; until then, read the licence at %s", error, treebank.credit)
    if treebank.name == "wsj":
        split_wsj(folder)
    return folder


def licence_text(folder: Path) -> str:
    """What a fetched treebank's own file says, which may be more than the catalogue's one line."""
    if not (path := folder / LICENCE).exists():
        return ""
    lines = "".join(read_text(path, errors="replace")).split("\n")
    lines = ["".join(filter(str.isprintable, line.expandtabs())) for line in lines if line.strip()]
    shown = lines[:_LICENCE_LINES] + ["…"] * (len(lines) > _LICENCE_LINES)
    return "\n".join([f"\n{path} says:", *(f"    {line.strip()}" for line in shown)])


def _copy_documents(source: Path, pattern: str, target: Path) -> None:
    documents = re.split(rb"(?m)^(?=# newdoc id = )", source.read_bytes())
    with open_output(target) as output:
        output.writelines(x for x in documents if re.match(f"# newdoc id = {pattern}".encode(), x))


def split_wsj(folder: Path) -> None:
    """Number the sentences from 0: those that end in 0 are test, in 5 dev, the rest train."""
    arcs = []
    for name, text in _members(folder / "dependency_treebank.zip", r".*\.dp"):
        for sentence in unbatched(read_conll([text], name)):
            sentence.upos = sentence.xpos
            arcs.append(as_conllx(Batch.of([sentence])).decode())
    trees = [
        tree.strip() + "\n"
        for _, text in _members(folder / "treebank.zip", r".*/combined/.*\.mrg")
        for tree in re.split(r"\n(?=\()", text)
        if tree.strip()
    ]
    for suffix, entries in (("conll", arcs), ("mrg", trees)):
        train = [entry for number, entry in enumerate(entries) if number % 5]
        for part, chosen in (("train", train), ("dev", entries[5::10]), ("test", entries[::10])):
            with open_output(folder / f"wsj-{part}.{suffix}") as output:
                output.write("".join(chosen).encode())


def _members(path: Path, pattern: str) -> Iterator[tuple[str, str]]:
    with zipfile.ZipFile(path) as archive:
        for name in sorted(archive.namelist()):
            if re.fullmatch(pattern, name):
                yield name, archive.read(name).decode()
