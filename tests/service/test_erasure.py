"""Erasing a booking and deleting a station, judged by what the database then holds."""

from contextlib import closing
from datetime import timedelta

import pytest
from sqlalchemy import select

from app.services.plans import replanning
from app.services.retention.names import Eraser
from app.services.retention.pruning import prune
from app.storage.tables import Row
from tests.harness import DAY, Harness, at, car, hold, station

ANNA = {"reference": 'Anna "Å" 100%', "vehicle": "Anna's van", "id_tag": "AnnaCard"}


@pytest.fixture(params=["adaptive", "shared"])
def policy(request):
    return {"method": request.param, "no_show_minutes": 30}


def tables_with(depot, text):
    with depot.database.read() as db:
        tables = Row.metadata.sorted_tables
        return {
            each.name for each in tables if text in str([*map(tuple, db.execute(select(each)))])
        }


def erase(depot, booking):
    return depot.send("POST", f"/bookings/{booking['id']}/erase")


def test_no_table_names_the_driver_and_all_else_stays(depot, policy):
    depot.put_station(2, **policy)
    cars = [car("10:00", 60, distribution="history", std=5, **ANNA), car("14:00", reference="Ben")]
    batch = {"station_id": "s", "bookings": cars}
    retried = {"json": batch, "headers": {"Idempotency-Key": "k"}}
    anna, ben = depot.http.post("/bookings", **retried).json()["bookings"]
    depot.run_jobs()
    depot.send("POST", f"/schedules/s_{DAY}/compare", {"methods": ["adaptive"]})
    depot.send("POST", "/solve", {"station": station(), "bookings": cars})
    depot.send("PATCH", f"/bookings/{anna['id']}", {"reference": "Anna, renamed"})
    depot.travel("10:00")
    depot.report(anna, "arrived")
    anna = depot.report(anna, "started")
    depot.block(hold(anna)[0], "10:30", "11:30")
    assert "Anna" in depot.fresh(anna)["alert"]["detail"]
    assert tables_with(depot, "Anna") == {"bookings", "events", "jobs", "replies"}
    link = anna["driver_url"].rpartition("/")[2]
    assert tables_with(depot, link)
    before, ben = depot.schedule(), depot.fresh(ben)

    erased = erase(depot, anna)
    assert tables_with(depot, "Anna") == tables_with(depot, link) == set()
    assert erased["driver_url"] is None
    assert erased == depot.fresh(anna) == erase(depot, anna)
    assert (erased["status"], hold(erased)) == ("charging", hold(anna))
    after = depot.schedule()
    assert (after["cost"], after["served"]) == (before["cost"], 2)
    assert after["version"] > before["version"]
    assert depot.fresh(ben) == ben
    assert tables_with(depot, "Ben") == {"bookings", "events", "jobs"}
    assert depot.get("/jobs")["items"]
    assert depot.events()
    again = depot.http.post("/bookings", **retried).json()["bookings"]
    assert [each["id"] for each in again] == [anna["id"], ben["id"]]


def test_a_rejection_and_a_lost_session_are_erased_too(depot, policy):
    depot.put_station(**policy)
    both = depot.book_all(car("10:00", reference="Anna 1"), car("10:00", reference="Anna 2"))
    [served] = [each for each in both if each["session"]]
    depot.send("DELETE", f"/bookings/{served['id']}")
    for each in both:
        erase(depot, each)
    assert tables_with(depot, "Anna") == set()


def test_a_plan_in_progress_does_not_write_the_names_again(depot, monkeypatch):
    depot.put_station(2)
    begun, later = depot.book_all(car("10:00", 60, **ANNA), car("12:00", reference="Anna 2"))
    depot.travel("10:05")
    waiting, plan_whole = [begun, later], replanning.plan_whole

    def erase_meanwhile(*arguments):
        while waiting:
            depot.http.post(f"/bookings/{waiting.pop()['id']}/erase").raise_for_status()
        return plan_whole(*arguments)

    monkeypatch.setattr(replanning, "plan_whole", erase_meanwhile)
    depot.block(hold(begun)[0], "10:30", "13:00")
    assert tables_with(depot, "Anna") == set()


