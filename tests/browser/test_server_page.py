"""The page of `depparse serve`."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from scripts.common.servers import serving
from tests.samples import ROOT

expect.set_options(timeout=120_000)
MARKUP = '<img src=x onerror=alert(1)> </svg><script>alert(2)</script> &amp; "q" =1+1'


@pytest.fixture(scope="module")
def server():
    with serving(
        "-m", "en", "-m", ROOT / "tests/models-of-releases/format-1/treegram.depparse"
    ) as x:
        yield x


@pytest.fixture
def page(server, visit):
    page = visit(server.url)
    expect(page.locator("option").first).to_have_text("English (en)")
    return page


def parse(page, text, said="sentence"):
    page.fill("#text", text)
    page.click("button")
    expect(page.locator("#status")).to_contain_text(said)


def download(page, name):
    with page.expect_download() as started:
        page.click(f'a[download="{name}"]')
    return Path(started.value.path()).read_bytes()


def test_by_keyboard_alone(page):
    page.focus("#text")
    page.keyboard.type("I saw the man with the telescope.")
    page.keyboard.press("Control+Enter")
    expect(page.locator("svg")).to_contain_text("nsubj")
    for key in ("Tab", "Tab", "Tab", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator("tbody tr:visible")).to_have_count(8)
    page.keyboard.press("ArrowRight")
    expect(page.locator("pre:visible")).to_contain_text("# text = I saw")
    for key in ("ArrowRight", *["Tab"] * 5, "Enter"):
        page.keyboard.press(key)
    expect(page.locator("details svg").first).to_be_visible()
    assert page.locator('details svg [fill="#c4161c"]').count()


def test_doubtful_arcs_are_marked(page):
    parse(page, "Time flies like an arrow fruit flies like a banana old man boats")
    probabilities = map(float, page.locator("td:last-child").all_text_contents())
    doubtful = sum(chance < 0.7 for chance in probabilities)
    assert page.locator("[stroke-dasharray]").count() == page.locator(".doubtful").count()
    assert page.locator(".doubtful").count() == doubtful > 0


def test_markup_stays_text_and_downloads_equal_the_commands_output(page, run):
    parse(page, MARKUP)
    page.locator("summary").first.click()
    expect(page.locator("details svg").first).to_be_visible()
    assert " ".join(page.locator("#sentences > section > h2 bdi").all_text_contents()) == MARKUP
    assert page.locator("main img, main script").count() == 0
    for format in ("conllu", "csv", "svg"):
        expected = run("parse", "--input=text", "--confidence", "--format", format, input=MARKUP)
        assert download(page, f"parses.{format}") == expected.stdout_bytes


def test_right_to_left_on_a_narrow_screen(page):
    page.set_viewport_size({"width": 340, "height": 700})
    parse(page, "הילדה הקטנה קראה אתמול ספר ארוך מאוד בגינה של סבתא")
    words = page.locator('svg text[font-size="15"]')
    first, second = (words.nth(k).bounding_box() for k in (0, 1))
    assert second["x"] < first["x"] and 0 < first["x"] < 340
    for view in ("tree", "table", "conllu"):
        page.check(f'[value="{view}"]')
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_other_models_and_errors(page):
    portuguese = "As crianças brincavam no jardim enquanto os pais conversavam sobre as férias. "
    parse(page, portuguese * 12, said="does not look like")
    page.select_option("#model", "treegram")
    parse(page, "The goat found a key.", said="1 sentence.")
    assert "NP" in page.text_content("svg") and page.locator("summary").count() == 0
    parse(page, "a " * 11_000, said="up to 20,000 characters")
    expect(page.locator("#results")).to_be_hidden()
