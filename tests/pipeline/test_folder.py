import re
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

from distributed import Client

from tests.samples import DEPPARSE


def make(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(text)


def outputs(folder):
    files = (path for path in Path(folder).rglob("*") if ".depparse" not in path.parts)
    return {str(path.relative_to(folder)): path.read_bytes() for path in files if path.is_file()}


def test_a_rerun_does_only_what_is_left(run, model_file):
    make({"in/a/x.txt": b"It fell.", "in/b/x.txt": b"It rose.", "in/bad.txt": b"\xff"})
    arguments = ["parse", "in", "--output-dir", "out"]
    error = run(*arguments, status=1).stderr
    assert "bad.txt:1: " in error and "parsed 2 files" in error
    assert outputs("out")["b/x.txt.conllu"] == run("parse", "in/b/x.txt").stdout_bytes

    make({"in/bad.txt": b"Mended."})
    assert "parsed 1 file, skipped 2" in run(*arguments).stderr
    make({"in/a/x.txt": b"It fell again.", "out/b/x.txt.conllu": b"overwritten"})
    assert "parsed 2 files, skipped 1" in run(*arguments).stderr
    assert "parsed 3 files" in run(*arguments, "-m", model_file).stderr
    assert "parsed 3 files" in run(*arguments, "-m", model_file, "--confidence").stderr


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


def wait_for(condition):
    deadline = time.monotonic() + 180
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def test_a_cluster_that_loses_a_worker_gives_the_same_bytes(run):
    make({f"in/{k}/x.txt": f"The ferry left at {k}. ".encode() * 600 for k in range(16)})
    run("parse", "in", "--output-dir", "local")
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*command):
            log = stack.enter_context(Path("log").open("a"))
            process = stack.enter_context(subprocess.Popen(command, stdout=log, stderr=log))
            stack.callback(process.kill)
            return process

        dask = [sys.executable, "-m", "dask"]
        start(*dask, "scheduler", "--port", "0", *loopback)
        address = wait_for(lambda: re.search(r"Scheduler at:\s+(\S+)\n", Path("log").read_text()))[
            1
        ]
        options = [address, "--no-nanny", "--nthreads=1", "--local-directory=scratch", *loopback]
        workers = [start(*dask, "worker", *options) for _ in range(2)]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        parse = start(*DEPPARSE, "parse", "in", "--output-dir", "cluster", "--scheduler", address)
        wait_for(lambda: len(list(Path("cluster").glob("*/x.txt.conllu"))) >= 2 or parse.poll())
        workers[0].kill()
        assert len(list(Path("cluster").glob("*/x.txt.conllu"))) < 16, "the run was already over"
        assert parse.wait(180) == 0, Path("log").read_text()
    assert outputs("cluster") == outputs("local")
