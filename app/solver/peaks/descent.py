"""Moves one booking at a time to the free place where energy and peaks together cost least."""

import numpy as np

from app.solver.heuristics.roster import Roster, choices, ranked
from app.solver.instance import COST_NOISE, Control, Instance, Placement
from app.solver.peaks.pricing import Peaks

_MOST_SWEEPS = 4
# As shares of a typical charge's power. A wide blur spreads the load, and a narrow one trims it.
_BLURS = (0.4, 0.2, 0.1, 0.04, 0.01, 0)


def descend(
    instance: Instance, peaks: Peaks, start: Placement, control: Control, blur_kw: float = 0
) -> Placement:
    """Bookings that are not served are placed first, if they fit. None loses its place."""
    roster, load = Roster(instance, start), peaks.loads.total(start.chosen)
    tie = COST_NOISE * instance.typical_cost
    order = np.random.default_rng(control.seed % 2**63).permutation(instance.bookings)
    order = order[np.argsort(start.served[order], kind="stable")]
    order = order[(np.diff(instance.first_option) > start.served)[order]]
    for _ in range(_MOST_SWEEPS):
        moved = False
        for booking in order.tolist():
            if control.over:
                break
            old = roster.lift(booking) if booking in roster.holds else None
            if old:
                load -= peaks.loads.total(np.array([old[0].option]))
            own = ranked(instance, booking)
            costs = instance.options.cost[own] + peaks.cost_with_each(load, own, blur_kw)
            best_first = np.argsort(np.rint((costs - costs.min()) / tie), kind="stable")
            for choice in choices(instance, own[best_first]):
                if old and choice == old[0]:
                    roster.put(*old)
                elif roster.place(choice):
                    moved = True
                else:
                    continue
                load += peaks.loads.total(np.array([choice.option]))
                break
        if not moved:
            break
    return roster.placement()


def anneal(instance: Instance, peaks: Peaks, start: Placement, control: Control) -> Placement:
    """By ever sharper peaks. It may end dearer than it began."""
    typical_kw = float(instance.options.power[start.chosen].mean())
    for done, share in enumerate(_BLURS):
        turn = control.within(control.seconds_left * min(2 / (len(_BLURS) - done), 1))
        start = descend(instance, peaks, start, turn, share * typical_kw)
    return start
