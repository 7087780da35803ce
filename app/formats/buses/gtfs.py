"""A GTFS feed's blocks, on the days of its calendars, as rotations."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from app.domain import limits
from app.domain.buses.rotations import MOST_DAYS, MOST_RUNS
from app.domain.errors import InvalidInput
from app.domain.time import minutes
from app.formats.buses.feed import Feed
from app.formats.buses.gtfs_trips import DETOUR, Listed, timed_trips
from app.formats.buses.options import RotationOptions
from app.formats.buses.trips import Trip, joined, monday_of, repeated
from app.formats.reading import FileReport, listed, unreadable

_WEEKDAYS = "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"
_BUS_ROUTES = {"3", "11", "", *map(str, (*range(200, 300), *range(700, 900)))}
"""The values of `route_type` for buses, trolleybuses and coaches."""
_DATE = "a date such as 20270112"
_ENOUGH_RUNS = MOST_RUNS // 2
"""No further day is taken once there are so many."""


class _Services:
    """On which days each of the feed's services runs."""

    def __init__(self, feed: Feed, wanted: Collection[str]) -> None:
        if not (feed.has("calendar.txt") or feed.has("calendar_dates.txt")):
            raise unreadable("the GTFS feed has neither calendar.txt nor calendar_dates.txt")
        self._weekly: list[tuple[str, date, date, list[bool | None]]] = []
        self._exceptions: dict[date, dict[str, bool]] = defaultdict(dict)
        for row in feed.rows("calendar.txt", "service_id", optional=True):
            first, last = (row.read(each, _date, _DATE) for each in ("start_date", "end_date"))
            days = [
                row.read(each, {"0": False, "1": True}.__getitem__, "0 or 1") for each in _WEEKDAYS
            ]
            if first and last and any(days) and row["service_id"] in wanted:
                self._weekly.append((row["service_id"], first, last, days))
        for row in feed.rows("calendar_dates.txt", "service_id", optional=True):
            day = row.read("date", _date, _DATE)
            added = row.read("exception_type", {"1": True, "2": False}.__getitem__, "1 or 2")
            if day and row["service_id"] in wanted:
                self._exceptions[day][row["service_id"]] = bool(added)
        ends = [day for day, own in self._exceptions.items() if any(own.values())]
        ends += [day for _, first, last, _ in self._weekly for day in (first, last)]
        if not ends:
            raise unreadable("the feed's calendars give its blocks no day to run on")
        self.first, self.last = min(ends), max(ends)

    def on(self, day: date) -> set[str]:
        usual = {each for each, a, b, days in self._weekly if a <= day <= b and days[day.weekday()]}
        changed = self._exceptions.get(day, {})
        return {each for each in (*usual, *changed) if changed.get(each, True)}

    def last_usual_week(self) -> date:
        """Its Monday. It has no holiday, if any of the last year's weeks has none."""
        mondays = [monday_of(self.last - timedelta(6 + 7 * back)) for back in range(52)]
        whole = [monday for monday in mondays if monday >= self.first]
        usual = (each for each in whole if self._exceptions.keys().isdisjoint(_days(each, 7)))
        return next(usual, monday_of(self.last))


def read_gtfs(
    data: bytes, options: RotationOptions, zone: ZoneInfo, today: date
) -> tuple[list[Trip], FileReport]:
    feed, warnings = Feed(data), list[str]()
    if options.days or options.depot:
        name = "days" if options.days else "depot"
        raise InvalidInput.at(name, "is for a table; of a GTFS feed, choose routes and a week")
    rows = _chosen_trips(feed, options.routes, warnings)
    services = _Services(feed, {each.service for each in rows.values()})
    days = _days_to_take(services, options.week, today)
    trips, unshaped = timed_trips(feed, rows)
    by_service = defaultdict(list)
    for trip_id, trip in trips.items():
        by_service[rows[trip_id].service].append(trip)

    rotations: list[Trip] = []
    clock = _agency_zone(feed) or zone
    for day in days:
        if len(rotations) < _ENOUGH_RUNS or options.week:
            running = [trip for each in sorted(services.on(day)) for trip in by_service[each]]
            rotations += _rotations_on(day, running, clock, options)
    if not rotations:
        when = f"from {days[0]} to {days[-1]}"
        raise InvalidInput.at("week", f"no block runs {when}; {_pick_a_week(services)}")
    if unshaped:
        warnings.append(
            f"Trips with no shape were taken as {DETOUR} times as long as the straight lines "
            f"between their stops: {unshaped:,}."
        )
    if not (options.deadhead_minutes or options.deadhead_km):
        warnings.append(
            "No way from the depot and back was added; state it with deadhead_minutes and "
            "deadhead_km."
        )
    if any(row["trip_id"] in rows for row in feed.rows("frequencies.txt", optional=True)):
        warnings.append("A trip that frequencies.txt repeats was counted only once.")
    report = FileReport(format="gtfs", rows=len(trips), warnings=warnings)
    return repeated(rotations, zone) if options.week else rotations, report


