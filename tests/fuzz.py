"""Mutations of small valid files, each of which must give a result or an error that names it.

`python -m tests.fuzz MINUTES [SEED]` runs under a cap on memory and on each input's time.
"""

import faulthandler
import functools
import gzip
import io
import json
import logging
import re
import resource
import sys
import time
import traceback
import zipfile
from collections import Counter
from itertools import count
from random import Random

import numpy as np

import depparse
from depparse.io.documents.opening import MARKUPS, ReadOptions
from depparse.io.lexicon import read_lexicon
from depparse.io.writers.formats import FORMATS
from depparse.jobs.files import FileJob
from depparse.models.biaffine.bilstm.training.vectors import PretrainedVectors
from depparse.pipeline.options import ParseOptions
from depparse.store.archive import FORMAT_VERSION
from tests.office import pdf, saved, with_member, word_document, workbook
from tests.samples import RELEASED, ROOT, TREES

MEMORY_BYTES, SECONDS_AN_INPUT = 4 << 30, 120
PIECES = [
    *(bytes([code]) for code in b"\0\t\n\r \"'#()*,-./019:;<=>[\\]_{|}&\x1a\x1f\x80\xc3\xff"),
    *"\ufeff \u2028 \u0301 \u200b \xa0 ² ٣ İ 漢 🙂 \x85".encode().split(b" "),
    *b"-1 1e999 nan 99999999999999999999 1-2 1.1 null true [] {}".split(),
    *b"\\ud800 <!-- <![ &#x110000;".split(),
    b"# global.columns = ID HEAD\n",
    b"<meta charset=utf-7>",
]
CONLLU = """# newdoc id = d
# sent_id = 1
# text = Vê-lo já.
1-2\tVê-lo\t_\t_\t_\t_\t_\t_\t_\tTokenRange=0:5
1\tVer\tver\tVERB\t_\tMood=Ind\t0\troot\t0:root\tHeadProb=0.5
2\to\tele\tPRON\t_\t_\t1\tobj\t1:obj\t_
2.1\tx\t_\t_\t_\t_\t_\t_\t1:dep\t_
3\tjá\tjá\tADV\t_\t_\t1\tadvmod\t_\tSpaceAfter=No
4\t.\t.\tPUNCT\t_\t_\t1\tpunct\t_\t_

"""
RECORD = {"id": 7, "text": 'It fell.\n\nShe didn\'t say "no" at a@b.org.'}


def parquet():
    import pyarrow.parquet

    pyarrow.parquet.write_table(pyarrow.Table.from_pylist([RECORD] * 3), content := io.BytesIO())
    return content.getvalue()


@functools.cache
def seeds(target):
    """Each a suffix and a file's content."""
    if target == "model":
        # PyTorch would not load under the cap on memory.
        paths = (path for path in RELEASED.glob("*/*.depparse") if path.stem != "transformer")
        return [("", path.read_bytes()) for path in sorted(paths)]
    numbers = np.arange(3, dtype="<f4").tobytes()
    found = {
        "conll": [
            ("", CONLLU * 2),
            ("", "We\tPRP\t2\tSBJ\nran\tVBD\t0\tROOT\n\n"),
            ("", "We PRP O\nran VBD O\n"),
        ],
        "brackets": [
            (".mrg", "\n".join(TREES.read_text().split("\n")[:3])),
            (
                "",
                "( (S\n  (NP-1 (-NONE- *) (D El el))\n  (VP (V va ir) (-LRB- -LRB- -LRB-))))\n" * 2,
            ),
        ],
        "vectors": [
            ("", "3 3\nthe 1 2 3\nré 0.1 -2 3e-2\nb 0 0 1\n"),
            ("", b"2 3\na %b\nb %b\n" % (numbers, numbers[::-1])),
        ],
        "lexicon": [
            ("", "form,lemma,tag\nmice,mouse,N\nran,run,V\n"),
            ("", "go\twent\tV;PST\n" * 2),
        ],
        "overrides": [
            (
                "",
                "abbreviations = ['hx.']\ntokens = ['a@b']\ntoken_patterns = ['<[A-Z]+>']\n"
                "[splits]\nsay = ['s', 'ay']\n[words]\nIt = { lemma = 'é', upos = 'NOUN' }\n",
            )
        ],
        "documents": [
            (".csv", 'Title\nid;text\n1;"It ""fell"".\nSo."\n2;Go\n'),
            ("", "id\ttext\tn\n1\tIt fell.\t5\n2\tGo on.\t3\n"),
            (".jsonl", (json.dumps(RECORD) + "\n") * 2),
            ("", json.dumps([RECORD] * 2, indent=1)),
            (
                "",
                '<html><meta charset="latin-1"><title>T</title><p>a &amp; <b hidden>b</b><pre>c',
            ),
            ("", RECORD["text"] + "\n1. Dr. Li’s 漢字 www.a.org\n"),
            ("", parquet()),
            (".json", json.dumps({"n": 2, "data": {"reviews": [RECORD] * 2}}, indent=1)),
            (
                ".md",
                "---\na: b\n---\n# It\n\n> *fell*[^1] `x`\n\n|a|\n|-|\n|[b](c)|\n\n[^1]: So.\n",
            ),
            (
                "",
                '<?xml version="1.0" encoding="latin1"?><!DOCTYPE a [<!ENTITY e "It">]>'
                '<a><p>&e; <hi>fe</hi><lb break="no"/>ll<note>So&mdash;</note>.</p></a>',
            ),
        ],
        "office": [
            ("", saved(workbook(A=[["Title"], ["id", "text"], list(RECORD.values())], B=[[1]]))),
            (".docx", word_document("<w:p><w:r><w:t>It fell.</w:t><w:br/></w:r></w:p>")),
            (
                "",
                pdf(
                    [[(40, "A 1"), (99, "It fe-"), (111, "ll."), (770, "2")]] * 2, pageCompression=0
                ),
            ),
        ],
    }[target]
    return [(suffix, x.encode() if isinstance(x, str) else x) for suffix, x in found]


