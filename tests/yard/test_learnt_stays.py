"""Under `learnt`, the promise allows for how long cars stay and for buses that come early."""

import gzip

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.problem import Problem
from app.domain.risk import Replay, RiskRequest
from app.domain.station import Policy
from app.domain.yard.stays import Habits
from app.planning.check import PlanRefused
from app.planning.check.stays import short_stays, too_risky_for_a_bus
from app.planning.evaluation.risk import measure_plan
from app.planning.standalone import solve_problem
from app.services.context import ANYONE
from app.services.ledger import editing
from app.uncertainty.stays.fitting import learn
from app.uncertainty.stays.model import StayModel, stay_model
from tests.harness import DAY, at, car, hold, station
from tests.shared_data import DATA, needs_public_data

LEARNT = Policy(stays="learnt")
TWICE = [
    {"energy_kwh": kwh, "minutes": 2 * kwh + n % 3 - 1} for n in range(9) for kwh in range(5, 60)
]


@pytest.fixture
def yard(yard):
    yard.open(stays="learnt")
    return yard


def teach(yard, stays=TWICE):
    return yard.send("POST", "/stations/s/stays", {"stays": stays})


def walk_in(yard, minutes):
    need = {"duration_minutes": minutes, "max_wait_minutes": 0}
    return yard.http.post("/bookings/walk-in", json={"station_id": "s", "booking": need})


def test_with_no_record_a_walk_in_is_not_taken_to_end_just_before_a_bus(yard):
    yard.block("A", "10:21", "12:00")
    yard.travel("10:00")
    assert walk_in(yard, 20).status_code == 409
    yard.open(stays="exact")
    assert walk_in(yard, 20).json()["session"]["leave_by"] == at("10:21")


def test_a_put_that_does_not_name_the_stays_keeps_them(yard):
    yard.open()
    assert yard.get("/stations/s")["policy"]["stays"] == "learnt"


def test_an_upload_is_learnt_once_and_can_be_taken_back(yard):
    reply = teach(yard)
    assert reply["learnt"]["summary"] == "Cars here stay 2.0 times as long as their charge."
    assert (reply["stored"], teach(yard)["stored"]) == (len(TWICE), 0)
    session = yard.book(car("10:00", 20, wait=30))["session"]
    assert session["expected_stay_minutes"] == pytest.approx(40, abs=1)
    assert (session["end"], hold({"session": session})[2] >= "10:39") == (at("10:20"), True)
    assert yard.send("DELETE", "/stations/s/stays")["records"] == 0


def test_a_back_offices_table_is_read_and_a_wrong_unit_is_questioned(yard):
    rows = [f"{DAY} 0{n}:00;{DAY} 0{n}:45;25,0" for n in range(5)] + [f"{DAY} 07:00;{DAY} 07:01;0"]
    table = "\n".join(["Start time;End time;Energy (kWh)", *rows])
    reply = yard.http.post("/stations/s/stays", content=table).json()
    assert (reply["stored"], reply["learnt"]["ratio"]) == (5, 1.8)
    assert "row 7" in reply["file"]["warnings"][0]
    assert "in kWh" in teach(yard, [{"energy_kwh": 25_000, "minutes": 45}])["warnings"][0]


def test_each_visit_is_learnt_from_and_an_undo_takes_it_back(yard):
    booking = yard.book(car("10:00", 20, wait=30))
    yard.tell(booking, "started", "10:00", charger_id="A")
    yard.tell(booking, "finished", "10:25", plugged_in=True)
    yard.tell(booking, "left", "10:50")
    learnt = yard.get("/stations/s/risk")["stays"]
    assert (learnt["records"], learnt["ratio"]) == (1, 2.5)
    yard.undo(booking, "left")
    assert yard.get("/stations/s/risk")["stays"]["records"] == 0


