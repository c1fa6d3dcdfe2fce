"""A server of our own on loopback, for the tests and the load benchmark."""

import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from typing import NamedTuple

from scripts.common.measure import DEPPARSE


class Server(NamedTuple):
    process: "subprocess.Popen[str]"
    port: int

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"

    def connect(self) -> HTTPConnection:
        return HTTPConnection("127.0.0.1", self.port, timeout=300)


@contextmanager
def serving(*options: object) -> Iterator[Server]:
    command = [*DEPPARSE, "serve", "--port=0", *map(str, options)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            said = ""
            while not (found := re.search(r"http://127\.0\.0\.1:(\d+)", said)):
                if not (process.stderr and (line := process.stderr.readline())):
                    raise RuntimeError(f"the server did not start: {said}")
                said += line
            yield Server(process, int(found[1]))
        finally:
            process.kill()
