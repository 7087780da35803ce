"""Drivers book one by one, and then come and stay as they really do."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from app.arrays import Floats, Records
from app.domain.booking import Terms
from app.domain.charging import Profile
from app.domain.draw import Draw
from app.domain.time import DAY, NOISE
from app.planning.holds.start_rule import ready_times
from app.planning.simulation.runs import Simulation
from app.planning.situation import Depot, Request, Situation
from app.planning.study.bookings import Bookings
from app.yard.energy import AS_GOOD_AS_DONE
from app.yard.layout import NO_CHANCE
from app.yard.queue import simulate


class Driver(NamedTuple):
    terms: Terms
    arrives: float
    """Infinite for a no-show."""
    stay: float
    """Minutes, but no less than its charge takes. NaN for the usual."""


class Charged(NamedTuple):
    charger_id: str
    start: float
    end: float
    """When the car leaves."""
    energy_kwh: float
    cost: float
    draw: Draw
    cut_short: bool
    """A bus found it there."""
    in_the_way: float
    """The minutes that it would have stayed after that."""


def book(depot: Depot, drivers: Iterable[Driver], now: float) -> dict[int, Request]:
    """The confirmed bookings, by their drivers' places in the list, in which order they book."""
    bookings = Bookings(depot, now)
    for number, driver in enumerate(drivers):
        bookings.ask(number, driver.terms)
    return bookings.confirmed


def live(
    depot: Depot, drivers: Sequence[Driver], booked: dict[int, Request], bus_lateness: Floats
) -> dict[int, Charged]:
    """The charges. `bus_lateness` is evenly spaced quantiles, or empty if buses are on time."""
    order = sorted(booked, key=lambda number: drivers[number].arrives)
    if not order:
        return {}
    simulation = Simulation.of(Situation(depot, [booked[number] for number in order]))
    arrivals, stays = np.array([drivers[number][1:] for number in order]).T
    cars, needs = _with_starts_in_holds(simulation, arrivals), simulation.usual_needs.copy()
    given = ~np.isnan(stays)
    needs["stay"][given] = np.maximum(stays[given, None], needs["length"][given])
    room = simulation.room_for(cars, np.arange(len(cars)), arrivals[None])
    chance = NO_CHANCE._replace(bus_lateness=bus_lateness)
    run = simulate(room, cars, needs, np.array([arrivals]), chance, simulation.now)
    charges = {}
    for j, (start, row, end, cut) in enumerate(zip(*(x[0].tolist() for x in run), strict=True)):
        if start < math.inf:
            kind = simulation.kinds[row]
            charge = simulation.fleet.charges[j][kind]
            taken, billed, drawn = charge.profile, charge.billed, charge.draw
            # With more to go, it finishes on another charger, which is counted as this one.
            if NOISE < taken.duration - (end - start) < AS_GOOD_AS_DONE * taken.duration:
                taken, billed, drawn = (_until(x, end - start) for x in (taken, billed, drawn))
            cost = float(simulation.prices.cost(billed, np.array([start]))[0])
            over = start + float(needs["stay"][j, kind]) - end if cut else 0.0
            place = depot.station.chargers[row].id, start, end
            charges[order[j]] = Charged(
                *place, taken.energy_kwh, cost, Draw(start, drawn), cut, over
            )
    return charges


def _with_starts_in_holds(simulation: Simulation, arrivals: Floats) -> Records:
    """A hold's cheap start is chosen when its car comes."""
    cars, depot = simulation.fleet.cars.copy(), simulation.yard.depot
    holds = [(j, each) for j, each in enumerate(simulation.fleet.requests) if not each.shares]
    bookings = Bookings(depot, -math.inf)
    for _, request in holds:
        bookings.keep(request)
    for j, request in holds:
        drawn = bookings.drawn_around((cars["expected"][j], cars["expected"][j] + DAY))
        situation = replace(Situation(depot, [request]), drawn=drawn)
        [cars["target"][j]] = ready_times(situation, request, arrivals[j : j + 1])
    return cars


def _until(profile: Profile, minutes: float) -> Profile:
    steps = np.diff(profile.minutes.clip(None, minutes))
    return Profile.of(steps, profile.power_kw, profile.peak_kw)
