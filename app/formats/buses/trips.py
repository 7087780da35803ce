"""Joins a bus's trips into rotations, and makes dated rotations repeat."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from app.domain.buses.clock import reading, week_of
from app.domain.time import DAY, instant_at
from app.domain.weekly import WEEKDAYS
from app.formats.buses.options import RotationOptions
from app.formats.reading import unreadable


class Trip(NamedTuple):
    """Or a whole rotation."""

    id: str
    """Its rotation's."""
    leaves: int
    returns: int
    """Dated, or with `days` in minutes from the midnight that begins each."""
    km: float
    row: int
    bus: str | None = None
    days: tuple[int, ...] = ()
    origin: str = ""
    destination: str = ""


def joined(trips: Sequence[Trip], options: RotationOptions) -> Iterator[Trip]:
    """One bus's trips of one day, with the way from the depot and back."""
    parts: list[Trip] = []
    ways = round(options.deadhead_minutes)
    long_enough = max(options.break_minutes or 2 * DAY, 2 * ways + 1)
    for trip in sorted(trips, key=lambda each: each.leaves):
        if parts and trip.leaves - parts[-1].returns < long_enough:
            last = parts.pop()
            trip = last._replace(
                returns=max(last.returns, trip.returns),
                km=last.km + trip.km,
                bus=last.bus or trip.bus,
                destination=trip.destination,
            )
        parts.append(trip)
    for part in parts:
        km = part.km + 2 * options.deadhead_km
        yield part._replace(leaves=part.leaves - ways, returns=part.returns + ways, km=km)


def monday_of(day: date) -> date:
    return day - timedelta(day.weekday())


def repeated(dated: Sequence[Trip], zone: ZoneInfo, days: Sequence[int] = ()) -> list[Trip]:
    """Each on its own day of the week, or else on `days`. Like ones become one."""
    alike: dict[Trip, set[int]] = defaultdict(set)
    for each in dated:
        day, leaves = divmod(week_of(each.leaves, zone)[1], DAY)
        returns = leaves + (week_of(each.returns, zone)[1] - day * DAY - leaves) % (7 * DAY)
        alike[each._replace(leaves=leaves, returns=returns)].update(days or [day])
    return [each._replace(days=tuple(sorted(on))) for each, on in alike.items()]


def as_fields(rotation: Trip, zone: ZoneInfo) -> dict[str, object]:
    """Those of a `Rotation`."""
    fields: dict[str, object] = {
        "id": rotation.id,
        "km": round(rotation.km, 3),
        "bus": rotation.bus,
    }
    times = {"leaves": rotation.leaves, "returns": rotation.returns}
    if not rotation.days:
        return fields | {name: instant_at(minute, zone) for name, minute in times.items()}
    if not 0 < rotation.returns - rotation.leaves <= DAY:
        message = f"rotation {rotation.id} must return after it leaves, and within a day if weekly"
        raise unreadable(message, rotation.row or None)
    days = sorted((day + rotation.leaves // DAY) % 7 for day in rotation.days)
    clocks = {name: reading(minute) for name, minute in times.items()}
    return fields | clocks | {"days": [WEEKDAYS[day] for day in days]}
