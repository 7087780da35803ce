"""A driver can change plans, and a booking can be found by its names."""

import pytest

from app.domain.access import Grant
from app.domain.problem import Problem
from app.planning.standalone import solve_problem
from app.services.access.keys import create_key
from tests.harness import DAY, MORNING_PEAK, at, car, hold, station


def batch(*bookings):
    return {"station_id": "s", "bookings": bookings}


def test_a_quote_that_replaces_a_booking_is_what_its_change_then_gives(yard):
    booking = yard.book(car("10:00", 60))
    asked = {"station_id": "s", "booking": car("10:30", 60)}
    assert not yard.send("POST", "/quotes", asked)["available"]
    quote = yard.send("POST", "/quotes", asked | {"replacing": booking["id"]})
    assert yard.fresh(booking) == booking
    changed = yard.send("PATCH", f"/bookings/{booking['id']}", {"expected_arrival": at("10:30")})
    assert quote["session"] == changed["session"]


def test_bookable_times_leave_out_only_the_booking_that_is_replaced(yard):
    own, _ = yard.book(car("10:00", 60)), yard.book(car("12:00", 60))
    need = {"duration_minutes": 60, "max_wait_minutes": 0, "arrival_std_minutes": 0}
    asked = {"station_id": "s", "date": DAY, "booking": need}
    for more, free in (({}, set()), ({"replacing": own["id"]}, {at("10:30")})):
        times = yard.send("POST", "/quotes/times", asked | more)["items"]
        assert {each["expected_arrival"] for each in times} & {at("10:30"), at("12:00")} == free


def test_only_an_own_booking_at_that_station_which_can_change_is_replaced(yard):
    booking = yard.book(car("10:00"))
    asked = {"station_id": "s", "booking": car("10:00"), "replacing": booking["id"]}
    yard.send("PUT", "/stations/other", station())
    assert yard.refused("POST", "/quotes", asked | {"station_id": "other"})[0] == 422
    yard.tell(booking, "started", "10:00")
    assert yard.refused("POST", "/quotes", asked)[0] == 409
    key = create_key(yard.database, Grant(role="app", client="app"), yard.now)
    yard.http.headers["Authorization"] = f"Bearer {key}"
    assert yard.refused("POST", "/quotes", asked)[0] == 404


def test_a_rejected_booking_that_is_sent_again_gets_a_cure_that_works(yard):
    first, sent = yard.book(car("10:00")), car("10:00", reference="r")
    rejected = yard.book(sent)
    yard.send("DELETE", f"/bookings/{first['id']}")
    again = yard.send("POST", "/bookings", batch(sent))
    assert again["bookings"][0]["status"] == "rejected"
    assert "still rejected: r. PATCH" in again["warnings"][0]
    assert yard.send("PATCH", f"/bookings/{rejected['id']}", {})["status"] == "confirmed"
    assert "warnings" not in yard.send("POST", "/bookings", batch(sent))


def test_a_cancelled_reference_gets_a_cure_that_works(yard):
    sent = car("10:00", reference="r", vehicle="B-XY 12")
    yard.send("DELETE", f"/bookings/{yard.book(sent)['id']}")
    assert "new reference" in yard.send("POST", "/bookings", batch(sent))["warnings"][0]
    later = sent | {"expected_arrival": at("11:00")}
    status, detail = yard.refused("POST", "/bookings", batch(later))
    assert (status, "new reference" in detail, "PATCH" in detail) == (409, True, False)
    assert yard.book(later | {"reference": "r2"})["status"] == "confirmed"


@pytest.mark.parametrize("event", [None, "arrived", "started", "finished"])
def test_new_names_need_no_new_place(yard, event):
    booking = yard.book(car("10:00", wait=20, std=10, reference="old"))
    yard.travel("10:05")
    before = yard.tell(booking, event) if event else yard.fresh(booking)
    names = {"reference": "new", "vehicle": "Van 3"}
    after = yard.send("PATCH", f"/bookings/{booking['id']}", names)
    assert (after["status"], after["vehicle"]) == (before["status"], "Van 3")
    assert after["session"] == before["session"] | {"reference": "new"}
    assert [len(yard.get("/bookings", search=each)["items"]) for each in ("old", "van3")] == [0, 1]


def test_names_do_not_alter_a_quote(yard):
    yard.book(car("10:00", 20, wait=40, std=10))

    def quote(**names):
        asked = {"station_id": "s", "booking": car("11:10", 20, wait=40, std=15, **names)}
        return yard.send("POST", "/quotes", asked)["session"] | {"reference": None}

    assert quote() == quote(reference="r", vehicle="v")


def test_a_vehicle_or_a_card_does_not_alter_the_scenarios_of_a_plan():
    def costs(**names):
        times = ("10:20", "10:40", "11:00")
        cars = [
            car(time, wait=10, std=20, **{k: v + time for k, v in names.items()}) for time in times
        ]
        problem = {"station": station(3, MORNING_PEAK), "bookings": cars, "method": "ksaa"}
        return [each.expected_cost for each in solve_problem(Problem.parse(problem)).sessions]

    assert costs() == costs(id_tag="t") == costs(vehicle="v") != []


def test_a_search_covers_all_days_and_ignores_case_accents_and_punctuation(yard):
    tomorrow = {"expected_arrival": "2027-01-20T10:00"}
    cars = [
        yard.book(car("10:00", reference="Order_41", vehicle="MÜ-AB 123")),
        yard.book(car("10:00", vehicle="mu ab.123") | tomorrow),
        yard.book(car("12:00", reference="大巴 7%")),
        yard.book(car("14:00")),
    ]
    for search, found in {"muab123": [0, 1], "ORDER 4": [0], "41mu": [], "巴7": [2]}.items():
        listed = yard.get("/bookings", search=search)["items"]
        assert [each["id"] for each in listed] == [cars[index]["id"] for index in found]
    assert yard.refused("GET", "/bookings?search=%25")[0] == 422


def test_a_table_may_name_the_vehicle(yard):
    table = f"arrival,duration (min),plate\n{DAY} 10:00,30,007\n{DAY} 14:00,30,007\n"
    stored = yard.http.post("/bookings?station_id=s", content=table).json()["bookings"]
    assert [(each["vehicle"], hold(each)) for each in stored] == [("007", None)] * 2


def test_a_json_booking_in_fractions_of_charge_is_questioned(yard):
    sent = car("10:00", None, initial_soc=0.2, target_soc=0.8)
    assert "target_soc" in yard.send("POST", "/bookings", batch(sent))["warnings"][0]
