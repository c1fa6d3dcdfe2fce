"""Against a scheduler and workers of the test's own, on loopback."""

import re
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from distributed import Client

from depparse.jobs import cluster as module
from tests.samples import DEPPARSE, make, outputs

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
MANY = {f"in/{k}/x.txt": f"The ferry left at {k}. ".encode() * 2000 for k in range(16)}
IMPATIENT = [
    sys.executable,
    "-c",
    "from depparse.jobs import cluster; from depparse.__main__ import run;"
    "cluster.PATIENCE_SECONDS = 1; cluster.CONNECT_SECONDS = 5; run()",
]


def wait_for(condition):
    deadline = time.monotonic() + 180
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def done():
    return len(list(Path("out").glob("*/x.txt.conllu")))


class Cluster:
    def __init__(self, stack):
        self.stack = stack
        self.scheduler = self.start(
            sys.executable, "-m", "dask", "scheduler", "--port=0", *LOOPBACK
        )
        self.address = wait_for(
            lambda: re.search(r"Scheduler at:\s+(\S+)\n", Path("log").read_text())
        )[1]
        self.client = stack.enter_context(Client(self.address, set_as_default=False, timeout=5))

    def start(self, *command, log="log"):
        with Path(log).open("a") as file:
            process = self.stack.enter_context(subprocess.Popen(command, stdout=file, stderr=file))
        self.stack.callback(process.kill)
        return process

    def worker(self, *options):
        count = len(self.client.nthreads())
        options += ("--no-nanny", "--nthreads=1", "--local-directory=scratch", *LOOPBACK)
        process = self.start(sys.executable, "-m", "dask", "worker", self.address, *options)
        self.client.wait_for_workers(count + 1, timeout=120)
        return process

    def parse(self, *options, program=DEPPARSE, address=None):
        Path("said").unlink(missing_ok=True)
        arguments = "parse", "in", "--output-dir", "out", "--scheduler", address or self.address
        return self.start(*program, *arguments, *options, log="said")

    def failure(self, process):
        status, said = process.wait(60), Path("said").read_text()
        assert status == 1 and "Traceback" not in said, said
        return said


@pytest.fixture
def cluster():
    with ExitStack() as stack:
        yield Cluster(stack)


def test_a_cluster_that_loses_a_worker_gives_the_same_bytes_and_notes(run, cluster):
    make(
        MANY | {"in/bad.conllu": b"1\tGo\t_\t_\t_\t_\t0\t_\t_\t_\n\n3\tx\t_\t_\t_\t_\t0\t_\t_\t_\n"}
    )
    Path("mine.toml").write_text('words."." = { lemma = "period" }')
    options = "--skip-invalid", "--overrides", "mine.toml"
    run("parse", "in", "--output-dir", "local", *options)
    workers = [cluster.worker(), cluster.worker()]
    parse = cluster.parse(*options)
    wait_for(lambda: done() >= 2 or parse.poll())
    workers[0].kill()
    assert done() < 16, "the run was already over"
    assert parse.wait(180) == 0, Path("said").read_text()
    assert outputs("out") == outputs("local") and "\tperiod\t" in "".join(
        path.read_text() for path in Path("out").rglob("*.conllu")
    )
    assert "bad.conllu: skipped 1 invalid sentence" in Path("said").read_text()


def test_an_unfit_worker_is_named_and_leaves_nothing_on_the_scheduler(cluster):
    make({"in/x.txt": b"It fell."})
    plugins = cluster.client.run_on_scheduler(
        lambda dask_scheduler: list(dask_scheduler.worker_plugins)
    )
    cluster.worker("--preload", "import depparse.base.version as v; v.VERSION = '0.0.1'")
    assert "has depparse 0.0.1, not" in cluster.failure(cluster.parse())
    assert plugins == cluster.client.run_on_scheduler(
        lambda dask_scheduler: list(dask_scheduler.worker_plugins)
    )
    (worker,) = cluster.client.nthreads()
    assert "not a worker's" in cluster.failure(cluster.parse(address=worker, program=IMPATIENT))
    assert "TLS" in cluster.failure(
        cluster.parse(address=cluster.address.replace("tcp", "tls"), program=IMPATIENT)
    )
    assert outputs("out") == {}


def test_a_worker_that_cannot_see_the_folder_says_so(tmp_path):
    complaint = module._guarded(module.VERSION, str(tmp_path / "out" / ".depparse" / "token"))()
    assert f"does not share the output folder {tmp_path / 'out'}" in complaint


@pytest.mark.parametrize(
    ("lost", "said"), [("worker", "no worker is left"), ("scheduler", "was lost")]
)
def test_losing_the_last_worker_or_the_scheduler_ends_the_run(cluster, lost, said):
    make(MANY)
    worker = cluster.worker()
    cluster.client.close()
    parse = cluster.parse(program=IMPATIENT)
    wait_for(lambda: done() or parse.poll())
    (worker if lost == "worker" else cluster.scheduler).kill()
    assert said in cluster.failure(parse)