def mutated(content, random):
    for _ in range(random.choice([1, 1, 2, 3, 8])):
        start = random.randrange(len(content) + 1)
        stop = start + random.choice([0, 0, 1, 1, 2, 5, 40])
        other = random.randrange(len(content) + 1)
        new = random.choice(
            [b"", random.randbytes(1), content[other : other + 30], *random.choices(PIECES, k=3)]
        )
        times = random.choice([1] * 30 + [2, 300, 20_000 // (len(new) + 1)])
        content = (
            content[:start] + new * times + (content[stop:] if random.random() < 0.97 else b"")
        )
    return content


def mutated_office(content, random):
    if not content.startswith(b"PK") or random.random() < 0.2:
        return mutated(content, random)
    names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    main = [name for name in names if re.search(r"(?:document|sheet1|Strings|book)\.xml$", name)]
    return with_member(content, random.choice(names + 5 * main), lambda xml: mutated(xml, random))


def mutated_model(content, random):
    """Mostly inside the archive, as its checksums would catch all else."""
    if random.random() < 0.1:
        return mutated(content, random)
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w") as new,
    ):
        chosen = random.choice(["manifest.json", random.choice(old.namelist())])
        for name in old.namelist():
            member = old.read(name)
            if name == chosen and random.random() < 0.2:
                member = mutated(member, random)
            elif name == chosen == "manifest.json":
                start, stop = random.choice(
                    list(re.finditer(rb'(?<=[:,[])(?:[-\d.]+|"[^"]*"(?!:))', member))
                ).span()
                value = random.choice(
                    b'0 1 -1 7 1000000 0.5 1e308 null "" "_" "\\u001f" [] {}'.split()
                )
                member = member[:start] + value + member[stop:]
            elif name == chosen:
                start = random.randrange(min(128, len(member) - 1), len(member))
                member = member[:start] + random.randbytes(1) + member[start + 1 :]
            new.writestr(name, member)
    return out.getvalue()


@functools.cache
def small_parser():
    return depparse.load(RELEASED / f"format-{FORMAT_VERSION}" / "neural.depparse")


def use(target, path, random):
    skip, output = random.random() < 0.3, path.with_name("output")
    output.unlink(missing_ok=True)
    if target == "model":
        parser = depparse.load(path)
        parser.info()
        depparse.write(parser.parse(RECORD["text"], jobs=1), output, format="jsonl")
    elif target == "overrides":
        small_parser()._pipeline.with_overrides(path).parse(RECORD["text"], jobs=1)
    elif target == "vectors":
        assert np.isfinite(PretrainedVectors.of(str(path), {"the"}, 8).embeddings).all()
    elif target == "lexicon":
        assert all(map(all, read_lexicon(path)))
    elif target in ("documents", "office"):
        options, format = (
            ParseOptions(offsets=random.random() < 0.5),
            random.choice(["conllu", "tsv"]),
        )
        read_options = ReadOptions(skip_invalid=skip, markup=random.choice([None, None, *MARKUPS]))
        FileJob(read_options, format, options).run(
            small_parser()._pipeline, [(path, "f")], output, 1
        )
    else:
        sentences = list(depparse.read(path, skip_invalid=skip))
        depparse.write(sentences, output, format=random.choice(list(FORMATS)))
        if any(sentences):
            depparse.evaluate(sentences, sentences)


TARGETS = ["conll", "brackets", "vectors", "lexicon", "overrides", "documents", "office", "model"]


def attempt(target, seed, folder):
    """Returns whether the input gave a result."""
    random = Random(f"{target} {seed}")
    suffix, content = random.choice(seeds(target))
    if target != "model" and random.random() < 0.1:
        content = random.choice(
            [gzip.compress(content, mtime=0), content.decode("latin-1").encode("utf-16")]
        )
    path = folder / f"input{suffix}"
    mutate = {"model": mutated_model, "office": mutated_office}.get(target, mutated)
    path.write_bytes(mutate(content, random))
    try:
        use(target, path, random)
    except depparse.DepparseError as error:
        assert error.source == str(path) and "; " in error.message, str(error)
        return False
    return True


def main(minutes, first=0):
    (folder := ROOT / "build" / "fuzz").mkdir(parents=True, exist_ok=True)
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    logging.disable()
    spent, runs, failures = Counter(dict.fromkeys(TARGETS, 0.0)), Counter(), Counter()
    for seed in count(int(first)):
        if spent.total() > 60 * float(minutes):
            break
        target, start = min(spent, key=spent.get), time.monotonic()
        (folder / "current").write_text(f"{target} {seed}\n")
        faulthandler.dump_traceback_later(SECONDS_AN_INPUT, exit=True)
        try:
            attempt(target, seed, folder)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1][:2]
            failures[place] += 1
            if failures[place] <= 2:
                print(target, seed, repr(error)[:200], *place, flush=True)
        spent[target] += time.monotonic() - start
        runs[target] += 1
    print(dict(runs), f"{failures.total()} failed")
    return bool(failures)


if __name__ == "__main__":
    faulthandler.enable()
    sys.exit(main(*sys.argv[1:]))
