"""Sends one message of the outbox. After a kill it may go twice, under the same Message-ID."""

import logging
from collections.abc import Callable
from datetime import timedelta
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime, parseaddr
from functools import partial

from sqlalchemy import select

from app.domain.driver_link import PREFIX
from app.domain.messages import CHANNELS, digest_of
from app.formats.exports.driver import calendar_entry
from app.outbound.calls import CallFailed
from app.outbound.messages.gateways import Undeliverable, send_mail, send_text
from app.outbound.outbox import Outbox, attempt, note_failure, note_success
from app.services.context import Service
from app.services.drivers.showing import get_view
from app.services.messages import words
from app.services.messages.limits import obstacle
from app.services.messages.outbox import channels_of
from app.storage.database import Transaction
from app.storage.rows.messages import MessageRow
from app.storage.tables import BookingRow, StationRow

logger = logging.getLogger(__name__)

_FIRST_WAIT_SECONDS = 5
_WITH_CALENDAR = ("confirmed", "changed")
# Folded at the usual width, a long link in a header would be encoded, and then not be followed.
_HEADERS = SMTP.clone(max_line_length=900)


def deliver(service: Service, message_id: str, lease: str) -> None:
    leased = select(MessageRow).filter_by(id=message_id, lease=lease).with_for_update()
    with service.database.write() as db:
        row = db.scalar(leased.filter_by(outcome=None))
        if not (send := row and _prepare(service, db, row)):
            return
    failure = attempt(send)
    with service.database.write() as db:
        if not (row := db.scalar(leased)):
            return
        now, row.lease = service.clock(), None
        if failure is None:
            note_success(row, now)
            row.end("sent", now)
            return
        again = note_failure(row, now, failure, _FIRST_WAIT_SECONDS)
        if isinstance(failure, Undeliverable):
            row.end("refused", now)
        elif row.outcome is None:
            row.due_at = min(again, row.stale_at)
    logger.warning("a message to a driver was not sent: %s", failure)


def _prepare(service: Service, db: Transaction, row: MessageRow) -> Callable[[], None] | None:
    """Returns the call that sends it, unless it ends here."""
    now, settings = service.clock(), service.settings
    booking = db.scalar(select(BookingRow).filter_by(id=row.booking_id or ""))
    contact, path = (booking.terms.contact, booking.driver_url) if booking else (None, None)
    address = contact.address(row.channel) if contact else row.test_address
    if now >= row.stale_at or not address or digest_of(address) != row.recipient:
        row.end("stale", now)
        return None
    if outcome := obstacle(db, settings, row, address, now):
        row.end(outcome, now)
        return None
    row.counted_at = row.counted_at or now
    station = db.get_one(StationRow, row.station_id).station
    depot, said = station.name or row.station_id, words.sentences(row.notice)
    links = [words.LINK.format(link=settings.public_url + path)] if path else []
    stop = f"{settings.public_url}{PREFIX}stop/{row.id}"
    if row.channel not in channels_of(settings):
        return _not_set_up
    if row.channel == "phone":
        # Texts are paid for by length.
        earlier = select(MessageRow.id).filter_by(
            booking_id=row.booking_id, recipient=row.recipient, outcome="sent"
        )
        links += [] if db.scalar(earlier.limit(1)) else [words.STOP.format(link=stop)]
        text = "\n".join([f"{depot}: {' '.join(said)}", *links])
        return partial(send_text, settings, address, text)
    mail = EmailMessage(_HEADERS)
    headers = {
        "From": settings.mail_from,
        "To": address,
        "Subject": " ".join(f"{depot}: {said[0].removesuffix('.')}".split()),
        "Date": format_datetime(now),
        # Not its id, which opens the page that stops messages.
        "Message-ID": f"<{digest_of(row.id)}@{parseaddr(settings.mail_from)[1].split('@')[-1]}>",
        "Auto-Submitted": "auto-generated",
        "List-Unsubscribe": f"<{stop}>",
        "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
    }
    for name, value in headers.items():
        mail[name] = value
    place = "\n".join(filter(None, (depot, station.address, station.phone)))
    text = "\n\n".join([" ".join(said), *links, place, words.STOP.format(link=stop)])
    mail.set_content(text, cte="quoted-printable")
    return partial(_mail, service, mail, path if row.notice.kind in _WITH_CALENDAR else None)


def _mail(service: Service, mail: EmailMessage, calendar_of: str | None) -> None:
    if calendar_of:
        # With no name, which a visitor may have typed for a stranger to read.
        booking = get_view(service, calendar_of.removeprefix(PREFIX)).replace(name=None)
        entry = calendar_entry(booking, service.settings.public_url + calendar_of).decode()
        mail.add_attachment(entry, subtype="calendar", filename="charge.ics", cte="base64")
    send_mail(service.settings, mail)


def _not_set_up() -> None:
    raise CallFailed("A worker lacks this channel's settings. Give every process the same.")


# One for each channel, so that a slow mail server delays no text.
MESSAGES = tuple(
    Outbox(
        MessageRow,
        MessageRow.id,
        has_work=MessageRow.channel == channel,
        run=deliver,
        lease=timedelta(minutes=2),
        at_once=4,
    )
    for channel in CHANNELS
)
