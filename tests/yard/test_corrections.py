"""An operator undoes and corrects events, moves a car, and changes its need."""

import pytest

from app.domain.access import Grant
from app.services.access.keys import create_key
from tests.harness import MORNING_PEAK, Harness, at, car, hold

UNLIKE = [{"id": "A", "power_kw": 60}, {"id": "B", "power_kw": 30}]


def plain(reply):
    return {name: value for name, value in reply.items() if name not in ("warnings", "job")}


def test_undoing_each_event_in_turn_retraces_the_booking(yard):
    states = [yard.book(car("10:00", wait=20, std=5))]
    events = ["arrived", "started", "finished"]
    for event in events:
        states.append(plain(yard.tell(states[0], event, "10:00")))
    for event, before in zip(reversed(events), reversed(states[:-1]), strict=True):
        assert plain(yard.undo(before, event)) == before == plain(yard.undo(before, event))
    assert yard.get("/stations/s/risk")["arrivals"] == 0


def test_an_undo_is_stored_on_either_database(database_url):
    depot = Harness(database_url)
    depot.put_station()
    booking = depot.book(car("10:00", vehicle="B-XY 12"))
    assert depot.report(booking, "finished")["session"]["energy_kwh"] == 0
    assert depot.send("DELETE", f"/bookings/{booking['id']}/events/finished") == booking
    assert depot.get("/bookings", search="xy1")["items"] == [booking]
    depot.close()


@pytest.mark.parametrize(("chargers", "status"), [(1, "displaced"), (2, "confirmed")])
def test_an_undo_takes_no_place_that_was_given_away(yard, chargers, status):
    yard.open(chargers)
    booking = yard.book(car("10:00"))
    yard.tell(booking, "finished")
    newcomer = yard.book(car("10:00"))
    undone = yard.undo(booking, "finished")
    assert (undone["status"], yard.fresh(newcomer)["status"]) == (status, "confirmed")
    assert hold(undone) != hold(yard.fresh(newcomer))


def test_undoing_the_arrival_of_a_no_show_makes_it_one_again(yard):
    booking = yard.book(car("10:00"))
    yard.tell(booking, "arrived", "11:00")
    assert yard.undo(booking, "arrived")["status"] == "no_show"
    history = yard.get("/stations/s/risk")["history"]
    assert (history["records"], history["no_shows"]) == (0, 1)


def test_undoing_finished_takes_the_charger_back(yard):
    booking = yard.book(car("10:00", 60))
    yard.tell(booking, "started", "10:00")
    yard.tell(booking, "finished", "10:10", energy_kwh=9)
    undone = yard.undo(booking, "finished")
    assert (hold(undone), undone["session"]["energy_kwh"]) == (("A", "10:00", "11:00"), 60)
    assert yard.book(car("10:30"))["status"] == "rejected"


def test_a_correction_rewrites_the_time_the_charger_and_the_energy(yard):
    yard.open(UNLIKE)
    booking = yard.book(car("10:00", None, energy_kwh=30))
    yard.tell(booking, "arrived", "10:00")
    yard.tell(booking, "started", at=at("12:00"))
    fixed = yard.correct(booking, "started", at=at("10:00"), charger_id="B")
    assert (fixed["started_at"], hold(fixed)) == (at("10:00"), ("B", "10:00", "11:00"))
    assert yard.tell(booking, "finished", "10:40")["session"]["energy_kwh"] == 20
    assert yard.correct(booking, "finished", at=at("10:30"))["session"]["energy_kwh"] == 15
    assert yard.correct(booking, "finished", energy_kwh=11)["session"]["cost"] == 3.3
    assert yard.correct(booking, "started", at=at("10:02"))["session"]["energy_kwh"] == 11
    yard.correct(booking, "arrived", at=at("09:50"))
    risk = yard.get("/stations/s/risk")
    assert (risk["arrivals"], risk["history"]["mean_minutes"]) == (1, -10)


def test_a_corrected_start_gives_back_the_time_that_the_wrong_one_took(yard):
    booking = yard.book(car("10:00", 60))
    yard.tell(booking, "started", "10:00", at=at("12:00"))
    assert hold(yard.correct(booking, "started", at=at("10:00"))) == ("A", "10:00", "11:00")


