"""What the passing of time does to bookings: they complete, fail to show, or overstay."""

from sqlalchemy import select

from app.domain.records import Alert
from app.domain.time import Span, in_zone, instant_at, minutes, utc
from app.planning.planners import planner_for
from app.services.context import ANYONE, Service
from app.services.depot.arrival_history import record_no_show
from app.services.jobs.records import PlanRequest, plan_again, start_job
from app.services.ledger import Ledger, editing
from app.services.plans.forecasting import shift_forecasts
from app.services.plans.snapshot import displaced_bookings, has_forecasts, request_of
from app.storage.tables import BookingRow, CalendarRow

# A car that overstays is taken to need its charger for this many minutes more, again and again.
_OVERSTAY_STEP = 15
_BUS_DUE_MINUTES = 30
_QUICK_REPLAN_SECONDS = 2


def advance_all(service: Service) -> None:
    """Due times are stored, so whatever fell due while the service was down happens now."""
    due = select(BookingRow.station_id).where(BookingRow.due_at <= service.clock())
    with service.database.read() as db:
        stations = set(db.scalars(due))
    for station_id in sorted(stations):
        with editing(service, ANYONE, station_id) as ledger:
            advance(ledger)


def advance(ledger: Ledger) -> None:
    due = BookingRow.station_id == ledger.row.id, BookingRow.due_at <= ledger.now
    reported = ledger.station.policy.no_show_minutes is not None
    freed = False
    for booking in ledger.db.scalars(
        select(BookingRow).where(*due).order_by(BookingRow.due_at)
    ).all():
        if booking.status == "displaced":
            _give_up(ledger, booking)
        elif (reported or booking.simulated) and booking.status == "confirmed":
            ledger.record(booking, "no_show", None, "The car did not come in time.")
            record_no_show(ledger, booking)
            freed = True
        elif reported and booking.status == "charging":
            _overstay(ledger, booking)
        else:
            ledger.record(booking, "completed", booking.session, "Its hold has ended.")
    if freed:
        offer_freed_room(ledger)


def offer_freed_room(ledger: Ledger) -> None:
    """Displaced bookings get it at once. For anyone else it is only a saving, which can wait."""
    shift_forecasts(ledger, ledger.now)
    if displaced_bookings(ledger.db, ledger.row.id):
        start_job(ledger, "fit", PlanRequest(cause="Room was made for a displaced booking."))
    else:
        ledger.improve_later()


def _give_up(ledger: Ledger, booking: BookingRow) -> None:
    cause = "It lost its place, and no other appeared before its time had passed."
    rejection = booking.rejection or request_of(booking).refusal("in_the_past", "")
    detail = f"{cause} {rejection.detail}".rstrip()
    ledger.record(booking, "rejected", rejection.replace(detail=detail, alternatives=[]), cause)


def _overstay(ledger: Ledger, booking: BookingRow) -> None:
    station, now, session = ledger.station, minutes(ledger.now), booking.session
    if session is None:
        return
    ended = in_zone(session.hold_until, station.zone)
    detail = (
        f"{booking.name} is still plugged in at charger {session.charger_id}, "
        f"though its hold ended at {ended:%H:%M}."
    )
    bus = _next_bus(ledger, session.charger_id, (session.hold[1], now + _BUS_DUE_MINUTES))
    if bus is not None:
        detail += f" A bus is due there at {instant_at(bus, station.zone):%H:%M}."
    ledger.alert(booking, Alert(type="overstay", detail=detail, urgent=bus is not None))
    booking.due_at = utc(now + _OVERSTAY_STEP)
    end = planner_for([booking.method]).around(station, now + _OVERSTAY_STEP)[1]
    until = instant_at(end, station.zone)  # To the millisecond, as forecasts are.
    booking.busy_until = until
    ledger.outdate_plans()
    in_the_way = select(BookingRow.id).where(
        BookingRow.station_id == ledger.row.id,
        BookingRow.id != booking.id,
        BookingRow.busy_until > ledger.now,
        BookingRow.busy_from < until,
    )
    if station.site_limit_kw is None:
        in_the_way = in_the_way.where(BookingRow.charger_id == session.charger_id)
    if has_forecasts(ledger.row, ledger.now) or ledger.db.scalar(in_the_way.limit(1)):
        plan_again(ledger, "A car stayed past its hold.", _QUICK_REPLAN_SECONDS)


def _next_bus(ledger: Ledger, charger_id: str, within: Span) -> float | None:
    """The start of the first block in `within` that has not yet ended."""
    row, now = ledger.db.get(CalendarRow, (ledger.row.id, charger_id)), minutes(ledger.now)
    blocks = row.calendar.bus_times(ledger.station.zone, within) if row else []
    return min((block.span[0] for block in blocks if block.span[1] > now), default=None)
