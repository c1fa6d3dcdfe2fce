"""The errors that users are meant to see."""


class DepparseError(Exception):
    """Bad input or a failure. The message reads `FILE:LINE: what is wrong; what to do`."""

    def __init__(self, message: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(message, source, line)
        self.message = message
        self.source = source
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.source, self.line) if part)
        return f"{place}: {self.message}" if place else self.message


class OptionError(DepparseError, ValueError):
    """An option is unknown, out of range, or does not apply."""


class UnsupportedError(DepparseError):
    """Something needs more than is installed. A file that raises this is not damaged."""


def quoted(text: str) -> str:
    """Users' text as it may stand in a one-line message."""
    return repr(text if len(text) <= 40 else text[:40] + "…")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
