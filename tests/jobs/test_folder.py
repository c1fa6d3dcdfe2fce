from pathlib import Path, PureWindowsPath

from depparse.jobs.folder import mirrored
from tests.samples import make, outputs


def test_a_rerun_does_only_what_is_left(run, model_file):
    make({"in/a/x.txt": b"It fell.", "in/b/x.txt": b"It rose.", "in/bad.txt": b"\xff"})
    arguments = ["parse", "in", "--output-dir", "out"]
    error = run(*arguments, status=1).stderr
    assert "bad.txt:1: " in error and "parsed 2 files" in error
    assert outputs("out")["b/x.txt.conllu"] == run("parse", "in/b/x.txt").stdout_bytes

    make({"in/bad.txt": b"Mended."})
    assert "parsed 1 file, skipped 2" in run(*arguments).stderr
    make({"in/a/x.txt": b"It fell again.", "out/b/x.txt.conllu": b""})
    assert "parsed 2 files, skipped 1" in run(*arguments).stderr
    assert "parsed 3 files" in run(*arguments, "-m", model_file).stderr
    assert "parsed 3 files" in run(*arguments, "-m", model_file, "--confidence").stderr


def test_an_output_that_the_user_has_corrected_is_kept(run, model_file):
    make({"in/x.txt": b"It fell.", "in/y.txt": b"It rose.", "out/y.txt.conllu": b"Mine."})
    arguments = ["parse", "in", "--output-dir", "out"]
    assert "y.txt.conllu: this output has been changed" in run(*arguments, status=1).stderr
    assert outputs("out")["y.txt.conllu"] == b"Mine."
    Path("in/y.txt").unlink()
    make({"out/x.txt.conllu": b"Corrected."})
    assert "kept, with the changes" in run(*arguments).stderr
    assert "move it away" in run(*arguments, "-m", model_file, status=1).stderr
    assert outputs("out")["x.txt.conllu"] == b"Corrected."


def test_namesakes_from_separate_runs_do_not_collide(run):
    make({"a/x.txt": b"It fell.", "b/x.txt": b"It rose."})
    for path in ("a/x.txt", "b/x.txt", "a", "b"):
        run("parse", path, "--output-dir", "out")
    assert sorted(b"fell" in content for content in outputs("out").values()) == [False, True]


def test_outputs_are_not_taken_for_inputs(run):
    make({"in/x.txt": b"It fell."})
    for _ in range(2):
        run("parse", "in", "--output-dir", "in/out")
    assert list(outputs("in/out")) == ["x.txt.conllu"]


def test_outputs_are_known_through_any_path_and_in_any_format(run):
    make({"in/x.txt": b"It fell.", "other/y": b""})
    Path("link").symlink_to("in")
    for folder, format in (
        ("other/../in/out", "tsv"),
        ("other/../in/out", "conllu"),
        ("link/out", "conllu"),
    ):
        run("parse", "in", "--output-dir", folder, "--format", format)
    assert sorted(outputs("in/out")) == ["x.txt.conllu", "x.txt.tsv"]


def test_inputs_on_two_drives():
    paths = [PureWindowsPath(path) for path in ("C:/a/x.txt", "D:/a/x.txt", "C:/a/b/y.txt")]
    assert mirrored(paths) == ["C/a/x.txt", "D/a/x.txt", "C/a/b/y.txt"]
    assert mirrored(paths[::2]) == ["x.txt", "b/y.txt"]
