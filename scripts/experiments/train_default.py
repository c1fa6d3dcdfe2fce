"""Train the default model on a treebank, on two cores, and record what that costs."""

import json
import sys
from pathlib import Path

from scripts.common.measure import DEPPARSE, measure
from scripts.common.treebanks import BUILD, path_of


def model_path(name: str) -> Path:
    return BUILD / "models" / f"{name}.depparse"


def main(name: str) -> None:
    model = model_path(name)
    model.parent.mkdir(parents=True, exist_ok=True)
    train, dev = path_of(name, "train"), path_of(name, "dev")
    # Chinese comes with no training file, and Latin with no dev file.
    corpus = [dev] if not train.exists() else [train, "--dev", dev] if dev.exists() else [train]
    cost = measure([*DEPPARSE, "train", *corpus, "--jobs", 2, "-o", model], cores=2)
    model.with_suffix(".json").write_text(json.dumps(cost._asdict()))


if __name__ == "__main__":
    main(sys.argv[1])
