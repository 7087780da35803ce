"""A table with a row for each rotation, or for each trip of one."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from statistics import median
from zoneinfo import ZoneInfo

from app.domain.errors import InvalidInput
from app.domain.time import DAY, day_span, minutes
from app.formats.buses.options import RotationOptions
from app.formats.buses.trips import Trip, joined, monday_of, repeated
from app.formats.reading import FileReport, listed, rows_named, unreadable
from app.formats.tables.layout import Field, Layout
from app.formats.tables.number_columns import numbers
from app.formats.tables.numbers import units
from app.formats.tables.sheet import as_text
from app.formats.tables.table import Table
from app.formats.tables.undated import DAYS
from app.formats.tables.words import key
from app.formats.times.columns import TimeColumns
from app.formats.times.weekdays import days_in
from app.formats.times.weekly import minute_of_day, named_in

_DISTANCE = units(
    {"km": 1, "m": 1e-3, "mi": 1.609344},
    dict.fromkeys(("kilometres", "kilometers", "kilometer"), 1)
    | dict.fromkeys(("metres", "meters", "meter"), 1e-3)
    | {"miles": 1.609344},
)
LAYOUT = Layout(
    "rotations",
    [
        Field("id", "rotation, rotation id, block, block id, umlauf, umlaufnummer", guesses="duty"),
        Field(
            "leaves",
            "departure, departs, start, pull out, abfahrt, ausfahrt",
            is_time=True,
            guesses="from, out, beginn, von",
        ),
        Field(
            "returns",
            "return, arrival, arrives, end, pull in, ankunft, einfahrt, rückkehr",
            is_time=True,
            guesses="to, until, in, ende, bis",
        ),
        Field("km", "distance, length, mileage, strecke, entfernung", _DISTANCE),
        Field("bus", "vehicle, vehicle id, bus id, fahrzeug, wagen"),
        DAYS,
        Field("trip", "trip id, fahrt"),
        Field("origin", "departure name, departure stop, from stop, start stop"),
        Field("destination", "arrival name, arrival stop, to stop, end stop"),
    ],
    needs=[("id",), ("leaves",), ("returns",), ("km",)],
)
_EVERY_DAY = tuple(range(7))
_FASTEST_KM_A_MINUTE = 10
_LONGEST_WORKING_DAY = 22 * 60
"""A later trip under the same id belongs to the next day's rotation."""


def read_table(
    data: bytes, options: RotationOptions, zone: ZoneInfo
) -> tuple[list[Trip], FileReport]:
    table = Table.open(data, LAYOUT, options.for_tables(), zone)
    if not table.rows:
        raise unreadable("the table has no rows")
    days, ids = _days_asked(options), table.texts("id")
    of_trips = bool(table.columns.keys() & {"trip", "origin", "destination"}) or (
        key(table.title("leaves")) != "leaves" and len(set(ids)) < len(ids)
    )
    if of_trips:
        table.flaw_short_rows()
    rows = _rows(table, zone, days, of_trips)
    table.refuse_flaws()
    if of_trips:
        rotations = [each for own in _by_rotation(rows) for each in joined(own, options)]
        table.warn(f"The {len(rows):,} trips were joined into {len(rotations):,} rotations.")
    else:
        rotations = [each for row in rows for each in joined([row], options)]
    rotations = _of_the_depot(table, rotations, options.depot)
    for each in rotations:
        if each.returns <= each.leaves:
            table.flaw(table.rows.index(each.row), "returns", f"{each.id} ends before it begins")
    table.refuse_flaws()
    if not rotations[0].days:
        rotations = _repeating(rotations, options, days, zone)
    return rotations, table.report()


def _days_asked(options: RotationOptions) -> tuple[int, ...]:
    if options.days and options.week:
        raise InvalidInput.at("days", "repeat either one day or a week, and not both")
    try:
        return tuple(days_in(options.days)) if options.days else ()
    except ValueError as error:
        raise InvalidInput.at("days", str(error)) from None


def _rows(table: Table, zone: ZoneInfo, usual: tuple[int, ...], of_trips: bool) -> list[Trip]:
    weekly = _has_no_dates(table)
    leaves, returns = _clocks(table) if weekly else _instants(table, zone)
    days = named_in(table, "days", days_in) if weekly else [None] * len(leaves)
    ids, kms = table.texts("id"), numbers(table, "km")
    table.require("id", ids)
    table.require("leaves", leaves)
    table.require("returns", returns)
    table.require("km", kms)
    texts = zip(*map(table.texts, ("bus", "origin", "destination")), strict=True)
    rows = []
    for index, (bus, origin, destination) in enumerate(texts):
        start, end, km = leaves[index], returns[index], kms[index]
        if km is not None and km < 0:
            table.flaw(index, "km", "must not be negative")
        if start is not None and end is not None and km is not None:
            on = tuple(days[index] or usual or _EVERY_DAY) if weekly else ()
            row = Trip(ids[index] or "", start, end, km, table.rows[index], bus, on)
            rows.append(row._replace(origin=origin or "", destination=destination or ""))
    if of_trips and (backward := [row.row for row in rows if row.returns < row.leaves]):
        table.warn(f"A trip arrives before it departs in {rows_named(backward)}.")
    return _in_kilometres(table, rows)


