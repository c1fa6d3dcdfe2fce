"""Build a bundled model from its recipe: a teacher, silver data, and a student.

Each step keeps its result in the recipe's folder under build/, and runs again only when its inputs
or its code have changed. Training resumes from its checkpoint.
"""

import hashlib
import re
import subprocess
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from pathlib import Path
from random import Random

import depparse
from depparse.data.sentence import Sentence
from depparse.io.files.decoding import read_text
from depparse.io.files.destination import open_output
from depparse.io.lexicon import read_lexicon
from depparse.lemmas.lemmatizer import Lemmatizer
from depparse.lemmas.particles import PARTICLE_LABEL
from depparse.models.biaffine.bilstm.predictor import BiLstmPredictor
from depparse.pipeline.pipeline import Pipeline
from depparse.segment.passages import whole_paragraphs
from depparse.segment.tokens import Tokenizer
from depparse.segment.training.learning import learn_tokenizer
from depparse.segment.training.plain_text import PlainText
from depparse.store.catalogue.treebanks import named
from depparse.training.treebanks import scores_of
from scripts.common.measure import DEPPARSE
from scripts.common.steps import BILSTM, SEGMENTING, TRANSFORMER, code, step
from scripts.common.treebanks import BUILD, path_of, sentences_of
from scripts.recipes import selection
from scripts.recipes.declaration import LICENCE, USUAL_QUOTA, Recipe
from scripts.recipes.extraction_words import with_extraction_words
from scripts.recipes.guidelines import with_guidelines
from scripts.recipes.social_media import decorated

SPLICED = "spliced"  # the name of the text that is made from the first treebank
_RECIPE_CODE = code("scripts/recipes")
_IN_HASHTAGS = ("ADJ", "NOUN", "PROPN")


def run(*arguments: object) -> None:
    subprocess.run([*DEPPARSE, *map(str, arguments)], check=True)


def _squashed(text: str) -> str:
    """Equal for texts that differ in spacing, punctuation or letter case."""
    return re.sub(r"\W", "", text).lower()


def with_usual_lemmas(corpus: list[Sentence], standard: list[Sentence]) -> list[Sentence]:
    """Where the standard treebank seldom gives a word this lemma, the word gets its usual one."""
    lemmas: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for word in (word for sentence in standard for word in sentence if "Typo" not in word.feats):
        lemmas[word.form, word.upos, word.xpos][word.lemma] += 1
    for word in chain.from_iterable(corpus):
        if any(child.deprel == PARTICLE_LABEL for child in word.children):
            continue  # its lemma may include the particle
        known = lemmas[word.form, word.upos, word.xpos]
        if known.total() > 1 and 4 * known[word.lemma] < known.total() and word.upos != "AUX":
            word.lemma = known.most_common(1)[0][0]
    return corpus


