"""UDPipe's interface, on a real server."""

import asyncio
import json
import os
import shutil
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlencode

import pytest
from udapi.core.document import Document
from udapi.core.root import Root
from udapi.tool.udpipeonline import UDPipeOnline

import depparse
from depparse import DepparseError
from depparse.io.writers.formats import as_text
from depparse.server.batching import Batcher, Task, conllu_of_each
from depparse.server.models import Models
from scripts.common.servers import serving
from tests.samples import TEST

TEXT = "The café didn't  open. We left\r\nat 5 & <b>waited</b>.\n\nNew one 😀\n"
ALL = {"tokenizer": "", "tagger": "", "parser": ""}
MULTIPART = {"Content-Type": "multipart/form-data; boundary=cut"}


@pytest.fixture(scope="module")
def server(model_file, tmp_path_factory):
    (folder := tmp_path_factory.mktemp("share") / "depparse" / "models").mkdir(parents=True)
    shutil.copy(model_file, folder / "wo_wtb.depparse")
    (folder / "broken.depparse").write_text("no model")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(folder.parent.parent))
        patch.setenv("no_proxy", "127.0.0.1")
        with serving("-m", "en", "-m", model_file, "--max-bytes=200000") as running:
            yield running


def ask(server, path="/process", body=None, headers=None):
    connection = server.connect()
    connection.request("GET" if body is None else "POST", path, body, headers or {})
    reply = connection.getresponse()
    text = reply.read().decode()
    connection.close()
    return reply.status, json.loads(text) if reply.status == 200 else text


def result(server, **fields):
    status, reply = ask(server, body=urlencode(fields))
    assert status == 200, reply
    return reply["result"]


def parts(data, upload=True):
    name = 'data"; filename="../a.txt' if upload else "data"
    fields = {name: data} | dict.fromkeys(ALL, b"")
    heading = '--cut\r\nContent-Disposition: form-data; name="{}"\r\n\r\n'
    body = b"".join(heading.format(k).encode() + v + b"\r\n" for k, v in fields.items())
    return body + b"--cut--\r\n"


def test_udapis_client(server):
    client = UDPipeOnline("english", server.url)
    bundled = "pt ja de es fr it nl ru zh ko tr id uk vi sv da no fi ro"
    assert client.list_models() == f"en c {bundled} wo_wtb".split()
    assert client.segment_text("It fell. We\nran.") == ["It fell.", "We ran."]
    root = Root()
    root.text = "Prices fell. We ran."
    first, second = client.tokenize_tag_parse_tree(root, resegment=True)
    assert [(n.lemma, n.upos, n.deprel) for n in first.descendants[:2]] == [
        ("price", "NOUN", "nsubj"),
        ("fall", "VERB", "root"),
    ]
    for node in second.descendants:
        node.upos, node.deprel = None, None
    client.tag_parse_tree(second)
    assert [(n.upos, n.deprel) for n in second.descendants[:2]] == [
        ("PRON", "nsubj"),
        ("VERB", "root"),
    ]
    document = Document()
    document.create_bundle().create_tree().text = "It fell. Really"
    client.process_document(document, ranges=True)
    assert [n.misc["TokenRange"] for n in document.nodes] == ["0:2", "3:7", "7:8", "9:15"]
    assert "\tnsubj\t" in client.perform_request(ALL | {"data": "The café fell."})


@pytest.mark.parametrize(
    ("fields", "options"),
    [
        (ALL, []),
        (ALL | {"model": "pt"}, ["-m", "pt"]),
        (ALL | {"tokenizer": "ranges"}, ["--offsets"]),
        (ALL | {"tokenizer": "presegmented;ranges"}, ["--input=lines", "--offsets"]),
        ({"tokenizer": "", "tagger": ""}, ["--only=tags"]),
        ({"tokenizer": "normalized_spaces"}, ["--only=tokens"]),
        ({"input": "horizontal", "tagger": "", "parser": ""}, ["--input=tokens"]),
    ],
)
def test_a_reply_equals_the_commands_output(server, run, fields, options):
    assert result(server, data=TEXT, **fields) == run("parse", *options, input=TEXT).stdout


