"""Threads that share one parser. Kernels release the GIL, so they run side by side."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain, islice
from queue import Queue
from typing import TypeVar

from depparse.base.errors import OptionError

Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_JOBS = 256


class _NoMoreItemsError(Exception):
    pass


def job_count(jobs: int | None) -> int:
    """By default, the cores that this process may use."""
    if jobs is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return min(cores or 1, MAX_JOBS)
    if jobs not in range(1, MAX_JOBS + 1):
        raise OptionError(f"--jobs cannot be {jobs}; give 1 to {MAX_JOBS}")
    return jobs


def in_order(work: Callable[[Item], Result], items: Iterable[Item], jobs: int) -> Iterator[Result]:
    """Like `map`, reading only a few items ahead. A lone item is not worth starting a thread."""
    rest = iter(items)
    first_two = list(islice(rest, 2 if jobs > 1 else 0))
    items = chain(first_two, rest)
    if len(first_two) < 2:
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
    items: Iterator[Item],
    work: Callable[[Item], Result],
    deliver: Callable[[Result], None],
    jobs: int,
) -> None:
    """Deliver each result in order as soon as it is ready, even while the next item is awaited.

    The threads take turns to draw an item, so each works on what is still in its core's cache.
    """
    if jobs == 1:
        for item in items:
            deliver(work(item))
        return
    ahead = Queue[Future[Result]](2 * jobs)
    drawing, stopped = threading.Lock(), threading.Event()

    def serve() -> None:
        while not stopped.is_set():
            outcome = Future[Result]()
            try:
                with drawing:
                    try:
                        item = next(items)
                    except StopIteration:
                        raise _NoMoreItemsError from None
                    finally:
                        ahead.put(outcome)
                outcome.set_result(work(item))
            except BaseException as error:
                outcome.set_exception(error)
                return

    for _ in range(jobs):
        # A thread may be waiting for input that never comes, and must not keep the process alive.
        threading.Thread(target=serve, daemon=True).start()
    try:
        while not isinstance((outcome := ahead.get()).exception(), _NoMoreItemsError):
            deliver(outcome.result())
    finally:
        stopped.set()
        while not ahead.empty():
            ahead.get().exception()
