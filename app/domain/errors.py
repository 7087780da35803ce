"""Every refusal that a user can meet. The API and the command line each translate them once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from pydantic_core import PydanticCustomError

from app.domain import patterns

_FLAWS_IN_SUMMARY = 5
_SHORTENING = {
    **dict.fromkeys(("bookings", "prices", "arrivals"), "send them in several requests"),
    "busy": "leave out those that are past, or give those that repeat as weekly_busy",
    "chargers": "make several stations of them",
    "bands": "join bands of one price, or send dated prices",
}


class ChargeslotError(Exception):
    """A refusal whose message names the cause and the cure."""

    def __init__(self, detail: str, **members: object) -> None:
        super().__init__(detail)
        self.members = members


class NotFound(ChargeslotError):
    """The thing does not exist, or is not the caller's to see."""


class Conflict(ChargeslotError):
    """The request is well formed, but what is stored stands against it."""


class Gone(ChargeslotError):
    """The thing was kept for a time, which has passed, or was lost in a restore."""


class TooLarge(ChargeslotError):
    """The request's body is over a limit."""


class TooMany(ChargeslotError):
    """The caller is over a limit for now. Its member `retry_after` is in seconds."""


class Unavailable(ChargeslotError):
    """The database is away, unless `detail` names something else that should pass.

    `cause` is for the log, since it may name hosts and users.
    """

    def __init__(self, cause: str, detail: str = "") -> None:
        away = "The database is not available. Send the request again."
        super().__init__(detail or away, retry_after=1)
        self.cause = cause


@dataclass(frozen=True)
class Flaw:
    """One thing wrong with the input: at a JSON field or parameter, or at a file's cell."""

    message: str
    field: str | None = None
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        cell = (self.row and f"row {self.row}", self.column and f"column {self.column}")
        place = ", ".join(part for part in cell if part) or self.field
        return f"{place}: {self.message}" if place else self.message


class InvalidInput(ChargeslotError):
    """The input cannot be used. Holds all of its flaws, so that one round mends them."""

    def __init__(self, *flaws: Flaw) -> None:
        summary = "; ".join(str(flaw) for flaw in flaws[:_FLAWS_IN_SUMMARY])
        more = len(flaws) - _FLAWS_IN_SUMMARY
        super().__init__(f"{summary}; and {more} more" if more > 0 else summary)
        self.flaws = flaws

    @classmethod
    def at(cls, field: str, message: str) -> Self:
        return cls(Flaw(message, field))

    @classmethod
    def from_pydantic(cls, errors: Iterable[Mapping[str, Any]]) -> Self:
        """From the `errors()` of a failed validation."""
        return cls(*(_flaw(error) for error in errors))


def refuse(flaws: Sequence[Flaw]) -> None:
    """Raise if there is any flaw."""
    if flaws:
        raise InvalidInput(*flaws)


def field_error(field: str, message: str) -> PydanticCustomError:
    """For a rule over a whole model that should still point at one of its fields."""
    return PydanticCustomError("field", "{message}", {"message": message, "field": field})


def field_path(*parts: str | int) -> str:
    """("bookings", 2, "curve") is written bookings[2].curve."""
    steps = (f"[{part}]" if isinstance(part, int) else f".{part}" for part in parts if part != "")
    return "".join(steps).removeprefix(".")


def _flaw(error: Mapping[str, Any]) -> Flaw:
    inner = error["ctx"]["field"] if error["type"] == "field" else ""
    message = error["msg"].removeprefix("Value error, ")
    if error["type"] == "string_pattern_mismatch":
        message = patterns.IN_WORDS.get(error["ctx"]["pattern"], message)
    if error["type"] == "too_long":
        message = _too_long(error)
    return Flaw(message, field_path(*error["loc"], inner) or None)


def _too_long(error: Mapping[str, Any]) -> str:
    most, given = error["ctx"]["max_length"], error["ctx"].get("actual_length")
    cure = _SHORTENING.get(error["loc"][-1] if error["loc"] else "", "leave some out")
    return f"has {f'{given:,}' if given else 'too many'} items, and may have {most:,}; {cure}"
