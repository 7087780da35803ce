"""Running the yard from a phone."""

import re

from playwright.sync_api import expect

from tests.browser.desk import DAY, SHARED, assert_usable, from_now
from tests.harness import at, car, station


def test_a_car_is_sent_to_its_charger_moved_finished_and_put_right(page, yard):
    desk = yard(2)
    desk.book("van-1", from_now(minutes=1))
    desk.visit("yard")
    expect(desk.region("Due").get_by_text("van-1")).to_be_in_viewport()
    assert_usable(page)
    desk.press("Check in van-1")
    expect(desk.dialog).to_contain_text("Go to A now")
    assert_usable(page)
    desk.press("Done")
    expect(desk.charger("A")).to_contain_text("Called")
    desk.press("Mark started van-1")
    expect(desk.charger("A")).to_contain_text("Charging")
    desk.charger("A").get_by_text("van-1").click()
    expect(desk.dialog).to_contain_text("CalledTo A, at")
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
    expect(desk.dialog.first).to_contain_text("Energy0.7 kWh, metered")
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
    expect(desk.dialog).to_contain_text(
        f"Please wait until about {second['session']['start'][11:16]}"
    )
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
    page.get_by_label("Energy on the meter").fill("60")
    desk.press("Yes, it has finished")
    expect(desk.dialog.first).to_contain_text("B-XY 123: completed.")
    desk.dialog.get_by_role("button", name="Undo", exact=True).click()
    expect(desk.dialog).to_contain_text("The finish was undone. B-XY 123: confirmed.")


def test_the_queue_is_in_order_and_moves_up_only_when_the_done_car_has_gone(page, yard):
    desk = yard(1, max_wait_minutes=120)
    cars = [desk.book(f"van-{n}", from_now(), duration_minutes=20) for n in (1, 2, 3)]
    desk.report(cars[0], "started", charger_id="A")
    told = [desk.report(each, "arrived")["session"]["start"][11:16] for each in cars[1:]]
    desk.visit("yard")
    queue = desk.region("Queue").get_by_role("listitem")
    expect(queue).to_contain_text([f"1van-2About {told[0]}", f"2van-3About {told[1]}"])
    page.goto(cars[2]["driver_url"])
    expect(page.get_by_role("status")).to_contain_text(
        f"1 car ahead of you Your turn is at about {told[1]}"
    )
    desk.visit("yard")
    desk.press("Mark finished van-1")
    page.get_by_label("The car").select_option(label="Still stands at the charger")
    desk.press("Yes, it has finished")
    expect(desk.charger("A")).to_contain_text("Done")
    expect(queue).to_have_count(2)
    desk.press("Mark gone van-1")
    expect(desk.charger("A")).to_contain_text(re.compile("Called.*van-2"))
    expect(queue).to_contain_text(["1van-3"])


def test_a_bus_takes_a_charger_from_a_car_and_the_earnings_show_it(page, yard):
    desk = yard(1, stays="learnt")
    van = desk.book("van-1", from_now(), duration_minutes=30)
    desk.report(van, "started", charger_id="A")
    desk.visit("yard")
    desk.press("Bus is here: A")
    expect(desk.dialog).to_contain_text("van-1 has this charger, and must make way.")
    desk.press("Yes, it is here")
    expect(desk.charger("A")).to_contain_text("A bus since")
    expect(desk.region("Queue")).to_contain_text(re.compile("van-1.*cut short"))
    assert_usable(page)
    page.goto(van["driver_url"])
    expect(page.get_by_role("status")).to_contain_text("cut short. A bus needs the charger.")
    desk.visit("yard")
    desk.press("Bus has left: A")
    expect(desk.charger("A")).to_contain_text(re.compile("Called.*van-1"))

    desk.visit("earnings")
    buses = desk.region("Buses")
    expect(buses).to_contain_text(re.compile("came1Found a car in the way1.*cut short1"))
    expect(page.get_by_role("row", name="A bus finds a car")).to_contain_text("2 %100 %1 of 1")
    assert_usable(page)
    buses.get_by_role("link", name="van-1").click()
    expect(desk.dialog).to_contain_text("A bus or a fault cut its charge short.")


def test_strangers_and_faults_show_and_their_alerts_leave_room_on_a_phone(page, yard):
    desk = yard(4)
    for name in "ABC":
        desk.charger_says("started", name, id_tag=f"unknown-{name}", transaction_id=name)
    desk.charger_says("faulted", "D")
    desk.visit("yard")
    expect(desk.charger("A")).to_contain_text("StrangerA vehicle with no booking")
    expect(desk.charger("D")).to_contain_text("Out of order")
    expect(page.get_by_role("alert")).to_contain_text(["Stranger on a charger"])
    expect(page.get_by_role("alert")).to_have_count(1)
    expect(page.get_by_role("button", name="20 kWh")).to_be_in_viewport()
    desk.press("2 more alerts")
    expect(page.get_by_role("alert")).to_have_count(3)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_unsettled_visits_stay_until_the_attendant_says_what_happened(page, clocked):
    body = station(3, **SHARED) | {"driver_price": {"per_kwh": 0.5}}
    clocked.send("PUT", "/stations/s", body)
    cars = clocked.book_all(*(car("10:00", vehicle=name) for name in ("did", "did not", "wild")))
    clocked.travel("10:00")
    for each in cars:
        clocked.report(each, "arrived")
    clocked.report(cars[2], "started")
    clocked.travel("10:30")
    clocked.send(
        "POST", f"/bookings/{cars[2]['id']}/events", {"type": "finished", "energy_kwh": 280}
    )
    clocked.travel("15:00")
    clocked.visit("/?page=yard")
    unsettled = page.get_by_role("region", name="Unsettled")
    expect(unsettled.get_by_role("listitem")).to_have_count(3)
    assert_usable(page)
    press(page, "It charged: did")
    page.get_by_label("Energy on the meter").fill("25")
    press(page, "Yes, it has finished")
    press(page, "It never did: did not")
    press(page, "Give the true energy: wild")
    expect(page.get_by_label("Energy on the meter")).to_have_value("280")
    page.get_by_label("Energy on the meter").fill("28")
    press(page, "Save")
    expect(unsettled).to_be_hidden()
    did, did_not, wild = map(clocked.fresh, cars)
    assert (did["finished_at"], did["session"]["price"]) == (at("10:30"), 12.5)
    assert (did_not["stage"], wild["session"]["price"]) == ("gave_up", 14)


def test_one_click_mends_a_promise_that_is_not_kept(page, clocked):
    clocked.put_station(3, **SHARED)
    clocked.travel("10:00")
    for name in "ABC":
        body = {"type": "started", "charger_id": name}
        clocked.send("POST", f"/bookings/{clocked.book(car('10:00'))['id']}/events", body)
    clocked.travel("10:29")
    buses = [{"type": "bus_arrived", "charger_id": name, "at": at("10:29")} for name in "ABC"]
    clocked.send("POST", "/stations/s/reports", {"reports": buses})
    page.set_viewport_size({"width": 1366, "height": 768})
    clocked.visit("/?page=yard")
    alert = page.get_by_role("alert").filter(has_text="The promise is not being kept.")
    alert.get_by_role("button", name="Go by real stays").click()
    expect(alert).to_be_hidden()
    assert clocked.get("/stations/s")["policy"]["stays"] == "learnt"
