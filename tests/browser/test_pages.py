"""The HTML pages in headless Chromium. `make test-browser` runs these."""

import depparse
from tests.samples import oldest_release, sentence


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


def test_the_chart_works_by_keyboard_and_on_a_phone(run, visit):
    models = "-m", oldest_release("c"), "-m", "en"
    run("explain", "The owner sold </script> the ferry", *models, "--html", "chart.html")
    page = visit("chart.html")
    first, second = page.locator("article").all()
    assert first.bounding_box()["y"] == second.bounding_box()["y"], "side by side"
    words = second.locator(".matrix tr").count() - 1
    assert second.locator(".chart button").count() == words * (words + 1) // 2

    page.keyboard.press("Tab")
    while not page.evaluate("document.activeElement.matches('.chart button')"):
        page.keyboard.press("Tab")
    for key in ("ArrowRight", "ArrowRight", "ArrowDown"):
        page.keyboard.press(key)
    assert first.locator(".detail h3").inner_text() == "Cell [2, 4]"
    assert "[2, 3] and [3, 4] are concatenated at “sold”" in first.locator(".detail").inner_text()
    assert first.locator(".part").count() == 2

    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.press("End")
    steps = first.locator(".step").count()
    assert first.locator(".detail h3").inner_text().startswith(f"Step {steps} of {steps}: [1, ")
    assert first.locator(".done").count() == steps

    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    second.get_by_role("button", name="Next").click()
    assert second.locator(".detail h3").inner_text().startswith("Step 2 of")
