"""From a situation to a checked plan."""

import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from app.domain.plan import Rejection, Session
from app.planning.check import check_plan
from app.planning.holds.begin_sooner import begin_sooner
from app.planning.holds.by_standing import place, share_of
from app.planning.holds.demand import Demand, Frame, demands_of, merge_ranges
from app.planning.holds.free_time import Board
from app.planning.holds.kept import kept_holds
from app.planning.holds.options import Offer, OptionBuilder
from app.planning.holds.rejections import explain
from app.planning.holds.sessions import SessionWriter
from app.planning.outcome import Outcome, some_of
from app.planning.peaks.meter import Meter
from app.planning.situation import Occupancy, Situation
from app.solver.instance import NONE, Control, Placement

# Writing and checking the plan come after the search, and inside the time limit.
_SECONDS_TO_WRITE_A_BOOKING = 1e-4


def make_plan(situation: Situation, control: Control) -> Outcome:
    """Serve the most requests at the least cost."""
    return with_reasons(situation, try_plan(situation, control))


def with_reasons(situation: Situation, outcome: Outcome) -> Outcome:
    pairs = zip(situation.requests, outcome.answers, strict=True)
    refused = [request for request, answer in pairs if isinstance(answer, Rejection)]
    if not refused:
        return outcome
    frame = Frame.of(situation)
    demands = [Demand.of(request, situation, frame) for request in refused]
    reasons = iter(explain(demands, situation, frame, [*map(Occupancy.of, outcome.sessions)]))
    answers = [each if isinstance(each, Session) else next(reasons) for each in outcome.answers]
    return replace(outcome, answers=[*answers])


def try_plan(situation: Situation, control: Control) -> Outcome:
    """Its rejections have no reasons yet."""
    outcome = unchecked_plan(situation, control, priced=True)
    check_plan(situation, outcome.answers)
    return outcome


def unchecked_plan(situation: Situation, control: Control, priced: bool) -> Outcome:
    """Unless `priced`, it only makes room. The caller must check whatever it keeps of it."""
    if not situation.requests:
        return Outcome.of([])
    frame = Frame.of(situation)
    demands = demands_of(situation, frame)
    ranges = merge_ranges(demand.reach(frame) for demand in demands)
    board = Board.of(situation, frame, ranges).without(situation.occupied)
    prices = situation.depot.price_curve([frame.span(each) for each in ranges])

    control = replace(
        control, deadline=control.deadline - _SECONDS_TO_WRITE_A_BOOKING * len(demands)
    )
    kept = kept_holds(situation, demands, board, share_of(control, 0.2))
    meter = Meter.of(situation, situation.requests) if priced else None
    builder = OptionBuilder(board, prices if priced else None, _at_least_briefly(control), meter)
    offer = builder.offer(demands, kept)
    control.checkpoint()
    priority = situation.depot.priority_of(situation.requests)
    solution = place(situation.requests, priority, offer, board, control)
    control.checkpoint()

    writer = SessionWriter(situation.depot, frame, prices)
    sessions = _sessions(demands, solution.placement, offer, board, writer, priced)
    # Under demand charges a sooner start is an option of its own, since it may raise a peak.
    if priced and not offer.peaks:
        sessions |= begin_sooner(demands, sessions, board, writer)
    answers = [
        sessions.get(index) or request.refusal("full", "")
        for index, request in enumerate(situation.requests)
    ]
    return Outcome(answers, solution.score, _warnings(demands, sessions))


def _at_least_briefly(control: Control) -> Control:
    """Half of the time left, and always enough for a small problem to get all its options."""
    half = share_of(control, 0.5)
    return replace(half, deadline=max(half.deadline, time.monotonic() + 0.2))


def _sessions(
    demands: Sequence[Demand],
    placement: Placement,
    offer: Offer,
    board: Board,
    writer: SessionWriter,
    priced: bool,
) -> dict[int, Session]:
    options, charger_ids = offer.options, list(board.rows)
    sessions = {}
    for index, (demand, option) in enumerate(zip(demands, placement.option.tolist(), strict=True)):
        if option == NONE:
            continue
        row, present = placement.charger[index], demand.request.present
        unmoved = option == offer.present.option[index] and row == offer.present.charger[index]
        if present and unmoved and not priced:
            sessions[index] = present
            continue
        begin = int(board.slots[options.begin[option]])
        slots = begin, begin + int(options.end[option] - options.begin[option])
        mean = float(options.cost[option]) if priced else None
        kept = bool(offer.extra[option])
        sessions[index] = writer.session(demand, charger_ids[row], slots, mean, kept)
    return sessions


def _warnings(demands: Sequence[Demand], sessions: dict[int, Session]) -> list[str]:
    names = defaultdict(list)
    for index, demand in enumerate(demands):
        request, session = demand.request, sessions.get(index)
        if demand.outlook.warning:
            names[demand.outlook.warning].append(request.name)
        if not (session and request.method_changed and request.present):
            continue
        terms = request.terms
        riskier = session.wait_risk > terms.wait_risk or session.late_risk > terms.late_risk
        if riskier and session.hold == request.present.hold:
            reason = f"no hold of {request.method} has room, so the earlier hold stays"
            names[reason].append(request.name)
    return [f"For {some_of(who)}, {warning}." for warning, who in names.items()]
