"""Storing what was read from a file.

A file is read before its station is locked, since that can take seconds.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from app.domain.booking import Booking
from app.domain.calendar import resolve_calendars
from app.domain.errors import Conflict, InvalidInput
from app.domain.station import Method
from app.domain.tariff import Price, Tariff
from app.formats.calendars import Changes, changed
from app.formats.reading import Reading
from app.services.bookings.book import Receipt, book
from app.services.context import Caller, Service
from app.services.depot.calendars import read_calendars, store_calendars
from app.services.depot.prices import store_prices
from app.services.depot.stations import StoredStation, replace_station
from app.services.ledger import Ledger, editing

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


def change_calendars(
    service: Service, caller: Caller, station: StoredStation, changes: Changes
) -> str:
    """Replace only the fields that the file gives. Returns the id of the job that plans again."""
    with _editing_as_read(service, caller, station) as ledger:
        calendars = changed(read_calendars(ledger.db, ledger.row), changes)
        return store_calendars(ledger, resolve_calendars(calendars, ledger.station))


def add_read_prices(
    service: Service, caller: Caller, station: StoredStation, resolved: list[Price]
) -> str:
    with _editing_as_read(service, caller, station) as ledger:
        return store_prices(ledger, resolved)


def put_tariff(service: Service, caller: Caller, station: StoredStation, tariff: Tariff) -> str:
    with _editing_as_read(service, caller, station) as ledger:
        return replace_station(ledger, ledger.station.replace(tariff=tariff))


@contextmanager
def _editing_as_read(service: Service, caller: Caller, read: StoredStation) -> Iterator[Ledger]:
    with editing(service, caller, read.id) as ledger:
        now = ledger.station
        if (now.timezone, now.tariff.currency) != (read.timezone, read.tariff.currency):
            raise Conflict("The station's time zone or currency changed just now. Send it again.")
        yield ledger
