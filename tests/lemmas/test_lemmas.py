from pathlib import Path

import numpy as np
import pytest

import depparse
from depparse.base.strings import Categorical, Strings
from depparse.base.word_set import WordSet
from depparse.io.lexicon import Entry, read_lexicon
from depparse.lemmas.lemmatizer import Lemmatizer
from tests.samples import TRAIN, sentence, stored_text

TINY = {"layers": 1, "width": 32, "epochs": 2}


def words(spec):
    """A sentence from `form:lemma:UPOS` or `form:lemma:UPOS:FEATS` for each word."""
    rows = [word.split(":") for word in spec.split()]
    made = depparse.Sentence(row[0] for row in rows)
    for word, (_, lemma, upos, *feats) in zip(made, rows, strict=True):
        word.lemma, word.upos, word.feats = lemma, upos, "".join(feats) or "_"
        word.head = int(word.id > 1)
    return made


def lemmas(lemmatizer, spec):
    rows = [[*word.split(":"), "_"][:3] for word in spec.split()]
    forms, upos, feats = map(Strings.of, zip(*rows, strict=True))
    return " ".join(lemmatizer.lemmas(forms, None, {"upos": upos, "feats": feats}).values)


REGULAR = words("oars:oar:NOUN boats:boat:NOUN rowed:row:VERB sailed:sail:VERB Ida:Ida:PROPN")


def test_misspelt_and_broken_words_are_not_trained_on():
    faulty = words("paned:plan:VERB:Typo=Yes ocks:lock:NOUN Rui:RuiSousa:PROPN Sousa:_:X")
    faulty.misc[1] = "CorrectForm=locks"
    faulty.heads[3], faulty.deprels[3] = 3, "goeswith"
    lemmatizer = Lemmatizer.train([REGULAR, faulty], None)
    assert lemmas(lemmatizer, "paned:VERB ocks:NOUN Rui:PROPN") == "pan ock Rui"


def test_a_shortened_word_speaks_for_itself_alone():
    lemmatizer = Lemmatizer.train([REGULAR, words("mins:minute:NOUN:Abbr=Yes")], None)
    assert lemmas(lemmatizer, "mins:NOUN:Abbr=Yes vitamins:NOUN") == "minute vitamin"


def test_irregular_words_lend_their_edits_to_no_other():
    irregular = words("worn:wear:VERB torn:tear:VERB" + " thought:think:VERB" * 3)
    lemmatizer = Lemmatizer.train([REGULAR, irregular], None)
    assert lemmas(lemmatizer, "adorn:VERB drought:VERB torn:VERB") == "adorn drought tear"


@pytest.mark.parametrize("form", ["Three.js", "max_Rows", "www.a.org/Maps", "Bo@x.us", "getRows"])
def test_addresses_and_code_keep_their_form(form):
    lemmatizer, tags = Lemmatizer.train([REGULAR], None), {"upos": Strings.of(["NOUN"])}
    assert lemmatizer.lemmas(Strings.of([form]), None, tags).values == [form]


def test_inner_capitals_stay():
    lemmatizer = Lemmatizer.train([words("OARS:oar:NOUN BOATS:boat:NOUN")], None)
    assert lemmas(lemmatizer, "LEDs:NOUN SAILS:NOUN") == "LED sail"


def test_a_lexicon_in_its_own_tags_settles_new_and_ambiguous_words():
    corpus = words(
        "rowed:row:VERB:Past sailed:sail:VERB:Past row:row:VERB:Now sail:sail:VERB:Now "
        "wound:wound:VERB:Now greyer:gray:ADJ"
    )
    rows = "rowed,row,p sailed,sail,p row,row,n sail,sail,n swam,swim,p wound,wound,n wound,wind,p"
    rows += " greyer,grey,ADJ drier,dry,adj"
    lemmatizer = Lemmatizer.train([corpus], None, [Entry(*r.split(",")) for r in rows.split()])
    asked = "Swam:VERB:Past wound:VERB:Past wound:VERB:Now drier:ADJ greyer:ADJ"
    assert lemmas(lemmatizer, asked) == "swim wind wound dry gray"


