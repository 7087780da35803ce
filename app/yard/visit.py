"""One car's visit: the facts that were reported of it, and the stage to which they lead."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from typing import Literal, Self

from app.domain.model import Model
from app.domain.records import CarEvent, Stage, Status
from app.yard.meter import Reading

FactType = Literal[CarEvent, "called", "recalled", "lapsed", "cut_short", "presumed", "gave_up"]
"""After the reports: a call is made, taken back, or not taken up; a bus or a fault ends the
charge; and the clock ends the visit of a car that was on a charger, or of one that was not."""

_AWAY: tuple[Stage, ...] = ("expected", "waiting", "called", "gave_up")
_CHARGED: tuple[Stage, ...] = ("charging", "done", "left")
_TRANSITIONS: dict[str, dict[Stage, Stage]] = {
    "arrived": {"expected": "waiting", "gave_up": "waiting"},
    "arrived at a charger": dict.fromkeys(_AWAY, "called"),
    "called": {"waiting": "called", "called": "called"},
    "recalled": {"called": "waiting"},
    "lapsed": {"called": "waiting"},
    "started": dict.fromkeys((*_AWAY, *_CHARGED), "charging"),
    "cut_short": {"charging": "waiting", "done": "waiting"},
    "finished": dict.fromkeys((*_AWAY, *_CHARGED), "left"),
    "finished, plugged in": {**dict.fromkeys((*_AWAY, "charging", "done"), "done"), "left": "left"},
    "left": {**dict.fromkeys(_AWAY, "gave_up"), **dict.fromkeys(_CHARGED, "left")},
    "presumed": dict.fromkeys(("called", "charging", "done"), "left"),
    "gave_up": {"waiting": "gave_up", "called": "gave_up"},
}
"""By fact and stage, the next stage. At any other stage the fact changes nothing."""

STATUS: dict[Stage, Status] = {
    "waiting": "arrived",
    "called": "arrived",
    "charging": "charging",
    "done": "completed",
    "left": "completed",
    "gave_up": "no_show",
}
ON_A_CHARGER: tuple[Stage, ...] = ("called", "charging", "done")
HERE: tuple[Stage, ...] = ("waiting", *ON_A_CHARGER)
EVENTS: tuple[CarEvent, ...] = ("arrived", "started", "finished", "left")
CLOCKS_DIFFER = timedelta(minutes=2)


class Fact(Model):
    type: FactType
    at: datetime
    charger_id: str | None = None
    energy_kwh: float | None = None
    """Of the whole visit, or of its transaction if it has one."""
    curve: tuple[Reading, ...] = ()
    set_aside: tuple[float, ...] = ()
    as_read_kwh: float | None = None
    """These three are of its transaction's readings."""
    plugged_in: bool = False
    start: datetime | None = None
    """Of a call: when the car is to plug in."""
    kept_until: datetime | None = None
    """Of a call: the car keeps its place at least so long."""
    transaction: int | None = None
    """It was a charger that reported it."""
    corrected: bool = False
    """An operator gave its energy, which is then believed."""
    inferred: bool = False
    """Of `left`: nobody saw it go, and it may have gone long before."""
    walked_in: bool = False
    void: bool = False

    @property
    def step(self) -> str:
        if self.type == "arrived" and self.charger_id:
            return "arrived at a charger"
        return "finished, plugged in" if self.plugged_in else self.type


@dataclass
class Leg:
    """The part of a charge that took place on one charger."""

    charger_id: str
    start: datetime
    end: datetime | None = None
    metered_kwh: float | None = None
    curve: tuple[Reading, ...] = ()