def _chosen_trips(feed: Feed, asked: list[str], warnings: list[str]) -> dict[str, Listed]:
    """Whole blocks, since a bus also drives those of its trips that are on other routes."""
    routes = _routes(feed, asked)
    trips = {
        row["trip_id"]: Listed(row["block_id"], row["service_id"], row["route_id"], row["shape_id"])
        for row in feed.rows("trips.txt", "trip_id", "route_id", "service_id")
    }
    ours = [trip for trip in trips.values() if trip.route in routes]
    if not (blocks := {trip.block for trip in ours} - {""}):
        raise unreadable(
            f"the feed has no blocks{' on these routes' * bool(asked)}: no bus trip in trips.txt "
            "has a block_id, which says what one bus drives; export the feed with blocks, or send "
            "a table of rotations"
        )
    if loose := sum(not trip.block for trip in ours):
        warnings.append(f"Trips with no block_id were left out: {loose:,}.")
    return {trip_id: trip for trip_id, trip in trips.items() if trip.block in blocks}


def _routes(feed: Feed, asked: list[str]) -> set[str]:
    names = {
        row["route_id"]: row["route_short_name"]
        for row in feed.rows("routes.txt", "route_id")
        if row["route_type"] in _BUS_ROUTES
    }
    chosen: set[str] = set()
    for name in filter(None, (each.strip() for entry in asked for each in entry.split(","))):
        found = {key for key, short in names.items() if short == name} or names.keys() & {name}
        if not found:
            known = listed((short or key for key, short in names.items()), 60)
            raise InvalidInput.at("routes", f"the feed has no bus route '{name}'; it has {known}")
        chosen |= found
    return chosen or set(names)


def _days_to_take(services: _Services, week: date | None, today: date) -> list[date]:
    if week:
        return _days(monday_of(week), 7)
    if services.last < today:
        message = f"the feed's calendar ran out on {services.last}; {_pick_a_week(services)}"
        raise InvalidInput.at("week", message)
    # From yesterday, whose buses are charged this morning. A block may end days after it begins.
    return _days(max(today - timedelta(1), services.first), MOST_DAYS - 2)


def _pick_a_week(services: _Services) -> str:
    return (
        f"to repeat one of its weeks, pick a day from {services.first} to {services.last}, "
        f"as in week={services.last_usual_week()}"
    )


def _rotations_on(
    day: date, trips: list[Trip], clock: ZoneInfo, options: RotationOptions
) -> Iterator[Trip]:
    # GTFS counts from twelve hours before noon, which is midnight unless the clocks change.
    start = round(minutes(datetime.combine(day, time(12), clock))) - 12 * 60
    blocks = defaultdict(list)
    for trip in trips:
        blocks[trip.id].append(
            trip._replace(leaves=start + trip.leaves, returns=start + trip.returns)
        )
    for own in blocks.values():
        yield from (each._replace(km=round(each.km, 3)) for each in joined(own, options))


def _agency_zone(feed: Feed) -> ZoneInfo | None:
    rows = feed.rows("agency.txt", optional=True)
    zones = [row.read("agency_timezone", ZoneInfo, "a time zone") for row in rows]
    return zones[0] if zones else None


def _days(first: date, count: int) -> list[date]:
    return [first + timedelta(n) for n in range(count)]


def _date(text: str) -> date:
    """A service with no end is often given one in the year 9999."""
    day = date.fromisoformat(text)
    return min(max(day, date(limits.FIRST_YEAR + 1, 1, 1)), date(limits.LAST_YEAR - 1, 1, 1))
