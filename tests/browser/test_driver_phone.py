"""The driver's page on a phone, when things do not go as planned. The test moves both clocks."""

import io
import re
from datetime import timedelta

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tests.browser.desk import serious_findings
from tests.drivers.test_public_booking import ask, phone
from tests.harness import at, car, station

PLATE = "B-EV 1"
NORTH = {"name": "North Depot", "address": "1 Quay, Leith", "phone": "0131 496 0000"}
PRICE = {"per_kwh": 0.5, "no_show_fee": 5, "idle_per_minute": 0.2, "idle_grace_minutes": 10}


class Driver:
    def __init__(self, page, depot):
        self.page, self.depot = page, depot
        page.clock.install()
        depot.travel("08:00")

    def open(self, chargers=1, price=PRICE, **policy):
        exact = {"arrival_std_minutes": 0, "max_wait_minutes": 0, "no_show_minutes": 30}
        body = station(chargers, public_booking=True, **exact | policy)
        self.depot.send("PUT", "/stations/s", body | NORTH | {"driver_price": price})

    def follow(self, booking):
        self.depot.visit(booking["driver_url"].removeprefix("http://127.0.0.1"))

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=isinstance(name, str))

    def press(self, *names):
        for name in names:
            self.button(name).last.click()
            self.page.clock.fast_forward(600)  # Until then, a second tap is ignored.

    def choose(self, time):
        self.press(re.compile(f"^{time}"))
        self.page.get_by_label("Number plate").fill(PLATE)

    def books_with(self, name):
        self.button(name).click()
        expect(self.page.get_by_role("heading", level=1)).to_have_text("You are booked")

    def book(self, time):
        self.depot.visit("/book/s")
        self.choose(time)
        self.button("Book").click()

    def sees(self, *texts):
        for text in texts:
            expect(self.page.get_by_role("main")).to_contain_text(text, use_inner_text=True)
        assert self.page.evaluate("document.documentElement.scrollWidth") <= 390

    def soon_sees(self, *texts):
        """With no reload and no tap. The page may be between two reads, so time passes in steps."""
        for _ in range(100):
            if texts[0] in self.page.get_by_role("main").inner_text():
                break
            self.page.clock.fast_forward(5000)
            self.page.wait_for_timeout(50)
        self.sees(*texts)

    def is_accessible(self):
        return serious_findings(self.page) == []

    def bookings(self):
        found = self.depot.get("/bookings")["items"]
        return sorted((e["expected_arrival"], e["status"]) for e in found if e["vehicle"] == PLATE)


@pytest.fixture
def driver(page, clocked):
    page.refusals = [409]
    return Driver(page, clocked)


def outage(depot, charger_id, start, end):
    body = {"charger_id": charger_id, "start": at(start), "end": at(end)}
    return depot.send("POST", "/stations/s/outages", body)


def test_the_depot_the_length_and_the_fees_show_first_and_a_higher_price_is_a_question(driver):
    driver.open()
    driver.depot.visit("/book/s")
    driver.sees("North Depot", "Charging takes about 36 min")
    link = driver.page.get_by_role("link")
    expect(link.first).to_have_attribute("href", re.compile("destination=1%20Quay%2C%20Leith$"))
    expect(link.last).to_have_attribute("href", "tel:01314960000")
    driver.choose("15:30")
    driver.sees("neither come nor cancel, you pay €5.00", "costs €0.20, after the first 10 minutes")
    driver.open(price=PRICE | {"per_kwh": 1})
    driver.press("Book")
    driver.sees("The price is now €36.00")
    assert (driver.bookings(), driver.is_accessible()) == ([], True)
    driver.books_with("Book for €36.00")
    driver.sees("You are booked", f"North Depot · {PLATE}", "€36.00", "Directions")


@pytest.mark.parametrize("method", ["adaptive", "shared"])
def test_an_early_check_in_is_a_question_with_a_way_back_and_a_charge_can_be_ended(driver, method):
    driver.open(method=method)
    booking = driver.depot.book(car("10:30", vehicle=PLATE))
    driver.follow(booking)
    driver.press("I'm here")
    driver.sees("You are booked for 10:30")
    assert (driver.bookings(), driver.is_accessible()) == ([(at("10:30"), "confirmed")], True)
    driver.press("Yes, I am at the depot")
    driver.sees("Go back to 10:30")
    assert driver.bookings() == [(at("10:30"), "arrived")]
    driver.press(re.compile("Go back to 10:30"))
    driver.sees("You are booked", "Today, 12 January at 10:30")

    driver.depot.travel("10:30")
    driver.page.reload()
    driver.press("I'm here")
    driver.sees("Go to A now")
    driver.depot.travel("10:50")
    driver.press("I'm done")
    driver.sees("Is your charge over?")
    driver.press("Yes, the charger is free")
    driver.sees("This charge is over", "20 kWh", "€10.00")


