"""Train a transformer, label text with it, train its student, and score both from raw text.

The argument is a folder that has plain text in a folder for each language. Each step keeps its
result and its cost in `build/distillation`, until its inputs or its code change.
"""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

import depparse
from depparse.base.table import table
from depparse.data.sentence import raw_text
from depparse.data.text import Text
from depparse.io.documents.opening import ReadOptions
from depparse.io.files.folders import files_in
from depparse.io.inputs import from_file
from depparse.segment.passages import whole_paragraphs
from scripts.common.measure import DEPPARSE, measure
from scripts.common.steps import BILSTM, SEGMENTING, TRANSFORMER, step
from scripts.common.treebanks import BUILD, path_of, sentences_of
from scripts.experiments.accuracy import scores_of

FOLDER = BUILD / "distillation"
# Each treebank's folder of text, of which every nth paragraph is labelled.
TEXTS = {"tr_imst": ("tr", 1), "la_perseus": ("la", 3)}
ROUNDS = 3


def minutes_of(output: Path, model_code: list[Path], *arguments: object) -> float:
    """Run a command on one core."""
    record = output.with_suffix(".json")

    def run(target: Path) -> None:
        cost = measure([*DEPPARSE, *arguments, "--jobs=1", "-o", target], cores=1)
        record.write_text(json.dumps(cost._asdict()))

    step(output, [*SEGMENTING, *model_code, *arguments], run)
    return float(json.loads(record.read_text())["seconds"]) / 60


def write_sample(folder: Path, every: int, output: Path) -> None:
    items = (
        item for file in files_in(folder) for item in from_file(file, ReadOptions(), "", False)
    )
    texts = (item for item in items if isinstance(item, Text))
    paragraphs = [each for text in texts for each in whole_paragraphs(text.chunks)]
    output.write_text("\n\n".join(paragraphs[::every]) + "\n", "utf-8")


def words_a_second(models: Sequence[Path], name: str, copies: int) -> list[int]:
    """Whole processes on one core, taking turns; the best of each."""
    test, text = sentences_of(name, "test"), FOLDER / "timed.txt"
    text.write_text("\n".join([raw_text(test)] * copies), "utf-8")
    rounds = [
        [measure([*DEPPARSE, "parse", text, "-q", "-m", each], cores=1).seconds for each in models]
        for _ in range(ROUNDS if copies > 1 else 1)
    ]
    return [round(copies * sum(map(len, test)) / min(each)) for each in zip(*rounds, strict=True)]


def rows_for(name: str, folder: Path, every: int) -> list[list[object]]:
    train, dev = path_of(name, "train"), path_of(name, "dev")
    training = ["train", train, "--resume", *(["--dev", dev] if dev.exists() else [])]
    text, silver = FOLDER / f"{name}.txt", FOLDER / f"{name}-silver.conllu"
    models = [FOLDER / f"{name}-{role}.depparse" for role in ("default", "student", "teacher")]
    default, student, teacher = models
    write_sample(folder, every, text)
    minutes = {default: minutes_of(default, BILSTM, *training)}
    minutes[teacher] = minutes_of(teacher, TRANSFORMER, *training, "--kind=transformer")
    labelling = minutes_of(silver, TRANSFORMER, "parse", text, "-m", teacher)
    minutes[student] = minutes_of(student, BILSTM, *training, "--silver", silver)
    words = sum(map(len, depparse.read(silver)))
    print(f"`{name}`: labelling {words:,} words took {labelling:.0f} minutes.\n")
    speeds = words_a_second([default, student], name, 30) + words_a_second([teacher], name, 1)
    rows: list[list[object]] = []
    for model, speed in zip(models, speeds, strict=True):
        scores = scores_of(depparse.load(model), name, raw=True)
        accuracy = [scores[metric] for metric in ("UPOS", "UFeats", "UAS", "LAS")]
        cost = round(minutes[model]), speed, round(model.stat().st_size / 1e6)
        rows.append([model.stem.replace("-", ", "), *accuracy, *cost])
    return rows


def main(texts: Path) -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    rows = [
        row for name, (code, every) in TEXTS.items() for row in rows_for(name, texts / code, every)
    ]
    header = ["From raw text", "UPOS", "UFeats", "UAS", "LAS", "Minutes", "Words a second", "MB"]
    print(table(header, rows, markdown=True))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
