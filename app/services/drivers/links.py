"""Finds the one booking that a driver's link opens, under any method and whoever made it."""

from typing import NamedTuple

from sqlalchemy import select

from app.domain.driver_link import PREFIX, SECRET
from app.domain.driver_price import DriverPrice
from app.domain.errors import NotFound
from app.domain.station import Station
from app.services.context import Caller, Service
from app.services.pricing.driver_prices import as_sold_to
from app.storage.database import Transaction
from app.storage.tables import BookingRow, StationRow


class Linked(NamedTuple):
    row: BookingRow
    station_row: StationRow
    price: DriverPrice | None
    """The station's, or that of the booking's customer."""

    @property
    def station(self) -> Station:
        return self.station_row.station

    @property
    def caller(self) -> Caller:
        here = frozenset([self.row.station_id])
        return Caller(self.row.client, True, here, role="app", alias="(driver)")


def linked_in(db: Transaction, secret: str) -> Linked:
    query = select(BookingRow, StationRow).join(StationRow)
    if SECRET.fullmatch(secret):
        for row, at in db.execute(query.where(BookingRow.driver_url == PREFIX + secret)):
            return Linked(row, at, as_sold_to(db, at.id, at.station, row.terms).driver_price)
    raise NotFound("This link opens no booking. It may be incomplete, or the booking was deleted.")


def find_linked(service: Service, secret: str) -> Linked:
    with service.database.read() as db:
        return linked_in(db, secret)
