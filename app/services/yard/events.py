"""What people and apps say of a car. Each report is safe to repeat, and in any order."""

from datetime import datetime, timedelta

from sqlalchemy import update

from app.domain.errors import Conflict, InvalidInput
from app.domain.records import CarEvent, CarReport
from app.domain.time import in_zone, localize, minutes
from app.services.ledger import Ledger
from app.services.plans.depots import depot_at
from app.services.plans.occupancy import read_yard
from app.services.yard.visits import add_fact, store
from app.storage.rows.chargers import TransactionRow
from app.storage.tables import BookingRow
from app.yard.energy import doubted_kwh, metered_kwh
from app.yard.visit import CLOCKS_DIFFER, EVENTS, Fact, Facts

# A time that is typed has no seconds, so it may seem to be before one that was not typed.
_SAME_TIME = timedelta(minutes=1)
_UNDONE_WITH: dict[CarEvent, tuple[str, ...]] = {
    "arrived": ("called", "recalled", "lapsed", "gave_up"),
    "started": ("cut_short",),
    "finished": (),
    "left": (),
}


def record(ledger: Ledger, booking: BookingRow, report: CarReport) -> None:
    """The first report of each event stands. A refusal comes before anything is changed."""
    event, at, visit = report.type, _check(ledger, booking, report), booking.facts.visit
    if event == "finished" and visit.stage == "done" and not report.plugged_in:
        event, report = "left", report.replace(type="left", energy_kwh=None)
    if first := visit.repeats(event, at):
        return _warn_if_it_differs(ledger, booking, report, first, at)
    # One that was confirmed and then lost its place may still come.
    if booking.status in ("pending", "cancelled") or (
        booking.status == "rejected" and not booking.promised_until
    ):
        raise Conflict(f"The booking is {booking.status}, so it has no charger to use.")
    facts, at = _in_order(ledger, booking, booking.facts, event, at)
    fact = Fact(**vars(report) | {"at": at})
    if event == "started" and not fact.charger_id:
        fact = fact.replace(charger_id=_likely_charger(ledger, booking))
    store(ledger, booking, facts.plus(fact))
    return _warn_of_energy(ledger, booking) if event == "finished" else None


def correct(ledger: Ledger, booking: BookingRow, report: CarReport) -> None:
    """What is not given stays as it was reported."""
    event, given = report.type, report.model_dump(exclude_none=True, exclude={"type", "plugged_in"})
    if not given:
        raise InvalidInput.at("at", "give at, charger_id or energy_kwh")
    at, facts = _check(ledger, booking, report), _unless_cancelled(booking)
    reported = facts.visit.times.get(event)
    if not (old := [each for each in facts.standing if (each.type, each.at) == (event, reported)]):
        raise Conflict(f"`{event}` was not reported. POST /bookings/{booking.id}/events does that.")
    if event == "arrived" and report.charger_id and facts.visit.has_evidence:
        raise Conflict("charger_id: the car has charged since. Correct `started` or `finished`.")
    if event == "finished":
        corrected = old[0].corrected or report.energy_kwh is not None
        given = {"energy_kwh": metered_kwh(facts.visit), "corrected": corrected} | given
        if old[0].curve and at and minutes(at) < old[0].curve[-1][0]:
            given["curve"] = ()  # Its readings reach past its end.
    _refuse_if_across_a_move(ledger, facts, event, at)
    facts, at = _in_order(ledger, booking, facts.without(old), event, at or reported)
    new = old[0].replace(**given | {"at": at, "transaction": None})
    if event == "arrived" and not facts.visit.has_evidence:
        facts = facts.without(each for each in facts.standing if each.type in _UNDONE_WITH[event])
    ledger.corrected.add(booking.id)
    store(ledger, booking, facts.plus(new), f"`{event}` was corrected.")
    if event == "finished":
        _warn_of_energy(ledger, booking)


def undo(ledger: Ledger, booking: BookingRow, event: CarEvent) -> None:
    """As if it had not been reported, with what the queue and the clock made of it."""
    if event not in booking.facts.visit.times:
        return
    facts, kinds = _unless_cancelled(booking), (event, "presumed", *_UNDONE_WITH[event])
    told_by = {each.transaction for each in facts.standing if each.type == event} - {None}
    if event == "started" and told_by:
        # Then the charge was somebody else's.
        theirs = update(TransactionRow).where(TransactionRow.serial.in_(told_by))
        ledger.db.execute(theirs.values(booking_id=None, steered=False, due_at=ledger.now))
    follows = {"started": EVENTS, "finished": ("left",)}.get(event, ())
    wrong = [
        each
        for each in facts.standing
        if each.type in kinds or (each.type in follows and each.transaction in told_by)
    ]
    facts = facts.without(wrong)
    if not facts.visit.times:
        facts = facts.without(facts.standing)
    ledger.corrected.add(booking.id)
    store(ledger, booking, facts, f"`{event}` was undone.")


def move(ledger: Ledger, booking: BookingRow, charger_id: str) -> None:
    """The car is on this charger from now, for the rest of its need."""
    _check(ledger, booking, CarReport(type="started", charger_id=charger_id))
    visit = booking.facts.visit
    if booking.stage not in ("waiting", "called", "charging"):
        raise Conflict(
            f"The booking is {booking.status}, and only a car that has arrived or is charging "
            "can be moved. Give charger_id with an event."
        )
    if visit.stage == "waiting" or visit.charger_id != charger_id:
        at = max(ledger.now, booking.facts.standing[-1].at)
        event: CarEvent = "started" if visit.stage == "charging" else "arrived"
        fact = Fact(type=event, at=at, charger_id=charger_id)
        add_fact(ledger, booking, fact, f"The car was moved to charger {charger_id}.")


