"""One fetch of a station's prices, and what follows from it."""

import logging
from contextlib import suppress
from datetime import datetime, timedelta

from sqlalchemy import select, true

from app.domain.errors import NotFound
from app.domain.tariff import Price
from app.formats.reading import Reading
from app.logs import fields
from app.outbound.calls import CallFailed
from app.outbound.outbox import Outbox, attempt, note_failure, note_success
from app.outbound.prices.providers import Fetch
from app.outbound.prices.shared_calls import NotYet, SharedCalls
from app.services.alerts import clear_alert, raise_alert
from app.services.context import ANYONE, Service
from app.services.depot.prices.price_feeds import is_overdue, next_deadline, priced_from
from app.services.depot.prices.prices import store_prices
from app.services.ledger import Ledger, editing
from app.storage.connection import signals
from app.storage.rows.outbox import PriceFeedRow
from app.storage.rows.prices import prices_in
from app.storage.tables import StationRow

logger = logging.getLogger(__name__)

SECONDS = 30
_FIRST_WAIT_SECONDS = 10
# At most 96 fetches a day, as aWATTar allows 100.
_USUAL_WAIT, _WAIT_WHILE_AWAITED = timedelta(hours=1), timedelta(minutes=15)
_AWAITED_FOR = timedelta(hours=6)


def fetch_prices(service: Service, station_id: str, lease: str) -> None:
    leased = PriceFeedRow.station_id == station_id, PriceFeedRow.lease == lease
    query = select(StationRow.station, PriceFeedRow).join(PriceFeedRow).where(*leased)
    with service.database.read() as db:
        if not (found := db.execute(query).first()):
            return
    station, feed = found
    assert station.price_feed
    calls = SharedCalls(service, SECONDS, station.price_feed, feed)
    fetch = Fetch(calls, station, station.price_feed, feed.token, service.clock())
    read = list[Reading[list[Price]]]()
    failure = attempt(lambda: read.append(fetch.prices()))
    # The station may have been deleted meanwhile.
    with suppress(NotFound), editing(service, ANYONE, station_id) as ledger:
        if row := ledger.db.scalar(select(PriceFeedRow).where(*leased).with_for_update()):
            _store(ledger, row, failure or read[0], calls.asked_at)


def _store(
    ledger: Ledger,
    row: PriceFeedRow,
    outcome: Reading[list[Price]] | CallFailed,
    asked_at: datetime,
) -> None:
    now, station, retry_at = ledger.now, ledger.station, None
    assert station.price_feed
    if isinstance(outcome, NotYet):
        retry_at = outcome.until
    elif isinstance(outcome, CallFailed):
        turn = asked_at + timedelta(seconds=station.price_feed.seconds_between_requests)
        retry_at = max(note_failure(row, now, outcome, _FIRST_WAIT_SECONDS), turn)
        logger.warning(
            "no prices were fetched: %s", outcome, extra=fields(station_id=row.station_id)
        )
    else:
        note_success(row, now)
        row.warnings = outcome.report.warnings
        _store_news(ledger, outcome.value)
    reach, deadline = priced_from(ledger.db, ledger.row, now), next_deadline(station, now)
    if row.last_attempt_at:
        _alert_if_overdue(ledger, row, reach)
    wait = _WAIT_WHILE_AWAITED if is_overdue(station, reach, now + _AWAITED_FOR) else _USUAL_WAIT
    # From the request, so that stations which have shared one stay in step.
    row.due_at, row.lease, row.at_once = retry_at or asked_at + wait, None, False
    if is_overdue(station, reach, deadline):
        row.due_at = min(row.due_at, deadline)  # A last try, and else the alert on time.
    signals.send(ledger.db, signals.FEED)  # For a request that waits.


def _store_news(ledger: Ledger, prices: list[Price]) -> None:
    """Most fetches bring nothing new, and then the station is not planned again."""
    span = prices[0].span[0], prices[-1].span[1]
    stored = prices_in(ledger.db, ledger.row.id, span, ledger.station.zone)
    known = {(each.span, each.price) for each in stored}
    if news := [each for each in prices if (each.span, each.price) not in known]:
        store_prices(ledger, news)


def _alert_if_overdue(ledger: Ledger, row: PriceFeedRow, reach: datetime | None) -> None:
    if not is_overdue(ledger.station, reach, ledger.now):
        clear_alert(ledger, "prices_overdue", "")
        return
    lack = f"from {reach:%Y-%m-%d %H:%M}" if reach else "for now"
    cause = row.error or "The feed answers, but does not have them yet."
    detail = f"There are no dated prices {lack}, so the tariff's own apply. {cause}"
    raise_alert(ledger, "prices_overdue", "", detail)


FETCHING = Outbox(
    PriceFeedRow,
    PriceFeedRow.station_id,
    has_work=true(),
    run=fetch_prices,
    lease=timedelta(seconds=SECONDS + 15),
    at_once=16,
)
