"""Bus blocks from a table or an iCalendar file."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import timedelta

from app.domain import icalendar, limits
from app.domain.calendar import Block, Calendar, WeeklyBlock
from app.domain.errors import InvalidInput
from app.domain.station import Station
from app.formats.reading import FileReport, Reading, ReadOptions, rows_named, unreadable
from app.formats.tables.layout import Field, Layout
from app.formats.tables.number_columns import numbers
from app.formats.tables.numbers import POWER
from app.formats.tables.table import Table
from app.formats.tables.text import decode, opening, unpack
from app.formats.tables.undated import DAYS, open_undated
from app.formats.times.columns import TimeColumns
from app.formats.times.weekly import read_hours

LAYOUT = Layout(
    "bus blocks",
    [
        Field("charger_id", "charger", guesses="charge point, evse, ladepunkt, lader, borne"),
        Field(
            "start",
            "from, begin, busy from, time",
            is_time=True,
            guesses="von, beginn, anfang, van, fra, début, 开始",
        ),
        Field(
            "end",
            "to, until, busy until",
            is_time=True,
            guesses="till, finish, bis, ende, tot, til, fin, 结束",
        ),
        Field("load_kw", "load", POWER),
        Field("period", is_time=True, guesses="hours, times, time slot, zeitraum"),
    ],
    needs=[("start", "period"), ("end", "period")],
)
_WEEKLY = replace(LAYOUT, own_fields=[*LAYOUT.own_fields, DAYS])

_LONGEST_USUAL = timedelta(days=31)
_FOLD_IN_A_CHARACTER = re.compile(rb"(?<=[\x80-\xff])\r?\n[ \t](?=[\x80-\xbf])")

Changes = dict[str, dict[str, object]]
"""By charger, the fields of its `Calendar` that a file replaces."""


def read_calendars(
    data: bytes, station: Station, options: ReadOptions, charger_id: str | None = None
) -> Reading[Changes]:
    """For one charger, or else for those that the table's charger column names."""
    if charger_id is not None and station.charger(charger_id) is None:
        raise InvalidInput.at("charger_id", station.unknown_charger(charger_id))
    if charger_id is None and len(station.chargers) == 1:
        only = station.chargers[0].id
    else:
        only = charger_id or ""
    if not opening(unpack(data)).upper().startswith("BEGIN:V"):
        return _read_table(data, station, options, only)
    if not only:
        message = "an iCalendar file is one charger's calendar, so say which charger it is for"
        raise InvalidInput.at("charger_id", message)
    return _read_icalendar(unpack(data), station, options, only)


def changed(calendars: Mapping[str, Calendar], changes: Changes) -> dict[str, Calendar]:
    """The calendars that the changes touch, as they then are."""
    return {key: calendars.get(key, Calendar()).replace(**each) for key, each in changes.items()}


def _read_icalendar(
    data: bytes, station: Station, options: ReadOptions, charger_id: str
) -> Reading[Changes]:
    text = decode(_FOLD_IN_A_CHARACTER.sub(b"", data), options.charset, station.zone)
    if len(text.content) > icalendar.CHARACTERS:
        most = f"{icalendar.CHARACTERS:,} characters"
        raise unreadable(f"the iCalendar file is over {most}; export a shorter time")
    timetable = icalendar.read_icalendar(text.content, station.zone)
    warnings = list(text.warnings)
    if timetable.free:
        warnings.append(f"Events that are marked free or cancelled do not block: {timetable.free}.")
    if timetable.instantaneous:
        warnings.append(f"Events that take no time do not block: {timetable.instantaneous}.")
    if not timetable.blocking:
        warnings.append("No event in the file blocks the charger.")
    report = FileReport(
        format="icalendar", rows=len(timetable.blocking), charset=text.charset, warnings=warnings
    )
    return Reading({charger_id: {"icalendar": text.content}}, report)


def _read_table(data: bytes, station: Station, options: ReadOptions, only: str) -> Reading[Changes]:
    try:
        return _read_blocks(Table.open(data, LAYOUT, options, station.zone), station, only)
    except InvalidInput:
        ids = {charger.id for charger in station.chargers}
        if table := open_undated(data, _WEEKLY, options, station.zone, ids):
            return _read_weekly_blocks(table, station, only)
        raise


