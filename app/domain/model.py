"""The base of every domain object, and the field types that they share."""

import difflib
import re
from datetime import datetime
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)

from app.domain import limits
from app.domain.errors import InvalidInput, field_error
from app.domain.patterns import IDENTIFIER, PRINTABLE

_DATE_AND_TIME = re.compile(r"\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d")


class Model(BaseModel):
    """Frozen, finite, and strict about names."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_fields(cls, data: Any) -> Any:
        known = cls.__pydantic_fields__
        if isinstance(data, dict) and not data.keys() <= known.keys():
            unknown = next(name for name in data if name not in known)
            name = ascii(unknown)[1:-1][:80]
            nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
            raise field_error(name, f"unknown field; the nearest known name is '{nearest}'")
        return data

    @classmethod
    def parse(cls, data: object) -> Self:
        """Validate a user's data, failing with our own error."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InvalidInput.from_pydantic(error.errors()) from None

    def replace(self, **changes: object) -> Self:
        """A copy with other values, which are not validated."""
        return self.model_copy(update=changes)


def _written_in_full(value: object) -> object:
    # Pydantic alone would read a bare date as midnight and a number as a Unix time.
    if isinstance(value, datetime) or (isinstance(value, str) and _DATE_AND_TIME.match(value)):
        return value
    raise ValueError("write a date and a time, such as 2027-01-12T09:30 or 2027-01-12T08:30Z")


def _in_known_years(value: datetime) -> datetime:
    if not limits.FIRST_YEAR <= value.year <= limits.LAST_YEAR:
        raise ValueError(f"the year must be from {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
    return value


Instant = Annotated[datetime, BeforeValidator(_written_in_full), AfterValidator(_in_known_years)]
"""A time from a user. One without an offset is the station's local time: see `localize`."""

Name = Annotated[str, Field(min_length=1, max_length=200, pattern=PRINTABLE)]
Note = Annotated[str, Field(max_length=2000, pattern=PRINTABLE)]
Identifier = Annotated[str, Field(min_length=1, max_length=64, pattern=IDENTIFIER)]
"""A name that stands in a URL's path."""
Tag = Annotated[str, Field(min_length=1, max_length=36, pattern=PRINTABLE)]
"""A card's number, or whatever else a vehicle shows to a charger: see `same_tag`."""

Number = Annotated[float, Field(strict=True)]
Whole = Annotated[int, Field(strict=True)]
Kilowatts = Annotated[Number, Field(ge=0.001, le=limits.POWER_KW)]
KilowattHours = Annotated[Number, Field(gt=0, le=limits.ENERGY_KWH)]
Percent = Annotated[Number, Field(ge=0, le=100)]
Risk = Annotated[Number, Field(gt=0, le=0.5)]
WaitMinutes = Annotated[Number, Field(ge=0, le=limits.WAIT_MINUTES)]
SpreadMinutes = Annotated[Number, Field(ge=0, le=limits.SPREAD_MINUTES)]
TimeLimit = Annotated[Number, Field(gt=0, le=limits.TIME_LIMIT_SECONDS)]
Seed = Annotated[Whole, Field(ge=0, lt=2**31)]


def same_tag(one: str | None, other: str | None) -> bool:
    """Chargers differ in the letter case of a card's number, and some pad it."""
    first, second = ((each or "").strip().casefold() for each in (one, other))
    return first == second != ""
