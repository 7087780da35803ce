"""Simulated drivers and chargers for the demo. They report as real ones would.

All that they do follows from the stored bookings, so a demo that is started again carries on.
"""

import logging
import random
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta

from sqlalchemy import select

from app.domain.booking import BookingChange
from app.domain.charger_report import ChargerReport, ReportType
from app.domain.errors import ChargeslotError
from app.services.bookings.check_in import report
from app.services.bookings.timekeeping import advance_all
from app.services.bookings.walk_in import walk_in
from app.services.chargers.reports import take_reports
from app.services.context import ANYONE, ManualQueue, Service
from app.services.demo import SIMULATED, STATION_ID, labelled, lateness, seed_demo
from app.services.jobs.run import run_job
from app.storage.tables import BookingRow

logger = logging.getLogger(__name__)

_STEP_SECONDS = 5
_AWAITED = select(BookingRow).where(
    BookingRow.station_id == STATION_ID,
    BookingRow.status.in_(("confirmed", "arrived", "charging")),
    BookingRow.reference.startswith(SIMULATED),
)


def catch_up(service: Service) -> None:
    """Lives through the time until now. No worker may run meanwhile, or it would find no-shows."""
    seed_demo(service)
    now, queue, done = service.clock(), ManualQueue(), set[tuple[str, str]]()
    while moves := [
        (at, each)
        for each in _cars(service)
        if (at := _next_move(each)) and at <= now and (each.id, each.status) not in done
    ]:
        at, booking = min(moves, key=lambda move: move[0])
        done.add((booking.id, booking.status))
        then = replace(service, queue=queue, clock=at.astimezone)
        _move(then, booking)
        while queue.job_ids:
            run_job(then, queue.job_ids.pop(0))
    advance_all(replace(service, queue=queue))
    for job_id in queue.job_ids:
        run_job(service, job_id)


def keep_living(service: Service) -> None:
    logger.info("Bookings whose reference begins with '%s' are simulated.", SIMULATED)
    hour = service.clock().hour
    while not service.stopping.is_set():
        try:
            live(service)
            if hour != (hour := service.clock().hour):
                seed_demo(service)
        except ChargeslotError as error:
            logger.warning("the simulation waits: %s", error)
        service.stopping.wait(_STEP_SECONDS)


def live(service: Service) -> None:
    """One step. While no car is here, a driver with no booking comes, at night too."""
    now, cars = service.clock(), _cars(service)
    for booking in cars:
        if (at := _next_move(booking)) and at <= now:
            _move(service, booking)
        elif booking.status == "charging":
            _tell(service, booking, "metered", now)
    if not any(each.arrived_at for each in cars):
        minutes = random.Random(now.minute).randint(3, 12)
        visitor = labelled(f"{now:%H%M-%y%m%d}") | {"duration_minutes": minutes}
        # The depot may be full, or its user may have changed it.
        with suppress(ChargeslotError):
            walk_in(service, ANYONE, STATION_ID, BookingChange.parse(visitor))


def _cars(service: Service) -> list[BookingRow]:
    with service.database.read() as db:
        return list(db.scalars(_AWAITED))


def _next_move(booking: BookingRow) -> datetime | None:
    if booking.status == "confirmed":
        late = lateness(random.Random(booking.reference))
        return None if late is None else booking.terms.expected_arrival + timedelta(minutes=late)
    if (session := booking.session) is None:
        return None
    return session.start if booking.status == "arrived" else session.end


def _move(service: Service, booking: BookingRow) -> None:
    at = _next_move(booking) or service.clock()
    with suppress(ChargeslotError):
        if booking.status == "confirmed":
            report(service, ANYONE, booking.id, "arrived", at)
        else:
            _tell(service, booking, "started" if booking.status == "arrived" else "finished", at)


def _tell(service: Service, booking: BookingRow, kind: ReportType, at: datetime) -> None:
    if session := booking.session:
        share = (at - session.start) / max(session.end - session.start, timedelta(seconds=1))
        seen = ChargerReport(
            type=kind,
            charger_id=session.charger_id,
            at=at,
            transaction_id=booking.id,
            id_tag=booking.terms.id_tag,
            meter_kwh=round(session.energy_kwh * min(max(share, 0), 1), 3),
        )
        take_reports(service, ANYONE, STATION_ID, [seen])
