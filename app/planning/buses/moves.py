"""Gives a bus another charger while its own is out of order or gone.

Each takes the best that is free, and no other bus is touched. There is no search, so this may run
under the station's lock.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from app.domain.buses.clock import WEEK
from app.domain.buses.parking import Move, Parking, Stay, with_parking
from app.domain.buses.rotations import Rotations
from app.domain.calendar import Outage
from app.domain.time import DAY, Span, merge_spans, overlap
from app.planning.buses.check import charging_flaws, room_flaws
from app.planning.buses.frame import Frame
from app.planning.situation import Depot
from app.solver.buses.yard import Board, Need

_PAST_KEPT = 35 * DAY
_NEAR = 3 * DAY
"""Dated stays this close together are moved in one frame."""
_WEEKS_FOLDED = 2


class _Hit(NamedTuple):
    place: int
    span: Span
    stay: Stay
    """Weekly, if it is hit in several weeks."""

    def move(self, to: Stay) -> Move:
        until = None if self.span[1] == math.inf else int(self.span[1])
        return Move(stay=self.place, since=int(self.span[0]), until=until, to=to)


def with_moves(depot: Depot, rotations: Rotations, parking: Parking, now: int) -> Parking:
    """The past stays as it was, and so does a bus that has come, unless its charger fails."""
    zone, lost = depot.station.zone, _lost(depot, parking, now)
    moves = [
        move.replace(until=int(min(move.span[1], now)))
        for move in parking.moves
        if move.since < now and move.span[1] > now - _PAST_KEPT
    ]
    hits = list(_later_hits(parking, lost, zone, now))
    unless_moved: dict[_Hit, Move] = {}
    for here, was_moved in _present(parking, zone, now):
        if any(overlap(here.stay.plugged, span) for span in lost[here.stay.charger_id]):
            hits.append(here)
            unless_moved |= {here: here.move(here.stay)} if was_moved else {}
        elif was_moved:
            moves.append(here.move(here.stay))
    for together in _in_frames(hits, _edges(lost)):
        found = _move(depot, rotations, Parking(stays=parking.stays, moves=moves), together)
        moves += filter(None, (found.get(hit) or unless_moved.get(hit) for hit in together))
    hours = parking.model_dump(include={"public_hours", "most_public_hours"})
    return Parking(stays=parking.stays, moves=moves, **hours)


def _lost(depot: Depot, parking: Parking, now: int) -> dict[str | None, list[Span]]:
    lost: dict[str | None, list[Span]] = defaultdict(list)
    for outage in depot.outages:
        if outage.span[1] > now:
            lost[outage.charger_id].append((max(outage.span[0], now), outage.span[1]))
    for charger_id in parking.charger_ids:
        if depot.station.charger(charger_id) is None:
            lost[charger_id].append((now, math.inf))
    return lost


def _present(parking: Parking, zone: ZoneInfo, now: int) -> Iterator[tuple[_Hit, bool]]:
    """What is left of each stay that has begun, and whether it was moved."""
    for stay, place, move in parking.visits(zone, (now, now + 1)):
        rest = stay.cut_to((now, math.inf))
        if rest.pieces or (move and move.span[1] > now):
            yield _Hit(place, (now, stay.leaves), rest.replace(arrives=now)), move is not None


def _later_hits(
    parking: Parking, lost: dict[str | None, list[Span]], zone: ZoneInfo, now: int
) -> Iterator[_Hit]:
    edges = _edges(lost)
    for place, stay in enumerate(parking.stays):
        spans = []
        for start, end in lost.get(stay.charger_id, []):
            # Of a weekly stay only the first and the last that are hit matter.
            reach = 3 * WEEK if stay.weekly else math.inf
            ends = [(start, min(end, start + reach))]
            ends += [(max(start, end - reach), end)] if end < math.inf else []
            struck = [
                each
                for within in ends
                for each in stay.dated(zone, within)
                if each.arrives > now and overlap(each.plugged, (start, end))
            ]
            if struck:
                endless = stay.weekly and end == math.inf
                spans.append((struck[0].arrives, end if endless else struck[-1].leaves))
        for start, end in merge_spans(spans):
            # Each outage's beginning and end changes which chargers there are to choose from.
            cuts = {_next(stay, zone, edge) for edge in edges if stay.weekly and start < edge < end}
            for span in pairwise(sorted({start, end, *(each for each in cuts if each < end)})):
                first, *more = stay.dated(zone, (span[0], min(span[1], span[0] + 2 * WEEK)))
                if not more:
                    yield _Hit(place, (span[0], first.leaves), first)
                elif span[1] == end:
                    yield _Hit(place, span, stay)
                else:
                    *_, last = stay.dated(zone, (span[1] - WEEK, span[1]))
                    yield _Hit(place, (span[0], last.leaves), stay)


def _next(stay: Stay, zone: ZoneInfo, minute: float) -> int:
    """When a weekly stay next begins."""
    ahead = stay.dated(zone, (minute, minute + 2 * WEEK))
    return next(each.arrives for each in ahead if each.arrives >= minute)


def _edges(lost: dict[str | None, list[Span]]) -> list[float]:
    return sorted({edge for spans in lost.values() for span in spans for edge in span})


def _in_frames(hits: list[_Hit], edges: list[float]) -> Iterator[list[_Hit]]:
    """Weekly ones by the outages that they begin under, and then dated ones that are close."""
    weekly = sorted((hit for hit in hits if hit.stay.weekly), key=lambda hit: hit.span)
    for _, together in groupby(weekly, lambda hit: bisect_right(edges, hit.span[0])):
        yield list(together)
    dated = [hit for hit in hits if not hit.stay.weekly]
    for start, end in merge_spans((hit.span[0], hit.span[1] + _NEAR) for hit in dated):
        yield [hit for hit in dated if start <= hit.span[0] < end]


def _move(depot: Depot, fleet: Rotations, parking: Parking, hits: list[_Hit]) -> dict[_Hit, Move]:
    """Those that get all their planned energy elsewhere, and pass the check."""
    weekly, zone = hits[0].stay.weekly, depot.station.zone
    start, end = min(hit.span[0] for hit in hits), max(hit.span[1] for hit in hits)
    within = int(start), int(min(end, start + _WEEKS_FOLDED * WEEK) if weekly else end)
    outages = [each for each in depot.outages if overlap(each.span, (start, end))]
    if weekly:
        # One that begins during the last of these stays lies beyond the weeks that are folded.
        outages = [Outage(charger_id=each.charger_id) for each in outages]
    lifted = [hit.move(hit.stay.replace(charger_id=None, pieces=())) for hit in hits]
    others = Parking(stays=parking.stays, moves=[*parking.moves, *lifted])
    around = Depot(depot.station, with_parking(depot.calendars, others), outages=outages)
    frame = Frame(around, within, weekly)

    needs = [
        Need(
            stay.arrives - frame.origin,
            stay.leaves - frame.origin,
            stay.energy_kwh,
            most_short=1e-4,
            holds=not fleet.shunting and stay.before is not None,
        )
        for *_, stay in hits
    ]
    board, moves = Board(frame.yard(fleet), needs), {}
    for number in sorted(range(len(hits)), key=lambda each: needs[each].leaves):
        board.place(number)
        to = frame.on_charger(hits[number].stay, board.spots[number])
        if board.missing(number) or not to.pieces or any(charging_flaws(around, fleet, to)):
            board.lift(number)
        else:
            moves[hits[number]] = hits[number].move(to)
    dated = {
        each.cut_to(hit.span): hit
        for hit, move in moves.items()
        for each in move.to.dated(zone, within)
    }
    flawed = {dated[stay] for stay, _ in room_flaws(around, list(dated), [], within)}
    return {hit: move for hit, move in moves.items() if hit not in flawed}
