"""Making, reading and removing a station's customers."""

from sqlalchemy import select, update
from sqlalchemy.exc import IntegrityError

from app.domain.customers.customer import Customer, StoredCustomer
from app.domain.doubts import driver_price_doubts
from app.domain.errors import Conflict, InvalidInput, NotFound
from app.services.context import Caller, Service
from app.services.ledger import Ledger, editing, find_station
from app.services.pricing.customers import customers_for
from app.storage.rows.customers import CustomerRow, read_customers
from app.storage.tables import BookingRow, EventRow, new_stamp


def put_customer(
    service: Service, caller: Caller, station_id: str, customer_id: str, customer: Customer
) -> StoredCustomer:
    """Bookings that are confirmed keep their rate."""
    with editing(service, caller, station_id) as ledger:
        _refuse_what_is_taken(ledger, customer_id, customer)
        caller.warn(*driver_price_doubts(customer.driver_price, ledger.station.tariff.currency))
        old = read_customers(ledger.db, station_id).get(customer_id)
        ledger.db.merge(CustomerRow(station_id=station_id, id=customer_id, customer=customer))
        if customer.client != (old and old.client):
            _hand_over(ledger, customer_id, customer.client or caller.client)
        _have_plans_notice(ledger)
    return StoredCustomer(**vars(customer), id=customer_id)


def _refuse_what_is_taken(ledger: Ledger, customer_id: str, customer: Customer) -> None:
    if bus := next(filter(ledger.station.is_bus, customer.cards), None):
        raise InvalidInput.at("cards", f"'{bus}' is one of the station's bus_tags")
    own = customer.marks()
    for key, other in read_customers(ledger.db, ledger.row.id).items():
        if key != customer_id and (shared := own & other.marks()):
            field, mark = min(shared)
            raise Conflict(f"{field}: '{mark}' is the customer {key}'s. Remove it there first.")


def _hand_over(ledger: Ledger, customer_id: str, client: str) -> None:
    """The key that the customer had no longer sees its bookings, and the new one does."""
    theirs = BookingRow.station_id == ledger.row.id, BookingRow.customer == customer_id
    try:
        ledger.db.execute(update(BookingRow).where(*theirs).values(client=client))
    except IntegrityError:
        raise Conflict(
            f"client: '{client}' would have two bookings of one reference. Rename one of them."
        ) from None
    told = EventRow.booking_id.in_(select(BookingRow.id).where(*theirs))
    ledger.db.execute(update(EventRow).where(told).values(client=client))


def _have_plans_notice(ledger: Ledger) -> None:
    ledger.outdate_plans()
    ledger.row.depot_stamp = new_stamp()


def delete_customer(service: Service, caller: Caller, station_id: str, customer_id: str) -> None:
    """Its bookings keep its id and their rates, so its statement can still be read."""
    with editing(service, caller, station_id) as ledger:
        if (row := ledger.db.get(CustomerRow, (station_id, customer_id))) is None:
            raise _unknown(station_id, customer_id)
        ledger.db.delete(row)
        _have_plans_notice(ledger)


def list_customers(service: Service, caller: Caller, station_id: str) -> list[StoredCustomer]:
    """Cards and plates are for operators and the customer itself."""
    hidden: dict[str, object] = {"cards": [], "plates": []}
    hidden = {} if caller.role in ("operator", "app") else hidden
    with service.database.read() as db:
        found = customers_for(db, caller, find_station(db, caller, station_id).id)
    return [StoredCustomer(**vars(each) | hidden, id=key) for key, each in found.items()]


def get_customer(
    service: Service, caller: Caller, station_id: str, customer_id: str
) -> StoredCustomer:
    for each in list_customers(service, caller, station_id):
        if each.id == customer_id:
            return each
    raise _unknown(station_id, customer_id)


def _unknown(station_id: str, customer_id: str) -> NotFound:
    return NotFound(f"Station '{station_id}' has no customer '{customer_id}'.")
