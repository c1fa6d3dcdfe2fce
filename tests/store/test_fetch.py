"""The catalogue, downloads and `train --treebank`, against our own server on loopback."""

import hashlib
import http.server
import json
import shutil
import socket
import struct
import subprocess
import threading
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

import depparse
from depparse.store.catalogue import download
from depparse.store.catalogue import treebanks as known
from depparse.training import treebanks as treebank_training
from tests.samples import TEST, TRAIN

TINY = ["--epochs=2", "--width=32", "--layers=1"]
NOW = 784_111_777  # Sun, 06 Nov 1994 08:49:37 GMT


class Handler(http.server.BaseHTTPRequestHandler):
    """Serves a folder, after playing out the server's list of faults."""

    def do_GET(self):
        self.server.asked.append(self.path)
        self.server.logins.append(self.headers["Authorization"])
        fault = self.server.faults.pop(0) if self.server.faults else None
        file = self.server.folder / urlsplit(self.path).path.lstrip("/")
        if fault == "reset":
            self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            self.connection.close()
        elif fault == "moved":
            self.send_response(302)
            self.send_header("Location", f"http://localhost:{self.server.server_port}{self.path}")
            self.end_headers()
        elif fault == "come back then":
            self.send_response_only(503)
            self.send_header("Date", "Sun, 06 Nov 1994 08:49:37 GMT")
            self.send_header("Retry-After", "Sun, 06 Nov 1994 08:50:07 GMT")
            self.end_headers()
        elif fault == "silence":
            self.rfile.read(1)
        elif isinstance(fault, int) or not file.is_file():
            self.send_response(fault or 404)
            self.send_header("Retry-After", "7")
            self.end_headers()
        else:
            self.send_response(200)
            if fault != "short, unsaid":
                self.send_header("Content-Length", str(file.stat().st_size))
            self.end_headers()
            self.wfile.write(file.read_bytes()[: 10 if fault else None])

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.folder, server.faults, server.asked, server.pauses = tmp_path / "served", [], [], []
        server.logins = []
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        monkeypatch.setenv("DEPPARSE_MIRROR", server.address)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        clock = SimpleNamespace(sleep=server.pauses.append, time=lambda: NOW)
        monkeypatch.setattr("urllib3.util.retry.time", clock)
        yield server
        server.shutdown()


@pytest.fixture
def wolof(server, monkeypatch):
    """The sample in its place, with two training files and no dev file."""
    (folder := server.folder / "owner" / "repository" / "tag").mkdir(parents=True)
    for part, path in (("train-a", TRAIN), ("train-b", TRAIN), ("test", TEST)):
        shutil.copy(path, folder / f"wo_wtb-ud-{part}.conllu")
    files = {
        path.name: subprocess.check_output(["git", "hash-object", path], text=True).strip()
        for path in sorted(folder.iterdir())
    }
    files["wo_wtb-ud-test.conllu"] = hashlib.sha256(TEST.read_bytes()).hexdigest()
    entry = known.Treebank(
        "wo_wtb", "Sample", "CC BY-NC 4.0", "us", "owner/repository/tag", files, "Wolof", 9, True
    )
    entries = known.catalogue() | {"wo_wtb": entry}
    del entries["wo_wtb@r2.16"]
    for module in (known, treebank_training):
        monkeypatch.setattr(module, "catalogue", lambda: entries)
    return folder


def test_a_language_is_trained_scored_installed_and_found(run, server, wolof):
    assert "depparse train --treebank wo`" in run("parse", "-m", "wo", status=1).stderr
    said = run("train", "--treebank", "wo", *TINY).stderr
    assert (
        said.index("forbids commercial use") < said.index("training kind") < said.index("raw text")
    )
    assert "parse -m wo`" in said and not Path("model.depparse").exists()
    Path("wo").mkdir()
    for name in ("wo", "Wolof", "wo_wtb"):
        assert "\troot\t" in run("parse", "-m", name, input="It fell.").stdout
    facts = depparse.load("wo").info()
    assert facts["sentences"] == 2 * len(list(depparse.read(TRAIN)))
    assert facts["licence"].startswith("CC BY-NC") and facts["credit"] == "Sample, us"
    report = json.loads(run("eval", TEST, "-m", "wo", "--raw", "--json").stdout)
    assert facts["scores"]["LAS"] == round(report["metrics"]["LAS"]["f1"], 2)
    assert all(word in run("models").stdout for word in ("Wolof", "CC BY-NC", "Japanese"))

    run("train", "--treebank", "wolof", "--kind=c", "-o", "other")
    assert len(server.asked) == 3 and depparse.load("wo").info()["kind"] == "neural"


@pytest.mark.parametrize("fault", ["reset", "silence", "short", "short, unsaid", 429, 503])
def test_a_passing_fault_is_waited_out(run, server, wolof, fault, monkeypatch):
    monkeypatch.setattr(download, "TIMEOUT_SECONDS", 1)
    server.faults = [fault, 500, "reset"]
    assert "Licence: CC BY-NC" in run("fetch", "wo").stdout
    assert Path("data/wo_wtb/wo_wtb-ud-test.conllu").read_bytes() == TEST.read_bytes()
    # The server asks for 7 seconds. Other pauses double, from none.
    assert server.pauses == {"short, unsaid": [7, 2], 429: [7, 7, 4], 503: [7, 7, 4]}.get(
        fault, [7, 4]
    )