def _has_no_dates(table: Table) -> bool:
    clocks = 0
    cells = table.cells("leaves")[:20]
    for cell in cells:
        with suppress(ValueError):
            clocks += minute_of_day(as_text(cell)) >= 0
    return 2 * clocks > len(cells) and not table.columns.keys() & {"date", "leaves_date"}


def _clocks(table: Table) -> tuple[list[int | None], list[int | None]]:
    starts, ends = (
        table.convert(name, table.cells(name), lambda _, c: minute_of_day(as_text(c)), frozenset())
        for name in ("leaves", "returns")
    )
    return [None if start is None else math.floor(start) for start in starts], [
        None if end is None else math.ceil(end + DAY * (end < (start or 0)))
        for start, end in zip(starts, ends, strict=True)
    ]


def _instants(table: Table, zone: ZoneInfo) -> tuple[list[int | None], list[int | None]]:
    times = TimeColumns(table, zone)
    written = times.readings("leaves")
    starts = times.instants("leaves", written)
    ends = times.instants("returns", times.readings("returns", written, "after"))
    return (
        [math.floor(minutes(each)) if each else None for each in starts],
        [math.ceil(minutes(each)) if each else None for each in ends],
    )


def _in_kilometres(table: Table, rows: list[Trip]) -> list[Trip]:
    column = table.columns["km"]
    if column.note or key(column.title) == "km" or not rows:
        return rows
    in_metres = (
        median(row.km / max(row.returns - row.leaves, 1) for row in rows) > _FASTEST_KM_A_MINUTE
    )
    unit = "metres" if in_metres else "kilometres"
    cure = f"If that is wrong, state the unit with columns=km:{column.title} [UNIT]."
    table.warn(f"'{column.title}' was read in {unit}, going by the speeds. {cure}")
    return [row._replace(km=row.km / 1_000) for row in rows] if in_metres else rows


def _by_rotation(trips: list[Trip]) -> Iterator[list[Trip]]:
    by_id: dict[str, list[Trip]] = defaultdict(list)
    for trip in trips:
        own = by_id[trip.id]
        if (
            trip.days
            and own
            and own[-1].days == trip.days
            and trip.leaves < own[-1].leaves - DAY / 2
        ):
            # The clock has passed midnight since the row above.
            trip = trip._replace(leaves=trip.leaves + DAY, returns=trip.returns + DAY)
        own.append(trip)
    for own in by_id.values():
        yield from _by_weekday(own) if own[0].days else _by_date(own)


def _by_weekday(trips: list[Trip]) -> Iterator[list[Trip]]:
    """A rotation may have a trip more on some days."""
    alike: dict[tuple[Trip, ...], list[int]] = defaultdict(list)
    for day in range(7):
        alike[tuple(trip for trip in trips if day in trip.days)].append(day)
    for own, days in alike.items():
        yield [trip._replace(days=tuple(days)) for trip in own]


def _by_date(trips: list[Trip]) -> Iterator[list[Trip]]:
    day: list[Trip] = []
    for trip in sorted(trips, key=lambda each: each.leaves):
        if day and trip.leaves - day[0].leaves > _LONGEST_WORKING_DAY:
            yield day
            day = []
        day.append(trip)
    yield day


def _of_the_depot(table: Table, rotations: list[Trip], depot: str | None) -> list[Trip]:
    bases = Counter(each.origin for each in rotations)
    named = listed((f"'{stop}' ({count})" for stop, count in bases.most_common()), 6)
    if depot is None:
        if len(bases) > 1:
            cure = "to take only one's, name it with depot"
            table.warn(f"All rotations were taken, though they begin at {named}; {cure}.")
        return rotations
    if not table.columns.keys() >= {"origin", "destination"}:
        cure = "map them with columns=origin:HEADER and columns=destination:HEADER"
        raise InvalidInput.at("depot", f"the table names no stops; {cure}")
    ours = [each for each in rotations if key(each.origin) == key(each.destination) == key(depot)]
    if not ours:
        raise InvalidInput.at("depot", f"no rotation begins and ends there; they begin at {named}")
    if others := {each.id for each in rotations} - {each.id for each in ours}:
        table.warn(f"Left out, as they begin or end away from the depot: {listed(sorted(others))}.")
    return ours


def _repeating(
    dated: list[Trip], options: RotationOptions, days: tuple[int, ...], zone: ZoneInfo
) -> list[Trip]:
    if days:
        if max(each.leaves for each in dated) - min(each.leaves for each in dated) >= DAY:
            raise InvalidInput.at("days", "the table has several days; repeat a week with week")
        return repeated(dated, zone, days)
    if not options.week:
        return dated
    monday = monday_of(options.week)
    start, end = day_span(monday, zone)[0], day_span(monday + timedelta(6), zone)[1]
    if not (ours := [each for each in dated if start <= each.leaves < end]):
        raise InvalidInput.at("week", f"no rotation leaves in the week from {monday}")
    return repeated([each._replace(origin="", destination="") for each in ours], zone)