def test_a_correction_needs_its_event_and_a_possible_time(yard):
    booking = yard.book(car("10:00"))
    yard.tell(booking, "arrived", "10:00")
    path = f"/bookings/{booking['id']}/events"
    assert yard.refused("PATCH", f"{path}/started", {"at": at("10:00")})[0] == 409
    yard.tell(booking, "started")
    assert yard.refused("PATCH", f"{path}/started", {"at": at("09:00")})[0] == 409
    assert yard.refused("PATCH", f"{path}/started", {})[0] == 422


def test_a_car_that_is_moved_takes_the_rest_of_its_need_at_the_new_power(yard):
    yard.open(UNLIKE, MORNING_PEAK)
    booking = yard.book(car("10:30", None, energy_kwh=60))
    yard.tell(booking, "started", "10:30", charger_id="A")
    yard.travel("11:00")
    yard.send("POST", "/stations/s/outages", {"charger_id": "A"})
    assert "out of order" in yard.fresh(booking)["alert"]["detail"]
    moved = yard.send("POST", f"/bookings/{booking['id']}/move", {"charger_id": "B"})
    assert (moved["status"], moved["alert"], hold(moved)) == (
        "charging",
        None,
        ("B", "11:00", "12:00"),
    )
    assert (moved["session"]["energy_kwh"], moved["session"]["cost"]) == (60, 21)
    assert moved["session"]["earlier"] == [{"charger_id": "A", "start": at("10:30")}]
    done = yard.tell(booking, "finished", "11:20")["session"]
    assert (done["energy_kwh"], done["cost"]) == (40, 17)


def test_only_a_car_that_is_here_can_be_moved(yard):
    yard.open(2)
    booking, body = yard.book(car("10:00")), {"charger_id": "B"}
    assert yard.refused("POST", f"/bookings/{booking['id']}/move", body)[0] == 409
    yard.tell(booking, "arrived", "10:00", charger_id="A")
    moved = yard.send("POST", f"/bookings/{booking['id']}/move", body)
    assert (moved["status"], hold(moved)) == ("arrived", ("B", "10:00", "10:30"))


@pytest.mark.parametrize("event", ["arrived", "started"])
def test_a_need_can_change_after_arrival_where_there_is_room(yard, event):
    booking = yard.book(car("10:00", depart_by=at("11:30")))
    yard.block("A", "11:00", "23:00")
    yard.tell(booking, event, "10:00")
    path = f"/bookings/{booking['id']}"
    for kwh, until in ((50, "10:50"), (20, "10:20")):
        changed = plain(yard.send("PATCH", path, {"energy_kwh": kwh}))
        assert (hold(changed), changed["session"]["energy_kwh"]) == (("A", "10:00", until), kwh)
    for change in ({"energy_kwh": 70}, {"expected_arrival": at("10:30")}):
        assert (yard.refused("PATCH", path, change)[0], yard.fresh(booking)) == (409, changed)


@pytest.mark.parametrize("event", ["arrived", "started"])
def test_a_greater_need_breaks_no_promise(yard, event):
    booking, behind = yard.book(car("10:00", depart_by=at("11:10"))), yard.book(car("10:40", 60))
    before = plain(yard.tell(booking, event, "10:00"))
    assert yard.refused("PATCH", f"/bookings/{booking['id']}", {"duration_minutes": 60})[0] == 409
    assert (yard.fresh(booking), hold(yard.fresh(behind))) == (before, hold(behind))


def test_an_app_may_report_but_not_rewrite(yard):
    key = create_key(yard.database, Grant(role="app", client="app"), yard.now)
    yard.http.headers["Authorization"] = f"Bearer {key}"
    booking = yard.book(car("10:00"))
    yard.tell(booking, "arrived", "10:00")
    path, body = f"/bookings/{booking['id']}", {"charger_id": "A"}
    assert yard.refused("DELETE", f"{path}/events/arrived")[0] == 403
    assert yard.refused("PATCH", f"{path}/events/arrived", body)[0] == 403
    assert yard.refused("POST", f"{path}/move", body)[0] == 403
    assert yard.refused("PATCH", path, {"duration_minutes": 40})[0] == 409
