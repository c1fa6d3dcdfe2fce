"""Have the teacher label one source's sentences, by EWT's conventions."""

import sys
from collections.abc import Callable

import depparse
from depparse.corpus.files.destination import make_folder
from depparse.corpus.lexicon import read_lexicon
from depparse.corpus.sentence import Sentence
from scripts.recipes.english import lexicon, selection, sources
from scripts.recipes.english.restyling import part_of
from scripts.recipes.english.rewording import IMPERATIVE, Verbs
from scripts.recipes.english.teacher import EWT, GUM, Teacher


def _relabel_after(
    teacher: Teacher, opening: str, sentences: list[Sentence], fits: Callable[[Sentence], bool]
) -> None:
    """Label sentences behind a word that settles how they are to be read, and drop that word."""
    framed = [Sentence([opening, each.forms[0].lower(), *each.forms[1:]]) for each in sentences]
    teacher.label(framed, EWT)
    for sentence, frame in zip(sentences, framed, strict=True):
        rest = part_of(frame, frame[1:])
        if rest.heads.count(0) == 1 and fits(rest):
            for name in ("upos", "xpos", "feats", "head", "deprel"):
                sentence.column(name)[:] = rest.column(name)


def _label_instructions(teacher: Teacher, sentences: list[Sentence]) -> None:
    """Where most sentences are commands and quantities, which neither treebank has many of."""
    verbs = Verbs(read_lexicon(lexicon.PATH))
    commands = [
        each
        for each in sentences
        if verbs.is_base(each.forms[0])
        and each.upos[0] in ("NOUN", "PROPN", "ADJ")
        and each.forms[-1] == "."
        and not any(
            w.deprel.startswith("nsubj") and not each[w.head - 1].head for w in each if w.head
        )
    ]
    _relabel_after(teacher, "Please", commands, lambda rest: rest.feats[0] == IMPERATIVE)
    quantities = [each for each in sentences if each.forms[0][0].isdigit() and len(each) > 1]
    _relabel_after(teacher, "Add", quantities, lambda rest: rest.xpos[0] == "CD")


def _converted(teacher: Teacher) -> list[Sentence]:
    """GUM by EWT's conventions: a cell changes where the teacher gives GUM's answer for GUM, and
    another for EWT. Only XPOS and FEATS differ by convention; trees and UPOS stay."""
    corpus = [sentence.copy() for sentence in teacher.corpora[GUM]]
    as_ewt, as_gum = ([each.without_annotation() for each in corpus] for _ in range(2))
    teacher.label(as_ewt, EWT)
    teacher.label(as_gum, GUM)
    for sentences in zip(corpus, as_ewt, as_gum, strict=True):
        for gold, ewt, gum in zip(*sentences, strict=True):
            if gold.upos == ewt.upos == gum.upos:
                gold.xpos = ewt.xpos if gold.xpos == gum.xpos else gold.xpos
                gold.feats = ewt.feats if gold.feats == gum.feats else gold.feats
    return corpus


def main(source: str) -> None:
    teacher = Teacher.trained()
    if source == "gum":
        sentences = _converted(teacher)
    else:
        sentences = list(depparse.read(selection.path_of(source)))
        teacher.label(sentences, EWT)
        if source in ("recipes", "wordnet-verbs"):
            _label_instructions(teacher, sentences)
    make_folder(sources.labelled_path(source).parent)
    depparse.write(sentences, sources.labelled_path(source))


if __name__ == "__main__":
    main(sys.argv[1])
