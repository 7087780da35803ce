"""Simulated drivers, for studies and the demo."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache, cached_property

import numpy as np

from app.arrays import Floats
from app.bundled_files import bundled
from app.domain.booking import Booking, Terms
from app.domain.charging import charging_profile
from app.domain.model import Model
from app.domain.station import Station
from app.domain.study import Demand, PastSession
from app.domain.time import instant_at, minutes
from app.domain.yard.stays import Habits
from app.planning.situation import Depot
from app.planning.study.living import Driver
from app.uncertainty.arrivals import spread
from app.uncertainty.arrivals.distributions import Normal
from app.uncertainty.stays.model import StayModel

PUBLIC_FILE = "public_demand.json"

_NO_SHOWS = 0.05
_SHARES_A_DRIVER = 5


class PublicDemand(Model):
    """Fitted to public sessions, by benchmarks/depot/demand.py."""

    credit: str
    hours: list[float]
    """The share of a day's cars that come in each."""
    energy_kwh: list[float]
    """Evenly spaced quantiles."""
    stays: Habits


@cache
def public_demand() -> PublicDemand:
    return PublicDemand.model_validate_json((bundled("models_store") / PUBLIC_FILE).read_bytes())


@dataclass(frozen=True)
class Behaviour:
    """Simulated drivers come and stay as the depot's record says that its own do."""

    depot: Depot
    no_show_percent: float | None = None

    def driver(
        self, terms: Terms, station: Station, shares: Sequence[float], stay: float | None = None
    ) -> Driver:
        """Three `shares` from 0 to 1 decide whether it comes, how late, and for how long."""
        (comes, late, stays), due = shares, minutes(terms.expected_arrival)
        earliest = minutes(terms.earliest_arrival) - due if terms.earliest_arrival else -math.inf
        off = max(float(np.interp(late, spread.SHARES, self._lateness)), earliest)
        arrives = due + round(off * 60) / 60 if comes >= self._no_shows else math.inf
        length = charging_profile(terms, station.strongest_kw, station.policy).duration
        stay = max(stay or self.stay(length, stays), length)
        return Driver(terms, arrives, math.ceil(stay * 60) / 60)

    def stay(self, length: float, share: float) -> float:
        return float(self._stays.quantiles(length, np.array([share]))[0])

    @cached_property
    def _lateness(self) -> Floats:
        if len(self.depot.history) >= spread.FEWEST_RECORDS:
            return np.asarray(np.quantile(self.depot.history.deviations, spread.SHARES))
        return self.depot.station.policy.arrival_std_minutes * spread.quantiles(Normal(1.0))

    @cached_property
    def _no_shows(self) -> float:
        history = self.depot.history
        if self.no_show_percent is not None:
            return self.no_show_percent / 100
        if len(history) < spread.FEWEST_RECORDS:
            return _NO_SHOWS
        return history.no_shows / (history.no_shows + len(history))

    @cached_property
    def _stays(self) -> StayModel:
        return StayModel(np.array(self.depot.habits.log_ratios), np.empty(0), 0, 0)


@dataclass(frozen=True)
class Crowd:
    """How many ask in a study, and for what. No variant of the station changes it.

    A day's drivers follow from the seed alone, and more demand only adds to them.
    """

    demand: Demand
    """With a record as its sessions, and those in local time."""
    depot: Depot
    """As it is, for what it knows of its drivers. Its habits are their true stays."""
    start: date
    seed: int

    def count(self, day: int) -> int:
        demand, times = self.demand, self.demand.times or 1
        if demand.cars_per_day is None:
            return math.floor(len(self._past_day(day)) * times + self._dice(day, 0).random())
        rate = demand.cars_per_day * times
        return math.floor(rate * (day + 1) + 0.5) - math.floor(rate * day + 0.5)

    def drivers(self, day: int, station: Station) -> Iterator[Driver]:
        """In the order in which they book."""
        own, sessions = self._past_day(day), self.demand.sessions
        own = [own[each] for each in self._dice(day, 1).permutation(len(own))]
        midnight = datetime.combine(self.start + timedelta(day), time(), station.zone)
        rows = self._dice(day, 2).random((self.count(day), _SHARES_A_DRIVER)).tolist()
        for number, (when, need, *shares) in enumerate(rows):
            if sessions:
                past = own[number] if number < len(own) else sessions[int(when * len(sessions))]
            else:
                past = _public_session(when, need)
            due = minutes(midnight.replace(hour=past.start.hour, minute=past.start.minute))
            yield self._driver(past, due, station, shares)

    def _driver(
        self, past: PastSession, due: float, station: Station, shares: list[float]
    ) -> Driver:
        policy, zone = station.policy, station.zone
        lead = max(4 * policy.arrival_std_minutes, 30) if policy.distribution == "lognormal" else 0
        terms = Booking(
            expected_arrival=instant_at(due, zone),
            earliest_arrival=instant_at(due - lead, zone) if lead else None,
            energy_kwh=past.energy_kwh,
            max_power_kw=past.max_power_kw,
        ).resolve(station)
        return self._behaviour.driver(terms, station, shares, past.minutes)

    def _dice(self, day: int, purpose: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, day, purpose])

    def _past_day(self, day: int) -> list[PastSession]:
        """Those of one day of the week are taken in turn, so none repeats until all are used."""
        if not self._by_date:
            return []
        first, last = min(self._by_date), max(self._by_date)
        count, offset = (last - first).days + 1, (self.start + timedelta(day) - first).days % 7
        alike, turn = (range(offset, count, 7), day // 7) if count >= 7 else (range(count), day)
        order = self._dice(offset if count >= 7 else 0, 3).permutation(len(alike))
        return self._by_date.get(first + timedelta(alike[order[turn % len(alike)]]), [])

    @cached_property
    def _by_date(self) -> dict[date, list[PastSession]]:
        found = defaultdict(list)
        for each in self.demand.sessions or ():
            found[each.start.date()].append(each)
        return found

    @cached_property
    def _behaviour(self) -> Behaviour:
        return Behaviour(self.depot, self.demand.no_show_percent)


def _public_session(when: float, need: float) -> PastSession:
    public = public_demand()
    so_far = np.cumsum([0, *public.hours])
    minute = int(np.interp(when * so_far[-1], so_far, np.arange(25) * 60))
    energy = np.interp(need, np.linspace(0, 1, len(public.energy_kwh)), public.energy_kwh)
    start = datetime.min + timedelta(minutes=minute)
    return PastSession.model_construct(start=start, energy_kwh=round(float(energy), 1))
