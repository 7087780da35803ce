"""When each trip of a GTFS feed runs, and how far."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import pairwise
from typing import NamedTuple

from app.formats.buses.feed import Feed, FeedRow
from app.formats.buses.trips import Trip
from app.formats.reading import unreadable

_TIME = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_EARTH_KM = 6_371
DETOUR = 1.3
"""Roads are about this much longer than the straight lines between stops."""

_Place = tuple[float, float]


class Listed(NamedTuple):
    """A row of trips.txt."""

    block: str
    service: str
    route: str
    shape: str


def timed_trips(feed: Feed, listed: dict[str, Listed]) -> tuple[dict[str, Trip], int]:
    """By id, in minutes from the start of their day, and how many had no shape to measure."""
    lengths = _shape_lengths(feed, {each.shape for each in listed.values()})
    spans: dict[str, tuple[float, float]] = {}
    calls: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for row in feed.rows("stop_times.txt", "trip_id", "arrival_time", "departure_time"):
        if trip := listed.get(trip_id := row["trip_id"]):
            for column in filter(row.__getitem__, ("arrival_time", "departure_time")):
                if (time := row.read(column, _minute, "a time such as 05:30:00")) is not None:
                    first, last = spans.get(trip_id, (time, time))
                    spans[trip_id] = min(first, time), max(last, time)
            if trip.shape not in lengths:
                calls[trip_id].append(
                    (row.read("stop_sequence", int, "a number") or 0, row["stop_id"])
                )
    stops = _stops(feed, {stop for own in calls.values() for _, stop in own}) if calls else {}
    trips = {}
    for trip_id, (first, last) in spans.items():
        trip = listed[trip_id]
        if (km := lengths.get(trip.shape)) is None:
            km = DETOUR * _length(stops[stop] for _, stop in sorted(calls[trip_id]))
        trips[trip_id] = Trip(trip.block, math.floor(first), math.ceil(last), km, row=0)
    return trips, len(calls)


def _minute(text: str) -> float:
    if not (time := _TIME.fullmatch(text)):
        raise ValueError
    return int(time[1]) * 60 + int(time[2]) + int(time[3] or 0) / 60


def _shape_lengths(feed: Feed, wanted: Collection[str]) -> dict[str, float]:
    """From the points, since a feed does not say in which unit its own distances are."""
    points = defaultdict(list)
    for row in feed.rows("shapes.txt", "shape_id", optional=True):
        if row["shape_id"] in wanted:
            order = row.read("shape_pt_sequence", int, "a number")
            points[row["shape_id"]].append((order or 0, _place(row, "shape_pt")))
    return {shape: _length(place for _, place in sorted(own)) for shape, own in points.items()}


def _stops(feed: Feed, wanted: set[str]) -> dict[str, _Place]:
    rows = feed.rows("stops.txt", "stop_id", "stop_lat", "stop_lon")
    stops = {row["stop_id"]: _place(row, "stop") for row in rows if row["stop_id"] in wanted}
    if unknown := wanted - stops.keys():
        raise unreadable(
            f"stop_times.txt names the stop '{min(unknown)[:40]}', and stops.txt does not"
        )
    return stops


def _place(row: FeedRow, prefix: str) -> _Place:
    north, east = (row.read(f"{prefix}_{each}", _angle, "in degrees") for each in ("lat", "lon"))
    return north or 0, east or 0


def _angle(text: str) -> float:
    if not abs(degrees := float(text)) <= 180:
        raise ValueError
    return math.radians(degrees)


def _length(places: Iterable[_Place]) -> float:
    """Neighbouring points are close enough for the earth between them to be flat."""
    return _EARTH_KM * sum(
        math.hypot(b[0] - a[0], math.remainder(b[1] - a[1], math.tau) * math.cos(a[0]))
        for a, b in pairwise(places)
    )
