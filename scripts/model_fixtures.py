"""Write a tiny model of each kind that lacks one for this format version, with its output.

Later releases must open these files, so none is ever overwritten.
"""

from pathlib import Path
from typing import Any

import depparse
from depparse.models.kinds import KINDS
from depparse.pipeline.archive import FORMAT_VERSION

TINY: dict[str, dict[str, Any]] = {"neural": {"layers": 1, "width": 32}}


def main() -> None:
    folder = Path("tests/models-of-releases") / f"format-{FORMAT_VERSION}"
    folder.mkdir(parents=True, exist_ok=True)
    for kind in KINDS:
        if not (path := folder / f"{kind}.depparse").exists():
            corpus = "data/sample-train.mrg" if kind == "treegram" else "data/sample-train.conllu"
            parser = depparse.train(depparse.read(corpus), kind=kind, jobs=1, **TINY.get(kind, {}))
            parser.save(path)
            text = (folder.parent / "text.txt").read_text("utf-8")
            depparse.write(parser.parse(text), path.with_suffix(".conllu"))


if __name__ == "__main__":
    main()
