"""The command, the function and the route."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest

import chargeslot
from tests import server
from tests.harness import Harness, car, station
from tests.server import CHECKOUT
from tests.study.support import body, cases

ROTATIONS = {
    "rotations": [{"id": "1", "leaves": "14:00", "returns": "09:00", "km": 200}],
    "kwh_per_km": 1.2,
    "battery_kwh": 350,
}


@pytest.fixture
def depot(tmp_path):
    with closing(Harness(f"sqlite:///{tmp_path / 'test.db'}")) as harness:
        yield harness


@pytest.mark.slow
def test_one_seed_gives_one_result_by_every_way_in(depot, tmp_path):
    variants = [{"name": "<b>Both</b>"}, {"name": "Patient", "policy": {"max_wait_minutes": 90}}]
    asked = body(variants=variants)
    (tmp_path / "study.json").write_text(json.dumps(asked))
    run = server.chargeslot("study", "study.json", "--json", "--html", "out.html", folder=tmp_path)
    job = depot.send("POST", "/studies", asked)["job"]
    assert (
        json.loads(run.stdout) == job["result"] == chargeslot.study(**asked).model_dump(mode="json")
    )
    assert (job["kind"], job["progress"]) == ("study", {"done": 4, "total": 4})
    both, patient = job["result"]["variants"]
    assert patient["served"] > both["served"] > 0
    assert patient["changes"]["policy"]["method"] == "shared"
    page = (tmp_path / "out.html").read_text()
    assert "&lt;b&gt;Both" in page
    assert f"<b>{round(both['monthly_margin']['expected']):,}</b>" in page
    assert not any(each in page for each in ("<b>Both", "<script", "src=", "href="))


@pytest.mark.slow
def test_the_command_takes_a_table_of_sessions(tmp_path):
    (tmp_path / "study.json").write_text(json.dumps(body(demand={"no_show_percent": 0})))
    rows = "Start,End,Energy (kWh)\n2026-03-02 15:00,2026-03-02 15:40,25\n2026-03-02 18:00,,12\n"
    (tmp_path / "past.csv").write_text(rows)
    run = server.chargeslot("study", "study.json", "--sessions", "past.csv", folder=tmp_path)
    [row] = [line.split() for line in run.stdout.splitlines() if line.startswith("As it is")]
    assert (row[3], row[4], row[7]) == ("4", "4", "74")


def test_the_example_is_sound():
    assert len(cases(json.loads((CHECKOUT / "examples" / "study.json").read_text()))) == 15


def test_a_stored_station_is_studied_with_its_record_and_does_not_change(depot):
    depot.put_station()
    served, refused = depot.book(car("10:00")), depot.book(car("10:00"))
    assert (served["status"], refused["status"]) == ("confirmed", "rejected")
    asked = {"station_id": "s", "demand": {"record": True, "no_show_percent": 0}, "days": 3}
    assert "empty" in depot.http.post("/studies", json=asked).json()["detail"]
    depot.now += timedelta(days=3)
    before = depot.get("/stations/s"), depot.events()
    second = {"name": "Two", "chargers": station(2)["chargers"]}
    job = depot.send("POST", "/studies", asked | {"variants": [second]})["job"]
    [two] = job["result"]["variants"]
    assert (two["asked"], two["served"], two["energy_kwh"]) == (6, 6, 180)
    assert (depot.get("/stations/s"), depot.events()) == before
    assert depot.http.post("/studies", json=asked | {"station_id": "none"}).status_code == 404


@pytest.mark.slow
def test_rotations_take_the_charger_whether_sent_or_stored(depot):
    sessions = [{"start": f"2026-03-02T{at}", "energy_kwh": 10} for at in ("11:00", "17:00")]
    asked = {"demand": {"sessions": sessions}, "days": 1, "variants": [{"name": "As it is"}]}
    depot.put_station()
    depot.send("PUT", "/stations/s/rotations", ROTATIONS)
    for own in ({"station_id": "s"}, {"station": station(), "rotations": ROTATIONS}):
        [result] = depot.send("POST", "/studies", asked | own)["job"]["result"]["variants"]
        assert (result["booked"], result["turned_away_by_hour"][11]) == (1, 1)


def test_a_study_shows_progress_and_can_be_cancelled_and_a_huge_one_is_refused(depot):
    huge = depot.http.post("/studies", json=body(days=366, demand={"cars_per_day": 1000}))
    assert (huge.status_code, depot.queue.job_ids) == (422, [])
    asked = body(days=366, demand={"cars_per_day": 100})
    path = depot.http.post("/studies", json=asked).headers["Location"]
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(depot.run_jobs)
        while not (running.done() or (depot.get(path)["progress"] or {}).get("done")):
            time.sleep(0.05)
        job = depot.http.delete(path).json()
        running.result(timeout=20)
    assert (job["status"], job["result"], job["progress"]["total"]) == ("cancelled", None, 366)
