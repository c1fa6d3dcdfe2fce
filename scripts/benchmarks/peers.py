"""Running and training the parsers that the benchmark compares with.

    python -m scripts.benchmarks.peers udpipe|spacy MODEL TEXT     writes CoNLL-U to stdout

Running imports nothing of depparse, so that a peer's process pays for itself alone.
"""

import subprocess
import sys
from pathlib import Path

MODELS = {"udpipe": "en_ewt.udpipe", "spacy": "en_ewt.spacy"}


def _paragraphs(text: Path) -> list[str]:
    return [part.strip() for part in text.read_text("utf-8").split("\n\n") if part.strip()]


def run_udpipe(model: Path, text: Path) -> None:
    from ufal import udpipe

    loaded = udpipe.Model.load(str(model))
    default = udpipe.Pipeline.DEFAULT
    pipeline = udpipe.Pipeline(loaded, "tokenize", default, default, "conllu")
    for paragraph in _paragraphs(text):
        sys.stdout.buffer.write(pipeline.process(paragraph).encode())


def run_spacy(model: Path, text: Path) -> None:
    import spacy

    paragraphs = (" ".join(paragraph.split()) for paragraph in _paragraphs(text))
    for document in spacy.load(model).pipe(paragraphs, batch_size=64):
        for sentence in document.sents:
            lines = [f"# text = {sentence.text}"]
            for number, token in enumerate(sentence, 1):
                root = token.head.i == token.i
                link = (0, "root") if root else (token.head.i - sentence.start + 1, token.dep_)
                tags = token.lemma_, token.pos_, token.tag_, str(token.morph)
                misc = "_" if token.whitespace_ else "SpaceAfter=No"
                cells = number, token.text, *(tag or "_" for tag in tags), *link, "_", misc
                lines.append("\t".join(map(str, cells)))
            sys.stdout.buffer.write("\n".join([*lines, "\n"]).encode())


def train_udpipe(train: Path, dev: Path, model: Path, passes: int = 10) -> None:
    from ufal import udpipe

    def sentences(path: Path) -> udpipe.Sentences:
        reader, corpus = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
        reader.setText(path.read_text("utf-8"))
        while reader.nextSentence(sentence := udpipe.Sentence()):
            corpus.append(sentence)
        return corpus

    options = f"epochs={3 * passes}", f"iterations={passes}", f"iterations={passes}"
    error = udpipe.ProcessingError()
    data = udpipe.Trainer.train(
        "morphodita_parsito", sentences(train), sentences(dev), *options, error
    )
    if error.occurred():
        raise RuntimeError(error.message)
    model.write_bytes(data)


def train_spacy(train: Path, dev: Path, model: Path, steps: int = 6_000) -> None:
    work = model.with_suffix(".training")
    work.mkdir(exist_ok=True)

    def spacy(*arguments: object) -> None:
        subprocess.run([sys.executable, "-m", "spacy", *map(str, arguments)], check=True)

    for path in (train, dev):
        spacy("convert", path, work, "--converter=conllu", "--n-sents=10")
    pipeline = "--pipeline=tagger,morphologizer,trainable_lemmatizer,parser"
    spacy("init", "config", work / "config.cfg", "--lang=en", pipeline, "--force")
    paths = [
        f"--paths.{k}={work / path.stem}.spacy" for k, path in (("train", train), ("dev", dev))
    ]
    spacy("train", work / "config.cfg", "--output", work, *paths, f"--training.max_steps={steps}")
    (work / "model-best").rename(model)


if __name__ == "__main__":
    {"udpipe": run_udpipe, "spacy": run_spacy}[sys.argv[1]](Path(sys.argv[2]), Path(sys.argv[3]))