def test_so_does_one_that_takes_many_turns(server, run, model_file):
    for name, model, text in (("en", "en", TEXT * 900), ("c", model_file, TEXT * 20)):
        expected = run("parse", "-m", model, input=text).stdout
        assert result(server, data=text, model=name, **ALL) == expected


@pytest.mark.parametrize(
    ("stages", "options"),
    [
        (["tagger", "parser"], []),
        (["tagger"], ["--only=tags", "--keep=head,deprel"]),
        (["parser"], ["--keep=lemma,upos,xpos,feats"]),
        ([], ["--only=tokens", "--keep=all"]),
    ],
)
def test_conllu_keeps_what_was_not_asked_for(server, run, stages, options):
    data = Path(TEST).read_text("utf-8").replace("\n", "\r\n")
    expected = run("parse", TEST, *options).stdout
    assert result(server, data=data, **dict.fromkeys(stages, "")) == expected


def test_a_tagger_is_not_offered_as_a_parser(trained):
    trained("x").save("tags.depparse")
    with serving("-m", "tags.depparse") as server:
        stages = ask(server, "/models")[1]["models"]
        assert (stages["tags"], stages["en"]) == (["tokenizer", "tagger"], list(ALL))
        assert "\tDET\t" in result(server, data="The dog", tokenizer="", tagger="")
        status, reason = ask(server, body=urlencode(ALL | {"data": "The dog"}))
        assert status == 400 and "only tags" in reason


def test_each_way_of_asking_gives_the_same(server):
    query = urlencode(ALL | {"data": TEXT})
    status, expected = ask(server, f"/process?{query}")
    assert (status, list(expected)) == (200, ["model", "acknowledgements", "result"])
    assert expected["model"] == "en" and "CC BY-SA" in expected["acknowledgements"][-1]
    unescaped = b"data=" + TEXT.replace("&", "%26").encode()
    assert ask(server, "/process?tokenizer&tagger&parser", unescaped)[1] == expected
    assert ask(server, body=parts(TEXT.encode(), upload=False), headers=MULTIPART)[1] == expected
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        assert ask(server, body=parts(TEXT.encode(encoding)), headers=MULTIPART)[1] == expected


@pytest.mark.parametrize(
    ("output", "expected"),
    [
        ("horizontal", "I do n't .\nGo !\nNo\n"),
        ("horizontal=paragraphs", "I do n't .\nGo !\n\nNo\n"),
        ("vertical", "I\ndo\nn't\n.\n\nGo\n!\n\nNo\n\n"),
        ("plaintext=normalized_spaces", "I don't.\nGo!\n\nNo\n"),
    ],
)
def test_other_outputs(server, output, expected):
    assert result(server, data="I  don't. Go!\n\nNo", tokenizer="", output=output) == expected


def test_words_with_spaces(server):
    across, down = "New\xa0York fell\nNo\n", "New York\nfell\n\nNo\n\n"
    assert result(server, data=across, input="horizontal", output="vertical") == down
    assert (
        result(server, data=down.replace("l\n", "l\tV\n"), input="vertical", output="horizontal")
        == across
    )
    assert result(server, data="", **ALL) == result(server, data=" \n", input="vertical") == ""


def test_models_are_chosen_by_name_or_language(server):
    assert ask(server, "/models") == ask(server, "/models", b"")
    assert ask(server, "/models")[1]["default_model"] == "en"
    assert ask(server, "/models")[1]["models"]["ja"] == ["tokenizer", "tagger", "parser"]
    names = {"": "en", "PT": "pt", "Japanese": "ja", "pt_bosque": "pt", "wo_wtb": "wo_wtb"}
    for asked, used in (names | {"english-ewt-ud-2.15-241121": "en"}).items():
        assert ask(server, f"/process?data&model={asked}")[1]["model"] == used


def test_a_request_cannot_name_a_file(server, model_file):
    for name in (model_file, os.path.relpath(model_file), model_file.name, "../models/wo_wtb"):
        status, reply = ask(server, body=urlencode({"data": "", "model": name}))
        assert status == 400 and "choose from en, c, pt" in reply
    assert ask(server, "/../app.py")[0] == ask(server, "/static/index.html")[0] == 404


