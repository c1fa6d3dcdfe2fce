"""Threads that share one parser. Kernels release the GIL, so they run side by side."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from depparse.base.errors import OptionError

Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_JOBS = 256


def job_count(jobs: int | None) -> int:
    """By default, the cores that this process may use."""
    if jobs is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return min(cores or 1, MAX_JOBS)
    if not 1 <= jobs <= MAX_JOBS:
        raise OptionError(f"--jobs cannot be {jobs}; give 1 to {MAX_JOBS}")
    return jobs


def in_order(work: Callable[[Item], Result], items: Iterable[Item], jobs: int) -> Iterator[Result]:
    """Like `map`, reading only a few items ahead."""
    if jobs == 1:
        yield from map(work, items)
        return
    pool, pending = ThreadPoolExecutor(jobs), deque[Future[Result]]()
    try:
        for item in items:
            pending.append(pool.submit(work, item))
            if len(pending) > jobs + 1:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def pipe(
    items: Iterable[Item],
    work: Callable[[Item], Result],
    deliver: Callable[[Result], None],
    jobs: int,
) -> None:
    """Deliver each result in order as soon as it is ready, even while the next item is awaited."""
    if jobs == 1:
        for item in items:
            deliver(work(item))
        return

    def deliver_after(before: Future[None] | None, result: Future[Result]) -> None:
        if before:
            before.result()  # nothing is delivered after a failure
        deliver(result.result())

    pool, deliverer = ThreadPoolExecutor(jobs), ThreadPoolExecutor(1)
    pending = deque[Future[None]]()
    try:
        try:
            for item in items:
                before = pending[-1] if pending else None
                pending.append(deliverer.submit(deliver_after, before, pool.submit(work, item)))
                if len(pending) > jobs + 1:
                    pending.popleft().result()
        except Exception:
            # As with one job, what came before a bad item is still delivered.
            if pending:
                pending[-1].result()
            raise
        if pending:
            pending[-1].result()
    finally:
        pool.shutdown(cancel_futures=True)
        deliverer.shutdown(wait=False, cancel_futures=True)
