from pathlib import Path

from depparse.io.documents.columns import Columns
from depparse.io.documents.opening import ReadOptions
from depparse.io.inputs import from_files


def documents(name, content, *columns, **reading):
    """Each ID and text, from a file of that name and content."""
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    texts = from_files([(name, name)], ReadOptions(columns=Columns(*columns), **reading))
    return [(text.id, "".join(text.chunks)) for text in texts]


def text_of(name, content, **reading):
    ((_, text),) = documents(name, content, **reading)
    return text
