"""Which connection a charger has, and the commands that wait for it, in whichever process."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from sqlalchemy import bindparam, select, update

from app.domain.yard.remote import Answer
from app.services.alerts import clear_alert
from app.services.chargers.commands import alert_of_failed_stop, review
from app.services.chargers.faults import charger_row
from app.services.context import ANYONE, Service
from app.services.ledger import editing
from app.storage.connection import signals
from app.storage.rows.charge_points import ChargePointRow
from app.storage.rows.chargers import ChargerRow, TransactionRow
from app.storage.rows.remote import RemoteRow
from app.storage.tables import AlertRow, BookingRow

LEASE = timedelta(minutes=10)
"""The connections of a process that has died count as lost after this long at most."""

# A charger that is back within this time was never lost.
_GRACE = timedelta(seconds=3)
_WAITING = (
    select(
        TransactionRow.serial,
        TransactionRow.charger_id,
        TransactionRow.name,
        TransactionRow.started_at,
        TransactionRow.held_until,
        TransactionRow.limit_expires,
        TransactionRow.stop_expires,
        TransactionRow.has_end,
    )
    .join(
        ChargerRow,
        (ChargerRow.station_id == TransactionRow.station_id)
        & (ChargerRow.charger_id == TransactionRow.charger_id),
    )
    .where(
        ChargerRow.link == bindparam("link"),
        (TransactionRow.limit_expires > bindparam("now"))
        | (TransactionRow.stop_expires > bindparam("now")),
    )
    .order_by(TransactionRow.serial)
)
_ASKED = (
    select(
        RemoteRow.deed,
        RemoteRow.serial,
        RemoteRow.charger_id,
        TransactionRow.name,
        RemoteRow.asked_at,
        RemoteRow.tag,
    )
    .join(
        ChargerRow,
        (ChargerRow.station_id == RemoteRow.station_id)
        & (ChargerRow.charger_id == RemoteRow.charger_id),
    )
    .join(BookingRow, BookingRow.id == RemoteRow.booking_id)
    .outerjoin(TransactionRow, TransactionRow.serial == RemoteRow.transaction)
    .where(
        ChargerRow.link == bindparam("link"),
        RemoteRow.answer.is_(None),
        RemoteRow.expires_at > bindparam("now"),
        ((RemoteRow.deed == "stop") & TransactionRow.steered & TransactionRow.ended_at.is_(None))
        | (
            RemoteRow.transaction.is_(None)
            & (BookingRow.stage == "called")
            & (BookingRow.charger_id == RemoteRow.charger_id)
        ),
    )
)
_HELD = select(ChargerRow.charger_id).filter_by(link=bindparam("link"))


class Command(NamedTuple):
    kind: Literal["hold", "release", "stop", "start"]
    serial: int
    """Of the transaction, and so the same for a hold and its release."""
    charger_id: str
    transaction_id: str
    started_at: datetime
    held_until: datetime | None
    is_remote: bool = False
    """A person asked for it. `serial` and `started_at` are then those of their request."""
    tag: str | None = None


class Running(NamedTuple):
    name: str
    started_at: datetime
    heard_at: datetime
    kwh: float | None
    card: str | None
    """Known only if it is its booking's own."""


def connect(service: Service, station_id: str, charger_ids: Sequence[str], link: str) -> None:
    """An older connection is told, so that it closes."""
    with editing(service, ANYONE, station_id) as ledger:
        for charger_id in charger_ids:
            row = charger_row(ledger, charger_id)
            if row.link:
                signals.send(ledger.db, row.link)
            row.link, row.alive_until = link, ledger.now + LEASE
            clear_alert(ledger, "charger_offline", charger_id)


def renew(service: Service, link: str) -> None:
    _lasts(service, link, LEASE)


def disconnect(service: Service, link: str) -> None:
    _lasts(service, link, _GRACE)


def _lasts(service: Service, link: str, time: timedelta) -> None:
    with service.database.write() as db:
        lease = update(ChargerRow).filter_by(link=link).values(alive_until=service.clock() + time)
        db.connection().execute(lease)


def is_newest(service: Service, link: str) -> bool:
    return bool(service.database.glance(_HELD, link=link))


