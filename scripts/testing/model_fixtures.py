"""Write a tiny model of each kind that lacks one for this format version, with its output.

Later releases must open these files, so none is ever overwritten.
"""

import tempfile
from pathlib import Path
from typing import Any

import depparse
from depparse.models.kinds import KINDS
from depparse.store.archive import FORMAT_VERSION
from scripts.testing.tiny_encoder import write_tiny_encoder


def _trained(kind: str) -> depparse.Parser:
    corpus = "data/sample-train.mrg" if kind == "treegram" else "data/sample-train.conllu"
    with tempfile.TemporaryDirectory() as folder:
        options: dict[str, Any] = {"layers": 1, "width": 32} if kind == "neural" else {}
        if kind == "transformer":
            options = {"encoder": write_tiny_encoder(Path(folder) / "tiny"), "epochs": 60}
        return depparse.train(depparse.read(corpus), kind=kind, jobs=1, **options)


def main() -> None:
    folder = Path("tests/models-of-releases") / f"format-{FORMAT_VERSION}"
    folder.mkdir(parents=True, exist_ok=True)
    for kind in KINDS:
        if not (path := folder / f"{kind}.depparse").exists():
            parser = _trained(kind)
            parser.save(path)
            text = (folder.parent / "text.txt").read_text("utf-8")
            depparse.write(parser.parse(text), path.with_suffix(".conllu"))


if __name__ == "__main__":
    main()
