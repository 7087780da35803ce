"""Whether the simulated days on which shared bookings were accepted bear them out."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, cast

import numpy as np
from scipy.special import bdtrc

from app.arrays import Bools, Floats, Ints
from app.domain.charging import charging_profile
from app.domain.plan import Session
from app.domain.station import Station
from app.domain.time import DAY, gaps_between, minutes
from app.planning.check.calls import occupancies
from app.planning.check.room import Site
from app.planning.check.stays import short_stays, too_risky_for_a_bus
from app.planning.check.sums import SECOND
from app.planning.situation import Occupancy, Request, Situation

# The plan rests on more days than these, so only a count that chance cannot explain refutes it.
_BY_CHANCE = 1e-7
_DAYS_IN_FULL = 30


class Scenarios(NamedTuple):
    """The tables are by scenario and request. An infinite time is one that never comes."""

    requests: Sequence[Request]
    vouched_for: Bools
    """The others only keep these company."""
    promised_until: Floats
    arrivals: Floats
    starts: Floats
    chargers: Ints
    leaves: Floats
    earlier: Callable[[], tuple[Floats, Ints]]
    """The starts and chargers with the same arrivals, as things stood before this plan."""


def forecast_faults(request: Request, session: Session, situation: Situation) -> Iterator[str]:
    terms, turnover = request.terms, situation.depot.stays.turnover
    expected = minutes(terms.expected_arrival)
    if minutes(session.start) < max(expected, situation.now or 0) - SECOND:
        yield f"{request.name}: its forecast starts before it comes"
    if session.hold[1] < minutes(session.end) + turnover - SECOND:
        yield f"{request.name}: its forecast leaves no turnover"
    if request.standing != "confirmed" and session.wait_risk > terms.wait_risk:
        yield f"{request.name}: its wait risk is over what it accepts"


def scenario_faults(situation: Situation, days: Scenarios) -> Iterator[str]:
    if not days.starts.size:
        return
    if (days.starts < days.arrivals - SECOND).any():
        yield "a car starts before it has come"
    lengths = np.array([_needs(situation, request)[0] for request in days.requests])
    broken, promised = _broken(days, lengths, days.starts, days.chargers)
    crowded = np.argsort(-broken.sum(axis=1), kind="stable")[:_DAYS_IN_FULL]
    yield from _impossible_charges(situation, days, lengths, crowded)
    if situation.depot.station.power_groups():
        yield from _over_the_limit(situation, days, int(crowded[0]))
    yield from short_stays(situation.depot.stays, lengths, days.starts, days.chargers, days.leaves)
    counts, cases = broken.sum(axis=0), promised.sum(axis=0)
    risks = np.array([request.terms.wait_risk for request in days.requests])
    over = days.vouched_for & _too_many(counts, cases, risks)
    if over.any():
        was = _broken(days, lengths, *days.earlier())[0].sum(axis=0) / np.maximum(cases, 1)
        confirmed = np.array([request.standing == "confirmed" for request in days.requests])
        over &= ~confirmed | _too_many(counts, cases, np.minimum(was + risks, 1))
    for index in np.flatnonzero(over).tolist():
        name = days.requests[index].name
        yield f"{name}: its promise is broken on {counts[index]} of {cases[index]} simulated days"


def _too_many(counts: Ints, cases: Ints, risks: Floats) -> Bools:
    unlikely: Bools = bdtrc(np.maximum(counts - 1, 0), cases, risks) < _BY_CHANCE
    return unlikely & (counts > 1)


def _broken(
    days: Scenarios, lengths: Floats, starts: Floats, chargers: Ints
) -> tuple[Bools, Bools]:
    """Where the promise is broken, and where it applies."""
    waits = np.array([request.terms.max_wait_minutes for request in days.requests])
    promised = days.arrivals <= days.promised_until
    broken = starts > days.arrivals + (waits + SECOND)
    for index, request in enumerate(days.requests):
        if request.terms.depart_by:
            leaves, own = minutes(request.terms.depart_by), lengths[index]
            promised[:, index] &= days.arrivals[:, index] + own.min() <= leaves
            broken[:, index] |= starts[:, index] + own[chargers[:, index]] > leaves + SECOND
    return broken & promised, promised


def _impossible_charges(
    situation: Situation, days: Scenarios, lengths: Floats, which: Ints
) -> Iterator[str]:
    station = situation.depot.station
    day, car = np.nonzero(days.starts[which] < np.inf)
    starts, rows = days.starts[which][day, car], days.chargers[which][day, car]
    stays = situation.depot.stays
    ends = starts + lengths[car, rows] + stays.turnover - SECOND / 10
    sure = stays.is_sure
    gone = ends if sure else days.leaves[which][day, car] + stays.turnover - SECOND / 10

    def faults(wrong: Ints, what: str) -> Iterator[str]:
        for index in wrong[:1].tolist():
            name, charger = days.requests[car[index]].name, station.chargers[rows[index]]
            yield f"{name}: on a simulated day, charger {charger.id} {what}"

    if (ends == np.inf).any():
        yield from faults(np.flatnonzero(ends == np.inf), "does not suit the car")
        return
    order = np.lexsort((starts, day, rows))
    before, after = order[:-1], order[1:]
    together = (rows[before] == rows[after]) & (day[before] == day[after])
    yield from faults(after[together & (starts[after] < gone[before])], "has two cars")
    within = starts.min(initial=np.inf) - 1, ends.max(initial=-np.inf) + DAY
    fixed, room = defaultdict(list), np.full(len(starts), np.inf)
    for each in _there_for_sure(situation):
        fixed[each.charger_id].append(each.span)
    for own in np.split(order, np.flatnonzero(np.diff(rows[order])) + 1) if len(order) else ():
        charger_id = station.chargers[rows[own[0]]].id
        taken = [*situation.depot.not_idle(charger_id, within), *fixed[charger_id]]
        opens, closes = np.array([(-np.inf, -np.inf), *gaps_between(taken, within)]).T
        room[own] = closes[opens.searchsorted(starts[own] + SECOND / 10) - 1] - starts[own]
    yield from faults(np.flatnonzero(starts + room < ends), "is not idle")
    if not sure:
        risky = too_risky_for_a_bus(stays, lengths[car, rows], room)
        yield from faults(risky, "may be wanted by a bus before the car has gone")


def _there_for_sure(situation: Situation) -> list[Occupancy]:
    """Where stays are drawn, an occupant may leave at any moment."""
    return situation.fixed + (occupancies(situation) if situation.depot.stays.is_exact else [])


def _over_the_limit(situation: Situation, days: Scenarios, day: int) -> Iterator[str]:
    """Where stays are drawn a car may outstay the power that it was given, so starts count."""
    depot, names, charges = situation.depot, [], []
    places = days.starts[day].tolist(), days.chargers[day].tolist(), days.leaves[day].tolist()
    for request, start, row, leaves in zip(days.requests, *places, strict=True):
        if start < np.inf:
            span = start + SECOND / 10, leaves + depot.stays.turnover - SECOND / 10
            names.append(request.name)
            kw = _needs(situation, request)[1][row]
            charges.append(Occupancy(None, depot.station.chargers[row].id, span, kw))
    site, clashes = Site(depot, _there_for_sure(situation)), {}
    if depot.stays.is_exact:
        clashes = site.clashes(charges)
    for index in range(0, 0 if depot.stays.is_exact else len(charges), len(charges) // 3 + 1):
        moment = charges[index].span[0]
        there = [i for i, each in enumerate(charges) if each.span[0] <= moment < each.span[1]]
        found = site.clashes([charges[i]._replace(span=(moment, moment + 1e-4)) for i in there])
        if index in there and there.index(index) in found:
            clashes[index] = found[there.index(index)]
    for index, clash in clashes.items():
        yield f"{names[index]}: on a simulated day, {clash}"


def _needs(situation: Situation, request: Request) -> Floats:
    """By charger, the minutes and the peak draw. Infinite where it does not suit the car."""
    station, terms = situation.depot.station, request.terms
    known = request.made.get(_needs)
    if known is None or known[0] is not station:
        needs = np.full((len(station.chargers), 2), np.inf)
        for rows in situation.depot.derived(_alike, (station,), lambda: _alike(station)):
            if terms.suits(charger := station.chargers[rows[0]]):
                profile = charging_profile(terms, charger.power_kw, station.policy)
                needs[rows] = profile.duration, profile.peak_kw / charger.efficiency
        known = request.made[_needs] = station, needs.T
    return cast(Floats, known[1])


def _alike(station: Station) -> list[Ints]:
    """The rows of the chargers that differ only in name."""
    groups = defaultdict(list)
    for row, charger in enumerate(station.chargers):
        groups[charger.model_dump_json(exclude={"id", "ocpp"})].append(row)
    return [np.array(rows) for rows in groups.values()]
