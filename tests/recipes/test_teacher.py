from collections import Counter
from pathlib import Path

import depparse
from scripts.common.treebanks import split_off_dev
from scripts.recipes.teacher import balanced, universal
from tests.samples import TRAIN, sentence


def test_only_the_universal_columns_are_kept():
    own = sentence("her/PRON/2/nmod:poss oar/NOUN/0/root")
    own.xpos, own.lemmas = ["PRP$", "NN"], ["she", "oar"]
    own.feats = ["Case=Gen|Number[psor]=Sing|Poss=Yes", "Style=Rare"]
    common = universal(own)
    assert (common.deprels, common.feats) == (["nmod", "root"], ["Case=Gen|Poss=Yes", "_"])
    assert not common.has("xpos") and not common.has("lemma") and common.heads == [2, 0]


def test_a_small_language_is_repeated_and_a_large_one_is_sampled():
    sizes = {"small": 10, "large": 10 * 2**10}
    corpora = {name: [depparse.Sentence([name]) for _ in range(n)] for name, n in sizes.items()}
    counts = Counter(each.forms[0] for each in balanced(corpora, 895))
    assert counts == {"small": 100, "large": 796}  # as 1 to 2 ** (10 * 0.3)


def test_a_treebank_without_a_dev_file_gives_up_some_sentences():
    sentences = list(depparse.read(TRAIN))
    depparse.write(sentences, "xx_a-train.conllu")
    train, dev = split_off_dev(Path("xx_a-train.conllu"))
    assert dev and sorted(x.text for x in train + dev) == sorted(x.text for x in sentences)
    depparse.write(dev[:1], "xx_a-dev.conllu")
    assert split_off_dev(Path("xx_a-train.conllu")) == (sentences, dev[:1])
