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
    expect(page.locator("#status")).to_have_text("2 sentences.")
    return page


def parse(page, text, said="sentence"):
    page.fill("#text", text)
    with page.expect_response("**/page/parses"):
        page.click("#ask button")
    expect(page.locator("#status")).to_contain_text(said)


def download(page, name):
    with page.expect_download() as started:
        page.click(f'a[download="{name}"]')
    return Path(started.value.path()).read_bytes()


def test_by_keyboard_alone(page):
    page.focus("#text")
    page.keyboard.type("I saw the man with the telescope.")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#status")).to_have_text("1 sentence.")
    expect(page.locator("svg")).to_contain_text("nsubj")
    for key in ("Tab", "Tab", "Tab", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator("tbody tr:visible")).to_have_count(8)
    page.keyboard.press("ArrowRight")
    expect(page.locator("pre:visible")).to_contain_text("# text = I saw")
    page.keyboard.press("ArrowRight")
    expect(page.locator("tbody tr:visible").first).to_contain_text("Isawthe man")
    for key in ("ArrowRight", *["Tab"] * 10, "Enter"):
        page.keyboard.press(key)
    expect(page.locator("details svg").first).to_be_visible()
    assert page.locator('details svg [fill="#c4161c"]').count()
    expect(page.locator(".differences li").first).to_contain_text("“telescope” is")


def test_doubtful_arcs_are_marked(page):
    parse(page, "Time flies like an arrow fruit flies like a banana old man boats")
    probabilities = map(float, page.locator(".table td:last-child").all_text_contents())
    doubtful = sum(chance < 0.8 for chance in probabilities)
    assert page.locator("[stroke-dasharray]").count() == page.locator(".table .doubtful").count()
    assert page.locator(".table .doubtful").count() == doubtful > 0


def test_markup_stays_text_and_downloads_equal_the_commands_output(page, run):
    parse(page, MARKUP)
    page.locator("summary").first.click()
    expect(page.locator("details svg").first).to_be_visible()
    assert " ".join(page.locator("#sentences > section > h2 bdi").all_text_contents()) == MARKUP
    assert page.locator("main img, main script").count() == 0
    for format in ("conllu", "csv", "svg"):
        expected = run(
            "parse", "-men", "--input=text", "--confidence", "--format", format, input=MARKUP
        )
        assert download(page, f"parses.{format}") == expected.stdout_bytes


def test_right_to_left_on_a_narrow_screen(page):
    page.set_viewport_size({"width": 340, "height": 700})
    parse(page, "הילדה הקטנה קראה אתמול ספר ארוך מאוד בגינה של סבתא")
    words = page.locator('svg text[font-size="15"]')
    first, second = (words.nth(k).bounding_box() for k in (0, 1))
    assert second["x"] < first["x"] and 0 < first["x"] < 340
    for view in ("tree", "table", "conllu", "triples"):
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


def test_each_model_has_an_example_and_the_users_text_stays(page):
    page.select_option("#model", "pt")
    expect(page.locator("h2").first).to_contain_text("A ponte")
    expect(page.locator(".triples tbody").last).to_contain_text("A Ananão pintarama casa")
    page.select_option("#model", "en")
    parse(page, "Ela gosta do livro que o irmão lhe deu.", said="does not look like")
    page.select_option("#model", "pt")
    expect(page.locator("#status")).to_have_text("1 sentence.")
    page.check('[value="table"]')
    expect(page.locator("tbody tr:visible").nth(2)).to_have_text("3–4do")


def test_long_sentences_fit_and_details_come_when_asked(page):
    parse(page, "The owner of the old mill, who had seen it all before, " * 4 + "left.")
    for width in (1280, 360):
        page.set_viewport_size({"width": width, "height": 700})
        fits = "const x = document.querySelector('figure.tree'); x.scrollWidth <= x.clientWidth"
        for _ in range(100):
            if page.evaluate(f"{{{fits}}}"):
                break
            page.wait_for_timeout(200)
        assert page.evaluate(f"{{{fits}}}")
    for name, text in (("punctuation", "punct"), ("probabilities", "det 0.")):
        expect(page.locator("svg")).not_to_contain_text(text)
        page.check(f'[name="{name}"]')
        expect(page.locator("svg")).to_contain_text(text)


def test_drawing_again_parses_nothing_and_closes_nothing(page):
    parse(page, "I saw the man with the telescope.")
    page.click("summary")
    expect(page.locator("details svg").first).to_be_visible()
    asked = []
    page.on("request", lambda request: asked.append(request.url.rpartition("/")[2]))
    page.check('[name="probabilities"]')
    expect(page.locator("details svg").first).to_contain_text("det 0.")
    with page.expect_response("**/page/drawings"):
        page.set_viewport_size({"width": 400, "height": 700})
    expect(page.locator('details svg [fill="#c4161c"]').first).to_be_visible()
    assert set(asked) == {"drawings"}
    expect(page.locator("h2").first).to_contain_text("probability that all heads are right")


def test_back_keeps_the_model_and_the_text(page):
    page.select_option("#model", "pt")
    parse(page, "Ela gosta do livro.", said="1 sentence.")
    page.goto("about:blank")
    page.go_back()
    expect(page.locator("h2").first).to_contain_text("Ela gosta")
    expect(page.locator("#model")).to_have_value("pt")


def test_an_empty_reply_from_a_proxy_is_explained(page):
    page.route("**/page/parses", lambda route: route.fulfill(status=504, body=""))
    parse(page, "It fell.", said="HTTP 504")


def test_the_triples_can_be_downloaded(page, run):
    parse(page, text := "Ann and Bob sold the car.", said="1 sentence.")
    expected = run("extract", "triples", "-m", "en", "--confidence", "--format=csv", input=text)
    assert download(page, "triples.csv") == expected.stdout_bytes


def test_it_chooses_the_language(page):
    page.select_option("#model", "auto")
    parse(page, "Ela gosta do livro que o irmão lhe deu.", said="1 sentence in Portuguese.")
    page.locator("summary").click()
    expect(page.locator("details svg").first).to_be_visible()
    parse(page, "Wczoraj kupiłem nowy rower i pojechałem nim do pracy.", said="in Polish")


def test_the_search_box(page):
    def find(request, said):
        page.fill("#request", request)
        page.keyboard.press("Enter")
        expect(page.locator("#found")).to_contain_text(said)

    parse(page, "It rained. Mia sold the car <b>.", said="2 sentences")
    find("V [lemma=sell]; V -[obj]-> O", "1 match.")
    assert page.locator("#concordance mark").all_text_contents() == ["sold", "car"]
    expect(page.locator("#concordance")).to_contain_text("<b>")
    expect(page.locator("#sentences > section:visible")).to_have_count(1)
    find("V -[dobj]-> O", "the nearest is 'obj'")
    find("V [upos", "column 8")
    page.fill("#request", "")
    expect(page.locator("#sentences > section:visible")).to_have_count(2)