def test_the_parse_settles_what_tags_cannot():
    def clause(verb, relation, lemma):
        made = sentence(f"it/PRON/3/nsubj 's/AUX/3/{relation} {verb}/VERB/0/root")
        made.lemmas = ["it", lemma, verb]
        return made

    corpus = [clause(verb, "aux", "have") for verb in ("gone", "won", "sunk")]
    corpus += [clause(verb, "aux:pass", "be") for verb in ("made", "sold", "kept", "held")]
    lemmatizer, found = Lemmatizer.train(corpus, None), []
    for relation in ("aux", "aux:pass"):
        asked = clause("left", relation, "_")
        inventory = {name: Categorical.of(asked.column(name)) for name in ("upos", "deprel")}
        forms = Strings.of(["It", "’s", "left"])
        found.append(lemmatizer.lemmas(forms, np.array([2, 2, -1]), inventory)[1])
    assert found == ["have", "be"]


@pytest.mark.parametrize(
    "content",
    [
        "oxen\tox\tN\nswam\tswim\tV\n",
        "\ufeffoxen,ox,N\r\n\r\nswam, swim, V",
        'My words\n"Lemma";"POS";"Word form"\n"ox";"N";"oxen"\n;;\n"swim";"V";"swam"\n',
        "# a comment\noxen  ox N\nswam swim V\n",
        "ox\toxen\tN;PL\n\nswim\tswam\tV;PST\n",
    ],
)
def test_lexicons_as_people_save_them(content):
    Path("words").write_bytes(content.encode())
    found = [(form, lemma, tag[0]) for form, lemma, tag in read_lexicon("words")]
    assert found == [("oxen", "ox", "N"), ("swam", "swim", "V")]


def test_a_bad_lexicon_is_refused_with_its_line(run):
    Path("words").write_text("oxen\tox\tN\nswam\tswim\n")
    assert "words:2: " in run("train", TRAIN, "--lexicon", "words", status=1).stderr
    Path("words").write_text("cafés\tcafé\tN\n", "cp1252")
    assert "save the file as UTF-8" in run("train", TRAIN, "--lexicon", "words", status=1).stderr
    Path("words").write_text("\n")
    assert "is empty" in run("train", TRAIN, "--lexicon", "words", status=1).stderr


def test_a_lexicon_is_saved_and_inherited():
    Path("words").write_text("oxen\tox\tNOUN\n")
    depparse.train(depparse.read(TRAIN), lexicon="words", **TINY).save("first")
    second = depparse.train(depparse.read(TRAIN), init="first", epochs=1)
    for parser in (depparse.load("first"), second):
        (parsed,) = parser.parse([sentence("the/DET/_ oxen/NOUN/_")], keep="upos")
        assert parsed.lemmas == ["the", "ox"]


def test_adapting_to_a_corpus_with_no_lemmas_keeps_the_old_ones(trained):
    trained("neural").save("first")
    corpus = list(depparse.read(TRAIN))
    for each in corpus:
        each.lemmas = ["_"] * len(each)
    (parsed,) = depparse.train(corpus, init="first", epochs=1).parse(corpus[:1])
    assert "_" not in parsed.lemmas


def test_a_model_holds_no_mail_address():
    corpus = list(depparse.read(TRAIN))
    for each in corpus[:8]:
        each.forms[0] = each.lemmas[0] = "ida.berg@example.org"
        each.lemmas[-1] = "Berg@HOST"
        each.comments = []
    Path("words").write_text("bo@example.org\tbo\tNOUN\noxen\tox\tNOUN\n")
    Path("vectors").write_text("the 1 0\nbo@example.org 0 1\nboat 1 1\n")
    depparse.train(corpus, lexicon="words", vectors="vectors", **TINY).save("model")
    stored = stored_text("model")
    assert "oxen" in stored and "@" not in stored