def _read_weekly_blocks(table: Table, station: Station, only: str) -> Reading[Changes]:
    chargers, loads = _chargers(table, station, only), numbers(table, "load_kw")
    if max(Counter(chargers).values()) > limits.WEEKLY_BLOCKS:
        raise unreadable(
            f"a charger has over {limits.WEEKLY_BLOCKS} weekly blocks; join their days"
        )
    rules: dict[str, list[WeeklyBlock]] = {}
    others = []
    for index, hours in enumerate(read_hours(table, station.zone)):
        if only and chargers[index] != only:
            others.append(table.rows[index])
        elif hours and (charger_id := chargers[index]):
            try:
                rule = WeeklyBlock.parse(hours.as_rule() | {"load_kw": loads[index]})
                rules.setdefault(charger_id, []).append(rule)
            except InvalidInput as error:
                table.flaw(index, "load_kw", error.flaws[0].message)
    table.refuse_flaws()
    if not rules:
        raise unreadable(f"no row holds a block for {only}")
    if others:
        table.warn(f"Skipped as blocks of other chargers: {rows_named(others)}.")
    table.warn("The table has no dates, so its blocks repeat each week.")
    report = table.report(rows=sum(map(len, rules.values())), weekly=True)
    return Reading({key: {"weekly_busy": each} for key, each in rules.items()}, report)


def _blocks(table: Table, station: Station) -> Iterator[tuple[int, Block]]:
    times = TimeColumns(table, station.zone)
    written = times.readings("start")
    written_ends = times.readings("end", written, "after")
    # To block too much loses a booking, and to block too little puts a car over a bus.
    starts, ends = times.instants("start", written, min), times.instants("end", written_ends, max)
    table.require("start", starts)
    table.require("end", ends)
    instant, long = [], []
    rows = zip(starts, ends, numbers(table, "load_kw"), strict=True)
    for index, (start, end, load_kw) in enumerate(rows):
        if start and end and end == start:
            instant.append(table.rows[index])
            continue
        if start and end and end < start:
            table.flaw(index, "end", "must be after start")
        elif start and end and end - start > _LONGEST_USUAL:
            long.append(table.rows[index])
        try:
            yield index, Block.parse({"start": start, "end": end, "load_kw": load_kw})
        except InvalidInput as error:
            for flaw in error.flaws:
                table.flaw(index, flaw.field or "", flaw.message)
    if instant:
        table.warn(f"Skipped as blocks that take no time: {rows_named(instant)}.")
    if long:
        table.warn(f"A block lasts over {_LONGEST_USUAL.days} days in {rows_named(long)}.")


def _read_blocks(table: Table, station: Station, only: str) -> Reading[Changes]:
    chargers = _chargers(table, station, only)
    counts = Counter(each for each in chargers if each and only in ("", each))
    if max(counts.values(), default=0) > limits.BLOCKS:
        raise unreadable(f"a charger has over {limits.BLOCKS:,} blocks; send a shorter time")
    busy: dict[str, list[Block]] = {only: []} if only else {}
    others = []
    for index, block in _blocks(table, station):
        if only and chargers[index] != only:
            others.append(table.rows[index])
        elif charger_id := chargers[index]:
            busy.setdefault(charger_id, []).append(block)
    table.refuse_flaws()
    blocks = [block for each in busy.values() for block in each]
    if not blocks and (table.rows or not only):
        raise unreadable(f"no row holds a block for {only or 'any charger'}")
    if others:
        table.warn(f"Skipped as blocks of other chargers: {rows_named(others)}.")
    if not blocks:
        table.warn("The table has no rows, so the charger has no dated blocks now.")
    report = table.report(
        rows=len(blocks),
        start=min((block.start for block in blocks), default=None),
        end=max((block.end for block in blocks), default=None),
    )
    return Reading({charger_id: {"busy": each} for charger_id, each in busy.items()}, report)


def _chargers(table: Table, station: Station, only: str) -> list[str | None]:
    if "charger_id" not in table.columns:
        if not only:
            cure = "add a column charger_id, map one with columns=charger_id:HEADER, or name one"
            raise InvalidInput.at("columns", f"the table does not say which charger; {cure}")
        return [only] * len(table.rows)
    known = {charger.id for charger in station.chargers}
    chargers = table.texts("charger_id")
    table.require("charger_id", chargers)
    for index, charger_id in enumerate(chargers):
        if charger_id and charger_id not in known:
            table.flaw(index, "charger_id", station.unknown_charger(charger_id[:80]))
    return chargers
