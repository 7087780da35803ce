"""What chargers have reported, and what they are yet to be told. No card's number is kept."""

from datetime import datetime

from sqlalchemy import ForeignKey, Index, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.time import minutes
from app.storage.columns import Serial
from app.storage.tables import Row
from app.yard.meter import Metered, sift


class ChargerRow(Row):
    __tablename__ = "chargers"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    charger_id: Mapped[str] = mapped_column(primary_key=True)
    judged_at: Mapped[datetime | None]
    """The time of its latest `faulted` or `recovered`."""
    outage_id: Mapped[str | None]
    reported_at: Mapped[datetime | None]
    """About when its use was last reported."""
    link: Mapped[str | None] = mapped_column(index=True)
    """Names its newest connection, in whichever process. It is also that connection's signal."""
    alive_until: Mapped[datetime | None] = mapped_column(index=True)
    """The connection counts as lost from then, unless it is renewed."""


class TransactionRow(Row):
    """One vehicle's stay at a charger. Only a meter reading changes it without the lock."""

    __tablename__ = "transactions"
    __table_args__ = (
        UniqueConstraint("station_id", "charger_id", "name"),
        Index(None, "station_id", "charger_id", "started_at"),
        Index(None, "ended_at", "station_id"),
        Index(None, "gone_at", "station_id"),
    )

    serial: Mapped[int] = mapped_column(Serial, primary_key=True)
    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"))
    charger_id: Mapped[str]
    name: Mapped[str]
    booking_id: Mapped[str | None] = mapped_column(index=True)

    started_at: Mapped[datetime]
    heard_at: Mapped[datetime]
    charging_from: Mapped[datetime | None]
    """For a booking's: its start, or when the car was no longer held back."""
    ended_at: Mapped[datetime | None]
    plugged_in: Mapped[bool] = mapped_column(default=False, server_default=false())
    """The cable was still in at its end."""
    gone_at: Mapped[datetime | None]
    """When the charger was empty again."""
    cut_short: Mapped[bool] = mapped_column(default=False, server_default=false())
    """A fault, a bus or our stop before one has ended it."""
    is_bus: Mapped[bool] = mapped_column(default=False, server_default=false())
    """It began under one of the station's `bus_tags`."""
    has_start: Mapped[bool] = mapped_column(default=False)
    """Its start was reported. Until then `started_at` is the earliest that is known of it."""
    has_end: Mapped[bool] = mapped_column(default=False)
    """Its end was reported, and not only inferred."""
    first_kwh: Mapped[float | None]
    last_kwh: Mapped[float | None]
    stated_kwh: Mapped[float | None]
    readings: Mapped[str] = mapped_column(default="", server_default="")
    """Those in between, as `written` gives them. Text, so that one is added with no lock."""
    power_kw: Mapped[float | None]
    """Of its charger."""

    steered: Mapped[bool] = mapped_column(default=False)
    """It began under its booking's own card, outside every block, on a charger that we command."""
    may_wait: Mapped[bool] = mapped_column(default=False)
    """It has drawn next to nothing, and its charger has refused no limit."""
    held_until: Mapped[datetime | None]
    limit_expires: Mapped[datetime | None]
    """The charger is yet to be told `held_until`, or that there is none."""
    stop_due: Mapped[bool] = mapped_column(default=False)
    stop_expires: Mapped[datetime | None]
    """The charger is yet to be told to stop."""

    due_at: Mapped[datetime | None] = mapped_column(index=True)
    depot_stamp: Mapped[str | None]
    booking_sequence: Mapped[int | None]
    """It is reviewed when it is due, or when its depot or its booking no longer has these."""

    @property
    def metered(self) -> Metered:
        if self.first_kwh is None or self.last_kwh is None:
            return Metered(None, (), ())
        first, pairs = minutes(self.started_at), (e.split(":") for e in self.readings.split())
        last = max(minutes(self.ended_at or self.heard_at), first)
        between = {(min(max(float(at), first), last), float(kwh)) for at, kwh in pairs}
        # Until the end, `last_kwh` is only the highest of them.
        final = [(last, self.last_kwh)] if self.has_end or not between else []
        return sift([(first, self.first_kwh), *sorted(between), *final], self.power_kw)

    @property
    def energy_kwh(self) -> float | None:
        return self.metered.energy_kwh if self.stated_kwh is None else self.stated_kwh


def written(at: datetime, kwh: float) -> str:
    return f"{minutes(at):.2f}:{kwh} "
