import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def chromium():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        if os.environ.get("CI"):
            pytest.fail("CI must have Chromium")
        pytest.skip("no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(chromium):
    """Return `visit(folder, link)`, which opens the folder's index.html offline.

    An error in a script, or a request for any other file, fails the test.
    """
    pages, faults = [], []

    def opened(folder, link="", **settings):
        address = (folder / "index.html").as_uri()
        page = chromium.new_page(offline=True, **settings)
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", lambda request: request.url.startswith(address) or faults.append(request.url))
        page.goto(f"{address}#{link}")
        pages.append(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert not faults
