"""Storing what was read from a file.

A file is read before its station is locked, since that can take seconds.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from app.domain import limits
from app.domain.booking import Booking
from app.domain.calendar import Calendar, resolve_calendars
from app.domain.calendar_changes import dates_covered, removals, replaced_in
from app.domain.doubts import calendar_doubts
from app.domain.errors import Conflict, InvalidInput
from app.domain.icalendar import read_icalendar
from app.domain.station import Method, Station
from app.domain.tariff import Band, Price, Tariff
from app.domain.time import minutes
from app.formats.buses.calendars import Changes, changed
from app.formats.reading import Reading, listed, unreadable
from app.services.bookings.book import Receipt, book
from app.services.context import Caller, Service
from app.services.depot.buses.calendars import get_calendars, store_calendars
from app.services.depot.prices.prices import store_prices
from app.services.depot.stations import StoredStation, replace_station
from app.services.ledger import Ledger, editing
from app.services.plans.depots import read_typed

_BOOKING_PATH = re.compile(r"^bookings\[(\d+)\]\.")


def book_table(
    service: Service,
    caller: Caller,
    station_id: str,
    table: Reading[list[Booking]],
    method: Method | None,
) -> Receipt:
    """As `book`, with a refusal placed by the table's rows."""
    try:
        return book(service, caller, station_id, table.value, method)
    except InvalidInput as error:
        raise table.locate(error) from None
    except Conflict as error:
        detail = _BOOKING_PATH.sub(lambda path: f"row {table.rows[int(path[1])]}, ", str(error))
        raise Conflict(detail, **error.members) from None


class CalendarUpload(NamedTuple):
    calendars: dict[str, Calendar]
    """Of the chargers named, as they are afterwards."""
    warnings: list[str]
    job_id: str = ""
    """Of the job that plans again, unless nothing was stored."""


def change_calendars(
    service: Service,
    caller: Caller,
    station: StoredStation,
    changes: Changes,
    *,
    only_span: bool = False,
    whole_days: bool = True,
    dry_run: bool = False,
) -> CalendarUpload:
    """Replace only the fields that the upload gives, and with `only_span` only on its dates."""
    zone, now, job_id = station.zone, service.clock(), ""
    sent = changed({}, changes)
    for calendar in sent.values():
        if calendar.icalendar:
            read_icalendar(calendar.icalendar, zone).refuse_if_dense(now)
    dates = dates_covered(sent, zone, whole_days) if only_span else None
    weekly = any(fields.keys() == {"weekly_busy"} for fields in changes.values())

    def applied(old: dict[str, Calendar], at: Station) -> dict[str, Calendar]:
        fields = changes
        if only_span:
            known = {key: old.get(key, Calendar()) for key in sent}
            new = {key: _added_to(known[key], sent[key]) if weekly else sent[key] for key in sent}
            fields = {key: replaced_in(dates, known[key], new[key], zone, key) for key in sent}
        return resolve_calendars(changed(old, fields), at)

    if dry_run:
        before = get_calendars(service, caller, station.id)
        after = applied(before, station)
    else:
        with _editing_as_read(service, caller, station) as ledger:
            before = read_typed(ledger.db, ledger.row)
            after = applied(before, ledger.station)
            job_id = store_calendars(ledger, after)
    warnings = [each for key in after for each in removals(before[key], after[key], zone, now, key)]
    if warnings and not (only_span or weekly):
        warnings.append("To keep the blocks outside an upload's own dates, give replace=span.")
    if only_span and dates is None and not weekly:
        warnings.append("The upload covers no dates, so replace=span removed nothing.")
    return CalendarUpload(after, warnings + calendar_doubts(sent, zone), job_id)


def buses_left(
    service: Service, caller: Caller, station: StoredStation, changes: Changes
) -> list[str]:
    """A sentence, if chargers that a timetable does not name have buses to come on its dates."""
    if (dates := dates_covered(changed({}, changes), station.zone)) is None:
        return []
    first = max(dates[0], minutes(service.clock()))
    left = [
        key
        for key, calendar in get_calendars(service, caller, station.id).items()
        if key not in changes and any(first <= each.span[0] < dates[1] for each in calendar.busy)
    ]
    said = "These chargers are not in the file, and keep the buses that they have on its dates"
    return [f"{said}: {listed(left)}."] if left else []


def _added_to(old: Calendar, new: Calendar) -> Calendar:
    added = [rule for rule in new.weekly_busy if rule not in old.weekly_busy]
    if len(rules := old.weekly_busy + added) > limits.WEEKLY_BLOCKS:
        raise unreadable(f"a charger would have over {limits.WEEKLY_BLOCKS} weekly blocks")
    return new.replace(weekly_busy=rules)


def add_read_prices(
    service: Service, caller: Caller, station: StoredStation, resolved: list[Price]
) -> str:
    with _editing_as_read(service, caller, station) as ledger:
        return store_prices(ledger, resolved)


def put_tariff(service: Service, caller: Caller, station: StoredStation, tariff: Tariff) -> str:
    with _editing_as_read(service, caller, station) as ledger:
        return replace_station(ledger, ledger.station.replace(tariff=tariff))


def put_bands(service: Service, caller: Caller, station: StoredStation, bands: list[Band]) -> str:
    """The rest of the tariff stays."""
    with _editing_as_read(service, caller, station) as ledger:
        tariff = ledger.station.tariff.replace(bands=bands)
        return replace_station(ledger, ledger.station.replace(tariff=tariff))


def bands_lost(station: Station, bands: list[Band]) -> list[str]:
    """A sentence, if these would remove any of the tariff's."""
    lost = [band for band in station.tariff.bands if band not in bands]
    named = listed(f"{band.start} to {band.end} at {band.price:g}" for band in lost)
    return [f"This removes these of the tariff's bands: {named}."] if lost else []


@contextmanager
def _editing_as_read(service: Service, caller: Caller, read: StoredStation) -> Iterator[Ledger]:
    with editing(service, caller, read.id) as ledger:
        now = ledger.station
        if (now.timezone, now.tariff.currency) != (read.timezone, read.tariff.currency):
            raise Conflict("The station's time zone or currency changed just now. Send it again.")
        yield ledger
