"""The power that the buses leave for cars, at the site and at each cabinet."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from app.arrays import Floats, Ints
from app.domain.site import PowerGroup
from app.domain.station import Charger, Station
from app.domain.time import DAY, Span, merge_spans
from app.planning.situation import Depot


class Spare(NamedTuple):
    """What the cars on a group of chargers may draw from the grid together."""

    name: str
    rows: Ints
    """Indexes into the station's chargers."""
    times: Floats
    """The first is -inf."""
    kw: Floats
    """From each time until the next. Infinite with no limit, and below 0 if buses exceed it."""


def spare_power(depot: Depot, spans: Sequence[Span]) -> list[Spare]:
    """For each of the station's `power_groups`, in their order. Right inside the spans."""
    days = tuple(merge_spans((a // DAY * DAY, (b // DAY + 1) * DAY) for a, b in spans))

    def make() -> list[Spare]:
        rows = {charger.id: row for row, charger in enumerate(depot.station.chargers)}
        return [
            _spare(depot, group, [rows[each] for each in group.charger_ids], days)
            for group in depot.station.power_groups()
        ]

    return depot.derived((spare_power, days), (depot.station, depot.calendars), make)


def _spare(depot: Depot, group: PowerGroup, rows: list[int], spans: Sequence[Span]) -> Spare:
    station = depot.station
    bus_times, load = bus_load(depot, spans, [station.chargers[row] for row in rows])
    limits = [group.limit(station.zone, span) for span in spans]
    times = np.unique(np.concatenate([bus_times, *(edges for edges, _ in limits)]))
    limit = np.full(len(times), group.usual_kw, dtype=float)
    for edges, kw in limits:
        during = slice(*times.searchsorted(edges[[min(1, len(edges) - 1), -1]]))
        limit[during] = kw[edges.searchsorted(times[during], side="right") - 1]
    left = limit - load[bus_times.searchsorted(times, side="right") - 1]
    return Spare(group.name, np.array(rows, dtype=np.int64), times, left / group.efficiency)


def without_limits(station: Station) -> Station:
    """As if there were power for all, to tell whether power is what a car lacks."""
    return station.replace(site_limit_kw=None, site_limits=[], cabinets=[])


def bus_load(
    depot: Depot, spans: Sequence[Span], chargers: Iterable[Charger] | None = None
) -> tuple[Floats, Floats]:
    """(times, kW): what the buses draw from each time until the next, by default on all."""
    times, steps = [np.array([-np.inf])], [np.zeros(1)]
    for charger in depot.station.chargers if chargers is None else chargers:
        agenda = depot.agenda(charger.id)
        blocks = sorted(
            (charger.power_kw if load is None else load, span)
            for within in spans
            for span, load in agenda.bus_times(within)
        )
        edges = np.unique(np.array([span for _, span in blocks], dtype=float))
        draw = np.zeros(len(edges))
        # Blocks that overlap share one charger, so the heaviest counts and not their sum.
        for load, (start, end) in blocks:
            draw[edges.searchsorted(start) : edges.searchsorted(end)] = load
        times.append(edges)
        steps.append(np.diff(draw, prepend=0.0))
    edges, index = np.unique(np.concatenate(times), return_inverse=True)
    return edges, np.cumsum(np.bincount(index, np.concatenate(steps)), dtype=float)
