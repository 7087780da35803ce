"""A driver who asks twice, moves, or takes something back still has one booking."""

import pytest

from tests.drivers.test_public_booking import ask, book, opened, phone, seen
from tests.earnings.test_driver_price import METHODS, on_sqlite
from tests.harness import DAY, MORNING_PEAK, at, car, station

SECRET = "drv_" + "5a" * 16
EXACT = {"arrival_std_minutes": 0, "max_wait_minutes": 0}


def secret_of(link):
    return link.rsplit("/", 1)[1]


def move(driver, link, time, **more):
    return driver.post(f"{link}/move", json={"expected_arrival": at(time), **more})


@pytest.mark.parametrize("in_a_job", [False, True])
def test_a_secret_makes_one_booking_from_any_network(depot, in_a_job):
    driver, elsewhere = opened(depot, 2), phone(depot, "198.51.100.1")
    if in_a_job:
        depot.queue_a_job()
    link = book(depot, driver, "10:00", secret=SECRET)
    assert (secret_of(link), seen(driver, link)["status"]) == (SECRET, "confirmed")
    assert book(depot, elsewhere, "10:00", secret=SECRET, max_price=99) == link
    other = ask(elsewhere, "15:00", secret=SECRET, may_overlap=True)
    assert (other.status_code, other.json()["secret"]) == (409, SECRET)
    assert ask(driver, "15:00", secret="drv_1").status_code == 422
    assert len(depot.get("/bookings")["items"]) == 1


@on_sqlite
def test_an_overlap_is_named_only_to_who_has_its_link(depot):
    driver = opened(depot, 3)
    secret = secret_of(book(depot, driver, "10:00", "B-EV 1"))
    roaming, stranger = phone(depot, "198.51.100.1"), phone(depot, "198.51.100.2")
    assert ask(roaming, "10:30", "bev1", held=[secret]).json()["secret"] == secret
    neighbour = ask(driver, "10:00", "B-EV 1")
    assert (neighbour.status_code, neighbour.json()["reason"]) == (409, "overlap")
    assert secret not in neighbour.text
    assert "10:00" not in neighbour.text
    assert secret not in book(depot, stranger, "10:00", "B-EV 1")
    assert ask(roaming, "10:30", "Another car", held=[secret]).is_success
    assert ask(roaming, "16:00", "B-EV 1", held=[secret]).is_success


@on_sqlite
def test_a_booking_beside_a_displaced_one_is_asked_about_at_any_time(depot):
    driver = opened(depot, **EXACT)
    book(depot, driver, "10:00")
    depot.block("A", "09:00", "12:00")
    assert ask(driver, "18:00").json()["reason"] == "overlap"


@pytest.mark.parametrize("policy", METHODS)
@on_sqlite
def test_a_move_does_not_stand_in_its_own_way_and_one_that_fails_changes_nothing(depot, policy):
    driver = opened(depot, **EXACT | policy)
    link, _ = book(depot, driver, "10:00"), book(depot, driver, "12:00", "Another")
    free = {e["expected_arrival"] for e in driver.post(f"{link}/times", json={"date": DAY}).json()}
    assert (at("10:00") in free, at("12:00") in free) == (True, False)
    before, refusal = seen(driver, link), move(driver, link, "12:00").json()
    assert (refusal["reason"], seen(driver, link)) == ("taken", before)
    moved = move(driver, link, "09:50").json()
    assert (moved["place"]["start"], moved["change"]) == (at("09:50"), None)
    assert move(driver, link, "09:50").json() == moved


@on_sqlite
def test_a_cheap_price_cannot_be_moved_to_a_dear_hour_unless_the_depot_forced_the_move(depot):
    body = station(1, MORNING_PEAK, public_booking=True, **EXACT)
    depot.send("PUT", "/stations/s", body | {"driver_price": {"margin_percent": 0}})
    driver = phone(depot)
    link, forced = book(depot, driver, "14:00"), book(depot, driver, "18:00")
    times = driver.post(f"{link}/times", json={"date": DAY}).json()
    assert {e["price"] for e in times if e["expected_arrival"] == at("09:00")} == {15}
    assert move(driver, link, "09:00", max_price=6).json()["price"] == 15
    assert seen(driver, link)["place"]["price"] == 6
    assert move(driver, link, "09:00", max_price=15).json()["place"]["price"] == 15
    depot.send("PUT", "/stations/s/customers/fleet", {"name": "F", "driver_price": {"per_kwh": 1}})
    fleets = depot.book(car("14:00", customer="fleet"))["driver_url"]
    assert move(driver, fleets, "08:00").json()["place"]["price"] == 30
    depot.block("A", "17:00", "20:00")
    assert move(driver, forced, "10:00").json()["place"]["price"] == 6


@on_sqlite
def test_where_the_page_is_off_only_a_displaced_booking_can_move(depot):
    depot.put_station()
    bounds = {"earliest_arrival": at("10:00"), "depart_by": at("11:00")}
    link, driver = depot.book(car("10:00", **bounds))["driver_url"], phone(depot)
    assert move(driver, link, "09:00").status_code == 409
    assert driver.post(f"{link}/times", json={"date": DAY}).status_code == 409
    depot.block("A", "09:00", "12:00")
    assert seen(driver, link)["change"] == "A bus needs the charger."
    tomorrow = driver.post(f"{link}/times", json={"date": "2027-01-13"}).json()[0]
    arrival = {"expected_arrival": tomorrow["expected_arrival"]}
    assert driver.post(f"{link}/move", json=arrival).json()["status"] == "confirmed"


@on_sqlite
def test_a_check_in_stands_once_the_charge_or_the_booked_time_has_begun(depot):
    depot.put_station(2, no_show_minutes=30)
    charging, punctual = depot.book_all(car("10:00"), car("10:00"))
    driver = phone(depot)
    depot.travel("09:00")
    depot.report(charging, "started")
    assert driver.post(f"{charging['driver_url']}/go-back").status_code == 409
    assert driver.post(f"{punctual['driver_url']}/finish").status_code == 409
    depot.travel("10:00")
    depot.report(punctual, "arrived")
    assert driver.post(f"{punctual['driver_url']}/go-back").status_code == 409
    for _ in range(2):
        assert driver.post(f"{charging['driver_url']}/finish").json()["stage"] == "left"
