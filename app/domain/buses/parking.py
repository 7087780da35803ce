"""Where the rotations' buses stand, and the calendars that this makes."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple
from zoneinfo import ZoneInfo

from pydantic import Field

from app.domain.buses.clock import WEEK, in_week, week_of
from app.domain.calendar import Block, BusTime, Calendar
from app.domain.model import Model
from app.domain.time import DAY, Span, gaps_between, instant_at, overlap


class Piece(NamedTuple):
    """A part of a stay in which the bus draws evenly."""

    start: int
    end: int
    load_kw: float
    energy_kwh: float


class Stay(Model):
    """A bus's time at the depot between two rotations."""

    bus: str
    weekly: bool
    """Which clock its times are on."""
    after: str
    before: str | None
    """The rotations. After a bus's last, `leaves` is only the time by which it must be full."""
    arrives: int
    leaves: int
    charger_id: str | None = None
    pieces: tuple[Piece, ...] = ()
    """They adjoin, and are all of its time on the charger."""

    @property
    def plugged(self) -> tuple[int, int]:
        return (self.pieces[0].start, self.pieces[-1].end) if self.pieces else (self.arrives,) * 2

    @property
    def energy_kwh(self) -> float:
        return sum(piece.energy_kwh for piece in self.pieces)

    def dated(self, zone: ZoneInfo, within: Span) -> Iterator["Stay"]:
        """Each time that it takes place in `within`, whole."""
        if not self.weekly:
            yield from [self] if self.arrives < within[1] and self.leaves > within[0] else []
            return
        # An hour more at each end, for a change of the clocks.
        (first, begin), (last, end) = (week_of(within[0] - 60, zone), week_of(within[1] + 60, zone))
        first, last = first + (begin - self.leaves) // WEEK + 1, last + (end - self.arrives) // WEEK
        for week in range(first, last + 1):
            stay = self._in_week(week, zone)
            if stay.arrives < within[1] and stay.leaves > within[0]:
                yield stay

    def _in_week(self, week: int, zone: ZoneInfo) -> "Stay":
        edges = {self.arrives, self.leaves, *(edge for each in self.pieces for edge in each[:2])}
        at = {edge: in_week(week, edge, zone) for edge in edges}
        pieces = tuple(Piece(at[start], at[end], *rest) for start, end, *rest in self.pieces)
        return self.replace(
            weekly=False, arrives=at[self.arrives], leaves=at[self.leaves], pieces=pieces
        )

    def cut_to(self, span: Span) -> "Stay":
        """A dated one, with only this part of its time on the charger."""
        if span[0] <= self.plugged[0] and self.plugged[1] <= span[1]:
            return self
        pieces = [
            Piece(first, last, load, energy * (last - first) / (end - start))
            for start, end, load, energy in self.pieces
            if (first := int(max(start, span[0]))) < (last := int(min(end, span[1])))
        ]
        return self.replace(pieces=tuple(pieces))


class Move(Model):
    """For a time, a stay is on another charger than was planned."""

    stay: int
    since: int
    until: int | None
    to: Stay

    @property
    def span(self) -> Span:
        return self.since, math.inf if self.until is None else self.until


class Visit(NamedTuple):
    """A stay on one date, or the part of it before or after a move."""

    stay: Stay
    place: int
    """That of the planned stay."""
    move: Move | None


class Parking(Model):
    """Make a new one for a change, since `replace` would copy the index."""

    stays: list[Stay] = []
    """Weekly ones first, and each kind in order of arrival."""
    moves: list[Move] = []
    public_hours: float = 0
    most_public_hours: float = 0

    @cached_property
    def _index(self) -> Mapping[str | None, "_OnCharger"]:
        index: dict[str | None, _OnCharger] = defaultdict(lambda: _OnCharger([], [], []))
        for place, stay in enumerate(self.stays):
            own = index[stay.charger_id]
            (own.weekly if stay.weekly else own.dated).append(place)
        for move in self.moves:
            index[move.to.charger_id].moves.append(move)
        return dict(index)

    @cached_property
    def _away(self) -> Mapping[int, list[Span]]:
        away = defaultdict(list)
        for move in self.moves:
            away[move.stay].append(move.span)
        return dict(away)

    @cached_property
    def _longest(self) -> int:
        return max((stay.leaves - stay.arrives for stay in self.stays), default=0)

    @property
    def charger_ids(self) -> list[str]:
        return [each for each in self._index if each]

    def visits(self, zone: ZoneInfo, within: Span) -> list[Visit]:
        """Of all buses that are at the depot in `within`, in no order."""
        return [each for key in self._index for each in self.visits_to(key, zone, within)]

    def visits_to(self, charger_id: str | None, zone: ZoneInfo, within: Span) -> Iterator[Visit]:
        weekly, dated, moves = self._index.get(charger_id) or ([], [], [])
        first, last = (
            bisect_left(dated, edge, key=lambda place: self.stays[place].arrives)
            for edge in (within[0] - self._longest, within[1])
        )
        for place in (*weekly, *dated[first:last]):
            for stay in self.stays[place].dated(zone, within):
                if place not in self._away:
                    yield Visit(stay, place, None)
                    continue
                for part in gaps_between(self._away[place], (stay.arrives, stay.leaves)):
                    if (cut := stay.cut_to(part)).pieces or not stay.pieces:
                        yield Visit(cut, place, None)
        for move in moves:
            for stay in move.to.dated(zone, within) if overlap(move.span, _wider(within)) else ():
                if (cut := stay.cut_to(move.span)).pieces:
                    yield Visit(cut, move.stay, move)


class _OnCharger(NamedTuple):
    weekly: list[int]
    dated: list[int]
    moves: list[Move]


def _wider(span: Span) -> Span:
    return span[0] - 7 * DAY, span[1] + 7 * DAY


class ParkedCalendar(Calendar):
    """A typed calendar, and the rotations' buses on its charger. It is never stored or sent."""

    parking: Parking = Field(exclude=True, repr=False)
    charger_id: str = Field(exclude=True)

    def bus_times(self, zone: ZoneInfo, within: Span) -> list[BusTime]:
        ours = [BusTime(piece[:2], piece.load_kw) for _, piece in self._pieces(zone, within)]
        return super().bus_times(zone, within) + ours

    def blocks(self, zone: ZoneInfo, within: Span) -> list[Block]:
        ours = [
            Block.model_construct(
                start=instant_at(start, zone),
                end=instant_at(end, zone),
                load_kw=load,
                bus=bus,
                energy_kwh=round(energy, 3),
            )
            for bus, (start, end, load, energy) in self._pieces(zone, within)
        ]
        return sorted(super().blocks(zone, within) + ours, key=lambda block: block.span)

    def _pieces(self, zone: ZoneInfo, within: Span) -> Iterator[tuple[str, Piece]]:
        for stay, *_ in self.parking.visits_to(self.charger_id, zone, within):
            yield from ((stay.bus, each) for each in stay.pieces if overlap(each[:2], within))


def with_parking(typed: Mapping[str, Calendar], parking: Parking | None) -> dict[str, Calendar]:
    """The calendars that cars are planned around."""
    calendars = dict(typed)
    if parking is None:
        return calendars
    for key in parking.charger_ids:
        own = vars(calendars.get(key, Calendar()))
        calendars[key] = ParkedCalendar.model_construct(**own, parking=parking, charger_id=key)
    return calendars
