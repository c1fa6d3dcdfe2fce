"""Requests side by side. These test the order of events, and time nothing."""

import json
import select
import signal
import time
from http.client import IncompleteRead
from urllib.parse import urlencode

import pytest

from scripts.common.servers import serving

# Many minutes' work for the slow model.
ENDLESS = "The owner of the old ferry sold a red boat to the town in spring. " * 50_000


@pytest.fixture(scope="module")
def slow(trained, tmp_path_factory):
    trained("tesniere").save(path := tmp_path_factory.mktemp("slow") / "slow.depparse")
    return path


def send(server, text):
    connection = server.connect()
    connection.request("POST", "/process?tokenizer&parser", urlencode({"data": text}))
    return connection


def awaited(server, status):
    """Ask until the reply has this status."""
    for _ in range(600):
        if (reply := send(server, "It fell.").getresponse()).status == status:
            return reply
        time.sleep(0.05)
    raise AssertionError(f"no reply had status {status}")


def test_a_long_request_holds_up_no_short_one(slow):
    with serving("-m", slow, "--jobs=1") as server:
        long = send(server, ENDLESS)
        for _ in range(5):
            assert send(server, "It fell.").getresponse().status == 200
        assert not select.select([long.sock], [], [], 0)[0]


def test_a_full_queue_refuses_until_a_client_hangs_up(slow):
    with serving("-m", slow, "--queue=1") as server:
        long = send(server, ENDLESS)
        assert awaited(server, 503).getheader("Retry-After") == "1"
        long.close()
        assert "fell" in json.load(awaited(server, 200))["result"]


def test_sigterm_finishes_what_is_in_hand_and_no_text_is_logged(slow):
    with serving("-m", slow, "--queue=1") as server:
        for query in ("tokenizer&parser&data=secret+" + "secret" * 3_000, "data=secret"):
            (connection := server.connect()).request("GET", f"/process?{query}")
            connection.getresponse().read()
        body = urlencode({"data": "The secret ferry left.\n\n" * 200}).encode()
        (connection := server.connect()).request(
            "POST", "/process?tokenizer&parser", body[:-1], {"Content-Length": str(len(body))}
        )
        awaited(server, 503)
        server.process.terminate()
        connection.send(body[-1:])
        assert json.load(connection.getresponse())["result"].count("\troot\t") == 200
        assert server.process.wait(60) == 128 + signal.SIGTERM
        assert server.process.stderr.read() == ""


def test_a_client_that_does_not_read_cannot_keep_the_server_alive(model_file):
    with serving("-m", model_file) as server:
        body = urlencode({"data": "a b c d e f g h.\n\n" * 60_000})
        (connection := server.connect()).request("POST", "/process?tokenizer", body)
        reply = connection.getresponse()
        server.process.terminate()
        assert server.process.wait(60) == 128 + signal.SIGTERM
        with pytest.raises((IncompleteRead, ConnectionError)):
            reply.read()
