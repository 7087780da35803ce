"""A fleet, or anybody else who charges on a contract."""

from typing import Annotated

from pydantic import Field

from app.domain import limits
from app.domain.booking import searchable
from app.domain.driver_price import DriverPrice
from app.domain.model import Identifier, Model, Name, Tag, Whole, same_tag


class Customer(Model):
    name: Name
    driver_price: DriverPrice | None = None
    """In place of the station's."""
    cards: list[Tag] = Field(default=[], max_length=limits.FLEET)
    """Any of them starts the charge of a booking of this customer that names no card."""
    plates: list[Name] = Field(default=[], max_length=limits.FLEET)
    """A booking that names one of these or of the cards is the customer's, if its key may book
    for the customer."""
    client: Identifier | None = None
    """The name of the app's key that may book for it, and that sees its bookings and statement."""
    priority: Annotated[Whole, Field(ge=0, le=1_000)] = 0
    """When time is lost, higher priorities are displaced last. Everybody else has 0."""

    def has_card(self, tag: str | None) -> bool:
        return bool(tag) and any(same_tag(each, tag) for each in self.cards)

    def marks(self) -> set[tuple[str, str]]:
        """Its cards and plates, as `marks_of` writes them."""
        cards = {mark for each in self.cards for mark in marks_of(each, None)}
        return cards | {mark for each in self.plates for mark in marks_of(None, each)}


class StoredCustomer(Customer):
    id: str


def marks_of(card: str | None, plate: str | None) -> list[tuple[str, str]]:
    """What a vehicle is known by, whatever the spelling."""
    marks = ("cards", (card or "").strip().casefold()), ("plates", searchable(plate))
    return [each for each in marks if each[1]]
