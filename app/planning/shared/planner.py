"""From a situation of shared bookings to a checked plan."""

import time
from dataclasses import replace

import numpy as np

from app.arrays import Ints, Records
from app.domain.plan import Rejection, Session
from app.domain.simulated import Simulated
from app.planning.outcome import Effort, Outcome, plain_bounds, some_of
from app.planning.shared.admission import Admission, changed
from app.planning.shared.batch import admit_all, one_by_one
from app.planning.shared.displacing import after_a_loss
from app.planning.shared.dropping import Dropping
from app.planning.shared.forecasts import Forecast, rooms
from app.planning.shared.judging import Judge, Verdict
from app.planning.shared.lower_peaks import with_lower_peaks
from app.planning.shared.rejections import explain
from app.planning.shared.saving import cheaper
from app.planning.situation import ALWAYS, Situation
from app.solver.instance import Control
from app.uncertainty.arrivals import spread

# Judging, writing and checking the plan come after the search, and inside the time limit.
_SECONDS_TO_WRITE_A_BOOKING = 1e-3
_SECONDS_FOR_ALTERNATIVES = 0.5
# With the room for sampling error, the count that passes is then just under the risk itself.
_NEARLY_THE_WHOLE_RISK = 1.08


def make_plan(situation: Situation, control: Control) -> Outcome:
    """The confirmed requests come first, in the order in which they were booked.

    Of the situation's `sharing`, only those that the requests can meet are looked at.
    """
    admission = Admission.of(situation)
    simulation, cars = admission.simulation, admission.simulation.fleet.cars
    own = admission.own
    search = replace(control, deadline=control.deadline - _SECONDS_TO_WRITE_A_BOOKING * own.sum())
    confirmed, hit = np.flatnonzero(cars["admitted"] & own), np.zeros(len(cars), bool)
    for j, room in zip(confirmed.tolist(), rooms(situation, simulation, confirmed), strict=True):
        known = simulation.fleet.requests[j].simulated
        hit[j] = known is None or known.room != room
    if hit.any():
        cars = after_a_loss(admission, cars, hit, search)
    cars = _with_newcomers(admission, cars, search)
    cars = with_lower_peaks(admission, cars, search.within(search.seconds_left * 0.6))
    cars = cheaper(admission, cars, search.within(search.seconds_left * 0.8))
    control.checkpoint()
    if control.should_stop():
        cars = simulation.fleet.cars
    cars, verdicts = _judged_as_a_whole(admission, cars, control)
    control.checkpoint()
    forecast = Forecast(situation, simulation, cars, verdicts, afresh=own)
    return _outcome(admission, forecast, np.flatnonzero(cars["admitted"] & own), control)


def fit(situation: Situation, effort: Effort, control: Control) -> Outcome:
    admission = Admission.of(situation)
    simulation, first = admission.simulation, len(situation.waiting) + len(situation.sharing)
    cars, verdicts = simulation.fleet.cars, list[Verdict]()
    if len(situation.requests) == 1:
        if admitted := admission.admit(cars, first, None if effort == "at once" else control):
            cars, verdicts = admitted.cars, [admitted.verdict]
        elif effort == "at once":
            return Outcome.of([situation.requests[0].refusal("full", "")])
    elif changed(cars, after := _with_newcomers(admission, cars, control)).any():
        cars, verdicts = _judged_as_a_whole(admission, after, control)
    newcomers = first + np.flatnonzero(cars["admitted"][first:])
    return _outcome(admission, Forecast(situation, simulation, cars, verdicts), newcomers, control)


def fit_for_a_study(situation: Situation) -> Outcome:
    """Decides one request as `fit` does at once. Nothing is published, so nothing is checked,
    and the others' forecasts are kept up only where a later decision reads them.
    """
    admission, new = Admission.of(situation), len(situation.sharing)
    admitted = admission.admit(admission.simulation.fleet.cars, new)
    if admitted is None:
        return Outcome.of([])
    if admission.stagger is None:
        situation = replace(situation, horizon=ALWAYS)  # Then the judge's forecast will do.
    forecast = Forecast(situation, admission.simulation, admitted.cars, [admitted.verdict])
    sessions = forecast.unchecked(shifted_too=admission.stagger is not None)
    own = Simulated(seed=int(admitted.cars["seed"][new]), room=0)
    outcome = Outcome.of([sessions.pop(new)])
    simulated = {situation.requests[0].booking_id: own}
    return replace(outcome, forecasts=[*sessions.values()], simulated=simulated)


def _with_newcomers(admission: Admission, cars: Records, control: Control) -> Records:
    requests = admission.simulation.fleet.requests
    standing = np.array([each.standing for each in requests], dtype=str)
    order = np.argsort(-admission.situation.depot.priority_of(requests), kind="stable")
    cars = one_by_one(admission, cars, order[standing[order] == "displaced"], control)
    return admit_all(admission, cars, np.flatnonzero(standing == "new"), control)


def _judged_as_a_whole(
    admission: Admission, cars: Records, control: Control
) -> tuple[Records, list[Verdict]]:
    """Each step was judged beside the last, and many small ones may add up to too much."""
    simulation, before = admission.simulation, admission.simulation.fleet.cars
    asked = before.compress(admission.own | changed(before, cars))
    reach = asked["first"].min(initial=np.inf), asked["last"].max(initial=-np.inf)
    judge = Judge(simulation, (simulation, before), _NEARLY_THE_WHOLE_RISK, change=reach)
    rank = np.where(before["admitted"], -np.inf, cars["quickest"])
    cars = Dropping(judge, rank, control).within_the_risk(cars)
    return cars, judge.everywhere(cars)


def _outcome(admission: Admission, forecast: Forecast, judged: Ints, control: Control) -> Outcome:
    """`judged` are the cars whose promises were judged against the depot as it now is."""
    situation, cars, sessions = admission.situation, forecast.cars, forecast.sessions()
    first = len(situation.waiting) + len(situation.sharing)
    lenient = replace(
        control, deadline=max(control.deadline, time.monotonic() + _SECONDS_FOR_ALTERNATIVES)
    )
    answers: list[Session | Rejection] = []
    for j, request in enumerate(situation.requests, first):
        session = sessions.get(j, request.present) if cars["admitted"][j] else None
        answers.append(session or explain(admission, cars, j, lenient))
    outcome = Outcome.of(answers)
    possible = [
        j for j in range(first, len(cars)) if cars["admitted"][j] or not admission.obstacle(j)
    ]
    could_fit = sum(isinstance(each, Rejection) and each.reason == "full" for each in answers)
    floors = [admission.prospects(j).floor for j in possible]
    return replace(
        outcome,
        score=plain_bounds(outcome.sessions, could_fit, floors),
        warnings=_warnings(situation),
        forecasts=[session for j, session in sessions.items() if j < first],
        simulated=forecast.simulated(judged),
    )


def _warnings(situation: Situation) -> list[str]:
    learners = [
        each.name
        for each in situation.requests
        if each.terms.distribution == "history" and each.terms.arrival_std_minutes
    ]
    if not learners or len(situation.depot.history) >= spread.FEWEST_RECORDS:
        return []
    return [
        f"For {some_of(learners)}, the history distribution needs {spread.FEWEST_RECORDS} recorded "
        f"arrivals and the station has fewer, so arrivals are drawn as normal, with "
        f"{spread.UNLEARNT:g} times arrival_std_minutes."
    ]
