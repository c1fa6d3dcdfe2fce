"""HTML, Markdown and XML give their prose."""

import subprocess
import sys
from pathlib import Path

import pytest

from depparse import DepparseError
from depparse.io.documents.html import visible_text
from tests.io.reading import text_of


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("<title>T</title><h1>A</h1><p>un<b>break</b>able &eacute;&#x21;", "A\n\nunbreakable é!"),
        ("<ul><li>a<li hidden>b<li>c</ul>d\n  e<br>f<br><br>g", "a\n\nc\n\nd e\nf\n\ng"),
        ("a<script>if (1 < 2) '<p>'</script><!-- b --> <i style='display: none'>c</i>d", "a d"),
        ("<table><tr><td>a<td>b</table><pre>c\n d</pre>", "a\n\nb\n\nc\n d"),
        ("<ruby>漢<rt>かん</ruby>字<![odd[ x ]]><a href='cut", "漢字"),
        ("<table><colgroup hidden><tr hidden><td><i>x<tr><td>a</table>", "a"),
        ("<dl><dt hidden><em>x<dd>a</dl><svg><g><div>b", "a\n\nb"),
        ("<head><script src='x'/><noscript><p>Turn it on</noscript></head><p>a", "a"),
        ("<div>" * 3000 + "a", "a"),
    ],
    ids=range(9),
)
def test_visible_text(page, text):
    assert visible_text(page) == text


def test_text_after_a_large_inline_image():
    assert text_of("a.html", f"<p>a<img src='data:,{'x' * 300_000}'><p>b") == "a\n\nb"


@pytest.mark.parametrize(
    ("head", "saved", "text"),
    [
        ('<meta charset="iso-8859-1">', "cp1252", "“Café”"),
        ('<meta charset="windows-1252">', "utf-8", "“Café”"),
        ('<meta charset="utf-8">', "utf-16", "“Café”"),
        ('<meta charset="no-such">', "utf-8", "“Café”"),
        ('<meta charset="x-sjis">', "cp932", "①猫"),
        ('<meta charset="ks_c_5601-1987">', "cp949", "똠방"),
        ("<meta charset=tis-620>", "cp874", "“แมว”"),
        ('<!-- <meta charset="latin1"> --><meta charset="koi8">', "koi8-r", "кот"),
        ('<script>"<meta charset=latin1>"</script><meta charset=x-cp1251>', "cp1251", "кот"),
        ('<meta content="text/html; charset=gb2312" http-equiv=Content-Type>', "gb18030", "猫㐀"),
    ],
)
def test_a_pages_charset(head, saved, text):
    assert text_of("page", f"<!DOCTYPE html>{head}<p>{text}".encode(saved)) == text


README = """---
title: Tool
---
Tool [![build](https://a.org/b.svg)](https://a.org)
====

> [!NOTE]
> It is *very* fast[^1], says
> [the guide][g].

```sh
pip install tool
```

    indented code

- [x] Run `tool` &amp; wait\\!
<!-- hidden -->

https://a.org/demo

[g]: https://a.org/guide
[^1]: On a good day.
"""


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_markdown_is_prose_only(end):
    text = text_of("a.md", README.replace("\n", end).encode("utf-8-sig"))
    paragraphs = ["Tool", "It is very fast, says the guide.", "Run tool & wait!", "On a good day."]
    assert text.split("\n\n") == paragraphs


def test_prose_between_two_rules_is_not_front_matter():
    assert text_of("a.md", "---\n\nIt fell.\n\n---\nIt rose.") == "It fell.\n\nIt rose."


TEI = """<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE TEI SYSTEM "tei.dtd" [<!ENTITY who "Zoë">]>
<TEI><teiHeader><title>Not this</title></teiHeader><text><body>
  <head>One</head>
  <p><persName><forename>&who;</forename> <surname>Li</surname></persName> <choice>
      <sic>wakled</sic> <corr>walked</corr></choice><note>A note.</note> ho
    <lb break="no"/>me&mdash;un<hi>seen</hi>.</p>
  <lg><l>A line</l><l>and another</l></lg>
  <entry><term>Cat</term><gloss><![CDATA[<purrs>]]></gloss></entry>
</body></text></TEI>"""


def test_xml():
    assert text_of("a", TEI.encode("latin-1")).split("\n\n") == [
        *("One", "Zoë Li walked home—unseen.", "A note.", "A line\nand another", "Cat", "<purrs>")
    ]


def test_xml_loads_and_expands_nothing_unbounded():
    Path("secret").write_text("Hidden")
    with pytest.raises(DepparseError, match=r"a\.xml:2: this entity is in another file"):
        text_of("a.xml", '<!DOCTYPE a [<!ENTITY e SYSTEM "secret">]>\n<a>&e;</a>')
    entities = "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(10))
    with pytest.raises(DepparseError, match="amplification"):
        text_of("a.xml", f'<!DOCTYPE a [<!ENTITY e0 "{"ha" * 500}">{entities}]><a>&e10;</a>')


def test_broken_xml_names_its_line():
    with pytest.raises(DepparseError, match=r"a\.xml:3: .*mismatched tag.*--input html"):
        text_of("a.xml", "\n<a>\n<b></a>")


def test_nothing_is_imported_for_a_format_until_a_file_needs_it():
    libraries = {"selectolax", "webencodings", "markdown_it", "openpyxl", "lxml", "pypdfium2"}
    program = f"""import sys; from depparse.cli import main
main(["parse", sys.argv[1], "--only=tokens", "-qo", "out"], standalone_mode=False)
print(*sorted(sys.modules.keys() & {libraries | {"pyarrow"}}))"""
    for name, expected in [("a.csv", ""), ("a.md", "markdown_it selectolax")]:
        Path(name).write_text("text\nIt fell.\n")
        found = subprocess.check_output([sys.executable, "-c", program, name], text=True)
        assert found.strip() == expected
