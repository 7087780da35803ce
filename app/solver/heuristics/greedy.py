"""Quick passes over the bookings, one booking at a time."""

import numpy as np

from app.arrays import Ints
from app.solver.heuristics.roster import Roster, choices, ranked
from app.solver.instance import Control, Instance, Placement

_BATCH = 16
"""Options tried between two looks at the clock, and at what is known not to fit."""


def greedy(instance: Instance, start: Placement, control: Control) -> Placement:
    """Give each booking that has no place the best one that is left."""
    roster = Roster(instance, start)
    waiting = np.flatnonzero(~start.served & np.isfinite(instance.cheapest))
    last_option = instance.first_option[waiting + 1] - 1
    misfits = _Misfits(roster)
    # Those who cannot wait go first.
    for booking in waiting[np.argsort(instance.options.begin[last_option], kind="stable")].tolist():
        misfits.place_first(ranked(instance, booking), control)
    return roster.placement()


def tidy(instance: Instance, start: Placement, control: Control) -> Placement:
    """Move each booking to a better place that is free, until none can be."""
    roster = Roster(instance, start)
    misfits, moved = _Misfits(roster), True
    restless = {}
    for booking in roster.holds:
        if control.over:
            break
        restless[booking] = ranked(instance, booking)
    while moved:
        moved = False
        for booking, order in list(restless.items()):
            if control.over:
                return roster.placement()
            choice, charger = roster.holds[booking]
            home = int(instance.present.charger[booking])
            away = choice.option == instance.present.option[booking] and charger != home
            better = order[: int((order == choice.option).argmax())]
            if not len(better) and not away:
                del restless[booking]
                continue
            roster.lift(booking)
            # What did not fit while this hold stood may fit now.
            misfits.forget(choice.begin, choice.end)
            if not misfits.place_first(better, control):
                roster.put(choice, home if away and roster.fits(choice, home) else charger)
            moved |= roster.holds[booking] != (choice, charger)
    return roster.placement()


class _Misfits:
    """Remembers what did not fit, so that a full station is not asked a million times."""

    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        shape = (roster.instance.charger_kind.max(initial=0) + 1, roster.instance.slots)
        self._end = np.zeros(shape, dtype=np.int32)
        self._power = np.zeros(shape)
        """By kind and begin: no hold fits that reaches `_end`, if set, and draws `_power`."""
        self._longest = 0

    def place_first(self, order: Ints, control: Control) -> bool:
        """Place the first of these options that fits. Past the deadline, try only a few."""
        roster, hurried, size = self._roster, False, 2
        while len(order):
            if len(order) > _BATCH and size == _BATCH:
                order = self._without_misfits(order)
            for choice in choices(roster.instance, order[:size]):
                if roster.place(choice):
                    return True
                if len(order) > _BATCH and choice.pin < 0:
                    at = choice.kind, choice.begin
                    self._end[at] = choice.end
                    self._power[at] = choice.power if roster.free_for(choice) else 0
                    self._longest = max(self._longest, choice.end - choice.begin)
            order, size = order[size:], _BATCH
            if hurried:
                break
            if len(order) > _BATCH and control.over:
                order = self._without_misfits(order)
                order, hurried = order[:: len(order) // _BATCH + 1], True
        return False

    def forget(self, begin: int, end: int) -> None:
        self._end[:, max(begin - self._longest, 0) : end] = 0

    def _without_misfits(self, order: Ints) -> Ints:
        options = self._roster.instance.options
        at = options.kind[order], options.begin[order]
        end = self._end[at]
        hopeful = (end == 0) | (options.end[order] < end) | (options.power[order] < self._power[at])
        return np.compress(hopeful, order)
