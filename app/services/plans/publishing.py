"""Publishes a plan only if what it was made from still stands, and otherwise makes it again."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import TypeVar

from sqlalchemy import select

from app.domain.plan import Rejection, Session
from app.domain.station import Method
from app.domain.time import NOISE, minutes
from app.planning.outcome import Outcome
from app.services.context import Caller, Service
from app.services.ledger import Ledger, editing, find_station
from app.services.plans.snapshot import Snapshot, has_begun
from app.storage.database import Transaction, in_batches
from app.storage.tables import BookingRow, StationRow

T = TypeVar("T")

_TRIES_WITHOUT_THE_LOCK = 3


@dataclass(frozen=True)
class Draft:
    """A checked plan that is not yet stored."""

    snapshot: Snapshot
    outcome: Outcome
    whole: bool = False
    """It covers every booking that may move."""
    held: Mapping[str | None, Session] = field(default_factory=dict)
    """The sessions that it replaces, by booking id."""
    seconds: float = 0.0


def decide(
    service: Service,
    caller: Caller,
    station_id: str,
    read: Callable[[Transaction, StationRow, datetime], Snapshot],
    think: Callable[[Snapshot, bool], Draft],
    store: Callable[[Ledger, Draft], T],
) -> T:
    """Read, think with no transaction open, and store if nothing has changed meanwhile.

    At a station that never keeps still, the last try holds the lock throughout. `think` is then
    told to hurry.
    """
    for _ in range(_TRIES_WITHOUT_THE_LOCK):
        with service.database.read() as db:
            seen = read(db, find_station(db, caller, station_id), service.clock())
        draft = think(seen, False)
        with editing(service, caller, station_id) as ledger:
            if still_stands(ledger, draft):
                return store(ledger, draft)
    with editing(service, caller, station_id) as ledger:
        return store(ledger, think(read(ledger.db, ledger.row, ledger.now), True))


def still_stands(ledger: Ledger, draft: Draft) -> bool:
    """Nothing was stored since the snapshot, and the clock has overtaken none of its moves."""
    if ledger.row.revision != draft.snapshot.revision:
        return False
    station, now = ledger.station, minutes(ledger.now)
    grid = station.grid(now)
    for new in draft.outcome.sessions:
        old = draft.held.get(new.booking_id)
        if old and old.place == new.place:
            continue
        if old and has_begun("confirmed", old.hold[0], station, now):
            return False
        if old and old.place[:2] == new.place[:2]:
            continue
        if new.hold[0] < grid.minute(grid.floor(now)) - NOISE:
            return False
        then, freeze = draft.snapshot.situation.now or now, station.policy.freeze_minutes
        if old and then + freeze < old.hold[0] <= now + freeze:
            return False
    return True


def publish(
    ledger: Ledger,
    draft: Draft,
    answers: Sequence[Session | Rejection],
    cause: str,
    method: Method | None = None,
) -> None:
    """Store the answers. `cause` is why a confirmed booking's hold moves or is lost."""
    changed = {a.booking_id: a for a in answers if method or a != draft.held.get(a.booking_id)}
    for batch in in_batches(changed):
        rows = ledger.db.scalars(select(BookingRow).where(BookingRow.id.in_(batch)))
        for booking in sorted(rows, key=lambda row: row.serial):
            booking.method = method or booking.method
            store_answer(ledger, booking, changed[booking.id], cause)


def store_answer(
    ledger: Ledger, booking: BookingRow, answer: Session | Rejection, cause: str
) -> None:
    if isinstance(answer, Session):
        own_cause = {"pending": "It was given a hold.", "displaced": "Room appeared for it."}
        ledger.record(booking, "confirmed", answer, own_cause.get(booking.status, cause))
    elif booking.status == "pending":
        ledger.record(booking, "rejected", answer, answer.detail)
    elif booking.status == "confirmed" or answer.reason != "in_the_past":
        ledger.record(booking, "displaced", answer, f"{cause} {answer.detail}")
