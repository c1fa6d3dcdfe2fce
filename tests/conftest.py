import functools
import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import depparse
from depparse.cli import main
from tests.samples import TEST, corpus_for

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    monkeypatch.delenv("DEPPARSE_MODEL", raising=False)


@pytest.fixture
def gold():
    return list(depparse.read(TEST))


@pytest.fixture(scope="session")
def tiny_encoder(tmp_path_factory):
    from scripts.testing.tiny_encoder import write_tiny_encoder

    return write_tiny_encoder(tmp_path_factory.mktemp("encoders") / "tiny")


@pytest.fixture(scope="session")
def trained(request):
    """Gives a parser of any kind, trained on the sample."""

    @functools.cache
    def parser_of(kind):
        options = {}
        if kind == "transformer":
            options = {"encoder": request.getfixturevalue("tiny_encoder"), "epochs": 80, "jobs": 1}
        return depparse.train(depparse.read(corpus_for(kind)), kind=kind, **options)

    return parser_of


@pytest.fixture(scope="session")
def model_file(trained, tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "c.depparse"
    trained("c").save(path)
    return path


@pytest.fixture(scope="session")
def run():
    def invoke(*arguments, input=None, status=0):
        result = CliRunner().invoke(
            main, list(map(str, arguments)), input, catch_exceptions=False, prog_name="depparse"
        )
        assert result.exit_code == status, result.stderr
        return result

    return invoke


_DATA = os.environ.get("DEPPARSE_DATA") and Path(os.environ["DEPPARSE_DATA"]).resolve()


@pytest.fixture(scope="session")
def treebanks():
    if not _DATA:
        pytest.skip("DEPPARSE_DATA is not set")
    return _DATA


@pytest.fixture(scope="session")
def reference(treebanks):
    """Other projects' test files, kept in a folder beside the treebanks."""
    if not (treebanks.parent / "reference").is_dir():
        pytest.skip("there is no reference folder beside DEPPARSE_DATA")
    return treebanks.parent / "reference"


@pytest.fixture
def english(monkeypatch):
    """For a test of what one named model does, where the default would choose among them."""
    monkeypatch.setenv("DEPPARSE_MODEL", "en")
