"""Publishes a plan only if what it was made from still stands, and otherwise makes it again."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from typing import TypeVar

from sqlalchemy import select

from app.domain.errors import Unavailable
from app.domain.plan import Rejection, Session
from app.domain.time import DAY, NOISE, Span, minutes
from app.planning.allowance import TooLong
from app.planning.outcome import Outcome
from app.services.context import Caller, Service
from app.services.ledger import Ledger, editing, find_station
from app.services.plans.snapshot import Snapshot, has_begun, has_forecasts, snapshot
from app.services.pricing.driver_prices import refusal_of_price
from app.storage.database import Transaction, in_batches
from app.storage.tables import BookingRow, StationRow

T = TypeVar("T")

_TRIES_AT_LEISURE, _MOST_TRIES = 3, 8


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

    At a station that never keeps still, `think` is told to hurry, and holds the lock throughout
    if it needs only a moment. One that needs longer keeps trying without.
    """
    for tries in range(_MOST_TRIES):
        if tries == _TRIES_AT_LEISURE:
            with suppress(TooLong), editing(service, caller, station_id) as ledger:
                seen = read(ledger.db, ledger.row, ledger.now)
                return store(ledger, think(seen.under_the_lock(), True))
        with service.database.read() as db:
            seen = read(db, find_station(db, caller, station_id), service.clock())
        draft = think(seen, tries >= _TRIES_AT_LEISURE)
        with editing(service, caller, station_id) as ledger:
            if still_stands(ledger, draft):
                return store(ledger, draft)
    detail = "The station kept changing while this was worked out. Send the request again."
    raise Unavailable(f"station {station_id} kept changing", detail)


def still_stands(ledger: Ledger, draft: Draft) -> bool:
    """Nothing was stored since the snapshot, and the clock has overtaken none of its moves."""
    if ledger.row.revision != draft.snapshot.revision:
        return False
    station, now = ledger.station, minutes(ledger.now)
    grid = station.grid(now)
    for new in draft.outcome.sessions:
        old = draft.held.get(new.booking_id)
        if not new.firm or (old and old.place == new.place):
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
    ledger: Ledger, draft: Draft, answers: Sequence[Session | Rejection], cause: str
) -> None:
    """Store the answers and the draft's forecasts. `cause` is why a hold moves or is lost."""
    requests, simulated = draft.snapshot.situation.requests, draft.outcome.simulated
    methods = {each.booking_id: each.method for each in requests if each.method_changed}
    retouched = methods.keys() | simulated.keys()
    changed = {
        each.booking_id: each
        for each in (*answers, *draft.outcome.forecasts)
        if each != draft.held.get(each.booking_id) or each.booking_id in retouched
    }
    for booking in rows_of(ledger, changed):
        booking.method = methods.get(booking.id, booking.method)
        booking.simulated = simulated.get(booking.id, booking.simulated)
        store_answer(ledger, booking, changed[booking.id], cause)


def shift_forecasts(ledger: Ledger, within: Span) -> None:
    """Of the shared bookings in this time, now that something around them has changed."""
    if has_forecasts(ledger.row, ledger.now):
        seen = snapshot(ledger.db, ledger.row, [], ledger.now, within)
        shifted = {each.booking_id: each for each in seen.planner.forecast(seen.situation)}
        for booking in rows_of(ledger, shifted):
            ledger.record(booking, "confirmed", shifted[booking.id], "Its forecast shifted.")


def shift_forecasts_around(ledger: Ledger, time: datetime) -> None:
    shift_forecasts(ledger, (minutes(time) - DAY / 2, minutes(max(time, ledger.now)) + DAY / 2))


def rows_of(ledger: Ledger, ids: Iterable[str | None]) -> list[BookingRow]:
    batches = (select(BookingRow).where(BookingRow.id.in_(batch)) for batch in in_batches(ids))
    rows = (row for query in batches for row in ledger.db.scalars(query))
    return sorted(rows, key=lambda row: row.serial)


def store_answer(
    ledger: Ledger, booking: BookingRow, answer: Session | Rejection, cause: str
) -> None:
    if isinstance(answer, Session) and booking.status == "pending":
        answer = refusal_of_price(ledger.db, ledger.station, booking, answer) or answer
    if isinstance(answer, Session):
        given = "It was given a hold." if answer.firm else "It was given a share of the chargers."
        own_cause = {"pending": given, "displaced": "Room appeared for it."}
        ledger.record(booking, "confirmed", answer, own_cause.get(booking.status, cause))
    elif booking.status == "pending":
        ledger.record(booking, "rejected", answer, answer.detail)
    elif booking.status == "confirmed" or answer.reason != "in_the_past":
        ledger.record(booking, "displaced", answer, f"{cause} {answer.detail}")
