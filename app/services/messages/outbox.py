"""Queues messages in the transaction that makes them true, so that none is lost or comes early."""

import secrets
from collections.abc import Container, Iterable
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from sqlalchemy import select

from app.domain.messages import CHANNELS, Channel, Contact, Kind, Notice, Told, digest_of
from app.services.messages import news
from app.settings import Settings
from app.storage.connection import signals
from app.storage.database import Transaction
from app.storage.rows import outbox
from app.storage.rows.messages import MessageRow
from app.storage.tables import BookingRow

_URGENT, _USUAL = timedelta(minutes=15), timedelta(hours=12)
_OF_THE_MOMENT: tuple[Kind, ...] = (
    "turn",
    "no_turn",
    "called",
    "recalled",
    "trouble",
    "cut_short",
    "move",
    "test",
)
_REMINDERS = ("reminder", "leave_by")
# Nobody needs reminding of what they have only just booked.
_STILL_IN_MIND = timedelta(hours=1)


def channels_of(settings: Settings) -> list[Channel]:
    """Those that are set up."""
    urls = settings.smtp_url, settings.text_url
    return [channel for channel, url in zip(CHANNELS, urls, strict=True) if url]


def addresses_of(settings: Settings, contact: Contact | None) -> dict[Channel, str]:
    return {
        channel: address
        for channel in channels_of(settings)
        if contact and (address := contact.address(channel))
    }


def tell_all(
    db: Transaction,
    settings: Settings,
    bookings: Iterable[BookingRow],
    already_told: Container[str],
    zone: ZoneInfo,
    now: datetime,
) -> None:
    """The same news of many days of a series is sent once, for the first of them."""
    said = set[object]()
    for booking in sorted(bookings, key=lambda each: each.day):
        subject = booking.series_id or booking.id, booking.status
        is_repeat = subject in said or booking.id in already_told
        quietly = is_repeat and booking.status in ("confirmed", "cancelled")
        _tell(db, settings, booking, zone, now, quietly)
        said.add(subject)


def _tell(
    db: Transaction,
    settings: Settings,
    booking: BookingRow,
    zone: ZoneInfo,
    now: datetime,
    quietly: bool,
) -> None:
    """After any change of a booking. What is newer takes the place of what is still unsent."""
    addresses = addresses_of(settings, booking.terms.contact)
    if not addresses or booking.status == "pending":
        return
    to = [digest_of(each) for each in addresses.values()]
    told = booking.told if booking.told and booking.told.to == to else Told(to=to)

    def queue(notice: Notice, due_at: datetime, stale_at: datetime | None = None) -> None:
        for channel, address in addresses.items():
            row = new_message(db, booking.station_id, channel, address, notice, due_at)
            row.booking_id, row.visitor = booking.id, booking.visitor
            row.stale_at = stale_at or row.stale_at

    notice = news.standing(db, booking, told, zone)
    if news.is_news(notice, told.last):
        _drop_unsent(db, booking, now, reminders=False)
        # Each day that was said to be lost must be said to be back.
        was_lost = told.last and told.last.kind in ("displaced", "rejected")
        quietly = quietly and not (was_lost and notice.kind == "confirmed")
        if not (quietly or news.goes_without_saying(notice, told.last)):
            queue(notice, now)
        told = told.replace(last=notice, cut_short_at=booking.facts.visit.cut_short_at)
    is_done = booking.status == "completed" and (told.is_done or notice.kind == "done")
    ahead = news.ahead(booking)
    if (reminder := ahead.notice if ahead else None) != told.ahead:
        _drop_unsent(db, booking, now, reminders=True)
        if ahead and (ahead.notice.kind == "leave_by" or ahead.due_at > now + _STILL_IN_MIND):
            queue(ahead.notice, max(ahead.due_at, now), ahead.stale_at)
    if (told := told.replace(ahead=reminder, is_done=is_done)) != booking.told:
        booking.told = told


def new_message(
    db: Transaction, station_id: str, channel: Channel, address: str, notice: Notice, at: datetime
) -> MessageRow:
    row = MessageRow(
        id=f"drv_{secrets.token_hex(8)}",  # The log hides what begins so.
        station_id=station_id,
        channel=channel,
        recipient=digest_of(address),
        notice=notice,
        due_at=at,
        stale_at=at + (_URGENT if notice.kind in _OF_THE_MOMENT else _USUAL),
    )
    db.add(row)
    signals.send(db, outbox.DUE)
    return row


def _drop_unsent(db: Transaction, booking: BookingRow, now: datetime, reminders: bool) -> None:
    """A receipt stays true."""
    unsent = select(MessageRow).filter_by(booking_id=booking.id, outcome=None)
    for row in db.scalars(unsent.with_for_update()).all():
        if (row.notice.kind in _REMINDERS) != reminders or row.notice.kind == "done":
            continue
        if row.counted_at:
            row.end("stale", now)
        else:
            db.delete(row)