@dataclass
class Build:
    """Each step is a method or property that returns the file that it makes."""

    recipe: Recipe
    texts: dict[str, Path]
    excluded: list[Path]
    # A model whose network is kept. It stands in for the teacher, and no network is trained.
    network: Path | None = None

    def _step(self, name: str, sources: list[object], make: Callable[[Path], object]) -> Path:
        return step(BUILD / self.recipe.language / name, sources, make)

    def _sentences_step(
        self, name: str, inputs: Iterable[Path], make: Callable[[], Iterable[Sentence]]
    ) -> Path:
        return self._step(
            f"{name}.conllu", [*_RECIPE_CODE, *inputs], lambda to: depparse.write(make(), to)
        )

    def _command_step(self, name: str, model_code: list[Path], *arguments: object) -> Path:
        return self._step(name, [*model_code, *arguments], lambda to: run(*arguments, "-o", to))

    def _files(self, part: str) -> list[Path]:
        return [file for name in self.recipe.treebanks if (file := path_of(name, part)).exists()]

    def _parts(self, part: str) -> Iterator[Sentence]:
        return chain.from_iterable(map(depparse.read, self._files(part)))

    def _first(self, part: str) -> Path:
        return path_of(self.recipe.treebanks[0], part)

    @cached_property
    def lexicon(self) -> Path:
        def write(path: Path) -> None:
            with open_output(path) as file:
                file.write("".join("\t".join(row) + "\n" for row in self.recipe.lexicon()).encode())

        return self._step("lexicon.tsv", [*_RECIPE_CODE], write)

    @cached_property
    def plain_model(self) -> Path:
        """Default training on the first treebank. It retags the others."""
        data = self._first("train"), "--dev", self._first("dev")
        return self.network or self._command_step(
            "plain.depparse", BILSTM, "train", *data, "--resume"
        )

    @cached_property
    def segmenter(self) -> Path:
        """The quickest kind to train, for the sake of its tokenizer."""
        arguments = "train", self._first("train"), "--kind", "x"
        return self._command_step("segmenter.depparse", SEGMENTING, *arguments)

    @cached_property
    def gold(self) -> list[Path]:
        """The training sets, with the XPOS, FEATS and lemmas of the first one's conventions."""

        def converted(name: str) -> Path:
            def make() -> list[Sentence]:
                kept, standard = "lemma,upos,head,deprel", list(depparse.read(self._first("train")))
                corpus = depparse.load(self.plain_model).parse(
                    sentences_of(name, "train"), keep=kept
                )
                return with_usual_lemmas(corpus, standard)

            return self._sentences_step(name, [self.plain_model, *self._files("train")], make)

        return [self._first("train"), *map(converted, self.recipe.treebanks[1:])]

    @cached_property
    def teacher(self) -> Path:
        options = "--kind", "transformer", *self.recipe.teacher_options, "--resume"
        data = *self.gold, "--dev", self._first("dev")
        return self.network or self._command_step(
            "teacher.depparse", TRANSFORMER, "train", *data, *options
        )

    def _text(self, name: str) -> str:
        extra = self.recipe.extra_texts.get(name)
        return "\n\n".join(extra()) if extra else "".join(read_text(self.texts[name]))

    def unlabelled(self, name: str) -> Path:
        def make() -> list[Sentence]:
            if name == SPLICED:
                sentences = list(
                    selection.spliced(
                        list(depparse.read(self._first("train"))), self.recipe.spliced_copies
                    )
                )
            else:
                segmented = depparse.load(self.segmenter).parse(self._text(name), only="tokens")
                chosen = selection.chosen(segmented, self.recipe.quotas.get(name, USUAL_QUOTA))
                sentences = list(map(self.recipe.prepared, chosen))
            return sorted(sentences, key=len)  # the teacher is faster on sentences of one length

        text = [self.texts[name]] if name in self.texts else []
        inputs = [self._first("train"), self.segmenter, *SEGMENTING, *text]
        return self._sentences_step(f"unlabelled/{name}", inputs, make)

    def labelled(self, name: str) -> Path:
        arguments = "parse", "-m", self.teacher, self.unlabelled(name), "--keep", "upos,xpos"
        return self._command_step(f"labelled/{name}.conllu", TRANSFORMER, *arguments)

    @cached_property
    def _labelled_texts(self) -> list[Path]:
        return [self.labelled(name) for name in (*self.texts, *self.recipe.extra_texts)]

    def _labelled_sentences(self) -> Iterator[Sentence]:
        sentences = chain.from_iterable(map(depparse.read, self._labelled_texts))
        yield from filter(self._is_allowed, sentences)

    @cached_property
    def _held_out(self) -> tuple[set[str], str]:
        test = {_squashed("".join(sentence.forms)) for sentence in self._parts("test")}
        return test, _squashed("".join(chain.from_iterable(map(read_text, self.excluded))))

    def _is_new(self, text: str) -> bool:
        """A short sentence may by chance be a test sentence, or one that is to be excluded."""
        return all(_squashed(text) not in each for each in self._held_out)

    def _is_allowed(self, sentence: Sentence) -> bool:
        return self._is_new("".join(sentence.forms))

    @cached_property
    def silver(self) -> Path:
        def make() -> Iterator[Sentence]:
            recipe, random = self.recipe, Random(0)
            augment = recipe.augmentation(read_lexicon(self.lexicon))
            gold = list(depparse.read(self._first("train")))
            words = [w.form for w in chain(*gold) if w.form.isalpha() and w.upos in _IN_HASHTAGS]
            augmented = (x for each in self._labelled_sentences() for x in augment(each, random))
            spliced = depparse.read(self.labelled(SPLICED))
            for each in filter(
                self._is_allowed, chain(augmented, spliced, recipe.gold_variants(gold))
            ):
                yield decorated(each, words, recipe.social_media_tags, random)

        inputs = [self.lexicon, *self._labelled_texts, self.labelled(SPLICED), *self.excluded]
        inputs += [self._first("train"), *self._files("test")]
        return self._sentences_step("silver", inputs, lambda: filter(self._is_allowed, make()))

    @cached_property
    def supplement(self) -> list[Path]:
        """Silver sentences to count as gold, so that the student has their tags and labels too."""

        def make() -> list[Sentence]:
            gold = chain.from_iterable(map(depparse.read, self.gold))
            return selection.with_new_classes(depparse.read(self.silver), gold)

        path = self._sentences_step("supplement", [self.silver, *self.gold], make)
        return [path] if path.stat().st_size else []

    @cached_property
    def dev(self) -> Path:
        return self._sentences_step("dev", self._files("dev"), lambda: self._parts("dev"))

    def _student_options(self) -> tuple[str, ...]:
        return self.recipe.student_options

    @cached_property
    def student(self) -> Path:
        data = *self.gold, *self.supplement, "--dev", self.dev, "--silver", self.silver
        options = "--lexicon", self.lexicon, *self._student_options(), "--resume"
        return self._command_step("student.depparse", BILSTM, "train", *data, *options)

    def _written_gold(self) -> list[Sentence]:
        return list(self._parts("train"))

    def tokenizer(self, labelled: Iterable[Sentence]) -> Tokenizer:
        """As `train --text` makes it, but from the recipe's sentences and abbreviations."""
        recipe, gold = self.recipe, self._written_gold()
        paragraphs = (whole_paragraphs(read_text(path)) for path in self.texts.values())
        text = PlainText.read(chain.from_iterable(paragraphs), 1)
        text.lines = list(filter(self._is_new, text.lines))
        gold = recipe.tokenizer_gold(gold)
        others = filter(self._is_allowed, recipe.tokenizer_silver(gold, labelled))
        corpus = [*gold, *others]
        size = sum(map(len, corpus))
        return learn_tokenizer(
            corpus, text, 1, None, recipe.dictionary(), recipe.abbreviations, size
        )

    def _lemma_corpus(self) -> list[Sentence]:
        return list(chain.from_iterable(map(depparse.read, (*self.gold, *self.supplement))))

    def _finished(self, student: Pipeline) -> Pipeline:
        """With a tokenizer and a lemmatizer that have learned from all the text."""
        tokenizer, model = self.tokenizer(self._labelled_sentences()), student.model
        assert isinstance(model, BiLstmPredictor)
        lemmatizer = Lemmatizer.train(
            self._lemma_corpus(), None, read_lexicon(self.lexicon), tokenizer.vocabulary()
        )
        if not model.scorer.embeddings.coded:
            model = model.compressed()
        assert model.constraints
        constraints = with_guidelines(model.constraints, model.inventory)
        model = replace(model, lemmatizer=lemmatizer, constraints=constraints)
        return replace(student, tokenizer=tokenizer, model=model)

    def bundle(self, target: Path) -> None:
        recipe, student = self.recipe, Pipeline.load(self.network or self.student)
        pipeline = with_extraction_words(self._finished(student), recipe)
        sources = [*self._files("train"), *self.texts.values()]
        digests = (f"{x.name} {hashlib.sha256(x.read_bytes()).hexdigest()[:16]}" for x in sources)
        pipeline.about |= {
            "language": recipe.language,
            "language_name": named(recipe.language).language,
            "treebank": recipe.treebanks[0],
            "example": recipe.example,
            "credit": f"{recipe.credit}. depparse/bundled/NOTICE has the details",
            "licence": LICENCE,
            "sources": ", ".join(digests),
        }
        pipeline.about |= scores_of(pipeline, depparse.read(self._first("test")))
        pipeline.save(target)