def test_a_displaced_driver_is_told_why_and_takes_another_time_with_one_tap(driver):
    driver.open()
    driver.follow(driver.depot.book(car("10:00", vehicle=PLATE)))
    driver.sees("You are booked")
    broken = outage(driver.depot, "A", "09:30", "11:00")
    driver.soon_sees("Your place is lost", "A charger is out of order.")
    assert driver.is_accessible()
    driver.press("11:00")
    driver.sees("You are booked", "at 11:00")
    driver.depot.send("DELETE", f"/stations/s/outages/{broken['id']}")
    assert driver.bookings() == [(at("11:00"), "confirmed")]


def test_another_time_moves_the_booking_and_an_overlap_is_asked_about(driver):
    driver.page.refusals.append(404)  # Of the link that a refused booking would have had.
    driver.open(2)
    driver.book("10:00")
    driver.press("Book another time", re.compile("^14:00"))
    driver.sees("Move your booking")
    driver.press("Move to 14:00")
    driver.sees("You are booked", "at 14:00")
    driver.book("14:30")
    driver.sees("This car is booked already", f"{PLATE} has a booking: Today, 12 January at 14:00")
    assert (driver.bookings(), driver.is_accessible()) == ([(at("14:00"), "confirmed")], True)
    driver.books_with("Move that one to 14:30")
    driver.sees("You are booked", "at 14:30")
    driver.book("14:00")
    driver.books_with("Book this as well")
    driver.sees("You are booked", "at 14:00")
    assert driver.bookings() == [(at("14:00"), "confirmed"), (at("14:30"), "confirmed")]


def lose_replies(driver, times):
    """The booking is made from another network, and a proxy's error comes in place of its reply."""

    def lose(route):
        made = phone(driver.depot).post("/book/s/bookings", json=route.request.post_data_json)
        route.fulfill(status=502 if made.is_success else 400)

    driver.page.refusals.append(502)
    driver.page.route("**/bookings?", lose, times=times)


def test_a_lost_reply_makes_one_booking_which_the_phone_finds_again_and_shares(driver):
    driver.open(2)
    lose_replies(driver, times=1)
    driver.book("10:00")
    driver.page.wait_for_url("**/my/*")
    lose_replies(driver, times=1)
    with driver.page.expect_response("**/bookings?"):
        driver.book("15:00")
    driver.page.reload()
    mine = driver.page.get_by_role("region", name="Your bookings").get_by_role("link")
    expect(mine).to_have_text([re.compile("at 10:00"), re.compile("at 15:00")])
    driver.sees(f"{PLATE} · You are booked")
    assert driver.bookings() == [(at("10:00"), "confirmed"), (at("15:00"), "confirmed")]

    mine.last.click()
    driver.sees("You are booked", "Share")
    driver.page.evaluate("() => { navigator.share = async (what) => { window.shared = what } }")
    driver.press("Share")
    assert driver.page.evaluate("shared.url") == driver.page.url


def test_every_plug_that_fits_is_offered_and_none_is_chosen_for_the_driver(driver):
    chademo = {"id": "A1", "power_kw": 120, "connectors": ["CHAdeMO"]}
    driver.open([chademo, {"id": "A2", "power_kw": 60}])
    driver.depot.visit("/book/s")
    driver.sees("Choose your plug")
    plugs = driver.page.get_by_role("group", name="Your plug")
    expect(plugs.get_by_role("button", pressed=True)).to_have_count(0)
    driver.press("CHAdeMO")
    driver.sees("Charging takes 18 min to 36 min")
    driver.press("CCS")
    driver.sees("Charging takes about 36 min")
    driver.choose("10:00")
    driver.books_with("Book")
    driver.sees("A2, unless told otherwise", re.compile(r"Plug\s+CCS"))


def test_a_page_that_stays_open_past_midnight_books_the_date_that_it_showed(driver):
    driver.open()
    driver.depot.travel("23:00")
    driver.depot.visit("/book/s")
    driver.page.get_by_label("Day").select_option(label="Tomorrow, 13 January")
    driver.choose("09:00")
    driver.sees("Tomorrow, 13 January at 09:00")
    driver.depot.now += timedelta(hours=2)
    driver.soon_sees("Today, 13 January at 09:00", "Tomorrow, 14 January")
    driver.books_with("Book")
    assert driver.bookings() == [("2027-01-13T09:00:00+01:00", "confirmed")]