@pytest.mark.parametrize(
    ("body", "headers", "cause"),
    [
        ("tokenizer", {}, "`data` is missing"),
        ("data=a&tokenizer=joint_with_parsing", {}, "option 'joint_with_parsing' is not supported"),
        ("data=a&tokenizer&parser=beam_search=5", {}, "parser option"),
        ("data=a&tokenizer&output=epe", {}, "output 'epe' is not supported"),
        ("data=a&input=matxin", {}, "input 'matxin' is not supported"),
        ("data=Plain+text.&tagger&parser", {}, "to parse plain text, add `tokenizer`"),
        ("data=a%0Acaf%E9&tokenizer", {}, "data:2: the bytes here are not UTF-8"),
        ("data=a" + "&b" * 99, {}, "percent-encode"),
        ('{"data": "a"}', {"Content-Type": "application/json"}, "not a form"),
        (parts(b"a")[:-20], MULTIPART, "cut short"),
        (parts(b"a"), {"Content-Type": "multipart/form-data"}, "broken"),
        (parts(b"%PDF-1.7\n%\xe2\xe3\n1 0 obj"), MULTIPART, "PDF"),
    ],
)
def test_what_is_not_supported_gets_a_400_that_says_so(server, body, headers, cause):
    status, reply = ask(server, body=body, headers=headers)
    assert status == 400 and cause in reply and reply.count("\n") == 1


def test_a_foreign_host_is_refused(server):
    for host in ("localhost", "LOCALHOST:1", "127.0.0.1:8001", "[::1]:8001"):
        assert ask(server, "/models", headers={"Host": host})[0] == 200
    for host in ("example.invalid", "localhost.example.invalid:8001", "127.0.0.1.invalid", ""):
        assert [ask(server, x, headers={"Host": host})[0] for x in ("/", "/models")] == [403] * 2


def test_a_large_body_is_refused_unread(server):
    assert ask(server, body=b"", headers={"Content-Length": str(10**12)})[0] == 413
    assert ask(server, body=iter([b"data=" + b"a " * 50_000] * 3))[0] == 413
    status, reply = ask(server, body=b"a" * 30_000_000, headers={"Connection": "close"})
    assert status == 413 and "200,000 bytes" in reply


def test_mistakes_at_the_start(run, model_file):
    assert "no such file" in run("serve", "-m", "missing.depparse", status=1).stderr
    shutil.copy(model_file, "c.depparse")
    assert "named 'c'" in run("serve", "-m", "c.depparse", "-m", model_file, status=2).stderr
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "in use" in run("serve", "--port", taken.getsockname()[1], status=1).stderr


def test_what_udpipes_clients_also_send(server):
    assert ask(server, "//models") == ask(server, "/models")
    status, reply = ask(server, "//process?tokenizer&data=Caiu.&model=por&output=conllu%3Dv2")
    assert (status, reply["model"]) == (200, "pt")
    assert result(server, data=reply["result"], input="conllu=v2") == reply["result"]


@pytest.mark.parametrize("input_format", ["text", "lines"])
def test_texts_in_one_batch_get_what_each_would_get_alone(input_format):
    model = Models([]).find("en")
    texts = [
        "See Mr.",
        "Lee. He left.\n\nSo did I",
        "",
        " \n",
        "1. don't-\nknow",
        "so 3.",
        "5 «Ja»",
    ]
    parser = depparse.load()
    alone = [as_text(parser.parse(text, input=input_format), "conllu") for text in texts]
    assert conllu_of_each(Task(model, input_format, None), texts) == alone


def test_waiting_requests_share_a_batch_and_a_failure_sends_each_back(monkeypatch):
    batches = []

    def parse(task, texts):
        batches.append(texts)
        if "bad" in texts:
            raise DepparseError("bad")
        return [text.upper() for text in texts]

    async def ask_together(*texts):
        with ThreadPoolExecutor(1) as threads:
            batcher = Batcher(threads)
            return await asyncio.gather(*(batcher.conllu("task", text) for text in texts))

    monkeypatch.setattr("depparse.server.batching.conllu_of_each", parse)
    assert asyncio.run(ask_together(*"ab" * 10)) == list("AB" * 10)
    assert list(map(len, batches)) == [16, 4]
    assert asyncio.run(ask_together("good", "bad")) == [None, None]
