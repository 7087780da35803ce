"""A depot: its chargers, its tariff, and the rules that it books by."""

import difflib
import math
from collections import Counter
from datetime import UTC, datetime
from functools import cache
from typing import Annotated, Any, ClassVar, Literal, Self, get_args
from zoneinfo import ZoneInfo, available_timezones

from pydantic import Field, field_validator, model_validator

from app.domain import limits
from app.domain.driver_price import DriverPrice, Rate
from app.domain.errors import field_error, field_path
from app.domain.model import (
    Identifier,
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
    Whole,
    same_tag,
)
from app.domain.price_feed import PriceFeed
from app.domain.site import (
    SITE,
    Cabinet,
    ClosedDate,
    OpeningHours,
    PowerGroup,
    SiteKilowatts,
    SiteLimit,
    on_dates,
    outside_hours,
)
from app.domain.tariff import Tariff
from app.domain.time import DAY, Grid, Span, merge_spans, minutes, offset_at

Method = Literal["deterministic", "cantelli", "markov", "bp", "adaptive", "saa", "ksaa", "shared"]
METHODS: tuple[Method, ...] = tuple(each for each in get_args(Method) if each != "shared")
"""Those that give holds."""
FLEXIBLE_METHODS: frozenset[Method] = frozenset({"adaptive", "saa", "ksaa"})
DistributionName = Literal["normal", "lognormal", "history"]

_UpToADay = Annotated[Number, Field(ge=0, le=DAY)]
_SOLSTICES = [minutes(datetime(2026, month, 21, tzinfo=UTC)) for month in (6, 12)]


