"""The bundled model on ordinary English. The answers are model-labelled, as EWT would have them."""

import re
from pathlib import Path

import pytest

import depparse
from depparse.store.installed import bundled_path
from scripts.experiments.english_scores import invalid_share
from tests.samples import sentence, stored_text


@pytest.fixture(scope="module")
def parse():
    return depparse.load().parse


@pytest.mark.parametrize(
    "marked",
    [
        "We called on Mrs. Baker at noon.¦ She was out.",
        "Col. Ames and Gov. Hill met Prof. Stone in St. Paul.",
        "Ruiz et al. tested it (see Figs. 2 and 3).¦ Eq. 4 gives the rate.",
        "The rule comes from Dane v. Board of Trade, decided in Jan. 1950.",
        "Stir in 2 tbsp. honey and 6 oz. Gouda.¦ Bake for 20 min.¦ Serve hot.",
        "They sold nails, rope, etc.¦ Nobody bought any.",
        "T. S. Marlow lacked vitamin D.¦ His doctor said so.",
        "Was it late?¦ No.¦ Bus No. 12 came on time.",
        '"Who is there?" Mara whispered.¦ "Run!" he said.',
        "I waited... and waited.",
        "We won!¦ What a night! #proud 🎉 #GoTeam",
        "The dam failed in 1928.[3][4]¦ Hundreds died.",
        "To do:¦\n- fix the gate¦\n- paint the shed¦\n- order seeds",
        "1. Wash the rice.¦\n2. Boil the water¦\n3. Wait.",
        "Related Work¦\nParsing has a long history.",
        "The letter that came on Friday was signed by\nJudge Amato and two clerks of the\nCourt.",
        "The finest of the surviving portraits shows Queen\nAnne in her garden.",
    ],
)
def test_sentences(parse, marked):
    expected = [" ".join(part.split()) for part in marked.split("¦")]
    assert [each.text for each in parse(marked.replace("¦", ""))] == expected


@pytest.mark.parametrize(
    "marked",
    [
        "Pour 30¦ml into a 5¦kg drum by 9¦pm¦.",
        "Use 3/4 cup on 2024-11-05 or 11/5/24¦.",
        "Open notes.txt with D3.js 7.8.5 and set row_limit¦.",
        "Ms. O'Hara¦'s co-author is well¦-¦known #proud",
        "We should¦n't¦'ve left¦, and she¦'d¦'ve stayed¦.",
        "In the 1970s she came 3rd in F# class¦.",
        "He wrote '¦tidy¦' under (¦b¦)¦.",
    ],
)
def test_tokens(parse, marked):
    words = [form for each in parse(marked.replace("¦", "")) for form in each.forms]
    assert words == re.split("[ ¦]", marked)


def check(parse, marked, column):
    """`form=value` marks what a word must have."""
    expected = dict(re.findall(r"([\w'’.@]+)=([\w.@:]*\w)", marked))
    (parsed,) = parse(re.sub(r"=[\w.@:]*\w", "", marked).replace("¦", ""))
    found = {word.form: getattr(word, column) for word in parsed if word.form in expected}
    assert found == expected


@pytest.mark.parametrize(
    "marked",
    [
        "The oxen=ox and calves=calf swam=swim across.",
        "Two theses=thesis listed the criteria=criterion and the stimuli=stimulus.",
        "She strode=stride in and flung=fling the mangoes=mango down.",
        "He gleaned=glean facts while taping=tape the rinks=rink.",
        "We¦'d=have never seen it.",
        "We¦'d=would rather walk.",
        "She¦'s=have finished the book.",
        "She¦'s=be reading the book.",
        "They found=find a saw=saw.",
        "They hope to found=found a school.",
        "The cat lay=lie in the sun.",
        "Hens lay=lay eggs.",
        "The leaves=leaf fell.",
        "The parrot mimicked=mimic us.",
        "Her EEG=EEG was normal.",
        "Good morning, Robert=Robert.",
        "Send Chart.js=Chart.js to Ida.Ross@example.org=Ida.Ross@example.org today.",
    ],
)
def test_lemmas(parse, marked):
    check(parse, marked, "lemma")


@pytest.mark.parametrize(
    "marked",
    [
        "The tenant=nsubj disputes=root liability=obj.",
        "This enzyme=nsubj cleaves=root starch=obj.",
        "The script=nsubj prints=root a warning=obj.",
        "Heat=root butter=obj in skillet=obl.",
        "Sprinkle=root with sesame seeds=obl.",
        "Senate=nsubj Rejects=root Farm Bill=obj",
        "Where does the road=nsubj end=root?",
    ],
)
def test_verbs_that_look_like_nouns(parse, marked):
    check(parse, marked, "deprel")


def test_even_nonsense_keeps_the_rules_of_universal_dependencies(parse, gold):
    jumbled = [order for each in gold for order in (each.forms[::-1], sorted(each.forms))]
    depparse.write(parse(jumbled), "out")
    assert invalid_share(Path("out")) == 0


def test_the_validator_would_notice_two_subjects():
    faulty = sentence("we/PRON/3/nsubj they/PRON/3/nsubj left/VERB/0/root")
    faulty.identify(1)
    depparse.write([faulty], "out")
    assert invalid_share(Path("out")) == 100


def test_kept_columns_outrank_the_constraints_and_the_rest_make_way(parse):
    (both,) = parse([sentence("we/NOUN/3/nsubj they/AUX/3/nsubj left/VERB/0")], keep="all")
    assert (both.upos, both.deprels) == (["NOUN", "AUX", "VERB"], ["nsubj", "nsubj", "root"])
    (one,) = parse([sentence("We/_/2 saw/_/0 them/_/2/nsubj")], keep="head,deprel")
    assert one.deprels[2] == "nsubj" != one.deprels[0]


def test_it_holds_no_mail_address():
    assert re.findall(r'[^\s"]{2,}@\w+', stored_text(bundled_path("en"))) == []
