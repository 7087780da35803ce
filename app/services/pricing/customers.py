"""Whose a booking is: which customer's, and therefore which client's."""

from typing import TypeVar

from app.domain.booking import Booking
from app.domain.customers.customer import Customer, marks_of
from app.domain.errors import InvalidInput, field_path
from app.services.context import Caller
from app.storage.database import Transaction
from app.storage.rows.customers import read_customers

B = TypeVar("B", bound=Booking)


def customers_for(db: Transaction, caller: Caller, station_id: str) -> dict[str, Customer]:
    """Those for whom the caller may book, by id."""
    everyone = read_customers(db, station_id).items()
    if not caller.own_only:
        return dict(everyone)
    return {key: each for key, each in everyone if each.client == caller.name}


def with_customer(
    db: Transaction, caller: Caller, station_id: str, terms: B, *path: str | int
) -> B:
    """The one that it names, or else the one whose card or plate it has."""
    if not (terms.customer or terms.id_tag or terms.vehicle):
        return terms
    allowed = customers_for(db, caller, station_id)
    if terms.customer and terms.customer not in allowed:
        whose = "that this key may book for" if caller.own_only else "at this station"
        detail = f"there is no customer '{terms.customer}' {whose}"
        raise InvalidInput.at(field_path(*path, "customer"), detail)
    if terms.customer:
        return terms
    owners = db.info.setdefault("owners", {})
    if not owners:
        owners.update({mark: key for key, each in allowed.items() for mark in each.marks()})
    found = (owners.get(mark) for mark in marks_of(terms.id_tag, terms.vehicle))
    return terms.replace(customer=next(filter(None, found), None))


def client_of(db: Transaction, caller: Caller, station_id: str, terms: Booking) -> str:
    """A customer's key sees its bookings, their events and their statement, whoever made them."""
    customer = read_customers(db, station_id).get(terms.customer) if terms.customer else None
    return (customer and customer.client) or caller.client