class Extended(Model):
    """A model that has gained fields. A PUT keeps those when they are omitted."""

    RELEASED: ClassVar[frozenset[str]]
    """The fields that a PUT resets when they are omitted. Never add to them."""

    @model_validator(mode="before")
    @classmethod
    def _null_clears(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return data | {
            name: field.get_default()
            for name, field in cls.__pydantic_fields__.items()
            if data.get(name, ...) is None and name not in cls.RELEASED and not field.is_required()
        }


class Ocpp(Model):
    """How a charger that connects to the service names itself."""

    identity: Identifier
    connector: Annotated[Whole, Field(ge=1, le=1_000)] = 1
    """The connector's number in OCPP 1.6, and the EVSE's in 2.0.1."""


class Charger(Extended):
    RELEASED = frozenset({"id", "power_kw", "connectors", "efficiency", "ocpp"})

    id: Identifier
    power_kw: Kilowatts
    connectors: Annotated[list[Name], Field(min_length=1, max_length=20)] | None = None
    """Any car fits if absent."""
    efficiency: Annotated[Number, Field(ge=0.01, le=1)] = 1
    """The grid gives a car's power divided by this, for the cost and for the site limit."""
    ocpp: Ocpp | None = Field(default=None, exclude_if=lambda ocpp: ocpp is None)
    """Without it, the charger cannot connect and is sent nothing."""
    public: Annotated[bool, Field(strict=True)] = True
    """False keeps cars off it. Its buses still draw power."""
    features: list[Name] = Field(default=[], max_length=limits.FEATURES)
    """Words that a booking's `needs` may ask for, such as `long_bay` or `step_free`."""

    @field_validator("id")
    @classmethod
    def _not_reserved(cls, value: str) -> str:
        if value == "job":
            raise ValueError("'job' is reserved, since replies list it beside charger ids")
        return value


class Policy(Extended):
    """How the station plans, and the terms of a booking that states none."""

    RELEASED = frozenset(
        {"method", "billing", "turnover_minutes", "taper_soc", "taper_ratio", "freeze_minutes"}
        | {"no_show_minutes", "max_wait_minutes", "wait_risk", "late_risk", "arrival_std_minutes"}
        | {"distribution", "battery_kwh", "public_booking"}
    )

    method: Method = "adaptive"
    billing: Literal["metered", "nameplate"] = "metered"
    turnover_minutes: _UpToADay = 0
    """Added to each charge, for one car to leave and the next to plug in."""
    taper_soc: Percent = 80
    taper_ratio: Annotated[Number, Field(ge=0.001, le=1)] = 0.5
    freeze_minutes: WaitMinutes = 30
    """A hold that begins this soon keeps its charger and its beginning."""
    no_show_minutes: _UpToADay | None = None
    """How long past its last start a car is waited for. Null: arrivals are not reported."""
    max_wait_minutes: WaitMinutes = 30
    wait_risk: Risk = 0.1
    late_risk: Risk = 0.05
    arrival_std_minutes: SpreadMinutes = 10
    distribution: DistributionName = "normal"
    battery_kwh: KilowattHours = 100
    public_booking: bool = False
    """Anyone may book at /book/{station id}, with no key."""
    stays: Literal["exact", "learnt"] = "exact"
    """`exact` takes a car to leave once its energy is in. `learnt` goes by how long cars stay."""
    bus_risk: Risk = 0.02
    """The accepted chance that a bus finds a car on its charger."""
    bus_std_minutes: SpreadMinutes = 0
    """How far from their blocks' starts buses come, until 30 are on record."""
    call_minutes: Annotated[Number, Field(ge=1, le=DAY)] = 10
    """How long a charger is kept for a car that was called to it."""


class Station(Extended):
    RELEASED = frozenset(
        {"timezone", "slot_minutes", "site_limit_kw", "base_load_kw", "chargers", "bus_tags"}
        | {"tariff", "price_feed", "driver_price", "policy"}
    )

    name: Name | None = None
    """What drivers know it as. Its id, if absent."""
    address: Name | None = None
    phone: Name | None = None
    """For drivers to call."""
    timezone: Name
    """An IANA name, such as Europe/Berlin."""
    slot_minutes: Annotated[Whole, Field(ge=1, le=60)] = 10
    """A divisor of 60."""
    site_limit_kw: SiteKilowatts | None = None
    """The most that buses and cars may draw together."""
    site_limits: list[SiteLimit] = Field(default=[], max_length=limits.SITE_LIMITS)
    """Lower limits for certain times, weekly or dated. The lowest that applies holds."""
    base_load_kw: SiteKilowatts = 0
    """All else on the site's meter. It counts for demand charges, and not for the site limit."""
    chargers: list[Charger] = Field(min_length=1, max_length=limits.CHARGERS)
    cabinets: list[Cabinet] = Field(default=[], max_length=limits.CHARGERS)
    opening_hours: list[OpeningHours] = Field(default=[], max_length=limits.OPENING_HOURS)
    """Cars are booked to come, and to be gone, inside them. Always open if there are none."""
    closed_dates: list[ClosedDate] = Field(default=[], max_length=limits.CLOSED_DATES)
    """Local days on which no car is booked."""
    bus_tags: list[Tag] = Field(
        default=[], max_length=limits.BUS_TAGS, exclude_if=lambda tags: not tags
    )
    """The buses' cards. No booking may use one, and a charge under one is left alone."""
    tariff: Tariff
    price_feed: PriceFeed | None = None
    """Without it, no price is fetched."""
    driver_price: DriverPrice | None = None
    """Without it, no session has a `price`."""
    policy: Policy = Policy()

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        if name not in _zone_names():
            nearest = difflib.get_close_matches(name, _zone_names(), n=1) or ["Europe/Berlin"]
            raise ValueError(f"unknown time zone '{name}'; use an IANA name, such as {nearest[0]}")
        return name

    @field_validator("slot_minutes")
    @classmethod
    def _divides_an_hour(cls, step: int) -> int:
        if 60 % step:
            raise ValueError("must be a divisor of 60, such as 5, 10, 15 or 30")
        return step

    @field_validator("chargers")
    @classmethod
    def _distinct_ids(cls, chargers: list[Charger]) -> list[Charger]:
        name, uses = Counter(charger.id for charger in chargers).most_common(1)[0]
        if uses > 1:
            raise ValueError(f"{uses} chargers have the id '{name}'; give each its own")
        plugs = Counter(charger.ocpp for charger in chargers if charger.ocpp)
        if plug := next((each for each, uses in plugs.items() if uses > 1), None):
            raise ValueError(
                f"{plugs[plug]} chargers are connector {plug.connector} of the OCPP identity "
                f"'{plug.identity}'; give each its own connector or identity"
            )
        return chargers

    @model_validator(mode="after")
    def _cabinets_are_sound(self) -> Self:
        if flaw := self.cabinet_flaw():
            raise field_error(*flaw)
        return self

    @model_validator(mode="after")
    def _slots_survive_clock_changes(self) -> Self:
        june, december = (offset_at(minute, self.zone) for minute in _SOLSTICES)
        if (june - december) % self.slot_minutes:
            shift = f"{abs(june - december):.0f}"
            raise field_error(
                "slot_minutes", f"must divide {shift}, the minutes by which these clocks change"
            )
        return self

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @property
    def strongest_kw(self) -> float:
        """Of the chargers that cars may use, if there are any."""
        return max(self.chargers, key=lambda each: (each.public, each.power_kw)).power_kw

    def grid(self, near: float) -> Grid:
        return Grid.of(self.slot_minutes, self.zone, near)

    def closed_spans(self, within: Span) -> list[Span]:
        """The time outside the opening hours and on closed dates, in order."""
        if not (self.opening_hours or self.closed_dates):
            return []
        shut = outside_hours(self.opening_hours, self.zone, within)
        return merge_spans(shut + on_dates(self.closed_dates, self.zone, within))

    def is_open(self, minute: float) -> bool:
        """Whether a car may be booked to come then."""
        return not any(a <= minute < b for a, b in self.closed_spans((minute - 1, minute + 1)))

    def power_groups(self) -> list[PowerGroup]:
        """The site, if it has any limit, and then each cabinet."""
        groups = []
        if self.site_limit_kw is not None or self.site_limits:
            usual = math.inf if self.site_limit_kw is None else self.site_limit_kw
            everyone = tuple(charger.id for charger in self.chargers)
            groups.append(PowerGroup(SITE, everyone, usual, self.site_limits))
        efficiency = {each.id: each.efficiency for each in self.chargers} if self.cabinets else {}
        for each in self.cabinets:
            name, best = f"cabinet {each.id}", max(efficiency[key] for key in each.chargers)
            groups.append(PowerGroup(name, tuple(each.chargers), each.power_kw, efficiency=best))
        return groups

    def cabinet_flaw(self) -> tuple[str, str] | None:
        """(field, message) for the first cabinet that does not agree with the rest."""
        known = {charger.id for charger in self.chargers} if self.cabinets else set()
        homes: dict[str, str] = {}
        for index, cabinet in enumerate(self.cabinets):
            if cabinet.id in homes.values():
                message = f"two cabinets have the id '{cabinet.id}'; give each its own"
                return field_path("cabinets", index, "id"), message
            for place, charger_id in enumerate(cabinet.chargers):
                path = field_path("cabinets", index, "chargers", place)
                if charger_id not in known:
                    return path, self.unknown_charger(charger_id)
                if charger_id in homes:
                    return path, f"charger {charger_id} is already on cabinet {homes[charger_id]}"
                homes[charger_id] = cabinet.id
        return None

    def rate_for(self, energy_kwh: float, expected_cost: float) -> Rate | None:
        """What a charge would be sold at, if it were confirmed now."""
        price = self.driver_price
        return price.rate(self.tariff.currency, energy_kwh, expected_cost) if price else None

    def charger(self, charger_id: str) -> Charger | None:
        return next((charger for charger in self.chargers if charger.id == charger_id), None)

    def is_bus(self, tag: str | None) -> bool:
        return any(same_tag(tag, each) for each in self.bus_tags)

    def unknown_charger(self, charger_id: str) -> str:
        """The sentence for an id that `charger` does not find."""
        known = ", ".join(charger.id for charger in self.chargers[:20])
        return f"the station has no charger '{charger_id}'; its chargers include {known}"


@cache
def _zone_names() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime"})
