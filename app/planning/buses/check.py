"""Checks a parking from its blocks, on real dates. It shares no logic with the solver."""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from app.domain.buses.clock import WEEK, in_words
from app.domain.buses.parking import Parking, Stay
from app.domain.buses.rotations import Rotations, Run
from app.domain.time import Span, overlap
from app.planning.situation import Depot

_KWH_NOISE = 1e-3
_KW_NOISE = 1e-6

_Block = tuple[Span, float, Stay | None]
"""With its load, and its stay if that is one of those being checked."""


def check_parking(
    depot: Depot, rotations: Rotations, parking: Parking, weekly: bool, within: Span
) -> list[str]:
    """What is wrong with one kind of stay. The depot has only the typed calendars."""
    planned = Parking(stays=parking.stays)
    own = [stay for stay in parking.stays if stay.weekly == weekly]
    visits = planned.visits(depot.station.zone, within)
    ours = [each.stay for each in visits if parking.stays[each.place].weekly == weekly]
    others = [each.stay for each in visits if parking.stays[each.place].weekly and not weekly]
    flaws = [
        *_driving(rotations, own, weekly),
        *(flaw for stay in own for flaw in charging_flaws(depot, rotations, stay)),
        *(flaw for _, flaw in room_flaws(depot, ours, others, within)),
    ]
    return list(dict.fromkeys(flaws))


def _driving(rotations: Rotations, stays: list[Stay], weekly: bool) -> Iterator[str]:
    """Each rotation is driven once, by its own bus, which is at the depot and has the energy."""
    lap = WEEK if weekly else math.inf
    runs: dict[tuple[str, float], list[Run]] = defaultdict(list)
    for run in rotations.runs(weekly):
        runs[run.id, run.returns % lap].append(run)
    driven = Counter((stay.after, stay.arrives % lap) for stay in stays)
    if driven != Counter({key: len(each) for key, each in runs.items()}):
        yield "The buses do not drive each rotation once."
        return
    buses: dict[str, list[Stay]] = defaultdict(list)
    for stay in sorted(stays, key=lambda stay: stay.arrives):
        buses[stay.bus].append(stay)
    for bus, own in buses.items():
        came_from = [runs[stay.after, stay.arrives % lap][0] for stay in own]
        following = [*came_from[1:], came_from[0] if weekly else None]
        for stay, run, then in zip(own, came_from, following, strict=True):
            if run.bus not in (None, bus):
                yield f"Rotation {run.id} is not driven by its bus, {run.bus}."
            if then and (stay.leaves % lap != then.leaves or stay.leaves < stay.arrives):
                yield f"Bus '{bus}' is not at the depot when rotation {then.id} leaves."
        at_home = sum(stay.leaves - stay.arrives for stay in own)
        if weekly and at_home + sum(run.returns - run.leaves for run in came_from) != WEEK:
            yield f"Bus '{bus}' does not do its rotations in one week."
        yield from _energy(bus, [*zip(came_from, own, strict=True)], rotations.battery_kwh, weekly)


def _energy(bus: str, turns: list[tuple[Run, Stay]], battery: float, weekly: bool) -> Iterator[str]:
    if weekly and sum(stay.energy_kwh - run.kwh for run, stay in turns) < -_KWH_NOISE:
        yield f"Bus '{bus}' has less energy every week."
    kwh = battery
    for run, stay in turns * (3 if weekly else 1):
        if kwh < run.kwh - _KWH_NOISE:
            yield f"Bus '{bus}' has {kwh:.1f} kWh for rotation {run.id}, which takes {run.kwh:.1f}."
            return
        kwh = min(kwh - run.kwh + stay.energy_kwh, battery)