def test_a_short_name_spoils_no_other_word():
    eraser = Eraser(frozenset(), frozenset({"A", "10"}))
    said = {"detail": "A, at Charger A since 10:10, is ahead of 10."}
    assert eraser.without_names(said, True) == {
        "detail": "(erased), at Charger A since 10:10, is ahead of (erased)."
    }


@pytest.mark.parametrize(("days", "left"), [(None, 3), (5, 1)])
def test_retention_erases_what_is_over_and_only_if_it_is_set(database_url, days, left):
    with closing(Harness(database_url, erase_after_days=days)) as depot:
        depot.put_station()
        late = car("10:00", reference="Anna 3") | {"expected_arrival": "2027-01-20T10:00"}
        depot.book_all(car("10:00", reference="Anna 1"), car("10:00", reference="Anna 2"), late)
        depot.travel("23:00")

        def named_after(more_days):
            depot.now += timedelta(days=more_days)
            while prune(depot.service):
                pass
            return sum(bool(each["reference"]) for each in depot.get("/bookings")["items"])

        assert named_after(4.9) == 3
        assert named_after(2) == left
        assert bool(tables_with(depot, "Anna 1") | tables_with(depot, "Anna 2")) == (days is None)
        assert depot.schedule()["cost"] == 9


def test_a_station_is_deleted_whole_once_nothing_is_live(depot, policy):
    def fill(name):
        path = f"/stations/{name}"
        depot.send("PUT", path, station(2, **policy))
        period = {"start": at("20:00"), "end": at("21:00")}
        depot.send("PUT", f"{path}/calendars/B", {"busy": [period]})
        depot.send("POST", f"{path}/outages", {"charger_id": "B"})
        depot.send("POST", f"{path}/prices", {"prices": [period | {"price": 0.1}]})
        batch = {"station_id": name, "bookings": [car("10:00", reference=f"at {name}.")]}
        reply = depot.http.post("/bookings", json=batch, headers={"Idempotency-Key": name})
        depot.send("POST", f"/schedules/{name}_{DAY}/compare", {"methods": ["deterministic"]})
        return reply.json()["bookings"][0]

    booking, _ = fill("north"), fill("north_2")
    refused = depot.http.delete("/stations/north")
    assert (refused.status_code, "live bookings: 1" in refused.text) == (409, True)
    depot.travel("10:00")
    for event in ("arrived", "started", "finished"):
        depot.report(booking, event)
    last, other = depot.events()[-1]["id"], tables_with(depot, "north_2")
    jobs = len(depot.get("/jobs", station_id="north_2")["items"])
    depot.http.post("/schedules", json={"station_id": "north"})

    assert depot.http.delete("/stations/north").status_code == 204
    depot.run_jobs()
    for text in ("'north'", '"north"', "at north.", f"north_{DAY}"):
        assert tables_with(depot, text) == set()
    assert tables_with(depot, "north_2") == other
    assert len(depot.get("/jobs")["items"]) == jobs + 1
    assert depot.http.delete("/stations/north").status_code == 404
    assert depot.http.get("/events", params={"after": last - 1}).status_code == 410
    assert depot.events(after=last) == []
    depot.send("PUT", "/stations/north", station(2))
    assert depot.get("/stations/north/calendars/B")["busy"] == []


def test_a_job_whose_station_is_deleted_under_it_just_ends(depot, monkeypatch):
    depot.put_station()
    plan_whole = replanning.plan_whole

    def delete_meanwhile(*arguments):
        depot.http.delete("/stations/s").raise_for_status()
        return plan_whole(*arguments)

    monkeypatch.setattr(replanning, "plan_whole", delete_meanwhile)
    depot.queue_a_job()
    depot.run_jobs()
    assert depot.get("/jobs")["items"] == []
