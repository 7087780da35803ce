"""A driver who leaves an address and has no card, and the depot's test of its mail."""

import re

import pytest
from playwright.sync_api import expect
from websockets.sync.client import connect

from tests.browser.desk import serious_findings, zone_at
from tests.chargers.support import Charger16
from tests.harness import station
from tests.messages.conftest import mailbox  # noqa: F401
from tests.server import Server


@pytest.fixture
def mailing(tmp_path, mailbox):  # noqa: F811
    with Server(tmp_path, **mailbox.settings) as server:
        chargers = [{"id": "A", "power_kw": 60, "ocpp": {"identity": "A", "connector": 1}}]
        body = station(chargers, public_booking=True, no_show_minutes=60, max_wait_minutes=120)
        body |= {"timezone": zone_at(12)}
        server.http.put("/stations/s?wait=120", json=body).raise_for_status()
        server.mails = mailbox.mails
        yield server


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_driver_is_written_to_and_charges_with_no_card(page, mailing):
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(f"{mailing.url}/?station=s&page=settings&section=messages")
    expect(page.get_by_role("group", name="Texts")).to_contain_text("Not set up")
    page.get_by_label("Email").fill("office@example.com")
    press(page, "Send the test")
    expect(page.get_by_role("group", name="Mail")).to_contain_text("1 sent")
    assert serious_findings(page) == []

    page.goto(f"{mailing.url}/book/s")
    page.get_by_role("button", name=re.compile(r"^\d\d:\d\d")).first.click()
    page.get_by_label("Number plate").fill("B-EV 1")
    page.get_by_label("Email").fill("driver@example.com")
    assert serious_findings(page) == []
    press(page, "Book")
    expect(page.get_by_role("heading", level=1)).to_have_text("You are booked")
    [booking] = mailing.http.get("/bookings").json()["items"]
    url = f"ws://127.0.0.1:{mailing.port}/ocpp/s/A"
    with connect(url, subprotocols=["ocpp1.6"], proxy=None) as socket:
        charger = Charger16(socket)
        charger.status("Available")
        there = {"type": "arrived", "charger_id": "A"}
        mailing.http.post(f"/bookings/{booking['id']}/events", json=there).raise_for_status()
        page.reload()
        press(page, "Start charging")
        expect(page.get_by_role("alert")).to_contain_text("sees no cable")
        charger.status("Preparing")
        page.goto(f"{mailing.url}/?station=s&booking={booking['id']}")
        expect(page.get_by_role("dialog")).to_contain_text("driver@example.com")
        press(page, "Start charging")
        expect(page.get_by_text("Asking the charger")).to_be_visible()
        charger.start(charger.obey()[1]["idTag"])
        press(page, "Stop charging")
        press(page, "Yes, end the charge")
        expect(page.get_by_text("Asking the charger")).to_be_visible()
        assert "RemoteStopTransaction" in (charger.obey()[0] for _ in range(3))

    mail = next(each for each in mailing.mails if each["To"] == "driver@example.com")
    page.goto(mailing.url + re.search(r"/my/stop/\w+", mail["List-Unsubscribe"])[0])
    press(page, "Stop them")
    expect(page.get_by_role("heading")).to_have_text("Messages are stopped")
