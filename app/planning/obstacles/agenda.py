"""A charger's calendar, spelt out once for each day that is asked about."""

import math
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from app.domain.calendar import BusTime, Calendar
from app.domain.time import DAY, NOISE, Span, gaps_between

_MOST_DAYS_AT_ONCE = 8
_MOST_DAYS_KEPT = 64


class _Stretch(NamedTuple):
    buses: list[BusTime]
    closed: list[Span]
    """The time outside the `idle` windows."""


class Agenda:
    def __init__(self, calendar: Calendar, zone: ZoneInfo) -> None:
        self.calendar, self.zone = calendar, zone
        self._recurring = calendar.replace(busy=[])
        self._blocks = np.array([each.span for each in calendar.busy]).reshape(-1, 2)
        self._windows = np.array([each.span for each in calendar.idle or []]).reshape(-1, 2)
        self._days: dict[int, _Stretch] = {}

    def bus_times(self, within: Span) -> list[BusTime]:
        """The blocks that overlap `within`, in no order, and perhaps in pieces."""
        start, end = within[0] + NOISE, within[1] - NOISE
        return [
            bus
            for stretch in self._over(within)
            for bus in stretch.buses
            if bus.span[1] > start and bus.span[0] < end
        ]

    def not_idle(self, within: Span) -> list[Span]:
        """Spans in no order, which may overlap and may reach outside `within`."""
        spans: list[Span] = []
        for buses, closed in self._over(within):
            spans += closed
            spans += [bus.span for bus in buses]
        return spans

    def _over(self, within: Span) -> list[_Stretch]:
        if within[1] - within[0] > _MOST_DAYS_AT_ONCE * DAY:
            return [self._spell_out(within)]
        days = range(math.floor(within[0] / DAY), math.ceil(within[1] / DAY))
        return [self._days.get(day) or self._keep(day) for day in days]

    def _keep(self, day: int) -> _Stretch:
        if len(self._days) >= _MOST_DAYS_KEPT:
            self._days = {}
        stretch = self._days[day] = self._spell_out((day * DAY, (day + 1) * DAY))
        return stretch

    def _spell_out(self, within: Span) -> _Stretch:
        (start, end), blocks, windows = within, self._blocks, self._windows
        buses = self._recurring.bus_times(self.zone, within)
        if len(blocks):
            dated = np.flatnonzero((blocks[:, 1] > start) & (blocks[:, 0] < end)).tolist()
            buses += [BusTime(b.span, b.load_kw) for b in (self.calendar.busy[i] for i in dated)]
        buses = [BusTime((max(a, start), min(b, end)), load) for (a, b), load in buses]
        if self.calendar.idle is None:
            return _Stretch(buses, [])
        near = windows[(windows[:, 1] > start) & (windows[:, 0] < end)].tolist()
        return _Stretch(buses, gaps_between(map(tuple, near), within))
