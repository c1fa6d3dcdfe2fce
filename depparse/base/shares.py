"""Pieces of work that threads can do side by side, all but a short step that must go in order."""

import threading
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

Result = TypeVar("Result")
Other = TypeVar("Other")


class Share(NamedTuple, Generic[Result]):
    # Any thread may call this at any time.
    prepare: Callable[[], Any]
    # This takes what that gave, once every earlier share is finished. None is no result.
    finish: Callable[[Any], Result | None]

    @staticmethod
    def of(result: Other) -> "Share[Other]":
        """One that has no work left."""
        return Share(lambda: result, lambda same: same)

    def then(self, step: Callable[[Result], Other]) -> "Share[Other]":
        """With one more step that goes in order."""

        def finish(prepared: Any) -> Other | None:
            return None if (result := self.finish(prepared)) is None else step(result)

        return Share(self.prepare, finish)


def one_by_one(shares: Iterable[Share[Result]]) -> Iterator[Result]:
    results = (share.finish(share.prepare()) for share in shares)
    return (result for result in results if result is not None)


def taking_turns(shares: Iterable[Share[Result]]) -> Iterator[Callable[[], Result | None]]:
    """A task for each, which waits for its turn to finish. They must be started in order."""

    def task(share: Share[Result], turn: Any, next_turn: Any) -> Result | None:
        try:
            prepared = share.prepare()
            turn.acquire()
            return share.finish(prepared)
        finally:
            next_turn.release()

    turn = threading.Lock()
    for share in shares:
        (next_turn := threading.Lock()).acquire()
        yield partial(task, share, turn, next_turn)
        turn = next_turn
