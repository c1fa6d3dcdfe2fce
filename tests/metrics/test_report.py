import json

import pytest

import depparse
from tests.samples import TEST, sentence

PENN = "It/PRP/2 has/VBZ/0 sold/VBN/2 what/WP/3 it/PRP/6 has/VBZ/4 ,/,/2 is/VBZ/2 $/$/8 Bob/NNP/8"


def sizes(report):
    return {name: scores["tokens"] for name, scores in report["classes"].items()}


def test_penn_classes_leave_out_auxiliaries_and_modals():
    gold = [sentence(PENN), sentence("can/MD/0 go/VB/1")]
    expected = {"all": 12, "non_punctuation": 11, "nouns": 1, "lexical_verbs": 3}
    assert sizes(depparse.evaluate(gold, gold)) == expected


def test_upos_classes_count_tags_and_arcs():
    gold = [sentence("Ann/PROPN/3 has/AUX/3 eaten/VERB/0 figs/NOUN/3 ./PUNCT/3")]
    predicted = [sentence("Ann/NOUN/3 has/AUX/3 eaten/VERB/0 figs/NOUN/1 ./PUNCT/4")]
    assert depparse.evaluate(gold, predicted)["classes"] == {
        "all": {"tokens": 5, "tagging": 80, "attachment": 60},
        "non_punctuation": {"tokens": 4, "tagging": 75, "attachment": 75},
        "nouns": {"tokens": 2, "tagging": 50, "attachment": 50},
        "lexical_verbs": {"tokens": 1, "tagging": 100, "attachment": 100},
    }


def test_users_define_classes_for_another_tag_set(run):
    depparse.write([sentence("a/Nc/2 b/Vm/0 c/Np/2 ,/$,/2")], "gold")
    options = ["--class=nouns=N*", "--class=punctuation=$[,],$.", "--class=names=Np"]
    report = json.loads(run("eval", "gold", "gold", "--json", *options).stdout)
    assert sizes(report) == {
        "all": 4, "non_punctuation": 3, "nouns": 2, "lexical_verbs": 0, "names": 1,
    }  # fmt: skip


def test_missing_heads_are_never_right():
    bare = [sentence("a/X/_ b/X/_")]
    assert depparse.evaluate(bare, bare)["metrics"]["UAS"]["f1"] == 0


def test_breakdowns_and_confusions(run):
    depparse.write([sentence("a/D/2/det b/N/3/nsubj c/V/0/root d/N/3/obj")], "gold")
    depparse.write([sentence("a/D/3/det b/V/3/obj c/V/0/root d/N/3/obj")], "predicted")
    asked = ["--by=tag", "--by=relation", "--by=link-length", "--by=sentence-length"]
    report = json.loads(run("eval", "gold", "predicted", *asked, "--confusions=5", "--json").stdout)
    by = report["breakdown"]
    assert by["tag"]["N"] == {"tokens": 2, "tagging": 50, "attachment": 100, "labelled": 50}
    assert by["relation"]["det"]["attachment"] == 0
    assert {name: row["tokens"] for name, row in by["link-length"].items()} == {"1": 3, "root": 1}
    assert by["sentence-length"]["1-10"]["attachment"] == 75
    assert report["confusions"] == {
        "tags": [{"gold": "N", "predicted": "V", "count": 1}],
        "relations": [{"gold": "nsubj", "predicted": "obj", "count": 1}],
        "heads": [{"gold": "D of N", "predicted": "D of V", "count": 1}],
    }
    assert "D of V" in run("eval", "gold", "predicted", *asked, "--confusions=5").stdout


def test_the_bootstrap_tells_a_real_gain_from_luck(run):
    right, wrong = sentence("a/X/2 b/X/0"), sentence("a/X/0 b/X/1")
    depparse.write([right] * 40, "gold")
    depparse.write([right] * 20 + [wrong] * 20, "half")
    depparse.write([wrong] * 19 + [right] * 21, "lucky")
    output = run("eval", "gold", "half", "lucky", "gold", "--significance", "--json").stdout
    reports = json.loads(output)["predictions"]
    luck, real = (reports[name]["significance"]["attachment"] for name in ("lucky", "gold"))
    assert luck["difference"] == pytest.approx(2.5) and luck["p"] > 0.5 and luck["low"] < 0
    assert real["difference"] == 50 and real["p"] < 0.001 and 30 < real["low"] < real["high"] < 70


def test_another_text_is_refused_at_its_first_difference(run, gold):
    gold[0][4].form = "ship"
    depparse.write(gold, "other")
    error = run("eval", TEST, "other", status=1).stderr
    assert error.startswith("other:8: ") and "'ship" in error and f"{TEST}:8 has 'boat" in error
    depparse.write(list(depparse.read(TEST))[:1], "short")
    assert "its end" in run("eval", TEST, "short", status=1).stderr