@dataclass
class Visit:
    stage: Stage = "expected"
    times: dict[CarEvent, datetime] = field(default_factory=dict)
    """Of its events."""
    call: Fact | None = None
    """The latest, unless it was taken back. A car that says where it stands has called itself."""
    stood_there: bool = False
    """It is known to have been at the charger of its call."""
    first_turn: datetime | None = None
    """When its wait was over."""
    legs: list[Leg] = field(default_factory=list)
    finish: Fact | None = None
    stated: Fact | None = None
    """The report that gave the energy of the whole visit."""
    queued_at: datetime | None = None
    lapses: int = 0
    cut_short_at: datetime | None = None
    presumed: bool = False
    walked_in: bool = False
    came_back: bool = False
    gone_at: datetime | None = None

    @property
    def charger_id(self) -> str | None:
        """Where the car is, or last was."""
        if self.call and (self.stage == "called" or not self.legs):
            return self.call.charger_id
        return self.legs[-1].charger_id if self.legs else None

    @property
    def is_parked(self) -> bool:
        return self.stage == "called" and self.stood_there

    @property
    def needs_a_turn(self) -> bool:
        """It has been given no start."""
        return self.stage == "waiting" or (self.is_parked and not (self.call and self.call.start))

    @property
    def has_lost_its_promise(self) -> bool:
        return bool(self.lapses) or self.came_back

    @property
    def finish_was_not_typed(self) -> bool:
        return self.finish is None or self.finish.transaction is not None

    @property
    def has_evidence(self) -> bool:
        return bool(self.legs) or "finished" in self.times

    def is_ahead(self, now: datetime) -> bool:
        """A report is dated in the future, and so takes no time from others and gives none up."""
        return any(at > now + CLOCKS_DIFFER for at in self.times.values())

    def repeats(self, event: CarEvent, at: datetime | None) -> datetime | None:
        """When it was first reported, unless the car may have done it anew."""
        first = self.times.get(event)
        ended = self.cut_short_at if event == "started" and self.stage != "charging" else None
        if event == "arrived" and self._stage_by_the_facts == "gave_up":
            ended = self.gone_at
        return None if ended and (at is None or at > ended) and not self.finish else first

    @property
    def _stage_by_the_facts(self) -> Stage:
        """A car that only the clock says has charged may as well never have."""
        return "gave_up" if self.stage == "left" and not self.has_evidence else self.stage

    def follow(self, fact: Fact) -> None:
        if (stage := _TRANSITIONS[fact.step].get(self._stage_by_the_facts)) is None:
            return
        if fact.type in ("arrived", "called"):
            self._join(fact)
        elif fact.type in ("recalled", "lapsed", "cut_short"):
            self._queue_again(fact)
        elif fact.type == "started":
            self._start(fact)
        else:
            self._end(fact)
        self.presumed = fact.type == "presumed"
        # A car that gives up waiting for the rest has still charged.
        self.stage = "left" if stage == "gave_up" and self.legs else stage
        self.gone_at = (self.gone_at or fact.at) if self.stage in ("left", "gave_up") else None

    def _join(self, fact: Fact) -> None:
        if self.gone_at:
            self.came_back, self.queued_at, self.stood_there = True, None, False
            self.times.pop("left", None)
        self.call, self.queued_at = fact if fact.charger_id else None, self.queued_at or fact.at
        self.stood_there |= fact.step == "arrived at a charger"
        self.first_turn = self.first_turn or fact.start
        if self.stage == "expected":
            self.times["arrived"], self.walked_in = fact.at, fact.walked_in

    def _queue_again(self, fact: Fact) -> None:
        self.call, self.stood_there = None, False
        if fact.type == "lapsed":
            self.lapses, self.queued_at = self.lapses + 1, fact.at
        elif fact.type == "cut_short":
            self._end_leg(fact)
            self.lapses, self.finish, self.queued_at, self.cut_short_at = 0, None, fact.at, fact.at
            self.times.pop("finished", None)
        elif not self.legs:
            self.first_turn = None

    def _start(self, fact: Fact) -> None:
        charger_id = fact.charger_id or self.charger_id
        self.times.setdefault("started", fact.at)
        self.times.pop("finished", None)
        self.times.pop("left", None)
        self.finish, self.first_turn = None, min(self.first_turn or fact.at, fact.at)
        if charger_id and not (self.stage == "charging" and charger_id == self.charger_id):
            if self.legs:
                self.legs[-1].end = self.legs[-1].end or fact.at
            self.legs.append(Leg(charger_id, fact.at))

    def _end(self, fact: Fact) -> None:
        if fact.type == "finished":
            if self.legs and fact.charger_id and fact.transaction is None:
                self.legs[-1].charger_id = fact.charger_id
            if fact.energy_kwh is not None and (fact.transaction is None or not self.legs):
                self.stated = fact
            self.finish, self.times["finished"] = fact, fact.at
        elif fact.type == "left":
            self.times.setdefault("left", fact.at)
        self._end_leg(fact)

    def _end_leg(self, fact: Fact) -> None:
        if not self.legs:
            return
        own = (leg for leg in reversed(self.legs) if leg.charger_id == fact.charger_id)
        leg = next(own, self.legs[-1])
        leg.end = max(leg.end or fact.at, leg.start)
        leg.curve += tuple((at, kwh + (leg.metered_kwh or 0)) for at, kwh in fact.curve)
        if fact.transaction is not None and fact.energy_kwh is not None:
            leg.metered_kwh = (leg.metered_kwh or 0) + fact.energy_kwh


class Facts(Model):
    """All that was reported of one car. Nothing is ever taken out: an undo makes a fact void."""

    items: tuple[Fact, ...] = ()

    @cached_property
    def visit(self) -> Visit:
        visit = Visit()
        for fact in self.standing:
            visit.follow(fact)
        return visit

    @cached_property
    def standing(self) -> list[Fact]:
        return sorted((each for each in self.items if not each.void), key=lambda each: each.at)

    @property
    def has_void(self) -> bool:
        return len(self.standing) < len(self.items)

    def plus(self, fact: Fact) -> Self:
        """Of reports with one time, the earlier event comes first, whichever was told first."""
        later = EVENTS[EVENTS.index(fact.type) + 1 :] if fact.type in EVENTS else ()
        place = len(self.items)
        for index, each in reversed([*enumerate(self.items)]):
            if each.type == "cut_short" or each.transaction not in (None, fact.transaction):
                break
            first_arrival = fact.step == "arrived"
            if each.at == fact.at and (each.type in later or first_arrival):
                place = index
        return type(self)(items=(*self.items[:place], fact, *self.items[place:]))

    def without(self, facts: Iterable[Fact]) -> Self:
        gone = {id(each) for each in facts}
        voided = (each.replace(void=True) if id(each) in gone else each for each in self.items)
        return type(self)(items=tuple(voided))

    def of_transaction(self, serial: int, facts: Iterable[Fact]) -> Self:
        """With these in place of what it told before. What an operator voided stays void."""
        new = {each.type: each for each in facts}
        kept = []
        for each in self.items:
            fresh = new.pop(each.type, None) if each.transaction == serial else each
            if each.void or fresh:
                kept.append(fresh if fresh and not each.void else each)
        result = type(self)(items=tuple(kept))
        for each in new.values():
            result = result.plus(each)
        return result


NO_FACTS = Facts()
