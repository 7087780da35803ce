"""The tables. A change here needs a migration."""

import uuid
from datetime import date, datetime

from sqlalchemy import (
    BigInteger,
    Double,
    ForeignKey,
    Index,
    MetaData,
    Text,
    UniqueConstraint,
    false,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, validates

from app.domain.access import Grant
from app.domain.alerts import StationAlert, StationEvent
from app.domain.audit import Edit, Subject
from app.domain.booking import Booking, Terms
from app.domain.calendar import Calendar, Outage
from app.domain.driver_price import Rate
from app.domain.job import JobKind, JobStatus
from app.domain.messages import Told
from app.domain.past_arrival import Tally
from app.domain.plan import Progress, Rejection, Session
from app.domain.records import Alert, Change, Stage, Status, Unreported
from app.domain.simulated import Simulated
from app.domain.station import Method, Station
from app.domain.yard.stays import Habits
from app.storage.columns import Document, Serial, SharedDocument, UtcTime
from app.yard.visit import NO_FACTS, Facts


class Row(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map = {str: Text, float: Double, datetime: UtcTime}


def new_stamp() -> str:
    """Names a state that is cached. A count would repeat after a rollback or a restore."""
    return uuid.uuid4().hex


class StationRow(Row):
    __tablename__ = "stations"

    id: Mapped[str] = mapped_column(primary_key=True)
    station: Mapped[Station] = mapped_column(SharedDocument(Station))
    revision: Mapped[int] = mapped_column(BigInteger)
    """Rises with every change that makes a plan in progress out of date."""
    improve_at: Mapped[datetime | None] = mapped_column(index=True)
    """When the whole plan should next be improved in the background."""
    proof: Mapped[Progress | None] = mapped_column(Document(Progress))
    """The figures and bounds of the last plan of the whole station, until a booking is fitted."""
    depot_stamp: Mapped[str] = mapped_column(default=new_stamp, server_default="")
    """New with each change of the station, its calendars, prices or outages."""
    history_stamp: Mapped[str] = mapped_column(default=new_stamp, server_default="")
    """New with each change of its arrivals."""
    forecast_until: Mapped[datetime | None]
    """No shared booking is awaited after this."""
    tally: Mapped[Tally] = mapped_column(Document(Tally), default=Tally(), server_default="{}")
    habits: Mapped[Habits] = mapped_column(
        SharedDocument(Habits), default=Habits(), server_default="{}"
    )
    unlearnt: Mapped[int] = mapped_column(default=0, server_default="0")
    """The stays and buses that were recorded since `habits` was fitted."""
    yard_in_use: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Somebody may be there. Otherwise a booking need not look."""


class CalendarRow(Row):
    """Outlives its charger, so that one which is put back still has its buses."""

    __tablename__ = "calendars"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    charger_id: Mapped[str] = mapped_column(primary_key=True)
    calendar: Mapped[Calendar] = mapped_column(SharedDocument(Calendar))


class OutageRow(Row):
    __tablename__ = "outages"
    __table_args__ = (Index(None, "station_id", "ends_at"),)

    serial: Mapped[int] = mapped_column(Serial, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"))
    outage: Mapped[Outage] = mapped_column(Document(Outage))
    ends_at: Mapped[datetime | None]


class PriceRow(Row):
    """A station's rows never overlap."""

    __tablename__ = "prices"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    ends_at: Mapped[datetime] = mapped_column(primary_key=True)
    starts_at: Mapped[datetime]
    price: Mapped[float]


class BookingRow(Row):
    """Changed through `Ledger` only, which keeps the derived columns and the feed in step."""

    __tablename__ = "bookings"
    __table_args__ = (
        UniqueConstraint("station_id", "client", "reference"),
        Index(None, "station_id", "serial"),
        Index(None, "station_id", "status", "serial"),
        Index(None, "client", "serial"),
        Index(None, "station_id", "day", "serial"),
        Index(None, "day", "serial"),
        Index(None, "reference", "serial"),
        Index(None, "status", "serial"),
        Index(None, "client", "status", "serial"),
        Index(None, "station_id", "busy_until", "busy_from"),
        Index(None, "station_id", "due_at"),
        Index(None, "erased", "day"),
        Index(None, "station_id", "stage", "busy_until"),
        Index(None, "station_id", "unsettled"),
        Index(None, "station_id", "earned_on"),
    )

    serial: Mapped[int] = mapped_column(Serial, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"))
    client: Mapped[str]
    reference: Mapped[str | None]
    sent: Mapped[Booking] = mapped_column(Document(Booking), deferred=True)
    """As the client gave it, to tell a repeat from a different booking."""
    terms: Mapped[Terms] = mapped_column(Document(Terms))
    method: Mapped[Method] = mapped_column(Text)
    status: Mapped[Status] = mapped_column(Text)
    session: Mapped[Session | None] = mapped_column(Document(Session))
    rejection: Mapped[Rejection | None] = mapped_column(Document(Rejection))
    alert: Mapped[Alert | None] = mapped_column(Document(Alert))
    job_id: Mapped[str | None]
    """The job that is to plan it, while it is pending."""
    facts: Mapped[Facts] = mapped_column(
        SharedDocument(Facts), default=NO_FACTS, server_default="{}"
    )
    stage: Mapped[Stage | None] = mapped_column(Text)
    """Of its visit, once its car has been reported. This and the next four follow from `facts`."""
    unsettled: Mapped[bool] = mapped_column(default=False, server_default=false())
    arrived_at: Mapped[datetime | None]
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]
    ready_at: Mapped[datetime | None]
    """The start that was chosen in its hold when its car came."""
    promised_until: Mapped[datetime | None]
    """The last start of its latest confirmed hold."""
    simulated: Mapped[Simulated | None] = mapped_column(Document(Simulated))
    """While its session is a forecast."""
    sequence: Mapped[int] = mapped_column(default=0, server_default="0")
    """Rises with each change of its status or its session."""
    last_session: Mapped[Session | None] = mapped_column(Document(Session), deferred=True)
    """The session that it had, once it has none."""
    rate: Mapped[Rate | None] = mapped_column(Document(Rate))
    fees_waived: Mapped[bool] = mapped_column(default=False, server_default=false())
    driver_url: Mapped[str | None] = mapped_column(index=True)
    """Only its path."""
    visitor: Mapped[str | None]
    """A short digest of the address from which it was made on the driver's page."""
    unreported: Mapped[Unreported | None] = mapped_column(Document(Unreported), deferred=True)
    """Its promise, once its car has been reported and its session follows the visit."""
    told: Mapped[Told | None] = mapped_column(Document(Told), deferred=True)
    series_id: Mapped[str | None] = mapped_column(index=True)

    customer: Mapped[str | None]
    search: Mapped[str] = mapped_column(server_default="")
    """Its reference and vehicle, as `searchable` writes them."""
    day: Mapped[date]
    earned_on: Mapped[date | None]
    """The day on which its car began to charge, if that is not `day`."""
    charger_id: Mapped[str | None]
    busy_from: Mapped[datetime | None]
    busy_until: Mapped[datetime | None]
    peak_kw: Mapped[float | None]
    provisional: Mapped[bool]
    learns: Mapped[bool] = mapped_column(server_default=false())
    """Its distribution is the station's history."""
    due_at: Mapped[datetime | None] = mapped_column(index=True)
    """When the clock alone next changes it."""

    @property
    def name(self) -> str:
        return self.terms.label or self.id

    erased: Mapped[bool] = mapped_column(server_default=false())

    @validates("terms")
    def _may_name_someone_again(self, _: str, terms: Terms) -> Terms:
        self.erased = False
        return terms


class ScheduleRow(Row):
    """The version of a day. Its contents are read from the bookings."""

    __tablename__ = "schedules"
    __table_args__ = (UniqueConstraint("station_id", "day"),)

    id: Mapped[str] = mapped_column(primary_key=True)
    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"))
    day: Mapped[date] = mapped_column(index=True)
    version: Mapped[int]
    currency: Mapped[str]


class ArrivalRow(Row):
    """One arrival that was seen or uploaded. Only one that was seen has a promise to compare."""

    __tablename__ = "arrivals"
    __table_args__ = (Index(None, "station_id", "serial"), Index(None, "station_id", "upload"))

    serial: Mapped[int] = mapped_column(Serial, primary_key=True)
    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"))
    deviation_minutes: Mapped[float]
    upload: Mapped[str | None]
    """A digest of the upload that brought it, so that a repeat counts once."""
    wait_risk: Mapped[float | None]
    late_risk: Mapped[float | None]
    waited_too_long: Mapped[bool | None]
    came_too_late: Mapped[bool | None]
    no_show: Mapped[bool] = mapped_column(server_default=false())
    """The car never came, so its deviation means nothing."""
    booking_id: Mapped[str | None] = mapped_column(index=True)


class JobRow(Row):
    __tablename__ = "jobs"
    __table_args__ = (
        Index(None, "station_id", "serial"),
        Index(None, "status", "station_id"),
        Index(None, "client", "serial"),
        Index(None, "finished_at"),
    )

    serial: Mapped[int] = mapped_column(Serial, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    kind: Mapped[JobKind] = mapped_column(Text)
    station_id: Mapped[str | None] = mapped_column(ForeignKey("stations.id"))
    client: Mapped[str]
    request: Mapped[str] = mapped_column(deferred=True)
    """JSON, of a shape that depends on the kind."""
    status: Mapped[JobStatus] = mapped_column(Text)
    attempts: Mapped[int]
    created_at: Mapped[datetime]
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]
    progress: Mapped[Progress | None] = mapped_column(Document(Progress))
    result: Mapped[str | None]
    """JSON, of a shape that depends on the kind."""
    error: Mapped[str | None]


class EventRow(Row):
    """One of three things: a booking's `change`, a station's `alert`, or the audit's `edit`."""

    __tablename__ = "events"
    __table_args__ = (
        Index(None, "station_id", "id", "serial"),
        Index(None, "booking_id", "id"),
        Index(None, "client", "id"),
    )

    serial: Mapped[int] = mapped_column(Serial, primary_key=True)
    id: Mapped[int | None] = mapped_column(BigInteger, unique=True)
    """Its place in the feed. An edit has none, so it is never sent, and never pruned."""
    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"))
    booking_id: Mapped[str | None]
    client: Mapped[str | None]
    created_at: Mapped[datetime]
    change: Mapped[Change | None] = mapped_column(Document(Change))
    alert: Mapped[StationEvent | None] = mapped_column(Document(StationEvent))
    subject: Mapped[Subject | None] = mapped_column(Text)
    edit: Mapped[Edit | None] = mapped_column(Document(Edit))


class AlertRow(Row):
    __tablename__ = "alerts"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    type: Mapped[str] = mapped_column(primary_key=True)
    subject: Mapped[str] = mapped_column(primary_key=True)
    alert: Mapped[StationAlert] = mapped_column(Document(StationAlert))


class FeedRow(Row):
    """The one row that numbers events. Its lock makes their order that of the commits."""

    __tablename__ = "feed"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    last_event: Mapped[int] = mapped_column(BigInteger)


class PrunedRow(Row):
    """The last event that was pruned, for each part of the feed that a reader may follow."""

    __tablename__ = "pruned"

    station_id: Mapped[str] = mapped_column(primary_key=True)
    client: Mapped[str] = mapped_column(primary_key=True)
    last_event: Mapped[int] = mapped_column(BigInteger, index=True)


class WorkerRow(Row):
    __tablename__ = "workers"

    id: Mapped[str] = mapped_column(primary_key=True)
    alive_until: Mapped[float]
    """Unix time, on the database's clock."""


class KeyRow(Row):
    """Never deleted, so that revoking the last key does not open the service again."""

    __tablename__ = "keys"

    id: Mapped[str] = mapped_column(primary_key=True)
    digest: Mapped[str] = mapped_column(unique=True)
    grant: Mapped[Grant] = mapped_column(Document(Grant))
    created_at: Mapped[datetime]
    revoked_at: Mapped[datetime | None]
