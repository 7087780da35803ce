"""What the pages show, and to whom."""

import re
from datetime import date

import pytest
from playwright.sync_api import expect

from tests.browser.desk import DAY, Desk, assert_usable
from tests.server import Server

HOSTILE = "<img src=x onerror=alert(1)>"


def test_a_booking_made_elsewhere_shows_without_a_reload(page, server):
    desk = Desk(page, server)
    desk.open()
    expect(page.get_by_text("No bookings on this day.")).to_be_visible()
    desk.book("van-1", f"{DAY}T10:00")
    expect(desk.hold("van-1")).to_be_visible()
    expect(page.locator(".figures")).to_contain_text("60 kWh")


def test_hostile_text_stays_text(page, server):
    desk = Desk(page, server)
    desk.book(HOSTILE, f"{DAY}T10:00")
    outage = {"charger_id": "A", "start": f"{DAY}T20:00", "note": HOSTILE}
    desk.send("POST", f"/stations/{desk.id}/outages", outage)
    desk.open()
    desk.hold(HOSTILE).click()
    expect(desk.dialog.get_by_role("heading", name=HOSTILE)).to_be_visible()
    desk.press("Table")
    expect(page.get_by_role("cell", name=HOSTILE)).to_be_visible()
    assert page.locator("img[src=x]").count() == 0


@pytest.mark.parametrize(("month", "hours"), [(3, 23), (10, 25)])
def test_a_day_on_which_the_clocks_change_is_drawn_to_scale(page, server, month, hours):
    last = date(DAY.year + 1, month, 31)
    day = last.replace(day=31 - last.isoweekday() % 7)
    desk = Desk(page, server, arrival_std_minutes=0, max_wait_minutes=0)
    desk.book("van-1", f"{day}T12:00")
    desk.open(day)
    expect(page.locator(".hours .track span")).to_have_count(hours)
    hold, noon = desk.hold("van-1").bounding_box(), page.locator(".hours").get_by_text("12")
    assert hold["x"] == pytest.approx(noon.bounding_box()["x"], abs=1)
    track = page.locator(".hours .track").bounding_box()
    assert hold["width"] == pytest.approx(track["width"] / hours, abs=1)


def test_the_keyboard_moves_between_holds_and_opens_one(page, server):
    desk = Desk(page, server)
    for hour in (10, 14):
        desk.book(f"at-{hour}", f"{DAY}T{hour}:00")
    desk.open()
    desk.hold("at-10").focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    expect(desk.dialog).to_have_accessible_name("at-14")
    page.keyboard.press("Escape")
    expect(desk.hold("at-14")).to_be_focused()


def test_axe_finds_nothing_serious_and_nothing_overflows(page, server):
    desk = Desk(page, server, site_limit_kw=100)
    desk.book("served", f"{DAY}T10:00")
    desk.book("refused", f"{DAY}T10:00")
    desk.open()
    assert_usable(page)
    for opener in ("Add booking", "Import", "Out of order", "Plan again", re.compile("^served, ")):
        page.get_by_role("button", name=opener).click()
        expect(desk.dialog).to_be_visible()
        assert_usable(page)
        desk.press("Close")
    desk.press("Table")
    assert_usable(page)


def test_the_address_holds_the_page(page, server):
    desk = Desk(page, server)
    desk.open()
    page.get_by_role("link", name="Yard").click()
    page.reload()
    expect(desk.region("Due")).to_be_visible()
    page.go_back()
    expect(page.get_by_label("Date")).to_have_value(str(DAY))


def test_the_search_ignores_punctuation_and_leads_to_another_day(page, server):
    desk = Desk(page, server)
    desk.book("ref", f"{DAY}T10:00", vehicle="B-XY 123")
    desk.open(None)
    page.get_by_label("Find a booking").fill("bxy.12")
    page.get_by_role("button", name=re.compile("^B-XY 123, .* 10:00$")).click()
    expect(page.get_by_label("Date")).to_have_value(str(DAY))
    expect(desk.dialog).to_have_accessible_name("B-XY 123")


def test_forty_chargers_fit_a_laptop(page, server):
    desk = Desk(page, server, [{"id": f"Bay {n}", "power_kw": 60} for n in range(1, 41)])
    desk.book("van-1", f"{DAY}T10:00")
    page.set_viewport_size({"width": 1366, "height": 768})
    desk.open()
    for name in ("Bay 1", "Bay 40"):
        expect(page.get_by_title(name, exact=True)).to_be_in_viewport(ratio=1)


def test_the_api_reference_loads_from_the_service_under_a_policy(page, server):
    for path in ("/", "/docs"):
        assert "default-src 'self'" in server.http.get(path).headers["content-security-policy"]
    page.goto(f"{server.url}/docs")
    expect(page.get_by_text("/quotes/times")).to_be_visible()


def test_a_newcomer_makes_a_station_and_later_signs_in_as_a_viewer(page, tmp_path):
    page.refusals.append(401)
    with Server(tmp_path) as server:
        page.goto(server.url)
        page.get_by_label("Name").fill("north")
        page.get_by_role("button", name="Make the station").click()
        # The first station that shares its chargers waits for the method to be compiled.
        expect(page.get_by_role("button", name="Add booking")).to_be_visible(timeout=120_000)
        assert len(server.http.get("/stations/north").json()["chargers"]) == 4

        key = server.create_key("viewer")
        page.reload()
        for attempt in ("cs_wrong", key):
            page.get_by_label("API key").fill(attempt)
            page.get_by_role("button", name="Sign in").click()
            if attempt != key:
                expect(page.get_by_role("alert")).to_contain_text("unknown or revoked")
        expect(page.get_by_role("region", name="The day")).to_be_visible()
        for name in ("Add booking", "Import", "Out of order", "Plan again"):
            expect(page.get_by_role("button", name=name)).to_have_count(0)
        page.get_by_role("button", name="Sign out").click()
        expect(page.get_by_label("API key")).to_be_visible()
