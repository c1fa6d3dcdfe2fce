"""Running a folder's tasks on a Dask cluster whose workers share the file system.

The model travels as a task's result, not as a plugin, so nothing outlives the client.
"""

import asyncio
import functools
import logging
import pickle
import secrets
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from queue import Empty, Queue
from typing import Any

from distributed import Client, Security, rpc

from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.base.version import VERSION
from depparse.io.files.destination import open_output
from depparse.io.files.folders import STAMPS
from depparse.jobs.folder import Outcome, Task
from depparse.pipeline.stages import Stages

CONNECT_SECONDS = 15
PATIENCE_SECONDS = 30  # for a worker to come, once the last has been lost
_RERUN = "rerun, which skips the files that are done"


class _Notes(logging.Handler):
    """Keeps this thread's warnings, for the client to show."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.thread, self.messages = threading.get_ident(), list[str]()

    def emit(self, record: logging.LogRecord) -> None:
        if record.thread == self.thread:
            self.messages.append(record.getMessage())


_restored: Callable[[bytes], Stages] = functools.lru_cache(1)(pickle.loads)


def run_on_worker(model: bytes, work: bytes) -> bytes:
    task, notes = pickle.loads(work), _Notes()
    log.addHandler(notes)
    try:
        outcome = task.run(_restored(model))
    finally:
        log.removeHandler(notes)
    return pickle.dumps((outcome, notes.messages))


def _guarded(release: str, token: str) -> Callable[..., Any]:
    """A function that any worker can unpickle, whatever it has installed.

    It returns why the worker is unfit, or else the result of any work that it is given.
    """

    def run(*work: bytes) -> str | bytes | None:
        import pathlib
        import socket

        worker = f"a worker on {socket.gethostname()}"
        try:
            from depparse.base.version import VERSION as installed
        except ImportError:
            return f"{worker} has no depparse; install release {release} there"
        if installed != release:
            return f"{worker} has depparse {installed}, not {release}; install that release there"
        if not pathlib.Path(token).exists():
            folder = pathlib.Path(token).parent.parent
            return f"{worker} does not share the output folder {folder}; mount it at that path"
        from depparse.jobs.cluster import run_on_worker

        return run_on_worker(*work) if work else None

    return run


async def _kind_of_server(address: str) -> str:
    async with rpc(address, connection_args=Security().get_connection_args("client")) as server:
        return str((await server.identity())["type"])


def _connect(address: str) -> Any:
    # These log tracebacks of what we report.
    for name in ("distributed", "distributed.client", "tornado", "tornado.application", "asyncio"):
        logger = logging.getLogger(name)
        logger.handlers, logger.propagate = [logging.NullHandler()], False
    try:
        # A client that meets a worker fails slowly, and again when it is collected.
        if asyncio.run(asyncio.wait_for(_kind_of_server(address), CONNECT_SECONDS)) != "Scheduler":
            raise ConnectionError
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        advice = "give the address that `dask scheduler` prints, which is not a worker's"
        if address.startswith(("tls:", "wss:")):
            advice = "check the address, and that Dask's configuration has your TLS certificates"
        raise DepparseError(f"no scheduler answers; {advice}", address) from error


def run_on_cluster(address: str, pipeline: Stages, tasks: list[Task]) -> Iterator[Outcome]:
    """Outcomes as they come. Dask reruns the tasks of a worker that dies."""
    if not tasks:
        return
    client, token = _connect(address), tasks[0].folder / STAMPS / f"run-{secrets.token_hex(8)}"
    try:
        with open_output(token):
            pass
        yield from _outcomes(client, address, pipeline, tasks, token)
    except DepparseError:
        raise
    except Exception as error:
        problem = f"the scheduler was lost ({type(error).__name__})"
        raise DepparseError(f"{problem}; start it again and {_RERUN}", address) from error
    finally:
        token.unlink(missing_ok=True)
        with suppress(Exception):
            client.close(timeout=2)


def _outcomes(
    client: Any, address: str, pipeline: Stages, tasks: list[Task], token: Path
) -> Iterator[Outcome]:
    run, done = _guarded(VERSION, str(token)), Queue[Any]()
    for complaint in client.run(run, on_error="ignore").values():
        if complaint:
            raise DepparseError(complaint, address)
    with warnings.catch_warnings(action="ignore"):  # that the model is large
        model = client.submit(bytes, pickle.dumps(pipeline), pure=False)
    pending = {client.submit(run, model, pickle.dumps(task), pure=False): task for task in tasks}
    watch, said = _Watch(client, address), set[str]()
    for future in pending:
        future.add_done_callback(done.put)
    while pending:
        future = watch.awaited(done.get)
        source, watch.had_workers = str(pending.pop(future).source), True
        if future.status == "error":
            reason = type(future.exception()).__name__
            message = f"failed on the cluster ({reason}); see the workers' logs"
            yield Outcome(error=DepparseError(message, source))
        elif isinstance(result := watch.awaited(future.result), str):
            raise DepparseError(result, address)
        else:
            outcome, notes = pickle.loads(result)
            for note in notes:
                if note not in said:  # by another worker
                    log.warning("%s", note)
            said.update(note for note in notes if "--treebank" in note)
            yield outcome


class _Watch:
    """Notices when there are no workers. The first is awaited for as long as it takes."""

    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address, self.had_workers = client, address, False
        self.alone_since: float | None = None
        self.look()

    def awaited(self, get: Callable[..., Any]) -> Any:
        """Even a finished task's result may be lost with its worker, and wait for another."""
        while True:
            with suppress(Empty, TimeoutError):
                return get(timeout=2)
            self.look()

    def look(self) -> None:
        if self.client.status != "running":
            raise ConnectionError
        if self.client.nthreads():
            self.had_workers, self.alone_since = True, None
        elif self.alone_since is None:
            self.alone_since = time.monotonic()
            lost = "the last worker was lost; " if self.had_workers else ""
            log.warning(
                "%swaiting for a worker; start one with `dask worker %s`", lost, self.address
            )
        elif self.had_workers and time.monotonic() > self.alone_since + PATIENCE_SECONDS:
            raise DepparseError(f"no worker is left; start one and {_RERUN}", self.address)
