"""Says why a shared booking was refused, with the numbers, and when it would be accepted."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from app.arrays import Records
from app.domain.plan import Reason, Rejection
from app.domain.time import NOISE, instant_at
from app.planning.obstacles.causes import (
    closed_on_arrival,
    limit_of,
    too_long,
    unsuited,
    what_closes,
)
from app.planning.obstacles.power import spare_power, without_limits
from app.planning.shared.admission import Admission
from app.planning.shared.judging import Judge
from app.planning.shared.offers import offered
from app.planning.shared.targets import without_targets
from app.planning.simulation.room import Kinds, Yard, copied
from app.planning.simulation.runs import Simulation
from app.planning.situation import Depot
from app.solver.instance import Control

NEARBY_MINUTES = 6 * 60
"""How far from the expected arrival alternatives are sought."""

_STEP_MINUTES = 10
_ALTERNATIVES, _MOST_TRIED = 3, 18


def explain(admission: Admission, cars: Records, j: int, control: Control) -> Rejection:
    """Once the time is up, it gives no alternatives, and no risk that takes a crowd to simulate."""
    reason = admission.obstacle(j)
    if reason:
        detail = _obstacle(admission, j, reason)
    else:
        reason, detail = _cause(admission, cars, j, hurried=control.over)
    rejection = admission.simulation.fleet.requests[j].refusal(reason, detail)
    if reason == "no_compatible_charger" or control.over:
        return rejection
    return rejection.replace(alternatives=_alternatives(admission, cars, j))


def _obstacle(admission: Admission, j: int, reason: Reason) -> str:
    simulation, depot = admission.simulation, admission.situation.depot
    car, terms = simulation.fleet.cars[j], simulation.fleet.requests[j].terms
    if reason == "no_compatible_charger":
        return unsuited(terms, Kinds.of(depot).chargers)
    if reason == "in_the_past":
        ended = instant_at(car["promised_until"], depot.station.zone)
        return (
            f"The car was expected at {terms.expected_arrival:%Y-%m-%d %H:%M}, "
            f"and would have been awaited until {ended:%H:%M}."
        )
    if reason == "deadline":
        left = max(car["depart_by"] - max(car["expected"], simulation.now), 0)
        return (
            f"The charge needs {car['quickest']:.0f} minutes on the fastest charger, "
            f"and the car has {left:.0f} minutes until it must leave."
        )
    if car["quickest"] < np.inf:
        return closed_on_arrival(depot.station, car["expected"])
    return too_long(min(each.profile.duration for each in simulation.fleet.charges[j].values()))


def _cause(admission: Admission, cars: Records, j: int, hurried: bool) -> tuple[Reason, str]:
    """By taking away the other cars, and then the limits on power."""
    simulation, depot = admission.simulation, admission.situation.depot
    terms = simulation.fleet.requests[j].terms
    with_it = without_targets(cars, np.array([j]))
    with_it["admitted"][j] = True
    alone = copied(with_it)
    alone["admitted"] = np.arange(len(cars)) == j
    empty = replace(simulation, yard=Yard.of(depot))

    def misses(simulation: Simulation, cars: Records) -> str | None:
        verdict = Judge(simulation).among(cars, np.array([j]), [] if cars is alone else None)
        deadline = f" or end after {terms.depart_by:%H:%M}" if terms.depart_by else ""
        return (
            None
            if verdict.passed
            else (
                f"it would wait over {terms.max_wait_minutes:g} minutes{deadline} on "
                f"{_percent(verdict.risk[j])} of simulated days, "
                f"and accepts {_percent(terms.wait_risk)}"
                + (" less room for error." if verdict.risk[j] <= terms.wait_risk else ".")
            )
        )

    needs, span = (
        f"The car needs {cars['quickest'][j]:.0f} minutes",
        (cars["first"][j], cars["last"][j]),
    )
    if missed := misses(replace(empty, yard=Yard.of(_unlimited(depot))), alone):
        closed = what_closes(depot, terms, span)
        return "no_idle_window", f"{needs}. {closed} Even with no other car, {missed}"
    limit = _tightest_limit(simulation, j)
    if limit and (missed := misses(empty, alone)):
        needs_of = simulation.fleet.needs[j]
        draws = needs_of["kw"][needs_of["taken"] < np.inf].min()
        return (
            "site_limit",
            f"The car draws up to {draws:g} kW. With what buses leave of {limit}, {missed}",
        )
    lacking = "the chargers"
    if limit and _lacks_power(simulation, cars, with_it, j, hurried):
        lacking = f"the power that {limit} allows"
    if hurried:
        return "full", f"{needs}. Other cars need {lacking}."
    missed = misses(simulation, with_it) or "taking it would put their promises over their risks."
    return "full", f"{needs}. Other cars need {lacking}, and {missed}"


def _tightest_limit(simulation: Simulation, j: int) -> str | None:
    """That of the group with the least to spare for each of its chargers that suit the car."""
    depot, car = simulation.yard.depot, simulation.fleet.cars[j]
    start, groups = car["expected"], depot.station.power_groups()
    suits = simulation.fleet.needs["taken"][j, simulation.kinds] < np.inf
    found = []
    for group, spare in zip(groups, spare_power(depot, [(start, car["last"])]), strict=True):
        steps = slice(
            spare.times.searchsorted(start, "right") - 1,
            spare.times.searchsorted(start + car["quickest"]),
        )
        step = steps.start + int(spare.kw[steps].argmin())
        if suits[spare.rows].any() and spare.kw[step] < np.inf:
            share = spare.kw[step] / suits[spare.rows].sum()
            found.append((share, limit_of(depot.station, group, max(spare.times[step], start))))
    return min(found)[1] if found else None


def _lacks_power(
    simulation: Simulation, cars: Records, with_it: Records, j: int, hurried: bool
) -> bool:
    """Whether it would fit with no limit on power or, if hurried, a punctual day would differ."""
    yard = simulation.yard
    free = replace(simulation, yard=replace(yard, depot=_unlimited(yard.depot)))
    if not hurried:
        return Judge(free, (free, cars)).around(with_it, (cars["first"][j], cars["last"][j])).passed
    near = simulation.company(with_it, np.array([j]), [])
    starts = simulation.punctual(with_it, near).starts
    return not np.array_equal(starts, free.punctual(with_it, near).starts)


def _unlimited(depot: Depot) -> Depot:
    """Kept, so that a batch's refusals spell out its calendars once. Its prices may be old."""
    station = depot.station
    if not station.power_groups():
        return depot
    return depot.derived(
        _unlimited,
        (station, depot.calendars, depot.outages),
        lambda: replace(depot, station=without_limits(station), made={}),
    )


