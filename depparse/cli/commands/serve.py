"""`depparse serve`."""

import click

from depparse.base.extras import require_extra
from depparse.cli import flags
from depparse.pipeline.workers import job_count


@click.command("serve")
@click.option(
    "-m",
    "--model",
    "models",
    type=flags.FILE,
    multiple=True,
    help="A file or language to serve too; repeat for more. The first is the default.",
)
@flags.overrides
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8001,
    show_default=True,
    help="0 takes any that is free.",
)
@click.option(
    "--max-bytes",
    type=click.IntRange(1),
    default=4_000_000,
    show_default=True,
    help="A larger request is refused.",
)
@click.option(
    "--queue",
    type=click.IntRange(1),
    default=64,
    show_default=True,
    help="With this many requests in hand, more are refused.",
)
@flags.jobs
@flags.quiet
def command(
    models: tuple[str, ...],
    overrides: str | None,
    host: str,
    port: int,
    max_bytes: int,
    queue: int,
    jobs: int | None,
) -> None:
    """Serve a page to try the parser on, and UDPipe's REST interface.

    \b
    Example:
      depparse serve
      curl "localhost:8001/process?tokenizer&tagger&parser" -F data=@text.txt
    """
    for package in ("starlette", "uvicorn", "python_multipart"):
        require_extra("serve", "the server", package)
    from depparse.server.models import Models
    from depparse.server.running import serve
    from depparse.server.scheduler import Scheduler

    offered, scheduler = Models(models, overrides), Scheduler(job_count(jobs), queue)
    if tune_interpreter := click.get_current_context().obj:  # in a process of its own
        tune_interpreter()
    serve(offered, host, port, scheduler, max_bytes)
