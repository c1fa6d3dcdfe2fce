import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture
def visit():
    """Opens a file or a local server, and fails on any script error, dialog or foreign request."""
    found = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    assert found, "install Chromium, and put it on the PATH"
    trouble, own = [], ["data:", "blob:"]
    with sync_playwright() as playwright:
        arguments = [
            "--disable-gpu",
            "--disable-quic",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ]
        page = playwright.chromium.launch(executable_path=found, args=arguments).new_page()
        page.on("pageerror", trouble.append)
        page.on("dialog", lambda dialog: (trouble.append(dialog), dialog.dismiss()))
        page.on(
            "request",
            lambda r: (
                r.is_navigation_request() or r.url.startswith(tuple(own)) or trouble.append(r)
            ),
        )

        def open_page(name):
            own.extend([name] * name.startswith("http://127.0.0.1:"))
            page.goto(name if name in own else Path(name).resolve().as_uri())
            return page

        yield open_page
    assert not trouble
