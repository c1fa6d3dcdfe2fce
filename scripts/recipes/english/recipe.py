"""The English model."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from random import Random

from depparse.data.sentence import Sentence, Word, comment_key
from depparse.io.lexicon import Entry
from scripts.recipes.declaration import Augment, Recipe
from scripts.recipes.english import lexicon
from scripts.recipes.english.abbreviations import ABBREVIATIONS
from scripts.recipes.english.cues import CUES
from scripts.recipes.english.resources import wordnet_examples
from scripts.recipes.english.restyling import core_clause, news_headline, restyled
from scripts.recipes.english.rewording import Verbs
from scripts.recipes.social_media import Tags

# Of the sentences that allow it, the shares that are also copied in each form.
IN_PRESENT, AS_COMMAND, AS_QUESTION, AS_HEADLINE = 0.6, 0.25, 0.9, 0.9
_ELIDED = {"them": "'em", "because": "'cause", "until": "'til", "about": "'bout"}
_ELIDED_SHARE = 0.05


def _modifies_object(word: Word) -> bool:
    """With a preposition that could as well modify the verb."""
    is_modifier = word.deprel == "nmod" and word.parent is not None and word.parent.deprel == "obj"
    return is_modifier and any(
        each.deprel == "case" and each.form != "of" for each in word.children
    )


def _augmentation(entries: Iterable[Entry]) -> Augment:
    verbs = Verbs(entries)

    def variants(sentence: Sentence, random: Random) -> Iterator[Sentence]:
        copies = (
            random.random() < IN_PRESENT and verbs.in_present(sentence),
            random.random() < AS_COMMAND and verbs.as_command(sentence, random),
            random.random() < AS_QUESTION and verbs.as_question(sentence, random),
        )
        yield from (restyled(each, random) for each in (sentence, *copies) if each)
        if core := core_clause(sentence):
            if random.random() < AS_HEADLINE:
                yield news_headline(verbs.in_present(core) or core, random)
            if any(map(_modifies_object, core)):
                yield core

    return variants


def _tokenizer_gold(gold: list[Sentence]) -> list[Sentence]:
    """GUM makes one token of a list's "1.", and EWT makes two. Both have few elided words."""
    corpus, random = [x for x in gold if not re.fullmatch(r"\d+\.", x.forms[0])], Random(0)
    for sentence in corpus:
        if not _ELIDED.keys().isdisjoint(sentence.forms) and random.random() < _ELIDED_SHARE:
            sentence.forms = [_ELIDED.get(form, form) for form in sentence.forms]
            sentence.comments = [x for x in sentence.comments if comment_key(x) != "text"]
    return corpus


ENGLISH = Recipe(
    language="en",
    treebanks=("en_ewt", "en_gum_open"),
    credit=(
        "Trained on UD English-EWT r2.16, annotated by Natalia Silveira, Timothy Dozat, Sebastian "
        "Schuster and others, (c) 2013-2021 The Board of Trustees of The Leland Stanford Junior "
        "University; on the openly licensed genres of GUM 11.1, by Amir Zeldes and students at "
        "Georgetown University; and on model-labelled text from Stack Exchange, Wikipedia, "
        "Tatoeba, the Open American National Corpus and other open sources. Its lexicon is from "
        "LemmInflect and WordNet 3.0"
    ),
    example="Our library was built by local masons. Ann and Bob did not return the books.",
    teacher_options=("--encoder", "FacebookAI/roberta-base", "--layers", "12", "--epochs", "4"),
    student_options=("--width", "96", "--epochs", "100"),
    lexicon=lexicon.entries,
    abbreviations=ABBREVIATIONS,
    cues=CUES,
    social_media_tags=Tags("NFP", "NNP", "Number=Sing"),
    augmentation=_augmentation,
    quotas={
        "forum": 700_000,
        **dict.fromkeys(("chat", "wikipedia", "wordnet"), 400_000),
        **dict.fromkeys(("novels", "tatoeba"), 250_000),
    },
    spliced_copies=3,
    extra_texts={
        "wordnet-verbs": partial(wordnet_examples, ["verb"]),
        "wordnet": partial(wordnet_examples, ["noun", "adj", "adv"]),
    },
    tokenizer_gold=_tokenizer_gold,
)
