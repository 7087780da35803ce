"""Everything that a plan is made from."""

import math
import operator
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, Self, TypeVar, cast

import numpy as np

from app.arrays import Floats, Ints
from app.domain.booking import Terms
from app.domain.calendar import Calendar, Outage
from app.domain.charging import Charge
from app.domain.draw import Draw
from app.domain.plan import Reason, Rejection, Session
from app.domain.price_curve import PriceCurve
from app.domain.problem import Sampling
from app.domain.simulated import Simulated
from app.domain.station import Charger, Method, Station
from app.domain.tariff import Price
from app.domain.time import DAY, Grid, Span, gaps_between, merge_spans
from app.domain.yard.stays import Habits
from app.planning.allowance import Allowance
from app.planning.obstacles.agenda import Agenda
from app.uncertainty.arrivals.distributions import NO_HISTORY, Recorded
from app.uncertainty.stays.model import StayModel, stay_model
from app.yard.occupancy import Occupant

T = TypeVar("T")

_MOST_KEPT = 1_000
ALWAYS: Span = (-math.inf, math.inf)
NO_HABITS = Habits()
_NO_CALENDAR = Calendar()
_DEFAULT_SAMPLING = Sampling()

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

    made: dict[Hashable, tuple[tuple[object, ...], Any]] = field(
        default_factory=dict, compare=False, repr=False
    )
    """What was derived on demand, with what it came from. This depot's copies share it."""
    curve: PriceCurve | None = field(default=None, compare=False, repr=False)
    """The prices, if they are at hand. It is right from its first edge to its last."""
    habits: Habits = NO_HABITS
    freed: Mapping[str, Span] = field(default_factory=dict)
    """By charger, the rest of a block whose bus was reported to have left."""
    priorities: Mapping[str | None, int] = field(default_factory=dict)
    """By customer."""

    def priority_of(self, requests: Iterable["Request"]) -> Ints:
        """When time is lost, the highest is displaced last, and is the first to get room again."""
        return np.array([self.priorities.get(each.terms.customer, 0) for each in requests], int)

    @property
    def stays(self) -> StayModel:
        sources = self.station.policy, self.habits
        return self.derived(StayModel, sources, lambda: stay_model(*sources))

    def charge_in_a_hold(self, terms: Terms, charger: Charger, grid: Grid) -> Charge:
        """Its slots cover the stay, so that the car is called even if a bus comes next."""
        charge = Charge.on(terms, charger, self.station.policy, grid)
        if self.stays.is_sure:
            return charge
        return replace(charge, slots=grid.slots_for(self.stays.safe(charge.profile.duration)))

    def calendar(self, charger_id: str) -> Calendar:
        return self.calendars.get(charger_id, _NO_CALENDAR)

    def derived(self, key: Hashable, sources: tuple[object, ...], make: Callable[[], T]) -> T:
        """Made again only if one of the sources is another object than last time."""
        known = self.made.get(key)
        if known is None or any(map(operator.is_not, known[0], sources)):
            if len(self.made) > _MOST_KEPT:
                self.made.clear()
            known = self.made[key] = sources, make()
        return cast(T, known[1])

    def agenda(self, charger_id: str) -> Agenda:
        sources = self.calendar(charger_id), self.station.zone
        return self.derived(charger_id, sources, lambda: Agenda(*sources))

    def closed(self, within: Span) -> Floats:
        """Rows of (charger's index, start, end) for all that is not idle in `within`, and more."""
        days = math.floor(within[0] / DAY) * DAY, math.ceil(within[1] / DAY) * DAY

        def make() -> Floats:
            rows = [
                (index, *span)
                for index, charger in enumerate(self.station.chargers)
                for span in self.not_idle(charger.id, days)
            ]
            return np.array(rows, dtype=float).reshape(-1, 3)

        return self.derived(days, (self.station, self.calendars, self.outages), make)

    def not_idle(self, charger_id: str, within: Span) -> list[Span]:
        """Spans in no order, which may overlap and may reach outside `within`."""
        lost = [outage.span for outage in self.outages if outage.charger_id == charger_id]
        return lost + self.kept_for_buses(charger_id, within) + self.station.closed_spans(within)

    def kept_for_buses(self, charger_id: str, within: Span) -> list[Span]:
        """The blocks, and the time outside the `idle` windows."""
        return self._less_freed(charger_id, self.agenda(charger_id).not_idle(within))

    def bus_spans(self, charger_id: str, within: Span) -> list[Span]:
        """Those that overlap `within`, in order. Blocks that adjoin are one bus."""
        blocks = [bus.span for bus in self.agenda(charger_id).bus_times(within)]
        return merge_spans(self._less_freed(charger_id, blocks))

    def _less_freed(self, charger_id: str, spans: list[Span]) -> list[Span]:
        if (freed := self.freed.get(charger_id)) is None:
            return spans
        return [piece for span in spans for piece in gaps_between([freed], span)]

    def idle_spans(self, charger_id: str, within: Span) -> list[Span]:
        return gaps_between(self.not_idle(charger_id, within), within)

    def price_curve(self, spans: Sequence[Span]) -> PriceCurve:
        """Right inside the spans."""
        curve = self.curve
        if curve and all(curve.edges[0] <= start <= end <= curve.edges[-1] for start, end in spans):
            return curve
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
    simulated: Simulated | None = None
    """A confirmed booking's, if its session is a forecast."""
    made: dict[Hashable, Any] = field(default_factory=dict, init=False, compare=False, repr=False)
    """What was derived from it, since a stored booking is planned around again and again."""

    @property
    def name(self) -> str:
        return self.terms.label or self.booking_id or "a booking"

    @property
    def shares(self) -> bool:
        """It gets a forecast, and no hold."""
        return self.method == "shared"

    def refusal(self, reason: Reason, detail: str) -> Rejection:
        return Rejection(
            reference=self.terms.reference, booking_id=self.booking_id, reason=reason, detail=detail
        )


