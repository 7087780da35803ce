"""How mail and texts are doing, and a test of them."""

from collections import Counter
from datetime import datetime

from sqlalchemy import select

from app.domain.messages import CHANNELS, Channel, ChannelState, Contact, Notice
from app.services.context import Caller, Service
from app.services.ledger import find_station
from app.services.messages.limits import DAY, refuse_if_abroad
from app.services.messages.outbox import addresses_of, channels_of, new_message
from app.storage.database import Transaction
from app.storage.rows.messages import MessageRow


def channel_states(service: Service, caller: Caller, station_id: str) -> list[ChannelState]:
    with service.database.read() as db:
        find_station(db, caller, station_id)
        on, now = channels_of(service.settings), service.clock()
        return [_state(db, station_id, each, each in on, now) for each in CHANNELS]


def _state(
    db: Transaction, station_id: str, channel: Channel, is_on: bool, now: datetime
) -> ChannelState:
    own = select(MessageRow).filter_by(station_id=station_id, channel=channel)
    tried = own.where(MessageRow.last_attempt_at.is_not(None))
    latest = db.scalar(tried.order_by(MessageRow.last_attempt_at.desc()).limit(1))
    recent = own.where(MessageRow.stale_at > now - DAY)
    rows = db.execute(
        recent.with_only_columns(
            MessageRow.outcome, MessageRow.ended_at, MessageRow.due_at, MessageRow.counted_at
        )
    ).all()
    error = latest.error if latest and is_on else None
    return ChannelState(
        channel=channel,
        status="failing" if error else "off" if not is_on else "working" if latest else "untried",
        error=error,
        last_attempt_at=latest.last_attempt_at if latest else None,
        waiting=sum(bool(due and (counted or due <= now)) for _, _, due, counted in rows),
        last_day=Counter(end for end, at, _, _ in rows if end and at and at > now - DAY),
    )


def send_test(service: Service, caller: Caller, station_id: str, contact: Contact) -> None:
    refuse_if_abroad(service.settings, contact)
    addresses = addresses_of(service.settings, contact)
    with service.database.write() as db:
        find_station(db, caller, station_id, lock=True)
        for channel, address in addresses.items():
            test = Notice(kind="test")
            row = new_message(db, station_id, channel, address, test, service.clock())
            row.test_address = address
    for channel in CHANNELS:
        if contact.address(channel) and channel not in addresses:
            caller.warn(f"Nothing is sent to that {channel}, since its channel is not set up.")
