"""A month of real sessions at a depot of four chargers. Half teach the station, and half come."""

import math
import random
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import cached_property
from pathlib import Path
from statistics import pstdev

import numpy as np

from app.domain.booking import Booking
from app.domain.calendar import Calendar
from app.domain.station import Station
from app.domain.time import minutes
from app.planning.situation import Depot
from app.planning.study.living import Driver
from app.uncertainty.arrivals import spread
from app.uncertainty.arrivals.distributions import Normal, Recorded
from app.uncertainty.stays.fitting import learn
from benchmarks.depot import inputs
from benchmarks.depot.lateness import lateness
from benchmarks.stays.prior import prior_of
from benchmarks.stays.sessions import SETS, read_sessions

CALENDARS = {
    name: {"weekly_busy": [{"start": "00:30", "end": "05:00"}, {"start": start, "end": end}]}
    for name, start, end in (
        ("A", "09:30", "11:00"),
        ("B", "11:30", "13:00"),
        ("C", "13:30", "15:00"),
        ("D", "19:00", "20:30"),
    )
}
_DUE = 6 * 60 + 40, 21 * 60 + 40
_EARLIEST = -235


@dataclass(frozen=True)
class Month:
    data: Path
    sessions: str
    cars: int
    """A day."""
    bus_std: float = 0
    days: int = 30
    seed: int = 0

    @cached_property
    def halves(self):
        return read_sessions(self.data, self.sessions).halves(self.seed)

    @cached_property
    def lateness(self):
        return lateness("people", self.data, self.seed)

    @property
    def bus_lateness(self):
        return self.bus_std * spread.quantiles(Normal(1.0)) if self.bus_std else np.empty(0)

    def midnight(self, day=0):
        return datetime.combine(inputs.FIRST_DAY + timedelta(day), time(), self.station().zone)

    def station(self, method="shared", stays="exact"):
        policy = {
            "method": method,
            "no_show_minutes": 60,
            "distribution": "history",
            "stays": stays,
        }
        policy["arrival_std_minutes"] = pstdev(m for m in self.lateness.record if m is not None)
        policy["bus_std_minutes"] = self.bus_std if stays == "learnt" else 0
        chargers = [{"id": name, "power_kw": self.halves[0].power_kw} for name in CALENDARS]
        return Station.parse(inputs.STATION | {"chargers": chargers, "policy": policy})

    def depot(self, method="shared", stays="exact", record=True):
        """Its prior knows only the other data set."""
        habits = prior_of(self.data, *(each for each in SETS if each != self.sessions))
        if record:
            habits = learn(self.halves[0].lengths, self.halves[0].minutes, start=habits)
        past = self.lateness.record[-5000:]
        return Depot(
            self.station(method, stays),
            {key: Calendar.parse(each) for key, each in CALENDARS.items()},
            inputs.read_french_prices(self.data, self.days),
            history=Recorded.of([m for m in past if m is not None], past.count(None)),
            habits=habits,
        )

    @cached_property
    def drivers(self):
        """By day, and within it in the order in which they book."""
        draw, unseen, station = random.Random(self.seed), self.halves[1], self.station()

        def driver(day):
            pick, late = draw.randrange(len(unseen.minutes)), self.lateness.draw(draw)
            due = self.midnight(day) + timedelta(minutes=draw.randrange(*_DUE))
            terms = Booking(expected_arrival=due, energy_kwh=unseen.energy_kwh[pick].item())
            comes = math.inf if late is None else round(minutes(due) + max(late, _EARLIEST), 2)
            stay = max(unseen.minutes[pick], unseen.lengths[pick]).item()
            return Driver(terms.resolve(station), comes, stay)

        return [driver(day) for day in range(self.days) for _ in range(self.cars)]
