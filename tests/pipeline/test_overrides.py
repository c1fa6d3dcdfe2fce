"""Overrides files, and given tokens that are several words."""

import json
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse import DepparseError
from depparse.api import Parser, pipeline_of
from depparse.base.string_tables import Literals
from depparse.base.strings import code_points
from depparse.io.writers.formats import as_text
from depparse.server.models import Models
from tests.pipeline.test_documents import WORDS, bundled, rebuilt, texts
from tests.samples import TEST, sentence


def overridden(toml, model="en"):
    Path("mine.toml").write_text(toml, "utf-8")
    parser = bundled(model) if isinstance(model, str) else model
    return Parser(pipeline_of(parser).with_overrides("mine.toml"))


def forms(parser, text, **options):
    return " // ".join("|".join(each.forms) for each in parser.parse(text, **options))


@pytest.mark.parametrize(
    "model, toml, text, expected",
    [
        ("en", 'abbreviations = ["pt."]', "Call the pt. He is ill.", "Call|the|pt.|He|is|ill|."),
        ("en", 'abbreviations = ["fever."]', "Fever. See fever.txt", "Fever.|See|fever.txt"),
        ("en", 'abbreviations = ["dose."]', "Halve the dose.", "Halve|the|dose."),
        ("en", 'tokens = ["A/B test", "don\'t"]', "I don’t A/B test.", "I|don’t|A/B test|."),
        ("en", 'tokens = ["cat"]', "cats http://a.org/cat bobcat", "cats|http://a.org/cat|bobcat"),
        ("en", 'tokens = ["a-b", "a-b-c", "c-d"]', "a-b-c-d", "a-b-c|-|d"),
        ("en", "token_patterns = ['<[^>]+>']", "Ask<NAME>'s <a\n\nb>", "Ask|<NAME>|'s|<|a // b|>"),
        ("en", 'splits.lemme = ["lem", "me"]', "Lemme see, lemme.", "Lem|me|see|,|lem|me|."),
        ("pt", 'abbreviations = ["casa."]', "Vi a casa. Ela caiu.", "Vi|a|casa.|Ela|caiu|."),
        ("pt", 'tokens = ["do"]', "Gosto do mar.", "Gosto|do|mar|."),
        ("pt", "token_patterns = ['\\[\\w+\\]']", "Vi [NOME] ontem.", "Vi|[NOME]|ontem|."),
        ("pt", 'splits.daki = ["da", "ki"]', "Saiu daki.", "Saiu|de|a|ki|."),
        ("ja", 'abbreviations = ["Ver."]', "Ver. 2が出た。", "Ver.|2|が|出|た|。"),
        ("ja", 'tokens = ["猫の手"]', "猫の手を借りた。", "猫の手|を|借り|た|。"),
        ("ja", "token_patterns = ['〔.+?〕']", "〔氏名〕が来た。", "〔氏名〕|が|来|た|。"),
        ("ja", 'splits."東京" = ["東", "京"]', "東京に行く。", "東|京|に|行く|。"),
    ],
)
def test_tokens_follow_the_overrides(model, toml, text, expected):
    assert forms(overridden(toml, model), text) == expected


@pytest.mark.parametrize(
    "model, text, form, tag",
    [
        ("en", "The old man the boats.", "man", "VERB"),
        ("pt", "Ele viu o jantar.", "jantar", "VERB"),
        ("ja", "さくらが咲いた。", "さくら", "PROPN"),
    ],
)
def test_a_tag_constrains_the_parse_as_keep_does(model, text, form, tag):
    parser = overridden(f'[words]\n"{form}" = {{ upos = "{tag}", lemma = "mine" }}', model)
    (parse,) = parser.parse(text, confidence=True)
    partial = depparse.Sentence(parse.forms)
    word = partial[parse.forms.index(form)]
    word.upos, word.lemma = tag, "mine"
    (kept,) = bundled(model).parse([partial], keep="upos,lemma", confidence=True)
    for name in ("lemma", "upos", "xpos", "feats", "head", "deprel"):
        assert parse.column(name) == kept.column(name)
    assert parse.comment("tree_prob") == kept.comment("tree_prob")
    assert parse.upos[word.id - 1] == tag and parse.lemmas[word.id - 1] == "mine"


