"""How a booking stands for its driver, and what they may do about it."""

import math
from dataclasses import replace
from datetime import datetime, timedelta

from sqlalchemy import select

from app.domain.driver_view import DriverView, Energy, Place, Whereabouts
from app.domain.plan import Session
from app.domain.time import in_zone, instant_at, minutes
from app.services.context import Service
from app.services.drivers.latest_change import latest_change
from app.services.drivers.links import Linked, linked_in
from app.services.lookup import view
from app.storage.database import Transaction
from app.storage.rows.chargers import ChargerRow, TransactionRow
from app.storage.tables import BookingRow
from app.yard.energy import parts_of

# A tap on the wrong day must not cost a driver their place, nor teach the station a lateness.
_EARLIEST, _LATEST = timedelta(hours=3), timedelta(hours=12)
_DELAYS = (15, 30, 60)


def get_view(service: Service, secret: str) -> DriverView:
    with service.database.read() as db:
        linked = linked_in(db, secret)
        return _view(db, linked, in_zone(service.clock(), linked.station.zone))


def _view(db: Transaction, linked: Linked, now: datetime) -> DriverView:
    row, station = linked.row, linked.station
    terms, session, visit = row.terms, row.session, row.facts.visit
    shown = view(row, station.zone, linked.caller)
    may_come = "arrived" in shown.actions and row.status != "rejected"
    may_come = may_come and now <= terms.expected_arrival + _LATEST
    # From the next five minutes on the clock, for a driver who is late already.
    due = max(minutes(terms.expected_arrival), -(-minutes(now) // 5) * 5)
    opens = in_zone(terms.expected_arrival - _EARLIEST, station.zone)
    may_delay = may_come and "change" in shown.actions
    # A car whose call has come may be charging, whether or not anyone has said so.
    may_have_charged = visit.has_evidence or (
        row.stage == "called" and session is not None and now >= session.start
    )
    query = select(TransactionRow).filter_by(booking_id=row.id, gone_at=None)
    plugged_in = db.scalar(query.limit(1)) if row.stage else None
    is_unseen = not (visit.has_evidence or visit.stood_there or plugged_in)
    instead = row.rejection.alternatives if row.rejection and row.status == "displaced" else []
    is_public = station.policy.public_booking
    return DriverView(
        booking_id=row.id,
        station_id=row.station_id,
        depot=Whereabouts.of(row.station_id, station),
        status=row.status,
        stage=shown.stage,
        cars_ahead=_cars_ahead(db, row) if row.stage == "waiting" else None,
        cut_short=shown.cut_short,
        unsettled=shown.unsettled,
        was_confirmed=row.promised_until is not None,
        reason=row.rejection.reason if row.rejection else None,
        change=latest_change(db, linked, now),
        alternatives=[in_zone(each, station.zone) for each in sorted(instead) if each > now],
        overstays=row.alert is not None and row.alert.type == "overstay",
        name=terms.vehicle or terms.reference,
        connector=terms.connector,
        now=now,
        expected_arrival=terms.expected_arrival,
        max_wait_minutes=terms.max_wait_minutes,
        wait_risk=max(terms.wait_risk, session.wait_risk if session else 0),
        currency=row.rate.currency if row.rate else station.tariff.currency,
        place=Place.of(session) if session else None,
        so_far=_so_far(linked, plugged_in, now),
        rate=row.rate,
        fees=shown.fees,
        sequence=row.sequence,
        check_in_from=opens if may_come else None,
        later_arrivals=[instant_at(due + each, station.zone) for each in _DELAYS if may_delay],
        may_cancel="cancel" in shown.actions and not may_have_charged,
        may_move=row.status == "displaced" or (row.status == "confirmed" and is_public),
        may_go_back=bool(row.stage)
        and row.status != "cancelled"
        and is_unseen
        and now < terms.expected_arrival,
        may_finish=not plugged_in and _is_for_the_driver_to_end(db, row, now),
        may_book_again=is_public,
    )


def _cars_ahead(db: Transaction, own: BookingRow) -> int:
    """In the order of the yard's queue: by estimate, and those with none last."""
    query = select(BookingRow.session, BookingRow.serial).filter_by(
        station_id=own.station_id, stage="waiting"
    )

    def turn(session: Session | None, serial: int) -> tuple[float, int]:
        return minutes(session.start) if session else math.inf, serial

    return sum(turn(*each) < turn(own.session, own.serial) for each in db.execute(query))


def _so_far(linked: Linked, plugged_in: TransactionRow | None, now: datetime) -> Energy | None:
    legs = [*linked.row.facts.visit.legs]
    if not legs or linked.row.status == "completed":
        return None
    if (last := legs[-1]).end is None:
        reading = plugged_in.energy_kwh if plugged_in else None
        metered = None if reading is None else reading + (last.metered_kwh or 0)
        legs[-1] = replace(last, end=now, metered_kwh=metered)
    parts, _ = parts_of(linked.row.terms, linked.station, legs)
    return Energy(
        kwh=round(sum(each.energy_kwh for each in parts), 1),
        is_metered=all(each.metered_kwh is not None for each in legs),
    )


def _is_for_the_driver_to_end(db: Transaction, row: BookingRow, now: datetime) -> bool:
    """A charger that reports would have told of a charge, so there silence means there was none."""
    if row.stage in ("charging", "done"):
        return True
    is_unheard_of = row.stage == "called" or (row.unsettled and not row.facts.visit.has_evidence)
    if not (is_unheard_of and row.session and row.session.start <= now):
        return False
    charger = db.get(ChargerRow, (row.station_id, row.session.charger_id))
    return not (charger and (charger.link or charger.reported_at))