def waiting_commands(service: Service, link: str) -> list[Command]:
    now, commands = service.clock(), []
    for row in service.database.glance(_WAITING, link=link, now=now):
        serial, charger_id, name, started_at, held_until, limit_expires, stop_expires, is_over = row
        about = serial, charger_id, name, started_at, held_until
        if stop_expires and stop_expires > now and not is_over:
            commands.append(Command("stop", *about))
        if limit_expires and limit_expires > now:
            commands.append(Command("hold" if held_until else "release", *about))
    for deed, serial, charger_id, name, at, tag in service.database.glance(
        _ASKED, link=link, now=now
    ):
        commands.append(Command(deed, serial, charger_id, name or "", at, None, True, tag))
    return commands


def note_answer(service: Service, command: Command, answer: Answer) -> None:
    asked = update(RemoteRow).filter_by(
        serial=command.serial, deed=command.kind, asked_at=command.started_at
    )
    with service.database.write() as db:
        db.execute(asked.values(answer=answer))


def note_limit(service: Service, station_id: str, command: Command, accepted: bool) -> None:
    """A car that cannot be held back is charging."""
    with editing(service, ANYONE, station_id) as ledger:
        row = ledger.db.get(TransactionRow, command.serial)
        if row and row.held_until == command.held_until:
            row.limit_expires = None
            if command.kind == "hold" and not accepted:
                row.may_wait, row.held_until = False, None
                review(ledger, row)


def limit_again(service: Service, station_id: str, link: str) -> None:
    """A charger that has booted may have forgotten its limits."""
    held = select(TransactionRow).where(
        TransactionRow.station_id == station_id,
        TransactionRow.charger_id.in_(select(ChargerRow.charger_id).filter_by(link=link)),
        TransactionRow.held_until > service.clock(),
    )
    if service.database.glance(held.with_only_columns(TransactionRow.serial)):
        with editing(service, ANYONE, station_id) as ledger:
            for row in ledger.db.scalars(held):
                row.limit_expires = row.held_until


def note_failed_stop(service: Service, station_id: str, command: Command) -> None:
    with editing(service, ANYONE, station_id) as ledger:
        row = ledger.db.get(TransactionRow, command.serial)
        if row and row.stop_due and not row.has_end:
            alert_of_failed_stop(ledger, row)


def clear_failed_stops(service: Service, station_id: str) -> None:
    """Of the chargers on which no car is to be stopped any longer."""
    due = select(TransactionRow.charger_id).filter_by(
        station_id=station_id, stop_due=True, has_end=False, ended_at=None
    )
    alerts = select(AlertRow.subject).filter_by(station_id=station_id, type="stop_failed")
    over = alerts.where(AlertRow.subject.not_in(due))
    if service.database.glance(over):
        with editing(service, ANYONE, station_id) as ledger:
            for charger_id in ledger.db.scalars(over).all():
                clear_alert(ledger, "stop_failed", charger_id)


def running_transactions(
    service: Service, station_id: str, charger_ids: Sequence[str]
) -> dict[str, Running]:
    """By charger."""
    query = (
        select(TransactionRow, BookingRow.terms, RemoteRow.tag)
        .outerjoin(BookingRow, BookingRow.id == TransactionRow.booking_id)
        .outerjoin(
            RemoteRow,
            (RemoteRow.booking_id == BookingRow.id)
            & (RemoteRow.transaction == TransactionRow.serial),
        )
        .where(TransactionRow.station_id == station_id, TransactionRow.charger_id.in_(charger_ids))
        .where(TransactionRow.ended_at.is_(None), ~TransactionRow.has_end)
        .order_by(TransactionRow.started_at)
    )
    with service.database.read() as db:
        return {
            row.charger_id: Running(
                row.name,
                row.started_at,
                row.heard_at,
                row.last_kwh or row.first_kwh,
                (tag or terms.id_tag) if terms and row.steered else None,
            )
            for row, terms, tag in db.execute(query)
        }


def read_charge_point(service: Service, station_id: str, identity: str) -> str | None:
    query = select(ChargePointRow.state).filter_by(station_id=station_id, identity=identity)
    return next((each.state for each in service.database.glance(query)), None)


def keep_charge_point(service: Service, station_id: str, identity: str, state: str) -> None:
    with service.database.write() as db:
        db.merge(ChargePointRow(station_id=station_id, identity=identity, state=state))
