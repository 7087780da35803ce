"""Keeps the public page from being used to pester a stranger, or to run up a bill."""

from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, delete, func, select

from app.domain.errors import InvalidInput, NotFound
from app.domain.messages import Contact, Outcome
from app.services.context import Service
from app.settings import Settings
from app.storage.database import Transaction
from app.storage.rows.messages import MessageRow, StoppedAddressRow

DAY = timedelta(days=1)


def may_text(settings: Settings, phone: str) -> bool:
    return phone.startswith(tuple(f"+{code}" for code in settings.text_countries))


def refuse_if_abroad(settings: Settings, contact: Contact | None) -> None:
    if settings.text_url and contact and contact.phone and not may_text(settings, contact.phone):
        codes = ", ".join(f"+{code}" for code in settings.text_countries)
        raise InvalidInput.at("contact.phone", f"texts go only to numbers that begin with {codes}")


def obstacle(
    db: Transaction, settings: Settings, row: MessageRow, address: str, now: datetime
) -> Outcome | None:
    """Why the message may not go. One that is tried again counts once."""
    if db.get(StoppedAddressRow, row.recipient):
        return "stopped"
    if row.channel == "phone" and not may_text(settings, address):
        return "limited"
    if row.counted_at:
        return None
    # Counted apart, so that visitors cannot use up the messages of the apps' drivers.
    same_source = MessageRow.visitor.is_not(None) if row.visitor else MessageRow.visitor.is_(None)
    most = settings.texts_per_day if row.channel == "phone" else settings.mails_per_day
    limits: list[tuple[ColumnElement[bool], int]] = [(same_source, most)]
    if row.visitor:
        limits += [
            (same_source & (MessageRow.recipient == row.recipient), settings.messages_per_address),
            (MessageRow.visitor == row.visitor, settings.messages_per_visitor),
        ]
    today = select(func.count()).where(
        MessageRow.channel == row.channel, MessageRow.counted_at > now - DAY
    )
    is_over = any((db.scalar(today.where(which)) or 0) >= limit for which, limit in limits)
    return "limited" if is_over else None


def is_stopped(service: Service, message_id: str) -> bool:
    with service.database.read() as db:
        return db.get(StoppedAddressRow, _recipient(db, message_id)) is not None


def set_stopped(service: Service, message_id: str, stopped: bool) -> None:
    """For every booking and station, now and later."""
    with service.database.write() as db:
        recipient = _recipient(db, message_id, lock=True)
        db.execute(delete(StoppedAddressRow).filter_by(recipient=recipient))
        if stopped:
            db.add(StoppedAddressRow(recipient=recipient))


def _recipient(db: Transaction, message_id: str, lock: bool = False) -> str:
    query = select(MessageRow.recipient).filter_by(id=message_id)
    found = None
    if message_id.isidentifier():
        found = db.scalar(query.with_for_update() if lock else query)
    if not found:
        raise NotFound("There is no such message.")
    return found