def test_a_lexicon_teaches_edit_scripts_for_the_words_that_it_lacks():
    corpus = words("chats:chat:NOUN:Plur chiens:chien:NOUN:Plur ponts:pont:NOUN:Plur")
    stems = "chat chien pont".split()
    entries = [Entry(f"{stem}s", stem, "np") for stem in stems]
    entries += [Entry(f"{x}aux", f"{x}al", "np") for x in "journ can boc sign".split()]
    assert lemmas(Lemmatizer.train([corpus], None), "chevaux:NOUN:Plur") == "chevaux"
    assert lemmas(Lemmatizer.train([corpus], None, entries), "chevaux:NOUN:Plur") == "cheval"


def test_a_lemma_that_is_a_word_of_the_text_is_preferred():
    corpus = words("kicked:kick:VERB picked:pick:VERB licked:lick:VERB panicked:panic:VERB")
    assert lemmas(Lemmatizer.train([corpus], None), "mimicked:VERB") == "mimick"
    taught = Lemmatizer.train([corpus], None, text_words=WordSet.of(["mimic", "mimicked", "tick"]))
    assert lemmas(taught, "mimicked:VERB ticked:VERB clicked:VERB") == "mimic tick click"


def test_only_the_words_that_the_scripts_get_wrong_are_stored():
    lemmatizer = Lemmatizer.train([REGULAR, words("geese:goose:NOUN")], None)
    assert set(lemmatizer.words.values()) == {"goose", "Ida"}
    assert lemmas(lemmatizer, "geese:NOUN oars:NOUN IDA:PROPN") == "goose oar Ida"


def test_a_language_with_a_dotless_i_is_recased_in_its_own_way():
    corpus = words("Kapı:kapı:NOUN Sıra:sıra:NOUN Kitap:kitap:NOUN ANKARA:Ankara:PROPN")
    asked = "Işık:NOUN İnek:NOUN İzmir:PROPN İZMİR:PROPN"
    assert lemmas(Lemmatizer.train([corpus], None), asked) == "ışık inek İzmir İzmir"
    assert lemmas(Lemmatizer.train([words("Oar:oar:NOUN")], None), "Ice:NOUN") == "ice"


def test_a_corpus_lemma_that_is_no_word_gives_way_to_the_lexicons():
    right = "row sail moor tow".split()
    corpus = words(" ".join(f"{x}ed:{x}:VERB" for x in right) + " mimicked:mimick:VERB")
    entries = [Entry(f"{x}ed", x, "v") for x in right] + [Entry("mimicked", "mimic", "v")]
    assert lemmas(Lemmatizer.train([corpus], None, entries), "mimicked:VERB") == "mimick"
    taught = Lemmatizer.train([corpus], None, entries, WordSet.of(["mimic"]))
    assert lemmas(taught, "mimicked:VERB") == "mimic"


def test_an_auxiliary_is_one_that_the_corpus_knows():
    corpus = words("hat:haben:AUX habe:haben:AUX:First rufe:rufen:VERB:First")
    rows = "habe,haben rufe,rufen hat,haben hast,hasten hast,haben"
    lexicon = [Entry(*row.split(","), "VERB") for row in rows.split()]
    lemmatizer = Lemmatizer.train([corpus], None, lexicon)
    assert lemmas(lemmatizer, "hast:AUX hast:AUX:First hast:VERB:First") == "haben haben hasten"


@pytest.mark.parametrize(("compounds", "lemma"), [(40, "Vogelhaus"), (5, "Vogelhäuser")])
def test_a_compound_inflects_as_its_last_part_if_the_corpus_shows_that(compounds, lemma):
    modifiers = [f"T{a}{b}t" for a in "aeiou" for b in "klmnprsz"][:compounds]
    corpus = words("Bäume:Baum:NOUN " + " ".join(f"{x}bäume:{x}baum:NOUN" for x in modifiers))
    lexicon = [Entry("bäume", "Baum", "NOUN"), Entry("häuser", "Haus", "NOUN")]
    assert lemmas(Lemmatizer.train([corpus], None, lexicon), "Vogelhäuser:NOUN") == lemma
