"""Everything that a plan is made from."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

from app.domain.booking import Terms
from app.domain.calendar import Calendar, Outage
from app.domain.plan import Session
from app.domain.price_curve import PriceCurve
from app.domain.problem import Sampling
from app.domain.station import Method, Station
from app.domain.tariff import Price
from app.domain.time import Span
from app.uncertainty.distributions import NO_HISTORY, Recorded

ALWAYS: Span = (-math.inf, math.inf)
_NO_CALENDAR = Calendar()

Standing = Literal["confirmed", "displaced", "new"]
"""Who gets room first, in this order."""


@dataclass(frozen=True)
class Depot:
    """A station with all that is known about it, apart from its bookings."""

    station: Station
    calendars: Mapping[str, Calendar] = field(default_factory=dict)
    prices: Sequence[Price] = ()
    outages: Sequence[Outage] = ()
    history: Recorded = NO_HISTORY
    priced_until: float = math.inf
    """The end of the last dated price, at a station that uses them."""

    def calendar(self, charger_id: str) -> Calendar:
        return self.calendars.get(charger_id, _NO_CALENDAR)

    def idle_spans(self, charger_id: str, within: Span) -> list[Span]:
        lost = [outage.span for outage in self.outages if outage.charger_id == charger_id]
        return self.calendar(charger_id).idle_spans(self.station.zone, within, lost)

    def price_curve(self, spans: Sequence[Span]) -> PriceCurve:
        return PriceCurve.of(self.station.tariff, self.prices, self.station.zone, spans)


@dataclass(frozen=True)
class Request:
    """A booking that the plan may place, move or turn down."""

    terms: Terms
    method: Method
    booking_id: str | None = None
    standing: Standing = "new"
    present: Session | None = None
    """A confirmed booking's hold, which stays among its choices while that time is idle."""
    method_changed: bool = False
    """Then the present hold is kept only if no hold of the new method fits."""

    @property
    def name(self) -> str:
        return self.terms.reference or self.booking_id or "a booking"


class Occupancy(NamedTuple):
    """Time on a charger that the plan must leave as it is."""

    booking_id: str | None
    charger_id: str
    span: Span
    peak_kw: float

    @classmethod
    def of(cls, session: Session) -> Self:
        return cls(session.booking_id, session.charger_id, session.hold, session.peak_kw)


@dataclass(frozen=True)
class Situation:
    depot: Depot
    requests: Sequence[Request]
    occupied: Sequence[Occupancy] = ()
    now: float | None = None
    """None for a problem that accepts any date."""
    horizon: Span = ALWAYS
    """The time for which `occupied` is complete. No hold is given outside it."""
    sampling: Sampling = field(default_factory=Sampling)
