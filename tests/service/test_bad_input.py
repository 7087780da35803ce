"""Bad input gets a problem that names the field, and stores nothing."""

import json

import pytest

from tests.harness import at, car, station

SOC = {"expected_arrival": at("10:00"), "initial_soc": 40, "target_soc": 80}
HOUR = {"start": at("10:00"), "end": at("11:00")}


def everything(depot):
    paths = ("/stations", "/bookings", "/jobs", "/events")
    paths += tuple(f"/stations/s/{part}" for part in ("calendars", "prices", "outages"))
    return [depot.get(path) for path in paths]


def assert_refused(depot, method, path, body, field, words):
    before = everything(depot)
    headers = {"Content-Type": "application/json"}
    reply = depot.http.request(method, path, content=json.dumps(body), headers=headers)
    assert (reply.status_code, reply.headers["content-type"]) == (422, "application/problem+json")
    (flaw,) = reply.json()["errors"]
    assert flaw["field"] == field
    assert words in flaw["message"]
    assert everything(depot) == before


def test_a_bad_booking_refuses_its_whole_batch(depot, subtests):
    depot.put_station()
    for booking, field, words in [
        (SOC | {"target_soc": 30}, "target_soc", "above initial_soc"),
        (SOC | {"target_soc": None}, "target_soc", "together"),
        (SOC | {"energy_kwh": 10}, "energy_kwh", "exactly one way"),
        (SOC | {"curve": [[0, 50], [70, 0], [100, 20]]}, "curve", "0 kW at 70"),
        (SOC | {"curve": [[50, 50], [10, 60]]}, "curve", "rising"),
        (SOC | {"battery_kwh": float("nan")}, "battery_kwh", "finite"),
        (SOC | {"battery_kwh": True}, "battery_kwh", "number"),
        (SOC | {"wait_risk": 0}, "wait_risk", "greater than 0"),
        (SOC | {"late_risk": 0.51}, "late_risk", "0.5"),
        (SOC | {"max_wait_minutes": 10_081}, "max_wait_minutes", "10080"),
        (SOC | {"max_wait_mins": 5}, "max_wait_mins", "'max_wait_minutes'"),
        (SOC | {"expected_arrival": "2027-03-28T02:30"}, "expected_arrival", "skip"),
        (SOC | {"expected_arrival": "2027-10-31T02:30"}, "expected_arrival", "02:30+01:00"),
        (SOC | {"expected_arrival": "2027-01-12"}, "expected_arrival", "a date and a time"),
        (SOC | {"expected_arrival": "9999-12-31T23:59Z"}, "expected_arrival", "year"),
        (SOC | {"depart_by": at("09:00")}, "depart_by", "after expected_arrival"),
        (SOC | {"latest_arrival": at("09:00")}, "latest_arrival", "from expected_arrival"),
        (SOC | {"distribution": "lognormal"}, "earliest_arrival", "lognormal"),
        (SOC | {"early_probability": 0.5}, "early_probability", "early_mean_minutes"),
        (SOC | {"reference": "a\0b"}, "reference", "control character"),
    ]:
        with subtests.test(field=field, words=words):
            batch = {"station_id": "s", "bookings": [car("08:00"), booking]}
            assert_refused(depot, "POST", "/bookings", batch, f"bookings[1].{field}", words)


def test_a_bad_change_to_the_depot_is_refused(depot, subtests):
    depot.put_station()
    twins = [{"id": "A", "power_kw": 60}] * 2
    overlapping = [HOUR | {"price": 1}, {"start": at("10:30"), "end": at("12:00"), "price": 2}]
    backward = {"busy": [{"start": at("11:00"), "end": at("10:00")}]}
    weekly = {"weekly_busy": [{"start": "25:00", "end": "05:00"}]}
    for method, path, body, field, words in [
        ("PUT", "", station() | {"timezone": "Europe/Berln"}, "timezone", "Europe/Berlin"),
        ("PUT", "", station() | {"slot_minutes": 7}, "slot_minutes", "divisor of 60"),
        ("PUT", "", station(twins), "chargers", "the id 'A'"),
        ("PUT", "", station(method="best"), "policy.method", "'adaptive'"),
        ("PUT", "/calendars", {"A": {"busy": [HOUR]}, "Z": {}}, "Z", "no charger 'Z'"),
        ("PUT", "/calendars/A", backward, "busy[0].end", "after start"),
        ("PUT", "/calendars/A", weekly, "weekly_busy[0].start", "HH:MM"),
        ("POST", "/outages", {"charger_id": "Z"}, "charger_id", "no charger 'Z'"),
        ("POST", "/prices", {"prices": overlapping}, "prices[1].start", "overlaps prices[0]"),
    ]:
        with subtests.test(field=field):
            assert_refused(depot, method, f"/stations/s{path}", body, field, words)


def test_a_bad_problem_is_refused_before_it_becomes_a_job(depot):
    depot.put_station()
    problem = {"station": station(), "bookings": [SOC], "calendars": {"Z": {}}}
    assert_refused(depot, "POST", "/solve", problem, "calendars.Z", "no charger 'Z'")


@pytest.mark.parametrize("path", ["/stations/x", "/bookings/x", "/jobs/x", "/schedules/x"])
def test_what_does_not_exist_is_a_404_problem(depot, path):
    reply = depot.http.get(path)
    assert (reply.status_code, reply.headers["content-type"]) == (404, "application/problem+json")
    assert "'x'" in reply.json()["detail"]


def test_a_list_is_read_whole_page_by_page(depot):
    depot.put_station()
    ids = [each["id"] for each in depot.book_all(*(car(f"{10 + n}:00") for n in range(5)))]
    seen, cursor = [], ""
    while cursor is not None:
        page = depot.get("/bookings", limit=2, cursor=cursor)
        seen, cursor = seen + [each["id"] for each in page["items"]], page["next_cursor"]
    assert seen == ids
    assert depot.http.get("/bookings?cursor=nonsense").status_code == 422
