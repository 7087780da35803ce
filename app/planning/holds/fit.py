"""Finds room for a few bookings in a large plan quickly, moving others only if it must."""

import math
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from app.domain.plan import Rejection, Session
from app.domain.time import Span, overlap
from app.planning.check import check_plan
from app.planning.holds.demand import Demand, Frame, merge_ranges
from app.planning.holds.free_time import Board
from app.planning.holds.options import OptionBuilder
from app.planning.holds.planner import try_plan, unchecked_plan, with_reasons
from app.planning.holds.rejections import extent, surroundings
from app.planning.outcome import Outcome, plain_bounds
from app.planning.situation import Movable, Occupancy, Request, Situation
from app.solver.instance import Control


class Circle(NamedTuple):
    """How far the search for room looks."""

    margin_minutes: float
    """With none, only the holds that are in the way move."""
    most_holds: int
    seconds: float


def horizon_of(situation: Situation) -> Span:
    """The time whose occupants and prices `fit` needs."""
    frame = Frame.of(situation)
    demands = [Demand.of(request, situation, frame) for request in situation.requests]
    ranges = [each for d in demands for each in (d.reach(frame), surroundings(d, frame))]
    first = max(min((first for first, _ in ranges), default=0), frame.current_slot)
    return frame.span((first, max([first, *(last for _, last in ranges)])))


def fit(
    situation: Situation,
    movable: Movable,
    circles: Sequence[Circle],
    control: Control,
    explained: bool,
) -> Outcome:
    """The answers to the situation's requests, followed by the sessions that moved for them."""
    outcome, floors = try_plan(situation, control), costs_alone(situation)
    moved: dict[str | None, Session] = {}
    for circle in circles:
        full = _crowded_out(situation, outcome, floors)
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
            pairs = [(movable[key](), new) for key, new in shifted.items() if key]
            situation = replace(situation, occupied=occupied).drawing(pairs)
            outcome = try_plan(situation, replace(control, deadline=time.monotonic() + 1))
    could_fit = len(_crowded_out(situation, outcome, floors))
    outcome = with_reasons(situation, outcome) if explained else outcome
    if moved:
        others = [read() for key, read in movable.items() if key in moved]
        floors += costs_alone(replace(situation, requests=others))
    outcome = replace(outcome, answers=[*outcome.answers, *moved.values()])
    return replace(outcome, score=plain_bounds(outcome.sessions, could_fit, floors))


def _crowded_out(situation: Situation, outcome: Outcome, floors: list[float]) -> list[Request]:
    """The requests that were refused, and would fit if no other car were there."""
    return [
        request
        for request, answer, floor in zip(situation.requests, outcome.answers, floors, strict=True)
        if isinstance(answer, Rejection) and floor < math.inf
    ]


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
    around = min(wanted)[0] - margin, max(end for _, end in wanted) + margin
    near = [
        each
        for each in situation.occupied
        if each.span[0] < around[1]
        and each.span[1] > around[0]
        and any(overlap(each.span, (start - margin, end + margin)) for start, end in wanted)
    ]
    ranked = _by_distance(near, wanted) if margin else _by_least_in_the_way(near, wanted[0])
    return [
        key
        for key, _, (start, end), _ in ranked
        if key is not None and key in movable and first <= start < end <= last
    ][: circle.most_holds]


def _by_distance(holds: list[Occupancy], wanted: list[Span]) -> list[Occupancy]:
    return sorted(holds, key=lambda hold: min(abs(sum(hold.span) - sum(each)) for each in wanted))


def _by_least_in_the_way(holds: list[Occupancy], wanted: Span) -> list[Occupancy]:
    """Charger by charger, beginning with the one on which they take the least of the time."""
    taken = defaultdict[str, float](float)
    for _, charger_id, (start, end), _ in holds:
        taken[charger_id] += min(end, wanted[1]) - max(start, wanted[0])
    return sorted(holds, key=lambda hold: (taken[hold.charger_id], hold.charger_id))


def _make_room(
    situation: Situation, neighbours: Sequence[Request], served: int, control: Control
) -> dict[str | None, Session]:
    """The neighbours' new sessions, if moving them lets more than `served` requests in."""
    if not neighbours:
        return {}
    outcome = unchecked_plan(_with_freed(situation, neighbours), control, priced=False)
    theirs = [
        answer for answer in outcome.answers[: len(neighbours)] if isinstance(answer, Session)
    ]
    if len(theirs) < len(neighbours) or outcome.score.served - len(neighbours) <= served:
        return {}
    moves = [
        (old, new) for old, new in zip(neighbours, theirs, strict=True) if new is not old.present
    ]
    # Those that stay are occupants again, so the check takes no longer than the moves need.
    check_plan(
        _with_freed(situation, [old for old, _ in moves]),
        [*(new for _, new in moves), *outcome.answers[len(neighbours) :]],
    )
    return {new.booking_id: new for _, new in moves}


def _with_freed(situation: Situation, neighbours: Sequence[Request]) -> Situation:
    """With these occupants as its first requests."""
    freed = {neighbour.booking_id for neighbour in neighbours}
    return replace(
        situation,
        requests=[*neighbours, *situation.requests],
        occupied=[each for each in situation.occupied if each.booking_id not in freed],
    )


def costs_alone(situation: Situation) -> list[float]:
    """For each request, the least that it could cost if no other car were at the depot."""
    frame = Frame.of(situation)
    demands = [Demand.of(request, situation, frame) for request in situation.requests]
    ranges = merge_ranges(demand.reach(frame) for demand in demands)
    prices = situation.depot.price_curve([frame.span(each) for each in ranges])
    builder = OptionBuilder(Board.of(situation, frame, ranges), prices, Control(math.inf))
    offers = (builder.offer([demand], {}) for demand in demands)
    return [float(each.options.cost.min(initial=math.inf) - each.forgone[0]) for each in offers]
