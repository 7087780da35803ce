import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)


@pytest.fixture(scope="package")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if not program:
        pytest.skip("Chromium is not installed, so the browser tests were skipped")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser):
    """Any fault in the console, or any request to another host, fails the test."""
    # Far from the stations' zone, so that a time shown on the browser's own clock is noticed.
    context = browser.new_context(
        viewport={"width": 1440, "height": 1000}, timezone_id="Pacific/Auckland"
    )
    page, faults = context.new_page(), []
    # The browser logs each refusal by the API too. A test lists the statuses that it means to meet.
    page.refusals = []

    def logged(message):
        meant = any(f"status of {status}" in message.text for status in page.refusals)
        if message.type == "error" and not meant:
            faults.append(message.text)

    def requested(request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:")):
            faults.append(f"a request to {request.url}")

    page.on("console", logged)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", requested)
    yield page
    context.close()
    assert faults == []
