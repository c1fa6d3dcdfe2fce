"""The examples in the README and the manual run as they stand, and print what they show.

An example is a fenced block of sh or python. A fenced block of text right after it is its output.
"""

import io
import os
import re
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

import pytest

import depparse
from tests.samples import ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
EXAMPLE = re.compile(r"^```(sh|python)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.S | re.M)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def run_shell(code):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    script = "\n".join(line for line in code.splitlines() if not line.startswith("pip "))
    command = ["bash", "-eo", "pipefail", "-c", script]
    return subprocess.check_output(command, env=os.environ | {"PATH": path}, encoding="utf-8")


def run_python(code, names):
    with redirect_stdout(io.StringIO()) as output:
        exec(code, names)
    return output.getvalue()


def outputs(page):
    """For each example, its match and what it prints. A page's examples build on each other."""
    names = {}
    for example in EXAMPLE.finditer(page.read_text("utf-8")):
        language, code = example[1], example[2]
        yield example, run_shell(code) if language == "sh" else run_python(code, names)


def run_examples(page):
    printed = ""
    for example, output in outputs(page):
        if example[3] is not None:
            assert output.rstrip() == example[3].rstrip() != ""
        printed += output
    assert not Path("model.depparse").exists()  # which would hide the bundled model
    return printed


@pytest.fixture(autouse=True)
def samples(empty_folder):
    Path("data").mkdir()
    for path in (ROOT / "data").glob("sample*"):
        shutil.copy(path, "data")


WITH_OWN_TEST = [ROOT / "README.md", ROOT / "docs" / "tutorial.md"]
WITH_EXAMPLES = [page for page in PAGES if EXAMPLE.search(page.read_text("utf-8"))]


@pytest.mark.parametrize("page", sorted({*WITH_EXAMPLES} - {*WITH_OWN_TEST}), ids=name_of)
def test_examples(page):
    assert run_examples(page)


def test_the_readme_parses_trains_and_scores():
    printed = run_examples(ROOT / "README.md")
    assert "Attachment" in printed and "\tnsubj\t" in printed
    assert "\tnsubj\t" in Path("words.tsv").read_text("utf-8")


def test_the_tutorial_makes_a_table_and_the_picture_that_it_shows():
    run_examples(ROOT / "docs" / "tutorial.md")
    assert "\tnsubj\t" in Path("words.tsv").read_text("utf-8")
    assert Path("parse.svg").read_bytes() == (ROOT / "docs" / "parse.svg").read_bytes()


def test_all_that_is_public_is_described():
    page = (ROOT / "docs" / "reference" / "library.md").read_text("utf-8")
    methods = [name for name in vars(depparse.Parser) if not name.startswith("_")]
    assert [name for name in [*depparse.__all__, *methods] if f"`{name}" not in page] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (path, anchor)


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page for page in PAGES[1:] if f"({name_of(page)})" not in readme] == []
