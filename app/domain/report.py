"""What a depot has earned, day by day."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, Self, get_args

from app.domain.model import Model
from app.domain.plan import Reason

Sums = Mapping[str, float]
"""What adds up over days, by the name of its figure. One that is absent is 0."""

REASONS: tuple[Reason, ...] = get_args(Reason)


def added(parts: Iterable[Sums]) -> Sums:
    total = Counter[str]()
    for each in parts:
        total.update(each)
    return total


class Earnings(Model):
    booked: int
    """Bookings that were given a place."""
    energy_kwh: float
    energy_cost: float
    demand_cost: float
    """By how much the cars raised the month's demand charges."""
    revenue: float
    """The sum of the sessions' `price`."""
    margin: float
    """`revenue` and any `fees`, less both costs."""
    idle_hours: float
    """Of all chargers together, since the day of the station's first confirmed booking."""
    sold_hours: float
    """In which cars charged."""
    idle_share_sold: float | None

    @classmethod
    def of(cls, sums: Sums, **others: Any) -> Self:
        total = Counter(sums)
        named = {name: round(total[name], 6) for name in cls.model_fields}
        earned = total["revenue"] + total["fees"]
        derived = {
            "margin": round(earned - total["energy_cost"] - total["demand_cost"], 6),
            "idle_share_sold": _ratio(total["sold_hours"], total["idle_hours"]),
        }
        return cls(**named | derived | others)


class ReportFigures(Earnings):
    """What has happened. A booking counts on the day of its expected arrival."""

    completed: int
    no_shows: int
    cancelled: int
    too_late: int
    """Came after their last start, and found no room."""
    displaced: int
    """Lost their place, and have not got it back."""
    refused: int
    """Never had a place."""
    refused_by_reason: dict[Reason, int]
    refused_by_hour: list[int]
    """Those refused for want of room, by the hour at which they would have come: 24 counts."""
    waits: int
    """Charges whose car's arrival was reported, so that its wait is known."""
    mean_wait_minutes: float | None
    long_waits: int
    """Came in time, and waited past their limit."""
    broken_promises: int
    """`displaced` and `long_waits`."""
    cut_short: int = 0
    """Charges that a bus or a fault ended."""
    unsettled: int = 0
    """Visits that are not in the earnings, until somebody says what happened."""
    buses: int = 0
    """Those whose coming was reported, by the day on which they came."""
    buses_blocked: int = 0
    """They found a car on their charger."""
    bus_minutes_lost: float = 0
    strangers: int = 0
    """Vehicles with no booking, outside every block."""
    stranger_kwh: float = 0
    bus_kwh: float = 0
    """As chargers metered it. With the cars' and the strangers', it is all that they reported."""
    fees: float = 0
    """For no-shows and idle time. They are not in `revenue`."""
    forecast: Earnings
    """What is still to come, or under way. None of it is in the other fields."""

    @classmethod
    def beside(cls, sums: Sums, forecast: Sums, **others: Any) -> Self:
        total = Counter(sums)
        return cls.of(
            total,
            refused_by_reason={each: total[f"refused_{each}"] for each in REASONS},
            refused_by_hour=[total[f"refused_at_{hour}"] for hour in range(24)],
            mean_wait_minutes=_ratio(total["wait_minutes"], total["waits"]),
            broken_promises=total["displaced"] + total["long_waits"],
            forecast=Earnings.of(forecast),
            **others,
        )


class DayFigures(ReportFigures):
    date: dt.date
    currency: str


class BlockedBus(Model):
    """A bus that found a car on its charger."""

    at: dt.datetime
    charger_id: str
    bus: str | None
    booking_id: str
    minutes_lost: float
    """Until the car was known to be out of its way, or until now."""


class Report(Model):
    station_id: str
    start: dt.date
    end: dt.date
    """The last day."""
    currency: str
    """Of `totals`, which leave out the money of days in another."""
    days: list[DayFigures]
    totals: ReportFigures
    blocked_buses: list[BlockedBus] = []


class Costs(Model):
    """A period's, as in the report."""

    energy_cost: float
    demand_cost: float
    margin: float

    @classmethod
    def beside(cls, figures: ReportFigures, energy_cost: float) -> Self:
        margin = figures.revenue + figures.fees - energy_cost - figures.demand_cost
        return cls(
            energy_cost=round(energy_cost, 6),
            demand_cost=figures.demand_cost,
            margin=round(margin, 6),
        )


class RepricedPeriod(Model):
    dry_run: bool
    """Nothing was stored."""
    start: dt.date
    end: dt.date
    """The last day, which is today at the latest."""
    currency: str
    bookings: int
    """Those whose `cost` changes. What their drivers pay does not."""
    before: Costs
    after: Costs


class DaySums(Model):
    """All that the report needs of a day's bookings."""

    happened: dict[str, float] = {}
    forecast: dict[str, float] = {}
    drawn_kw: dict[int, float] | None = None
    """The finished cars' mean load, by quarter hour. None where no demand charge needs it."""
    planned_kw: dict[int, float] | None = None
    """The same, of the cars that have not finished."""


class DayRoom(Model):
    """What the buses and outages left of a day."""

    idle_hours: float = 0
    """Until now."""
    idle_hours_ahead: float = 0
    bus_kw: list[float] | None = None
    """The mean in each quarter hour. None where no demand charge needs it."""


def _ratio(part: float, whole: float) -> float | None:
    return round(part / whole, 6) if whole else None
