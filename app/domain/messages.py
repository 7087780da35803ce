"""How a driver is reached, and what they are told."""

import hashlib
import re
from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from app.domain.errors import field_error
from app.domain.model import Model

Channel = Literal["email", "phone"]
CHANNELS: tuple[Channel, ...] = ("email", "phone")

Kind = Literal[
    "confirmed",
    "changed",
    "reminder",
    "turn",
    "no_turn",
    "called",
    "recalled",
    "leave_by",
    "trouble",
    "cut_short",
    "done",
    "move",
    "displaced",
    "rejected",
    "cancelled",
    "missed",
    "test",
]
Outcome = Literal["sent", "stale", "stopped", "limited", "refused"]
Values = dict[str, str | float | list[str]]
"""What fills a sentence. Times are ISO 8601, and none is a driver's own text."""

# Narrower than the standard, so that an address can be nothing else in a header.
_EMAIL = re.compile(r"[\w+'-]+(\.[\w+'-]+)*@([a-z\d][a-z\d-]*\.)+[a-z][a-z\d-]+", re.ASCII | re.I)


def _email(text: str) -> str:
    if not _EMAIL.fullmatch(text := text.strip()):
        raise ValueError("write one address, such as name@example.com")
    return text


def _phone(text: str) -> str:
    number = re.sub(r"^00", "+", re.sub(r"\(0\)|[ ()./-]", "", text))
    if not re.fullmatch(r"\+[1-9][0-9]{6,14}", number):
        raise ValueError("write the number with its country code, such as +44 7700 900123")
    return number


class Contact(Model):
    """Either or both."""

    email: Annotated[str, Field(max_length=254), AfterValidator(_email)] | None = None
    phone: Annotated[str, Field(max_length=40), AfterValidator(_phone)] | None = None
    """With its country code."""

    @model_validator(mode="after")
    def _has_one(self) -> Self:
        if not (self.email or self.phone):
            raise field_error("email", "give email, phone or both")
        return self

    def address(self, channel: Channel) -> str | None:
        return self.email if channel == "email" else self.phone


def digest_of(address: str) -> str:
    """The same for the spellings that commonly reach one mailbox."""
    name, at, host = address.lower().partition("@")
    plain = name.partition("+")[0].replace(".", "") + at + host if at else address
    return hashlib.sha256(plain.encode()).hexdigest()[:32]


class Notice(Model):
    """How a booking stands, in a driver's terms."""

    kind: Kind | None
    """None if there is nothing to say of it."""
    values: Values = {}


class Told(Model):
    """What a booking's driver knows, so that only news is sent."""

    to: list[str]
    """Digests. Whoever has another address knows nothing yet."""
    last: Notice | None = None
    ahead: Notice | None = None
    """The reminder that is set."""
    cut_short_at: datetime | None = None
    is_done: bool = False


class ChannelState(Model):
    channel: Channel
    status: Literal["off", "untried", "working", "failing"]
    error: str | None
    """Of the latest attempt, if it failed."""
    last_attempt_at: datetime | None
    waiting: int
    """Messages that are due, or are being tried again."""
    last_day: dict[Outcome, int]
    """What became of this station's messages in the last 24 hours."""
