import pytest

from app.services.plans import replanning
from tests.harness import DAY, MORNING_PEAK, at, car, hold


@pytest.fixture(params=["small station", "large station"])
def depot(depot, request, monkeypatch):
    """The same rules hold whether the whole station is planned or the newcomer fitted in."""
    if request.param == "large station":
        monkeypatch.setattr(replanning, "_SMALL_STATION", -1)
    depot.put_station()
    return depot


def post(depot, *bookings):
    return depot.http.post("/bookings", json={"station_id": "s", "bookings": bookings})


def test_a_booking_behind_a_job_is_pending_until_its_own_gives_it_a_place(depot):
    depot.queue_a_job()
    reply = post(depot, car("10:00", reference="car1"))
    job, (booking,) = reply.json()["job"], reply.json()["bookings"]
    assert (reply.status_code, reply.headers["location"]) == (202, f"/jobs/{job['id']}")
    assert (job["status"], booking["status"]) == ("queued", "pending")
    depot.run_jobs()
    booking = depot.fresh(booking)
    assert (booking["status"], hold(booking)) == ("confirmed", ("A", "10:00", "10:30"))
    (schedule,) = depot.get("/schedules", station_id="s", date=DAY)["items"]
    assert (schedule["served"], schedule["cost"]) == (1, 9)
    assert schedule["sessions"] == [booking["session"]]


def test_a_confirmed_booking_is_not_pushed_out_by_two_that_would_fit_instead(depot):
    first = depot.book(car("10:00", 60))
    later = depot.book_all(car("10:00"), car("10:30"))
    assert [each["rejection"]["reason"] for each in later] == ["full", "full"]
    assert depot.fresh(first)["session"] == first["session"]


def test_a_hold_is_moved_within_its_promise_to_make_room(depot):
    patient = depot.book(car("10:00", wait=60))
    assert hold(depot.book(car("10:00"))) == ("A", "10:00", "10:30")
    assert hold(depot.fresh(patient)) == ("A", "10:30", "11:00")
    assert depot.events(booking_id=patient["id"])[-1]["type"] == "hold_changed"


def test_a_hold_is_shortened_within_its_promise_to_make_room(depot):
    depot.put_station(tariff=MORNING_PEAK)
    first = depot.book(car("10:20", wait=50, std=5))
    assert hold(first)[2] >= "11:30"
    assert depot.book(car("11:00"))["status"] == "confirmed"
    assert hold(depot.fresh(first))[2] <= "11:00"


def test_a_frozen_hold_keeps_its_charger_and_its_beginning(depot):
    patient = depot.book(car("10:00", wait=60))
    depot.travel("09:35")
    assert depot.book(car("10:00"))["rejection"]["reason"] == "full"
    assert depot.fresh(patient)["session"] == patient["session"]


def test_a_rejection_is_final_even_when_room_appears(depot):
    first, second = depot.book(car("10:00")), depot.book(car("10:00", reference="late"))
    depot.send("DELETE", f"/bookings/{first['id']}")
    depot.send("POST", "/schedules", {"station_id": "s"})
    assert depot.book(car("10:00", reference="late")) == second
    changed = depot.send("PATCH", f"/bookings/{second['id']}", {"max_wait_minutes": 5})
    assert (changed["status"], changed["rejection"]) == ("confirmed", None)


def test_an_alternative_of_a_rejection_is_accepted(depot):
    depot.book(car("10:00", 60))
    alternatives = depot.book(car("10:20"))["rejection"]["alternatives"]
    assert alternatives == [at("11:00"), at("09:30"), at("11:10")]
    assert depot.book(car("11:00"))["status"] == "confirmed"


def test_no_hold_begins_before_the_current_slot(depot):
    depot.travel("10:04")
    past, stretched = depot.book_all(car("09:40"), car("10:05", std=10), method="cantelli")
    assert hold(stretched) == ("A", "10:00", "11:20")
    # Its E is 09:40, since its arrival is known.
    assert past["rejection"]["reason"] == "in_the_past"
    assert past["rejection"]["alternatives"][0] == at("11:20")


def test_a_batch_sent_twice_makes_no_second_booking(depot):
    batch = [car("10:00", reference="a"), car("11:00", reference="b")]
    first, version = depot.book_all(*batch), depot.schedule()["version"]
    batch[0]["expected_arrival"] = f"{DAY}T09:00:00Z"
    assert depot.book_all(*batch) == first
    assert (len(depot.get("/bookings")["items"]), depot.schedule()["version"]) == (2, version)


def test_a_different_booking_under_a_known_reference_refuses_the_whole_batch(depot):
    depot.book(car("10:00", reference="a"))
    reply = post(depot, car("12:00", reference="b"), car("11:00", reference="a"))
    assert reply.status_code == 409
    assert "bookings[1].reference" in reply.json()["detail"]
    assert len(depot.get("/bookings")["items"]) == 1


