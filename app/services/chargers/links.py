"""Which connection a charger has, and the commands that wait for it, in whichever process."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from sqlalchemy import bindparam, select, update

from app.domain.model import same_tag
from app.services.chargers.faults import charger_row
from app.services.chargers.reviewing import review
from app.services.context import ANYONE, Service
from app.services.depot.alerts import clear_alert
from app.services.ledger import editing
from app.storage import signals
from app.storage.chargers import ChargerRow, TransactionRow
from app.storage.tables import BookingRow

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
_HELD = select(ChargerRow.charger_id).filter_by(link=bindparam("link"))


class Command(NamedTuple):
    kind: Literal["hold", "release", "stop"]
    serial: int
    """Of the transaction, and so the same for a hold and its release."""
    charger_id: str
    transaction_id: str
    started_at: datetime
    held_until: datetime | None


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
        serial, charger_id, name, started_at, held_until, limit_expires, stop_expires = row
        about = serial, charger_id, name, started_at, held_until
        if stop_expires and stop_expires > now:
            commands.append(Command("stop", *about))
        if limit_expires and limit_expires > now:
            commands.append(Command("hold" if held_until else "release", *about))
    return commands


def note_answer(service: Service, station_id: str, command: Command, accepted: bool) -> None:
    """A car that cannot be held back is charging."""
    with editing(service, ANYONE, station_id) as ledger:
        if (row := ledger.db.get(TransactionRow, command.serial)) is None:
            return
        if command.kind == "stop":
            row.stop_expires = None
        elif row.held_until == command.held_until:
            row.limit_expires = None
            if command.kind == "hold" and not accepted:
                row.may_wait, row.held_until = False, None
                review(ledger, row)


def charger_of(
    service: Service, station_id: str, charger_ids: Sequence[str], transaction_id: str
) -> str | None:
    """For a message that names its transaction and not its connector."""
    query = select(TransactionRow.charger_id).filter_by(station_id=station_id, name=transaction_id)
    found = service.database.glance(query.where(TransactionRow.charger_id.in_(charger_ids)))
    return found[0].charger_id if found else None


def unnamed_transaction(
    service: Service,
    station_id: str,
    charger_ids: Sequence[str],
    tag: str | None,
    meter_kwh: float | None,
    by_card: bool,
) -> tuple[str, str] | None:
    """(charger, name) of what a charger ends without having learnt its name, if that is clear."""
    query = (
        select(TransactionRow, BookingRow.terms)
        .outerjoin(BookingRow, BookingRow.id == TransactionRow.booking_id)
        .where(TransactionRow.station_id == station_id, TransactionRow.charger_id.in_(charger_ids))
        .order_by(TransactionRow.started_at.desc(), TransactionRow.serial.desc())
        .limit(5 * len(charger_ids))
    )
    latest, fitting = set[str](), []
    with service.database.read() as db:
        for row, terms in db.execute(query):
            if row.has_end and meter_kwh and row.last_kwh == meter_kwh:
                return row.charger_id, row.name
            card = terms.id_tag if terms and row.steered else None
            follows = meter_kwh is None or meter_kwh >= (row.first_kwh or 0)
            if follows and not row.has_end and row.charger_id not in latest:
                if same_tag(tag, card):
                    return row.charger_id, row.name
                if not (by_card or (tag and card)):
                    fitting.append((row.charger_id, row.name))
            latest.add(row.charger_id)
    return fitting[0] if len(fitting) == 1 else None
