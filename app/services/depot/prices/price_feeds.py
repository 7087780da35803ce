"""A station's price feed: what is stored of it, and its state. `outbound` does the fetching."""

from datetime import datetime, time, timedelta

from app.domain.addresses import Url, refuse_private
from app.domain.errors import Flaw, InvalidInput, NotFound
from app.domain.price_feed import PriceFeed, PriceFeedState
from app.domain.station import Station
from app.domain.time import DAY, gaps_between, in_zone, instant_at, minutes
from app.formats.reading import ReadOptions
from app.services.alerts import clear_alert
from app.services.context import Caller, Service
from app.services.ledger import Ledger, editing, find_station
from app.storage.connection import signals
from app.storage.database import Transaction
from app.storage.rows import outbox
from app.storage.rows.outbox import PriceFeedRow
from app.storage.rows.prices import prices_in
from app.storage.tables import StationRow

# A market's day ends at 23:00 in London and Lisbon.
_DAY_IS_PRICED_AT = time(22)
_CURRENCIES = {"energinet": ("EUR", "DKK"), "octopus": ("GBP",)}


def follow_feed(ledger: Ledger, old: Station | None) -> None:
    """After the station was made or changed."""
    db, new, before = ledger.db, ledger.station, old.price_feed if old else None
    if not (before or new.price_feed):
        return
    row = db.get(PriceFeedRow, ledger.row.id, with_for_update=True)
    if not (feed := new.price_feed):
        db.delete(row)
        clear_alert(ledger, "prices_overdue", "")
        return
    kept = row.token if row and before and before.server == feed.server else ""
    token = kept if feed.token is None else feed.token.get_secret_value()
    check_feed(ledger.service, ledger.caller, new, token)
    if row and old and row.token == token and _as_it_is_fetched(old) == _as_it_is_fetched(new):
        return
    if row is None:
        db.add(row := PriceFeedRow(station_id=ledger.row.id))
    row.token, row.failures, row.error, row.warnings = token, 0, None, []
    # Many stations may be set up in one go, and each then waits for its turn.
    _make_due(ledger, row, at_once=before is not None)


def _as_it_is_fetched(station: Station) -> object:
    feed, tariff = station.price_feed, station.tariff
    return feed and feed.model_dump(), station.timezone, tariff.currency, tariff.tax_percent


def check_feed(service: Service, caller: Caller, station: Station, kept: str = "") -> None:
    if not (feed := station.price_feed):
        return
    read_options(feed)
    caller.warn(*feed.doubts)
    if feed.url:
        check_address(service, caller, "price_feed.url", feed.url)
    if feed.needs_token and not (feed.token or kept):
        raise InvalidInput.at(
            "price_feed.token", "this feed needs one; a stored token never goes to another server"
        )
    theirs, ours = _CURRENCIES.get(feed.provider, ("EUR",)), station.tariff.currency
    # ENTSO-E and a file each name their own currency.
    if feed.provider not in ("entsoe", "url") and ours not in theirs and not feed.exchange_rate:
        cure = f"say what one {theirs[0]} is worth in {ours}"
        raise InvalidInput.at("price_feed.exchange_rate", f"the prices are in {theirs[0]}; {cure}")


def check_address(service: Service, caller: Caller, field: str, address: str) -> None:
    """What can be told without a look-up. Each call checks again."""
    settings, host = service.settings, Url.parse(address).host
    try:
        if not settings.allow_private_urls:
            refuse_private(host)
    except ValueError as error:
        raise InvalidInput.at(field, str(error)) from None
    if not settings.may_call(host):
        caller.warn(f"{host} is not among CHARGESLOT_OUTBOUND_HOSTS, so it will not be called.")


def read_options(feed: PriceFeed) -> ReadOptions:
    own: dict[str, object] = {"area": feed.area} if feed.provider == "url" else {}
    try:
        return ReadOptions.parse({**own, "exchange_rate": feed.exchange_rate, **feed.options})
    except InvalidInput as error:
        placed = (Flaw(each.message, f"price_feed.options.{each.field}") for each in error.flaws)
        raise InvalidInput(*placed) from None


def fetch_now(service: Service, caller: Caller, station_id: str) -> None:
    with editing(service, caller, station_id) as ledger:
        _make_due(ledger, _find(ledger.db, station_id, lock=True), at_once=True)


def _make_due(ledger: Ledger, row: PriceFeedRow, at_once: bool) -> None:
    """A fetch that is under way loses its lease, as it may be of the feed as it was."""
    row.due_at, row.lease, row.at_once = ledger.now, None, at_once
    signals.send(ledger.db, outbox.DUE)


def get_state(service: Service, caller: Caller, station_id: str) -> PriceFeedState:
    with service.database.read() as db:
        station, now = find_station(db, caller, station_id), service.clock()
        row, zone = _find(db, station_id), station.station.zone
        reach = priced_from(db, station, now)
        next_at = row.due_at if row.due_at and row.due_at > now and not row.lease else None
        feed, is_idle = station.station.price_feed, next_at and row.last_attempt_at
        return PriceFeedState(
            status="fetching" if not is_idle else "failing" if row.error else "ok",
            has_token=bool(row.token),
            last_attempt_at=row.last_attempt_at and in_zone(row.last_attempt_at, zone),
            last_success_at=row.last_success_at and in_zone(row.last_success_at, zone),
            next_attempt_at=next_at and in_zone(next_at, zone),
            failures=row.failures,
            error=row.error,
            warnings=[*(feed.doubts if feed else []), *row.warnings],
            priced_until=reach,
            overdue=is_overdue(station.station, reach, now),
        )


def _find(db: Transaction, station_id: str, lock: bool = False) -> PriceFeedRow:
    if row := db.get(PriceFeedRow, station_id, with_for_update=lock or None):
        return row
    raise NotFound(f"Station '{station_id}' has no price_feed. PUT /stations/{{id}} gives it one.")


def priced_from(db: Transaction, row: StationRow, now: datetime) -> datetime | None:
    """Where the first gap in its dated prices begins, within a week. None if that is now."""
    week = minutes(now), minutes(now) + 7 * DAY
    prices = prices_in(db, row.id, week, row.station.zone)
    gaps = gaps_between((each.span for each in prices), week)
    reach = gaps[0][0] if gaps else week[1]
    return instant_at(reach, row.station.zone) if reach > week[0] else None


def next_deadline(station: Station, now: datetime) -> datetime:
    """When the prices of one more day are overdue."""
    assert station.price_feed
    today = datetime.combine(
        now.astimezone(station.zone), station.price_feed.deadline, station.zone
    )
    return today if now < today else today + timedelta(days=1)


def is_overdue(station: Station, reach: datetime | None, now: datetime) -> bool:
    needed = datetime.combine(next_deadline(station, now), _DAY_IS_PRICED_AT, station.zone)
    return reach is None or reach < needed
