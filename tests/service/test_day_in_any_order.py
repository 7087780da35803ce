"""A depot's day as a state machine: whatever is reported in whatever order, the yard goes on."""

import os
import tempfile
from datetime import datetime, timedelta
from itertools import combinations
from typing import get_args
from unittest.mock import patch

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import Bundle, RuleBasedStateMachine, initialize, invariant, rule
from sqlalchemy import select

from app.domain.charger_report import ReportType
from app.services.chargers.clock import watch_all
from app.services.plans import replanning
from app.services.yard.follow_up import advance_all
from app.storage.tables import BookingRow
from tests.harness import MORNING_PEAK, Harness, at, station

pytestmark = pytest.mark.slow

chargers = st.sampled_from("AB")
events = st.sampled_from(["arrived", "started", "finished", "left"])
soon = st.integers(-10, 150)
POLICIES = [
    {"no_show_minutes": None},
    {"no_show_minutes": 10},
    {"no_show_minutes": 10, "stays": "learnt", "bus_std_minutes": 5},
    {"no_show_minutes": 30, "method": "shared"},
    {"no_show_minutes": 30, "method": "shared"},
    {"no_show_minutes": 30, "method": "shared", "stays": "learnt"},
]
RECORD = ("arrived_at", "started_at", "finished_at", "left_at")
ON_A_CHARGER = {"called", "charging", "done"}


def span(thing, first="hold_from", last="hold_until"):
    return datetime.fromisoformat(thing[first]), datetime.fromisoformat(thing[last])


def overlap(one, other):
    return max(one[0], other[0]) < min(one[1], other[1])


