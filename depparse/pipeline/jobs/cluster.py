"""Running a folder's tasks on a Dask cluster whose workers share the file system."""

import secrets
from collections.abc import Iterator

from distributed import Client, WorkerPlugin, as_completed, get_worker

from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.pipeline.jobs.folder import Outcome, Task
from depparse.pipeline.parser import Parser

CONNECT_SECONDS = 15


class _Model(WorkerPlugin):
    """The scheduler hands a plugin to each worker once, also to those that join later."""

    def __init__(self, parser: Parser) -> None:
        self.parser = parser


def _run(task: Task, plugin: str) -> Outcome:
    model = get_worker().plugins[plugin]
    assert isinstance(model, _Model)
    return task.run(model.parser)


def run_on_cluster(address: str, parser: Parser, tasks: list[Task]) -> Iterator[Outcome]:
    """Outcomes as they come. Dask reruns the tasks of a worker that dies."""
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise DepparseError(
            "no scheduler answers; start one with `dask scheduler`", address
        ) from error
    plugin = f"depparse-{secrets.token_hex(8)}"
    with client:
        if not client.nthreads():
            log.warning("waiting for a worker; start one with `dask worker %s`", address)
        try:
            client.register_plugin(_Model(parser), name=plugin)
        except Exception as error:
            message = f"a worker cannot load the model ({error!r}); install this depparse there"
            raise DepparseError(message, address) from error
        try:
            futures = {client.submit(_run, task, plugin, pure=False): task for task in tasks}
            for future in as_completed(futures, loop=client.loop):
                try:
                    yield future.result()
                except Exception as error:
                    message = (
                        f"failed on the cluster ({type(error).__name__}); see the workers' logs"
                    )
                    yield Outcome(error=DepparseError(message, str(futures[future].source)))
        finally:
            if client.status == "running":
                client.unregister_worker_plugin(plugin)
