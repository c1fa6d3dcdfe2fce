"""Long steps whose results are kept until what they were made from changes."""

import ast
import hashlib
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from depparse.io.files.destination import make_folder

ROOT = Path(__file__).parents[2]


def code(*folders: str) -> list[Path]:
    """The Python files under some folders of the project."""
    return [file for folder in folders for file in sorted((ROOT / folder).rglob("*.py"))]


SEGMENTING = code("depparse/segment")
_BIAFFINE = code("depparse/chart", "depparse/lemmas", "depparse/models/biaffine")
# The tokenizer is left out: a step that cuts text names SEGMENTING too.
BILSTM = [file for file in _BIAFFINE if "transformer" not in file.parts]
TRANSFORMER = [file for file in _BIAFFINE if "bilstm" not in file.parts]


@cache
def _statements(source: bytes) -> bytes:
    """Without comments, docstrings and layout, which are not worth hours of training."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = None
    return ast.dump(tree).encode()


def _digest(source: object) -> str:
    if not isinstance(source, Path):
        return repr(source)
    content = source.read_bytes()
    return hashlib.sha256(_statements(content) if source.suffix == ".py" else content).hexdigest()


def step(result: Path, sources: Iterable[object], make: Callable[[Path], object]) -> Path:
    """Have `make` write `result`, unless it is there and was made from the same `sources`.

    A path among them stands for its content, so a step that is done again with the same result
    leaves the later ones alone. `make` must write the whole file or none.
    """
    stamp, digests = Path(f"{result}.sources"), "\n".join(map(_digest, sources))
    if not stamp.exists() or stamp.read_text("utf-8") != digests:
        make_folder(result.parent)
        result.unlink(missing_ok=True)
        Path(f"{result}.checkpoint").unlink(missing_ok=True)
        stamp.write_text(digests, "utf-8")
    if not result.exists():
        make(result)
    return result
