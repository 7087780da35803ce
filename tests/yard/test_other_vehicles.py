"""Buses and strangers on the chargers, and the charges that a bus or a fault cuts short."""

import pytest

from app.services.chargers import reports
from tests.harness import DAY, at, car, hold, station


@pytest.fixture(autouse=True)
def with_bus_cards(yard):
    depot = station(2, method=yard.method, no_show_minutes=30)
    yard.send("PUT", "/stations/s", depot | {"bus_tags": ["bus"], "driver_price": {"per_kwh": 1}})


def report(yard):
    return yard.get("/stations/s/report", start=DAY, end=DAY)


def some(figures, **expected):
    assert {name: figures[name] for name in expected} == pytest.approx(expected)


def charging(yard, **fields):
    booking = yard.book(car("10:00", None, wait=30, energy_kwh=60, id_tag="card", **fields))
    yard.hear("started", "10:00", id_tag="card", meter_kwh=100)
    return booking


def test_a_stop_leaves_the_charger_taken_and_warns_of_a_bus(yard):
    yard.block("A", "11:24", "12:00")
    booking = charging(yard)
    yard.hear("finished", "11:00", meter_kwh=160, plugged_in=True)
    done = yard.fresh(booking)
    assert (done["stage"], yard.chargers()[0]) == ("done", "done")
    assert (done["alert"]["urgent"], "11:24" in done["alert"]["detail"]) == (True, True)
    yard.hear("unplugged", "11:03")
    some(yard.fresh(booking), stage="left", alert=None, left_at=at("11:03"))


def test_a_bus_that_takes_the_charger_sends_the_car_to_the_head_of_the_queue(yard):
    # Not even the head of the queue is called into another car's hold.
    times = "10:00", "10:01" if yard.method == "shared" else "13:00"
    booking, other, behind = charging(yard), *(yard.book(car(t, wait=90)) for t in times)
    yard.tell(other, "started", charger_id="B")
    yard.tell(behind, "arrived", "10:01")
    yard.hear("metered", "10:01", meter_kwh=100.4)
    yard.hear("started", "10:02", id_tag="bus")
    some(yard.fresh(booking), status="arrived", stage="waiting", cut_short=True)
    yard.tell(other, "finished", "10:10")
    called = yard.fresh(booking)
    assert (called["call"]["charger_id"], yard.fresh(behind)["stage"]) == ("B", "waiting")
    assert called["session"]["earlier"] == [{"charger_id": "A", "start": at("10:00")}]
    assert (called["session"]["energy_kwh"], called["session"]["end"][11:19]) == (60, "11:09:36")
    some(report(yard)["totals"], cut_short=1, buses=1, buses_blocked=1)


@pytest.mark.parametrize("order", [("finished", "faulted"), ("faulted", "finished"), ("faulted",)])
def test_a_cars_energy_follows_it_from_a_charger_that_faults(yard, order):
    booking = charging(yard)
    yard.hear("metered", "10:20", meter_kwh=120)
    for kind in order:
        yard.hear(kind, "10:20", **({"meter_kwh": 120} if kind == "finished" else {}))
    assert yard.fresh(booking)["call"]["charger_id"] == "B"
    yard.hear("started", "10:21", "B", id_tag="card", meter_kwh=0)
    yard.hear("finished", "11:01", "B", meter_kwh=40)
    some(yard.fresh(booking)["session"], energy_kwh=60, price=60, energy_source="metered")
    some(report(yard)["totals"], cut_short=1, energy_kwh=60, completed=1, strangers=0)


def test_a_car_that_was_cut_short_and_leaves_pays_for_what_it_had(yard):
    booking = charging(yard)
    yard.hear("metered", "10:20", meter_kwh=120)
    yard.hear("faulted", "10:20")
    some(yard.tell(booking, "left", "10:22"), status="completed", cut_short=True)
    some(report(yard)["totals"], cut_short=1, revenue=20)


def test_a_buss_energy_is_not_billed_to_a_driver_until_an_operator_says_so(yard):
    booking = yard.book(car("10:00", None, energy_kwh=30))
    place = yard.tell(booking, "arrived", "10:00")["call"]["charger_id"]
    yard.hear("started", "10:01", place, id_tag="unlisted", meter_kwh=0)
    yard.hear("finished", "14:41", place, meter_kwh=280)
    some(yard.fresh(booking), unsettled=True, doubted_kwh=280)
    assert (yard.fresh(booking)["session"]["price"], report(yard)["totals"]["revenue"]) == (0, 0)
    assert yard.correct(booking, "finished", energy_kwh=280)["session"]["price"] == 280
    some(report(yard)["totals"], revenue=280, unsettled=0)


def test_undoing_a_start_gives_the_charge_to_a_stranger(yard):
    booking = yard.book(car("10:00", wait=30))
    place = yard.tell(booking, "arrived", "10:00")["call"]["charger_id"]
    yard.hear("started", "10:01", place, id_tag="unlisted", meter_kwh=0)
    yard.undo(booking, "started")
    yard.hear("metered", "10:05", place, meter_kwh=4)
    assert (sorted(yard.chargers()), hold(yard.fresh(booking))[0] != place) == (
        ["called", "stranger"],
        True,
    )


