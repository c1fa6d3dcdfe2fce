"""Getting one file over a network that may fail. It appears only when whole and checked."""

import hashlib
import re
from pathlib import Path
from urllib.parse import unquote
from urllib.request import getproxies, proxy_bypass

import urllib3

from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.io.files.destination import open_output, remove_temporary_files

TIMEOUT_SECONDS = 30
RETRY = urllib3.Retry(
    total=5, backoff_factor=1, status_forcelist=(408, 429, *range(500, 600)), retry_after_max=120
)
_PASSWORD = re.compile(r"(?<=//)[^/]*@")


def _has_checksum(content: bytes, checksum: str | None) -> bool:
    """A SHA-256, or the shorter id that git gives a file. With None, any content will do."""
    blob = hashlib.sha1(b"blob %d\0%b" % (len(content), content), usedforsecurity=False)
    return checksum in (None, blob.hexdigest(), hashlib.sha256(content).hexdigest())


def _login(url: urllib3.util.Url, header: str) -> dict[str, str]:
    return urllib3.make_headers(**{header: unquote(url.auth)}) if url.auth else {}  # type: ignore[arg-type]


def _get(url: urllib3.util.Url) -> bytes:
    pool = urllib3.PoolManager()
    if (proxy := getproxies().get(url.scheme or "")) and not proxy_bypass(url.netloc or ""):
        through = urllib3.util.parse_url(proxy if "://" in proxy else f"http://{proxy}")
        pool = urllib3.ProxyManager(through.url, proxy_headers=_login(through, "proxy_basic_auth"))
    plain, headers = url._replace(auth=None).url, _login(url, "basic_auth")
    reply = pool.request("GET", plain, headers=headers, retries=RETRY, timeout=TIMEOUT_SECONDS)
    if reply.status != 200:
        raise urllib3.exceptions.HTTPError(f"HTTP {reply.status} {reply.reason}")
    return reply.data


def download(url: str, checksum: str | None, target: Path) -> None:
    """Unless the target is already that file. A password in the URL is never printed."""
    if target.is_file() and _has_checksum(target.read_bytes(), checksum):
        return
    log.info("downloading %s", target.name)
    try:
        # A body that was cut short may not say so, but two in a row are another file.
        bodies = (_get(urllib3.util.parse_url(url)) for _ in range(2))
        if (content := next((x for x in bodies if _has_checksum(x, checksum)), None)) is None:
            raise urllib3.exceptions.HTTPError("it has the wrong checksum")
    except urllib3.exceptions.HTTPError as error:
        advice = "check the connection, proxy and DEPPARSE_MIRROR, and run this again"
        problem = f"cannot download ({getattr(error, 'reason', error)}); {advice}"
        raise DepparseError(_PASSWORD.sub("", problem), _PASSWORD.sub("", url)) from error
    with open_output(target, compress=False) as file:
        file.write(content)
    remove_temporary_files(target)  # of runs that were killed
