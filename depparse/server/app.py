"""The routes, and what guards them."""

import asyncio
import ipaddress
import re
import traceback
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.server import page, udpipe
from depparse.server.batching import Batcher
from depparse.server.fields import body_of, fields_of
from depparse.server.models import Models
from depparse.server.scheduler import Scheduler, Work

Endpoint = Callable[[Request], Awaitable[Response]]
Method = Callable[[Models, udpipe.Fields], Work[Any]]

_FILES = {
    "/": ("index.html", "text/html"),
    "/page.css": ("page.css", "text/css"),
    "/page.js": ("page.js", "text/javascript"),
}
_POLICY = "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'"
_HEADERS = [
    (b"content-security-policy", _POLICY.encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"cache-control", b"no-store"),
]
_LINGER_SECONDS = 5
_SMALL_REQUEST_BYTES = 10_000  # which are decoded at once, without waiting for a thread


class _Refusal(PlainTextResponse):
    """Sent at once. The body is then read and dropped, or a client that is still sending it would
    see a reset in place of the reason."""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = [*self.raw_headers, (b"connection", b"close")]
        await send({"type": "http.response.start", "status": self.status_code, "headers": headers})
        await send({"type": "http.response.body", "body": self.body, "more_body": True})
        with suppress(TimeoutError):
            async with asyncio.timeout(_LINGER_SECONDS):
                while (await receive()).get("more_body"):
                    pass
        await send({"type": "http.response.body"})


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    return host.lower().removesuffix(".") == "localhost"


def _guarded(app: ASGIApp, own_name: str | None) -> ASGIApp:
    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_HEADERS]
            await send(message)

        # A client that is given an address with a final slash asks for `//models`.
        scope["path"] = re.sub("/+", "/", scope["path"])
        # Another site could point a name of its own at loopback, and then read the replies.
        host = re.sub(r":\d*$", "", Headers(scope=scope).get("host", "localhost"))
        welcome = own_name is None or is_loopback(host) or host.lower() == own_name.lower()
        message = "this server answers only to localhost; have a proxy send that as the Host\n"
        await (app if welcome else _Refusal(message, 403))(scope, receive, with_headers)

    return guarded


def _fixed(response: Response) -> Endpoint:
    async def endpoint(request: Request) -> Response:
        return response

    return endpoint


def _worked(method: Method, models: Models, scheduler: Scheduler, limit: int) -> Endpoint:
    def work(request: Request, body: bytes) -> Work[Response]:
        fields = fields_of(request.scope["query_string"], request.headers, body)
        return JSONResponse((yield from method(models, fields)))

    batcher = Batcher(scheduler.threads) if method is udpipe.process else None

    async def endpoint(request: Request) -> Response:
        try:
            with scheduler.slot():
                body = await body_of(request, limit)
                query = request.scope["query_string"]
                if batcher and len(query) + len(body) <= _SMALL_REQUEST_BYTES:
                    fields = fields_of(query, request.headers, body)
                    if reply := await udpipe.process_in_batch(models, fields, batcher):
                        return JSONResponse(reply)
                return await scheduler.run(work(request, body), request.is_disconnected)
        except HTTPException as refusal:
            return _Refusal(f"{refusal.detail}\n", refusal.status_code, refusal.headers)
        except DepparseError as error:
            place = f"{error.source or 'data'}:{error.line}: " if error.line else ""
            return PlainTextResponse(f"{place}{error.message}\n", 400)
        except ClientDisconnect:
            return Response(status_code=400)  # which nobody will get
        except Exception as error:
            # Its message may quote the user's text.
            frames = "".join(traceback.format_tb(error.__traceback__))
            log.error("a request failed with %s:\n%s", type(error).__name__, frames)
            return PlainTextResponse("the server failed; see its log\n", 500)

    return endpoint


def application(models: Models, scheduler: Scheduler, limit: int, own_name: str | None) -> ASGIApp:
    """`own_name` is the host that it listens on, if that is loopback."""
    folder, both = Path(__file__).with_name("static"), ["GET", "POST"]
    methods: dict[str, tuple[Method, list[str]]] = {
        "/process": (udpipe.process, both),
        "/page/parses": (page.parses, ["POST"]),
        "/page/drawings": (page.drawings, ["POST"]),
        "/page/search": (page.matches, ["POST"]),
        "/page/next-best": (page.next_best, ["POST"]),
    }
    routes = [
        *(
            Route(path, _worked(method, models, scheduler, limit), methods=verbs)
            for path, (method, verbs) in methods.items()
        ),
        Route("/models", _fixed(JSONResponse(udpipe.listing(models))), methods=both),
        Route("/page/models", _fixed(JSONResponse(page.choices(models)))),
        *(
            Route(path, _fixed(Response((folder / name).read_bytes(), media_type=kind)))
            for path, (name, kind) in _FILES.items()
        ),
    ]
    return _guarded(Starlette(routes=routes), own_name)
