"""The examples in the README and the manual run as they stand."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import depparse
from tests.samples import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    )


@pytest.fixture(autouse=True)
def samples(empty_folder):
    Path("data").mkdir()
    for path in (ROOT / "data").glob("sample*"):
        shutil.copy(path, "data")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_python_examples(page, capsys):
    names = {}
    for code in blocks(page, "python"):
        exec(code, names)
    assert capsys.readouterr().out


def test_the_tasks_print_what_their_comments_say(capsys):
    names = {}
    for code in blocks(ROOT / "docs" / "tasks.md", "python"):
        exec(code, names)
        printed = capsys.readouterr().out.splitlines()
        assert printed == (re.findall(r"^# (.*)", code, re.MULTILINE) or printed) != []


@pytest.mark.parametrize("page", ["README.md", "docs/tasks.md"])
def test_shell_examples(page):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    lines = [line for block in blocks(ROOT / page, "sh") for line in block.splitlines()]
    script = "\n".join(line for line in lines if not line.startswith(("pip ", "make ")))
    output = subprocess.check_output(
        ["bash", "-eo", "pipefail", "-c", script], env=os.environ | {"PATH": path}
    )
    assert b"Attachment" in output and (b"\tnsubj\t" in output) == (page == "README.md")
    assert "\tnsubj\t" in Path("words.tsv").read_text("utf-8")
    assert not Path("model.depparse").exists()  # which would hide the bundled model


def test_all_that_is_public_is_described():
    page = (ROOT / "docs" / "library.md").read_text("utf-8")
    methods = [name for name in vars(depparse.Parser) if not name.startswith("_")]
    assert [name for name in [*depparse.__all__, *methods] if f"`{name}" not in page] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
