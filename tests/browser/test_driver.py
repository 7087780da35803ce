"""A driver's journey, behind nginx under a sub-path, while keys are in force."""

import re
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from tests.browser.desk import serious_findings
from tests.harness import station
from tests.nginx import proxy
from tests.server import Server

# A zone in which it is now morning, so that the day has times left whenever this runs.
_BEHIND = (datetime.now(UTC).hour - 8 + 12) % 24 - 12
ZONE = f"Etc/GMT{_BEHIND:+}"


@pytest.fixture(scope="module")
def depot_at(tmp_path_factory):
    folder = tmp_path_factory.mktemp("drivers")
    with Server(folder, root_path="/chargeslot") as server, proxy(server) as outside:
        server.http.headers["Authorization"] = f"Bearer {server.create_key('operator')}"

        def make(name, driver_price, **policy):
            body = station(2, public_booking=True, no_show_minutes=60, **policy)
            body |= {"timezone": ZONE, "driver_price": driver_price}
            server.http.put(f"/stations/{name}?wait=120", json=body).raise_for_status()
            return f"{outside.base_url}/chargeslot/book/{name}"

        yield make


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def shows(page, headline):
    expect(page.get_by_role("heading", level=1)).to_have_text(headline)
    for theme in ("dark", "light"):
        page.emulate_media(color_scheme=theme)
        assert serious_findings(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def book(page, time, plate):
    page.get_by_role("button", name=re.compile(f"^{time}")).click()
    page.get_by_label("Number plate").fill(plate)
    shows(page, "Charge your car")
    press(page, "Book")
    shows(page, "You are booked")


@pytest.mark.parametrize(("width", "method"), [(390, "shared"), (1366, "adaptive")])
def test_a_driver_books_runs_late_and_checks_in(page, depot_at, width, method):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(depot_at(method, {"per_kwh": 0.5, "per_session": 1}, method=method))
    expect(page.get_by_role("button", name="10:00 €19.00")).to_be_enabled()
    press(page, "kWh")
    expect(page.get_by_role("button", name="10:00 €16.00")).to_be_enabled()
    book(page, "10:00", "<b>B-EV 1")
    expect(page.get_by_text("<b>B-EV 1")).to_be_visible()
    expect(page.get_by_role("region", name="Details")).to_contain_text("€16.00")

    referrers = []
    page.on("request", lambda request: referrers.append(request.headers.get("referer") or ""))
    page.reload()
    with page.expect_download() as saved:
        page.get_by_role("link", name="Add to calendar").click()
    assert "BEGIN:VEVENT" in saved.value.path().read_text()
    press(page, "Running late")
    press(page, "10:30")
    expect(page.get_by_role("status")).to_contain_text(re.compile("Today, .* at 10:30"))
    press(page, "I'm here")
    press(page, "Yes, I am at the depot")
    shows(page, re.compile("Go to [AB] now|You are next"))
    assert referrers
    assert not any("drv_" in each for each in referrers)


def test_a_driver_who_pays_nothing_sees_no_price_and_is_asked_before_cancelling(page, depot_at):
    page.refusals = [404]
    page.set_viewport_size({"width": 390, "height": 800})
    address = depot_at("free", None)
    page.goto(address)
    page.get_by_label("To (%)").fill("10")
    expect(page.get_by_text("Charge to more than you arrive with")).to_be_visible()
    page.get_by_label("To (%)").fill("70")
    page.get_by_label("Day").select_option(index=1)
    book(page, "06:00", "B-EV 2")
    expect(page.get_by_text("You can check in from 03:00 tomorrow")).to_be_visible()
    expect(page.get_by_role("main")).not_to_contain_text(re.compile("€|price", re.IGNORECASE))
    press(page, "Cancel")
    press(page, "Yes, cancel it")
    shows(page, "Cancelled")

    page.goto(page.url[:-1])
    shows(page, "Nothing here")
    page.goto(f"{address}/poster")
    shows(page, "Charge your car here")
    expect(page.get_by_text(address)).to_be_visible()
    page.get_by_role("img", name="QR code").evaluate("image => image.decode()")
