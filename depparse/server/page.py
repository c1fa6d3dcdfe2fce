"""What the page shows. Its requests and replies are its own, and may change."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from depparse.base.errors import DepparseError
from depparse.data.batch import Batch
from depparse.data.checks import check_tree
from depparse.data.sentence import Sentence, Word, batched_by_words
from depparse.data.text import ENGLISH
from depparse.draw.arc_diagram import Errors, Style, arc_svg
from depparse.draw.layout import DOUBTFUL, captions_of, is_right_to_left
from depparse.draw.svg import as_svg, stacked
from depparse.extraction.cues import Cues
from depparse.extraction.reports import ReportContext
from depparse.extraction.syntax import has_universal_tree
from depparse.extraction.tables import Extract
from depparse.extraction.triples import triples_with
from depparse.identification.decision import Chooser
from depparse.io.documents.opening import ReadOptions
from depparse.io.inputs import from_string
from depparse.io.writers.formats import as_text, rendered
from depparse.pipeline.options import ParseOptions
from depparse.search.concordance import hits_of
from depparse.search.matcher import Matcher
from depparse.search.parsing import parse_request
from depparse.server.models import Models, ServedModel
from depparse.server.scheduler import Work, parse_in_time_slices
from depparse.server.udpipe import Fields, data_of
from depparse.store.installed import AUTO, no_model_for

MAX_CHARACTERS, MAX_MATCHES, RANKS = 20_000, 200, 5
_NARROWEST, _WIDEST = 200, 4_000  # pixels
_TELLING_WORDS = 3
_INDENT = 20  # of a next-best parse
_AS_SHOWN = ReadOptions("conll", trees=True, reuse_trees=True)  # with their probabilities


def choices(models: Models) -> list[tuple[str, str, str]]:
    """Each choice's name, label and example. The first is the default."""
    named = [
        (
            name,
            f"{language} ({name})" if (language := model.about.get("language_name")) else name,
            model.about.get("example") or _bundled_example(model, models),
        )
        for name, model in models.by_name.items()
    ]
    automatic = AUTO, "Any language", models.find(ENGLISH).about.get("example", "")
    return [*named, automatic] if models.has_named else [automatic, *named]


def _bundled_example(model: ServedModel, models: Models) -> str:
    """That of its language; or, if that is not known, the one with the most of its common words."""
    examples = {
        x.fact("language"): x.about["example"]
        for x in models.by_name.values()
        if "example" in x.about
    }
    if model.fact("language") or not model.profile:
        return str(examples.get(model.fact("language") or ENGLISH, ""))
    best = max(examples.values(), key=model.profile.count_in)
    return str(best) if model.profile.count_in(best) >= _TELLING_WORDS else ""


def _chosen(models: Models, name: str | None, text: str) -> ServedModel:
    if name != AUTO:
        return models.find(name)
    available = {model.fact("language") for model in models.by_name.values()}
    ((language, _),) = Chooser(available, ENGLISH).decide([text])
    if language not in available:
        raise DepparseError(f"This text is {no_model_for(language)}.")
    return models.find(language)


def _style(fields: Fields, indent: int = 0) -> Style:
    width = fields.get("width", "")
    pixels = (
        min(max(int(width) - indent, _NARROWEST), _WIDEST)
        if width.isdecimal() and len(width) < 9
        else None
    )
    return Style(pixels, "punctuation" in fields, "probabilities" in fields)


def parses(models: Models, fields: Fields) -> Work[dict[str, Any]]:
    text, sentences = data_of(fields), list[Sentence]()
    if len(text) > MAX_CHARACTERS:
        limit = f"the page takes up to {MAX_CHARACTERS:,} characters"
        raise DepparseError(f"{limit}; for more, use `depparse parse` or /process")
    model = _chosen(models, fields.get("model"), text)
    options = ParseOptions(confidence="confidence" not in model.kind.unsupported_options)
    yield from parse_in_time_slices(
        model.pipeline(), from_string(text, ReadOptions("text")), options, sentences.extend
    )
    files = {format: as_text(sentences, format) for format in ("conllu", "csv")}
    files["svg"] = stacked(list(map(as_svg, sentences)))
    style, cues = _style(fields), model.pipeline().cues
    downloads = {f"parses.{format}": content for format, content in files.items()}
    if all(map(has_universal_tree, sentences)):
        table = Extract("triples", options.confidence).output_format(
            "csv", ReportContext(lambda _: cues)
        )
        downloads["triples.csv"] = rendered(table, map(Batch.of, batched_by_words(sentences)))
    return {
        "sentences": [_shown(each, cues) | {"svg": as_svg(each, style)} for each in sentences],
        "files": downloads,
        "ranks": "kbest" not in model.kind.unsupported_options,
        "model": model.name,
        "language": model.about.get("language_name") if fields.get("model") == AUTO else None,
        "foreign": model.pipeline().language_check.is_foreign(text),
    }


