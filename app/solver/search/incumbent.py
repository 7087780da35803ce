"""The best placement so far, what is proved about it, and what "better" means."""

from collections.abc import Callable
from typing import NamedTuple, Self

from app.solver.instance import COST_GAP, COST_NOISE, COST_STEPS, Instance, Placement
from app.solver.search.bounds import Bounds


class Merit(NamedTuple):
    served: int
    cost: float
    turnover: float
    """The sum of the costs' sizes. Gaps are held against it, since signs may cancel."""
    ties: tuple[int, int, int]
    """Bookings moved, the sum of the begins, the sum of the lengths."""

    @classmethod
    def of(cls, instance: Instance, placement: Placement) -> Self:
        holds = instance.options.take(placement.chosen)
        moved = instance.present.served & placement.differs(instance.present)
        ties = int(moved.sum()), int(holds.begin.sum()), int((holds.end - holds.begin).sum())
        return cls(len(holds), float(holds.cost.sum()), float(abs(holds.cost).sum()), ties)

    @property
    def moved(self) -> int:
        return self.ties[0]


class Incumbent:
    def __init__(self, instance: Instance, start: Placement) -> None:
        self.instance = instance
        self.bounds = Bounds(instance)
        self.placement = start
        self.merit = Merit.of(instance, start)
        self.on_change: Callable[[], None] = lambda: None
        self._start = start, self.merit
        self._least_cost = self.merit.cost
        """At this count. Ties are measured from it, so that they cannot add up."""

    def offer(self, placement: Placement) -> bool:
        """Take a valid placement unless it is worse. True if it serves more or costs less."""
        if (self.instance.initial.served & ~placement.served).any():
            return False
        old, new = self.merit, Merit.of(self.instance, placement)
        noise = COST_NOISE * old.turnover
        gained = (new.served, self._least_cost - noise) > (old.served, new.cost)
        tied = new.served == old.served and new.cost <= self._least_cost + noise
        if gained or (tied and new.ties <= old.ties):
            self.placement, self.merit = placement, new
        if gained:
            self._least_cost = new.cost
            self.on_change()
        return gained

    def answer(self) -> tuple[Placement, Merit]:
        """The best, unless it moves holds to save less than any proof can see."""
        start, best = self._start[1], self.merit
        as_good = start.served == best.served and self._within_gap(start, best.cost)
        return self._start if as_good and start.moved < best.moved else (self.placement, best)

    @property
    def count_proved(self) -> bool:
        return self.merit.served >= self.bounds.served

    @property
    def proved(self) -> bool:
        merit = self.answer()[1]
        return self.count_proved and self._within_gap(merit, self.bounds.at(merit.served))

    def _within_gap(self, merit: Merit, bound: float) -> bool:
        rounding = 2 * self.instance.typical_cost * merit.served / COST_STEPS
        return merit.cost - bound <= COST_GAP * merit.turnover + rounding