@pytest.mark.parametrize("only", [None, "tags"])
def test_other_sentences_are_parsed_as_without_overrides(gold, only):
    parser = overridden('words.Zork = { upos = "VERB", feats = "VerbForm=Fin|Mood=Imp" }')
    *others, last = parser.parse([*gold, ["Zork", "it"]], only=only)
    assert [each.upos for each in others] == [each.upos for each in bundled().parse(gold)]
    assert last.feats[0] == "Mood=Imp|VerbForm=Fin"


def test_keep_wins_over_the_whole_entry():
    parser = overridden('words.run = { upos = "NOUN", xpos = "NN", lemma = "jog" }')
    given_tags = [
        sentence("We/PRON/2/nsubj run/VERB/0/root"),
        sentence("a/DET/2/det run/NOUN/0/root"),
    ]
    verb, noun = (parse[1] for parse in parser.parse(given_tags, keep="upos"))
    assert (verb.upos, verb.xpos, verb.lemma) == ("VERB", "VBP", "run")
    assert (noun.upos, noun.xpos, noun.lemma) == ("NOUN", "NN", "jog")


@pytest.mark.parametrize("kind", ["a", "c", "x", "baseline", "rerank", "treegram", "tesniere"])
def test_every_kind_obeys(trained, kind):
    column, tag = ("xpos", "NNS") if kind == "treegram" else ("upos", "PROPN")
    toml = f'tokens = ["g++"]\nwords."g++" = {{ {column} = "{tag}", lemma = "gcc" }}'
    word = overridden(toml, trained(kind)).parse("The baker sold g++.")[0][3]
    assert (word.form, getattr(word, column), word.lemma) == ("g++", tag, "gcc")


entries = st.lists(st.sampled_from([*WORDS, *" .'x_é\xad", "e\u0301"]), min_size=1, max_size=3)


@given(st.lists(texts, max_size=3), st.lists(entries, max_size=4), entries, st.data())
def test_any_text_is_rebuilt_from_offsets_under_any_overrides(parts, tokens, split, data):
    tokens = [
        token for token in map("".join, tokens) if token.strip(" .\xad") and token != "".join(split)
    ]
    split = [piece for piece in split if piece.strip(" \xad")] or ["x"]
    pattern = data.draw(st.sampled_from([r"\S+ \S+", r"\W+", ".", r" \w", "e."]))
    lists = {
        "tokens": tokens,
        "abbreviations": [f"{t}x." for t in tokens],
        "token_patterns": [pattern],
    }
    lines = [f"{key} = {json.dumps(value)}" for key, value in lists.items()]
    lines += [f"splits.{json.dumps('q' + ''.join(split))} = {json.dumps(['q', *split])}"]
    pieces = data.draw(
        st.permutations([*parts, *tokens, *lists["abbreviations"], " q" + "".join(split)])
    )
    text = "x " + "".join(pieces)
    output = as_text(
        overridden("\n".join(lines)).parse(text, offsets=True, only="tokens"), "conllu"
    )
    assert rebuilt("# newdoc\n" + output) == [text]


@given(st.lists(st.text("ab", min_size=1, max_size=4)), st.text("abc", max_size=12))
def test_literals_are_found_wherever_they_are(strings, text):
    places = np.arange(len(text) + 1)
    spans = [[a, b] for a in places for b in places if text[a:b] in strings]
    assert Literals(strings).spans(code_points(text), places[:-1], places).tolist() == spans


@pytest.mark.parametrize(
    "toml, line, words",
    [
        ('tokens = ["a"]\ntoken = ["b"]', 2, "'token': there is no such key"),
        ("token_patterns = [\n'a',\n'(b',\n]", 3, "'(b' in token_patterns: it is no regular"),
        ("token_patterns = ['a*']", 1, "matches the empty string"),
        ('[splits]\ngonna = ["going"]', 2, "'gonna' in splits: its parts spell 'going'"),
        ('tokens = ["ab"]\n[splits]\nab = ["a", "b"]', 3, "also to be one token"),
        ('[words]\na = {lemma = "b"}\nTarget = { upos = "NAME" }', 3, "has no upos 'NAME'; choose"),
        ('[words]\nx = { feats = "Size=Big" }', 2, "'x' in words: the model has no feats"),
        ('[words]\nx = { tag = "NOUN" }', 2, "there is no key 'tag'"),
        ('[words]\nx = "NOUN"', 2, "expected its columns"),
        ('[words]\nx = { lemma = "a\\tb" }', 2, "one line of text"),
        ('[words]\nnode.js = { upos = "PROPN" }', 1, "put the form in quotes"),
        ('[words]\ntokens = ["g++"]', 2, "move it above the line [words]"),
        (
            'abbreviations = ["hx"]',
            1,
            "'hx' in abbreviations: this is no abbreviation; write it with its",
        ),
        ('tokens = "g++"', 1, "expected strings"),
        ("\ntokens = [“g++”]", 2, "not valid TOML"),
    ],
)
def test_an_error_names_the_file_the_line_and_the_entry(toml, line, words):
    with pytest.raises(DepparseError, match=re.escape(words)) as caught:
        overridden(toml)
    assert (caught.value.source, caught.value.line) == ("mine.toml", line)