def next_best(models: Models, fields: Fields) -> Work[dict[str, Any]]:
    """For one sentence's CoNLL-U, other parses, with what differs from its own."""
    pipeline, found = models.find(fields.get("model")).pipeline(), list[Sentence]()
    given = list(islice(from_string(data_of(fields), ReadOptions("conll")), 2))
    if len(given) != 1 or not isinstance(best := given[0], Sentence):
        raise DepparseError("next-best parses are of one sentence; send just that")
    options = ParseOptions(confidence=True, kbest=RANKS)
    yield from parse_in_time_slices(pipeline, [best.copy()], options, found.extend)
    others = []
    for other in found:
        if any(errors := _errors(other, best)):
            pairs = zip(other, best, strict=True)
            differences = [text for pair in pairs for text in _differences(*pair)]
            svg = arc_svg(other, _style(fields, _INDENT), errors)
            others.append(_shown(other, pipeline.cues) | {"svg": svg, "differences": differences})
    return {"sentences": others}


def drawings(models: Models, fields: Fields) -> Work[dict[str, Any]]:
    """The parses that are shown, drawn anew and not parsed. `best` has a digit for each: 1 for a
    sentence's best parse, and 0 for each of the next-best ones that follow it."""
    given, pictures, best = from_string(data_of(fields), _AS_SHOWN), [], None
    for sentence, digit in zip(given, fields.get("best", ""), strict=False):
        assert isinstance(sentence, Sentence)
        check_tree(sentence)
        if digit == "1" or best is None or best.forms != sentence.forms:
            pictures.append(as_svg(best := sentence, _style(fields)))
        else:
            pictures.append(arc_svg(sentence, _style(fields, _INDENT), _errors(sentence, best)))
        yield
    return {"pictures": pictures}


def matches(models: Models, fields: Fields) -> Work[dict[str, Any]]:
    """Of a request in the parses that are shown: each one's sentence, and its text in pieces."""
    matcher = Matcher(parse_request(fields.get("request", "")))
    given = list(islice(from_string(data_of(fields), _AS_SHOWN), MAX_CHARACTERS))
    found = matcher.find(Batch.of([each for each in given if isinstance(each, Sentence)]))
    shown = found._replace(sentences=found.sentences[:MAX_MATCHES], words=found.words[:MAX_MATCHES])
    yield
    return {
        "count": len(found.sentences),
        "sentences": sorted(set(found.sentences.tolist())),
        "lines": [hit.pieces() for hit in hits_of(shown)],
        "notes": list(matcher.absences.notes()),
    }


def _errors(other: Sentence, best: Sentence) -> Errors:
    pairs = list(enumerate(zip(other, best, strict=True)))
    return Errors(
        {k for k, (new, old) in pairs if new.head != old.head},
        {k for k, (new, old) in pairs if new.deprel != old.deprel},
        {k for k, (new, old) in pairs if (new.upos, new.xpos) != (old.upos, old.xpos)},
    )


def _differences(new: Word, old: Word) -> Iterator[str]:
    def role(word: Word) -> str:
        return f"{word.deprel} of “{word.parent.form}”" if word.parent else "the root"

    if (new.head, new.deprel) != (old.head, old.deprel):
        yield f"“{new.form}” is {role(new)}, not {role(old)}."
    if (new.upos, new.xpos) != (old.upos, old.xpos):
        tags = (new.upos, old.upos) if new.upos != old.upos else (new.xpos, old.xpos)
        yield f"“{new.form}” is tagged {tags[0]}, not {tags[1]}."


def _shown(sentence: Sentence, cues: Cues) -> dict[str, Any]:
    return {
        "text": sentence.text,
        "right_to_left": is_right_to_left(sentence.text),
        "conllu": as_text([sentence], "conllu"),
        "has_arcs": not sentence.tree,
        "probability": sentence.comment("tree_prob"),
        "fallback": sentence.comment("fallback"),
        "rows": list(_word_rows(sentence)),
        "triples": list(_triple_rows(sentence, cues)) if has_universal_tree(sentence) else None,
    }


def _row(cells: list[object], probability: float | None) -> dict[str, Any]:
    if probability is None:
        return {"cells": [*cells, ""]}
    return {"cells": [*cells, f"{probability:.4f}"], "doubtful": probability < DOUBTFUL}


def _word_rows(sentence: Sentence) -> Iterator[dict[str, Any]]:
    multiwords = {each.first: each for each in sentence.multiwords}
    for word, caption in zip(sentence, captions_of(sentence), strict=True):
        if token := multiwords.get(word.id):
            yield {"cells": [f"{token.first}–{token.last}", token.form]}
        tags = word.upos, word.xpos, word.feats
        yield _row(
            [word.id, word.form, word.lemma, *tags, word.head, word.deprel], caption.confidence
        )


def _triple_rows(sentence: Sentence, cues: Cues) -> Iterator[dict[str, Any]]:
    for each in triples_with(cues, sentence):
        notes = ", ".join(["negated"] * each.negated + ["passive"] * each.passive)
        yield _row(
            [each.subject.text, each.predicate.text, each.object.text, notes], each.confidence
        )
