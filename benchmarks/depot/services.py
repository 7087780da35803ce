"""Simulated drivers at the real routes and a database, with background improvement off."""

import heapq
import math
from datetime import datetime, timedelta
from itertools import count

from app.domain.time import DAY, minutes, utc
from app.planning.situation import Depot
from app.planning.study.cases import Case
from app.services.chargers.clock import watch_all
from app.services.context import ANYONE
from app.services.ledger import editing
from app.services.yard.follow_up import advance_all
from tests.harness import Harness

_AT_ONCE = 1 / 600


class Replay:
    """Each car checks in, plugs in when it is called, and leaves after its stay or for a bus."""

    def __init__(self, service: Harness, depot: Depot, begins: float):
        self.service, self.depot, self.now = service, depot, begins
        self.agenda, self.order, self.drivers = [], count(), {}
        self.waiting = dict[str, float]()
        """By booking, when its driver next looks at it."""
        self.standing = dict[str, str]()
        """By charger, who is really there."""
        service.now = utc(begins)
        service.send("PUT", "/stations/s", depot.station.model_dump(mode="json"))
        for key, calendar in depot.calendars.items():
            service.send("PUT", f"/stations/s/calendars/{key}", calendar.model_dump(mode="json"))

    def at(self, when, action, *arguments):
        heapq.heappush(self.agenda, (when, next(self.order), action, arguments))

    def run(self):
        while self.agenda or self.waiting:
            self.now = min([*self.waiting.values(), *(each[0] for each in self.agenda[:1])])
            self.service.now = max(utc(self.now), self.service.now)
            advance_all(self.service.service)
            watch_all(self.service.service)
            if self.agenda and self.agenda[0][0] <= self.now:
                *_, action, arguments = heapq.heappop(self.agenda)
                action(*arguments)
            for key in [*self.waiting]:
                self._look(key)

    def report(self, key, event, **more):
        self.service.send("POST", f"/bookings/{key}/events", {"type": event, **more})

    def book(self, drivers):
        for driver in drivers:
            asked = driver.terms.model_dump(mode="json", include={"expected_arrival", "energy_kwh"})
            if (booking := self.service.book(asked))["status"] == "confirmed":
                self.drivers[booking["id"]] = driver
                if driver.arrives < math.inf:
                    self.at(driver.arrives, self.arrive, booking["id"])

    def arrive(self, key):
        self.waiting[key] = self.now
        self.report(key, "arrived")

    def _look(self, key):
        """The service's own clock may call a car, so its driver looks each minute."""
        booking = self.service.get(f"/bookings/{key}")
        session = booking["session"]
        start = minutes(datetime.fromisoformat(session["start"])) if session else math.inf
        is_due = start <= self.now + _AT_ONCE
        self.waiting[key] = self.now + 1 if is_due else min(start, self.now + 1)
        if booking["stage"] == "called" and is_due:
            self.plug_in(key, session["charger_id"])
        elif booking["stage"] not in ("waiting", "called"):
            del self.waiting[key]

    def plug_in(self, key, charger):
        del self.waiting[key]
        self.standing[charger] = key
        self.report(key, "started", charger_id=charger)
        stay = self.now, self.now + self.drivers[key].stay
        buses = (max(begins, self.now) for begins, _ in self.depot.bus_spans(charger, stay))
        self.at(min([stay[1], *buses]), self.leave, key, charger)

    def leave(self, key, charger):
        if self.standing.get(charger) == key:
            del self.standing[charger]
            self.report(key, "left")


def through_the_services(service: Harness, case: Case) -> dict:
    """The station's report of a study's days. Buses keep their times."""
    replay, start = Replay(service, case.depot, case.span[0] - DAY), case.crowd.start
    with editing(service.service, ANYONE, "s") as ledger:
        ledger.row.habits = case.depot.habits
    for day in range(case.days):
        replay.book(case.crowd.drivers(day, case.depot.station))
    replay.run()
    end = start + timedelta(case.days - 1)
    return service.get("/stations/s/report", start=str(start), end=str(end))
