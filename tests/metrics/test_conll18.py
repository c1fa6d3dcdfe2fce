"""Our metrics against the official scorer."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from udtools import udeval

import depparse
from depparse.data.sentence import Multiword, raw_text
from tests.oracles import all_trees


def assert_equals_udeval(gold, predicted):
    def official(path):
        with open(path, encoding="utf-8") as file:  # noqa: PTH123
            return udeval.load_conllu(file, str(path), {})

    theirs = udeval.evaluate(official(gold), official(predicted))
    ours = depparse.evaluate(depparse.read(gold), depparse.read(predicted))["metrics"]
    assert len(ours) == (15 if theirs["ELAS"].gold_total and theirs["ELAS"].system_total else 13)
    for metric, scores in ours.items():
        for name, value in scores.items():
            assert value == pytest.approx(100 * getattr(theirs[metric], name)), (metric, name)


def random_analysis(text, draw):
    sentences = []
    while text:
        forms, multiwords = [], []
        while text and len(forms) < draw.randint(1, 4):
            cut = draw.randint(1, 3)
            token, text = text[:cut], text[cut:]
            if draw.random() < 0.3:
                multiwords.append(Multiword(len(forms) + 1, len(forms) + 2, token))
                forms += draw.choices(["a", "A", "b", "ab"], k=2)
            else:
                forms.append(token)
        sentence = depparse.Sentence(forms)
        sentence.multiwords, sentence.heads = multiwords, list(draw.choice(all_trees(len(forms))))
        for word in sentence:
            word.upos, word.xpos, word.lemma = draw.choices(["X", "X", "_"], k=3)
            word.feats = draw.choice(["_", "_", "Case=Nom", "Typo=Yes"])
            word.deprel = draw.choice(["obj", "obj:x", "det", "punct"])
            heads = draw.sample([*range(len(forms) + 1), "1.1"], draw.randint(0, 2))
            labels = ["obj", "obl:on", "obl:in", "conj:and>obj", "conj>obj"]
            word.deps = "|".join(f"{head}:{draw.choice(labels)}" for head in heads) or "_"
        sentences.append(sentence)
    return sentences


@given(st.text("ab", min_size=1, max_size=80), st.integers(0, 10**6))
def test_any_two_analyses_of_a_text(text, seed):
    draw = random.Random(seed)
    depparse.write(random_analysis(text, draw), "gold")
    depparse.write(random_analysis(text, draw), "predicted")
    assert_equals_udeval("gold", "predicted")


def test_our_own_output(trained, gold):
    depparse.write(gold, "gold")
    depparse.write(trained("c").parse(raw_text(gold)), "predicted")
    assert_equals_udeval("gold", "predicted")


def test_the_scorers_own_example(reference):
    assert_equals_udeval(*sorted((reference / "udeval").glob("*.conllu")))
