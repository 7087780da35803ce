"""The answer to a problem: who charges where and when, and why the others do not."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from app.domain.driver_price import Rate
from app.domain.model import Model
from app.domain.station import Method
from app.domain.time import Span, minutes

Reason = Literal[
    "in_the_past",
    "no_compatible_charger",
    "deadline",
    "no_idle_window",
    "site_limit",
    "full",
    "not_planned",
    "price",
]


class Stay(Model):
    """A car was on this charger from `start` until it was moved."""

    charger_id: str
    start: datetime


class SoFar(Model):
    """How much of a charge was in, by the meter."""

    at: datetime
    energy_kwh: float


class Session(Model):
    """A booking's hold, and its charge if the car comes when expected."""

    reference: str | None
    booking_id: str | None
    charger_id: str
    hold_from: datetime
    hold_until: datetime
    last_start: datetime
    """A car that comes later than this cannot finish inside the hold."""
    start: datetime
    end: datetime
    energy_kwh: float
    peak_kw: float
    grid_kw: float | None = Field(default=None, exclude_if=lambda value: value is None)
    """What the grid gives at that peak, on a charger whose efficiency is below 1."""
    cost: float
    expected_cost: float
    price: float | None = None
    """What the driver pays for `energy_kwh`, at the rate that was fixed at confirmation."""
    wait_risk: float
    """The chance of waiting past the limit, as the method certifies it for this hold."""
    late_risk: float
    """The chance of coming after the last start, as the method certifies it."""
    provisional: bool = False
    """It runs past the station's last dated price, and is priced again when more arrive."""
    firm: bool = True
    """False for a shared booking until check-in. Its charger and times are then a forecast of a
    day on which all are punctual."""
    target_start: datetime | None = Field(default=None, exclude_if=lambda value: value is None)
    """Of a forecast: the time for which the car waits, if its wait limit allows."""
    target_charger_id: str | None = Field(default=None, exclude_if=lambda value: value is None)
    """Of a forecast: the charger that the car is given, unless another is free sooner."""
    energy_source: Literal["metered", "estimated"] | None = Field(
        default=None, exclude_if=lambda value: value is None
    )
    """Once the car is reported finished: whether `energy_kwh` was given, or is from the time."""
    earlier: list[Stay] | None = Field(default=None, exclude_if=lambda value: value is None)
    """Where a car that was moved charged before `start`. The energy and cost include that."""
    readings: list[SoFar] | None = Field(default=None, exclude_if=lambda value: value is None)
    """Of a finished charge that was metered along the way. Its cost and its peak follow them."""
    set_aside_kwh: list[float] | None = Field(default=None, exclude_if=lambda value: value is None)
    """Meter readings that cannot be true, and do not count. To overrule that, correct `finished`
    with an `energy_kwh`. This is then absent."""
    as_read_kwh: float | None = Field(default=None, exclude_if=lambda value: value is None)
    """Beside `set_aside_kwh`: the meter's last reading less its first, if that is an energy."""
    leave_by: datetime | None = None
    """The earliest of `depart_by`, closing time, and when the next bus may come. Null if there is
    none within a day."""
    expected_stay_minutes: float | None = None
    """How long such a car usually stays. Under `exact`, the length of its charge."""

    @property
    def stays(self) -> list[Stay]:
        return [*(self.earlier or []), Stay(charger_id=self.charger_id, start=self.start)]

    @property
    def metered_kwh(self) -> float | None:
        return self.energy_kwh if self.energy_source == "metered" else None

    @property
    def draw_kw(self) -> float:
        """What counts against the site limit."""
        return self.grid_kw or self.peak_kw

    @property
    def hold(self) -> Span:
        return minutes(self.hold_from), minutes(self.hold_until)

    @property
    def place(self) -> tuple[str, datetime, datetime]:
        """What must change for the hold to count as moved."""
        return self.charger_id, self.hold_from, self.hold_until

    def sold_at(self, rate: Rate | None) -> "Session":
        price = rate.price(self.energy_kwh) if rate else None
        return self if price == self.price else self.replace(price=price)


class Rejection(Model):
    reference: str | None
    booking_id: str | None
    reason: Reason
    detail: str
    alternatives: list[datetime] = []
    """Nearby expected arrivals that would be accepted, the nearest first."""


class ScenarioModel(Model):
    """The cost with every arrival known in advance: a yardstick, not a plan."""

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    cost: float | None
    bound: float | None
    gap: float | None = None
    """How far `cost` may be above the least, as a share of its size."""
    scenarios: int


class Progress(Model):
    """The best plan so far, and its bounds."""

    served: int
    served_bound: int
    cost: float
    """The expected cost and the demand cost together."""
    cost_bound: float

    @classmethod
    def of(cls, plan: "Plan") -> "Progress":
        return cls(
            served=plan.served,
            served_bound=plan.served_bound,
            cost=round(plan.expected_cost + plan.demand_cost, 6),
            cost_bound=plan.cost_bound,
        )


class Plan(Model):
    status: Literal["optimal", "feasible"]
    """`optimal`: the count is proved, and the cost to 0.01 %."""
    method: Method
    currency: str
    served: int
    served_bound: int
    """No plan serves more."""
    cost: float
    expected_cost: float
    demand_cost: float = 0
    """What its sessions add to the demand charges, if all are punctual. Not part of `cost`."""
    cost_bound: float
    """No plan that serves as many has a lower sum of `expected_cost` and `demand_cost`."""
    solve_seconds: float
    sessions: list[Session]
    rejected: list[Rejection]
    warnings: list[str] = []
    scenario_model: ScenarioModel | None = None