def test_a_request_that_hangs_is_given_up_told_of_and_tried_again(driver):
    driver.open()
    booking, hanging = driver.depot.book(car("10:00")), []
    driver.follow(booking)
    driver.sees("You are booked")
    driver.page.route("**/booking?", lambda route: hanging.append(route))
    driver.soon_sees("The depot does not answer", "how it stood at 08:00", "You are booked")
    driver.depot.send("DELETE", f"/bookings/{booking['id']}")
    driver.page.unroute("**/booking?")
    driver.soon_sees("Cancelled")
    expect(driver.page.get_by_role("alert")).to_have_count(0)


def test_a_full_day_offers_the_next_and_a_time_just_taken_the_nearest(driver):
    driver.open()
    busy = [{"start": at("08:00"), "end": "2027-01-14T06:00"}]
    driver.depot.send("PUT", "/stations/s/calendars/A", {"busy": busy})
    driver.depot.visit("/book/s")
    driver.sees("The next free day")
    driver.press("Thursday 14 January, from 06:00")
    driver.choose("12:00")
    taken = ask(phone(driver.depot), "12:00", "Other", expected_arrival="2027-01-14T12:00")
    assert taken.is_success
    driver.press("Book")
    nearest = driver.page.get_by_role("alert").get_by_role("button")
    expect(nearest).to_contain_text(["10:30", "11:00", "12:30", "13:00"])
    driver.sees("12:00 is no longer free")
    driver.press(re.compile("^12:30"))
    driver.books_with("Book")
    assert driver.bookings() == [("2027-01-14T12:30:00+01:00", "confirmed")]


def test_the_page_follows_a_visit_and_rings_at_the_call(driver):
    depot, page = driver.depot, driver.page
    driver.open(method="shared")
    depot.block("A", "14:00", "15:00")
    first, second, own = depot.book_all(*(car("10:00", wait=120) for _ in range(3)))
    depot.travel("10:00")
    for each in (first, second, own):
        depot.report(each, "arrived")
    depot.report(first, "started")
    page.add_init_script(
        """window.felt = { buzzes: 0, tones: 0 };
        navigator.vibrate = () => ++felt.buzzes;
        OscillatorNode.prototype.start = () => ++felt.tones;
        OscillatorNode.prototype.stop = () => {};"""
    )
    driver.follow(own)
    driver.sees("1 car ahead of you", "Your turn is at about 11:00", re.compile(r"by\s+14:00"))
    page.get_by_role("switch").check()
    depot.travel("10:45")
    depot.report(first, "finished")
    driver.soon_sees("You are next", "about 11:15", "more slowly than expected")
    assert (page.evaluate("felt"), driver.is_accessible()) == ({"buzzes": 1, "tones": 1}, True)
    depot.travel("11:00")
    depot.report(second, "finished")
    driver.soon_sees("Go to A now", "You must be gone by 14:00")
    page.wait_for_function("() => felt.buzzes === 2 && felt.tones > 2")
    depot.report(own, "started")
    depot.travel("11:12")
    driver.soon_sees("About 12 kWh so far, of 30", "Charging at A")
    outage(depot, "A", "11:12", "12:00")
    driver.soon_sees("A charger is out of order.")
    page.wait_for_function("() => felt.buzzes === 3")


def test_a_reader_decodes_the_poster_of_a_station_with_any_name_into_a_link_that_works(driver):
    driver.depot.send("PUT", "/stations/Depot %232", station(public_booking=True))
    driver.depot.visit("/book/Depot%20%232/poster")
    driver.page.get_by_role("img", name="QR code").evaluate("image => image.decode()")
    for media, scheme in ("print", "light"), ("screen", "dark"):
        driver.page.emulate_media(media=media, color_scheme=scheme)
        [code] = zxingcpp.read_barcodes(Image.open(io.BytesIO(driver.page.screenshot())))
        assert code.text == "http://127.0.0.1:8000/book/Depot%20%232"
    driver.page.goto(code.text)
    driver.sees("Depot #2", "Charging takes")
    driver.depot.send("PUT", "/stations/Depot %232", station(public_booking=False))
    driver.page.refusals = [404]
    driver.depot.visit("/book/")
    driver.sees("Which depot?")
