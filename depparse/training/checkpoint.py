"""An unfinished training run's state, in the same kind of archive as a model."""

import os
from collections.abc import Callable

from depparse.base import limits
from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.base.stored import State, Stored
from depparse.io.files.location import Location
from depparse.store.archive import read_archive, reporting_damage, write_archive


class CheckpointFile:
    def __init__(self, path: Location) -> None:
        self.path = path

    def save(self, identity: str, state: State) -> None:
        content = {"identity": identity, "checkpoint": state}
        write_archive(self.path, content, compress=False, max_bytes=limits.CHECKPOINT_BYTES)

    def load(self, identity: str, resume: Callable[[Stored], None]) -> None:
        name = os.fspath(self.path)
        if not os.access(name, os.F_OK):
            log.warning("there is no %s to resume from; starting afresh", name)
            return
        stored = Stored(read_archive(name, limits.CHECKPOINT_BYTES))
        with reporting_damage(name):
            if stored.value("identity", str) != identity:
                message = (
                    "this run had other files or other options; repeat them, or delete this file"
                )
                raise DepparseError(message, name)
            resume(stored.part("checkpoint"))
