"""The parking as users see it."""

from collections.abc import Iterator
from datetime import datetime
from zoneinfo import ZoneInfo

from app.domain.buses.clock import reading, weekday
from app.domain.buses.parking import Parking, Stay, Visit
from app.domain.buses.rotations import Rotations
from app.domain.calendar import Block, WeeklyBlock
from app.domain.model import Model
from app.domain.time import DAY, Span, instant_at


class DatedBusBlock(Block):
    charger_id: str


class WeeklyBusBlock(WeeklyBlock):
    charger_id: str


class ParkedRotations(Rotations):
    """The rotations, and what was planned from them."""

    buses: list[str]
    blocks: list[DatedBusBlock | WeeklyBusBlock]
    """As planned. `/parking` also shows the moves that outages cause."""
    public_hours: float
    """For which the buses leave public chargers free and the gates are open, summed over the
    chargers: in a week, or if any rotation is dated, from the first until 3 days after the last."""
    most_public_hours: float
    """No parking of these buses leaves more."""

    @classmethod
    def of(cls, rotations: Rotations, parking: Parking, zone: ZoneInfo) -> "ParkedRotations":
        return cls.model_construct(
            **vars(rotations),
            buses=sorted({stay.bus for stay in parking.stays}, key=lambda bus: (len(bus), bus)),
            blocks=[block for stay in parking.stays for block in _blocks(stay, zone)],
            public_hours=parking.public_hours,
            most_public_hours=parking.most_public_hours,
        )


def _blocks(stay: Stay, zone: ZoneInfo) -> Iterator[DatedBusBlock | WeeklyBusBlock]:
    for start, end, load, energy in stay.pieces:
        shared = {"charger_id": stay.charger_id, "bus": stay.bus, "load_kw": load}
        if not stay.weekly:
            times = {"start": instant_at(start, zone), "end": instant_at(end, zone)}
            yield DatedBusBlock.parse(shared | times | {"energy_kwh": round(energy, 3)})
            continue
        # A weekly block lasts a day at most.
        for first in range(start, end, DAY):
            last = min(first + DAY, end)
            hours = {"days": [weekday(first)], "start": reading(first), "end": reading(last)}
            share = round(energy * (last - first) / (end - start), 3)
            yield WeeklyBusBlock.parse(shared | hours | {"energy_kwh": share})


class ParkedBus(Model):
    """One stay at the depot, or the part of it before or after the bus is moved."""

    bus: str
    charger_id: str | None
    """Null for a shunted bus that does not charge in this stay."""
    arrives: datetime
    plugs_in: datetime | None
    charged: datetime | None
    """When it stops drawing power."""
    unplugs: datetime | None
    leaves: datetime | None
    """Null after its last dated rotation."""
    energy_kwh: float
    from_rotation: str
    to_rotation: str | None
    moved_from: str | None
    """The charger that was planned, if that is out of order or gone."""


def who_parks_where(parking: Parking, zone: ZoneInfo, within: Span) -> list[ParkedBus]:
    """In order of arrival."""
    visits = [
        visit
        for visit in parking.visits(zone, within)
        if visit.stay.before is not None or visit.stay.plugged[1] > within[0]
    ]
    visits.sort(key=lambda each: (each.stay.arrives, each.stay.bus, each.stay.plugged))
    return [_parked(visit, parking, zone) for visit in visits]


def _parked(visit: Visit, parking: Parking, zone: ZoneInfo) -> ParkedBus:
    stay = visit.stay
    drawing = [piece.end for piece in stay.pieces if piece.load_kw]
    return ParkedBus(
        bus=stay.bus,
        charger_id=stay.charger_id,
        arrives=instant_at(stay.arrives, zone),
        plugs_in=instant_at(stay.plugged[0], zone) if stay.pieces else None,
        charged=instant_at(drawing[-1], zone) if drawing else None,
        unplugs=instant_at(stay.plugged[1], zone) if stay.pieces else None,
        leaves=instant_at(stay.leaves, zone) if stay.before else None,
        energy_kwh=round(stay.energy_kwh, 1),
        from_rotation=stay.after,
        to_rotation=stay.before,
        moved_from=parking.stays[visit.place].charger_id if visit.move else None,
    )
