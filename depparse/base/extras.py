"""Optional dependencies."""

import importlib.util

from depparse.base.errors import UnsupportedError


def require_extra(extra: str, purpose: str, package: str) -> None:
    if importlib.util.find_spec(package) is None:
        raise UnsupportedError(
            f"{purpose} needs the `{extra}` extra; in a clone of depparse, "
            f"run `pip install '.[{extra}]'`"
        )
