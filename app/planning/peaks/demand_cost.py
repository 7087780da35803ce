"""Gives a plan of any method its demand cost."""

from collections.abc import Iterable
from dataclasses import replace

from app.domain.draw import Draw
from app.domain.plan import Session
from app.planning.check import check_demand_cost
from app.planning.outcome import Outcome
from app.planning.peaks.meter import Meter
from app.planning.rounding import rounded
from app.planning.situation import Request, Situation


def with_demand_cost(
    situation: Situation, outcome: Outcome, moved: Iterable[Request] = ()
) -> Outcome:
    """`moved` are the bookings whose sessions follow the answers to the situation's requests."""
    station = situation.depot.station
    if not station.tariff.demand_charges:
        return outcome
    requests = [*situation.requests, *moved]
    pairs = zip(requests, outcome.answers, strict=True)
    own = [Draw.of(each.terms, got, station) for each, got in pairs if isinstance(got, Session)]
    sharing = {each.booking_id: each for each in situation.sharing}
    shifted = [(sharing[each.booking_id], each) for each in outcome.forecasts]
    others = situation.draws_without([*requests, *(each for each, _ in shifted)])
    others += [Draw.of(each.terms, forecast, station) for each, forecast in shifted]
    cost = rounded(Meter(situation.depot, others).rise(own))
    check_demand_cost(situation.depot, own, others, cost)
    energy = sum(each.expected_cost for each in outcome.sessions)
    return replace(outcome, demand_cost=cost, score=replace(outcome.score, cost=energy + cost))
