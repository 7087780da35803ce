"""What a driver asks for."""

import unicodedata
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from app.domain import limits
from app.domain.errors import Flaw, InvalidInput, field_error, field_path, refuse
from app.domain.messages import Contact
from app.domain.model import (
    Identifier,
    Instant,
    KilowattHours,
    Kilowatts,
    Model,
    Name,
    Number,
    Percent,
    Risk,
    SpreadMinutes,
    Tag,
    WaitMinutes,
)
from app.domain.station import Charger, DistributionName, Station
from app.domain.time import localize
from app.domain.weekly import WEEKDAYS, Weekday

CurvePoint = tuple[Percent, Annotated[Number, Field(ge=0, le=limits.POWER_KW)]]
Curve = Annotated[list[CurvePoint], Field(min_length=1, max_length=limits.CURVE_POINTS)]

NEEDS = (
    ("initial_soc", "target_soc", "battery_kwh", "curve"),
    ("energy_kwh",),
    ("duration_minutes",),
)
"""The fields of each way to state a need."""

NAMES = frozenset({"reference", "vehicle", "id_tag", "contact", "customer"})
"""The fields that say whose booking it is. No stored plan depends on them."""

_DEFAULTED = ("arrival_std_minutes", "distribution", "max_wait_minutes", "wait_risk", "late_risk")
_FURTHEST_BOUND = timedelta(minutes=limits.WAIT_MINUTES)


class Repeat(Model):
    """At the same times on the station's clock, from the day of `expected_arrival`."""

    days: Annotated[list[Weekday], Field(min_length=1, max_length=7)] = [*WEEKDAYS]
    until: date
    """The last day, at most a year on."""


class _Fields(Model):
    reference: Name | None = None
    """The caller's own name for it, unique per station and client."""
    vehicle: Name | None = None
    """A plate or a name, which may repeat."""
    id_tag: Tag | None = None
    """The card that the driver will show to the charger. Letter case does not matter."""
    contact: Contact | None = None
    """Where the driver is told of the call and of any change."""
    customer: Identifier | None = None
    """The id of the station's customer who pays for it, at that customer's price."""

    expected_arrival: Instant | None = None
    arrival_std_minutes: SpreadMinutes | None = None
    """0 for a known arrival."""
    distribution: DistributionName | None = None
    earliest_arrival: Instant | None = None
    latest_arrival: Instant | None = None
    early_probability: Annotated[Number, Field(ge=0, le=1)] | None = None
    """For `markov`: the chance of coming early."""
    early_mean_minutes: SpreadMinutes | None = None
    """For `markov`: how early an early car is, on average."""

    initial_soc: Percent | None = None
    target_soc: Percent | None = None
    battery_kwh: KilowattHours | None = None
    curve: Curve | None = None
    """[state of charge, kW] points, joined by straight lines."""
    energy_kwh: KilowattHours | None = None
    duration_minutes: Annotated[Number, Field(gt=0, le=limits.CHARGE_MINUTES)] | None = None

    max_wait_minutes: WaitMinutes | None = None
    wait_risk: Risk | None = None
    """The chance of waiting longer than `max_wait_minutes` that the driver accepts."""
    late_risk: Risk | None = None
    """The chance of coming too late for the hold that the driver accepts."""
    depart_by: Instant | None = None
    connector: Name | None = None
    needs: Annotated[list[Name], Field(max_length=limits.FEATURES)] | None = None
    """The car goes only to a charger whose `features` include all of these."""
    min_power_kw: Annotated[Number, Field(ge=0, le=limits.POWER_KW)] | None = None
    """Of the charger."""
    max_power_kw: Kilowatts | None = None
    """Of the car."""
    max_price: Annotated[Number, Field(ge=0)] | None = None
    """It is rejected if its price would be higher when it is first confirmed."""


