"""Running the yard from a phone."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.desk import DAY, SHARED, Desk, assert_usable, from_now, zone_at


@pytest.fixture
def yard(page, server):
    """Makes a station at which it is about noon, so that no test meets midnight."""
    page.set_viewport_size({"width": 390, "height": 844})
    return lambda chargers: Desk(
        page, server, chargers, settings={"timezone": zone_at(12)}, **SHARED
    )


def test_a_car_is_sent_to_its_charger_moved_finished_and_put_right(page, yard):
    desk = yard(2)
    desk.book("van-1", from_now(minutes=1))
    desk.visit("yard")
    expect(desk.region("Due").get_by_text("van-1")).to_be_in_viewport()
    assert_usable(page)
    desk.press("Check in van-1")
    expect(desk.dialog).to_contain_text("Go to A")
    assert_usable(page)
    desk.press("Done")
    desk.press("Mark started van-1")
    desk.region("Charging").get_by_text("van-1").click()
    desk.press("Move to another charger")
    desk.press("Move")
    expect(desk.dialog.first).to_contain_text("van-1 is now on B.")
    desk.press("Close")
    desk.press("Mark finished van-1")
    page.get_by_label("Energy on the meter").fill("0.5")
    desk.press("Yes, it has finished")
    page.get_by_text("Done today (1)").click()
    page.get_by_role("button", name=re.compile("^van-1")).click()
    desk.press("Correct the finish")
    page.get_by_label("Energy on the meter").fill("0.7")
    desk.press("Save")
    expect(desk.dialog.first).to_contain_text("0.7 kWh, metered")
    desk.press("Undo the finish")
    expect(desk.dialog).to_contain_text("The finish was undone. van-1: charging.")


def test_one_tap_takes_a_car_with_no_booking_or_says_why_not(page, yard):
    desk = yard(1)
    page.refusals.append(409)
    desk.visit("yard")
    page.get_by_label("Find a booking").fill("M-AB 7")
    expect(desk.region("No booking")).to_contain_text("Take M-AB 7 now")
    desk.press("20 kWh")
    expect(desk.dialog).to_contain_text("Go to A now")
    desk.press("Done")
    desk.press("60 kWh")
    expect(desk.dialog).to_be_visible()
    first, second = desk.bookings()
    assert first["vehicle"] == "M-AB 7"
    expect(desk.dialog).to_contain_text(f"Go to A at {second['session']['start'][11:16]}")
    desk.press("Done")
    desk.press("Other…")
    desk.press("Check in")
    expect(desk.dialog.get_by_role("alert")).to_be_visible()
    assert len(desk.bookings()) == 2


def test_finishing_another_days_booking_asks_first_and_can_be_undone(page, yard):
    desk = yard(1)
    desk.book("ref", f"{DAY}T10:00", vehicle="B-XY 123")
    desk.visit("yard")
    page.get_by_label("Find a booking").fill("bxy123")
    desk.region("Found").get_by_text("B-XY 123").click()
    desk.press("Mark finished")
    expect(desk.dialog.last).to_contain_text(re.compile(f"This booking is for {DAY.day} .* 10:00"))
    assert desk.bookings()[0]["status"] == "confirmed"
    desk.press("Yes, it has finished")
    expect(desk.dialog.first).to_contain_text("B-XY 123: completed.")
    desk.dialog.get_by_role("button", name="Undo", exact=True).click()
    expect(desk.dialog).to_contain_text("The finish was undone. B-XY 123: confirmed.")
