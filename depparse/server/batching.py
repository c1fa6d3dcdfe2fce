"""Parsing the short texts of waiting requests as one batch.

Most of the cost of a lone sentence is fixed, and a batch pays that once. No request waits for
others to come: a batch is whatever arrived while the one before it was being parsed.
"""

import asyncio
from collections import Counter
from concurrent.futures import Executor
from contextlib import suppress
from typing import NamedTuple

from depparse.data.text import Text
from depparse.io.writers.sentences import as_conllu
from depparse.pipeline.options import ParseOptions
from depparse.server.models import ServedModel

MAX_TEXT_CHARACTERS = 1_000
# With texts of that size, this many still fit one time slice.
MAX_TEXTS = 16


class Task(NamedTuple):
    """What requests must share to be parsed together."""

    model: ServedModel
    input_format: str
    only: str | None


def conllu_of_each(task: Task, texts: list[str]) -> list[str]:
    """For each text, what it would get by itself."""
    pipeline, options = task.model.pipeline(), ParseOptions(only=task.only)
    documents = [Text((text,), input_format=task.input_format) for text in texts]
    results, sentences = [""] * len(texts), Counter[int]()
    for batch in pipeline.batches(documents, options):
        owners = [own.place.number - 1 for own in batch.metadata if own.place]
        for owner, own in zip(owners, batch.metadata, strict=True):
            sentences[owner] += 1
            own.comments[-2] = f"# sent_id = {sentences[owner]}"  # the last comment is `# text`
        blocks = as_conllu(pipeline.annotate(batch, options).batch).decode().split("\n\n")
        for owner, block in zip(owners, blocks[:-1], strict=True):
            results[owner] += f"{block}\n\n"
    return results


class Batcher:
    def __init__(self, threads: Executor) -> None:
        self.threads = threads
        self.waiting: dict[Task, list[tuple[str, asyncio.Future[str | None]]]] = {}
        self.running: set[asyncio.Task[None]] = set()  # the event loop does not keep them alive

    async def conllu(self, task: Task, text: str) -> str | None:
        """None if its batch failed. The caller then parses it alone, to see if it is at fault."""
        result: asyncio.Future[str | None] = asyncio.get_running_loop().create_future()
        if task not in self.waiting:
            self.waiting[task] = []
            self.running.add(worker := asyncio.create_task(self._work_through(task)))
            worker.add_done_callback(self.running.discard)
        self.waiting[task].append((text, result))
        return await result

    async def _work_through(self, task: Task) -> None:
        while waiting := self.waiting[task]:
            taken, waiting[:] = waiting[:MAX_TEXTS], waiting[MAX_TEXTS:]
            results: list[str] | list[None] = [None] * len(taken)
            with suppress(Exception):
                parsing = self.threads.submit(conllu_of_each, task, [text for text, _ in taken])
                results = await asyncio.wrap_future(parsing)
            for (_, future), result in zip(taken, results, strict=True):
                if not future.cancelled():
                    future.set_result(result)
        del self.waiting[task]
