"""Listening, until a signal ends it."""

import asyncio
import logging
import socket
import sys
import time

import uvicorn

from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.server import page, udpipe
from depparse.server.app import application, is_loopback
from depparse.server.models import Models
from depparse.server.scheduler import Scheduler

# After a signal, a client has this long to read its reply.
_READING_SECONDS = 5


class _Server(uvicorn.Server):
    """Finishes the requests in hand, but does not wait for ever on a client that will not read."""

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        watching = asyncio.create_task(self._drop_stalled_clients())
        try:
            await super().shutdown(sockets)
        finally:
            watching.cancel()

    async def _drop_stalled_clients(self) -> None:
        waiting_since: dict[object, float] = {}
        while True:
            for connection in list(self.server_state.connections):
                if connection.transport.get_write_buffer_size():
                    since = waiting_since.setdefault(connection, time.monotonic())
                    if time.monotonic() - since > _READING_SECONDS:
                        connection.transport.abort()
            await asyncio.sleep(0.1)


def _listening(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, kind, protocol, _, address = min(found, key=lambda each: each[0])  # IPv4 first
        # Only if the protocol is named does asyncio turn off Nagle's delay.
        listener = socket.socket(family, kind, protocol)
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, sys.platform != "win32")
        listener.bind(address)
        listener.listen()
    except (OSError, UnicodeError) as error:
        reason = (getattr(error, "strerror", None) or "it is no host name").lower()
        advice = "choose another --host or --port"
        raise DepparseError(f"cannot listen on {host}:{port}: {reason}; {advice}") from error
    return listener


def _warm(models: Models) -> None:
    """Open the models that were asked for, and load their kernels."""
    for model in models.given:
        last = "parser" if model.kind.needs_trees else "tagger"
        fields = {"model": model.name, "data": "It is so.", "tokenizer": "", last: ""}
        for method in (udpipe.process, page.parses):
            list(method(models, fields))


def serve(models: Models, host: str, port: int, scheduler: Scheduler, limit: int) -> None:
    with _listening(host, port) as listener:
        _warm(models)
        address, port, *_ = listener.getsockname()
        if not (local := is_loopback(address)):
            log.warning("anyone who can reach %s can use this server; it has no login", address)
        shown = f"[{address}]" if ":" in address else address
        log.info("serving %s at http://%s:%d/", ", ".join(models.by_name), shown, port)
        # Notes on the input, and the access log, could quote users' text.
        log.setLevel(logging.ERROR)
        logging.getLogger("python_multipart").setLevel(logging.CRITICAL)
        app = application(models, scheduler, limit, host if local else None)
        config = uvicorn.Config(
            app, lifespan="off", ws="none", access_log=False, log_level="error", proxy_headers=False
        )
        _Server(config).run([listener])