def test_a_car_is_not_called_if_it_would_probably_still_be_there_for_the_bus(yard):
    teach(yard)
    yard.block("A", "11:00", "11:30")
    booking = yard.book(car("10:00", 20, wait=30))
    assert yard.tell(booking, "arrived", "10:25")["session"]["start"] == at("11:30")


def test_buses_that_come_early_need_more_room_and_bring_leave_by_forward(yard):
    yard.open(stays="exact", bus_std_minutes=10)
    yard.block("A", "11:00", "12:00")
    assert yard.book(car("10:15"))["status"] == "rejected"
    assert yard.book(car("10:00"))["session"]["leave_by"] == at("10:39")


def test_thirty_reported_buses_replace_the_stated_deviation(yard):
    yard.send(
        "PUT", "/stations/s/calendars/A", {"weekly_busy": [{"start": "11:00", "end": "12:00"}]}
    )
    seen = [
        {"type": kind, "charger_id": "A", "at": f"2026-12-{day:02}T{time}"}
        for day in range(1, 32)
        for kind, time in (("bus_arrived", f"10:{40 + day % 5}"), ("bus_left", "12:00"))
    ]
    yard.send("POST", "/stations/s/reports", {"reports": seen})
    assert at("10:35") <= yard.book(car("08:00", 10))["session"]["leave_by"] <= at("10:40")


def test_what_if_takes_a_stay_that_the_queue_does_not_see_in_advance(yard):
    yard.open(stays="exact")
    yard.block("A", "11:00", "12:00")
    yard.book_all(car("09:00", reference="a"), car("09:40", wait=30, reference="b"))
    scenario = {"a": {"arrival": at("09:05"), "stay_minutes": 50}, "b": {"stay_minutes": 90}}
    [day] = yard.send("POST", f"/schedules/s_{DAY}/what-if", {"scenarios": [scenario]})["scenarios"]
    charges = [(c["start"][11:16], c["end"][11:16], c["cut_short"]) for c in day["charges"]]
    assert charges == [("09:05", "09:55", False), ("09:55", "11:00", True)]
    wrong = {"scenarios": [{"a": {"stay_minutes": -1}}]}
    assert "stay_minutes" in yard.refused("POST", f"/schedules/s_{DAY}/what-if", wrong)[1]


def test_a_station_that_takes_stays_as_exact_is_told_when_its_promise_fails(yard):
    yard.open(stays="exact")
    cars = [yard.book(car(f"{10 + n // 3}:{n % 3 * 2}0", 20, wait=5)) for n in range(6)]
    for booking in cars:
        yard.tell(booking, "arrived", booking["expected_arrival"][11:16])
        if booking is cars[0]:
            yard.tell(booking, "started")
    for number, booking in enumerate(cars):
        yard.tell(booking, "finished", f"1{2 + number}:00")
        for called in yard.get("/stations/s/yard")["on_chargers"]:
            yard.tell(called, "started")
    assert yard.station_alerts() == ["promise_not_kept"]
    yard.open(stays="learnt")
    assert yard.station_alerts() == []


def crowd(method, stays, **more):
    cars = [
        car(f"{9 + n % 8:02}:{n * 7 % 60:02}", 10 + n % 15, wait=30, std=10, reference=f"c{n}")
        for n in range(40)
    ]
    calendars = {"A": {"busy": [{"start": at("13:00"), "end": at("14:00")}]}}
    problem = {"station": station(2, stays=stays), "bookings": cars, "calendars": calendars}
    return Problem.parse(problem | {"method": method, "time_limit_seconds": 2, **more})


@pytest.mark.parametrize("method", ["shared", "adaptive"])
def test_a_plan_for_exact_stays_breaks_the_promise_that_a_learnt_one_keeps(method):
    def worst(planned_for):
        plan = solve_problem(crowd(method, planned_for, past_stays=TWICE))
        real = crowd(method, "learnt", past_stays=TWICE)
        asked = RiskRequest(problem=real, plan=plan.model_dump(), replay=Replay(samples=1500))
        return plan.served, measure_plan(asked).worst_wait_risk

    (many, broken), (fewer, kept) = worst("exact"), worst("learnt")
    assert 8 <= fewer < many
    assert kept <= 0.12
    # A hold's margins for lateness absorb most of a long stay.
    assert broken > (0.2 if method == "shared" else kept)


