"""A depot as the solver's arrays: one stretch of dates, or many weeks folded into one."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from app.arrays import Bools, Ints
from app.domain.buses.clock import WEEK, week_of
from app.domain.buses.parking import Piece, Stay
from app.domain.buses.rotations import Rotations
from app.domain.site import SITE as THE_SITE
from app.domain.time import DAY, Span, gaps_between
from app.planning.situation import Depot
from app.solver.buses.yard import SITE, WATT_MINUTES, Spot, Yard

_NO_CABINET = 1
_UNLIMITED = 2**40


@dataclass(frozen=True)
class Frame:
    depot: Depot
    within: tuple[int, int]
    weekly: bool
    """A minute of the week then has the least that it has in any week of `within`."""

    @property
    def origin(self) -> int:
        return 0 if self.weekly else self.within[0]

    def yard(self, fleet: Rotations) -> Yard:
        station = self.depot.station
        chargers, groups = station.chargers, station.power_groups()
        length = WEEK if self.weekly else self.within[1] - self.within[0] + 1
        free = np.ones((len(chargers), length), dtype=bool)
        spare = np.full((2 + len(groups), length), _UNLIMITED)
        cabinet = np.full(len(chargers), _NO_CABINET)
        rows = {charger.id: row for row, charger in enumerate(chargers)}
        for row, group in enumerate(groups, 2):
            if group.name == THE_SITE:
                row = SITE
            else:
                cabinet[[rows[each] for each in group.charger_ids]] = row
            times, limits = group.limit(station.zone, self.within)
            for start, end, limit in zip(times, [*times[1:], math.inf], limits, strict=True):
                for part in self._parts((start, end)) if limit < math.inf else ():
                    spare[row, part] = np.minimum(spare[row, part], int(limit * 1_000))
        for row in range(len(chargers)):
            spare[[SITE, cabinet[row]]] -= self._mark_taken(row, free[row])
        is_open = np.zeros(length, dtype=bool)
        for span in gaps_between(station.closed_spans(self.within), self.within):
            for part in self._parts(span):
                is_open[part] = True
        most_kw = fleet.max_power_kw or math.inf
        return Yard(
            free,
            np.maximum(spare, 0, out=spare),
            cabinet,
            watts=np.array([int(min(each.power_kw, most_kw) * 1_000) for each in chargers]),
            efficiency=np.array([each.efficiency for each in chargers], dtype=float),
            public=np.array([each.public for each in chargers]),
            open=is_open,
            shunting=fleet.shunting,
        )

    def _mark_taken(self, row: int, free: Bools) -> Ints:
        """Returns the watts that other buses draw there."""
        depot, charger = self.depot, self.depot.station.chargers[row]
        watts = np.zeros(len(free), np.int64)
        for span, load in depot.calendar(charger.id).bus_times(depot.station.zone, self.within):
            draws = math.ceil((charger.power_kw if load is None else load) * 1_000 - 1e-6)
            for part in self._parts(span):
                free[part], watts[part] = False, np.maximum(watts[part], draws)
        for outage in depot.outages:
            for part in self._parts(outage.span) if outage.charger_id == charger.id else ():
                free[part] = False
        return watts

    def _parts(self, span: Span) -> Iterator[slice]:
        start = math.floor(max(span[0], self.within[0]))
        end = math.ceil(min(span[1], self.within[1]))
        if not self.weekly:
            yield from [slice(start - self.origin, end - self.origin)] if start < end else []
            return
        zone = self.depot.station.zone
        # A day at a time, so that the clocks change at most once in each.
        for first in range(start, min(end, start + WEEK + 60), DAY):
            last = min(first + DAY, end) - 1
            (_, begin), (_, finish) = week_of(first, zone), week_of(last, zone)
            size = max(last - first, (finish - begin + 60) % WEEK - 60) + 1
            yield from (slice(begin, begin + size), slice(0, max(begin + size - WEEK, 0)))

    def on_charger(self, stay: Stay, spot: Spot) -> Stay:
        if spot.charger is None:
            return stay.replace(charger_id=None, pieces=())
        charger, start = self.depot.station.chargers[spot.charger], self.origin + spot.start
        edges = [0, *(np.flatnonzero(np.diff(spot.watts)) + 1).tolist(), len(spot.watts)]
        pieces, left = [], spot.kwh
        for first, end in pairwise(edges):
            watts = int(spot.watts[first])
            kwh = min(watts * (end - first) * charger.efficiency / WATT_MINUTES, left)
            pieces.append(Piece(start + first, start + end, watts / 1_000, round(kwh, 6)))
            left -= kwh
        return stay.replace(charger_id=charger.id, pieces=tuple(pieces))
