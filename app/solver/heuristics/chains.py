"""Ejection chains: a car takes another's place, which takes another's, until one finds room."""

from collections import defaultdict, deque
from collections.abc import Iterator

import numpy as np

from app.solver.heuristics.roster import CabinetRoom, Choice, Roster, choices, members, ranked
from app.solver.instance import NONE, POWER_NOISE, Control, Instance, Placement

_MOST_CHOICES = 48
"""Of one booking."""

_Chain = tuple[tuple[Choice, int, int], ...]
"""Each link is an option, the charger that it takes, and the booking that it ejects."""


def make_room(instance: Instance, start: Placement, control: Control, effort: int) -> Placement:
    """Serve more bookings, each by a shortest chain, ejecting at most `effort` in the search.

    One that must stay served and finds no room pushes out one that need not.
    """
    kept = instance.initial.served
    waiting = np.flatnonzero(~start.served & np.isfinite(instance.cheapest)).tolist()
    if not waiting:
        return start
    search = _ChainSearch(Roster(instance, start), control, effort)
    for booking in sorted(waiting, key=lambda booking: not kept[booking]):
        if not search.serve(booking) and kept[booking]:
            search.serve(booking, spare=frozenset(np.flatnonzero(~kept).tolist()))
    return search.roster.placement()


class _ChainSearch:
    def __init__(self, roster: Roster, control: Control, effort: int) -> None:
        self.roster = roster
        self._control = control
        self._effort = effort
        self._choices: dict[int, list[Choice]] = {}
        self._seen: set[int] = set()
        """Kept after a failure: what led nowhere for one booking leads nowhere for the next."""
        self._holder: defaultdict[int, dict[int, int]] = defaultdict(dict)
        """By slot and charger. Stale entries are harmless: only taken slots are looked up."""
        for choice, charger in roster.holds.values():
            self._record(choice, charger)

    def serve(self, newcomer: int, spare: frozenset[int] = frozenset()) -> bool:
        """Breadth first. The chain ends at a free place, or by dropping a `spare` booking."""
        if spare:
            self._seen.clear()
        queue: deque[tuple[int, _Chain]] = deque([(newcomer, ())])
        while queue and self._effort > 0 and not self._control.over:
            self._effort -= 1
            booking, chain = queue.popleft()
            undo = [self._apply(*link) for link in chain]
            if booking in spare or any(map(self.roster.place, self._shortest(booking))):
                for mover in {newcomer, *(ejected for _, _, ejected in chain)} - {booking}:
                    self._record(*self.roster.holds[mover])
                if booking not in spare:
                    self._record(*self.roster.holds[booking])
                self._seen.clear()
                return True
            for choice in self._shortest(booking):
                for charger, other in self._ejections(choice):
                    if other != newcomer and other not in self._seen:
                        self._seen.add(other)
                        queue.append((other, (*chain, (choice, charger, other))))
            for (choice, _, _), held in zip(reversed(chain), reversed(undo), strict=True):
                self.roster.lift(choice.booking)
                self._put(*held)
        return False

    def _apply(self, choice: Choice, charger: int, ejected: int) -> tuple[Choice, int]:
        held = self.roster.lift(ejected)
        self._put(choice, charger)
        return held

    def _put(self, choice: Choice, charger: int) -> None:
        self.roster.put(choice, charger)
        self._record(choice, charger)

    def _record(self, choice: Choice, charger: int) -> None:
        for slot in range(choice.begin, choice.end):
            self._holder[slot][charger] = choice.booking

    def _ejections(self, choice: Choice) -> list[tuple[int, int]]:
        """Each (charger, booking) such that the option fits there once that booking is gone."""
        roster = self.roster
        slots = range(choice.begin, choice.end)
        chargers = roster.allowed(choice)
        for slot in slots:
            chargers &= roster.idle[slot]
        found, unseen = [], chargers
        for slot in slots:
            for charger in members(unseen & ~roster.free[slot]):
                other = self._holder[slot][charger]
                if other not in self._seen:
                    rest = roster.free[roster.holds[other][0].end : choice.end]
                    if all(free >> charger & 1 for free in rest):
                        found.append((charger, other))
            unseen &= roster.free[slot]
        if cabinets := roster.cabinets:
            fed = cabinets.feeding(choice, unseen)
            found += self._on_the_same_cabinet(choice, unseen & ~fed, cabinets)
            found, unseen = [each for each in found if self._feeds(choice, *each, cabinets)], fed
        if roster.room is None or roster.has_power(choice):
            return found
        return self._with_power(choice, found, unseen, roster.room)

    def _on_the_same_cabinet(
        self, choice: Choice, unfed: int, cabinets: CabinetRoom
    ) -> Iterator[tuple[int, int]]:
        """For chargers that are free but short of power, the holds that have that power."""
        roster = self.roster
        for slot in range(choice.begin, choice.end):
            short = unfed & ~cabinets.feeding(choice._replace(begin=slot, end=slot + 1), unfed)
            taken, unfed = roster.idle[slot] & ~roster.free[slot], unfed & ~short
            for charger in members(short):
                for outlet in members(taken & cabinets.outlets[cabinets.of_charger[charger]]):
                    if (other := self._holder[slot][outlet]) not in self._seen:
                        yield charger, other

    def _feeds(self, choice: Choice, charger: int, ejected: int, cabinets: CabinetRoom) -> bool:
        """Whether the charger's cabinet has the power once a hold on it is gone."""
        if not (short := cabinets.short_slots(choice, charger)):
            return True
        held, room = self.roster.holds[ejected][0], cabinets.room[cabinets.of_charger[charger]]
        left = min(room[slot] for slot in short) + held.power
        return (
            held.begin <= short[0] and held.end > short[-1] and left + POWER_NOISE >= choice.power
        )

    def _with_power(
        self, choice: Choice, found: list[tuple[int, int]], free: int, room: list[float]
    ) -> list[tuple[int, int]]:
        """Short of power, the ejected hold must free enough of it, on whichever charger."""
        roster, need = self.roster, choice.power - POWER_NOISE
        short = [slot for slot in range(choice.begin, choice.end) if room[slot] < need]
        lacking = need - min(room[slot] for slot in short)
        if free:
            taken = members(roster.idle[short[0]] & ~roster.free[short[0]])
            charger = members(free)[0]
            found = [*found, *((charger, self._holder[short[0]][other]) for other in taken)]
        return [
            (charger, other)
            for charger, other in found
            if (held := roster.holds[other][0]).power >= lacking
            and held.begin <= short[0]
            and held.end > short[-1]
        ]

    def _shortest(self, booking: int) -> list[Choice]:
        """Its options, the best first, less those that only lengthen another."""
        if booking not in self._choices:
            instance = self.roster.instance
            order = ranked(instance, booking)
            options = instance.options.take(order)
            length = options.end - options.begin
            least = np.full(options.kind.max() + 1, instance.slots)
            np.minimum.at(
                least, options.kind[options.charger == NONE], length[options.charger == NONE]
            )
            order = order[length <= least[options.kind]]
            self._choices[booking] = choices(instance, order[:: len(order) // _MOST_CHOICES + 1])
        return self._choices[booking]
