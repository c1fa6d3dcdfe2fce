"""Put the student into the package, with its tokenizer and its credit."""

from depparse.base.stored import Stored
from depparse.base.version import VERSION
from depparse.models.neural.model import NeuralModel
from depparse.pipeline.archive import read_archive
from depparse.pipeline.installed import bundled_path
from depparse.pipeline.pipeline import Pipeline
from depparse.segment.spelling import Spelling
from scripts.recipes.english import student
from scripts.recipes.english.segmenting import english_tokenizer

CREDIT = (
    "Trained on UD English-EWT r2.16, annotated by Natalia Silveira, Timothy Dozat, Sebastian "
    "Schuster and others, (c) 2013-2021 The Board of Trustees of The Leland Stanford Junior "
    "University; on the openly licensed genres of GUM 11.1, by Amir Zeldes and students at "
    "Georgetown University; and on model-labelled text from the Open American National Corpus, "
    "Wikipedia, WordNet and the public domain. Its lexicon is from LemmInflect and WordNet 3.0. "
    "depparse/bundled/NOTICE has the details"
)
LICENCE = "CC BY-SA 4.0, https://creativecommons.org/licenses/by-sa/4.0/"


def assembled() -> Pipeline:
    corpus, stored = student.treebanks(), Stored(read_archive(student.PATH))
    about = {
        "trained_by": f"depparse {VERSION}",
        "sentences": len(corpus),
        "words": sum(map(len, corpus)),
        "model_labelled_words": stored.value("labelled_words", int),
        "credit": CREDIT,
        "licence": LICENCE,
    }
    model = NeuralModel.restore("neural", stored.part("model"))
    return Pipeline("neural", model, english_tokenizer(corpus), Spelling.of(corpus), about)


if __name__ == "__main__":
    assembled().save(bundled_path("en"))
