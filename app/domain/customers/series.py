"""Standing bookings: one booking, repeated on the station's clock."""

import datetime as dt
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar
from zoneinfo import ZoneInfo

from app.domain import limits
from app.domain.booking import Booking, BookingChange
from app.domain.errors import InvalidInput, field_path
from app.domain.model import Model
from app.domain.records import StoredBooking
from app.domain.time import in_zone, localize
from app.domain.weekly import WEEKDAYS

B = TypeVar("B", Booking, BookingChange)

_TIMES = ("expected_arrival", "earliest_arrival", "latest_arrival", "depart_by")
_MOST_DAYS = 366
_LONGEST_REFERENCE = 200 - len("-2027-01-12")


class Series(Model):
    series_id: str
    bookings: int
    days_without_place: list[dt.date] | None
    """Each has a booking whose `rejection` says why. Null until all are planned: see `wait`."""


class OneDay(NamedTuple):
    origin: int
    """The index of the booking that was sent."""
    booking: Booking


def day_by_day(bookings: Sequence[Booking], zone: ZoneInfo) -> list[OneDay]:
    """Each as it is, or once for every day of its `repeat`. Their times have their offsets."""
    days: list[OneDay] = []
    for index, booking in enumerate(bookings):
        first = localize(booking, zone, "bookings", index)
        days += [OneDay(index, each) for each in _repeats(first, zone, "bookings", index)]
        if len(days) > limits.BOOKINGS:
            raise InvalidInput.at(
                "bookings", f"with their repeats they are over {limits.BOOKINGS:,}; send fewer"
            )
    return days


def _repeats(first: Booking, zone: ZoneInfo, *path: str | int) -> list[Booking]:
    if (repeat := first.repeat) is None:
        return [first]
    start, until = first.expected_arrival.date(), field_path(*path, "repeat", "until")
    if not 0 <= (length := (repeat.until - start).days) <= _MOST_DAYS:
        raise InvalidInput.at(until, f"must be from {start}, its first day, to a year after that")
    dates = (start + dt.timedelta(each) for each in range(length + 1))
    if not (days := [each for each in dates if WEEKDAYS[each.weekday()] in repeat.days]):
        raise InvalidInput.at(until, f"none of the days falls from {start} to {repeat.until}")
    return [on_day(first.replace(repeat=None), start, each, zone, *path) for each in days]


def on_day(fields: B, first: dt.date, day: dt.date, zone: ZoneInfo, *path: str | int) -> B:
    """What was said for `first`, at the same clock times and with the date in its reference."""
    given = {name: value for name in _TIMES if (value := getattr(fields, name))}
    moved: dict[str, object] = {name: _later(at, day - first, zone) for name, at in given.items()}
    if fields.reference:
        if len(fields.reference) > _LONGEST_REFERENCE:
            rule = f"may have {_LONGEST_REFERENCE} characters in a series, since the date is added"
            raise InvalidInput.at(field_path(*path, "reference"), rule)
        moved["reference"] = f"{fields.reference}-{day}"
    return fields.replace(**moved)


def _later(time: dt.datetime, days: dt.timedelta, zone: ZoneInfo) -> dt.datetime:
    """A time that the clocks skip comes an hour later, and one that they repeat the first time."""
    if not days:
        return time
    return in_zone((time + days).replace(tzinfo=zone).astimezone(dt.UTC), zone)


def series_in(bookings: Iterable[StoredBooking]) -> list[Series]:
    members: dict[str, list[StoredBooking]] = {}
    for booking in bookings:
        if booking.series_id:
            members.setdefault(booking.series_id, []).append(booking)
    return [
        Series(series_id=key, bookings=len(days), days_without_place=_without_place(days))
        for key, days in members.items()
    ]


def _without_place(days: Sequence[StoredBooking]) -> list[dt.date] | None:
    if any(each.status == "pending" for each in days):
        return None
    return [each.expected_arrival.date() for each in days if each.rejection]
