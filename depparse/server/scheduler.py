"""Round-robin scheduling of requests on a few threads, so that a long one holds up no other."""

import asyncio
from collections.abc import Awaitable, Callable, Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from depparse.data.batch import Batch
from depparse.io.inputs import Item
from depparse.models.kinds import KINDS
from depparse.pipeline.options import ParseOptions
from depparse.pipeline.pipeline import Pipeline

Result = TypeVar("Result")
# Work that yields at the end of each time slice.
Work = Generator[None, None, Result]

# The words of one time slice, where a whole batch would keep other requests waiting.
_SLOW_WORDS = 30


class Scheduler:
    def __init__(self, threads: int, capacity: int) -> None:
        self.threads, self.capacity, self.active = ThreadPoolExecutor(threads), capacity, 0

    @contextmanager
    def slot(self) -> Iterator[None]:
        """Taken before a body is read, so that memory is bounded too."""
        if self.active >= self.capacity:
            raise HTTPException(503, "the server is busy; try again soon", {"Retry-After": "1"})
        self.active += 1
        try:
            yield
        finally:
            self.active -= 1

    async def run(self, work: Work[Result], hung_up: Callable[[], Awaitable[bool]]) -> Result:
        """After each time slice, the work goes to the back of the queue."""
        results: list[Result] = []

        def time_slice() -> None:
            try:
                next(work)
            except StopIteration as end:
                results.append(end.value)

        while True:
            await asyncio.wrap_future(self.threads.submit(time_slice))
            if results:
                return results[0]
            if await hung_up():
                raise ClientDisconnect


def parse_in_time_slices(
    pipeline: Pipeline,
    items: Iterable[Item],
    options: ParseOptions,
    take: Callable[[Batch], object],
) -> Work[None]:
    batches = pipeline.batches(items, options)
    if options.kbest or not KINDS[pipeline.kind].is_fast:
        batches = (part for batch in batches for part in batch.split(_SLOW_WORDS))
    for number, batch in enumerate(batches):
        if number:
            yield
        take(pipeline.annotate(batch, options).batch)
