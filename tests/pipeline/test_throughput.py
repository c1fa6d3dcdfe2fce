"""Threads, streaming and start-up. How fast they are is for the benchmark to say."""

import itertools
import os
import pickle
import pty
import select
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import depparse
from depparse.data.sentence import raw_text
from depparse.data.text import Text
from depparse.segment.passages import WINDOW
from depparse.segment.sentences import segment
from tests.samples import DEPPARSE, TRAIN

TEXT = raw_text(depparse.read(TRAIN))


@pytest.mark.parametrize("kind", ["neural", "c"])
def test_output_is_the_same_for_any_jobs_and_any_batch(run, trained, kind):
    trained(kind).save("model.depparse")
    one, three = (run("parse", "--jobs", jobs, input=TEXT * 30).stdout for jobs in (1, 3))
    assert one == three and one.count("# sent_id") == 1200
    forms = [sentence.forms for sentence in depparse.read(TRAIN)]
    together = trained(kind).parse(forms, confidence=True)
    assert [s.misc for s in together] == [
        trained(kind).parse([f], confidence=True)[0].misc for f in forms
    ]


def test_threads_share_a_parser():
    parser, texts = depparse.load(), [TEXT[start:] for start in range(0, 800, 50)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(parser.parse, texts)) == list(map(depparse.load().parse, texts))


def test_a_parser_and_its_results_cross_processes():
    parser = depparse.load()
    code = "import pickle, sys; parser = pickle.load(sys.stdin.buffer); "
    code += "pickle.dump(parser.parse('Go on.'), sys.stdout.buffer)"
    output = subprocess.check_output([sys.executable, "-c", code], input=pickle.dumps(parser))
    assert pickle.loads(output) == parser.parse("Go on.")


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_endless_input_yields_results(jobs):
    endless = depparse.load().stream(itertools.repeat(["It", "rained"]), jobs=jobs)
    assert next(endless).heads == [2, 0]


def test_one_endless_line_is_segmented_as_it_comes():
    batches = segment(
        depparse.load()._pipeline.tokenizer, [Text(itertools.repeat("It rained. " * 99))], "text"
    )
    sizes = [sum(map(len, batch)) for batch in itertools.islice(batches, 8)]
    assert max(sizes) < 0.3 * WINDOW


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("terminal", [False, True])
def test_a_line_is_answered_without_waiting_for_more(jobs, terminal):
    ours, theirs = pty.openpty() if terminal else os.pipe()[::-1]
    command = [*DEPPARSE, "parse", "-q", "--jobs", jobs, *([] if terminal else ["--input=lines"])]
    with subprocess.Popen(command, stdin=theirs, stdout=subprocess.PIPE, bufsize=0) as process:
        try:
            for line in (b"Hi\n", b"It rained.\n"):
                os.write(ours, line)
                assert select.select([process.stdout], [], [], 120)[0], "no answer"
                assert b"# text = " + line in process.stdout.read(4096)
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


KERNEL = """
import logging, sys
logging.basicConfig(level=logging.INFO)
import depparse
depparse.__path__.append(".")
from depparse.caller import twice
print(twice(3))
"""
CALLER = """
from depparse.base.compiled import kernel
from depparse.callee import once
@kernel
def twice(x):
    return 2 * once(x)
"""


def test_the_cache_survives_races_an_unusable_home_and_upgrades(tmp_path):
    def start():
        settings = {
            "HOME": os.devnull,
            "XDG_CACHE_HOME": "",
            "NUMBA_CACHE_DIR": "",
            "TMPDIR": str(tmp_path),
        }
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen([sys.executable, "-Bc", KERNEL], env=os.environ | settings, **pipes)

    def install(added):
        header = "from depparse.base.compiled import kernel\n@kernel\n"
        Path("callee.py").write_text(f"{header}def once(x):\n    return x + {added}\n")

    Path("caller.py").write_text(CALLER)
    install(0)
    first = [process.communicate() for process in [start() for _ in range(3)]]
    assert [out for out, _ in first] == ["6\n"] * 3 and any("compiling" in err for _, err in first)
    assert start().communicate() == ("6\n", "")
    install(1)
    assert start().communicate()[0] == "8\n"
    assert not Path("__pycache__").exists()


def kernel_run(preamble="", **settings):
    Path("caller.py").write_text(CALLER)
    Path("callee.py").write_text(
        CALLER.replace("twice", "once")
        .replace("2 * once(x)", "x")
        .replace("from depparse.callee import once", "")
    )
    settings = os.environ | {"NUMBA_CACHE_DIR": "cache"} | settings
    command = [sys.executable, "-Bc", preamble + KERNEL]
    done = subprocess.run(command, env=settings, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "6\n"), done.stderr
    return done.stderr


def test_a_damaged_kernel_or_another_processors_is_compiled_afresh():
    kernel_run()
    (path,) = Path("cache").rglob("*twice*.nbc")
    whole = path.read_bytes()
    code = whole.index(b"\x7fELF") + 64 if b"\x7fELF" in whole else 200
    path.write_bytes(whole[:code] + b"\xff" * 400 + whole[code + 400 :])
    assert "compiling" in kernel_run() and kernel_run() == ""

    # As when two machines that share the folder write at once.
    kernel_run(NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
    (other,) = set(Path("cache").rglob("*twice*.nbc")) - {path}
    path.write_bytes(other.read_bytes())
    assert "compiling" in kernel_run()


def test_a_new_kernel_takes_in_the_code_of_a_cached_one():
    kernel_run()
    (caller,), (callee,) = (Path("cache").rglob(f"*{name}*.nbc") for name in ("twice", "once"))
    saved = callee.stat().st_mtime_ns
    caller.unlink()
    assert "compiling" in kernel_run() and callee.stat().st_mtime_ns == saved
    callee.unlink()
    assert kernel_run() == ""


@pytest.mark.parametrize(
    "change", ["del c.FunctionCache", "c.FunctionCache.__init__ = lambda s: None"]
)
def test_kernels_run_when_numbas_private_classes_change(change):
    assert "cannot be kept" in kernel_run(
        f"import numba.core.ccallback, numba.core.caching as c\n{change}\n"
    )
