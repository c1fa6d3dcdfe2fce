"""The methods `models` and `process`, with the parameters and replies that UDPipe gives them."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from depparse.base.errors import DepparseError, quoted
from depparse.data.batch import Batch
from depparse.data.sentence import ANNOTATION, TREE_COLUMNS, WORD_COLUMNS, Sentence
from depparse.data.text import Text
from depparse.io.documents.opening import ReadOptions
from depparse.io.files.lines import LINE_END
from depparse.io.inputs import Item, from_sentences, from_string
from depparse.io.writers.sentences import as_conllu
from depparse.pipeline.options import ParseOptions
from depparse.server.batching import MAX_TEXT_CHARACTERS, Batcher, Task
from depparse.server.models import Models, ServedModel
from depparse.server.scheduler import Work, parse_in_time_slices

Fields = Mapping[str, str]

# What each stage fills in.
_COLUMNS = {"tagger": WORD_COLUMNS, "parser": TREE_COLUMNS}
_TOKENIZER_OPTIONS = ("ranges", "presegmented", "normalized_spaces")
_INPUTS = ("conllu", "horizontal", "vertical")
_WORD = re.compile(r"[^ \t]+")


def _horizontal(sentence: Sentence) -> str:
    return " ".join(form.replace(" ", "\xa0") for form in sentence.forms) + "\n"


# For each, how to write a sentence and what to put between paragraphs.
_OUTPUTS: dict[str, tuple[Callable[[Sentence], str], str]] = {
    "horizontal": (_horizontal, ""),
    "horizontal=paragraphs": (_horizontal, "\n"),
    "vertical": (lambda sentence: "\n".join([*sentence.forms, "\n"]), ""),
    "vertical=paragraphs": (lambda sentence: "\n".join([*sentence.forms, "\n"]), "\n"),
    "plaintext=normalized_spaces": (lambda sentence: f"{sentence.joined_tokens()}\n", "\n"),
}


def listing(models: Models) -> dict[str, Any]:
    stages = {
        name: ["tokenizer", "tagger", "parser"]
        if model.kind.needs_trees
        else ["tokenizer", "tagger"]
        for name, model in models.by_name.items()
    }
    return {"models": stages, "default_model": models.find(None).name}


def process(models: Models, fields: Fields) -> Work[dict[str, Any]]:
    model, (items, parse_options) = models.find(fields.get("model")), _task(fields)
    if "parser" in fields and not model.kind.needs_trees:
        raise DepparseError(f"the model {quoted(model.name)} only tags; leave out `parser`")
    output, texts = _chosen(_format(fields, "output"), "output", ("conllu", *_OUTPUTS)), []

    def write(batch: Batch) -> None:
        if output == "conllu":
            texts.append(as_conllu(batch).decode())
            return
        render, between = _OUTPUTS[output]
        for sentence in batch:
            texts.append(between * (bool(texts) and sentence.starts_paragraph()) + render(sentence))

    yield from parse_in_time_slices(model.pipeline(), items, parse_options, write)
    return _reply(model, "".join(texts))


async def process_in_batch(
    models: Models, fields: Fields, batcher: Batcher
) -> dict[str, Any] | None:
    """As `process`, for the commonest request: CoNLL-U from a short text. For any other, None."""
    is_short_text = "tokenizer" in fields and len(fields.get("data", "")) <= MAX_TEXT_CHARACTERS
    if not is_short_text or _format(fields, "output") != "conllu":
        return None
    model, ((text,), options) = models.find(fields.get("model")), _task(fields)
    if options.offsets or not (model.kind.is_fast and isinstance(text, Text)):
        return None
    result = await batcher.conllu(Task(model, text.input_format, options.only), data_of(fields))
    return None if result is None else _reply(model, result)


def _reply(model: ServedModel, result: str) -> dict[str, Any]:
    credit = [model.about[name] for name in ("credit", "licence") if name in model.about]
    return {"model": model.name, "acknowledgements": credit, "result": result}


def data_of(fields: Fields) -> str:
    if "data" not in fields:
        raise DepparseError("the parameter `data` is missing; put the text in it")
    return fields["data"]


def _format(fields: Fields, name: str) -> str:
    """Version 2 of CoNLL-U is the default, and the only one here."""
    return "conllu" if fields.get(name, "") in ("", "conllu=", "conllu=v2") else fields[name]


def _chosen(value: str, what: str, supported: tuple[str, ...]) -> str:
    if value not in supported:
        advice = f"choose from {', '.join(supported)}" if supported else "leave it empty"
        raise DepparseError(f"the {what} {quoted(value)} is not supported; {advice}")
    return value


def _options(fields: Fields, stage: str, supported: tuple[str, ...] = ()) -> set[str]:
    given = filter(None, fields.get(stage, "").split(";"))
    return {_chosen(each.removesuffix("="), f"{stage} option", supported) for each in given}


def _task(fields: Fields) -> tuple[Iterable[Item], ParseOptions]:
    data, options = data_of(fields), _options(fields, "tokenizer", _TOKENIZER_OPTIONS)
    for stage in _COLUMNS:
        _options(fields, stage)
    only = None if "parser" in fields else "tags" if "tagger" in fields else "tokens"
    if "tokenizer" in fields:
        input_format = "lines" if "presegmented" in options else "text"
        return from_string(data, ReadOptions(input_format)), ParseOptions(
            only=only, offsets="ranges" in options
        )
    input_format, data = (
        _chosen(_format(fields, "input"), "input", _INPUTS),
        LINE_END.sub("\n", data),
    )
    if input_format != "conllu":
        return _listed(data, input_format == "vertical"), ParseOptions(only=only)
    if data.strip() and "\t" not in data:
        raise DepparseError("the data is not CoNLL-U; to parse plain text, add `tokenizer`")
    # What a stage that was not asked for would fill in stays as it was.
    anew = [name for stage, names in _COLUMNS.items() if stage in fields for name in names]
    keep = tuple(name for name in ANNOTATION if name not in anew)
    return from_string(data, ReadOptions("conll", trees="head" in keep)), ParseOptions(
        keep, only=only
    )


def _listed(data: str, vertical: bool) -> Iterator[Sentence]:
    """A word a line, up to any tab; or a sentence a line, with no-break spaces inside words."""
    for number, block in enumerate(re.split(r"\n\s*\n", data.strip())):
        lines = block.split("\n")
        rows = (
            [[x.strip().partition("\t")[0] for x in lines]]
            if vertical
            else map(_WORD.findall, lines)
        )
        kept = filter(None, ([form for form in row if form.strip()] for row in rows))
        for place, sentence in enumerate(from_sentences(kept)):
            if not place and not (vertical and number):
                sentence.comments.append("# newpar")
            yield sentence
