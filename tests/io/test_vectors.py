import gzip
from pathlib import Path

import numpy as np
import pytest

from depparse import DepparseError
from depparse.io.vectors import read_vectors

VECTORS = {"the": [0.5, -1.0, 2.0], "café": [0.1, 0.2, 0.3], "a\xa0b": [1.0, 1e-5, 0.0]}
ROWS = "".join(f"{word} {' '.join(map(str, numbers))} \n" for word, numbers in VECTORS.items())


def binary(end):
    rows = (w.encode() + b" " + np.array(x, "<f4").tobytes() + end for w, x in VECTORS.items())
    return b"3 3\n" + b"".join(rows)


def read(content):
    Path("v").write_bytes(content)
    return {
        word: pytest.approx(x.tolist()) for word, x in read_vectors("v", lambda w, _: w).items()
    }


@pytest.mark.parametrize(
    "content",
    [
        ROWS.encode(),
        f"3 3\n{ROWS}".encode("utf-16"),
        f"3 3\n{ROWS}".replace("\n", "\r\n").replace(" ", "\t").encode("utf-8-sig"),
        binary(b"\n"),
        gzip.compress(binary(b"")),
    ],
    ids=range(5),
)
def test_forms_of_one_file(content, caplog):
    assert read(content) == VECTORS and not caplog.text


@pytest.mark.parametrize("header", [b"", b"4 3\n"])
@pytest.mark.parametrize(
    "row", [b"caf\xc3 1 2 3", b"  1 2 3", b"x 1 nan 3", b"x 1 2", b"x 1 2 3 4", b"x 1 2 1e99"]
)
def test_a_broken_row_is_skipped_and_counted_even_if_it_is_the_first(header, row, caplog):
    assert read(header + row + b"\n" + ROWS.encode()) == VECTORS
    assert f"v:{1 + bool(header)}: skipped 1 row" in caplog.text


def test_the_header_is_held_to(caplog):
    assert (
        len(read(binary(b"\n")[:-5])) == 2 and "promises 3 vectors, but there are 2" in caplog.text
    )
    with pytest.raises(DepparseError, match=r"v:2: .*300 numbers, as the header says"):
        read(f"3 300\n{ROWS}".encode())
    with pytest.raises(DepparseError, match=r"a fastText model; give the \.vec"):
        read(b"\xba\x16\x4f\x2f\x0c\0\0\0")
