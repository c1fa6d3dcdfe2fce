"""Timing whole processes."""

import compileall
import os
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Container, Sequence
from pathlib import Path
from typing import NamedTuple

import depparse
from scripts.common.treebanks import BUILD

DEPPARSE = (sys.executable, "-m", "depparse")

Systems = dict[str, tuple[list[object], int]]  # a command, less its input; and its cores

# A child's peak memory starts from its parent's, so a small launcher stands between.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[2:], stdout=open(sys.argv[1], "wb"))
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: int


def measure(
    command: Sequence[object],
    output: str | Path = os.devnull,
    cores: int | None = None,
    **environment: str,
) -> Cost:
    """Run a command, held to some of this process's cores where the system allows."""

    def confine() -> None:
        if cores and hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])

    if cores:
        environment |= dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), str(cores))
    report = subprocess.run(
        [sys.executable, "-c", _LAUNCHER, output, *map(str, command)],
        env=os.environ | environment,
        preexec_fn=confine,
        stdout=subprocess.PIPE,
        check=True,
    )
    seconds, peak = report.stdout.split()
    return Cost(float(seconds), int(peak) >> (20 if sys.platform == "darwin" else 10))


def python_at(commit: str | None) -> list[object]:
    """The command for a Python that imports depparse as it was at a commit, or as it is.

    Its bytecode is compiled, as pip does for the peers and for any install but an editable one.
    """
    if commit is None:
        compileall.compile_dir(Path(depparse.__file__).parent, quiet=1)
        return [sys.executable]
    (folder := BUILD / f"commit-{commit}").mkdir(exist_ok=True)
    archive = subprocess.check_output(["git", "archive", commit, "depparse"])
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    compileall.compile_dir(folder, quiet=1)
    return ["env", f"PYTHONPATH={folder}", sys.executable, "-P"]


class Stopwatch:
    """Times a `with` block."""

    seconds = 0.0

    def __enter__(self) -> "Stopwatch":
        self._start = time.perf_counter()
        return self

    def __exit__(self, *exception: object) -> None:
        self.seconds += time.perf_counter() - self._start


def in_turns(
    commands: Systems, text: Path, rounds: int, runs: int = 1, slow: Container[str] = ()
) -> dict[str, Cost]:
    """Each system's median time and greatest memory. A `slow` one has one of a round's `runs`."""
    costs = defaultdict(list)
    for turn in range(rounds * runs):
        for name, (command, cores) in commands.items():
            if turn % runs == 0 or name not in slow:
                costs[name].append(measure([*command, text], cores=cores))
    return {
        name: Cost(statistics.median(c.seconds for c in each), max(c.megabytes for c in each))
        for name, each in costs.items()
    }
