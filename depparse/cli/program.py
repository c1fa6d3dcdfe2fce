"""The group of commands: it checks their arguments, and makes each error one line."""

import os
import re
import sys
from collections import Counter
from itertools import pairwise
from typing import Any, NoReturn

import click

from depparse.base.errors import DepparseError, OptionError
from depparse.base.progress import log
from depparse.cli.console import notes_on_stderr

_ALIASES = {"evaluate": "eval"}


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
            with notes_on_stderr():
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


def _fail(message: str, status: int) -> NoReturn:
    click.echo(message, err=True)
    sys.exit(status)
