import numpy as np
import pytest

from app.uncertainty.arrivals.tails import RecordedTail, records_needed, safe_rank
from tests.harness import at, car, hold

LEARNS = {"wait": 10, "std": 10, "distribution": "history"}


def upload(depot, deviations):
    arrivals = [{"deviation_minutes": float(each)} for each in deviations]
    return depot.send("POST", "/stations/s/arrivals", {"arrivals": arrivals})


def test_too_few_records_fall_back_to_cantelli_and_say_so(depot):
    depot.put_station()
    assert upload(depot, np.zeros(58))["history"]["records_needed"] == 59
    batch = {"station_id": "s", "bookings": [car("10:00", **LEARNS)]}
    plan = depot.send("POST", "/bookings", batch)["job"]["result"]
    assert hold({"session": plan["sessions"][0]}) == ("A", "09:40", "11:20")
    assert "Cantelli" in plan["warnings"][0]


def test_drivers_who_are_late_by_habit_get_later_holds(depot):
    depot.put_station()
    upload(depot, np.linspace(21, 39, 200))
    booking = depot.book(car("10:00", **LEARNS))
    assert hold(booking) == ("A", "10:20", "11:10")
    assert 0 < booking["session"]["late_risk"] <= 0.05


def test_an_upload_sent_twice_counts_once(depot):
    depot.put_station()
    pair = {"arrivals": [{"expected_arrival": at("10:00"), "actual_arrival": at("10:06")}]}
    replies = [depot.send("POST", "/stations/s/arrivals", pair) for _ in range(2)]
    assert [each["stored"] for each in replies] == [1, 0]
    assert (replies[1]["history"]["records"], replies[1]["history"]["mean_minutes"]) == (1, 6)


def test_the_report_sets_the_observed_risks_beside_the_promised(depot):
    depot.put_station(no_show_minutes=60)
    first, early, punctual, late = depot.book_all(*map(car, ("09:00", "09:30", "11:00", "12:00")))
    for booking, time in ((first, "09:00"), (early, "09:10"), (punctual, "11:00"), (late, "12:20")):
        depot.travel(time)
        depot.report(booking, "arrived")
    report = depot.get("/stations/s/risk")
    assert report["wait_risk"] == {"promised": 0.1, "observed": 0.25, "count": 1}
    assert report["late_risk"] == {"promised": 0.05, "observed": 0.25, "count": 1}
    assert report["history"]["mean_minutes"] == 0


@pytest.mark.parametrize(("records", "risk"), [(29, 0.1), (200, 0.1), (500, 0.02)])
def test_a_margin_from_records_holds_95_times_in_100(records, risk):
    # With uniform records, the true risk of a margin is its distance from 1.
    samples = np.sort(np.random.default_rng(0).random((4000, records)))
    true_risks = np.array([1 - RecordedTail(sample).margin(risk) for sample in samples])
    assert 0.94 < (true_risks <= risk).mean() < 0.99
    tail = RecordedTail(samples[0])
    assert tail.risk(tail.margin(risk)) <= risk


@pytest.mark.parametrize("risk", [0.5, 0.1, 0.05, 0.001])
def test_the_records_needed_are_the_fewest_that_give_a_margin(risk):
    needed = records_needed(risk)
    assert (safe_rank(needed - 1, risk), safe_rank(needed, risk)) == (0, 1)