class Occupancy(NamedTuple):
    """Time on a charger that the plan must leave as it is."""

    booking_id: str | None
    charger_id: str
    span: Span
    peak_kw: float
    """From the grid."""

    @classmethod
    def of(cls, session: Session) -> Self:
        return cls(session.booking_id, session.charger_id, session.hold, session.draw_kw)


class Waiting(NamedTuple):
    """A car in the queue."""

    request: Request
    """For the rest of its need. Its `present` is what it was promised, if that still counts."""
    since: float
    ready: float
    cut_short: bool


@dataclass(frozen=True)
class Situation:
    depot: Depot
    requests: Sequence[Request]
    occupied: Sequence[Occupancy] = ()
    now: float | None = None
    """None for a problem that accepts any date."""
    horizon: Span = ALWAYS
    """The time for which `occupied` is complete. No hold is given outside it."""
    sampling: Sampling = _DEFAULT_SAMPLING
    sharing: Sequence[Request] = ()
    """Confirmed bookings that have a forecast and no hold, and whose promises must be kept."""
    occupants: Sequence[Occupant] = ()
    waiting: Sequence[Waiting] = ()
    """Both are in `occupied` too, as they are expected to fare. A simulation draws that anew."""
    drawn: Mapping[Hashable, Draw] = field(default_factory=dict)
    """Under demand charges: each session of the horizon's months, by booking id if it has one."""
    allowance: Allowance = field(default_factory=Allowance, compare=False)
    """Its copies share it."""

    @property
    def fixed(self) -> list[Occupancy]:
        """What is `occupied` by neither an occupant nor a waiting car."""
        live = {each.booking_id for each in self.occupants}
        # One whose arrival is dated in the future gives up no time yet.
        live |= {w.request.booking_id for w in self.waiting if w.since <= (self.now or 0) + 2}
        return [each for each in self.occupied if each.booking_id not in live]

    def draws_without(self, requests: Iterable[Request]) -> list[Draw]:
        left_out = {each.booking_id for each in requests}
        return [draw for key, draw in self.drawn.items() if key not in left_out]

    def drawing(self, sessions: Iterable[tuple[Request, Session | None]]) -> Self:
        """With these in place of what their bookings drew."""
        station, drawn = self.depot.station, dict(self.drawn)
        if not station.tariff.demand_charges:
            return self
        for request, session in sessions:
            drawn.pop(request.booking_id, None)
            if session:
                drawn[request.booking_id or object()] = Draw.of(request.terms, session, station)
        return replace(self, drawn=drawn)


Movable = Mapping[str, Callable[[], Request]]
"""The occupants that may move, by booking id. Few are ever needed, so each is read on demand."""
