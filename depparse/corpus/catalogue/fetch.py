"""Downloading the treebanks that the experiments use."""

import hashlib
import http.client
import os
import re
import tomllib
import urllib.request
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from depparse.base.errors import DepparseError
from depparse.base.progress import log, progress
from depparse.corpus.files.destination import make_folder, open_output
from depparse.corpus.treebank.reader import read_conll
from depparse.corpus.writer import as_conllx

HOST = "https://raw.githubusercontent.com"
_LARGEST_DOWNLOAD = 1 << 28


@dataclass(frozen=True)
class Treebank:
    title: str
    licence: str
    credit: str
    path: str
    files: dict[str, str]  # each name with its SHA-256


def catalogue() -> dict[str, Treebank]:
    entries = tomllib.loads(Path(__file__).with_name("treebanks.toml").read_text("utf-8"))
    return {name: Treebank(**entry) for name, entry in entries.items()}


def fetch(name: str, parent: Path) -> Path:
    """Download what `parent / name` lacks, and return that folder."""
    treebank, folder = catalogue()[name], parent / name
    host = os.environ.get("DEPPARSE_MIRROR", HOST).rstrip("/")
    make_folder(folder)
    for file, checksum in treebank.files.items():
        target = folder / file
        if not (target.is_file() and hashlib.sha256(target.read_bytes()).hexdigest() == checksum):
            log.info("downloading %s", file)
            content = download(f"{host}/{treebank.path}/{file}", checksum)
            with open_output(target) as output:
                output.write(content)
    if name == "wsj":
        split_wsj(folder)
    return folder


def download(address: str, checksum: str) -> bytes:
    content = bytearray()
    try:
        with urllib.request.urlopen(address, timeout=60) as response:
            for block in progress(iter(lambda: response.read(1 << 20), b""), "downloading", "MB"):
                content += block
                if len(content) > _LARGEST_DOWNLOAD:
                    break
    except (OSError, ValueError, http.client.HTTPException) as error:
        reason = getattr(error, "reason", error)
        raise DepparseError(f"cannot download ({reason}); check the connection", address) from error
    if hashlib.sha256(content).hexdigest() != checksum:
        raise DepparseError("the download has the wrong checksum; try again", address)
    return bytes(content)


def split_wsj(folder: Path) -> None:
    """Number the sentences from 0: those that end in 0 are test, in 5 dev, the rest train."""
    links = []
    for name, text in _members(folder / "dependency_treebank.zip", r".*\.dp"):
        for sentence in read_conll([text], name):
            sentence.upos = sentence.xpos
            links.append(as_conllx(sentence))
    trees = [
        tree.strip() + "\n"
        for _, text in _members(folder / "treebank.zip", r".*/combined/.*\.mrg")
        for tree in re.split(r"\n(?=\()", text)
        if tree.strip()
    ]
    for suffix, entries in (("conll", links), ("mrg", trees)):
        train = [entry for number, entry in enumerate(entries) if number % 5]
        for part, chosen in (("train", train), ("dev", entries[5::10]), ("test", entries[::10])):
            with open_output(folder / f"wsj-{part}.{suffix}") as output:
                output.write("".join(chosen).encode())


def _members(path: Path, pattern: str) -> Iterator[tuple[str, str]]:
    with zipfile.ZipFile(path) as archive:
        for name in sorted(archive.namelist()):
            if re.fullmatch(pattern, name):
                yield name, archive.read(name).decode()
