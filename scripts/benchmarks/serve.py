"""The server under load on loopback: one-sentence requests from many clients. Linux only."""

import json
import re
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np

import depparse
from depparse.base.table import table
from depparse.io.writers.formats import as_text
from scripts.common.measure import Stopwatch
from scripts.common.servers import Server, serving
from scripts.common.treebanks import sentences_of

REQUESTS, CLIENTS, ALONE, MAX_SECONDS = 10_000, 16, 1_000, 300
Exchange = tuple[str, str]  # a text, and the CoNLL-U that it should get


def client(server: Server, exchanges: list[Exchange], deadline: float) -> list[float]:
    """The time of each request that got its own reply."""
    connection, times = server.connect(), []
    for text, expected in exchanges:
        if time.monotonic() > deadline:
            break
        with Stopwatch() as watch:
            connection.request(
                "POST", "/process?tokenizer&tagger&parser", urlencode({"data": text})
            )
            reply = connection.getresponse()
            body = reply.read()
        if reply.status == 200 and json.loads(body)["result"] == expected:
            times.append(watch.seconds)
    return times


def load(server: Server, exchanges: list[Exchange], clients: int, deadline: float) -> list[float]:
    with ThreadPoolExecutor(clients) as pool:
        shares = pool.map(lambda k: client(server, exchanges[k::clients], deadline), range(clients))
        return [seconds for share in shares for seconds in share]


def megabytes(server: Server) -> int:
    found = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{server.process.pid}/status").read_text())
    assert found
    return int(found[1]) >> 10


def row(title: str, sent: int, times: list[float], seconds: float) -> list[Any]:
    median, slow = (1000 * np.percentile(times, [50, 99])).tolist()
    return [title, sent, sent - len(times), median, slow, round(sent / seconds)]


def main() -> None:
    texts = list(dict.fromkeys(each.text for each in sentences_of("en_ewt", "train")))[:REQUESTS]
    parser = depparse.load()
    exchanges = [(text, as_text(parser.parse(text, jobs=1), "conllu")) for text in texts]
    with serving() as server:
        deadline, times, memory = time.monotonic() + MAX_SECONDS, [], []
        with Stopwatch() as watch:
            for start in range(0, len(texts), REQUESTS // 4):
                times += load(server, exchanges[start : start + REQUESTS // 4], CLIENTS, deadline)
                memory.append(megabytes(server))
        crowd = row(f"{CLIENTS} clients", len(texts), times, watch.seconds)
        some = exchanges[:: REQUESTS // ALONE]
        times = load(server, some, 1, deadline)
        rows = [row("One client", len(some), times, sum(times)), crowd]
    header = [
        "A sentence a call",
        "Calls",
        "Lost or wrong",
        "Median, ms",
        "99th percentile",
        "A second",
    ]
    print(table(header, rows, 1, markdown=True), end="\n\n")
    print(f"The server's MB after each quarter of the load: {', '.join(map(str, memory))}.")


if __name__ == "__main__":
    main()
