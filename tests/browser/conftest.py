import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.desk import SHARED, Desk, zone_at
from tests.harness import Harness

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    """Not for longer: beside Playwright's event loop, no other test could run one of its own."""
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


@pytest.fixture
def yard(page, server):
    """Makes a station on a phone. It is about noon there, so that no test meets midnight."""
    page.set_viewport_size({"width": 390, "height": 844})
    settings = {"timezone": zone_at(12), "driver_price": {"per_kwh": 0.5}}
    return lambda chargers, **more: Desk(page, server, chargers, settings=settings, **SHARED | more)


@pytest.fixture
def clocked(page, tmp_path):
    """A service in this process, whose clock the test moves. It answers the page's requests."""
    depot, waiting = Harness(f"sqlite:///{tmp_path / 'test.db'}"), []

    def answer(route):
        request = route.request
        # The feed's wait is left open, so the page reads again only after its own actions.
        if "/events/all" in request.url:
            waiting.append(route)
            return
        url, headers = request.url.replace("wait=3", "wait=0"), request.headers
        reply = depot.http.request(request.method, url, content=request.post_data, headers=headers)
        depot.run_jobs()
        kind = reply.headers.get("content-type")
        route.fulfill(status=reply.status_code, content_type=kind, body=reply.content)

    page.set_viewport_size({"width": 390, "height": 844})
    page.route("**/*", answer)
    depot.visit = lambda path: page.goto(f"http://127.0.0.1:8000{path}")
    yield depot
    page.goto("about:blank")
    for route in waiting:
        route.abort()
    depot.close()
