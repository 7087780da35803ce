"""Holds at a station that also has shared bookings, as after a change of its method.

A hold is busy time to the simulation. So holds stay where they are unless they must move, and a
new one is given only where every shared booking keeps its promise.
"""

from collections.abc import Iterator
from dataclasses import replace

from app.domain.plan import Rejection, Session
from app.domain.time import gaps_between
from app.planning.holds.planner import make_plan, try_plan
from app.planning.obstacles.clashes import clash
from app.planning.shared.judging import Judge
from app.planning.simulation.room import Yard
from app.planning.simulation.runs import Simulation
from app.planning.situation import ALWAYS, Occupancy, Request, Situation
from app.solver.instance import Control

_FULL = "Its hold would put the promises of cars that share the chargers over their risks."


def place_holds(situation: Situation, control: Control) -> list[Session | Rejection]:
    requests, occupied = situation.requests, [*situation.occupied]
    held = {i: each.present for i, each in enumerate(requests) if each.present}
    intact = {
        i for i, each in held.items() if not clash(situation.depot, Occupancy.of(each), occupied)
    }
    answers: dict[int, Session | Rejection] = {}
    for index in sorted(range(len(requests)), key=lambda index: index not in intact):
        request, here = requests[index], replace(situation, occupied=occupied)
        kept = _priced_again(here, request, control) if index in intact else None
        answers[index] = answer = kept or new_hold(here, replace(request, present=None), control)
        if isinstance(answer, Session):
            occupied = [*occupied, Occupancy.of(answer)]
            situation = situation.drawing([(request, answer)])
    return [answers[index] for index in range(len(requests))]


def new_hold(situation: Situation, request: Request, control: Control) -> Session | Rejection:
    simulation = Simulation.of(replace(situation, requests=()))
    for in_the_way in _ways_around(situation):
        alone = replace(situation, requests=[request], occupied=[*situation.occupied, *in_the_way])
        [answer] = try_plan(alone, control).answers
        if isinstance(answer, Session) and harmless(simulation, answer):
            return answer
    if isinstance(answer, Session):
        return request.refusal("full", _FULL)
    around = replace(alone, occupied=[*situation.occupied, *_likely_times(situation)])
    refusal, beside = (make_plan(each, control).answers[0] for each in (alone, around))
    return refusal.replace(alternatives=getattr(beside, "alternatives", []))


def _priced_again(situation: Situation, request: Request, control: Control) -> Session | None:
    if request.present is None:
        return None
    alone = replace(_only(situation, request.present), requests=[request])
    return next(iter(try_plan(alone, control).sessions), None)


def _only(situation: Situation, hold: Session) -> Situation:
    """With all other time taken."""
    taken = [
        Occupancy(None, charger.id, span, 0.0)
        for charger in situation.depot.station.chargers
        for span in (
            gaps_between([hold.hold], ALWAYS) if charger.id == hold.charger_id else [ALWAYS]
        )
    ]
    return replace(situation, occupied=[*situation.occupied, *taken])


def _ways_around(situation: Situation) -> Iterator[list[Occupancy]]:
    """What a hold should first try to keep clear of."""
    yield [Occupancy.of(each.present) for each in situation.sharing if each.present]
    yield _likely_times(situation)
    yield []


def _likely_times(situation: Situation) -> list[Occupancy]:
    """Each forecast, with room for the car to come early or late."""
    return [
        forecast._replace(span=(forecast.span[0] - margin, forecast.span[1] + margin))
        for each in situation.sharing
        if each.present
        for forecast, margin in [(Occupancy.of(each.present), 2 * each.terms.arrival_std_minutes)]
    ]


def harmless(simulation: Simulation, new: Session, old: Session | None = None) -> bool:
    cars, depot = simulation.fleet.cars, simulation.yard.depot
    after, before = (
        simulation.beside(Yard.of(depot, [Occupancy.of(each)] if each else []).cars)
        for each in (new, old)
    )
    longest = (cars["last"] - cars["late"]).max(initial=0)
    return Judge(after, (before, cars)).around(cars, (new.hold[0] - longest, new.hold[1])).passed
