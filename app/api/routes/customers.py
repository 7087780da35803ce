from typing import Annotated

from fastapi import APIRouter, Path

from app.api import examples
from app.api.dependencies import StationId, TheCaller, TheService
from app.domain.customers.customer import Customer, StoredCustomer
from app.domain.errors import InvalidInput
from app.domain.patterns import IDENTIFIER
from app.services.depot import customers
from app.storage.pages import Page

router = APIRouter(prefix="/stations/{station_id}/customers", tags=["Customers"])

_Id = Annotated[str, Path(max_length=64, pattern=IDENTIFIER, examples=["vans"])]
_EXAMPLE = {"name": "Delivery vans", "driver_price": {"per_kwh": 0.35}, "priority": 1}


class CustomerBody(Customer):
    id: str | None = None
    """Allowed, so that a customer which was read can be sent back."""


@router.get("")
def list_customers(
    station_id: StationId, service: TheService, caller: TheCaller
) -> Page[StoredCustomer]:
    """An app sees only those for which it may book."""
    return Page(items=customers.list_customers(service, caller, station_id), next_cursor=None)


@router.put("/{customer}")
def put_customer(
    station_id: StationId,
    customer: _Id,
    body: Annotated[CustomerBody, examples.example(_EXAMPLE)],
    service: TheService,
    caller: TheCaller,
) -> StoredCustomer:
    """Make a customer or replace it. Confirmed bookings keep the price that they were given."""
    if body.id not in (None, customer):
        raise InvalidInput.at("id", f"must be '{customer}', as in the path, or be left out")
    sent = Customer(**{name: getattr(body, name) for name in Customer.model_fields})
    return customers.put_customer(service, caller, station_id, customer, sent)


@router.get("/{customer}")
def get_customer(
    station_id: StationId, customer: _Id, service: TheService, caller: TheCaller
) -> StoredCustomer:
    return customers.get_customer(service, caller, station_id, customer)


@router.delete("/{customer}", status_code=204)
def delete_customer(
    station_id: StationId, customer: _Id, service: TheService, caller: TheCaller
) -> None:
    """Its bookings stay, with their prices, and so does its statement."""
    customers.delete_customer(service, caller, station_id, customer)
