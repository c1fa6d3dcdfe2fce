"""Parsing many files into a folder, so that a rerun does only what is left.

For each input, a stamp in the folder's `.depparse` names its output and what that was made from.
It also has the digests of what was written, since any other file there is the user's work.
"""

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any

from depparse.base.errors import DepparseError, OptionError, counted
from depparse.base.progress import log, progress
from depparse.base.version import VERSION
from depparse.io.documents.formats import holds
from depparse.io.files.destination import make_folder, open_output, remove_temporary_files, resolved
from depparse.io.files.folders import STAMPS, files_in
from depparse.io.files.location import Location, unreadable
from depparse.io.writers.formats import FORMATS
from depparse.jobs.files import FileJob
from depparse.pipeline.stages import Stages, report_fallbacks
from depparse.pipeline.workers import in_order
from depparse.store.overrides import Overrides

_DIGESTS_KEPT = 20  # of earlier outputs, which may be in other formats


@dataclass
class Outcome:
    skipped: bool = False
    error: DepparseError | None = None
    fallbacks: Counter[str] = field(default_factory=Counter)


def digest_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@dataclass(frozen=True)
class Task:
    """One input file. Its paths are absolute, so that any machine that shares them can run it."""

    job: FileJob
    model_digest: str  # with that of any overrides
    source: Path
    given: str  # its path as the user gave it
    folder: Path
    name: str

    def run(self, pipeline: Stages, jobs: int = 1) -> Outcome:
        target, stamp = self.folder / self.name, self.folder / STAMPS / f"{_key(self.source)}.json"
        try:
            made_from = [VERSION, repr(self.job), self.model_digest, digest_of(self.source)]
            record = {"source": str(self.source), "name": self.name, "made_from": made_from}
            earlier = _read_stamp(stamp)
            # A release's stamp has only `output`.
            written = [*earlier.get("written", []), earlier.get("output")]

            def check_unedited(new: str | None = None) -> None:
                if (
                    target.exists()
                    and target.stat().st_size
                    and digest_of(target) not in (*written, new)
                ):
                    problem = "this output has been changed, or was not made here, so it is kept"
                    raise DepparseError(f"{problem}; move it away to parse again", str(target))

            def approve(temporary: Path) -> None:
                check_unedited(digest := digest_of(temporary))
                # Stamped first, so that a run which is killed leaves no output that is not known.
                kept = [each for each in written if each and each != digest][-_DIGESTS_KEPT:]
                with open_output(stamp) as file:
                    file.write(json.dumps(record | {"output": digest, "written": kept}).encode())

            if record.items() <= earlier.items() and target.exists() and target.stat().st_size:
                digest = digest_of(target)
                if digest not in written:
                    log.info("%s: kept, with the changes that were made to it", target)
                if digest not in written[:-1]:
                    return Outcome(skipped=True)
            elif earlier.get("name") == self.name:
                check_unedited()
            make_folder(target.parent)
            fallbacks = self.job.run(pipeline, [(self.source, self.given)], target, jobs, approve)
            remove_temporary_files(target)  # of runs that were killed
        except OSError as error:
            return Outcome(error=unreadable(error, str(self.source)))
        except DepparseError as error:
            return Outcome(error=error)
        return Outcome(fallbacks=fallbacks)


def _read_stamp(stamp: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(stamp.read_bytes()))
    return {}


def _key(source: Path) -> str:
    return hashlib.sha256(os.fsencode(source)).hexdigest()[:24]


def _earlier_names(folder: Path) -> dict[Path, str]:
    names = {}
    for stamp in (folder / STAMPS).glob("*.json"):
        with suppress(OSError, ValueError, LookupError, TypeError):
            record = json.loads(stamp.read_bytes())
            if resolved(folder / record["name"]).is_relative_to(resolved(folder)):
                names[Path(record["source"])] = record["name"]
    return names


def _absolute(path: Location) -> Path:
    """With links left as they are, unless `..` may lead out through one."""
    path = Path(path).absolute()
    return resolved(path.parent) / path.name if ".." in path.parent.parts else path


def mirrored(sources: Sequence[PurePath]) -> list[str]:
    """Each path below their common folder; with its drive, if they are on several."""
    shared = len(os.path.commonprefix([path.parent.parts for path in sources]))  # noqa: RUF071
    parts = ([re.sub(r"\W+", "", path.anchor), *path.parts[1:]][shared:] for path in sources)
    return ["/".join(each) for each in parts]


def plan(
    job: FileJob,
    suffix: str,
    models: Iterable[Path],
    overrides: Overrides,
    files: Sequence[Location],
    folder: Path,
) -> list[Task]:
    """Outputs mirror the inputs' paths below their common folder, plus the format's suffix."""
    if not files or "-" in files:
        raise OptionError("--output-dir needs files, not stdin; name them")
    folder = _absolute(folder)
    make_folder(folder / STAMPS)
    earlier = _earlier_names(folder)
    # An earlier run may have been in another format.
    stems = {resolved(folder / name).with_suffix("") for name in earlier.values()}
    suffixes = {format.suffix for format in FORMATS.values()}

    def is_output(path: Path) -> bool:
        named_so = path.suffix in suffixes and resolved(path).with_suffix("") in stems
        return named_so and _absolute(path) not in earlier

    treebanks_only = holds(job.read_options.format) == "treebank"
    listed = (files_in(each, treebanks_only, is_output) for each in files)
    found = {_absolute(file): os.fspath(file) for each in listed for file in each}
    for source in list(filter(is_output, found)):
        log.warning("%s: left out as output", found.pop(source))
    inputs, taken = set(map(resolved, found)), {name.lower() for name in earlier.values()}
    texts = "".join(hashlib.sha256(file.text.encode()).hexdigest() for file in overrides.files)
    digest, tasks = "".join(map(digest_of, models)) + texts, []
    for source, stem in zip(found, mirrored(list(found)), strict=True):
        name = earlier.get(source, "")
        if not name.endswith(suffix):
            name = f"{stem}{suffix}"
            if name.lower() in taken or resolved(folder / name) in inputs:
                name = f"{stem}.{_key(source)[:8]}{suffix}"
        taken.add(name.lower())
        tasks.append(Task(job, digest, source, found[source], folder, name))
    return tasks


def run_locally(pipeline: Stages, jobs: int, tasks: list[Task]) -> Iterable[Outcome]:
    """Threads take a file each if there are many, and otherwise share each file."""
    if len(tasks) >= 4 * jobs:
        return in_order(lambda task: task.run(pipeline), tasks, jobs)
    return (task.run(pipeline, jobs) for task in tasks)


def run_all(tasks: list[Task], runner: Callable[[list[Task]], Iterable[Outcome]]) -> None:
    """Report each bad file as it is met, and fail at the end if there were any."""
    skipped = failed = 0
    fallbacks: Counter[str] = Counter()
    for outcome in progress(runner(tasks), "parsing", "files"):
        if outcome.error:
            log.error("%s", outcome.error)
        skipped, failed = skipped + outcome.skipped, failed + bool(outcome.error)
        fallbacks += outcome.fallbacks
    report_fallbacks(fallbacks)
    log.info(
        "parsed %s, skipped %d already done",
        counted(len(tasks) - skipped - failed, "file"),
        skipped,
    )
    if failed:
        raise DepparseError(
            f"{counted(failed, 'file')} failed; correct them and rerun, which skips the rest"
        )
