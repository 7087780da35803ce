"""Tells a station's operators that an app is not hearing of its bookings."""

from contextlib import suppress
from datetime import timedelta

from sqlalchemy import select

from app.domain.addresses import Url
from app.domain.errors import NotFound
from app.services.alerts import clear_alert, raise_alert
from app.services.context import ANYONE, Service
from app.services.ledger import editing
from app.storage.rows.outbox import WebhookRow
from app.storage.tables import AlertRow

# About two minutes of tries, which a receiver's restart does not outlast.
_FAILURES = 7
_LONG_WAIT = timedelta(minutes=10)
# Only its own client can delete a disabled webhook, and that client may be gone.
_DISABLED_IS_SHOWN = timedelta(days=1)


def alert_if_lasting(service: Service, webhook_id: str, station_id: str) -> None:
    """At the station of the event that it has not taken."""
    lasting = select(WebhookRow.id).where(
        WebhookRow.id == webhook_id,
        WebhookRow.due_at.is_(None)
        | (WebhookRow.failures >= _FAILURES)
        | (WebhookRow.due_at > service.clock() + _LONG_WAIT),
    )
    if not service.database.glance(lasting):
        return
    with suppress(NotFound), editing(service, ANYONE, station_id) as ledger:
        # Locked, so that its deletion comes either before this or after the alert.
        query = select(WebhookRow).filter_by(id=webhook_id).with_for_update()
        if row := ledger.db.scalar(query):
            whose = f" of {row.client}" if row.client else ""
            detail = (
                f"The webhook{whose} at {Url.parse(row.url).host} takes no events, so its drivers "
                f"may not hear of changes. Tell whoever runs it. {row.error}"
            )
            until = None if row.due_at else ledger.now + _DISABLED_IS_SHOWN
            raise_alert(ledger, "webhook_failing", webhook_id, detail, until=until)


def clear_alerts(service: Service, webhook_id: str) -> None:
    raised = select(AlertRow.station_id).filter_by(type="webhook_failing", subject=webhook_id)
    for (station_id,) in service.database.glance(raised):
        with suppress(NotFound), editing(service, ANYONE, station_id) as ledger:
            clear_alert(ledger, "webhook_failing", webhook_id)
