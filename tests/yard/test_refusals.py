"""A refusal names its cause, with its number, and never another car."""

import pytest

from app.domain import limits
from app.domain.problem import Problem
from app.planning.standalone import solve_problem
from tests.harness import at, car, hold, station

FAST = [{"id": name, "power_kw": 150} for name in "AB"]


def refusal(yard, booking):
    rejection = yard.book(booking)["rejection"]
    return rejection["reason"], rejection["detail"]


def test_the_site_limit_is_named_where_a_charger_is_free(yard):
    yard.open(FAST, site_limit_kw=200)
    yard.book(car("11:00", reference="secret"))
    reason, detail = refusal(yard, car("11:00"))
    assert (reason, "site limit of 200 kW" in detail) == ("full", True)
    assert "the chargers" not in detail
    assert "secret" not in detail


def test_the_chargers_are_named_where_power_is_free(yard):
    yard.open(FAST, site_limit_kw=1000)
    yard.book_all(car("11:00"), car("11:00"))
    reason, detail = refusal(yard, car("11:00"))
    assert (reason, "the chargers" in detail, "kW" in detail) == ("full", True, False)


def test_a_bus_and_an_outage_are_named_with_their_times(yard):
    yard.open(2)
    yard.block("A", "09:00", "12:00")
    outage = {"charger_id": "B", "start": at("08:00"), "end": at("13:30")}
    yard.send("POST", "/stations/s/outages", outage)
    reason, detail = refusal(yard, car("10:00"))
    assert reason == "no_idle_window"
    assert "bus from 09:00 to 12:00; charger B is out of order from 08:00 to 13:30" in detail


def test_a_hold_is_told_of_the_bus_that_takes_the_power_or_the_other_charger(yard):
    yard.open(FAST, site_limit_kw=200, method="adaptive")
    yard.block("A", "09:00", "12:00")
    assert refusal(yard, car("10:00")) == (
        "site_limit",
        "The car draws up to 150 kW; of the site limit of 200 kW, as little as 50 kW is left "
        "for cars during its hold. Charger A has a bus from 09:00 to 12:00.",
    )
    yard.open(FAST, method="adaptive")
    yard.book(car("10:10"))
    assert refusal(yard, car("10:00"))[1].endswith(
        "in reach is 10 minutes. Charger A has a bus from 09:00 to 12:00."
    )


@pytest.mark.parametrize("method", ["deterministic", "cantelli", "adaptive", "saa", "shared"])
def test_no_charge_is_longer_than_seven_days(method):
    def plan(kwh):
        booking = car("10:00", None, energy_kwh=kwh, max_power_kw=1)
        problem = {"station": station(), "bookings": [booking], "method": method}
        return solve_problem(Problem.parse(problem))

    [rejection] = plan(200).rejected
    assert ("8.33 days" in rejection.detail, "may take 7" in rejection.detail) == (True, True)
    assert (rejection.alternatives, plan(168).served) == ([], 1)


def test_neither_check_in_nor_a_new_need_makes_a_charge_too_long(yard):
    yard.open([{"id": "slow", "power_kw": 1}, {"id": "fast", "power_kw": 200}])
    booking = yard.book(car("10:00", None, energy_kwh=200))
    yard.block("fast", "11:10", "12:00")
    assert hold(yard.tell(booking, "arrived", "10:20")) == ("fast", "12:00", "13:00")
    yard.tell(booking, "started", "12:00")
    status, detail = yard.refused("PATCH", f"/bookings/{booking['id']}", {"max_power_kw": 1})
    assert (status, "8.33 days" in detail) == (409, True)


def test_a_longer_charge_that_was_confirmed_before_keeps_its_hold(yard, monkeypatch):
    yard.open(method="adaptive")
    with monkeypatch.context() as before:
        before.setattr(limits, "CHARGE_MINUTES", limits.HOLD_MINUTES)
        booking = yard.book(car("10:00", None, energy_kwh=200, max_power_kw=1))
    yard.queue_a_job()
    yard.run_jobs()
    assert yard.tell(booking, "arrived", "10:00")["session"]["end"] == booking["session"]["end"]
