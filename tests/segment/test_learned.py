import random

import depparse
from depparse.data.sentence import NO_SPACE, Multiword
from depparse.data.text import Text
from depparse.segment.learned.expansions import Expansions
from depparse.segment.sentences import segment
from depparse.segment.tokenizers import train_tokenizer
from depparse.segment.tokens import Expansion


def written(spec):
    """Words split by `|` for a space and `+` for none; `token=one,two` is a multiword token."""
    forms, misc, multiwords = [], [], []
    for chunk in spec.split("|"):
        tokens = chunk.split("+")
        for number, token in enumerate(tokens, 1):
            form, _, words = token.partition("=")
            spacing = NO_SPACE if number < len(tokens) else "_"
            if words:
                multiwords.append(Multiword(len(forms) + 1, len(forms) + 2, form, spacing))
            forms += words.split(",") if words else [form]
            misc += ["_", "_"] if words else [spacing]
    sentence = depparse.Sentence(forms)
    sentence.misc, sentence.multiwords = misc, multiwords
    sentence.comments = [f"# text = {sentence.text}"]
    return sentence


def split(specs, text):
    corpus = [written(spec) for spec in random.Random(0).choices(specs, k=200)]
    return [
        s for batch in segment(train_tokenizer(corpus, 1), [Text([text])], "text") for s in batch
    ]


def test_contractions_expand_only_where_they_are_contractions():
    specs = [
        "Il|va|au=à,le|port+.",
        "Il|parle|des=de,les|ports+.",
        "Il|voit|des|ports+.",
        "L'+eau|va+.",
    ]
    first, second, third = split(specs, "Au port il parle des ports. Il voit des ports. L'eau va.")
    assert first.forms == ["À", "le", "port", "il", "parle", "de", "les", "ports", "."]
    assert [token.form for token in first.multiwords] == ["Au", "des"]
    assert second.forms == ["Il", "voit", "des", "ports", "."]
    assert third.forms == ["L'", "eau", "va", "."]


def test_a_clitic_generalises_to_unseen_words_with_offsets():
    specs = [f"We|{verb}+n't|go+." for verb in ("do", "did", "ca", "wo")] + ["We|want|it+."]
    text = "We  Shouldn’t go."
    (sentence,) = split(specs, text)
    assert sentence.forms == ["We", "Should", "n’t", "go", "."] and not sentence.multiwords
    assert [text[word.start : word.end] for word in sentence] == sentence.forms


def test_words_with_spaces():
    specs = ["Tôi|là|sinh viên+.", "Hà Nội|rất|đẹp+.", "Tôi|yêu|Hà Nội+."]
    assert split(specs, "Tôi yêu sinh\n  viên.")[0].forms == ["Tôi", "yêu", "sinh viên", "."]


def test_text_without_spaces():
    specs = ["我們+喜歡+音樂+。", "他+是+學生+。", "學生+喜歡+他+。"]
    sentences = split(specs, "他喜歡音樂。我們是學生。")
    assert [s.forms for s in sentences] == [
        ["他", "喜歡", "音樂", "。"],
        ["我們", "是", "學生", "。"],
    ]


def test_the_unfamiliar_follows_the_priors():
    first, second = split(["We|go+.", "They|stay+."], "We pay 3.50 at www.a.org/b 👩‍🔬. They go")
    assert first.forms == ["We", "pay", "3.50", "at", "www.a.org/b", "👩‍🔬", "."]
    assert second.comments == ["# text = They go"]


def test_a_pronoun_inside_a_verb_is_learned_with_its_ending():
    seen = [(f"{stem}á-lo-ei", Expansion((f"{stem}arei", "lo"), True)) for stem in ("compr", "lav")]
    expansions = Expansions.learn(seen, {}, None)
    assert expansions.apply("Chamá-lo-ei").words == ("Chamarei", "lo")
    assert expansions.apply("CHAMÁ-LO-EI").words == ("CHAMAREI", "LO")


def test_a_verb_that_changes_before_its_pronoun_is_learned_and_a_contraction_stays_alone():
    seen = [(f"{x}ándole", Expansion((f"{x}ando", "le"), True)) for x in ("habl", "mir")]
    seen += [(f"del{x}", Expansion(("di", x), True)) for x in ("la", "le", "lo")]
    expansions = Expansions.learn(seen, {}, None)
    assert expansions.apply("cantándole").words == ("cantando", "le")
    assert expansions.apply("della").words == ("di", "la") and not expansions.apply("delegare")


def test_a_hyphenated_clitic_is_cut_from_a_new_word_and_a_new_sign_from_any():
    specs = ["Que|dit+-il|alors+?", "Alors|viens+-tu|demain+?", "Donne+-moi|cette|lampe+."]
    specs += ["Voici|cette|porte-fenêtre|ouverte+.", "Voici|notre|grand-père|assis+."]
    first, second = split(specs, "Prête-moi notre porte-clés. ¡Viens alors!")
    assert first.forms == ["Prête", "-moi", "notre", "porte-clés", "."]
    assert second.forms[:2] == ["¡", "Viens"]
