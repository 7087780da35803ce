"""A depot's day as a state machine: whatever happens, the schedule can be carried out."""

import tempfile
from datetime import datetime, timedelta
from itertools import combinations
from unittest.mock import patch

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import Bundle, RuleBasedStateMachine, initialize, invariant, rule

from app.services.plans import replanning
from app.services.yard.tending import advance_all
from tests.harness import MORNING_PEAK, Harness, at

chargers = st.sampled_from("AB")
events = st.sampled_from(["arrived", "started", "finished"])
soon = st.integers(-10, 150)
HOLDING = {"confirmed", "arrived", "charging"}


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
        self.depot.now = datetime.fromisoformat(at("09:00"))
        self.size = patch.object(replanning, "_SMALL_STATION", 0)
        self.size.start()
        self.blocks, self.broken = {}, {}
        self.told, self.after = {}, 0
        self.time_was_lost = False

    def teardown(self):
        self.size.stop()
        self.depot.close()
        self.folder.cleanup()

    def later(self, minutes):
        return (self.depot.now + timedelta(minutes=minutes)).isoformat()

    def attempt(self, method, path, body=None):
        """A request that the booking's state may rule out."""
        reply = self.depot.http.request(method, path, json=body)
        assert reply.status_code in (200, 202, 409), reply.text
        self.depot.run_jobs()

    @initialize(
        no_show=st.sampled_from([None, 10]),
        turnover=st.sampled_from([0, 5]),
        limit=st.sampled_from([None, 100]),
        small=st.sampled_from([-1, 20]),
    )
    def open_the_depot(self, no_show, turnover, limit, small):
        replanning._SMALL_STATION = small
        self.depot.put_station(
            2, MORNING_PEAK, limit, no_show_minutes=no_show, turnover_minutes=turnover
        )

    @rule(
        target=bookings,
        ahead=soon,
        minutes=st.integers(10, 60),
        wait=st.sampled_from([0, 30, 90]),
        power=st.sampled_from([40, 60]),
        method=st.sampled_from(["deterministic", "cantelli", "adaptive"]),
    )
    def book(self, ahead, minutes, wait, power, method):
        booking = {
            "expected_arrival": self.later(ahead),
            "arrival_std_minutes": 4,
            "duration_minutes": minutes,
            "max_wait_minutes": wait,
            "max_power_kw": power,
        }
        asked = {"station_id": "s", "booking": booking, "method": method}
        quote = self.depot.send("POST", "/quotes", asked)
        stored = self.depot.book(booking, method)
        assert stored["status"] == "confirmed" or not quote["available"]
        return stored["id"]

    @rule(booking=bookings, ahead=soon)
    def change(self, booking, ahead):
        self.attempt("PATCH", f"/bookings/{booking}", {"expected_arrival": self.later(ahead)})

    @rule(booking=bookings)
    def cancel(self, booking):
        self.attempt("DELETE", f"/bookings/{booking}")

    @rule(booking=bookings, event=st.sampled_from(["arrived", "arrived", "started", "finished"]))
    def report(self, booking, event):
        self.attempt("POST", f"/bookings/{booking}/events", {"type": event})
        self.time_was_lost |= event != "arrived"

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
        self.depot.run_jobs()
        self.depot.improve()

    @invariant()
    def the_schedule_can_be_carried_out(self):
        stored = self.depot.get("/bookings")["items"]
        held = [each for each in stored if each["session"]]
        for pair in combinations(held, 2):
            one, other = (each["session"] for each in pair)
            ahead = max(span(one)[0], self.depot.now), span(one)[1]
            if one["charger_id"] == other["charger_id"] and overlap(ahead, span(other)):
                assert all(is_a_fact(each) for each in pair)
        for booking in held:
            session = booking["session"]
            ahead = max(span(session)[0], self.depot.now), span(session)[1]
            if booking["status"] == "charging":
                ahead = ahead[0], datetime.fromisoformat(session["end"])
            lost = [*self.blocks.items(), *self.broken.values()]
            clashes = any(
                key == session["charger_id"] and overlap(ahead, time) for key, time in lost
            )
            assert not clashes or booking["alert"] or booking["status"] not in HOLDING
        self.the_feed_tells_all(stored)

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


def is_a_fact(booking):
    return booking["status"] in ("charging", "completed") or booking["alert"]


def state(thing):
    session = thing["session"]
    return thing["status"], session and (session["charger_id"], *span(session))


TestDay = Day.TestCase
TestDay.settings = settings(max_examples=25, stateful_step_count=30)
