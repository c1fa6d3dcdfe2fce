import functools
import hashlib
import http.server
import shutil
import threading
from pathlib import Path

import pytest

from depparse.corpus import fetch

CONTENT = b"1\tHi\t_\tX\t_\t_\t0\troot\t_\t_\n\n"


@pytest.fixture
def served(tmp_path, monkeypatch):
    """A folder that a loopback server offers as the mirror."""
    folder = tmp_path / "served"
    folder.mkdir()
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        monkeypatch.setenv("DEPPARSE_MIRROR", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield folder
        server.shutdown()


@pytest.fixture
def tiny(served, monkeypatch):
    files = {"tiny.conllu": hashlib.sha256(CONTENT).hexdigest()}
    entry = fetch.Treebank("Tiny", "CC0", "its makers", "v1", files)
    monkeypatch.setattr(fetch, "catalogue", lambda: {"tiny": entry})
    (served / "v1").mkdir()
    return served / "v1" / "tiny.conllu"


def test_fetch_downloads_once_and_shows_the_licence(run, tiny):
    tiny.write_bytes(CONTENT)
    assert "Licence: CC0" in run("fetch", "tiny").stdout
    assert Path("data/tiny/tiny.conllu").read_bytes() == CONTENT
    tiny.unlink()
    run("fetch", "tiny")


def test_a_missing_or_altered_download_leaves_no_file(run, tiny):
    assert "cannot download" in run("fetch", "tiny", status=1).stderr
    tiny.write_bytes(CONTENT + b"\n")
    assert "checksum" in run("fetch", "tiny", status=1).stderr
    assert not list(Path("data/tiny").iterdir())


def test_fetch_lists_the_treebanks_and_refuses_others(run):
    assert "non-commercial" in run("fetch").stdout
    assert "en_ewt" in run("fetch", "klingon", status=2).stderr


def test_the_pins_and_the_wsj_split_match_the_real_files(run, served, treebanks):
    for name, treebank in fetch.catalogue().items():
        shutil.copytree(treebanks / name, served / treebank.path)
        run("fetch", name)
    for path in (treebanks / "wsj").glob("wsj-*"):
        assert (Path("data/wsj") / path.name).read_bytes() == path.read_bytes(), path.name