def test_a_failed_download_leaves_no_file_and_a_damaged_one_is_got_again(run, server, wolof):
    server.faults = ["short"] * 6
    assert "IncompleteRead" in run("fetch", "wo", status=1).stderr and len(server.asked) == 6
    (first := wolof / "wo_wtb-ud-test.conllu").write_bytes(b"other")
    assert "checksum" in run("fetch", "wo", status=1).stderr and len(server.asked) == 8
    first.unlink()
    assert "HTTP 404" in run("fetch", "wo", status=1).stderr and len(server.asked) == 9
    assert not list(Path("data/wo_wtb").iterdir())
    shutil.copy(TEST, first)
    (own := Path("data/wo_wtb") / first.name).write_bytes(b"damaged")
    run("fetch", "wo")
    assert own.read_bytes() == TEST.read_bytes()


def test_retry_after_may_be_a_date(run, server, wolof):
    server.faults = ["come back then"]
    run("fetch", "wo")
    assert server.pauses == [30]


def test_a_mirrors_password_is_sent_and_not_forwarded_to_another_host(
    run, server, wolof, monkeypatch
):
    monkeypatch.setenv("DEPPARSE_MIRROR", server.address.replace("//", "//kim:a%40b@"))
    server.faults = ["moved"]
    run("fetch", "wo")
    assert server.logins[:3] == ["Basic a2ltOmFAYg==", None, "Basic a2ltOmFAYg=="]


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ("vi", "vi_vtb@r2.16"),
        ("Wolof", "wo_wtb@r2.16"),
        ("vi_vtb", "vi_vtb"),
        ("en", "en_ewt"),
        ("nb", "no_bokmaal"),
        ("nno", "no_nynorsk"),
        ("ger", known.named("de").name),
    ],
)
def test_a_languages_code_means_the_current_release(code, name):
    assert known.named(code).name == name


def test_the_proxy_variables_are_honoured(run, server, wolof, monkeypatch):
    monkeypatch.setenv("http_proxy", server.address)
    monkeypatch.setenv("no_proxy", "elsewhere")
    run("fetch", "wo")
    assert server.asked[0].startswith(f"{server.address}/owner/")  # as a proxy is asked


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("de", "de_gsd"),
        ("german", "de_gsd"),
        ("UD_German-HDT", "de_hdt"),
        ("Ancient Greek", "grc_p"),
        ("oc", "oc_ttb"),
        ("wo_wtb@r2.16", "wo_wtb@r2.16"),
        ("zh_gsd", "zh_gsd@r2.16"),
    ],
)
def test_names(given, name):
    assert treebank_training.for_training(given).name.startswith(name)


def test_the_open_genres_of_gum(run, server, monkeypatch):
    def document(genre):
        return f"# newdoc id = GUM_{genre}_a\n1\t{genre}\t_\t_\t_\t_\t0\troot\t_\t_\n\n"

    whole = known.named("en_gum")
    text = "".join(map(document, ["academic", "fiction", "news", "whow", "reddit"])).encode()
    (server.folder / whole.path).mkdir(parents=True)
    for name in whole.files:
        (server.folder / whole.path / name).write_bytes(text)
        monkeypatch.setitem(whole.files, name, hashlib.sha256(text).hexdigest())
    assert "Licence: CC BY-SA 4.0" in run("fetch", "en_gum_open").stdout
    for part in ("train", "dev", "test"):
        written = Path(f"data/en_gum_open/en_gum_open-ud-{part}.conllu").read_text()
        assert written == document("academic") + document("news")
    assert known.named("en").name == "en_ewt" and known.named("UD_English-GUM").name == "en_gum"


def test_a_treebanks_own_licence_is_downloaded_and_shown(run, server, monkeypatch):
    treebank = known.named("de_hdt")
    assert "academic use only" in treebank.terms
    for name in list(treebank.files):
        monkeypatch.delitem(treebank.files, name)
    assert "read the licence at https://" in run("fetch", "de_hdt").stderr
    (server.folder / treebank.path).mkdir(parents=True)
    (server.folder / treebank.path / "LICENSE.txt").write_text("Free trees.\n\nNot the text.\n")
    assert "says:\n    Free trees.\n    Not the text." in run("fetch", "de_hdt").stdout


def test_the_listing_and_near_misses(run):
    listing = run("fetch").stdout
    assert "non-commercial" in listing and listing.count("UD_") > 155
    assert "en_ewt" in run("fetch", "klingon", status=2).stderr
    assert "German" in run("train", "--treebank", "germn", status=2).stderr
    assert "did you mean pt" in run("parse", "-m", "pt-BR", status=1).stderr


def test_the_pins_and_the_wsj_split_match_the_real_files(run, server, treebanks):
    names = "en_ewt fr_sequoia la_perseus tr_imst vi_vtb wo_wtb zh_gsd wsj pt_bosque".split()
    for name in names:
        shutil.copytree(treebanks / name, server.folder / known.named(name).path)
        run("fetch", name)
    for path in (treebanks / "wsj").glob("wsj-*"):
        assert (Path("data/wsj") / path.name).read_bytes() == path.read_bytes(), path.name
