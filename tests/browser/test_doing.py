"""What an operator does from the dashboard."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.desk import DAY, Desk, assert_usable, from_now

KNOWN = {"arrival_std_minutes": 0, "max_wait_minutes": 0}


def test_a_booking_is_quoted_as_it_is_typed_and_then_made(page, server):
    desk = Desk(page, server)
    desk.open()
    desk.press("Add booking")
    desk.dialog.get_by_label("Expected arrival").fill(f"{DAY}T10:00")
    desk.press("Energy")
    desk.dialog.get_by_label("Energy (kWh)").fill("30")
    desk.dialog.get_by_label("Plate or name").fill("van-1")
    expect(page.get_by_label("Quote")).to_contain_text(re.compile(r"charger A.*30 kWh.*€9\.00"))
    assert desk.bookings() == []
    desk.press("Book")
    expect(desk.hold("van-1")).to_be_visible()
    expect(desk.dialog).to_contain_text("Starts within 30 minutes of arrival")
    expect(desk.dialog).to_contain_text("The chance of a longer wait is at most 10 %")


def test_a_rejected_booking_is_listed_with_its_reason_and_moves_to_an_alternative(page, server):
    desk = Desk(page, server, **KNOWN)
    desk.book("first", f"{DAY}T10:00")
    desk.book("second", f"{DAY}T10:00")
    desk.open()
    refused = desk.region("Turned away")
    expect(refused).to_contain_text("Fully booked")
    refused.get_by_role("button", name="Move to 11:00").click()
    expect(desk.hold("second")).to_have_accessible_name(re.compile("held 11:00–12:00"))


def test_a_file_shows_its_errors_by_row_and_once_mended_is_imported(page, server):
    desk = Desk(page, server, 2)
    page.refusals.append(422)
    desk.open()
    desk.press("Import")
    table = f"Reference;Expected arrival;Energy kWh\na;{DAY} 09:00;20,5\nb;{DAY} 12:00;%s\n"
    desk.choose_file("cars.csv", table % "lots")
    expect(desk.dialog.get_by_role("row", name=re.compile("^3 Energy kWh"))).to_be_visible()
    expect(desk.dialog.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    desk.choose_file("cars.csv", table % "30")
    expect(desk.dialog.get_by_role("row", name="a 09:00 20.5 kWh")).to_be_visible()
    assert desk.bookings() == []
    desk.dialog.get_by_role("button", name="Import", exact=True).click()
    expect(desk.hold("b")).to_be_visible()


def test_dropped_files_of_blocks_and_prices_show_on_the_day(page, server):
    desk = Desk(page, server)
    desk.open()
    files = {
        "blocks.csv": f"charger_id,start,end\nA,{DAY} 06:00,{DAY} 08:00\n",
        "prices.csv": f"start,end,price\n{DAY} 06:00,{DAY} 07:00,0.75\n",
    }
    drop = """([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }"""
    for file in files.items():
        page.evaluate(drop, list(file))
        expect(desk.dialog.get_by_role("row", name=re.compile("06:00"))).to_be_visible()
        desk.dialog.get_by_role("button", name="Import", exact=True).click()
        expect(desk.dialog).to_be_hidden()
    expect(page.get_by_title("Bus 06:00–08:00")).to_be_visible()
    expect(page.get_by_role("img", name="Price per kWh, from €0.30 to €0.75")).to_be_visible()


@pytest.mark.smoke
def test_a_car_is_checked_in_and_out_and_its_history_says_so(page, server):
    desk = Desk(page, server, no_show_minutes=15)
    booking = desk.book("van-1", from_now(minutes=5))
    desk.open(booking["session"]["hold_from"][:10])
    desk.hold("van-1").click()
    steps = {
        "Called|Waiting": ["Check in", "Done"],
        "Charging": ["Mark started"],
        "Completed": ["Mark finished", "Yes, it has finished"],
    }
    for status, buttons in steps.items():
        for button in buttons:
            desk.press(button)
        expect(desk.dialog.locator(".history li").first).to_contain_text(re.compile(status))
    assert desk.bookings()[0]["status"] == "completed"


def test_an_edit_is_quoted_without_its_own_hold_and_keeps_the_other_terms(page, server):
    desk = Desk(page, server, **KNOWN)
    desk.book("van-1", f"{DAY}T10:00", wait_risk=0.02, depart_by=f"{DAY}T15:00")
    desk.open()
    desk.hold("van-1").click()
    desk.press("Edit")
    page.get_by_label("Expected arrival").fill(f"{DAY}T10:30")
    page.get_by_label("Leaves by").fill("")
    desk.press("Energy")
    expect(page.get_by_label("Quote")).to_contain_text("10:30–11:10")
    assert_usable(page)
    desk.press("Save")
    expect(desk.hold("van-1")).to_have_accessible_name(re.compile("held 10:30–11:10"))
    [stored] = desk.bookings()
    assert (stored["energy_kwh"], stored["depart_by"], stored["wait_risk"]) == (40, None, 0.02)


def test_a_warning_stays_in_view_until_it_is_dismissed(page, server):
    desk = Desk(page, server)
    page.goto(f"{server.url}/?station={desk.id}&date={DAY}&task=NewBooking")
    page.get_by_label("From (%)").fill("0.2")
    page.get_by_label("To (%)").fill("0.8")
    desk.press("Book")
    expect(page.locator(".toast")).to_contain_text("0.8")
    desk.press("Got it")
    expect(page.locator(".toast")).to_be_empty()


def test_cancelling_asks_first(page, server):
    desk = Desk(page, server)
    desk.book("van-1", f"{DAY}T10:00")
    desk.open()
    desk.hold("van-1").click()
    desk.press("Cancel booking")
    assert desk.bookings()[0]["status"] == "confirmed"
    desk.press("Yes, cancel it for good")
    expect(desk.hold("van-1")).to_be_hidden()


def test_the_day_is_planned_again_compared_and_downloaded(page, server):
    desk = Desk(page, server)
    desk.book("van-1", f"{DAY}T10:00")
    desk.open()
    desk.press("Plan again")
    desk.press("Plan")
    expect(desk.dialog).to_contain_text("Planned. Proved best.")
    desk.press("Close")
    desk.press("Compare")
    desk.dialog.get_by_role("button", name="Compare").click()
    expect(desk.dialog.get_by_role("row")).to_have_count(1 + 7)
    desk.press("Close")
    desk.press("Download")
    with page.expect_download() as saved:
        desk.press("CSV table")
    assert "van-1" in saved.value.path().read_text()