def test_the_checker_refuses_days_on_which_no_car_stays():
    stays, starts = stay_model(LEARNT, Habits()), np.zeros((500, 1))
    lengths, places = np.array([[20.0]]), np.zeros((500, 1), int)
    drawn = stays.quantiles(20, np.linspace(0.001, 0.999, 500))[:, None]
    assert not [*short_stays(stays, lengths, starts, places, drawn)]
    assert [*short_stays(stays, lengths, starts, places, starts + 20)]


def test_the_checker_refuses_too_little_room_before_a_bus():
    room = np.array([25.0, 240.0])
    assert too_risky_for_a_bus(
        stay_model(LEARNT, Habits()), np.array([20.0, 20.0]), room
    ).tolist() == [0]


@pytest.mark.parametrize("method", ["shared", "adaptive"])
def test_a_plan_that_allows_only_for_the_usual_stay_is_not_published(monkeypatch, method):
    monkeypatch.setattr(StayModel, "safe", StayModel.usual)
    with pytest.raises(PlanRefused):
        solve_problem(crowd(method, "learnt"))


@settings(max_examples=25)
@given(st.integers(0, 200), st.floats(0.5, 8), st.floats(0.05, 1), st.floats(0.2, 600))
def test_any_record_gives_quantiles_in_order_and_room_for_the_charge(count, ratio, spread, length):
    draw = np.random.default_rng(count)
    lengths = draw.uniform(1, 90, count)
    stays = lengths * ratio * np.exp(draw.normal(0, spread, count))
    model = stay_model(LEARNT, learn(lengths, stays, draw.random(count) < 0.2))
    assert (np.diff(model.quantiles(length, np.linspace(0, 1, 50))) >= 0).all()
    assert length <= model.usual(length) <= model.safe(length) < np.inf
    assert model.expected(length, so_far=3 * length) > 3 * length


def test_a_stay_that_was_cut_short_is_a_lower_bound():
    lengths, stays = np.full(2000, 20.0), np.random.default_rng(0).uniform(20, 60, 2000)
    cut = (np.arange(2000) % 2 == 0) & (stays > 30)
    seen = np.where(cut, 30, stays)
    assert stay_model(LEARNT, learn(lengths, seen, cut)).median(20) == pytest.approx(40, abs=1.5)
    assert stay_model(LEARNT, learn(lengths, seen)).median(20) < 32


@needs_public_data
@pytest.mark.parametrize("name", ["epfl_Session_data.csv", "dundee_rapid_2017-18.csv.gz"])
def test_public_exports_are_read_as_they_are(yard, name):
    yard.open([{"id": "A", "power_kw": 120 if "epfl" in name else 50}])
    data = (DATA / "sessions" / name).read_bytes()
    data = b"\n".join((gzip.decompress(data) if name[-2:] == "gz" else data).split(b"\n")[:3000])
    reply = yard.http.post("/stations/s/stays", content=data).json()
    assert 1.6 <= reply["learnt"]["ratio"] <= 2.2, reply


def test_forecasts_go_on_when_the_station_learns_that_its_cars_leave_sooner(yard):
    yard.open(stays="learnt", method="shared")
    times = "10:00", "10:01", "11:45", "11:46"
    booked = [yard.book(car(time, 20, wait=120)) for time in times]
    assert {each["status"] for each in booked} == {"confirmed"}
    with editing(yard.service, ANYONE, "s") as ledger:
        ledger.row.habits = learn(np.full(200, 20.0), np.full(200, 21.0))
    yard.hear("bus_left", "09:50")
    assert yard.station_alerts() == []
    assert yard.fresh(booked[1])["session"]["start"] < booked[1]["session"]["start"]
