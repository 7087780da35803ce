"""What a station learns from each visit, and whether its record bears out its promise."""

from datetime import timedelta

import numpy as np
from scipy.special import bdtrc
from sqlalchemy import delete, literal, select

from app.domain.charging import charging_profile
from app.domain.limits import CHARGE_MINUTES
from app.domain.past_arrival import FURTHEST_MINUTES, Tally
from app.domain.time import minutes
from app.domain.yard.stays import STAY_RECORDS
from app.services.alerts import clear_alert, raise_alert
from app.services.ledger import Ledger
from app.storage.rows.yard import StayRow, VehicleRow
from app.storage.tables import ArrivalRow, BookingRow, new_stamp
from app.uncertainty.arrivals.spread import FEWEST_RECORDS
from app.uncertainty.stays.fitting import learn
from app.yard.visit import Visit

# The record is fitted again when it has grown by this share.
_GROWTH = 0.05
_LATEST_BUSES, _LATEST_PROMISES = 500, 200
_BY_CHANCE = 0.02
_ALERT_LASTS = timedelta(days=7)


def learn_from(ledger: Ledger, booking: BookingRow) -> None:
    """As its visit now stands, in place of what was learnt from it before."""
    visit = booking.facts.visit
    _note_arrival(ledger, booking, visit)
    if visit.legs and (visit.gone_at or visit.cut_short_at or booking.facts.has_void):
        _note_stay(ledger, booking, visit)
    elif booking.facts.has_void:
        ledger.db.execute(delete(StayRow).filter_by(booking_id=booking.id))


def forget(ledger: Ledger, booking: BookingRow) -> None:
    _note_arrival(ledger, booking, Visit())
    ledger.db.execute(delete(StayRow).filter_by(booking_id=booking.id))


def record_no_show(ledger: Ledger, booking: BookingRow) -> None:
    where = {"station_id": ledger.row.id, "booking_id": booking.id}
    ledger.db.add(ArrivalRow(**where, deviation_minutes=0, no_show=True))
    ledger.row.history_stamp = new_stamp()


def _note_arrival(ledger: Ledger, booking: BookingRow, visit: Visit) -> None:
    """A walk-in was never awaited, and so says nothing of how late drivers are."""
    terms, came = booking.terms, visit.times.get("arrived")
    old = ledger.db.scalar(select(ArrivalRow).filter_by(booking_id=booking.id))
    deviation = minutes(came) - minutes(terms.expected_arrival) if came else np.inf
    counts = came and not visit.walked_in and abs(deviation) <= FURTHEST_MINUTES
    if old and not (counts and not old.no_show and old.deviation_minutes == deviation):
        _count(ledger, old, 0 if old.no_show else -1)
        ledger.db.delete(old)
        old, ledger.row.history_stamp = None, new_stamp()
    if not (came and counts):
        return
    late = booking.promised_until is not None and came > booking.promised_until
    turn = visit.first_turn or visit.gone_at or (booking.session and booking.session.start)
    # A late car's wait is the late risk's to answer for. A second allows for the report.
    too_long = not late and (
        not turn or minutes(turn) - minutes(came) > terms.max_wait_minutes + 1 / 60
    )
    if old is None:
        row = ArrivalRow(
            station_id=ledger.row.id,
            booking_id=booking.id,
            deviation_minutes=deviation,
            no_show=False,
            wait_risk=terms.wait_risk,
            late_risk=terms.late_risk,
            waited_too_long=too_long,
            came_too_late=late,
        )
        ledger.db.add(row)
        ledger.row.history_stamp = new_stamp()
        _count(ledger, row, 1)
    elif old.waited_too_long != too_long:
        _count(ledger, old, -1)
        old.waited_too_long = too_long
        _count(ledger, old, 1)
    if too_long and visit.stage == "charging":
        mind_promises(ledger)


def _count(ledger: Ledger, seen: ArrivalRow, times: int) -> None:
    """The station keeps its sums, so that reading its risk costs the same after years."""
    tally = ledger.row.tally
    ledger.row.tally = Tally(
        arrivals=tally.arrivals + times,
        wait_risk=tally.wait_risk + times * (seen.wait_risk or 0),
        late_risk=tally.late_risk + times * (seen.late_risk or 0),
        long_waits=tally.long_waits + times * bool(seen.waited_too_long),
        too_late=tally.too_late + times * bool(seen.came_too_late),
    )


