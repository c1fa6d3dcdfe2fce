"""The enhance stage, which fills the DEPS column of a whole batch."""

from depparse.base.strings import Strings
from depparse.data.batch import Batch
from depparse.data.tags import upos_of
from depparse.extraction.enhanced import Graph
from depparse.extraction.markers import CaseLabels
from depparse.extraction.syntax import Syntax, is_universal


def deps_column(batch: Batch, case_labels: CaseLabels) -> Strings:
    """Each sentence must have a tree. Labels that are not UD's are refused."""
    forms, lemmas, upos, feats, labels = (
        batch.column(name).values for name in ("form", "lemma", "upos", "feats", "deprel")
    )
    if not all(map(is_universal, set(labels))):
        for sentence in batch:
            Syntax.of(sentence)  # which names the label and its line
    if not batch.has("upos"):
        upos = list(map(upos_of, batch.column("xpos").values))
    heads, deps = batch.heads.tolist(), []
    for words in batch.slices():
        syntax = Syntax(
            forms[words], lemmas[words], upos[words], feats[words], heads[words], labels[words]
        )
        deps += Graph(syntax).deps(case_labels)
    return Strings.of(deps)
