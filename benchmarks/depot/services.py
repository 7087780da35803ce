"""A study's case through the real services and a database, with background improvement off."""

import heapq
import math
from datetime import datetime, timedelta

from app.domain.time import DAY, minutes, utc
from app.planning.study.cases import Case
from app.services.context import ANYONE
from app.services.ledger import editing
from app.services.yard.tending import advance_all
from tests.harness import Harness

_SECOND = 1 / 60


def through_the_services(depot: Harness, case: Case) -> dict:
    """The station's report of those days. Buses keep their times."""
    station, start = case.depot.station, case.crowd.start
    depot.now = utc(case.span[0] - DAY)
    depot.send("PUT", "/stations/s", station.model_dump(mode="json"))
    for key, calendar in case.depot.calendars.items():
        depot.send("PUT", f"/stations/s/calendars/{key}", calendar.model_dump(mode="json"))
    with editing(depot.service, ANYONE, "s") as ledger:
        ledger.row.habits = case.depot.habits
    booked = {}
    for driver in (d for day in range(case.days) for d in case.crowd.drivers(day, station)):
        asked = driver.terms.model_dump(mode="json", include={"expected_arrival", "energy_kwh"})
        if (booking := depot.book(asked))["status"] == "confirmed":
            booked[booking["id"]] = driver
    _run_the_yard(depot, case, booked)
    end = start + timedelta(case.days - 1)
    return depot.get("/stations/s/report", start=str(start), end=str(end))


def _run_the_yard(depot: Harness, case: Case, drivers: dict) -> None:
    """Each car checks in, plugs in when it is called, and leaves after its stay or for a bus."""
    news = sorted((d.arrives, key, "arrived") for key, d in drivers.items() if d.arrives < math.inf)
    waiting = dict[str, float]()
    while news or waiting:
        now = min([*waiting.values(), news[0][0] if news else math.inf])
        depot.now = max(utc(now), depot.now)
        advance_all(depot.service)
        if news and news[0][0] <= now:
            _, key, event = heapq.heappop(news)
            depot.send("POST", f"/bookings/{key}/events", {"type": event})
            waiting |= {key: now} if event == "arrived" else {}
        for key in [*waiting]:
            booking = depot.get(f"/bookings/{key}")
            session = booking["session"]
            start = _minutes(session["start"]) if session else math.inf
            waiting[key] = start if now + _SECOND / 10 < start < math.inf else now + 1
            if booking["stage"] == "called" and start <= now + _SECOND / 10:
                depot.send("POST", f"/bookings/{key}/events", {"type": "started"})
                stay = now, now + drivers[key].stay
                buses = case.depot.bus_spans(session["charger_id"], stay)
                heapq.heappush(news, (min([stay[1], *(bus[0] for bus in buses)]), key, "left"))
                del waiting[key]
            elif booking["stage"] not in ("waiting", "called"):
                del waiting[key]


def _minutes(text: str) -> float:
    return minutes(datetime.fromisoformat(text))
