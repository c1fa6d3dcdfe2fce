"""Test scores of default training on each treebank, by the official scorer, beside the peers'."""

import json
from pathlib import Path

from udtools import udeval

import depparse
from depparse.base.table import table
from depparse.data.sentence import raw_text
from scripts.common.treebanks import BUILD, path_of, sentences_of, words_only
from scripts.experiments.train_default import model_path

TREEBANKS = ("en_ewt", "fr_sequoia", "wo_wtb", "tr_imst", "la_perseus", "vi_vtb", "zh_gsd", "wsj")
# LAS on UD 2.5: UDPipe 1 from gold tokens and from text, and Stanza 1.0 from text.
PUBLISHED = {
    "en_ewt": (81.1, 77.0, 83.6),
    "fr_sequoia": (84.1, 82.1, 88.3),
    "wo_wtb": (72.5, 70.9, 77.1),
    "tr_imst": (57.1, 55.1, 64.5),
    "la_perseus": (47.2, 47.1, 62.0),
    "vi_vtb": (54.5, 40.6, 48.2),
}


def official_scores(gold: Path, predicted: Path) -> dict[str, float]:
    documents = (udeval.load_conllu_file(str(path)) for path in (gold, predicted))
    return {name: 100 * score.f1 for name, score in udeval.evaluate(*documents).items()}


def output_path(name: str, raw: bool) -> Path:
    return BUILD / f"{name}-{'raw' if raw else 'tokens'}.conllu"


def scores_of(
    parser: depparse.Parser, name: str, raw: bool, part: str = "test"
) -> dict[str, float]:
    gold, output = sentences_of(name, part), output_path(name, raw)
    depparse.write(parser.parse(raw_text(gold) if raw else words_only(gold)), output)
    return official_scores(path_of(name, part), output)


def robustness(parser: depparse.Parser) -> str:
    """The English model on EWT's test words as people also type them."""
    gold = sentences_of("en_ewt", "test")
    curly = str.maketrans("\"'", "”’")
    changes = {
        "As they are": str,
        "Curly quotes": lambda form: form.translate(curly),
        "Lower case": str.lower,
        "Upper case": str.upper,
        "No final punctuation": str,
    }
    rows = []
    for title, change in changes.items():
        changed = []
        for sentence in gold:
            spare = (
                sentence.upos[-1] == "PUNCT"
                and sentence.heads[-1]
                and len(sentence) not in sentence.heads
            )
            size = len(sentence) - bool(spare and title == "No final punctuation")
            copy = depparse.Sentence(map(change, sentence.forms[:size]))
            copy.upos, copy.heads, copy.deprels = (
                sentence.column(c)[:size] for c in ("upos", "head", "deprel")
            )
            changed.append(copy)
        metrics = depparse.evaluate(changed, parser.parse(words_only(changed)))["metrics"]
        rows.append([title, metrics["UPOS"]["f1"], metrics["LAS"]["f1"]])
    return table(["EWT test words", "UPOS", "LAS"], rows, 1, markdown=True)


def main() -> None:
    from_tokens, from_text = [], []
    for name in TREEBANKS:
        parser, published = depparse.load(model_path(name)), PUBLISHED.get(name, (None,) * 3)
        scores, columns = scores_of(parser, name, raw=False), parser.info()["columns"]
        needs = {
            "UPOS": "upos",
            "UFeats": "feats",
            "Lemmas": "lemma",
            "UAS": "head",
            "LAS": "deprel",
        }
        figures = [
            scores[metric] if column in columns else None for metric, column in needs.items()
        ]
        from_tokens.append([name, *figures, published[0]])
        if name != "wsj":
            scores = scores_of(parser, name, raw=True)
            from_text.append(
                [name, *(scores[m] for m in ("Words", "Sentences", "LAS")), *published[1:]]
            )
    header = ["From gold tokens", *needs, "UDPipe 1 LAS"]
    print(table(header, from_tokens, markdown=True), end="\n\n")
    header = ["From raw text", "Words", "Sentences", "LAS", "UDPipe 1 LAS", "Stanza LAS"]
    print(table(header, from_text, markdown=True), end="\n\n")
    cost = json.loads(model_path("en_ewt").with_suffix(".json").read_text())
    print(f"`en_ewt` trains in {cost['seconds'] / 60:.1f} minutes and {cost['megabytes']} MB.\n")
    print(robustness(depparse.load(model_path("en_ewt"))))


if __name__ == "__main__":
    main()
