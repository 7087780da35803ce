import pytest

from app.uncertainty.net.net_store import SETTING
from tests.harness import DAY, MORNING_PEAK, at, car, station

SCHEDULE = f"/schedules/s_{DAY}"
UNSURE = car("13:00", wait=15, std=10, reference="unsure")
PROBLEM = {"station": station(), "bookings": [UNSURE]}


def test_the_result_of_solve_is_measured_as_it_is(depot):
    plan = depot.send("POST", "/solve", PROBLEM)["job"]["result"]
    report = depot.send("POST", "/risk", {"problem": PROBLEM, "plan": plan})
    for risk in "wait_risk", "late_risk":
        assert report["cars"][0][risk] == pytest.approx(plan["sessions"][0][risk], abs=2e-5)


def test_a_stored_day_is_measured_against_other_arrivals(depot):
    depot.put_station()
    booking = depot.book(UNSURE)
    (measured,) = depot.get(f"{SCHEDULE}/risk", shift_minutes=20, samples=1000)["cars"]
    assert (measured["booking_id"], measured["late_risk"]) == (booking["id"], 0.5)


def test_a_car_that_has_come_runs_no_more_risk(depot):
    depot.put_station(no_show_minutes=15)
    come, _ = depot.book_all(UNSURE, car("16:00", reference="later"))
    depot.travel("13:00")
    depot.report(come, "arrived")
    assert [each["reference"] for each in depot.get(f"{SCHEDULE}/risk")["cars"]] == ["later"]


@pytest.mark.parametrize("query", ["samples=5", "spread_factor=nan", "distribution=cauchy"])
def test_a_bad_replay_is_refused_by_its_parameter(depot, query):
    reply = depot.http.get(f"{SCHEDULE}/risk?{query}")
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, query.split("=")[0])


def test_a_day_without_a_schedule_is_not_found(depot):
    assert depot.http.get(f"{SCHEDULE}/risk").status_code == 404
    assert depot.http.post(f"{SCHEDULE}/compare").status_code == 404


def test_comparing_a_problem_is_a_job(depot):
    body = {"problem": PROBLEM, "methods": ["markov", "bp"]}
    job = depot.send("POST", "/compare", body)["job"]
    assert job["kind"] == "compare"
    markov, net = (row["figures"] for row in job["result"]["rows"])
    assert markov["held_hours"] > net["held_hours"]


def test_a_bad_problem_starts_no_comparison(depot):
    reply = depot.http.post("/compare", json={"problem": PROBLEM | {"bookings": [UNSURE] * 2}})
    assert reply.status_code == 422
    assert depot.get("/jobs")["items"] == []


def test_comparing_a_day_counts_the_rejected_too_and_stores_nothing(depot):
    depot.put_station()
    *_, gone = depot.book_all(car("10:00"), car("10:00"), car("15:00"))
    depot.send("DELETE", f"/bookings/{gone['id']}")
    before = depot.schedule(), depot.events()
    body = {"methods": ["adaptive"], "sweep": {"setting": "chargers", "values": [1, 2]}}
    result = depot.send("POST", f"{SCHEDULE}/compare", body)["job"]["result"]
    assert (result["bookings"], [row["figures"]["served"] for row in result["rows"]]) == (2, [1, 2])
    assert (depot.schedule(), depot.events()) == before


def test_a_day_is_compared_around_the_holds_of_other_days_even_once_it_is_past(depot):
    depot.put_station()
    depot.book(car("00:00", minutes=120) | {"expected_arrival": "2027-01-11T23:30"})
    depot.book_all(car("00:30"), car("05:00"))
    depot.travel("23:00")
    rows = depot.send("POST", f"{SCHEDULE}/compare")["job"]["result"]["rows"]
    assert [row["figures"]["served"] for row in rows] == [1] * 7


def test_a_full_replan_reports_the_scenario_model_of_all_served_cars(depot):
    depot.put_station(2, MORNING_PEAK)
    depot.book(car("13:00"), method="cantelli")
    depot.book(car("15:00"), method="adaptive")
    assert (
        depot.send("POST", "/schedules", {"station_id": "s"})["job"]["result"]["scenario_model"]
        is None
    )
    plan = depot.send("POST", "/schedules", {"station_id": "s", "method": "saa"})["job"]["result"]
    assert plan["scenario_model"] == {
        "status": "optimal",
        "cost": 12,
        "bound": 12,
        "gap": 0,
        "scenarios": 100,
    }


@pytest.mark.parametrize("method", ["saa", "ksaa", "bp"])
def test_a_booking_gets_what_its_quote_said(depot, method):
    depot.put_station(1, MORNING_PEAK, method=method)
    depot.book(car("18:00", wait=30, std=10))
    wanted = car("10:40", wait=10, std=10)
    quoted = depot.send("POST", "/quotes", {"station_id": "s", "booking": wanted})["session"]
    assert depot.book(wanted)["session"] | {"booking_id": None} == quoted


def test_without_its_nets_bp_is_refused_and_the_station_carries_on(depot, tmp_path, monkeypatch):
    depot.put_station()
    booked = depot.book(UNSURE, method="bp")
    monkeypatch.setenv(SETTING, str(tmp_path))
    for path, body in {
        "/solve": PROBLEM,
        "/schedules": {"station_id": "s"},
        "/quotes": {"station_id": "s", "booking": car("16:00")},
        "/bookings": {"station_id": "s", "bookings": [car("16:00")]},
    }.items():
        reply = depot.http.post(path, json=body | {"method": "bp"})
        assert reply.status_code == 422
        assert "chargeslot train" in reply.json()["detail"]
    assert depot.book(car("16:00"))["session"]["hold_from"] == at("16:00")
    assert depot.fresh(booked)["status"] == "confirmed"
