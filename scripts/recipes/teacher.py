"""The multilingual teacher: one transformer that learns from many treebanks.

`train --kind transformer --init` then adapts it to each language. It is not shipped.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, cycle
from pathlib import Path
from random import Random

import click

import depparse
from depparse.data.sentence import BLANK, Sentence
from scripts.common.steps import TRANSFORMER, step
from scripts.common.treebanks import BUILD, path_of, split_off_dev, training_files
from scripts.recipes.build import run
from scripts.recipes.english.recipe import ENGLISH
from scripts.recipes.japanese.recipe import JAPANESE
from scripts.recipes.portuguese.recipe import PORTUGUESE

# The recipes that train a teacher of their own, and lend this one their treebanks.
OWN_TEACHER = ENGLISH, PORTUGUESE, JAPANESE
TEACHER = BUILD / "multilingual" / "teacher.depparse"
WORDS, DEV_WORDS = 500_000, 6_000
# A language's share of the words is in proportion to its size to this power, as in the training
# of XLM-R (Conneau et al. 2020).
SMOOTHING_EXPONENT = 0.3
UNIVERSAL_FEATURES = frozenset(
    """
    Abbr Animacy Aspect Case Clusivity Definite Degree Evident Foreign Gender Mood NounClass NumType
    Number Person Polarity Polite Poss PronType Reflex Tense Typo VerbForm Voice
    """.split()
)


def universal(sentence: Sentence) -> Sentence:
    """Without lemmas, XPOS, subtypes of labels and the features of one language."""
    common = Sentence(sentence.forms)
    common.upos, common.heads = sentence.upos, sentence.heads
    common.deprels = [label.partition(":")[0] for label in sentence.deprels]
    common.feats = [
        "|".join(x for x in feats.split("|") if x.partition("=")[0] in UNIVERSAL_FEATURES) or BLANK
        for feats in sentence.feats
    ]
    return common


def balanced(corpora: Mapping[str, list[Sentence]], words: int) -> Iterator[Sentence]:
    """About so many words. A large corpus is sampled, and a small one may be repeated."""
    weights = {name: sum(map(len, each)) ** SMOOTHING_EXPONENT for name, each in corpora.items()}
    for language, sentences in corpora.items():
        wanted = words * weights[language] / sum(weights.values())
        for sentence in cycle(Random(0).sample(sentences, len(sentences))):
            yield sentence
            if (wanted := wanted - len(sentence)) <= 0:
                break


def _language_of(file: Path) -> str:
    return file.name.partition("_")[0]


def _write_sample(files: Iterable[Path], is_dev: bool, words: int, target: Path) -> None:
    corpora: dict[str, list[Sentence]] = defaultdict(list)
    for file in files:
        corpora[_language_of(file)] += split_off_dev(file)[is_dev]
    depparse.write(map(universal, balanced(corpora, words)), target)


@click.command()
@click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--words", default=WORDS, show_default=True, help="The words to train on, once.")
@click.option("--only", multiple=True, help="A language to learn. By default, all that there are.")
@click.option("--jobs", type=int, help="Threads to train with.")
def main(folders: tuple[Path, ...], words: int, only: tuple[str, ...], jobs: int | None) -> None:
    """Each of FOLDERS has a folder for each treebank, such as de_gsd."""
    lenders = (each for each in OWN_TEACHER if not only or each.language in only)
    bundled = (path_of(name, "train") for each in lenders for name in each.treebanks)
    found = chain.from_iterable(map(training_files, folders))
    files = [*bundled, *(file for file in found if not only or _language_of(file) in only)]
    if missing := set(only) - set(map(_language_of, files)):
        raise click.UsageError(f"the folders have no treebank for {', '.join(sorted(missing))}")

    def sample(name: str, size: int) -> Path:
        sources = Path(__file__), size, *files
        path = TEACHER.with_name(f"{name}.conllu")
        return step(path, sources, lambda to: _write_sample(files, name == "dev", size, to))

    arguments = sample("train", words), "--dev", sample("dev", DEV_WORDS), "--kind", "transformer"
    options = "--layers", "12", "--epochs", "1", "--resume"
    threads = ("--jobs", jobs) if jobs else ()
    sources = *TRANSFORMER, *arguments, *options
    step(TEACHER, sources, lambda to: run("train", *arguments, *options, *threads, "-o", to))


if __name__ == "__main__":
    main()
