import pytest

import depparse
from tests.samples import EACH_KIND, TREES, is_tree

TEXT = "The price of the stock fell. We don't know the answer."


@pytest.mark.parametrize("kind", EACH_KIND)
def test_every_kind_parses_and_survives_saving(kind, trained, gold):
    if kind == "treegram":  # its arcs follow Collins's head rules, not UD's
        gold = [each.copy() for each in depparse.read(TREES)]
        for each in gold:
            each.tree = None
    parser = trained(kind)
    parser.save("model")
    parses = parser.parse(gold)
    assert depparse.load("model").parse(gold) == parses
    assert depparse.load("model").parse(TEXT) == parser.parse(TEXT)
    bare = parser.parse([sentence.forms for sentence in gold])
    scores = depparse.evaluate(gold, depparse.load("model").parse(gold))["classes"]["all"]
    assert scores["tagging"] > 85
    if kind == "x":
        assert not any(sentence.has("head") for sentence in bare)
    else:
        assert all(is_tree(sentence.heads) for sentence in parses)
        assert scores["attachment"] > (50 if kind == "baseline" else 75)


@pytest.mark.parametrize("kind", EACH_KIND)
def test_annotation_in_the_input_never_reaches_a_prediction(kind, trained, gold):
    parser, before = trained(kind), [sentence.copy() for sentence in gold]
    bare = parser.parse([sentence.forms for sentence in gold])
    for one, other in zip(parser.parse(gold), bare, strict=True):
        assert all(one.column(name) == other.column(name) for name in parser.info()["columns"])
    assert gold == before


def test_what_is_not_predicted_passes_through_unless_the_tree_outdates_it(trained, gold):
    given = gold[4]
    given[0].misc, given[0].deps = "Note=kept", "4:nsubj"
    given.empty_nodes = [(1, "1.1\t_\t_\t_\t_\t_\t_\t_\t4:dep\t_")]
    (parsed,) = trained("c").parse([given])
    for part in ("comments", "multiwords", "misc", "lemmas", "feats"):
        assert getattr(parsed, part) == getattr(given, part)
    assert set(parsed.deps) == {"_"} and not parsed.empty_nodes
    assert trained("x").parse([given])[0].empty_nodes == given.empty_nodes


def test_a_list_of_strings_is_not_taken_for_letters(trained):
    with pytest.raises(depparse.DepparseError, match="list of words"):
        trained("c").parse(["The price fell."])


def test_a_parse_inherits_its_sentences_class_and_attributes(trained):
    class Tweet(depparse.Sentence):
        pass

    tweet = Tweet(["It", "fell"])
    tweet.author, tweet[0].lemma, tweet[1].head = "someone", None, "?"
    (parsed,) = trained("neural").parse([tweet])
    assert type(parsed) is Tweet and parsed.author == "someone" and is_tree(parsed.heads)


@pytest.mark.parametrize("options", [{}, {"kbest": 2}, {"only": "tags"}, {"only": "tokens"}])
def test_a_sentence_with_no_words_keeps_its_place(trained, options):
    parser, words = trained("neural"), ["It", "fell"]
    first, *rest, last = parser.parse([[], words, []], **options)
    assert len(first) == len(last) == 0
    assert [s.heads for s in rest] == [s.heads for s in parser.parse([words], **options)]
