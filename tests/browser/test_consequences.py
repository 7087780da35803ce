"""What an outage does to buses and drivers, before it is stored and after."""

import re
from datetime import timedelta

from playwright.sync_api import expect

from tests.browser.desk import DAY, Desk, assert_usable
from tests.harness import car


def test_an_outage_shows_its_buses_and_drivers_of_all_days_with_their_ways_out(page, server):
    desk = Desk(page, server, 2, arrival_std_minutes=0, max_wait_minutes=0)
    bus = {"start": f"{DAY}T06:00", "end": f"{DAY}T08:00"}
    desk.send("PUT", f"/stations/{desk.id}/calendars/A", {"busy": [bus]})
    for day in (DAY, DAY + timedelta(days=1)):
        for name in ("first", "second"):
            desk.book(f"{name}-{day}", f"{day}T10:00")
    desk.open()
    desk.press("Out of order")
    desk.press("Mark out of order")
    expect(desk.dialog).to_contain_text("This leaves 2 drivers and 1 bus charge without a place.")
    assert {each["status"] for each in desk.bookings()} == {"confirmed"}
    desk.press("Mark out of order anyway")

    affected = desk.region("Without a place")
    expect(affected).to_contain_text("2 drivers and 1 bus charge")
    expect(affected).to_contain_text("Bus on A, 06:00–08:00It could use B")
    page.get_by_title("Bus with no charger 06:00–08:00").hover()
    assert_usable(page)
    affected.get_by_role("button", name="11:00").last.click()
    expect(page.locator(".toast")).to_contain_text(re.compile(r"is booked for \d+ \w+ 11:00"))
    expect(affected).to_contain_text("1 driver and")
    desk.press("Manage")
    desk.press("Put A back in order")
    expect(affected).to_be_hidden()
    assert {each["status"] for each in desk.bookings()} == {"confirmed"}


def test_a_time_that_was_just_given_away_is_not_offered_to_the_next_driver(page, clocked):
    clocked.put_station(3)
    clocked.book_all(*(car("10:00", 60) for _ in range(3)))
    for name in "BC":
        clocked.send("POST", "/stations/s/outages", {"charger_id": name})
    clocked.improve()
    clocked.visit("/?date=2027-01-12")
    offers = page.get_by_role("region", name="Without a place").get_by_role("button", name="11:00")
    expect(offers).to_have_count(2)
    offers.first.click()
    expect(page.get_by_text("Without a place: 1 driver")).to_be_visible()
    expect(offers).to_have_count(0)
