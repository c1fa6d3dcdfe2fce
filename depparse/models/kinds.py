"""The registry of kinds. Listing them imports no model, and so no numba."""

import pkgutil
from dataclasses import dataclass
from typing import Any

from depparse.base.errors import OptionError
from depparse.base.extras import require_extra
from depparse.data.sentence import ANNOTATION
from depparse.models.biaffine import options as biaffine
from depparse.models.classic import options as classic
from depparse.models.protocol import Model
from depparse.models.training_option import Option


@dataclass(frozen=True)
class Kind:
    summary: str
    class_path: str
    options: tuple[Option, ...]
    needs_trees: bool = True
    # Which of confidence and kbest the kind cannot offer, and the columns that it can keep.
    unsupported_options: tuple[str, ...] = ()
    keepable_columns: tuple[str, ...] = tuple(ANNOTATION)
    format: str = "conllu"
    learns_from_dev: bool = True
    learns_from_silver: bool = False
    # Whether `--init` takes only a model's network, and so none of its words, tags or labels.
    inherits_network_only: bool = False
    is_fast: bool = False  # whether it parses a whole batch in a small fraction of a second
    # The extra that it needs, and the packages which that installs.
    extra: str | None = None
    packages: tuple[str, ...] = ()

    def option(self, name: str) -> Option | None:
        return next((option for option in self.options if option.name == name), None)

    def check_installed(self) -> None:
        for package in self.packages:
            require_extra(str(self.extra), "this kind of model", package)

    def model_class(self) -> type[Model]:
        self.check_installed()
        model_class: type[Model] = pkgutil.resolve_name(f"depparse.models.{self.class_path}")
        return model_class


_EISNER = "classic.eisner.model:EisnerModel"
KINDS = {
    "neural": Kind(
        "A BiLSTM and biaffine scorer: fast and accurate",
        "biaffine.bilstm.model:BiLstmModel",
        biaffine.BILSTM_OPTIONS,
        learns_from_silver=True,
        is_fast=True,
    ),
    "transformer": Kind(
        "A fine-tuned pretrained encoder: the most accurate, and slow",
        "biaffine.transformer.model:TransformerModel",
        biaffine.TRANSFORMER_OPTIONS,
        inherits_network_only=True,
        extra="transformer",
        packages=("torch", "transformers"),
    ),
    "a": Kind("Eisner's model A: lexical affinities", _EISNER, classic.WITH_NGRAMS),
    "b": Kind("Eisner's model B: selectional preferences", _EISNER, classic.WITH_NGRAMS),
    "c": Kind("Eisner's model C: recursive generation", _EISNER, classic.GENERATIVE),
    "c-prime": Kind("Eisner's model C': C without lexical links", _EISNER, classic.GENERATIVE),
    "x": Kind(
        "Eisner's model X: an n-gram tagger", _EISNER, classic.WITH_NGRAMS, needs_trees=False
    ),
    "baseline": Kind("Eisner's baseline: commonest tag and link", _EISNER, classic.BASELINE),
    "rerank": Kind(
        "A log-linear reranker of model C's parses",
        "classic.rerank.model:Reranker",
        classic.RERANK_OPTIONS,
    ),
    "treegram": Kind(
        "Sima'an's Tree-gram model of phrase structure",
        "classic.treegram.model:TreegramModel",
        classic.TREEGRAM_OPTIONS,
        unsupported_options=("confidence", "kbest"),
        keepable_columns=("lemma", "xpos", "feats"),
        format="brackets",
        learns_from_dev=False,
    ),
    "tesniere": Kind(
        "Samuelsson's model: nuclei, valency and movement",
        "classic.tesniere.model:TesniereModel",
        classic.TESNIERE_OPTIONS,
        unsupported_options=("confidence", "kbest"),
        keepable_columns=("lemma", "upos", "xpos", "feats"),
        learns_from_dev=False,
    ),
}
DEFAULT_KIND = "neural"


def kinds_with(option: Option) -> list[str]:
    return [name for name, kind in KINDS.items() if kind.option(option.name)]


def all_options() -> dict[str, Option]:
    return {option.name: option for kind in KINDS.values() for option in kind.options}


def checked_options(kind: str, given: dict[str, Any]) -> dict[str, Any]:
    """A value for each of a kind's options. Another kind's options are refused."""
    if kind not in KINDS:
        raise OptionError(f"unknown kind {kind!r}; choose from {', '.join(KINDS)}")
    for name in given:
        option = all_options().get(name)
        if option is None:
            raise OptionError(f"unknown option {name!r}; see `depparse train --help`")
        if not KINDS[kind].option(name):
            owners = ", ".join(kinds_with(option))
            raise OptionError(f"{option.flag} does not apply to kind {kind}; it is for {owners}")
    return {option.name: option.checked(given.get(option.name)) for option in KINDS[kind].options}


def check_silver(kind: str) -> None:
    if not KINDS[kind].learns_from_silver:
        owners = ", ".join(name for name, each in KINDS.items() if each.learns_from_silver)
        raise OptionError(f"--silver does not apply to kind {kind}; it is for {owners}")
