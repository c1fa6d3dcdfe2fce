"""The HTML pages in headless Chromium. `make test-browser` runs these."""

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

import depparse
from tests.samples import sentence


@pytest.fixture
def visit():
    """Opens a file, and fails on any script error, dialog or request for another resource."""
    found = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    assert found, "install Chromium, and put it on the PATH"
    trouble = []
    with sync_playwright() as playwright:
        arguments = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"]
        page = playwright.chromium.launch(executable_path=found, args=arguments).new_page()
        page.on("pageerror", trouble.append)
        page.on("dialog", lambda dialog: (trouble.append(dialog), dialog.dismiss()))
        page.on(
            "request",
            lambda r: r.is_navigation_request() or r.url.startswith("data:") or trouble.append(r),
        )

        def open_page(name):
            page.goto(Path(name).resolve().as_uri())
            return page

        yield open_page
    assert not trouble


def test_words_show_as_text_and_do_not_overlap(visit):
    forms = ["<img src=x onerror=alert(1)>", "WWWWWWWW", "我們喜歡音樂", "I", "&amp;"] * 12
    depparse.write(depparse.load().parse([forms]), "page.html", format="html")
    page = visit("page.html")
    words = page.locator('svg text[font-size="15"]')
    assert words.all_text_contents() == forms
    boxes = words.evaluate_all("all => all.map(word => [word.getBBox().x, word.getBBox().width])")
    assert all(x + width <= boxes[k + 1][0] for k, (x, width) in enumerate(boxes[:-1]))
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), (
        "only figures scroll"
    )


def test_the_report_filters_errors_by_relation(run, visit):
    right = sentence('a/X/2/nsubj b/X/0/root c/X/2/o"bj')
    depparse.write([right] * 4, "gold")
    wrong = ['a/X/3/nsubj b/X/0/root c/X/2/o"bj', *["a/X/2/nsubj b/X/0/root c/X/2/obl"] * 2]
    depparse.write([right, *map(sentence, wrong)], "predicted")
    run("eval", "gold", "predicted", "--html", "report.html")
    page = visit("report.html")
    assert (
        page.locator("img").evaluate_all("all => all.map(each => each.naturalWidth > 0)")
        == [True] * 2
    )
    for relation, shown in (("nsubj", 1), ('o"bj', 2), ("any", 3)):
        page.select_option("#relation", relation)
        assert page.locator("section:visible").count() == int(page.inner_text("#shown")) == shown
    gold, predicted = (
        figure.bounding_box() for figure in page.locator("section").first.locator("figure").all()
    )
    assert gold["x"] + gold["width"] <= predicted["x"], "side by side"