def test_a_cancelled_job_leaves_no_booking_pending_and_sending_again_tries_again(depot):
    depot.queue_a_job()
    sent = post(depot, car("10:00", reference="a")).json()
    assert depot.http.delete(f"/jobs/{sent['job']['id']}").json()["status"] == "cancelled"
    depot.run_jobs()
    assert depot.fresh(sent["bookings"][0])["rejection"]["reason"] == "not_planned"
    again = depot.book(car("10:00", reference="a"))
    assert (again["id"], again["status"]) == (sent["bookings"][0]["id"], "confirmed")


def test_a_booking_keeps_its_method_until_the_station_is_planned_with_another(depot):
    booking = depot.book(car("10:00", wait=30, std=10), method="deterministic")
    depot.send("POST", "/schedules", {"station_id": "s"})
    assert hold(depot.fresh(booking)) == ("A", "10:00", "10:30")
    depot.send("POST", "/schedules", {"station_id": "s", "method": "cantelli"})
    booking = depot.fresh(booking)
    assert (booking["method"], hold(booking)) == ("cantelli", ("A", "10:00", "11:20"))


def test_a_stricter_method_pushes_nobody_out_and_says_who_lacks_its_margins(depot):
    vague = [car(time, std=10, reference=time) for time in ("10:00", "10:30")]
    before = depot.book_all(*vague, method="deterministic")
    job = depot.send("POST", "/schedules", {"station_id": "s", "method": "cantelli"})["job"]
    assert [hold(depot.fresh(each)) for each in before] == [hold(each) for each in before]
    assert "10:00, 10:30" in job["result"]["warnings"][0]


def test_a_change_that_fits_moves_the_booking_between_schedules(depot):
    booking = depot.book(car("10:00"))
    change = {"expected_arrival": "2027-01-13T08:00", "energy_kwh": 60}
    changed = depot.send("PATCH", f"/bookings/{booking['id']}", change)
    assert (hold(changed), changed["duration_minutes"]) == (("A", "08:00", "09:00"), None)
    assert [each["served"] for each in depot.get("/schedules")["items"]] == [0, 1]


def test_a_change_that_does_not_fit_is_refused_and_the_booking_keeps_what_it_had(depot):
    booking, _ = depot.book_all(car("10:00"), car("12:00"))
    reply = depot.http.patch(f"/bookings/{booking['id']}", json={"expected_arrival": at("12:00")})
    assert (reply.status_code, reply.json()["reason"]) == (409, "full")
    assert at("12:30") in reply.json()["alternatives"]
    assert depot.fresh(booking) == booking


def test_a_changed_booking_stays_on_its_charger_where_it_can(depot):
    depot.put_station(2)
    pair = depot.book_all(car("10:00"), car("10:00"))
    for booking, time in zip(pair, ("14:00", "16:00"), strict=True):
        changed = depot.send("PATCH", f"/bookings/{booking['id']}", {"expected_arrival": at(time)})
        assert hold(changed)[:2] == (hold(booking)[0], time)


def test_a_new_reference_reaches_the_schedule_unless_it_is_taken(depot):
    booking, _ = depot.book_all(car("10:00", reference="a"), car("12:00", reference="b"))
    path = f"/bookings/{booking['id']}"
    assert depot.http.patch(path, json={"reference": "b"}).status_code == 409
    depot.send("PATCH", path, {"reference": "c"})
    assert [each["reference"] for each in depot.schedule()["sessions"]] == ["c", "b"]


def test_cancelling_frees_the_hold_and_can_be_repeated(depot):
    booking = depot.book(car("10:00"))
    for _ in range(2):
        cancelled = depot.send("DELETE", f"/bookings/{booking['id']}")
        assert (cancelled["status"], cancelled["session"]) == ("cancelled", None)
    assert depot.book(car("10:00"))["status"] == "confirmed"


def test_a_quote_stores_nothing_and_the_booking_then_gets_what_was_quoted(depot):
    depot.book(car("10:00", wait=60))
    before = depot.events(), depot.get("/jobs")
    quote = depot.send("POST", "/quotes", {"station_id": "s", "booking": car("10:00")})
    assert (quote["available"], (depot.events(), depot.get("/jobs"))) == (True, before)
    assert depot.book(car("10:00"))["session"] | {"booking_id": None} == quote["session"]
    refusal = depot.send("POST", "/quotes", {"station_id": "s", "booking": car("10:00")})
    assert (refusal["available"], refusal["reason"]) == (False, "full")
    assert refusal["alternatives"]


def test_the_time_picker_lists_the_times_that_fit_with_their_cost(depot):
    depot.put_station(tariff=MORNING_PEAK)
    depot.block("A", "12:00", "23:40")
    depot.book(car("10:00", 60))
    depot.travel("09:12")
    need = {"duration_minutes": 30, "max_wait_minutes": 0, "arrival_std_minutes": 0}
    times = depot.send("POST", "/quotes/times", {"station_id": "s", "date": DAY, "booking": need})
    assert {each["expected_arrival"][11:16]: each["expected_cost"] for each in times["items"]} == {
        **dict.fromkeys(["09:20", "09:30"], 15),
        **dict.fromkeys(["11:00", "11:10", "11:20", "11:30", "23:40", "23:50"], 6),
    }