class Day(RuleBasedStateMachine):
    bookings = Bundle("bookings")
    outages = Bundle("outages")

    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.depot = Harness(f"sqlite:///{self.folder.name}/day.db")
        # A real clock has microseconds, and a published time has none.
        self.depot.now = datetime.fromisoformat(at("09:00")) + timedelta(microseconds=123_456)
        self.size = patch.object(replanning, "_SMALL_STATION", 0)
        self.size.start()
        self.blocks, self.broken = {}, {}
        self.told, self.after = {}, 0
        self.time_was_lost = False
        self.cards, self.calls = {}, set()

    def teardown(self):
        self.size.stop()
        self.depot.close()
        self.folder.cleanup()

    @property
    def now(self):
        return self.depot.now.isoformat()

    def later(self, minutes):
        return (self.depot.now + timedelta(minutes=minutes)).isoformat()

    def attempt(self, method, path, body=None):
        """A request that the booking's state may rule out."""
        reply = self.depot.http.request(method, path, json=body)
        assert reply.status_code in (200, 202, 409), reply.text
        self.depot.run_jobs()
        return reply.json() if reply.is_success else None

    @initialize(
        policy=st.sampled_from(POLICIES),
        turnover=st.sampled_from([0, 5]),
        limit=st.sampled_from([None, 100]),
        small=st.sampled_from([-1, 20]),
    )
    def open_the_depot(self, policy, turnover, limit, small):
        replanning._SMALL_STATION = small
        self.policy = policy | {"turnover_minutes": turnover}
        depot = station(2, MORNING_PEAK, limit, **self.policy) | {"bus_tags": ["bus"]}
        self.depot.send("PUT", "/stations/s", depot)

    @rule(
        target=bookings,
        ahead=st.integers(-5, 60),
        minutes=st.integers(10, 40),
        wait=st.sampled_from([0, 30, 90]),
        power=st.sampled_from([40, 60]),
        method=st.sampled_from([None, None, None, "deterministic", "cantelli"]),
    )
    def book(self, ahead, minutes, wait, power, method):
        booking = {
            "expected_arrival": self.later(ahead),
            "arrival_std_minutes": 4,
            "duration_minutes": minutes,
            "max_wait_minutes": wait,
            "max_power_kw": power,
            "id_tag": f"card{len(self.cards)}",
        }
        asked = {"station_id": "s", "booking": booking, "method": method}
        quote = self.depot.send("POST", "/quotes", asked)
        stored = self.depot.book(booking, method)
        assert stored["status"] == "confirmed" or not quote["available"]
        self.cards[stored["id"]] = stored["id_tag"]
        return stored["id"]

    @rule(booking=bookings, ahead=soon)
    def change(self, booking, ahead):
        self.attempt("PATCH", f"/bookings/{booking}", {"expected_arrival": self.later(ahead)})

    @rule(booking=bookings)
    def cancel(self, booking):
        self.attempt("DELETE", f"/bookings/{booking}")

    @rule(booking=bookings)
    def arrive(self, booking):
        self.report(booking, "arrived", False)

    @rule(booking=bookings, event=events, plugged_in=st.booleans())
    def report(self, booking, event, plugged_in):
        body = {"type": event} | ({"plugged_in": plugged_in} if event == "finished" else {})
        before = self.depot.get(f"/bookings/{booking}")
        if after := self.attempt("POST", f"/bookings/{booking}/events", body):
            assert after[f"{event}_at"] or event == "arrived" or before["stage"] == "left"
        else:
            assert before["status"] in ("rejected", "cancelled"), "a report was lost"
        self.time_was_lost |= event != "arrived"

    @rule(booking=bookings, event=events)
    def report_and_undo(self, booking, event):
        self.let_time_pass(0)
        path, before = f"/bookings/{booking}/events", self.depot.get(f"/bookings/{booking}")
        is_new = not (before[f"{event}_at"] or before["cut_short"] or before["stage"] == "done")
        is_new &= not any((before[name] or "") > self.now for name in RECORD if name[-3:] == "_at")
        if is_new and self.attempt("POST", path, {"type": event}):
            after = self.attempt("DELETE", f"{path}/{event}")
            assert [after[name] for name in RECORD] == [before[name] for name in RECORD]
            self.time_was_lost = True

    @rule(booking=bookings, minutes=st.integers(20, 70))
    def overstay(self, booking, minutes):
        self.attempt("POST", f"/bookings/{booking}/events", {"type": "started"})
        self.time_was_lost = True
        self.let_time_pass(minutes)

    @rule(
        charger=chargers,
        kind=st.sampled_from(get_args(ReportType)),
        whose=st.sampled_from([None, "bus", "stranger", "card0", "card1", "card2"]),
        ago=st.sampled_from([0, 0, 0, 3, 25]),
        plugged_in=st.booleans(),
    )
    def hear_a_charger(self, charger, kind, whose, ago, plugged_in):
        report = {"type": kind, "charger_id": charger, "at": self.later(-ago), "id_tag": whose}
        report["meter_kwh"] = self.depot.now.timestamp() / 120 % 1e6
        report["plugged_in"] = plugged_in and kind == "finished"
        self.depot.send("POST", "/stations/s/reports", {"reports": [report]})
        self.time_was_lost = True

    @rule(booking=bookings, event=events, charger=chargers, ahead=st.sampled_from([-20, 0, 0, 60]))
    def report_in_detail(self, booking, event, charger, ahead):
        details = {"at": self.later(ahead), "charger_id": charger}
        self.attempt("PATCH", f"/bookings/{booking}/events/{event}", details)
        self.attempt("POST", f"/bookings/{booking}/events", {"type": event, **details})
        self.time_was_lost = True

    @rule(booking=bookings, event=events)
    def undo(self, booking, event):
        self.attempt("DELETE", f"/bookings/{booking}/events/{event}")

    @rule(booking=bookings, charger=chargers, minutes=st.integers(10, 60))
    def move_and_change_the_need(self, booking, charger, minutes):
        self.attempt("POST", f"/bookings/{booking}/move", {"charger_id": charger})
        self.attempt("PATCH", f"/bookings/{booking}", {"duration_minutes": minutes})
        self.time_was_lost = True

    @rule(target=outages, charger=chargers, ahead=soon, minutes=st.integers(5, 90))
    def break_down(self, charger, ahead, minutes):
        body = {
            "charger_id": charger,
            "start": self.later(ahead),
            "end": self.later(ahead + minutes),
        }
        outage = self.depot.send("POST", "/stations/s/outages", body)
        self.broken[outage["id"]] = charger, span(body, "start", "end")
        self.time_was_lost = True
        return outage["id"]

    @rule(outage=outages)
    def repair(self, outage):
        if self.broken.pop(outage, None):
            self.depot.send("DELETE", f"/stations/s/outages/{outage}")

    @rule(charger=chargers, ahead=soon, minutes=st.integers(5, 90))
    def send_a_bus(self, charger, ahead, minutes):
        block = {"start": self.later(ahead), "end": self.later(ahead + minutes)}
        self.depot.send("PUT", f"/stations/s/calendars/{charger}", {"busy": [block]})
        self.blocks[charger] = span(block, "start", "end")
        self.time_was_lost = True

    @rule(minutes=st.integers(1, 45))
    def let_time_pass(self, minutes):
        self.depot.now += timedelta(minutes=minutes)
        advance_all(self.depot.service)
        watch_all(self.depot.service)
        self.depot.run_jobs()
        self.depot.improve()

    @invariant()
    def all_is_well(self):
        advance_all(self.depot.service)
        self.depot.run_jobs()
        stored, yard = self.depot.get("/bookings")["items"], self.depot.get("/stations/s/yard")
        assert "forecast_failed" not in [each["type"] for each in yard["alerts"]]
        self.holds_can_be_carried_out([each for each in stored if each["status"] == "confirmed"])
        self.nobody_is_called_to_a_taken_charger(yard)
        self.no_charger_is_empty_while_a_car_is_overdue(yard, stored)
        self.the_feed_tells_all(stored)

    def holds_can_be_carried_out(self, awaited):
        holds = [each for each in awaited if each["session"]["firm"]]
        for one, other in combinations((each["session"] for each in holds), 2):
            assert one["charger_id"] != other["charger_id"] or not overlap(span(one), span(other))
        for booking in holds:
            session = booking["session"]
            ahead = max(span(session)[0], self.depot.now), span(session)[1]
            assert booking["alert"] or not self.is_lost(session["charger_id"], ahead)

    def is_lost(self, charger, time):
        lost = [*self.blocks.items(), *self.broken.values()]
        freed = self.depot.get("/stations/s/calendars/" + charger, start=time[0], end=time[1])
        busy = any(key == charger and overlap(time, each) for key, each in lost)
        return busy and [span(each, "start", "end") for each in freed["idle"]] != [time]

    def nobody_is_called_to_a_taken_charger(self, yard):
        states = {each["id"]: each for each in yard["chargers"]}
        for booking in yard["on_chargers"]:
            if booking["stage"] == "called" and not self.says_where_it_stands(booking):
                place = states[booking["call"]["charger_id"]]
                assert (place["state"], place["booking_id"]) == ("called", booking["id"])
                assert not place["out_of_order"]

    def says_where_it_stands(self, booking):
        with self.depot.database.read() as db:
            facts = db.scalar(select(BookingRow.facts).filter_by(id=booking["id"]))
        return facts.visit.is_parked or facts.visit.is_ahead(self.depot.now)

    def no_charger_is_empty_while_a_car_is_overdue(self, yard, stored):
        """In the plain case: nobody else is awaited, and nothing is in the way for hours."""
        soon = self.depot.now, self.depot.now + timedelta(hours=4)
        others = any(each["stage"] == "expected" for each in stored) or yard["on_chargers"]
        idle = all(each["state"] == "empty" for each in yard["chargers"])
        if idle and not others and not any(self.is_lost(key, soon) for key in "AB"):
            for booking in yard["queue"]:
                wait = timedelta(minutes=booking["max_wait_minutes"])
                since = max(booking["arrived_at"] or "", booking["expected_arrival"])
                assert datetime.fromisoformat(since) + wait > self.depot.now

    def the_feed_tells_all(self, stored):
        for event in self.depot.events(after=self.after):
            before = self.told.get(event["booking_id"], (None, None))[0]
            # The station's own alerts take the ids between.
            assert (event["id"] > self.after, event["previous_status"]) == (True, before)
            assert event["cause"]
            self.time_was_lost |= event["type"] == "overstay"
            if before == "confirmed" and event["status"] == "displaced":
                assert self.time_was_lost
            if before == "confirmed" and event["status"] == "rejected":
                assert "arrived" in event["cause"]
            self.told[event["booking_id"]], self.after = state(event), event["id"]
        assert self.told == {each["id"]: state(each) for each in stored}
        assert all(status != "pending" for status, _ in self.told.values())


def state(thing):
    session = thing["session"]
    return thing["status"], session and (session["charger_id"], *span(session))


TestDay = Day.TestCase
# Shrinking a day takes many minutes, and thirty steps can be read as they are.
TestDay.settings = settings(
    max_examples=int(os.environ.get("DAYS", 25)), stateful_step_count=30, phases=[Phase.generate]
)
