"""Making, changing and reading stations."""

import math
from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError

from app.domain.doubts import station_doubts
from app.domain.errors import Conflict, InvalidInput, NotFound, Unavailable
from app.domain.revision import revised
from app.domain.station import Station
from app.domain.time import in_zone, localize
from app.planning.standalone import load_queue
from app.services.alerts import clear_alert, read_alerts
from app.services.context import Caller, Service
from app.services.depot.buses.lost_buses import alert_of_lost_buses, first_of, of_removed_chargers
from app.services.depot.consequences import Consequences, try_change
from app.services.depot.prices.price_feeds import check_feed, follow_feed
from app.services.depot.prices.repricing import after_new_station
from app.services.depot.renaming import rename_chargers
from app.services.earnings.demand import note_past_tariff
from app.services.jobs.records import plan_again
from app.services.ledger import Ledger, editing, find_station
from app.services.plans.depots import read_typed
from app.storage.pages import Page, PageRequest, read_page
from app.storage.rows.prices import priced_until
from app.storage.tables import BookingRow, OutageRow, StationRow


class StoredStation(Station):
    id: str


def put_station(
    service: Service,
    caller: Caller,
    station_id: str,
    station: Station,
    renamed: Mapping[str, str] = {},
) -> str:
    """Returns the id of the job that plans it."""
    _check(caller, station_id, station)
    try:
        with service.database.write() as db:
            if db.get(StationRow, station_id) is None:
                row = StationRow(id=station_id, station=_new(caller, station, renamed), revision=0)
                ledger = Ledger(service, db, row, caller)
                db.add(row)
                db.flush()
                follow_feed(ledger, None)
                job_id = plan_again(ledger, "The station was made.")
                ledger.close()
                return job_id
    except IntegrityError:
        pass  # Another request made it just now, so this one is a change.
    with editing(service, caller, station_id) as ledger:
        return _revise(ledger, station, renamed)


def try_station(
    service: Service, caller: Caller, station_id: str, station: Station, renamed: Mapping[str, str]
) -> Consequences:
    _check(caller, station_id, station)
    if not service.database.glance(select(StationRow.id).filter_by(id=station_id)):
        check_feed(service, caller, _new(caller, station, renamed))
        return Consequences(buses=[], displaced=[], conflicts=[])
    change = partial(_revise, sent=station, renamed=renamed)
    return try_change(service, caller, station_id, change)


def _check(caller: Caller, station_id: str, station: Station) -> None:
    if not caller.sees_station(station_id):
        raise NotFound(f"There is no station '{station_id}' among those of this key.")
    if station.policy.method == "shared" and station.policy.no_show_minutes is None:
        raise InvalidInput.at(
            "policy.no_show_minutes",
            "shared needs check-in, so say how long a late car is awaited, such as 60",
        )
    if station.policy.no_show_minutes is not None:
        load_queue()


def _new(caller: Caller, sent: Station, renamed: Mapping[str, str]) -> Station:
    if renamed:
        raise InvalidInput.at("renamed", "the station is new, so it has no charger to rename")
    caller.warn(*station_doubts(station := revised(None, sent, renamed)))
    return station


def _revise(ledger: Ledger, sent: Station, renamed: Mapping[str, str]) -> str:
    rename_chargers(ledger, renamed, sent)
    ledger.caller.warn(*station_doubts(station := revised(ledger.station, sent, renamed)))
    return replace_station(ledger, station, renamed)