def _note_stay(ledger: Ledger, booking: BookingRow, visit: Visit) -> None:
    """On its first charger. One that had to end is only a lower bound."""
    known = ledger.db.execute(
        delete(StayRow).filter_by(booking_id=booking.id).returning(StayRow.serial)
    ).all()
    leg, session, station = visit.legs[0], booking.session, ledger.station
    interrupted = len(visit.legs) > 1 or visit.cut_short_at is not None
    end, charger = leg.end if interrupted else visit.gone_at, station.charger(leg.charger_id)
    if not (end and charger) or booking.unsettled or (visit.presumed and not interrupted):
        return
    stay = minutes(end) - minutes(leg.start)
    length = charging_profile(booking.terms, charger.power_kw, station.policy).duration
    if not 1 <= stay <= CHARGE_MINUTES:
        return
    due_off = session and session.leave_by and end > session.leave_by - timedelta(minutes=2)
    call = visit.call if not (interrupted or visit.stood_there) else None
    walk = minutes(leg.start) - minutes(call.at) if call and not call.kept_until else None
    ledger.db.add(
        StayRow(
            station_id=ledger.row.id,
            booking_id=booking.id,
            length=length,
            minutes=stay,
            cut_short=bool(interrupted or due_off),
            turnover_minutes=walk and min(max(walk, 0), station.policy.call_minutes),
        )
    )
    if not known:
        note_growth(ledger)


def note_growth(ledger: Ledger) -> None:
    ledger.row.unlearnt += 1
    if ledger.row.unlearnt > _GROWTH * ledger.row.habits.stays:
        fit_habits(ledger)


def fit_habits(ledger: Ledger) -> None:
    db, station_id = ledger.db, ledger.row.id
    db.flush()
    columns = StayRow.length, StayRow.minutes, StayRow.cut_short, StayRow.turnover_minutes
    latest = select(*columns).filter_by(station_id=station_id).order_by(StayRow.serial.desc())
    rows = [tuple(each) for each in db.connection().execute(latest.limit(STAY_RECORDS))]
    lengths, stays, cut_short, walks = np.array(rows[::-1], dtype=float).reshape(-1, 4).T
    walks = walks[~np.isnan(walks)]
    buses = select(VehicleRow.late_minutes).filter_by(station_id=station_id)
    buses = buses.where(VehicleRow.late_minutes.is_not(None)).order_by(VehicleRow.serial.desc())
    ledger.row.habits = learn(lengths, stays, cut_short > 0).replace(
        turnover_minutes=round(float(walks.mean()), 1) if len(walks) >= FEWEST_RECORDS else None,
        bus_lateness=tuple(round(each or 0, 1) for each in db.scalars(buses.limit(_LATEST_BUSES))),
    )
    ledger.row.unlearnt = 0
    ledger.outdate_plans()


def mind_promises(ledger: Ledger) -> None:
    """Alerts a station that takes stays as exact, if more has gone wrong than chance explains."""
    db, policy = ledger.db, ledger.station.policy
    if policy.stays != "exact":
        return clear_alert(ledger, "promise_not_kept", "")
    here, since = {"station_id": ledger.row.id}, ledger.now - _ALERT_LASTS
    arrivals = select(ArrivalRow.waited_too_long, ArrivalRow.wait_risk).filter_by(
        **here, upload=None
    )
    arrivals = arrivals.where(~ArrivalRow.no_show).order_by(ArrivalRow.serial.desc())
    buses = select(VehicleRow.booking_id.is_not(None), literal(policy.bus_risk))
    buses = buses.filter_by(**here, kind="bus").where(VehicleRow.day >= since.date())
    for query, what in (
        (arrivals, "drivers waited past their limit"),
        (buses, "buses found a car on their charger"),
    ):
        seen = np.array([tuple(e) for e in db.execute(query.limit(_LATEST_PROMISES))], dtype=float)
        broken, risk = (int(seen[:, 0].sum()), seen[:, 1].mean()) if len(seen) else (0, 0)
        if broken >= 3 and bdtrc(broken - 1, len(seen), risk) < _BY_CHANCE:
            detail = (
                f"Lately, more {what} than the {100 * risk:.0f} % that was accepted. "
                "The station takes each car to leave as soon as its energy is in. "
                "Set its policy's stays to learnt, to go by how long cars really stay."
            )
            until = ledger.now.replace(hour=0, minute=0, second=0, microsecond=0) + _ALERT_LASTS
            raise_alert(ledger, "promise_not_kept", "", detail, until=until)
            return None
    return clear_alert(ledger, "promise_not_kept", "")