def test_a_column_that_the_model_cannot_take_is_an_error(trained):
    with pytest.raises(DepparseError, match="cannot be given upos; give lemma or xpos"):
        overridden('words.x = { upos = "NOUN" }', trained("treegram"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it(encoding):
    Path("mine.toml").write_text('tokens = [\r\n"cafe\u0301-bar",\r\n]\r\n', encoding, newline="")
    assert forms(depparse.load(overrides="mine.toml"), "A café-bar.") == "A|café-bar|."


def test_they_are_saved_and_pickled_and_a_later_file_goes_on_top(trained):
    parser = overridden('tokens = ["a+b", "c+d"]', trained("c"))
    parser.save("mine.depparse")
    Path("mine.toml").write_text('splits."c+d" = ["c", "+d"]')
    for copy in (depparse.load("mine.depparse"), pickle.loads(pickle.dumps(parser))):
        assert forms(copy, "a+b c+d") == "a+b|c+d" and copy.info()["overrides"] == ["mine.toml"]
    assert forms(depparse.load("mine.depparse", overrides="mine.toml"), "a+b c+d") == "a+b|c|+d"


def test_the_commands_take_them(run, model_file):
    Path("mine.toml").write_text('words.the = { upos = "NOUN" }')
    Path("in.txt").write_text("We saw the sea.")
    parse = "parse", "-m", model_file, "in.txt", "--overrides", "mine.toml"
    assert "\tthe\t_\tNOUN" in run(*parse).stdout
    assert "is an input" in run(*parse, "-o", "mine.toml", status=1).stderr
    scores = [
        json.loads(run("eval", TEST, "-m", model_file, "--json", *more).stdout)["metrics"]["UPOS"][
            "f1"
        ]
        for more in ([], ["--overrides", "mine.toml"])
    ]
    assert scores[1] < scores[0]
    served = Models([str(model_file)], "mine.toml").find(None).pipeline()
    assert served.parse("We saw the sea.")[0].upos[2] == "NOUN"

    assert "parsed 1 file" in run(*parse, "--output-dir", "out").stderr
    assert "skipped 1" in run(*parse, "--output-dir", "out").stderr
    Path("mine.toml").write_text('words.the = { upos = "VERB" }')
    assert "parsed 1 file" in run(*parse, "--output-dir", "out").stderr


def test_surface_tokens_are_expanded_and_plain_tokens_are_not():
    text, parser = "Ela veio do Porto .", bundled("pt")
    assert forms(parser, text, input="tokens") == "Ela|veio|do|Porto|."
    (parse,) = parser.parse(text, input="surface-tokens")
    assert parse.forms == ["Ela", "veio", "de", "o", "Porto", "."] and parse.text == text
    assert forms(bundled(), "Sold to Acme Inc.", input="surface-tokens") == "Sold|to|Acme|Inc."


def test_a_split_that_does_not_spell_its_token_makes_a_multiword_token():
    Path("mine.toml").write_text('[splits]\npros = ["para", "os"]')
    parser, text = depparse.load("pt", overrides="mine.toml"), "Pros dois? Dei pros meninos prosa."
    first, second = parser.parse(text)
    assert first.forms[:2] == ["Para", "os"] and [x.form for x in first.multiwords] == ["Pros"]
    assert second.forms == ["Dei", "para", "os", "meninos", "prosa", "."]
    assert (
        second.text == "Dei pros meninos prosa." and text[second[2].start : second[2].end] == "pros"
    )
