"""A request's fields, from its query, form or multipart body."""

import asyncio
from collections.abc import Mapping
from urllib.parse import parse_qsl

from python_multipart import FormParser
from python_multipart.multipart import Field, File, parse_options_header
from starlette.exceptions import HTTPException
from starlette.requests import Request

from depparse.base.errors import DepparseError
from depparse.io.files.decoding import read_text
from depparse.io.files.signatures import signature_of

UPLOAD_SECONDS = 60
MAX_FIELDS = 50
_FORM, _MULTIPART = b"application/x-www-form-urlencoded", b"multipart/form-data"
_TOO_MANY = f"there are over {MAX_FIELDS} fields; percent-encode any & in the text"


async def body_of(request: Request, limit: int) -> bytes:
    too_large = HTTPException(413, f"the request is over {limit:,} bytes; send the text in parts")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    body = bytearray()
    try:
        async with asyncio.timeout(UPLOAD_SECONDS):
            async for chunk in request.stream():
                body += chunk
                if len(body) > limit:
                    raise too_large
    except TimeoutError:
        message = f"the request took over {UPLOAD_SECONDS} seconds to arrive; send it again"
        raise HTTPException(408, message) from None
    return bytes(body)


def fields_of(query: bytes, headers: Mapping[str, str], body: bytes) -> dict[str, str]:
    kind, parameters = parse_options_header(headers.get("content-type", _FORM.decode()))
    if body and kind.lower() not in (_FORM, _MULTIPART):
        raise DepparseError(
            f"the body is not a form; send {_FORM.decode()} or {_MULTIPART.decode()}"
        )
    if kind.lower() == _MULTIPART:
        fields = _from_form(query) | _from_parts(body, parameters.get(b"boundary"))
    else:
        fields = _from_form(query) | _from_form(body)
    return {name: _text(value, name) for name, value in fields.items()}


def _from_form(form: bytes) -> dict[str, bytes]:
    # Latin-1 keeps the bytes as they are, percent-encoded or not.
    try:
        pairs = parse_qsl(
            form.decode("latin-1"), True, encoding="latin-1", max_num_fields=MAX_FIELDS
        )
    except ValueError:
        raise DepparseError(_TOO_MANY) from None
    return {name: value.encode("latin-1") for name, value in pairs}


def _from_parts(body: bytes, boundary: bytes | None) -> dict[str, bytes]:
    parts, ended = list[tuple[bytes | None, bytes | None]](), list[bool]()

    def add(part: Field | File) -> None:
        if len(parts) == MAX_FIELDS:
            raise DepparseError(_TOO_MANY)
        if isinstance(part, File):
            part.file_object.seek(0)
        parts.append(
            (part.field_name, part.file_object.read() if isinstance(part, File) else part.value)
        )

    try:
        in_memory = {"MAX_MEMORY_FILE_SIZE": len(body)}
        parser = FormParser(
            _MULTIPART.decode(), add, add, lambda: ended.append(True), boundary, config=in_memory
        )
        parser.write(body)
    except ValueError:
        ended.clear()
    if not ended:
        raise DepparseError("the multipart body is broken or cut short; send it again")
    return {(name or b"").decode("latin-1"): value or b"" for name, value in parts}


def _text(value: bytes, name: str) -> str:
    """As a file with these bytes would be read."""
    if (found := signature_of(value)) and not found.is_readable:
        raise DepparseError(f"this is {found.description}; send plain text", name)
    try:
        return "".join(read_text(name or "field", keep_line_ends=True, blocks=iter([value])))
    except DepparseError as error:
        raise DepparseError("the bytes here are not UTF-8; send that", name, error.line) from None
