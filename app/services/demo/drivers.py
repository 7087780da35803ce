"""The demo's drivers are those of a study. Here they and their chargers report as real ones would.

All that they do follows from the stored bookings, so a demo that is started again carries on.
"""

import logging
import math
import random
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta

from sqlalchemy import select

from app.domain.booking import BookingChange
from app.domain.charger_report import ChargerReport, ReportType
from app.domain.errors import ChargeslotError
from app.domain.records import CarReport
from app.domain.time import utc
from app.services.bookings.walk_in import walk_in
from app.services.chargers.reports import take_reports
from app.services.context import ANYONE, ManualQueue, Service
from app.services.demo.bookings import SIMULATED, STATION_ID, behaviour, labelled, seed_demo
from app.services.demo.depot import STATION
from app.services.work.run import run_job
from app.services.yard.check_in import report
from app.services.yard.follow_up import advance_all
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
    now, queue, done = service.clock(), ManualQueue(), set[tuple[str, datetime]]()
    while moves := [
        (at, each)
        for each in _cars(service)
        if (at := _next_move(each)) and at <= now and (each.id + str(each.stage), at) not in done
    ]:
        at, booking = min(moves, key=lambda move: move[0])
        done.add((booking.id + str(booking.stage), at))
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
    """A driver plugs in when called, and stays as long as real ones do."""
    draw, session = random.Random(booking.reference), booking.session
    driver = behaviour().driver(booking.terms, STATION, [draw.random() for _ in range(3)])
    if booking.stage is None:
        return utc(driver.arrives) if driver.arrives < math.inf else None
    if booking.stage == "waiting" or session is None:
        return booking.due_at
    if booking.stage == "called":
        return session.start
    gone = max(session.start + timedelta(minutes=driver.stay), session.end)
    return min(gone, max(session.leave_by or gone, session.start))


def _move(service: Service, booking: BookingRow) -> None:
    at = _next_move(booking) or service.clock()
    with suppress(ChargeslotError):
        if booking.stage is None:
            report(service, ANYONE, booking.id, CarReport(type="arrived", at=at))
        elif booking.stage == "waiting":
            advance_all(service)
        else:
            _tell(service, booking, "started" if booking.stage == "called" else "finished", at)


def _tell(service: Service, booking: BookingRow, kind: ReportType, at: datetime) -> None:
    if (session := booking.session) and (ends := _next_move(booking)):
        share = (at - session.start) / max(ends - session.start, timedelta(seconds=1))
        seen = ChargerReport(
            type=kind,
            charger_id=session.charger_id,
            at=at,
            transaction_id=f"{booking.id}-{len(session.stays)}",
            id_tag=booking.terms.id_tag,
            meter_kwh=round(session.energy_kwh * min(max(share, 0), 1), 3),
        )
        take_reports(service, ANYONE, STATION_ID, [seen])
