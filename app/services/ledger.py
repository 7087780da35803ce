"""One transaction on one station. Every change to a booking goes through here.

The ledger holds the station's lock, and before the commit it writes what follows from the
changes: the feed, the audit, the schedules' versions, and the revision that outdates a plan.
"""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from sqlalchemy import Date, bindparam, insert, select, text, update

from app.domain.alerts import StationEvent
from app.domain.booking import searchable
from app.domain.driver_link import new_link
from app.domain.errors import NotFound
from app.domain.plan import Rejection, Session
from app.domain.records import Alert, Call, Change, Stage, Status
from app.domain.station import Station
from app.domain.time import in_zone
from app.services.context import Caller, Service
from app.services.events.audit import Audit
from app.services.events.causes import code_of, values_of
from app.services.messages.outbox import tell_all
from app.services.pricing.driver_prices import sold
from app.storage.connection import signals
from app.storage.database import Transaction
from app.storage.tables import BookingRow, EventRow, FeedRow, StationRow
from app.yard.visit import NO_FACTS

# Long enough for a burst of bookings to pass before the search begins.
_QUIET_BEFORE_IMPROVING = timedelta(seconds=2)

_STAGES: dict[Status, Stage] = {
    "confirmed": "expected",
    "no_show": "no_show",
    "cancelled": "cancelled",
    "completed": "left",
}
"""Of a booking whose car was never reported."""
# Both databases read this as it stands.
_RAISE_VERSION = text(
    """INSERT INTO schedules (id, station_id, day, version, currency)
    VALUES (:id, :station_id, :day, 1, :currency)
    ON CONFLICT (id) DO UPDATE SET version = schedules.version + 1"""
).bindparams(bindparam("day", type_=Date))
_STATION = select(StationRow).where(StationRow.id == bindparam("id"))
_LOCKED_STATION = _STATION.with_for_update(key_share=True)
_TAKE_NUMBERS = update(FeedRow).values(last_event=FeedRow.last_event + bindparam("count"))
_INSERT_EVENTS = insert(EventRow)
_NO_EVENT = dict.fromkeys(["id", "booking_id", "client", "change", "alert", "subject", "edit"])


def new_id(prefix: str) -> str:
    return f"{prefix}_{uuid.uuid4().hex}"


def find_station(
    db: Transaction, caller: Caller, station_id: str, lock: bool = False
) -> StationRow:
    row = db.scalar(_LOCKED_STATION if lock else _STATION, {"id": station_id})
    if row is None or not caller.sees_station(station_id):
        raise NotFound(f"There is no station '{station_id}'. PUT /stations/{{id}} makes one.")
    return row


def zone_of(db: Transaction, station_id: str) -> ZoneInfo:
    """Read once a transaction, however many rows are shown in it."""
    zones: dict[str, ZoneInfo] = db.info.setdefault("zones", {})
    if station_id not in zones:
        zones[station_id] = db.get_one(StationRow, station_id).station.zone
    return zones[station_id]


@contextmanager
def editing(
    service: Service, caller: Caller, station: str | Callable[[Transaction], str]
) -> Iterator["Ledger"]:
    """`station` is its id, or a way to look that up."""
    with service.database.write() as db:
        station_id = station if isinstance(station, str) else station(db)
        ledger = Ledger(service, db, find_station(db, caller, station_id, lock=True), caller)
        yield ledger
        ledger.close()
    for action in ledger.after_commit:
        action()