def replace_station(ledger: Ledger, station: Station, renamed: Mapping[str, str] = {}) -> str:
    old, currency = ledger.station, ledger.station.tariff.currency
    if station.tariff.currency != currency and priced_until(ledger.db, ledger.row.id) < math.inf:
        raise Conflict(
            f"tariff.currency: the station has dated prices in {currency}. "
            f"Remove them first, with DELETE /stations/{ledger.row.id}/prices."
        )
    ledger.row.station = station
    _forget_unlinked(ledger)
    note_past_tariff(ledger, old)
    follow_feed(ledger, old)
    gone = [
        each.id for each in old.chargers if not (station.charger(each.id) or each.id in renamed)
    ]
    _warn_of_buses(ledger, gone)
    _warn_of_outages(ledger, old, gone)
    _warn_of_shifted_buses(ledger, old)
    alert_of_lost_buses(ledger)
    bookings = select(BookingRow).where(BookingRow.station_id == ledger.row.id)
    if station.timezone != old.timezone:
        for booking in (moved := ledger.db.scalars(bookings).all()):
            booking.terms, booking.session, booking.rejection = (
                localize(booking.terms, station.zone),
                localize(booking.session, station.zone),
                localize(booking.rejection, station.zone),
            )
            ledger.refresh(booking)
        ledger.audit.overlook(ledger.db, moved)
    elif station.policy.no_show_minutes != old.policy.no_show_minutes:
        for booking in ledger.db.scalars(bookings.where(BookingRow.due_at.is_not(None))).all():
            ledger.refresh(booking)
    after_new_station(ledger, old)
    return plan_again(ledger, "The station was changed.")


def _if_renamed(charger_id: str) -> str:
    return f'If it only has a new id, send this again with "renamed": {{"{charger_id}": "NEW_ID"}}.'


def _warn_of_buses(ledger: Ledger, removed: list[str]) -> None:
    for charger_id, times in of_removed_chargers(ledger, removed).items():
        ledger.caller.warn(
            f"Charger {charger_id} is removed, and its buses have no charger, first from "
            f"{first_of(times, ledger.station.zone)}. {_if_renamed(charger_id)}"
        )


def _warn_of_outages(ledger: Ledger, old: Station, removed: list[str]) -> None:
    if not (removed and any(old.charger(each.id) is None for each in ledger.station.chargers)):
        return
    lasting = OutageRow.ends_at.is_(None) | (OutageRow.ends_at > ledger.now)
    query = select(OutageRow.outage).filter_by(station_id=ledger.row.id).where(lasting)
    for charger_id in sorted({each.charger_id for each in ledger.db.scalars(query)} & {*removed}):
        ledger.caller.warn(
            f"Charger {charger_id} is removed with its outage, and the new charger is in service. "
            + _if_renamed(charger_id)
        )


def _warn_of_shifted_buses(ledger: Ledger, old: Station) -> None:
    """A dated block is an instant, so another zone gives it another time on the clock."""
    if (zone := ledger.station.zone) == old.zone:
        return
    calendars = read_typed(ledger.db, ledger.row).values()
    for start in sorted(b.start for each in calendars for b in each.busy if b.end > ledger.now):
        if (was := in_zone(start, old.zone)).utcoffset() != in_zone(start, zone).utcoffset():
            ledger.caller.warn(
                f"The dated buses shift on the new clock: that of {was:%Y-%m-%d %H:%M} would come "
                f"at {in_zone(start, zone):%H:%M}. If they keep their times, import them again."
            )
            return


def load_methods_in_use(service: Service) -> None:
    """At the start, so that no booking waits for the compiler with its station locked."""
    in_use = StationRow.forecast_until.is_not(None) | StationRow.yard_in_use
    with suppress(Unavailable):
        if service.database.glance(select(StationRow.id).where(in_use).limit(1)):
            load_queue()


def get_station(service: Service, caller: Caller, station_id: str) -> StoredStation:
    with service.database.read() as db:
        return _view(find_station(db, caller, station_id))


def list_stations(service: Service, caller: Caller, page: PageRequest) -> Page[StoredStation]:
    with service.database.read() as db:
        query = select(StationRow).where(caller.sees(StationRow.id))
        return read_page(db, query, StationRow.id, page, _view)


def _view(row: StationRow) -> StoredStation:
    return StoredStation.model_construct(**vars(row.station), id=row.id)


def _forget_unlinked(ledger: Ledger) -> None:
    """After a change of the station: a charger that no longer has `ocpp` is not missed."""
    linked = {each.id for each in ledger.station.chargers if each.ocpp}
    for alert in read_alerts(ledger.db, ledger.row, ledger.now):
        if alert.type == "charger_offline" and alert.subject not in linked:
            clear_alert(ledger, alert.type, alert.subject)
