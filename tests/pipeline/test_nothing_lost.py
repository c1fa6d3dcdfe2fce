import errno
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

import depparse
from tests.samples import DEPPARSE, TEST, TRAIN, is_tree


def test_output_may_name_the_input(run, model_file):
    Path("file").write_bytes(TEST.read_bytes())
    Path("file").chmod(0o640)
    Path("link").symlink_to("file")
    expected = run("parse", "file", "-m", model_file, "--keep=all", "--confidence").stdout
    run("parse", "file", "-m", model_file, "--keep=all", "--confidence", "-o", "link")
    assert Path("file").read_text() == expected
    assert Path("link").is_symlink() and Path("file").stat().st_mode & 0o777 == 0o640


def test_bad_input_or_a_full_disk_leaves_the_old_file(run, monkeypatch):
    Path("old").write_text("precious")
    run("convert", "-o", "old", input=TEST.read_bytes() + b"1\tbroken\n", status=1)

    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert (
        "old: cannot write: no space"
        in run("train", TRAIN, "--kind=c", "-o", "old", status=1).stderr
    )
    assert [path.read_text() for path in Path().iterdir()] == ["precious"]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_the_old_file(model_file, ending):
    Path("old").write_text("precious")
    command = [*DEPPARSE, "parse", "-m", model_file, "-o", "old"]
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not list(Path().glob(".old*")):
            time.sleep(0.02)
        time.sleep(0.1)
        process.send_signal(ending)
        assert process.wait(60) != 0 and b"Traceback" not in process.stderr.read()
    assert Path("old").read_text() == "precious"
    assert ending == signal.SIGKILL or not list(Path().glob(".old*"))


@pytest.mark.parametrize("target", ["missing/model", "."])
def test_an_unwritable_target_is_reported_before_training(run, target):
    error = run("train", TRAIN, "-o", target, status=1).stderr
    assert error.startswith(f"{target}: cannot write") and "training" not in error


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_ends_quietly(jobs):
    Path("text").write_text("The ferry left at noon. " * 5000)
    command = [*DEPPARSE, "parse", "-q", "--jobs", jobs, "text"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.wait(120) == 0 and process.stderr.read() == b""


@pytest.mark.parametrize("kind", ["neural", "c"])
def test_a_sentence_too_long_for_the_chart_is_parsed_in_pieces(kind, caplog):
    corpus = list(depparse.read(TRAIN)) * 20
    parser = depparse.load() if kind == "neural" else depparse.train(corpus, kind=kind)
    sentence = depparse.Sentence("The ferry left the market .".split() * 150)
    (parsed,) = parser.parse([sentence], confidence=True)
    assert is_tree(parsed.heads) and parsed.deprels.count("root") == 1
    assert "pieces" in parsed.comment("fallback") and "900 words" in caplog.text
    sentence.heads[2], sentence.heads[0], sentence.heads[898] = 899, 700, 0
    (parsed,) = parser.parse([sentence], keep="head")
    assert is_tree(parsed.heads) and [parsed.heads[k] for k in (2, 0, 898)] == [899, 700, 0]
    assert [word.id for word in parsed if word.deprel == "root"] == [899]
