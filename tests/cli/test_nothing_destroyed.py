"""No command destroys a file, leaves one out unsaid, or ends in a traceback."""

import errno
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import depparse
from depparse.io.files.destination import open_output
from tests.office import saved, workbook
from tests.samples import DEPPARSE, TEST, TRAIN, make


def everything():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "command",
    [
        "train corpus --kind c -o corpus",
        "train corpus --kind c -o soft",
        "train corpus --kind c -o hard",
        "train corpus --kind c -o other",
        "train corpus --kind c --text in -o in/notes.txt",
        "train corpus --vectors in/notes.txt -o in/notes.txt",
        "eval corpus --html other corpus",
        "eval corpus corpus --html model",
        "show corpus -o soft",
        "show corpus --format html -o other",
        "convert corpus --format tsv -o corpus",
        "parse in/notes.txt --format svg -o in/notes.txt",
        "parse in/notes.txt -m model -o model",
        "parse in/notes.txt -o in/notes.txt",
        "parse corpus -o corpus",
        "parse corpus --keep upos,head -o soft",
        "parse corpus --only tokens -o corpus",
        "convert corpus --format conllx -o corpus",
        "parse table.csv -o table.csv",
        "parse in -o in/notes.txt",
        "rank in/notes.txt -o in/notes.txt",
    ],
)
def test_an_input_a_treebank_or_a_model_is_not_replaced(run, model_file, command):
    make({"corpus": TRAIN.read_bytes(), "other": TEST.read_text().encode("utf-16")})
    make({"in/notes.txt": b"It fell.", "in/more.txt": b"So.", "table.csv": b"n,text\n1,Go\n"})
    shutil.copy(model_file, "model")
    Path("soft").symlink_to("corpus")
    Path("hard").hardlink_to("corpus")
    before = everything()
    assert "name another" in run(*command.split(), status=1).stderr
    assert everything() == before


def test_blanks_may_be_filled_in_place(run, gold):
    gold[0].lemmas[0] = "_"
    depparse.write(gold, "gold")
    run("parse", "gold", "--keep=all", "-o", "gold")
    filled = list(depparse.read("gold"))
    assert filled[0].lemmas[0] != "_" and [x.heads for x in filled] == [x.heads for x in gold]


def test_a_new_run_leaves_an_interrupted_ones_checkpoint(run):
    make({"model.depparse.checkpoint": b"hours of work"})
    assert "go on with --resume" in run("train", TRAIN, status=1).stderr
    assert everything() == {Path("model.depparse.checkpoint"): b"hours of work"}


def test_a_workbook_in_the_input_folder_is_replaced_only_if_it_is_ours(run):
    make({"in/a.txt": b"It fell.", "in/mine.xlsx": saved(workbook(A=[["text"], ["So."]]))})
    for _ in range(2):
        run("parse", "in", "-o", "in/out.xlsx")
    assert "would be lost" in run("parse", "in", "-o", "in/mine.xlsx", status=1).stderr


def test_the_library_refuses_to_overwrite_a_treebank_too(trained, gold):
    shutil.copy(TEST, "gold")
    with pytest.raises(depparse.DepparseError, match="gold: this is a treebank"):
        trained("c").save("gold")
    with pytest.raises(depparse.DepparseError, match="gold: this is a treebank"):
        depparse.write(gold, "gold", format="latex")


@pytest.mark.parametrize("format", ["conllu", "jsonl", "tsv", "parquet", "tree", "html", "svg"])
def test_an_output_in_the_input_folder_is_replaced_and_not_read(run, format):
    make({"in/a.txt": b"It fell."})
    run("parse", "in", "--format", format, "-o", "in/out")
    first = Path("in/out").read_bytes()
    assert (
        "left out 1 as output: out" in run("parse", "in", "--format", format, "-o", "in/out").stderr
    )
    assert Path("in/out").read_bytes() == first


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_a_descriptor_is_written_to_and_not_replaced(name):
    Path("link").symlink_to("/dev/stdout")
    Path("log").write_text("earlier\n")
    with Path("log").open("a") as log:
        subprocess.check_call([*DEPPARSE, "convert", TEST, "-o", name], stdout=log)
    assert Path("log").read_text() == "earlier\n" + TEST.read_text()


