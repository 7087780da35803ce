"""Double taps, lost replies, slips of the thumb, and messages that can be understood."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.desk import DAY, Desk, from_now


def double_tap(page, name):
    button = page.get_by_role("button", name=name, exact=True)
    button.hover()
    box = button.bounding_box()
    # The first tap's result is given time to appear, as it would be with a quick service.
    for _ in range(2):
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        page.wait_for_timeout(300)


def lose_one_reply(page, path):
    def lose(route):
        route.fetch()
        route.fulfill(status=504, body="")

    page.refusals.append(504)
    page.route(re.compile(rf"{path}\?(wait=\d+)?$"), lose, times=1)


def test_the_second_tap_of_a_double_tap_does_nothing(page, yard):
    desk = yard(3)
    for name in ("van-1", "van-2"):
        desk.book(name, from_now(minutes=1), duration_minutes=10)
    desk.visit("yard")
    desk.region("Due").get_by_text("van-1").click()
    double_tap(page, "Cancel booking")
    expect(page.get_by_role("button", name="Yes, cancel it for good")).to_be_visible()
    desk.press("Close")
    double_tap(page, "20 kWh")
    expect(desk.dialog).to_contain_text("Go to")
    desk.press("Done")
    assert [each["stage"] for each in desk.bookings()] == ["expected", "expected", "called"]

    first, second, _ = desk.bookings()
    for each in (first, second):
        desk.report(each, "arrived")
    expect(page.get_by_role("button", name="Mark started van-2")).to_be_visible()
    double_tap(page, "Mark started van-1")
    expect(page.get_by_role("button", name="Mark finished van-1")).to_be_visible()
    expect(desk.dialog).to_be_hidden()
    assert [each["stage"] for each in desk.bookings()].count("charging") == 1


def test_a_request_whose_reply_was_lost_is_done_once_and_a_second_car_is_still_taken(page, yard):
    desk = yard(3)
    desk.visit("yard")
    lose_one_reply(page, "/bookings/walk-in")
    desk.press("20 kWh")
    expect(desk.region("No booking").get_by_role("alert")).to_be_visible()
    for cars in (1, 2):
        desk.press("20 kWh")
        desk.press("Done")
        assert len(desk.bookings()) == cars

    page.goto(f"{desk.server.url}/?station={desk.id}&date={DAY}&task=NewBooking")
    lose_one_reply(page, "/bookings")
    desk.press("Book")
    expect(desk.dialog.get_by_role("alert")).to_be_visible()
    desk.press("Book")
    expect(desk.dialog).to_contain_text("Confirmed")
    assert len(desk.bookings()) == 3


def test_a_reading_is_needed_with_no_start_and_a_wild_one_is_asked_about(page, yard):
    desk = yard(1)
    desk.report(desk.book("van-1", from_now(), duration_minutes=40), "arrived")
    desk.visit("yard")
    desk.charger("A").get_by_text("van-1").click()
    desk.press("Mark finished")
    meter = page.get_by_label("Energy on the meter")
    desk.press("Yes, it has finished")
    expect(meter).to_be_focused()
    meter.fill("4512.7")
    desk.press("Yes, it has finished")
    expect(desk.dialog.last).to_contain_text("Is 4,512.7 kWh right? The car booked 40 kWh")
    assert desk.bookings()[0]["stage"] == "called"
    meter.fill("95")
    desk.press("Yes, it has finished")
    desk.press("Yes, 95 kWh is right")
    expect(desk.dialog.first).to_contain_text("Energy95 kWh, metered")

    desk.press("Correct the finish")
    meter.fill("")
    desk.press("Save")
    expect(meter).to_be_focused()
    meter.fill("95")
    desk.press("Save")
    expect(desk.dialog.first).to_contain_text("Nothing was changed.")


def test_a_car_with_no_call_is_asked_for_its_charger_and_a_refusal_speaks_of_the_page(page, yard):
    desk = yard(2)
    page.refusals.append(409)
    desk.book("van-1", from_now())
    desk.visit("yard")
    desk.region("Due").get_by_text("van-1").click()
    desk.press("Mark started")
    page.get_by_label("On charger").select_option("B")
    desk.press("Yes, it has started")
    expect(desk.dialog.first).to_contain_text("ChargeB, ")
    desk.report(desk.bookings()[0], "arrived")
    desk.press("Correct the check-in")
    page.get_by_label("Time").fill(f"{DAY}T10:00")
    desk.press("Save")
    refusal = desk.dialog.last.get_by_role("alert")
    expect(refusal).to_contain_text(
        re.compile(r"^Time: .* open the booking and correct its start\.$")
    )


@pytest.fixture
def in_page_words(page, server):
    page.goto(f"{server.url}/")
    return lambda text: page.evaluate(
        """async (text) => {
          const { inPageWords, learnNames } = await import("./static/js/lib/messages.js");
          learnNames([{ id: "bkg_0d6f00aa", vehicle: "B-XY 1" }]);
          return inPageWords(text);
        }""",
        text,
    )


def test_codes_in_a_message_become_labels_and_names(in_page_words):
    said = {
        "bookings[0]: battery_kwh is 7700, which is very much.": (
            "“Battery (kWh)” is 7700, which is very much."
        ),
        "bkg_0d6f00aa waits for bkg_99123456.": "B-XY 1 waits for #123456.",
        "`arrived` was undone.": "The check-in was undone.",
        "It is still rejected. PATCH /bookings/{id} tries it again.": "It is still rejected.",
    }
    assert {text: in_page_words(text) for text in said} == said


def test_back_in_order_ends_the_present_outage_and_keeps_it_on_record(page, server):
    desk = Desk(page, server)
    route = f"/stations/{desk.id}/outages"
    desk.send("POST", route, {"charger_id": "A", "start": f"{DAY}T10:00", "note": "service"})
    desk.send("POST", route, {"charger_id": "A", "start": from_now(hours=-3), "note": "cable"})
    desk.open()
    desk.press("Out of order")
    desk.press("Put A back in order")
    expect(desk.dialog).to_be_hidden()
    desk.press("Out of order")
    page.get_by_text("Past outages (1)").click()
    expect(desk.dialog.locator("details")).to_contain_text("(cable)")
    page.get_by_role("button", name=re.compile(r"^Call off .*service")).click()
    expect(desk.dialog).to_be_hidden()
    [kept] = server.http.get(route).json()["items"]
    assert (kept["note"], bool(kept["end"])) == ("cable", True)


def test_a_file_shows_its_plates_says_who_was_placed_and_warns_of_a_second_import(page, server):
    desk = Desk(page, server, arrival_std_minutes=0, max_wait_minutes=0)
    table = f"vehicle,expected_arrival,energy_kwh\nB-A 1,{DAY} 09:00,30\nB-A 2,{DAY} 09:00,30\n"
    desk.open()
    desk.press("Import")
    desk.choose_file("cars.csv", table)
    expect(desk.dialog.get_by_role("row", name="B-A 2 09:00")).to_be_visible()
    expect(desk.dialog).not_to_contain_text("stored already")
    desk.dialog.get_by_role("button", name="Import", exact=True).click()
    expect(page.locator(".toast")).to_contain_text("Of 2 bookings: 1 placed, 1 turned away.")
    desk.press("Import")
    desk.choose_file("cars.csv", table)
    expect(desk.dialog).to_contain_text("1 of these 2 bookings seem to be stored already")


def test_a_plate_is_whole_in_a_box_of_forty_minutes(page, server):
    desk = Desk(page, server, arrival_std_minutes=0, max_wait_minutes=0)
    desk.book(None, f"{DAY}T10:00", vehicle="B-XY 123", duration_minutes=40)
    desk.open()
    label = desk.hold("B-XY 123").get_by_text("B-XY 123")
    expect(label).to_be_visible()
    assert label.evaluate(
        "e => e.scrollWidth <= e.clientWidth && e.scrollHeight <= e.clientHeight + 2"
    )


def test_an_undone_walk_in_is_no_cancellation_and_frees_its_charger(page, yard):
    desk = yard(1)
    desk.visit("yard")
    desk.press("20 kWh")
    desk.press("Undo")
    expect(page.locator(".toast")).to_contain_text("the walk-in was undone.")
    desk.press("40 kWh")
    expect(desk.dialog).to_contain_text("Go to A now")
    desk.send("DELETE", f"/bookings/{desk.bookings()[1]['id']}")
    totals = desk.server.http.get(f"/stations/{desk.id}/report").json()["totals"]
    assert (totals["booked"], totals["cancelled"]) == (1, 1)
