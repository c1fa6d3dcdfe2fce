"""What is settled before the first training step: features, classes, sizes and first weights."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from depparse.base.errors import OptionError, counted
from depparse.base.progress import log
from depparse.corpus.lexicon import read_lexicon
from depparse.corpus.sentence import BLANK, Sentence
from depparse.corpus.trees import crossing_links
from depparse.models.neural.lemmas.lemmatizer import Lemmatizer
from depparse.models.neural.lemmas.lexicon import Lexicon
from depparse.models.neural.network.features import (
    Features,
    common_features,
    given_name,
    holds_address,
    is_pretrained,
    normalised,
    pretrained_name,
)
from depparse.models.neural.network.labels import TAG_COLUMNS, Labels
from depparse.models.neural.network.shape import Parameters, Shape
from depparse.models.neural.parsing.analyser import Analyser
from depparse.models.neural.parsing.grammar.rules import Rules, can_learn
from depparse.models.neural.training.recipe import MOST_FEATURES
from depparse.models.neural.training.vectors import Pretrained

# Above this share of crossing links, forbidding them costs more than the constraint gains.
MOSTLY_PROJECTIVE = 0.01


def _note_coverage(lexicon: Lexicon, forms: list[str], path: str) -> None:
    types = set(forms)
    covered = 100 * sum(bool(lexicon.lemmas(form)) for form in types) / len(types)
    log.info(
        "the lexicon has %s, and %.0f%% of the corpus's", counted(len(lexicon), "form"), covered
    )
    if not lexicon.matches:
        message = "no tag of this lexicon gives the corpus's lemmas; check its language and columns"
        log.warning("%s: %s", path, message)


@dataclass
class Design:
    features: Features
    labels: Labels
    lemmatizer: Lemmatizer
    shape: Shape
    decoder: str
    rules: Rules | None
    pretrained: Pretrained  # for the last features
    inherited: Analyser | None

    @classmethod
    def of(
        cls,
        sentences: Sequence[Sentence],
        options: dict[str, Any],
        inherited: Analyser | None,
        most_features: int = MOST_FEATURES,
        labelled: Sequence[Sentence] = (),
    ) -> "Design":
        """Model-`labelled` sentences add features, but no classes, lemmas or rules."""
        sizes = {name: options[name] for name in ("layers", "width") if options[name]}
        if inherited and (sizes or options["vectors"]):
            raise OptionError("--init fixes the network; leave out --layers, --width and --vectors")
        shape = inherited.scorer.shape if inherited else Shape(**sizes)
        labels = Labels.of(sentences, inherited.labels if inherited else None)
        forms = [form for sentence in sentences for form in sentence.forms]
        entries = read_lexicon(options["lexicon"]) if options["lexicon"] else ()
        lemmatizer = Lemmatizer.train(
            sentences, inherited.lemmatizer if inherited else None, entries
        )
        lexicon = lemmatizer.lexicon
        if options["lexicon"]:
            _note_coverage(lexicon, forms, options["lexicon"])
        more_forms = chain.from_iterable(each.forms for each in labelled)
        names = inherited.features.values if inherited else []
        names = names + common_features(chain(forms, more_forms), lexicon, most_features)
        names = [name for name in names if not holds_address(name)]
        for column in TAG_COLUMNS:
            values = (labels.feats if column == "feats" else labels.classes[column]).values
            names += [given_name(column, value) for value in values if value != BLANK]
        pretrained = Pretrained.of(
            options["vectors"], set(map(normalised, set(forms))), shape.embedding
        )
        names += map(pretrained_name, pretrained.words)
        features = Features(sorted(dict.fromkeys(names), key=is_pretrained), lexicon)

        decoder = options["decoder"]
        if decoder == "auto":
            crossing = sum(len(crossing_links(sentence.heads)) for sentence in sentences)
            decoder = "spanning" if crossing > MOSTLY_PROJECTIVE * len(forms) else "projective"
        shape = shape._replace(sibling=Shape().sibling * (decoder == "projective"))
        old_rules = inherited.rules if inherited else None
        rules = Rules.learn(sentences, labels, old_rules) if can_learn(labels) else None
        return cls(features, labels, lemmatizer, shape, decoder, rules, pretrained, inherited)

    @property
    def trainable_features(self) -> int:
        """The features after these have pretrained vectors, which stay fixed."""
        return len(self.features) - sum(map(is_pretrained, self.features.values))

    def adopt(self, weights: Parameters) -> None:
        """Overwrite random weights with those that are pretrained or inherited."""
        fixed = self.pretrained.embeddings
        weights["embeddings"][len(self.features) - len(fixed) :] = fixed
        if not (old := self.inherited):
            return
        # Old features and classes may have moved; new ones keep their random start.
        tags = {name: number for number, name in enumerate(self.labels.tag_names)}
        places = {
            "tagger": [tags[name] for name in old.labels.tag_names],
            "labeller": list(range(len(old.labels.classes["deprel"]))),
        }
        for name, array in old.scorer.floats().items():
            if name == "embeddings":
                rows = self.features.encode(old.features.values)
                weights[name][rows[rows >= 0]] = array[rows >= 0]
            elif not name.startswith("siblings") or array.shape == weights[name].shape:
                weights[name][..., places.get(name.removesuffix(".bias"), slice(None))] = array