class Booking(_Fields):
    """An arrival, a need stated in one of three ways, and terms. The station fills the rest."""

    expected_arrival: Instant
    repeat: Repeat | None = Field(default=None, exclude_if=lambda value: value is None)
    """Only in `POST /bookings`, which then stores a booking for each of its days."""

    @field_validator("curve")
    @classmethod
    def _rising_soc(cls, curve: list[CurvePoint] | None) -> list[CurvePoint] | None:
        if any(later[0] <= earlier[0] for earlier, later in pairwise(curve or [])):
            raise ValueError("list the points by rising state of charge, each state once")
        return curve

    @model_validator(mode="after")
    def _states_one_need(self) -> Self:
        by_soc = self.initial_soc is not None or self.target_soc is not None
        ways = by_soc + (self.energy_kwh is not None) + (self.duration_minutes is not None)
        if ways != 1:
            raise field_error(
                "duration_minutes" if self.duration_minutes else "energy_kwh",
                "state the need in exactly one way: initial_soc with target_soc, "
                "or energy_kwh, or duration_minutes",
            )
        if by_soc:
            self._check_soc()
        elif self.curve:
            raise field_error("curve", "applies only with initial_soc and target_soc")
        if (self.early_probability is None) != (self.early_mean_minutes is None):
            raise field_error("early_probability", "give it with early_mean_minutes, or neither")
        return self

    def _check_soc(self) -> None:
        if self.initial_soc is None or self.target_soc is None:
            missing = "initial_soc" if self.initial_soc is None else "target_soc"
            raise field_error(missing, "give initial_soc and target_soc together")
        if self.target_soc <= self.initial_soc:
            raise field_error("target_soc", f"must be above initial_soc ({self.initial_soc:g})")
        curve = self.curve or []
        for index, (soc, power) in enumerate(curve):
            # The first and last points hold for all states beyond them.
            low, high = soc if index else 0, soc if index < len(curve) - 1 else 100
            if power < 0.001 and low <= self.target_soc and high >= self.initial_soc:
                raise field_error(
                    "curve",
                    f"gives {power:g} kW at {soc:g} %, so the charge would never end; "
                    "change that point or the states of charge",
                )

    def resolve(self, station: Station, *path: str | int) -> "Terms":
        """Localized, checked, and with the station's defaults filled in."""
        values = dict(vars(localize(self, station.zone, *path)))
        for name in (*_DEFAULTED, *(["battery_kwh"] if self.target_soc is not None else [])):
            if values[name] is None:
                values[name] = getattr(station.policy, name)
        terms = Terms.model_construct(**values)
        flaws = [*terms.flaws()]
        if self.repeat:
            flaws.append(("repeat", "is taken only by POST /bookings; here, give each day apart"))
        if self.id_tag and station.is_bus(self.id_tag):
            flaws.append(("id_tag", "is one of the station's bus_tags, which no booking may use"))
        refuse([Flaw(message, field_path(*path, name)) for name, message in flaws])
        return terms


class BookingChange(_Fields):
    """Some of a booking's fields. Null takes one away, or returns it to the station's default."""

    def applied_to(self, booking: Mapping[str, object]) -> Booking:
        """A need that is stated in another way replaces the old one."""
        given = {name: getattr(self, name) for name in self.model_fields_set}
        ways = [way for way in NEEDS if any(given.get(name) is not None for name in way[:2])]
        outdated = {name for way in NEEDS if ways and way not in ways for name in way}
        kept = {name: value for name, value in booking.items() if name not in outdated}
        return Booking.parse({name: v for name, v in (kept | given).items() if v is not None})


class Terms(Booking):
    """A booking with nothing left to a default, and every time with its offset."""

    arrival_std_minutes: SpreadMinutes
    distribution: DistributionName
    max_wait_minutes: WaitMinutes
    wait_risk: Risk
    late_risk: Risk

    @property
    def label(self) -> str | None:
        """What people call it."""
        if self.reference and self.vehicle:
            return f"{self.reference} ({self.vehicle})"
        return self.reference or self.vehicle

    def suits(self, charger: Charger) -> bool:
        plugs = charger.connectors
        return (
            charger.public
            and charger.power_kw >= (self.min_power_kw or 0)
            and (self.connector is None or plugs is None or self.connector in plugs)
            and (not self.needs or all(need in charger.features for need in self.needs))
        )

    def flaws(self) -> Iterator[tuple[str, str]]:
        """(field, message) for each time that contradicts the expected arrival."""
        expected, earliest, latest = (
            self.expected_arrival,
            self.earliest_arrival,
            self.latest_arrival,
        )
        if earliest and earliest > expected:
            yield "earliest_arrival", "must not be after expected_arrival"
        if latest and not expected <= latest <= expected + _FURTHEST_BOUND:
            yield "latest_arrival", "must be from expected_arrival to 7 days after it"
        if self.depart_by and self.depart_by <= expected:
            yield "depart_by", "must be after expected_arrival"
        if self.distribution == "lognormal" and (
            earliest is None or (earliest == expected and self.arrival_std_minutes > 0)
        ):
            yield "earliest_arrival", "lognormal arrivals need one, before expected_arrival"


def resolve_bookings(bookings: list[Booking], station: Station) -> list[Terms]:
    """The terms of each booking, or all of their flaws at once."""
    terms = []
    flaws: list[Flaw] = []
    for index, booking in enumerate(bookings):
        try:
            terms.append(booking.resolve(station, "bookings", index))
        except InvalidInput as error:
            flaws += error.flaws
    refuse(flaws)
    return terms


def searchable(*names: str | None) -> str:
    """Without case, accents or punctuation. A space keeps the names apart."""
    plain = (unicodedata.normalize("NFKD", name).casefold() for name in names if name)
    return " ".join("".join(filter(str.isalnum, name)) for name in plain)