def test_a_stranger_is_an_alert_that_turns_urgent_and_is_in_the_report(yard):
    yard.block("A", "11:00", "12:00")
    yard.hear("started", "10:00", id_tag="who", meter_kwh=0)
    for time, urgent in (("10:29", False), ("10:30", True)):
        yard.travel(time)
        [alert] = yard.get("/stations/s/yard")["alerts"]
        assert (alert["type"], alert["subject"], alert["urgent"]) == ("stranger", "A", urgent)
    yard.hear("finished", "11:05", meter_kwh=60)
    assert yard.station_alerts() == []
    assert [each["type"] for each in yard.get("/events/all")["items"]][-1] == "alert_cleared"
    some(report(yard)["totals"], strangers=1, stranger_kwh=60, buses=0)


def test_an_unknown_card_inside_a_block_is_presumed_a_bus_and_proves_nothing(yard):
    yard.block("A", "10:00", "12:00")
    yard.hear("started", "10:05", id_tag="who")
    assert (yard.chargers()[0], yard.station_alerts()) == ("bus", [])
    some(report(yard)["totals"], strangers=0, buses=0)


def test_the_report_gives_each_bus_that_found_a_car_with_the_minutes_that_it_lost(yard):
    yard.block("A", "11:00", "12:00")
    booking = yard.book(car("10:00", 40))
    yard.tell(booking, "started", "10:00", charger_id="A")
    for _ in range(2):
        yard.hear("bus_arrived", "10:55", bus="7")
    assert yard.fresh(booking)["alert"]["urgent"]
    yard.tell(booking, "finished", "11:02")
    yard.hear("bus_arrived", "11:02", "B")
    found = report(yard)
    blocked = {"at": at("10:55"), "charger_id": "A", "bus": "7", "booking_id": booking["id"]}
    assert found["blocked_buses"] == [blocked | {"minutes_lost": 7}]
    some(found["totals"], buses=2, buses_blocked=1, bus_minutes_lost=7, cut_short=0)
    risk = yard.get("/stations/s/risk")
    assert (risk["buses"], risk["bus_risk"]) == (2, {"promised": None, "observed": 0.5, "count": 1})


def test_a_bus_that_had_to_wait_for_the_cable_counts_from_the_start_of_its_block(yard):
    yard.block("A", "11:10", "12:00")
    charging(yard)
    yard.hear("finished", "11:00", meter_kwh=160, plugged_in=True)
    yard.hear("unplugged", "11:16")
    yard.hear("started", "11:17", id_tag="bus")
    some(report(yard)["totals"], buses_blocked=1, bus_minutes_lost=6)


def test_a_bus_bars_calls_from_when_it_comes_until_it_is_said_to_have_left(yard):
    yard.open()
    booking = yard.book(car("10:00", 20, wait=30))
    yard.block("A", "10:30", "12:00")
    yard.hear("bus_arrived", "09:55")
    assert yard.tell(booking, "arrived", "10:00")["stage"] == "waiting"
    yard.hear("bus_left", "11:00")
    assert (yard.fresh(booking)["call"]["at"], yard.chargers()) == (at("11:00"), ["called"])


def test_a_bus_that_outstays_its_block_bars_calls(yard):
    yard.open()
    yard.block("A", "09:00", "10:00")
    booking = yard.book(car("10:00", wait=30))
    yard.hear("bus_arrived", "09:00")
    assert yard.tell(booking, "arrived", "10:05")["stage"] == "waiting"


def test_a_backlog_is_stored_in_parts_and_whole(yard, monkeypatch):
    monkeypatch.setattr(reports, "_SECONDS_AT_A_TIME", 0)
    yard.travel("12:00")
    backlog = [
        {"type": kind, "charger_id": "A", "at": at(f"0{hour}:{minute}"), "meter_kwh": kwh}
        for hour in range(4)
        for kind, minute, kwh in (("started", "00", 0), ("finished", "30", 5))
    ]
    assert len(yard.send("POST", "/stations/s/reports", {"reports": backlog})["reports"]) == 8
    some(report(yard)["totals"], strangers=4, stranger_kwh=20)
    assert yard.station_alerts() == []


def test_a_card_with_no_cable_is_no_charge(yard):
    booking = yard.book(car("10:00", None, wait=30, energy_kwh=60, id_tag="card"))
    yard.hear("started", "10:00", id_tag="card", meter_kwh=100)
    yard.hear("finished", "10:01", meter_kwh=100)
    some(yard.fresh(booking), status="arrived", finished_at=None, started_at=None)
    yard.hear("started", "10:03", id_tag="card", meter_kwh=100)
    yard.hear("finished", "11:03", meter_kwh=160)
    some(yard.fresh(booking), status="completed", started_at=at("10:03"))
    some(report(yard)["totals"], completed=1, revenue=60, strangers=0)


def test_an_unknown_card_where_a_bus_was_reported_is_that_bus(yard):
    booking = charging(yard)
    yard.hear("metered", "10:10", meter_kwh=110)
    yard.hear("bus_arrived", "10:10")
    yard.hear("started", "10:11", id_tag="unlisted", meter_kwh=110)
    some(yard.fresh(booking), status="arrived", cut_short=True)
    some(report(yard)["totals"], buses=1, buses_blocked=1, strangers=0)
