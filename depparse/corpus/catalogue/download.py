"""Getting one file over a network that may fail. It appears only when whole and checked."""

import hashlib
import http.client
import math
import re
import ssl
import urllib.error
import urllib.request
from base64 import b64encode
from collections.abc import Iterator
from contextlib import suppress
from email.message import Message
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path
from time import sleep, time
from urllib.parse import unquote_to_bytes, urlsplit

from depparse.base.errors import DepparseError
from depparse.base.progress import log, meter
from depparse.corpus.files.destination import open_output, remove_temporary_files

TIMEOUT_SECONDS = 30
PAUSES = (1, 2, 4, 8, 16)  # in seconds, between tries
_LONGEST_PAUSE = 120
_LARGEST_FILE = 1 << 30
_WRONG = "it has the wrong checksum"


class _FailureError(Exception):
    def __init__(self, reason: object, lasting: bool = False, pause: int = 0) -> None:
        self.reason, self.lasting, self.pause = reason, lasting, pause


def has_checksum(path: Path, checksum: str | None) -> bool:
    """A SHA-256, or the shorter id that git gives a file. With None, any file will do."""
    if checksum is None:
        return path.exists()
    with suppress(OSError), path.open("rb") as file:
        blob = hashlib.sha1(b"blob %d\0" % path.stat().st_size, usedforsecurity=False)
        digest = blob if len(checksum) == 2 * blob.digest_size else hashlib.sha256()
        return hashlib.file_digest(file, lambda: digest).hexdigest() == checksum
    return False


def _seconds_to_wait(headers: Message) -> int:
    """`Retry-After` is a number of seconds, or a date by the server's clock."""
    wait = headers.get("Retry-After", "").strip()
    if wait.isdecimal():
        return int(wait[:9])
    then, now = parsedate_tz(wait), parsedate_tz(headers.get("Date", ""))
    with suppress(ValueError, OverflowError):
        return math.ceil(mktime_tz(then) - (mktime_tz(now) if now else time())) if then else 0
    return 0


def _request(address: str) -> urllib.request.Request:
    """A user's name and password in the address go in a header, and to that host alone."""
    parts, request = urlsplit(address), urllib.request.Request(_without_password(address))
    if parts.username is not None:
        login = unquote_to_bytes(f"{parts.username}:{parts.password or ''}")
        request.add_unredirected_header("Authorization", f"Basic {b64encode(login).decode()}")
    return request


def _failure(error: Exception) -> _FailureError:
    if isinstance(error, urllib.error.HTTPError):
        passing = error.code in (408, 429) or error.code >= 500
        pause = _seconds_to_wait(error.headers)
        return _FailureError(f"HTTP {error.code} {error.reason}", not passing, pause)
    reason = getattr(error, "reason", error) if isinstance(error, urllib.error.URLError) else error
    lasting = str | ValueError | FileNotFoundError | ssl.SSLCertVerificationError
    return _FailureError(getattr(reason, "strerror", None) or reason, isinstance(reason, lasting))


def _blocks(address: str) -> Iterator[bytes]:
    try:
        # A new opener, so that the proxy variables are read now.
        opener = urllib.request.build_opener()
        with opener.open(_request(address), timeout=TIMEOUT_SECONDS) as response:
            promised, size = response.headers.get("Content-Length", ""), 0
            while block := response.read(1 << 18):
                if (size := size + len(block)) > _LARGEST_FILE:
                    raise _FailureError("it is far too large", lasting=True)
                yield block
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise _failure(error) from error
    if promised.isdecimal() and size < int(promised):
        raise _FailureError("the connection closed early")


def _try(address: str, checksum: str | None, target: Path) -> None:
    with (
        open_output(target, compress=False) as temporary,
        meter(target.name, "B", target) as advance,
    ):
        for block in _blocks(address):
            advance(temporary.write(block))
        temporary.flush()
        if not has_checksum(Path(temporary.name), checksum):
            raise _FailureError(_WRONG)


def download(address: str, checksum: str | None, target: Path) -> None:
    """Unless the target is already that file."""
    if has_checksum(target, checksum):
        return
    log.info("downloading %s", target.name)
    last = None
    for pause in (*PAUSES, None):
        try:
            _try(address, checksum, target)
        except _FailureError as failure:
            # A body that was cut short may not say so, but two in a row are another file.
            if failure.lasting or pause is None or failure.reason is last is _WRONG:
                advice = "check the connection, proxy and DEPPARSE_MIRROR, and run this again"
                message = f"cannot download ({failure.reason}); {advice}"
                raise DepparseError(message, _without_password(address)) from failure
            last, pause = failure.reason, min(max(pause, failure.pause), _LONGEST_PAUSE)
            log.warning("%s: %s; trying again in %g s", target.name, last, pause)
            sleep(pause)
        else:
            remove_temporary_files(target)  # of runs that were killed
            return


def _without_password(address: str) -> str:
    return re.sub(r"(?<=//)[^/]*@", "", address)
