"""Finds room for a few bookings in a large plan quickly, moving others only if it must."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from app.domain.plan import Rejection, Session
from app.domain.time import Span, overlap
from app.planning.holds.demand import Demand, Frame
from app.planning.holds.planner import Outcome, make_plan
from app.planning.holds.rejections import extent, surroundings
from app.planning.situation import Occupancy, Request, Situation
from app.solver.instance import Control, Score

Movable = Mapping[str, Callable[[], Request]]
"""The occupants that may move, by booking id. Few are ever needed, so each is read on demand."""


class Circle(NamedTuple):
    """How far the search for room looks."""

    margin_minutes: float
    most_holds: int
    seconds: float


NEAR = Circle(margin_minutes=30, most_holds=120, seconds=0.15)
WIDE = Circle(margin_minutes=240, most_holds=400, seconds=0.5)


def horizon_of(situation: Situation) -> Span:
    """The time whose occupants and prices `fit` needs."""
    frame = Frame.of(situation)
    demands = [Demand.of(request, situation, frame) for request in situation.requests]
    ranges = [each for d in demands for each in (d.reach(frame), surroundings(d, frame))]
    first = max(min((first for first, _ in ranges), default=0), frame.current_slot)
    return frame.span((first, max([first, *(last for _, last in ranges)])))


def fit(
    situation: Situation, movable: Movable, circles: Sequence[Circle], control: Control
) -> Outcome:
    """The answers to the situation's requests, followed by the sessions that moved for them."""
    outcome = make_plan(situation, control)
    moved: dict[str | None, Session] = {}
    for circle in circles:
        full = [
            request
            for request, answer in zip(situation.requests, outcome.answers, strict=True)
            if isinstance(answer, Rejection) and answer.reason == "full"
        ]
        if not full or control.should_stop():
            break
        neighbours = [movable[key]() for key in _neighbours(situation, full, movable, circle)]
        neighbours = [replace(n, present=moved.get(n.booking_id, n.present)) for n in neighbours]
        brief = replace(control, deadline=time.monotonic() + circle.seconds)
        if shifted := _make_room(situation, neighbours, outcome.score.served, brief):
            moved |= shifted
            occupied = [
                Occupancy.of(moved[each.booking_id]) if each.booking_id in moved else each
                for each in situation.occupied
            ]
            situation = replace(situation, occupied=occupied)
            outcome = make_plan(situation, replace(control, deadline=time.monotonic() + 1))
    answers = [*outcome.answers, *moved.values()]
    requests = [*situation.requests, *(movable[key]() for key in movable if key in moved)]
    score = _plain_bounds(answers, replace(situation, requests=requests))
    return replace(outcome, answers=answers, score=score)


def _neighbours(
    situation: Situation, full: Sequence[Request], movable: Movable, circle: Circle
) -> list[str]:
    frame, (first, last) = Frame.of(situation), situation.horizon
    wanted = [
        frame.span(extent(window))
        for request in full
        for window in Demand.of(request, situation, frame).windows
    ]
    margin = circle.margin_minutes
    near = [
        (min(abs(sum(each.span) - sum(span)) for span in wanted), each.booking_id)
        for each in situation.occupied
        if each.booking_id is not None
        and each.booking_id in movable
        and first <= each.span[0] < each.span[1] <= last
        and any(overlap(each.span, (start - margin, end + margin)) for start, end in wanted)
    ]
    return [booking_id for _, booking_id in sorted(near)[: circle.most_holds]]


def _make_room(
    situation: Situation, neighbours: Sequence[Request], served: int, control: Control
) -> dict[str | None, Session]:
    """The neighbours' new sessions, if moving them lets more than `served` requests in."""
    if not neighbours:
        return {}
    freed = {neighbour.booking_id for neighbour in neighbours}
    wider = replace(
        situation,
        requests=[*neighbours, *situation.requests],
        occupied=[each for each in situation.occupied if each.booking_id not in freed],
    )
    outcome = make_plan(wider, control, priced=False)
    theirs = [
        answer for answer in outcome.answers[: len(neighbours)] if isinstance(answer, Session)
    ]
    if len(theirs) < len(neighbours) or outcome.score.served - len(neighbours) <= served:
        return {}
    pairs = zip(neighbours, theirs, strict=True)
    return {new.booking_id: new for neighbour, new in pairs if new is not neighbour.present}


def _plain_bounds(answers: Sequence[Session | Rejection], situation: Situation) -> Score:
    """Bounds that hold however the rest of the station is planned, which no local search proves."""
    sessions = [answer for answer in answers if isinstance(answer, Session)]
    full = sum(isinstance(answer, Rejection) and answer.reason == "full" for answer in answers)
    cost = sum(session.expected_cost for session in sessions)
    frame = Frame.of(situation)
    floors = sorted(
        _least_cost(Demand.of(r, situation, frame), situation, frame) for r in situation.requests
    )
    return Score(len(sessions), len(sessions) + full, cost, sum(floors[: len(sessions)]))


def _least_cost(demand: Demand, situation: Situation, frame: Frame) -> float:
    """All of its energy at the lowest price in reach."""
    if not demand.windows:
        return math.inf
    price = situation.depot.price_curve([frame.span(demand.reach(frame))]).prices.min()
    return min(float(price) * window.charge.billed.energy_kwh for window in demand.windows)
