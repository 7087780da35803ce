"""Plans a station whose holds have outgrown one plan, a stretch of time after another."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from app.domain.plan import Rejection, Session
from app.planning.holds.fit import costs_alone
from app.planning.outcome import Outcome, plain_bounds
from app.planning.peaks.demand_cost import with_demand_cost
from app.planning.situation import Occupancy, Request, Situation, Standing
from app.planning.size_limits import Oversized, refuse_if_too_large
from app.solver.instance import Control

MakePlan = Callable[[Situation, Control], Outcome]

_BY_STANDING: tuple[Standing, ...] = ("confirmed", "displaced", "new")


def whole_or_in_parts(plan: MakePlan, situation: Situation, control: Control) -> Outcome:
    """Each part passes the checker beside the holds of all the others."""
    if any(each.shares for each in situation.requests):
        return plan(situation, control)
    try:
        return _if_it_fits(plan, situation, control)
    except Oversized:
        parts = _Parts(plan, situation, [*situation.requests])
    # The score of one part would be taken for the whole's.
    control = replace(control, on_progress=lambda _: None)
    # So that no newcomer in one part takes the room that a confirmed booking needs in the next.
    for rank, standing in enumerate(_BY_STANDING):
        later = {each.standing for each in parts.requests} & {*_BY_STANDING[rank + 1 :]}
        parts.admit(standing, control.within(control.seconds_left / (1 + len(later))))
    return with_demand_cost(situation, parts.outcome())


def _if_it_fits(plan: MakePlan, situation: Situation, control: Control) -> Outcome:
    refuse_if_too_large([each.terms for each in situation.requests], situation.depot.station)
    return plan(situation, control)


@dataclass
class _Parts:
    plan: MakePlan
    situation: Situation
    requests: list[Request]
    """As they stand after the parts so far."""
    answers: dict[int, Session | Rejection] = field(default_factory=dict)
    floors: dict[int, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def admit(self, standing: Standing, control: Control) -> None:
        """Plans those of this standing, among those who have a place."""
        requests = self.requests
        members = [i for i, each in enumerate(requests) if each.standing in (standing, "confirmed")]
        members.sort(key=lambda index: requests[index].terms.expected_arrival)
        self._plan(members, standing, control)

    def _plan(self, members: list[int], standing: Standing, control: Control) -> None:
        if not any(self.requests[index].standing == standing for index in members):
            return
        # In the order of booking, which settles ties.
        inside = dict.fromkeys(sorted(members))
        others = [
            Occupancy.of(each.present)
            for index, each in enumerate(self.requests)
            if each.present and index not in inside
        ]
        planned = [self.requests[index] for index in self.answers]
        part = replace(
            self.situation.drawing((each, each.present) for each in planned),
            requests=[self.requests[index] for index in inside],
            occupied=[*self.situation.occupied, *others],
        )
        try:
            self._take([*inside], _if_it_fits(self.plan, part, control), control)
        except Oversized:
            if len(members) == 1:
                raise
            half = len(members) // 2
            self._plan(members[:half], standing, control.within(control.seconds_left / 2))
            self._plan(members[half:], standing, control)

    def _take(self, members: list[int], outcome: Outcome, control: Control) -> None:
        new = [index for index in members if index not in self.floors]
        if new and not control.should_stop():
            alone = replace(self.situation, requests=[self.requests[index] for index in new])
            self.floors |= zip(new, costs_alone(alone), strict=True)
        self.warnings += outcome.warnings
        for index, answer in zip(members, outcome.answers, strict=True):
            self.answers[index], old = answer, self.requests[index]
            if isinstance(answer, Session):
                now = replace(old, standing="confirmed", present=answer, method_changed=False)
                self.floors[index] = min(self.floors.get(index, math.inf), answer.expected_cost)
            else:
                # It may have lost to a hold of the next part that is itself about to go.
                lost = old.standing == "confirmed"
                now = replace(old, standing="displaced" if lost else old.standing, present=None)
            self.requests[index] = now
        planned = (self.requests[index] for index in members)
        self.situation = self.situation.drawing((each, each.present) for each in planned)

    def outcome(self) -> Outcome:
        outcome = Outcome.of([self.answers[index] for index in range(len(self.requests))])
        floors = [each for each in self.floors.values() if each < math.inf]
        score = plain_bounds(outcome.sessions, len(floors) - len(outcome.sessions), floors)
        said = "The station is too large for one plan, so it was planned in parts."
        return replace(outcome, score=score, warnings=[*dict.fromkeys(self.warnings), said])