def test_what_a_folder_leaves_out_is_counted_and_named(run):
    make({f"in/{name}": b"It fell." for name in ("licensing-costs.txt", "README.md", ".x", "a/b")})
    make({"in/photo": b"\x89PNG\r\n"})
    Path("in/gone").symlink_to("nowhere")
    result = run("parse", "in")
    assert result.stdout.count("# newdoc") == 2 and "licensing-costs.txt" in result.stdout
    for note in ("documentation: README.md", "hidden: .x", "a PNG picture: photo", "device: gone"):
        assert any("left out 1 as" in line and note in line for line in result.stderr.split("\n"))


def as_a_user(*arguments):
    """Root may enter any folder, unless it gives that up."""
    command = [*DEPPARSE, *map(str, arguments)]
    if os.getuid() == 0:
        if not shutil.which("setpriv"):
            pytest.skip("needs setpriv, or a user other than root")
        command = ["setpriv", "--bounding-set=-dac_override,-dac_read_search", *command]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_folder_that_cannot_be_entered():
    make({"in/a.conllu": TEST.read_bytes(), "in/shut/b.conllu": b""})
    Path("in/shut").chmod(0)
    assert "left out 1 as unreadable: shut" in as_a_user("convert", "in", "-q").stderr
    inside = "in/shut/b.conllu"
    for arguments in (["convert", inside], ["train", TRAIN, "-o", inside], ["info", inside]):
        done = as_a_user(*arguments)
        assert done.returncode == 1 and done.stderr.startswith(f"{inside}: cannot")
    Path("in/shut").chmod(0o700)


@pytest.mark.parametrize(
    "arguments",
    [["parse", ""], ["parse", "--output-dir="], ["train", TRAIN, "--dev", ""], ["info", ""]],
)
def test_an_empty_argument_is_refused(run, arguments):
    assert "is empty" in run(*arguments, status=2).stderr


def test_a_folders_name_is_not_made_a_file(run):
    assert "names a folder" in run("convert", TEST, "-o", "new/", status=1).stderr
    assert not Path("new").exists()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"\x89PNG\r\n\x1a\n", "a PNG picture; "),
        (b"\xff\xd8\xff\xe0", "a JPEG picture; "),
        (b'<?xml version="1.0"?>\n<svg width="1">', "an SVG picture; "),
        (rb"{\rtf1\ansi It fell.}", "an RTF document; save it as plain text"),
        (b"%PDF-1.7", "a PDF document; get its text"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "an office document; save"),
        ("xl/workbook.xml", "a spreadsheet; save its sheet as CSV"),
        ("word/document.xml", "an office document; save"),
        (b"\x01\x02\0\0\0\0\xfe\xed", "looks binary"),
    ],
)
def test_a_file_that_is_not_text_is_told_what_it_is(run, content, said):
    if isinstance(content, str):
        with zipfile.ZipFile("file", "w") as archive:
            archive.writestr(content, "")
    else:
        Path("file").write_bytes(content)
    assert said in run("convert", "file", status=1).stderr
    # `parse` reads these three formats, but the files here are only their beginnings.
    is_read = isinstance(content, str) or "PDF" in said
    assert ("is damaged" if is_read else said) in run("parse", "file", status=1).stderr


def test_the_source_of_rtf_can_be_insisted_on(run):
    assert "\tfell\t" in run("parse", "--input", "text", input=r"{\rtf1 It fell. }").stdout


def test_a_closed_pipe_on_windows(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(BrokenPipeError), open_output("-"):
        raise OSError(errno.EINVAL, "Invalid argument")
