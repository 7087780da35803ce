"""Whether each driver gets what was promised: the margins, the deadline, a hold once given."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.domain.charging import charging_profile
from app.domain.plan import Rejection, Session
from app.domain.station import FLEXIBLE_METHODS, Charger, Station
from app.domain.time import Grid, minutes
from app.planning.check.room import Site
from app.planning.check.stays import too_risky_for_a_bus
from app.planning.check.sums import SECOND
from app.planning.situation import Occupancy, Request, Situation
from app.uncertainty.arrivals.outlook import Outlook
from app.uncertainty.stays.model import StayModel


def broken_promises(situation: Situation, answers: Sequence[Session | Rejection]) -> Iterator[str]:
    station = situation.depot.station
    chargers = {charger.id: charger for charger in station.chargers}
    secure = _secure_holds(situation, chargers)
    priority = situation.depot.priority_of(situation.requests)
    rescued = [
        priority[index]
        for index, request in enumerate(situation.requests)
        if request.present and index not in secure and isinstance(answers[index], Session)
    ]
    # A hold may go to a higher priority that has lost its own, and to nobody else.
    yields, grid = priority < max(rescued, default=0), None
    for index, (request, answer) in enumerate(zip(situation.requests, answers, strict=True)):
        present = secure.get(index)
        if isinstance(answer, Rejection):
            is_owed = present and not yields[index]
            faults = ["lost its hold, though that time is still idle"] if is_owed else []
        else:
            grid = grid or station.grid(answer.hold[0])
            faults = list(_faults(request, answer, chargers[answer.charger_id], grid, situation))
            if present and _is_frozen(present, situation) and answer.place[:2] != present.place[:2]:
                faults.append("its hold is frozen, but was moved")
        yield from (f"{request.name}: {fault}" for fault in faults)


def _secure_holds(situation: Situation, chargers: dict[str, Charger]) -> dict[int, Session]:
    """The present holds that have lost neither time nor power, by their request's index."""
    policy = situation.depot.station.policy
    held = {}
    for index, request in enumerate(situation.requests):
        present = request.present
        charger = chargers.get(present.charger_id) if present else None
        if present and charger and request.terms.suits(charger):
            profile = charging_profile(request.terms, charger.power_kw, policy)
            slower = minutes(present.start) + profile.duration > minutes(present.end) + 1e-4
            hold = Occupancy(None, charger.id, present.hold, profile.peak_kw / charger.efficiency)
            held[index] = present, hold, slower
    clashes = Site(situation.depot, situation.occupied).clashes([h for _, h, _ in held.values()])
    return {
        index: present
        for position, (index, (present, _, slower)) in enumerate(held.items())
        if position not in clashes and not slower
    }


def _is_frozen(present: Session, situation: Situation) -> bool:
    freeze = situation.depot.station.policy.freeze_minutes
    return situation.now is not None and present.hold[0] - situation.now <= freeze


def _faults(
    request: Request, session: Session, charger: Charger, grid: Grid, situation: Situation
) -> Iterator[str]:
    present, terms, (hold_from, hold_until) = request.present, request.terms, session.hold
    if present and (present.hold, present.last_start) == (session.hold, session.last_start):
        return
    policy = situation.depot.station.policy
    duration = charging_profile(terms, charger.power_kw, policy).duration
    last_start = minutes(session.last_start)
    if not (grid.is_boundary(hold_from) and grid.is_boundary(hold_until)):
        yield "the hold is off the slot boundaries"
    if not _covers_the_stay(situation.depot.stays, grid, duration, hold_until - last_start):
        yield "the hold does not leave the charge and the turnover after its last start"
    outlook = Outlook.of(terms, request.method, situation.depot.history)
    expected = minutes(terms.expected_arrival)
    begin_by = expected + outlook.early_margin + terms.max_wait_minutes
    last_from = expected + outlook.late_margin
    if situation.now is not None:
        current = grid.minute(grid.floor(situation.now))
        begin_by = max(begin_by, current)
        if hold_from < current - SECOND and not (
            present and present.place[:2] == session.place[:2]
        ):
            yield "the hold begins in the past"
    if terms.depart_by:
        deadline = grid.minute(grid.floor(minutes(terms.depart_by) - duration))
        last_from = min(last_from, deadline)
        if last_start > deadline + SECOND or deadline < expected - SECOND:
            yield "the charge may end after depart_by"
    if hold_from > begin_by + SECOND:
        yield "the hold begins too late for the wait limit"
    if last_start < last_from - SECOND:
        yield "the hold ends too soon for the late risk"
    yield from _start_faults(request, session, max(hold_from, expected), situation.depot.station)


def _covers_the_stay(stays: StayModel, grid: Grid, duration: float, room: float) -> bool:
    if stays.is_sure:
        return abs(grid.slots_for(duration + stays.turnover) * grid.step - room) <= SECOND
    return not len(too_risky_for_a_bus(stays, np.array([duration]), np.array([room])))


def _start_faults(
    request: Request, session: Session, first_chance: float, station: Station
) -> Iterator[str]:
    terms, start = request.terms, minutes(session.start)
    if not station.is_open(minutes(terms.expected_arrival)):
        yield "the car is to come while the gates are closed"
    latest = first_chance
    if request.method in FLEXIBLE_METHODS:
        latest = max(latest, minutes(terms.expected_arrival) + terms.max_wait_minutes)
    elif session.expected_cost != session.cost:
        yield "a fixed start has one cost"
    if not first_chance - SECOND <= start <= latest + SECOND:
        yield "the start does not follow the hold's rule"