def _check(ledger: Ledger, booking: BookingRow, report: CarReport) -> datetime | None:
    """Returns its time, on the station's clock."""
    for name in ("energy_kwh", "plugged_in"):
        if getattr(report, name) != CarReport.model_fields[name].default and (
            report.type != "finished"
        ):
            raise InvalidInput.at(name, "give it with `finished`")
    if (key := report.charger_id) is not None:
        if (charger := ledger.station.charger(key)) is None:
            raise InvalidInput.at("charger_id", ledger.station.unknown_charger(key))
        if not booking.terms.suits(charger):
            ledger.caller.warn(f"Charger {key} lacks the connector or power that was booked.")
    return localize(report.at, ledger.station.zone, "at")


def _unless_cancelled(booking: BookingRow) -> Facts:
    if booking.status == "cancelled":
        raise Conflict("The booking is cancelled, so its events stay as they are.")
    return booking.facts


def _in_order(
    ledger: Ledger, booking: BookingRow, facts: Facts, event: CarEvent, at: datetime | None
) -> tuple[Facts, datetime]:
    """The event's time, if it can be. With no `at`, it is now at the latest."""
    own, visit = at or ledger.now, facts.visit
    for other, time in visit.times.items() if visit.stage != "gave_up" else ():
        earlier = EVENTS.index(other) < EVENTS.index(event)
        if other == event or (own >= time if earlier else own <= time):
            continue
        if abs(own - time) < _SAME_TIME or not (at or earlier):
            own = time
        elif at is None:
            ahead = [each for each in facts.standing if each.type == other and each.at > own]
            facts = facts.without(ahead).plus(ahead[0].replace(at=own))
            ledger.caller.warn(f"`{other}` was dated in the future, and is now dated as `{event}`.")
        else:
            raise Conflict(
                f"at: the car cannot have {event} at {_clock(ledger, own)}, since it {other} "
                f"at {_clock(ledger, time)}. {_correction(booking, other)}"
            )
    if own > ledger.now + CLOCKS_DIFFER:
        ledger.caller.warn(
            f"`at` is {minutes(own) - minutes(ledger.now):.0f} minutes in the future. It is "
            "recorded, and frees no charger. Check the clock and its time zone."
        )
    return facts, own


def _refuse_if_across_a_move(
    ledger: Ledger, facts: Facts, event: CarEvent, at: datetime | None
) -> None:
    legs = facts.visit.legs
    if at is None or len(legs) < 2:
        return
    if (event == "started" and at > legs[1].start) or (event == "finished" and at < legs[-1].start):
        raise Conflict(
            f"at: the car was moved at {_clock(ledger, legs[-1].start)}, "
            "so it started before that and finished after it."
        )


def _likely_charger(ledger: Ledger, booking: BookingRow) -> str:
    """For a start that names none: the car's own if it has one, or else one that is empty."""
    own, now, station = booking.session, minutes(ledger.now), ledger.station
    if own and own.firm:
        return own.charger_id
    depot = depot_at(ledger)
    taken = {each.charger_id for each in read_yard(ledger.db, ledger.row, depot, ledger.now)[0]}
    likeliest = min(
        station.chargers,
        key=lambda each: (
            not booking.terms.suits(each),
            each.id in taken or not depot.idle_spans(each.id, (now, now + 1)),
            own is None or each.id != own.charger_id,
        ),
    )
    ledger.caller.warn(
        f"The car had no charger yet, and is taken to be on {likeliest.id}. "
        "Give charger_id with `started`, or report `arrived` first."
    )
    return likeliest.id


def _warn_of_energy(ledger: Ledger, booking: BookingRow) -> None:
    session, visit = booking.session, booking.facts.visit
    if session is None:
        return
    energy = metered_kwh(visit)
    taken = max(minutes(visit.times["finished"]) - minutes(session.stays[0].start), 0)
    most_kw = max(each.power_kw for each in ledger.station.chargers)
    if energy is None:
        ledger.caller.warn(
            f"The energy, {session.energy_kwh:.1f} kWh, is estimated from the time. "
            "Give a metered one as energy_kwh."
        )
    elif energy > most_kw * (taken + 1) / 60 * 1.1:
        ledger.caller.warn(
            f"{energy:.1f} kWh is more than {most_kw:g} kW give in {taken:.0f} minutes. "
            "Check the times, and that energy_kwh is in kWh and for this charge alone."
        )
    if doubted_kwh(booking.terms, ledger.station, visit) is not None:
        ledger.caller.warn(
            f"{energy:.1f} kWh is far more than the car booked, so nothing is billed yet. "
            + _correction(booking, "finished")
        )


def _warn_if_it_differs(
    ledger: Ledger, booking: BookingRow, report: CarReport, first: datetime, at: datetime | None
) -> None:
    session, energy = booking.session, report.energy_kwh
    chargers = [each.charger_id for each in session.stays] if session else []
    metered = metered_kwh(booking.facts.visit)
    if (
        (at and abs(at - first) >= _SAME_TIME)
        or report.charger_id not in (None, *chargers)
        or (energy is not None and (metered is None or abs(energy - metered) > 1e-6))
    ):
        event = report.type
        ledger.caller.warn(
            f"`{event}` was reported before, so nothing changed. {_correction(booking, event)}"
        )


def _correction(booking: BookingRow, event: str) -> str:
    return f"An operator can correct that with PATCH /bookings/{booking.id}/events/{event}."


def _clock(ledger: Ledger, time: datetime) -> str:
    return f"{in_zone(time, ledger.station.zone):%Y-%m-%d %H:%M}"
