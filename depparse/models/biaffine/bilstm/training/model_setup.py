"""A model's features, classes, sizes and initial weights, as set before training starts."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from depparse.base.arrays import Array
from depparse.base.errors import OptionError
from depparse.data.sentence import BLANK, Sentence
from depparse.models.biaffine.bilstm.network.features import (
    FeatureVocabulary,
    common_features,
    given_name,
    holds_mail_address,
    is_pretrained,
    normalised,
    pretrained_name,
)
from depparse.models.biaffine.bilstm.network.shape import Parameters, Shape
from depparse.models.biaffine.bilstm.predictor import BiLstmPredictor
from depparse.models.biaffine.bilstm.training.hyperparameters import Hyperparameters
from depparse.models.biaffine.bilstm.training.vectors import PretrainedVectors
from depparse.models.biaffine.inventory import TAG_COLUMNS
from depparse.models.biaffine.scheme import AnnotationScheme
from depparse.models.protocol import Training


@dataclass
class ModelSetup:
    scheme: AnnotationScheme
    features: FeatureVocabulary
    shape: Shape
    pretrained: PretrainedVectors  # for the last features
    inherited: BiLstmPredictor | None

    @classmethod
    def of(
        cls,
        sentences: Sequence[Sentence],
        training: Training,
        inherited: BiLstmPredictor | None,
        hyperparameters: Hyperparameters,
        silver: Sequence[Sentence] = (),
    ) -> "ModelSetup":
        """Silver sentences add features, but no classes, lemmas or constraints."""
        options = training.options
        if inherited and any(options[name] for name in ("layers", "width", "vectors")):
            raise OptionError("--init fixes the network; leave out --layers, --width and --vectors")
        shape = inherited.scorer.shape if inherited else hyperparameters.shape
        scheme = AnnotationScheme.learn(sentences, training, inherited)
        inventory, lexicon = scheme.inventory, scheme.lemmatizer.lexicon
        forms = [form for sentence in sentences for form in sentence.forms]
        more_forms = chain.from_iterable(each.forms for each in silver)
        names = list(inherited.features.values) if inherited else []
        names = names + common_features(chain(forms, more_forms), lexicon, hyperparameters.features)
        names = [name for name in names if not holds_mail_address(name)]
        for column in TAG_COLUMNS:
            values = (inventory.feats if column == "feats" else inventory.classes[column]).values
            names += [given_name(column, value) for value in values if value != BLANK]
        pretrained = PretrainedVectors.of(
            options["vectors"], set(map(normalised, set(forms))), shape.embedding
        )
        names += map(pretrained_name, pretrained.words)
        features = FeatureVocabulary(sorted(dict.fromkeys(names), key=is_pretrained), lexicon)
        shape = shape._replace(
            sibling=(shape.sibling or Shape().sibling) if scheme.projective else 0
        )
        return cls(scheme, features, shape, pretrained, inherited)

    @property
    def trainable_features(self) -> int:
        """The features after these have pretrained vectors, which stay fixed."""
        return len(self.features) - sum(map(is_pretrained, self.features.values))

    def rate_multipliers(self, rate: float) -> Parameters:
        """New classes have nothing to forget, so they learn at the usual rate, not at `rate`."""
        if not self.inherited:
            return {}
        old, inventory = self.inherited.inventory, self.scheme.inventory
        known = {
            "tagger": np.isin(inventory.tag_names, old.tag_names),
            "labeller": np.arange(len(inventory.classes["deprel"])) < len(old.classes["deprel"]),
        }
        return {
            name + suffix: np.where(is_known, 1, 1 / rate).astype(np.float32)
            for name, is_known in known.items()
            for suffix in ("", ".bias")
        }

    def adopt(self, weights: Parameters) -> None:
        """Overwrite random weights with those that are pretrained or inherited."""
        fixed = self.pretrained.embeddings
        if self.inherited:
            # With these at zero, training starts from exactly the inherited model's scores.
            weights["embeddings"][:] = 0
        weights["embeddings"][len(self.features) - len(fixed) :] = fixed
        if not (old := self.inherited):
            return
        for name, array in old.scorer.dequantize().items():
            if name == "embeddings":
                rows = self.features.encode(old.features.values)
                weights[name][rows[rows >= 0]] = array[rows >= 0]
            elif name.startswith("tagger"):
                for column, span in self.scheme.inventory.spans.items():
                    _inherit_classes(
                        weights[name][..., span], array[..., old.inventory.spans[column]]
                    )
            elif name.startswith("labeller"):
                _inherit_classes(weights[name], array)
            elif array.shape == weights[name].shape:  # not the siblings of another decoder
                weights[name][...] = array


def _inherit_classes(new: Array, old: Array) -> None:
    """[..., class], with the old classes first. A new one starts at their mean, so never wins."""
    if count := old.shape[-1]:
        new[..., :count], new[..., count:] = old, old.mean(axis=-1, keepdims=True)
