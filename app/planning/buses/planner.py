"""Chains the rotations and parks the buses: the weekly ones first, and the dated around them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from app.domain.buses.clock import WEEK, in_week, week_of
from app.domain.buses.parking import Parking, Stay, with_parking
from app.domain.buses.rotations import Rotations, Run
from app.domain.errors import refuse
from app.domain.site import DatedLimit
from app.domain.time import DAY
from app.planning.buses import refusals
from app.planning.buses.check import check_parking
from app.planning.buses.frame import Frame
from app.planning.situation import Depot
from app.solver.buses.chains import Chain, Fleet, chain
from app.solver.buses.parking import Parked, park
from app.solver.buses.yard import WATT_MINUTES, Need, Yard
from app.solver.instance import Control

_WEEKS_AHEAD = 4
"""Weekly buses keep clear of the typed blocks of this many weeks."""
_TIME_TO_FILL = 3 * DAY
"""After a bus's last rotation."""
_SHARES_OF_POWER = 1, 0.7, 0.45, 0.25, 0.1
"""If the buses cannot be parked, they are chained again as if they charged this much slower."""
_EASY_SHARE = 0.3
"""The share of the fastest charge that a later stay can be counted on to get."""


def plan_parking(depot: Depot, rotations: Rotations, now: float, control: Control) -> Parking:
    """It has passed the check. Raises InvalidInput for buses that cannot be served."""
    taken = {each.bus for each in rotations.rotations}
    names = (name for number in count(1) if (name := f"Bus {number}") not in taken)
    parking = Parking()
    kinds = [weekly for weekly in (True, False) if rotations.runs(weekly)]
    for done, weekly in enumerate(kinds):
        around = replace(depot, calendars=with_parking(depot.calendars, parking), made={})
        share = control.within(control.seconds_left / (len(kinds) - done))
        part = _plan_kind(frame_for(around, rotations, weekly, now), rotations, names, share)
        # The first part's hours are of a week and the second's of dates, so they cannot be added.
        parking = Parking(**part.model_dump(exclude={"stays"}), stays=parking.stays + part.stays)
    if flaws := flaws_of(depot, rotations, parking, now):
        raise RuntimeError(f"The parking failed its check: {flaws[0]}")
    return parking


def flaws_of(depot: Depot, rotations: Rotations, parking: Parking, now: float) -> list[str]:
    """What the check finds, in the time for which each kind of rotation is planned."""
    frames = [frame_for(depot, rotations, w, now) for w in (True, False) if rotations.runs(w)]
    return [
        flaw
        for frame in frames
        for flaw in check_parking(frame.depot, rotations, parking, frame.weekly, frame.within)
    ]


def frame_for(depot: Depot, rotations: Rotations, weekly: bool, now: float) -> Frame:
    """Without the outages, which move buses afterwards."""
    station = depot.station
    if weekly:
        lasting = [each for each in station.site_limits if not isinstance(each, DatedLimit)]
        station = station.replace(site_limits=lasting, closed_dates=[])
        week, minute = week_of(now, station.zone)
        within = int(now), in_week(week + _WEEKS_AHEAD, minute, station.zone)
    else:
        runs = rotations.runs(weekly)
        within = runs[0].leaves, max(run.returns for run in runs) + _TIME_TO_FILL
    return Frame(Depot(station, depot.calendars), within, weekly)


