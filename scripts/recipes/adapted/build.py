"""The steps that differ for a language with little gold data."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain
from pathlib import Path

import depparse
from depparse.data.sentence import BLANK, Sentence
from depparse.io.lexicon import read_lexicon
from depparse.models.biaffine.bilstm.training.hyperparameters import Hyperparameters
from depparse.models.biaffine.bilstm.training.plan import word_count
from depparse.models.biaffine.constraints.tables import LabelConstraints
from depparse.models.biaffine.model import BiaffineModel
from depparse.pipeline.pipeline import Pipeline
from depparse.segment.learned.expansions import STEM, Expansions
from depparse.segment.learned.tokenizer import LearnedTokenizer
from depparse.segment.tokens import Tokenizer
from scripts.common.steps import SEGMENTING, TRANSFORMER
from scripts.common.treebanks import path_of, split_off_dev
from scripts.common.validator import invalid_ids
from scripts.recipes.adapted.checking import with_listed_lemmas
from scripts.recipes.adapted.conventions import conforming, cut_alike
from scripts.recipes.adapted.rare_tokens import with_lemmas
from scripts.recipes.adapted.segmentation import in_units, in_words
from scripts.recipes.build import SPLICED, Build, with_usual_lemmas
from scripts.recipes.guidelines import with_guidelines
from scripts.recipes.teacher import TEACHER, balanced

# Siblings fill the teacher's corpus up to this size. It has met them in its shared training.
TEACHER_WORDS = 40_000


def without_affix_rules(tokenizer: Tokenizer | None) -> Tokenizer:
    """From the Finnish "ettei" and "vaikkei", one would learn to divide "okei" too."""
    assert isinstance(tokenizer, LearnedTokenizer)
    rules = {token: rule for token, rule in tokenizer.expansions.rules.items() if STEM not in token}
    return replace(tokenizer, expansions=Expansions(rules))


class AdaptedBuild(Build):
    def _first(self, part: str) -> Path:
        """Its dev sentences are those that the multilingual teacher never saw either."""
        return super()._first(part) if part == "test" else self._split[part == "dev"]

    @cached_property
    def _split(self) -> list[Path]:
        file = super()._first("train")
        parts = dict(zip(("train", "dev"), split_off_dev(file), strict=True))
        return [
            self._sentences_step(name, [file], partial(map, self.recipe.updated, sentences))
            for name, sentences in parts.items()
        ]

    @cached_property
    def dev(self) -> Path:
        return self._first("dev")

    @cached_property
    def gold(self) -> list[Path]:
        first = self._first("train")

        def converted(name: str) -> Path:
            def make() -> list[Sentence]:
                standard, corpus = list(depparse.read(first)), list(depparse.read(file))
                return with_usual_lemmas(conforming(corpus, standard), standard)

            file = path_of(name, "train")
            return self._sentences_step(name, [first, file], make)

        return [first, *map(converted, self.recipe.treebanks[1:])]

    def _written_gold(self) -> list[Sentence]:
        files = dict(zip(self.recipe.treebanks, self.gold, strict=True))
        written = (file for name, file in files.items() if name not in self.recipe.spoken)
        standard = list(depparse.read(self.gold[0]))
        return list(cut_alike(chain.from_iterable(map(depparse.read, written)), standard))

    @cached_property
    def segmenter(self) -> Path:
        """The quickest kind to train, to hold the tokenizer."""

        def make(path: Path) -> None:
            depparse.train(depparse.read(self.dev), kind="baseline").save(path)
            replace(Pipeline.load(path), tokenizer=self.tokenizer(())).save(path)

        sources = *SEGMENTING, *self.gold, *self.texts.values(), self.recipe.abbreviations
        return self._step("segmenter.depparse", list(sources), make)

    def _text(self, name: str) -> str:
        """Each line stands alone."""
        return super()._text(name).replace("\n", "\n\n")

    def _teacher_corpus(self) -> Iterator[Sentence]:
        """The first treebank is about half of it or more, so that its conventions win."""
        first, *siblings = (list(depparse.read(file)) for file in self.gold)
        own = first * (max(round(TEACHER_WORDS / 2 / word_count(first)), 1) if siblings else 1)
        yield from own
        if siblings and (room := TEACHER_WORDS - word_count(own)) > 0:
            yield from balanced(dict(zip(self.recipe.treebanks[1:], siblings, strict=True)), room)

    @cached_property
    def teacher(self) -> Path:
        if self.network:
            return self.network
        corpus = self._sentences_step("teacher", self.gold, self._teacher_corpus)
        # Only a known auxiliary's lemma may be AUX, so without the lexicon "hast" could not be.
        data = corpus, "--dev", self.dev, "--lexicon", self.lexicon
        return self._adapted("teacher.depparse", *data)

    def _adapted(self, name: str, *data: object) -> Path:
        options = "--kind", "transformer", "--init", TEACHER, *self.recipe.teacher_options
        return self._command_step(name, TRANSFORMER, "train", *data, *options, "--resume")

    @cached_property
    def segmenting_teacher(self) -> Path:
        def units(name: str, make: Callable[[], Iterable[Sentence]]) -> Path:
            return self._sentences_step(name, [*self.gold, self.dev], lambda: map(in_units, make()))

        corpus = units("units", self._teacher_corpus)
        data = corpus, "--dev", units("units-dev", lambda: depparse.read(self.dev))
        return self._adapted("units.depparse", *data)

    def unlabelled_units(self, name: str) -> Path:
        text = super().unlabelled(name)

        def make() -> list[Sentence]:
            return sorted(map(in_units, depparse.read(text)), key=len)

        return self._sentences_step(f"unlabelled/{name}-units", [text], make)

    def unlabelled(self, name: str) -> Path:
        if name == SPLICED or not self.recipe.needs_segmenting:
            return super().unlabelled(name)
        tagging = "-m", self.segmenting_teacher, "--only", "tags", self.unlabelled_units(name)
        tagged = self._command_step(f"labelled/{name}-units.conllu", TRANSFORMER, "parse", *tagging)
        return self._sentences_step(
            f"unlabelled/{name}-words", [tagged], lambda: map(in_words, depparse.read(tagged))
        )

    def _lemma_corpus(self) -> list[Sentence]:
        corpus = super()._lemma_corpus()
        if self.recipe.has_made_up_lemmas:
            corpus = with_listed_lemmas(corpus, read_lexicon(self.lexicon))
        seen = {(word.form.lower(), word.upos) for sentence in corpus for word in sentence}
        silver = list(depparse.read(self.silver))
        for word in chain.from_iterable(silver):
            is_new = (word.form.lower(), word.upos) not in seen
            word.lemma = (is_new and self.recipe.sure_lemma(word)) or BLANK
        for word in chain(*corpus, *silver):
            word.lemma = self.recipe.fixed_lemmas.get(word.form.lower(), word.lemma)
            if word.form.endswith("-") and word.upos in ("ADJ", "NOUN") and word.lemma != BLANK:
                word.lemma = word.form  # as in "pre- and post-war", whose lemma no form can show
        corpus += with_lemmas(self.recipe.rare_tokens, list(depparse.read(self.gold[0])))
        return corpus + [each for each in silver if set(each.lemmas) != {BLANK}]

    def _valid_trees(self) -> list[Sentence]:
        def numbered() -> Iterator[Sentence]:
            for number, each in enumerate(chain.from_iterable(map(depparse.read, files))):
                each.comments = [f"# sent_id = {number}", f"# text = {each.text}"]
                yield each

        files = *self.gold, self.silver
        trees = self._sentences_step("trees", files, numbered)
        invalid = invalid_ids(trees, self.recipe.language, level=3)
        return [each for each in depparse.read(trees) if each.comment("sent_id") not in invalid]

    def _finished(self, student: Pipeline) -> Pipeline:
        """The gold trees are too few to show most label constraints, so valid silver ones help."""
        pipeline = super()._finished(student)
        model = pipeline.model
        assert isinstance(model, BiaffineModel) and model.constraints
        learned = LabelConstraints.learn(self._valid_trees(), model.inventory)
        constraints = model.constraints._replace(
            unary=learned.unary, head_child=learned.head_child, siblings=learned.siblings
        )
        constraints = with_guidelines(constraints, model.inventory)
        if self.recipe.has_few_contractions:
            pipeline = replace(pipeline, tokenizer=without_affix_rules(pipeline.tokenizer))
        return replace(pipeline, model=replace(model, constraints=constraints))

    def _student_options(self) -> tuple[str, ...]:
        def size(files: Iterable[Path]) -> int:
            return sum(word_count(depparse.read(file)) for file in files)

        gold, silver = size([*self.gold, *self.supplement]), size([self.silver])
        epoch = gold + silver / Hyperparameters.with_silver(gold, silver, None).silver_shards
        return (
            *super()._student_options(),
            "--epochs",
            str(max(round(self.recipe.student_words / epoch), 4)),
        )