def charging_flaws(depot: Depot, rotations: Rotations, stay: Stay) -> Iterator[str]:
    charger, (start, end) = depot.station.charger(stay.charger_id or ""), stay.plugged
    keeps = start == stay.arrives and (end == stay.leaves or stay.before is None)
    if not (rotations.shunting or (keeps and (stay.pieces or stay.leaves == stay.arrives))):
        yield f"Bus '{stay.bus}' has no charger for a part of its stay after {stay.after}."
    if not stay.pieces:
        return
    if charger is None:
        yield f"Bus '{stay.bus}' is on charger {stay.charger_id}, which the station does not have."
        return
    apart = any(one.end != other.start for one, other in pairwise(stay.pieces))
    if apart or start < stay.arrives or end > stay.leaves:
        yield f"Bus '{stay.bus}' charges outside its stay after {stay.after}."
    for first, last, load, kwh in stay.pieces:
        too_fast = load > min(charger.power_kw, rotations.max_power_kw or math.inf) + _KW_NOISE
        if too_fast or kwh > load * charger.efficiency * (last - first) / 60 + _KWH_NOISE:
            yield f"Bus '{stay.bus}' cannot charge as fast as planned on charger {charger.id}."


def room_flaws(
    depot: Depot, stays: Sequence[Stay], others: Sequence[Stay], within: Span
) -> Iterator[tuple[Stay, str]]:
    """Of dated `stays`: each has its charger to itself, and the power that it draws."""
    station, zone = depot.station, depot.station.zone
    blocks = _by_charger(depot, stays, others, within)
    loads: dict[str | None, list[_Block]] = defaultdict(list)
    for charger_id, own in blocks.items():
        for span, present in _stretches(own):
            culprit = next((stay for _, stay in present if stay), None)
            loads[charger_id].append((span, max(load for load, _ in present), culprit))
            if culprit and len(present) > 1:
                when = in_words(int(span[0]), zone, False)
                yield culprit, f"Bus '{culprit.bus}' finds charger {charger_id} taken at {when}."
    for group in station.power_groups():
        times, limits = (each.tolist() for each in group.limit(zone, within))
        edges = [((a, b), 0.0, None) for a, b in pairwise(times[1:])]
        for span, present in _stretches(
            [*edges, *(b for c in group.charger_ids for b in loads[c])]
        ):
            limit = limits[bisect_right(times, span[0]) - 1]
            over = overlap(span, within) and sum(load for load, _ in present) > limit + _KW_NOISE
            if over and (drawing := [stay for load, stay in present if stay and load]):
                when = in_words(int(span[0]), zone, False)
                for stay in drawing:
                    yield stay, f"The buses draw over the {limit:g} kW of {group.name} at {when}."


def _by_charger(
    depot: Depot, stays: Sequence[Stay], others: Sequence[Stay], within: Span
) -> dict[str | None, list[_Block]]:
    station, zone = depot.station, depot.station.zone
    blocks: dict[str | None, list[_Block]] = defaultdict(list)
    for charger in station.chargers:
        for span, load in depot.calendar(charger.id).bus_times(zone, within):
            blocks[charger.id].append((span, charger.power_kw if load is None else load, None))
    for ours, listed in (True, stays), (False, others):
        for stay in listed:
            for piece in (each for each in stay.pieces if overlap(each[:2], within)):
                blocks[stay.charger_id].append((piece[:2], piece.load_kw, stay if ours else None))
    for outage in depot.outages:
        blocks[outage.charger_id].append((outage.span, 0, None))
    return blocks


def _stretches(
    blocks: Sequence[_Block],
) -> Iterator[tuple[Span, list[tuple[float, Stay | None]]]]:
    """Each time in which the same blocks are present, with their loads and stays."""
    changes: dict[float, list[int]] = defaultdict(list)
    for number, ((start, end), *_) in enumerate(blocks):
        for edge in (start, end) if start < end else ():
            changes[edge].append(number)
    present: dict[int, tuple[float, Stay | None]] = {}
    for start, end in pairwise(sorted(changes)):
        for number in changes[start]:
            if present.pop(number, None) is None:
                present[number] = blocks[number][1:]
        if present:
            yield (start, end), list(present.values())
