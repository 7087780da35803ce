"""A table of past arrivals: how late each driver was."""

from datetime import date
from operator import attrgetter
from zoneinfo import ZoneInfo

from app.domain import limits
from app.domain.past_arrival import FURTHEST_MINUTES, PastArrival
from app.formats.header import Field, Layout
from app.formats.numbers import MINUTES
from app.formats.reading import Reading, ReadOptions, rows_named, unreadable
from app.formats.table import Table
from app.formats.values import GAP, TimeColumns, numbers

LAYOUT = Layout(
    "past arrivals",
    [
        Field("expected_arrival", "expected, scheduled, scheduled arrival, planned", is_time=True),
        Field("actual_arrival", "actual, arrived, arrived at", is_time=True),
        Field("deviation_minutes", "deviation, delay, lateness, minutes late", MINUTES),
    ],
    needs=[("expected_arrival", "deviation_minutes"), ("actual_arrival", "deviation_minutes")],
)

_ANY_DAY = date(limits.FIRST_YEAR, 1, 15)
"""Stands in where a table has only times of day, which are enough for a deviation."""


def read_arrivals(data: bytes, zone: ZoneInfo, options: ReadOptions) -> Reading[list[PastArrival]]:
    """Oldest first, if they are dated. A row that lacks a time is skipped with a warning."""
    table = Table.open(data, LAYOUT, options, zone)
    times = TimeColumns(table, zone)
    written = times.readings("expected_arrival", undated=_ANY_DAY)
    columns = zip(
        times.instants("expected_arrival", written),
        times.instants(
            "actual_arrival", times.readings("actual_arrival", written, undated=_ANY_DAY)
        ),
        numbers(table, "deviation_minutes", GAP),
        strict=True,
    )
    arrivals, skipped = [], []
    for index, (expected, actual, stated) in enumerate(columns):
        measured = (actual - expected).total_seconds() / 60 if expected and actual else None
        deviation = stated if measured is None else measured
        if deviation is None:
            skipped.append(table.rows[index])
            continue
        if stated is not None and abs(stated - deviation) > 1:
            table.flaw(index, "deviation_minutes", f"the two times are {deviation:g} minutes apart")
        elif abs(deviation) > FURTHEST_MINUTES:
            name = "deviation_minutes" if measured is None else "actual_arrival"
            table.flaw(index, name, "is over 7 days from the expected arrival")
        else:
            dated = expected if expected and abs((expected.date() - _ANY_DAY).days) > 2 else None
            arrivals.append(PastArrival(deviation_minutes=deviation, expected_arrival=dated))
    table.refuse_flaws()
    if not arrivals:
        raise unreadable("no row has a deviation, or both an expected and an actual arrival")
    if len(arrivals) > limits.ARRIVALS:
        raise unreadable(f"the table has over {limits.ARRIVALS:,} arrivals; send the latest")
    if skipped:
        table.warn(f"Skipped for lack of a time: {rows_named(skipped)}.")
    known = [each.expected_arrival for each in arrivals if each.expected_arrival]
    if len(known) == len(arrivals):
        arrivals.sort(key=attrgetter("expected_arrival"))
    start, end = min(known, default=None), max(known, default=None)
    return Reading(arrivals, table.report(rows=len(arrivals), start=start, end=end))