def _plan_kind(
    frame: Frame, rotations: Rotations, names: Iterator[str], control: Control
) -> Parking:
    runs, yard = rotations.runs(frame.weekly), frame.yard(rotations)
    fleet = fleet_of(runs, rotations, yard, frame.weekly)
    refuse(refusals.of_chains(frame, fleet, runs))
    best: tuple[Parked, list[Chain]] | None = None
    tried, hurried = [], False
    for share in _SHARES_OF_POWER:
        slower = replace(fleet, kwh_a_minute=fleet.kwh_a_minute * share)
        chains = chain(slower, control.within(control.seconds_left / 6))
        if chains in tried:
            continue
        tried.append(chains)
        # With no bus to add, there is no later try to save time for.
        patience = 0.8 if all(run.bus for run in runs) else 0.25
        needs = needs_of(frame, fleet, chains, rotations.shunting)
        began = control.seconds_left
        parked = park(yard, needs, control, control.within(control.seconds_left * patience))
        if best is None or parked.board.score() < best[0].board.score():
            best = parked, chains
        hurried = control.seconds_left <= began / 2
        if not parked.board.score().missing or hurried:
            break
    assert best
    (board, least_cost), chains = best
    buses = [
        next((runs[n].bus for n in each if runs[n].bus), None) or next(names) for each in chains
    ]
    stays = [
        frame.on_charger(stay, spot)
        for stay, spot in zip(stays_of(frame, runs, chains, buses), board.spots, strict=True)
    ]
    places = [runs[each].place for own in chains for each in (*own[1:], own[0])]
    refuse(refusals.of_parking(frame, board, stays, places, rotations.battery_kwh, hurried))
    idle = int((yard.free[yard.public] & yard.open).sum())
    return Parking(
        stays=sorted(stays, key=lambda stay: stay.arrives),
        public_hours=round((idle - board.score().cost) / 60, 2),
        most_public_hours=round((idle - least_cost) / 60, 2),
    )


def fleet_of(runs: list[Run], rotations: Rotations, yard: Yard, weekly: bool) -> Fleet:
    named: dict[str, Chain] = {}
    for number, run in enumerate(runs):
        if run.bus:
            named.setdefault(run.bus, []).append(number)
    limits = yard.spare.max(axis=1)
    watts = yard.watts.clip(max=limits[yard.cabinet]).clip(1, max(limits[0], 1))
    return Fleet(
        [run.leaves for run in runs],
        [run.returns for run in runs],
        [run.kwh for run in runs],
        list(named.values()),
        rotations.battery_kwh,
        float((watts * yard.efficiency).max()) / WATT_MINUTES,
        WEEK if weekly else None,
    )


def _between(
    frame: Frame, leaves: list[int], returns: int, place: int
) -> tuple[int, int, int | None]:
    """(arrives, leaves, place of the next rotation) after a bus's rotation at this place."""
    if place + 1 < len(leaves):
        following: int | None = place + 1
        until = leaves[place + 1]
    else:
        following = 0 if frame.weekly else None
        until = leaves[0] + WEEK if frame.weekly else returns + _TIME_TO_FILL
    laps = returns // WEEK * WEEK if frame.weekly else 0
    return returns - laps, until - laps, following


def needs_of(frame: Frame, fleet: Fleet, chains: list[Chain], shunting: bool) -> list[Need]:
    """One after each rotation, bus by bus."""
    needs: list[Need] = []
    for own in chains:
        first, leaves = len(needs), [fleet.leaves[each] for each in own]
        for place, rotation in enumerate(own):
            start, end, following = _between(frame, leaves, fleet.returns[rotation], place)
            most = 0 if following is None else fleet.battery_kwh - fleet.kwh[own[following]]
            previous = first + (place - 1) % len(own) if place or frame.weekly else None
            times = start - frame.origin, end - frame.origin
            holds = not shunting and following is not None
            needs.append(Need(*times, fleet.kwh[rotation], max(most, 0), 0, previous, holds))
        # Backwards from the longest stay, at the end of which the bus is to be full.
        longest = max(needs[first:], key=lambda need: need.leaves - need.arrives)
        later = longest if frame.weekly else needs[-1]
        for _ in own[1:]:
            assert later.previous is not None
            gain = (later.leaves - later.arrives) * fleet.kwh_a_minute * _EASY_SHARE
            need = needs[later.previous]
            easy = min(need.most_short, max(later.easy_short + gain - later.used_kwh, 0))
            needs[later.previous] = need._replace(easy_short=easy)
            later = needs[later.previous]
    return needs


def stays_of(frame: Frame, runs: list[Run], chains: list[Chain], buses: list[str]) -> list[Stay]:
    """In the order of `needs_of`, and on no charger yet."""
    stays = []
    for bus, own in zip(buses, chains, strict=True):
        leaves = [runs[each].leaves for each in own]
        for place, rotation in enumerate(own):
            start, end, following = _between(frame, leaves, runs[rotation].returns, place)
            stays.append(
                Stay(
                    bus=bus,
                    weekly=frame.weekly,
                    after=runs[rotation].id,
                    before=None if following is None else runs[own[following]].id,
                    arrives=start,
                    leaves=end,
                )
            )
    return stays
