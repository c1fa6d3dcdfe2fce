"""Optional dependencies."""

import importlib.util

from depparse.base.errors import DepparseError

_PACKAGES = {"cluster": "distributed", "plot": "matplotlib"}


def require_extra(extra: str, purpose: str) -> None:
    if importlib.util.find_spec(_PACKAGES[extra]) is None:
        raise DepparseError(
            f"{purpose} needs the `{extra}` extra; in a clone of depparse, "
            f"run `pip install '.[{extra}]'`"
        )