def _percent(share: float) -> str:
    return f"{100 * share:.3g} %"


def _alternatives(admission: Admission, cars: Records, j: int) -> list[datetime]:
    """The nearest that are accepted, among the times at which the forecasts leave a gap."""
    simulation, station = admission.simulation, admission.situation.depot.station
    request, step = simulation.fleet.requests[j], max(station.slot_minutes, _STEP_MINUTES)
    expected = cars["expected"][j]
    centre = np.ceil(max(simulation.now - expected, 0) / step)
    shifts = (centre + np.arange(-NEARBY_MINUTES // step, NEARBY_MINUTES // step + 1)) * step
    times = expected + shifts[(shifts != 0) & (expected + shifts >= simulation.now)]
    around = simulation.around(simulation.punctual(cars))
    waits = around.alone(j, times).starts[:, 0] - times
    times = times[waits <= cars["wait"][j] + NOISE]
    moved = (
        replace(
            request,
            terms=request.terms.replace(expected_arrival=instant_at(time, station.zone)),
            present=None,
            simulated=None,
        )
        for time in times[np.argsort(abs(times - expected), kind="stable")].tolist()
    )
    possible = [each for each in moved if not any(each.terms.flaws())]
    # If the nearest fail, so do their neighbours, so the search widens as it goes.
    tried = [
        possible[n * (n + 5) // 6] for n in range(_MOST_TRIED) if n * (n + 5) // 6 < len(possible)
    ]
    return [each.terms.expected_arrival for each in offered(admission, cars, tried)[:_ALTERNATIVES]]
