"""What cars must work around: buses, outages, holds, firm charges and the site limit."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from app.arrays import Floats, Ints
from app.domain.station import Charger
from app.domain.time import DAY, Span, merge_spans
from app.planning.holds.demand import kinds_of
from app.planning.holds.free_time import bus_load
from app.planning.shared.dispatch import NO_CHARGER, Room
from app.planning.situation import Depot, Occupancy

_NONE = np.empty(0)


@dataclass(frozen=True)
class Kinds:
    chargers: list[Charger]
    """One of each kind. Those that fewer cars can use come first."""
    of_charger: Ints
    rows: dict[str, int]

    @classmethod
    def of(cls, depot: Depot) -> "Kinds":
        def make() -> Kinds:
            kinds, kind_of = kinds_of(depot.station)
            order = sorted(range(len(kinds)), key=lambda kind: _reach(kinds[kind]))
            rank = {kind: place for place, kind in enumerate(order)}
            return cls(
                [kinds[kind] for kind in order],
                np.array([rank[kind] for kind in kind_of.values()]),
                {charger_id: row for row, charger_id in enumerate(kind_of)},
            )

        return depot.derived(kinds_of, (depot.station,), make)


def _reach(charger: Charger) -> tuple[float, float, float]:
    """Of two that suit the same cars, the one that loses less comes first."""
    connectors = len(charger.connectors) if charger.connectors else np.inf
    return connectors, charger.power_kw, -charger.efficiency


@dataclass(frozen=True)
class Yard:
    depot: Depot
    cars: Floats
    """Rows of (charger, start, end, kW) for the cars that have their places."""

    @classmethod
    def of(cls, depot: Depot, occupied: Iterable[Occupancy] = ()) -> Self:
        rows = Kinds.of(depot).rows
        cars = [
            (rows.get(each.charger_id, NO_CHARGER), *each.span, each.peak_kw) for each in occupied
        ]
        return cls(depot, np.array(cars, dtype=float).reshape(-1, 4))

    def beside(self, cars: Floats) -> Self:
        return replace(self, cars=np.concatenate([self.cars, cars]))

    def room(self, spans: Sequence[Span]) -> Room:
        """For charges inside the spans, which are in order."""
        kinds, within = Kinds.of(self.depot).of_charger, (spans[0][0], spans[-1][1])
        cars = self.cars[(self.cars[:, 2] > within[0]) & (self.cars[:, 1] < within[1])]
        ends = np.full((2, len(kinds), 3), np.inf)
        ends[:, :, 0], ends[0, :, 1] = np.arange(len(kinds)), within[1]
        busy = np.concatenate([*map(self.depot.closed, spans), cars[:, :3], *ends])
        busy = busy[(busy[:, 2] > within[0]) & (busy[:, 0] != NO_CHARGER)]
        charger, start, end = busy[np.lexsort((busy[:, 1], busy[:, 0]))].T.copy()
        head = charger.searchsorted(np.arange(len(kinds)))
        following = np.arange(1, len(busy) + 1)
        return Room(kinds, head, following, start, end, *self._spare_kw(spans, within, cars))

    def digest(self, within: Span) -> int:
        """Of all that bears on charges in this time."""
        station, closed = self.depot.station, self.depot.closed(within)
        rules = station.policy.model_dump(include={"turnover_minutes", "taper_soc", "taper_ratio"})
        # A charger that is renamed or connected is the same charger.
        chargers = [each.model_dump(exclude={"id", "ocpp"}) for each in station.chargers]
        digest = zlib.crc32(repr((chargers, station.site_limit_kw, rules)).encode())
        for table in (closed, self.cars):
            rows = table[(table[:, 2] > within[0]) & (table[:, 1] < within[1])]
            rows[:, 1:3] = rows[:, 1:3].clip(*within)
            digest = zlib.crc32(np.unique(rows, axis=0).tobytes(), digest)
        if station.site_limit_kw is not None:
            times, load = self._bus_load([within])
            every_minute = times.searchsorted(np.arange(*within), side="right") - 1
            digest = zlib.crc32((load[every_minute].round(3) + 0.0).tobytes(), digest)
        return digest

    def _bus_load(self, spans: Sequence[Span]) -> tuple[Floats, Floats]:
        depot = self.depot
        days = tuple(merge_spans((a // DAY * DAY, (b // DAY + 1) * DAY) for a, b in spans))
        sources = depot.station, depot.calendars
        return depot.derived((bus_load, days), sources, lambda: bus_load(depot, days))

    def _spare_kw(self, spans: Sequence[Span], within: Span, cars: Floats) -> tuple[Floats, Floats]:
        limit = self.depot.station.site_limit_kw
        if limit is None:
            return _NONE, _NONE
        times, load = self._bus_load(spans)
        edges, index = np.unique(np.concatenate([times, *cars[:, 1:3].T]), return_inverse=True)
        steps = np.concatenate([np.diff(load, prepend=0.0), cars[:, 3], -cars[:, 3]])
        spare = limit - np.cumsum(np.bincount(index, steps), dtype=float)
        first, last = edges.searchsorted(within, side="right")
        return edges[first - 1 : last], spare[first - 1 : last]