class Ledger:
    def __init__(self, service: Service, db: Transaction, row: StationRow, caller: Caller) -> None:
        self.service, self.db, self.row, self.caller = service, db, row, caller
        self.now = service.clock()
        self.after_commit: list[Callable[[], None]] = []
        self.touched: set[str] = set()
        """The chargers on which something has happened that the queue has not yet seen."""
        self.news: dict[str, str] = {}
        """By booking, a fact that the feed is yet to tell."""
        self.corrected: set[str] = set()
        """The bookings whose news is that a report was corrected or undone."""
        self.already_told: set[str] = set()
        """The bookings whose driver has had this news for another day of their series."""
        self.audit = Audit(db, caller.name or None)
        self.alerts: list[StationEvent] = []
        """The station's own events, which are yet to be numbered."""
        self._to_tell: dict[str, BookingRow] = {}
        self._changes: list[tuple[str, Change]] = []
        self._days: set[date] = set()

    @property
    def station(self) -> Station:
        return self.row.station

    @property
    def has_check_in(self) -> bool:
        return self.station.policy.no_show_minutes is not None

    def outdate_plans(self) -> None:
        self.row.revision += 1

    def improve_later(self) -> None:
        self.row.improve_at = self.now + _QUIET_BEFORE_IMPROVING

    def add(self, booking: BookingRow) -> None:
        """A pending booking. No plan in progress knows of it, so none is outdated."""
        booking.sequence, booking.driver_url = 0, new_link()
        booking.facts, booking.unsettled, booking.fees_waived = NO_FACTS, False, False
        self.db.add(booking)
        self.audit.named.add(booking.id)
        self.refresh(booking)
        self._announce(booking, None, "The booking was received.")

    def record(
        self, booking: BookingRow, status: Status, answer: Session | Rejection | None, cause: str
    ) -> None:
        """Give the booking a status and a session, a rejection or neither."""
        session = answer if isinstance(answer, Session) else None
        session = session and sold(self.db, self.station, booking, session)
        rejection = answer if isinstance(answer, Rejection) else None
        before, held = booking.status, booking.session
        if (status, session, rejection) == (before, held, booking.rejection):
            return
        booking.status, booking.session, booking.rejection = status, session, rejection
        booking.sequence += 1
        if held and not session:
            booking.last_session = held
        if status != before:
            booking.alert = None
        if status == "displaced" and booking.rate:
            # A driver who was told that the place is lost need not come, even if it returns.
            booking.rate = booking.rate.replace(no_show_fee=0.0)
        self.refresh(booking)
        if status != before or _promise(held) != _promise(session):
            is_news = self.news.pop(booking.id, None) is not None
            self._announce(booking, before, cause, is_news=is_news)
        self.outdate_plans()

    def announce_news(self, booking: BookingRow) -> None:
        """Its visit has changed, though its status and its place may be as they were."""
        if cause := self.news.pop(booking.id, None):
            booking.sequence += 1
            self._days |= {booking.day, booking.earned_on or booking.day}
            self._announce(booking, booking.status, cause, is_news=True)

    def alert(self, booking: BookingRow, alert: Alert | None) -> None:
        if alert != booking.alert:
            booking.alert = alert
            if alert:
                self._announce(booking, booking.status, alert.detail, alert)

    def refresh(self, booking: BookingRow) -> None:
        """Derive the columns that queries use from the booking and its station."""
        session, day = booking.session, booking.terms.expected_arrival.date()
        self._to_tell[booking.id] = booking
        began = session.stays[0].start if session and booking.stage else None
        earned_on = in_zone(began, self.station.zone).date() if began else day
        self._days |= {day, booking.day or day, earned_on, booking.earned_on or day}
        booking.earned_on = None if earned_on == day else earned_on
        booking.day, booking.reference = day, booking.terms.reference
        booking.customer = booking.terms.customer
        booking.search = searchable(booking.terms.reference, booking.terms.vehicle)
        if session and booking.status == "confirmed":
            booking.promised_until = session.last_start
        booking.busy_until = session.hold_until if session else None
        booking.busy_from = session.hold_from if session else None
        if session and not session.firm:
            self._await(booking, session)
        else:
            booking.simulated = None
        booking.charger_id = session.charger_id if session else None
        booking.peak_kw = session.draw_kw if session else None
        booking.provisional = session is not None and session.provisional
        booking.learns = booking.terms.distribution == "history"
        if booking.stage is None:  # The yard's clock sets that of a visit.
            booking.due_at = self._due_at(booking)

    def _await(self, booking: BookingRow, forecast: Session) -> None:
        """It is read with all the time in which it may charge, not only that of its forecast."""
        wait = timedelta(minutes=booking.terms.max_wait_minutes)
        latest = forecast.last_start + wait + (forecast.hold_until - forecast.hold_from)
        booking.busy_from = min(forecast.hold_from, booking.terms.expected_arrival)
        booking.busy_until = until = max(forecast.hold_until, latest)
        self.row.forecast_until = max(self.row.forecast_until or until, until)

    def _due_at(self, booking: BookingRow) -> datetime | None:
        grace, promised = self.station.policy.no_show_minutes, booking.promised_until
        if booking.status == "displaced":
            # Until then it returns when room appears.
            waits = timedelta(minutes=booking.terms.max_wait_minutes + self.station.slot_minutes)
            expected = booking.terms.expected_arrival
            return max(promised or expected, expected) + waits
        if booking.session and not booking.session.firm:
            # Its last start allows for the lateness already, and a car may come at that very time.
            return booking.session.last_start + timedelta(seconds=1)
        if booking.status == "confirmed" and grace is not None and promised:
            return promised + timedelta(minutes=grace)
        return booking.busy_until if booking.status == "confirmed" else None

    def _announce(
        self,
        booking: BookingRow,
        before: Status | None,
        cause: str,
        alert: Alert | None = None,
        is_news: bool = False,
    ) -> None:
        moved = before == booking.status
        code = alert.type if alert else code_of(booking, before, is_news)
        if not alert and booking.id in self.corrected:
            code = "corrected"
            self.corrected.remove(booking.id)
        self._to_tell[booking.id] = booking
        change = Change(
            type=alert.type if alert else "hold_changed" if moved else "status_changed",
            at=in_zone(self.now, self.station.zone),
            station_id=self.row.id,
            booking_id=booking.id,
            reference=booking.reference,
            status=booking.status,
            previous_status=before,
            cause=cause,
            urgent=alert is not None and alert.urgent,
            session=booking.session,
            rejection=booking.rejection,
            stage=stage_of(booking),
            call=call_of(booking, self.station.zone),
            cause_code=code,
            cause_values=values_of(self.db, booking, code, self.station.zone),
        )
        self._changes.append((booking.client, change))

    def close(self) -> None:
        told = [each for each in self._to_tell.values() if each.terms.contact]
        tell_all(
            self.db, self.service.settings, told, self.already_told, self.station.zone, self.now
        )
        self._raise_versions()
        self.db.flush()
        self._write_events()

    def _raise_versions(self) -> None:
        if not self._days:
            return
        station = {"station_id": self.row.id, "currency": self.station.tariff.currency}
        rows = [{"id": f"{self.row.id}_{day}", "day": day, **station} for day in self._days]
        self.db.connection().execute(_RAISE_VERSION, rows)

    def _write_events(self) -> None:
        causes = {each.booking_id: each.cause for _, each in self._changes}
        rows: list[dict[str, object]] = [
            {"subject": each.subject, "edit": each}
            | ({"booking_id": each.subject_id} if each.subject == "booking" else {})
            for each in self.audit.edits(in_zone(self.now, self.station.zone), causes)
        ]
        numbers = self._take_numbers(len(self._changes) + len(self.alerts))
        rows += [
            {"id": next(numbers), "booking_id": each.booking_id, "client": client, "change": each}
            for client, each in self._changes
        ]
        rows += [
            {"id": number, "alert": each.replace(id=number)}
            for each, number in zip(self.alerts, numbers, strict=True)
        ]
        if rows:
            blank = _NO_EVENT | {"station_id": self.row.id, "created_at": self.now}
            self.db.connection().execute(_INSERT_EVENTS, [blank | each for each in rows])

    def _take_numbers(self, count: int) -> Iterator[int]:
        """Last in the transaction, because this row's lock is shared by all stations."""
        if not count:
            return iter(())
        taken = _TAKE_NUMBERS.returning(FeedRow.last_event, signals.sending(self.db, signals.FEED))
        last = self.db.connection().execute(taken, {"count": count}).scalar_one()
        return iter(range(last - count + 1, last + 1))


def stage_of(booking: BookingRow) -> Stage | None:
    return booking.stage or _STAGES.get(booking.status)


def call_of(booking: BookingRow, zone: ZoneInfo) -> Call | None:
    call = booking.facts.visit.call if booking.stage else None
    return Call(charger_id=call.charger_id or "", at=in_zone(call.at, zone)) if call else None


def _promise(session: Session | None) -> object:
    """What the driver must be told of when it changes. A forecast that shifts is not."""
    return session and (session.place if session.firm else session.last_start)
