"""Choose the sentences for the teacher to label, and write them a file a source."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random

import depparse
from depparse.corpus.documents.text import Text
from depparse.corpus.files.destination import make_folder
from depparse.corpus.sentence import Sentence
from depparse.segment.sentences import segment
from depparse.segment.tokens import Tokenizer
from scripts.recipes.english import sources
from scripts.recipes.english.restyling import subtree_span
from scripts.recipes.english.segmenting import english_tokenizer

SOURCES = (*sources.TEXTS, "wordnet-verbs", "wordnet", "spliced")
LONGEST, USUAL_LENGTH = 60, 20
# The OANC is far more formal than most text, so each of its parts gives no more than this.
OANC_WORDS = 230_000
SPLICED_COPIES = 3
_WHOLE = re.compile(r"""["“‘(]?[A-Z].*[.!?…—]["”’)]?""")


def path_of(source: str) -> Path:
    return sources.FOLDER / "unlabelled" / f"{source}.conllu"


def _sentences(tokenizer: Tokenizer, paragraphs: Iterable[str]) -> list[Sentence]:
    batches = segment(tokenizer, [Text(f"{each}\n\n" for each in paragraphs)], "text")
    distinct = {each.text: each for batch in batches for each in batch if len(each) <= LONGEST}
    return list(distinct.values())


def _from_text(tokenizer: Tokenizer, name: str, random: Random) -> list[Sentence]:
    sentences = _sentences(tokenizer, sources.paragraphs(name))
    if name != "recipes":
        sentences = [each for each in sentences if _WHOLE.fullmatch(each.text)]
    if not name.startswith("oanc"):
        return sentences
    # Short sentences are preferred, and those that lost a space are left out.
    sentences = [each for each in sentences if not re.search(r"[a-z]{3}[.,]?[A-Z]", each.text)]
    sentences.sort(key=lambda each: random.random() * max(len(each), USUAL_LENGTH))
    size, chosen = 0, []
    for sentence in sentences:
        if (size := size + len(sentence)) <= OANC_WORDS:
            chosen.append(sentence)
    return chosen


def _examples(word_classes: Iterable[str]) -> Iterator[str]:
    """WordNet's examples, which are short and use every verb. Not those of a few words."""
    for word_class in word_classes:
        for line in sources.wordnet()[f"data.{word_class}"]:
            for example in re.findall(r'"([^"]+)"', line.replace("`", "'")):
                if word_class == "verb" or example.count(" ") > 2:
                    yield example[0].upper() + example[1:] + "." * example[-1].isalnum()


def _spliced(corpus: list[Sentence], random: Random) -> Iterator[Sentence]:
    """The only web text at hand is the treebank's, so its phrases are dealt into new sentences."""
    phrases: dict[tuple[str, str], list[list[str]]] = defaultdict(list)
    for sentence in corpus:
        for word in sentence:
            start, stop = subtree_span(sentence, word.id)
            if stop - start <= USUAL_LENGTH:
                phrases[word.deprel, word.xpos].append(sentence.forms[start:stop])
    for sentence in corpus * SPLICED_COPIES:
        forms = [[form] for form in sentence.forms]
        free = [word for word in sentence if word.head and word.upos != "PUNCT"]
        for word in random.sample(free, min(len(free), 1 + len(free) // 6)):
            start, stop = subtree_span(sentence, word.id)
            if others := phrases[word.deprel, word.xpos]:
                forms[start:stop] = [random.choice(others)] + [[]] * (stop - start - 1)
        words = [form for part in forms for form in part]
        if words != sentence.forms and 0 < len(words) <= LONGEST:
            yield Sentence(words)


def main() -> None:
    ewt, gum = (sources.treebank(name, "train") for name in sources.TREEBANKS)
    tokenizer, random = english_tokenizer(ewt + gum), Random(0)
    make_folder(path_of("").parent)
    for name in sources.TEXTS:
        depparse.write(_from_text(tokenizer, name, random), path_of(name))
    depparse.write(_sentences(tokenizer, _examples(["verb"])), path_of("wordnet-verbs"))
    depparse.write(_sentences(tokenizer, _examples(["noun", "adj", "adv"])), path_of("wordnet"))
    depparse.write(_spliced(ewt, random), path_of("spliced"))


if __name__ == "__main__":
    main()
