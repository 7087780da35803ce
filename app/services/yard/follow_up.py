"""What follows the facts: cars are called, plans make way, and forecasts shift.

Any of it may fail. The facts are stored all the same, and the last forecast stands, with an alert.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from sqlalchemy import bindparam, exc, select

from app.domain.errors import NotFound, Unavailable
from app.domain.time import minutes
from app.planning.standalone import load_queue
from app.services.alerts import clear_alert, raise_alert
from app.services.context import ANYONE, Service
from app.services.jobs.records import offer_freed_room
from app.services.ledger import Ledger, editing
from app.services.plans.depots import depot_at
from app.services.plans.occupancy import read_yard
from app.services.plans.publishing import rows_of, shift_forecasts
from app.services.yard import conflicts, learning
from app.services.yard.calls import call_cars
from app.services.yard.clock import apply_timers
from app.services.yard.visits import show
from app.storage.tables import BookingRow

logger = logging.getLogger(__name__)

_TRY_AGAIN = timedelta(minutes=1)
# The background plan renews the forecasts beyond this.
_FORECAST_MINUTES = 3 * 60
# A late report may have a timer due at once, whose fact frees a charger for the next car.
_MOST_ROUNDS = 4
_STUCK = timedelta(minutes=2)
_OVERDUE = select(BookingRow.station_id).where(BookingRow.due_at < bindparam("since")).limit(1)


def advance_all(service: Service) -> None:
    """Whatever fell due while the service was down happens now. No station holds up another."""
    due = select(BookingRow.station_id, BookingRow.stage).where(
        BookingRow.due_at <= service.clock()
    )
    found = service.database.glance(due)
    if any(stage for _, stage in found):
        load_queue()
    for station_id in sorted({station_id for station_id, _ in found}):
        with on_its_own(station_id), editing(service, ANYONE, station_id) as ledger:
            advance(ledger)


def check_clocks(service: Service) -> None:
    """Raises Unavailable if something that fell due a while ago has still not happened."""
    if found := service.database.glance(_OVERDUE, since=service.clock() - _STUCK):
        detail = "A station's clock is stuck: no worker runs, or it fails there. See the log."
        raise Unavailable(f"the clock of station {found[0].station_id} is stuck", detail)


@contextmanager
def on_its_own(station_id: str) -> Iterator[None]:
    try:
        with suppress(NotFound):  # It was deleted meanwhile.
            yield
    except Unavailable:
        raise
    except Exception:
        logger.exception("the clock of station %s failed, and will be tried again", station_id)


def advance(ledger: Ledger) -> None:
    if apply_timers(ledger):
        tend(ledger)


def tend(ledger: Ledger, depot_changed: bool = False) -> list[str]:
    """Returns a warning for each session that has begun and is in conflict."""
    warnings, news = [], bool(ledger.touched)
    try:
        for booking in rows_of(ledger, ledger.news):
            if not booking.facts.standing:
                conflicts.restore_promise(ledger, booking)
        apply_timers(ledger)
        if ledger.row.yard_in_use:
            warnings = _run_queue(ledger, depot_changed)
        if depot_changed:
            warnings += conflicts.mind_fixed_holds(ledger)
            learning.mind_promises(ledger)
        if news:
            offer_freed_room(ledger)
            shift_forecasts(ledger, (minutes(ledger.now), minutes(ledger.now) + _FORECAST_MINUTES))
    except (exc.SQLAlchemyError, Unavailable):
        raise
    except Exception:
        logger.exception("the queue of station %s failed", ledger.row.id)
        _keep_the_last_forecast(ledger)
    else:
        clear_alert(ledger, "forecast_failed", "")
    ledger.touched.clear()
    return warnings


def _run_queue(ledger: Ledger, depot_changed: bool) -> list[str]:
    depot, warnings = depot_at(ledger), []
    for _ in range(_MOST_ROUNDS):
        yard, told = read_yard(ledger.db, ledger.row, depot, ledger.now), len(ledger.news)
        warnings = conflicts.mind_cars(ledger, depot, yard.occupants, depot_changed)
        conflicts.move_holds(ledger, yard.occupants)
        ledger.row.yard_in_use = any(yard) or bool(ledger.touched)
        if not (yard.waiting or len(ledger.news) > told):
            break
        was_parked = any(each.stage == "called" for each in rows_of(ledger, ledger.news))
        call_cars(ledger)
        ended = [each for each in apply_timers(ledger) if each.stage != "called"]
        if not (ended or was_parked):
            break
    return warnings


def _keep_the_last_forecast(ledger: Ledger) -> None:
    waiting = select(BookingRow).filter_by(station_id=ledger.row.id, stage="waiting")
    for booking in {*ledger.db.scalars(waiting), *rows_of(ledger, ledger.news)}:
        if booking.stage:
            show(ledger, booking, booking.session or booking.rejection)
            booking.due_at = ledger.now + _TRY_AGAIN
        else:
            ledger.record(booking, "displaced", None, "Its reports were undone.")
    detail = "The queue could not be worked out, so its times may be out of date. See the log."
    raise_alert(ledger, "forecast_failed", "", detail, urgent=True)
