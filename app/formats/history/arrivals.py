"""A table of past arrivals: how late each driver was."""

import re
from datetime import date
from operator import attrgetter
from zoneinfo import ZoneInfo

from app.domain import limits
from app.domain.past_arrival import FURTHEST_MINUTES, PastArrival
from app.formats.reading import Reading, ReadOptions, rows_named, unreadable
from app.formats.tables.layout import Field, Layout
from app.formats.tables.number_columns import numbers
from app.formats.tables.numbers import MINUTES
from app.formats.tables.table import GAP, Table
from app.formats.tables.words import key
from app.formats.times.columns import TimeColumns

LAYOUT = Layout(
    "past arrivals",
    [
        Field(
            "expected_arrival",
            "expected, scheduled, scheduled arrival, planned",
            is_time=True,
            guesses="arrival expected, planned arrival, eta, booked, soll, geplant, "
            "erwartet, prévu",
        ),
        Field(
            "actual_arrival",
            "actual, arrived, arrived at",
            is_time=True,
            guesses="arrival actual, ata, ist, tatsächlich, réel",
        ),
        Field(
            "deviation_minutes",
            "deviation, delay, lateness, minutes late",
            MINUTES,
            guesses="late, verspätung, abweichung, retard, vertraging",
        ),
        Field("no_show", "status, outcome"),
    ],
    needs=[("expected_arrival", "deviation_minutes"), ("actual_arrival", "deviation_minutes")],
)

_NO_SHOW = re.compile(
    r"noshow(ed)?|ns|dna"
    r"|(didnot|didnt|never|not|failedto)(arrived?|c[oa]me|show(ed|n)?(up)?|turn(ed)?up|attend)"
    r"|noarrival|absent|missed|nicht(erschienen|gekommen)|nonprésenté|pasvenu|nopresentado"
    r"|nietverschenen|uteblev|udeblevet|未到|爽约"
)
_CALLED_OFF = re.compile(r"cancell?ed|storniert|abgesagt|annulée?|cancelado|geannuleerd|已?取消")
_YES, _NO = (
    {"true", "yes", "y", "x", "1", "ja", "oui", "wahr"},
    {"false", "no", "n", "0", "nein", "non", "falsch"},
)
_ANY_DAY = date(limits.FIRST_YEAR, 1, 15)
"""Stands in where a table has only times of day, which are enough for a deviation."""


def read_arrivals(data: bytes, zone: ZoneInfo, options: ReadOptions) -> Reading[list[PastArrival]]:
    """Oldest first, if they are dated. A row that lacks a time is skipped with a warning."""
    table = Table.open(data, LAYOUT, options, zone)
    absent = _no_shows(table)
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
        dated = expected if expected and abs((expected.date() - _ANY_DAY).days) > 2 else None
        if index in absent and not (actual or stated):
            absent.remove(index)
            arrivals.append(PastArrival(no_show=True, expected_arrival=dated))
        elif deviation is None:
            skipped.append(table.rows[index])
        elif stated is not None and abs(stated - deviation) > 1:
            table.flaw(index, "deviation_minutes", f"the two times are {deviation:g} minutes apart")
        elif abs(deviation) > FURTHEST_MINUTES:
            name = "deviation_minutes" if measured is None else "actual_arrival"
            table.flaw(index, name, "is over 7 days from the expected arrival")
        else:
            arrivals.append(PastArrival(deviation_minutes=deviation, expected_arrival=dated))
    table.refuse_flaws()
    if absent:
        rows = rows_named([table.rows[index] for index in sorted(absent)])
        table.warn(f"Marked as a no-show, yet taken to have come at the time it gives: {rows}.")
    return _in_order(table, arrivals, skipped)


def _in_order(
    table: Table, arrivals: list[PastArrival], skipped: list[int]
) -> Reading[list[PastArrival]]:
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


def _no_shows(table: Table) -> set[int]:
    """The rows that say that the car never came. Such words then leave the columns of times."""
    absent = set()
    for name in table.columns.keys() & {
        "actual_arrival",
        "actual_arrival_date",
        "deviation_minutes",
    }:
        for index, cell in enumerate(table.cells(name)):
            word = key(cell) if isinstance(cell, str) and not cell[:1].isdigit() else ""
            if _NO_SHOW.fullmatch(word):
                absent.add(index)
            if word and (_NO_SHOW.fullmatch(word) or _CALLED_OFF.fullmatch(word)):
                table.clear(index, name)
    is_flag = key(table.title("no_show")) not in ("status", "outcome")
    for index, text in enumerate(table.texts("no_show", GAP)):
        if text and (_NO_SHOW.fullmatch(key(text)) or (is_flag and key(text) in _YES)):
            absent.add(index)
        elif text and key(table.title("no_show")) == "noshow" and key(text) not in _NO:
            table.flaw(index, "no_show", "write true or false")
    return absent
