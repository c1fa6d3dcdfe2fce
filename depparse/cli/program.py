"""What all commands share: notes on stderr, one-line errors and exit statuses."""

import gc
import logging
import os
import re
import signal
import sys
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, NoReturn

import click
import numpy as np

from depparse.base.errors import DepparseError, OptionError
from depparse.base.progress import log
from depparse.corpus.files.destination import open_output

_ALIASES = {"evaluate": "eval"}
_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class Program(click.Group):
    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return super().get_command(ctx, _ALIASES.get(cmd_name, cmd_name))

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        for before, argument in pairwise(args if not ctx.resilient_parsing else []):
            if re.fullmatch(r"(?:--[\w-]+=)?", argument):
                what = argument.rstrip("=") or f"the argument after {before!r}"
                raise click.UsageError(f"{what} is empty, as from an unset variable; fill it in")
        name, command, rest = super().resolve_command(ctx, args)
        if command and not ctx.resilient_parsing:
            _note_repeated_options(ctx, command, rest)
        return name, command, rest

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with _notes_on_stderr(), _signals_as_exits():
                return super().invoke(ctx)
        except click.UsageError as error:
            command = (error.ctx or ctx).command_path
            problem = " ".join(error.format_message().split()).rstrip(".")
            _fail(f"{problem}; see `{command} --help`", 2)
        except DepparseError as error:
            _fail(str(error), 2 if isinstance(error, OptionError) else 1)
        except MemoryError:
            _fail("out of memory; use a smaller input, or fewer --jobs", 1)
        except KeyboardInterrupt:
            _fail("interrupted", 130)
        except BrokenPipeError:
            # Otherwise Python would complain when it flushes stdout at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(0)
        except OSError as error:
            reason = (error.strerror or str(error)).lower()
            _fail(str(DepparseError(f"{reason}; check the path", error.filename)), 1)


def _note_repeated_options(
    parent: click.Context, command: click.Command, arguments: list[str]
) -> None:
    """Click keeps only the last value of an option that takes one."""
    # Any error in the arguments is for the command itself to report.
    parser = command.make_parser(click.Context(command, parent, resilient_parsing=True))
    values, _, given = parser.parse_args(list(arguments))
    for option, times in Counter(given).items():
        takes_one = isinstance(option, click.Option) and not (option.multiple or option.is_flag)
        if takes_one and times > 1 and not values.get("quiet"):
            note = "%s takes one value and was given %d; using the last, %s"
            log.warning(note, option.opts[-1], times, values[option.name or ""])


def print_result(text: str) -> None:
    """Write to stdout in UTF-8, whatever the locale."""
    with open_output("-") as output:
        output.write(f"{text}\n".encode(errors="replace"))


def tune_interpreter() -> None:
    """Settings for a long parse, which only a program may make, and not a library."""
    if gc.get_freeze_count():  # an earlier command ran in this process, and its model is garbage
        gc.unfreeze()
        gc.collect()
    # The model and numba are permanent; collecting garbage need not walk through them.
    gc.freeze()
    # A thread back from a kernel should not wait long for the GIL, to start the next.
    sys.setswitchinterval(0.0002)
    # Once it has freed a block this large, glibc keeps each batch's memory for the next.
    np.empty(30 << 20, np.uint8)


def _fail(message: str, status: int) -> NoReturn:
    click.echo(message, err=True)
    sys.exit(status)


@contextmanager
def _notes_on_stderr() -> Iterator[None]:
    handler, level = logging.StreamHandler(), log.level
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


@contextmanager
def _signals_as_exits() -> Iterator[None]:
    """Let a `kill` unwind the stack, so that half-written temporary files are removed."""
    ours = _ENDING_SIGNALS if threading.current_thread() is threading.main_thread() else []
    ours = [number for number in ours if signal.getsignal(number) == signal.SIG_DFL]
    for number in ours:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in ours:
            signal.signal(number, signal.SIG_DFL)
