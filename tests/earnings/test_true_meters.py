"""Money follows the meter, and the day on which the car charged."""

from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.yard.meter import most_kwh, sift
from tests.harness import DAY, at, car, station
from tests.yard.conftest import Yard

CHEAP_HOUR = {
    "currency": "EUR",
    "default_price": 0.5,
    "bands": [{"start": "10:00", "end": "11:00", "price": 0.1}],
}


def open_yard(yard, tariff=CHEAP_HOUR):
    depot = station([{"id": "A", "power_kw": 50}], tariff, no_show_minutes=30)
    yard.send("PUT", "/stations/s", depot | {"driver_price": {"per_kwh": 1}})
    return yard


@pytest.fixture
def yard(database_url):
    with closing(Yard(database_url)) as yard:
        yield open_yard(yard)


def charge(yard, readings):
    booking = yard.book(car("10:00", None, energy_kwh=33, id_tag="card"))
    kinds = ["started", *["metered"] * (len(readings) - 2), "finished"]
    for kind, (time, kwh) in zip(kinds, readings.items(), strict=True):
        yard.hear(kind, time, id_tag="card", meter_kwh=kwh)
    return yard.fresh(booking)


def test_the_cost_and_the_peak_follow_the_readings(yard):
    open_yard(yard, CHEAP_HOUR | {"demand_charges": [{"price_per_kw": 2}]})
    session = charge(yard, {"10:00": 0, "11:00": 11, "12:00": 22, "13:00": 33})["session"]
    assert (session["cost"], session["peak_kw"], session["end"]) == (12.1, 11, at("13:00"))
    totals = yard.get("/stations/s/report", start=DAY, end=DAY)["totals"]
    assert (totals["energy_cost"], totals["demand_cost"]) == pytest.approx((12.1, 22))


@pytest.mark.parametrize(
    ("values", "energy", "set_aside", "as_read"),
    [
        ([0, 900.5, 908, 912], 11.5, [0], 912),
        ([900, 908, 0], 8, [0], None),
        ([0, 20, 0], 20, [0], None),
        ([0, 5, 900, 15], 15, [900], 15),
    ],
)
def test_a_reading_that_cannot_be_true_is_set_aside(yard, values, energy, set_aside, as_read):
    times = (
        ["10:00", "10:25", "10:30"] if len(values) == 3 else ["10:00", "10:10", "10:20", "10:30"]
    )
    booking = charge(yard, dict(zip(times, values, strict=True)))
    session = booking["session"]
    assert (session["price"], session["set_aside_kwh"]) == (energy, set_aside)
    assert session.get("as_read_kwh") == as_read
    session = yard.correct(booking, "finished", energy_kwh=24)["session"]
    assert (session["price"], session["cost"]) == (24, 2.4)
    assert session["peak_kw"] <= 50
    assert session.keys().isdisjoint({"set_aside_kwh", "as_read_kwh"})


@pytest.mark.parametrize(
    ("correction", "cost", "peak", "end"),
    [
        ({"energy_kwh": 30}, 11, 10, "13:00"),
        ({"at": at("13:05")}, 12.1, 11, "13:00"),
        ({"at": at("10:50")}, 3.3, 50, "10:39"),
    ],
)
def test_a_correction_keeps_the_readings_that_still_fit(yard, correction, cost, peak, end):
    booking = charge(yard, {"10:00": 0, "11:00": 11, "12:00": 22, "13:00": 33})
    yard.travel("13:10")
    session = yard.correct(booking, "finished", **correction)["session"]
    assert (session["cost"], session["peak_kw"], session["end"][11:16]) == (cost, peak, end)


def test_a_typed_energy_that_the_charger_could_not_give_is_not_billed(yard):
    booking = yard.book(car("10:00", None, energy_kwh=60))
    yard.tell(booking, "started", "10:00")
    done = yard.tell(booking, "finished", "10:20", energy_kwh=60)
    assert (done["unsettled"], done["doubted_kwh"], done["session"]["price"]) == (True, 60, 0)


def test_a_corrected_energy_is_an_event_with_the_new_price(yard):
    booking = charge(yard, {"10:00": 0, "10:40": 30})
    yard.correct(booking, "finished", energy_kwh=12)
    assert [each["session"]["price"] for each in yard.events()[-2:]] == [30, 12]


def test_money_goes_to_the_day_of_the_charge_and_the_count_stays(yard):
    booking = yard.book(
        car("10:00", None, energy_kwh=20) | {"expected_arrival": "2027-01-14T10:00"}
    )
    yard.tell(booking, "started", "10:00", charger_id="A")
    yard.tell(booking, "finished", "10:30", energy_kwh=20)
    days = yard.get("/stations/s/report", start=DAY, end="2027-01-14")["days"]
    assert [(each["revenue"], each["completed"]) for each in days] == [(20, 0), (0, 0), (0, 1)]


def test_the_day_and_the_report_split_a_peak_at_a_months_end_alike(yard):
    open_yard(yard, CHEAP_HOUR | {"demand_charges": [{"price_per_kw": 2}]})
    yard.book(car("10:00", 60) | {"expected_arrival": "2027-01-31T23:30"})
    for day in ("2027-01-31", "2027-02-01"):
        report = yard.get("/stations/s/report", start=day, end=day)["totals"]["forecast"]
        shown = yard.get(f"/stations/s/days/{day}")["totals"]
        assert report["demand_cost"] == shown["demand_cost"] == 100


@given(st.lists(st.floats(0, 1000), min_size=2, max_size=12))
def test_no_readings_give_more_than_the_charger_could(values):
    energy, curve, *_ = sift([(10.0 * n, kwh) for n, kwh in enumerate(values)], 50)
    steps = len(values) - 1
    assert 0 <= (energy or 0) <= steps * most_kwh(50, 10, 10) + 1e-3
    assert list(curve) == sorted(curve)
    assert not curve or curve[-1][1] == energy
